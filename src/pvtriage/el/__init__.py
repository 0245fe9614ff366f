"""Electroluminescence images: reading them, running a saved model, the grid and the findings."""
