"""One record for each built-in function, from which all the untrusted code reads."""
