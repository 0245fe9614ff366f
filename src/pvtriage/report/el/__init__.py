"""What a customer reads about EL photographs."""
