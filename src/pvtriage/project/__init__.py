"""A user's DVC project: making it, updating it, and telling DVC what code a stage runs."""
