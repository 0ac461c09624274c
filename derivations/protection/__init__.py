"""Protection systems: hidden failures, false trips and the time to an accident."""
