"""One thin script a DVC stage: read, call the library, write."""
