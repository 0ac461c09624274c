"""Tactics for sums, products, integrals, limits and the special functions defined through them."""
