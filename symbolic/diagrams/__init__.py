"""Decision diagrams of Boolean formulas and of families of sets."""
