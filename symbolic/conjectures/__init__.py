"""SymPy as a proposer. Its answers are conjectures until they are certified."""
