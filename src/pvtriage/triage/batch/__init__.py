"""Working through many files: here or on a Ray cluster, and on from where a run stopped."""
