"""A result in a few figures: the summary, the outcomes that runs are compared by, and a replay's scorecard."""
