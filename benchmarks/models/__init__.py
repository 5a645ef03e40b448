"""Each workload again, in plain Python: its result and its cost at any scale.

A scale multiplies the work, not the input: at 10, a quadratic workload has about 3.2 times the input.
"""
