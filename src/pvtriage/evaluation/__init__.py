"""Scoring trained models: metric pages, figures, the summary and the review."""
