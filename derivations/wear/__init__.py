"""Protection layers that age, and the schedules on which they are renewed."""
