"""The result tables as plain data, and their files."""
