"""The single-diode model, ideal curves, key points and the correction to STC."""
