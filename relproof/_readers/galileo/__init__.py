"""The static part of the Galileo format, with its keys meaning what they do in Storm."""
