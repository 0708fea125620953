"""All that a replay may read about its day and the days before."""
