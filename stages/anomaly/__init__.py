"""Stages that find EL defects without labels."""
