"""Importers: each only builds a case from another tool's data."""
