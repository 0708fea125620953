"""A result and its case, laid out for checking."""
