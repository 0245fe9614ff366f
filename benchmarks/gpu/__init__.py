"""The checks to run once on a machine with a GPU."""
