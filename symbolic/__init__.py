"""Mathematics that knows nothing of reliability. Private: programs import `relproof`."""
