"""From files, tables and overrides to a checked case."""
