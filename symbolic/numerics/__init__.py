"""Exact values, rigorous enclosures and correctly rounded decimals."""
