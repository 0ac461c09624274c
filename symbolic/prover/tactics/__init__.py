"""Ways to prove a goal. Each has its negation as a fact, and ends in a contradiction or `Stuck`."""
