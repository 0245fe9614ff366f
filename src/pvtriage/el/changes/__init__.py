"""What has changed between two photographs of one module."""
