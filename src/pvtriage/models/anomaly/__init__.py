"""Defect maps learned from sound cells: one method a file, and the training they share."""
