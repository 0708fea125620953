"""The typed, immutable inputs and results of a run. Arrays are rows by periods unless they say otherwise."""
