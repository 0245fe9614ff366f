"""Networks, their training, and the files they are saved in."""
