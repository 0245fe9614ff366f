"""From a module's cells to their measures and a verdict."""
