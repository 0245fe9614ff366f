"""From a curve to its conditions and a verdict."""
