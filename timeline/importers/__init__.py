"""Importers: each only builds a case from other people's data."""
