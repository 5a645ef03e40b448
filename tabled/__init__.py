"""A tabled Prolog engine."""
