"""Closed forms: rewriting that is right wherever the term it starts from is defined."""
