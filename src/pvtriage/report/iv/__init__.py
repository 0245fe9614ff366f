"""What a technician reads about I-V curves: terminal, CSV, JSON, PDF and HTML."""
