"""Everything that `analyze` finds out about one system, within a budget."""
