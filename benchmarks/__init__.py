"""Times this simulator and its peers on one machine. Run `python -m benchmarks --help` from the checkout."""
