"""Curves as images: Gramian angular difference fields."""
