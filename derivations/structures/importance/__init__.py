"""How much each component matters to its system."""
