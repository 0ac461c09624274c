"""The structure function: how it is written, and its minimal sets. No probabilities."""
