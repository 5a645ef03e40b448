"""The programs that run inside a measured process."""
