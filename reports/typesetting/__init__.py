"""Text and formulas as LaTeX source, with a measure of the room that they need."""
