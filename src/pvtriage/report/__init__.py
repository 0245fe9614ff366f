"""Figures, tables, PDFs and pages."""
