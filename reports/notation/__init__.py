"""The notation for each operator of the language. Nothing is reordered or simplified."""
