"""Electroluminescence images: reading, preprocessing and masks."""
