"""Exact and ball arithmetic on terms. It uses no algebra, which builds on it."""
