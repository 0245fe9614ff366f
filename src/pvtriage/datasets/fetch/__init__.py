"""Bringing the published data sets into a project."""
