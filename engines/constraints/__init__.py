"""The constraint families, which all three engines share."""
