"""The data that the pipeline learns from and is scored on."""
