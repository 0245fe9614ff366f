"""I-V curves: reading, physics, images and diagnosis."""
