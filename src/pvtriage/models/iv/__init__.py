"""The networks that classify I-V curves, and their training."""
