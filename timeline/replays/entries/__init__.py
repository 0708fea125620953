"""Each kind of resource, and the zones, as entries of a case with estimated offers."""
