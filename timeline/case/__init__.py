"""The case: what a user states about a market and its days."""
