"""Terms to and from SymPy objects. No text is ever handed to SymPy to parse."""
