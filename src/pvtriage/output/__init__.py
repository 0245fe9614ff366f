"""The folder of `--out`: one run at a time writes there, and no file of the user is lost."""
