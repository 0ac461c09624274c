"""Pass-or-fail tests: confidence bounds, their comparison, and test plans."""
