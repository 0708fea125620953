"""Why one resource did what it did in one RT interval."""
