"""The `pvtriage` command."""
