"""A Warren abstract machine over tagged cells. Internal: the public names are in `tabled`."""
