"""Symbolic derivation and checkable proof for system reliability."""
