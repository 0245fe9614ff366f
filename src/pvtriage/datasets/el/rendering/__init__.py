"""Drawn modules of every design, with damage and a camera, and with exact masks."""
