"""I-V curves with known conditions: simulated, injected and published."""
