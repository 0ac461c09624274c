"""Results in, LaTeX out. Private: programs import `relproof`."""
