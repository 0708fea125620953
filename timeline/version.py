"""The release. It stands apart so that any layer can read it without importing the whole API."""

__version__ = "0.2.0"
