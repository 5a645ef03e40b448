"""The `tabled` command and its prompt."""
