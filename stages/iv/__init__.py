"""Stages of the I-V branch."""
