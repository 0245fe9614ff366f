"""Figures and tables of the EL branch."""
