"""What params.yaml may hold. These modules import nothing heavier than pydantic."""
