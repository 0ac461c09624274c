"""A second opinion from mpmath and SymPy, which shares no code with the checker or with our numerics."""
