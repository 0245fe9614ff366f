"""A fleet of modules with known faults, and the tracers that measure it."""
