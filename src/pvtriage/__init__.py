"""Triage of solar modules from I-V curves and electroluminescence images."""
