"""Reliability theory. Private: programs import `relproof`."""
