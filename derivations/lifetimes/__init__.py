"""Laws of a time to failure. Cheap to import, since the fault tree readers need them."""
