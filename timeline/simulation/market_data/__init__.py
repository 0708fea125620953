"""The case as the engines' arrays."""
