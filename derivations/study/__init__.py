"""A study: its names, its claims and its contents, and how they become findings."""
