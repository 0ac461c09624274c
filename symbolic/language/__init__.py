"""The expression language: terms, their text, and domains. Standard library only."""
