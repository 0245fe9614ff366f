"""What a job stores, and what follows from all of it: modules, their history and the lot."""
