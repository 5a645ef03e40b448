"""Times tabled beside its peers: `python -m benchmarks --help`."""
