"""The untrusted normal form of a term: multiplied out, or cancelled and factored."""
