"""How likely a system is to work, and for how long."""
