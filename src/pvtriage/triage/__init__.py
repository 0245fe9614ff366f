"""The main jobs, a file each, and the batches that they run in."""
