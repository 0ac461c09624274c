"""Ways to prove a goal. Each runs with the goal's negation as a fact, and ends in a contradiction or `Stuck`."""
