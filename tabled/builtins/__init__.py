"""The built-in predicates that are written in Python, one family to a module."""
