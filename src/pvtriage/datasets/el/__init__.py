"""EL cells with their masks, from the sources to the merged archive."""
