"""Showing the reasoning: proofs, the dependencies among tables, and traces."""
