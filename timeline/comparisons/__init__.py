"""Where two runs first differ, why, and what it changed."""
