"""A system under repeated hits, each of which destroys the component that it lands on."""
