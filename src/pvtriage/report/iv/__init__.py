"""What a customer reads about I-V curves."""
