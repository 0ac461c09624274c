"""Proof search. Nothing here is trusted: whatever it finds goes to the checker."""
