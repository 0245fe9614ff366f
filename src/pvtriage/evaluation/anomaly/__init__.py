"""Evaluating the models that learn from sound cells."""
