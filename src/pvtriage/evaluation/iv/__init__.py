"""Evaluating the I-V classifiers, on simulated and on measured curves."""
