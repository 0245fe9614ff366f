"""Defects of known shape, drawn into sound cells."""
