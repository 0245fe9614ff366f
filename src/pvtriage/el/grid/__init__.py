"""Finding the cells of a module in its photograph."""
