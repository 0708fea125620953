"""What one run decides. No clock, no files, no memory between runs."""
