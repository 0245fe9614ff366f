"""What a customer reads: JSON, CSV, the terminal, pages and PDFs, and their words."""
