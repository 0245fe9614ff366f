"""Stages of the EL branch."""
