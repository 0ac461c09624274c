"""The certificate checker, the only source of `proved` and `refuted`. Standard library only."""
