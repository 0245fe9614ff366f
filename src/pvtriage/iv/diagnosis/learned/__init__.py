"""The trained I-V classifiers, run without torch."""
