"""A case as files: saved, as a starter, or as a JSON Schema."""
