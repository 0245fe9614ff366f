"""The files that the I-V stages hand to each other."""
