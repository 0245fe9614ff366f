"""Evaluating segmentation models."""
