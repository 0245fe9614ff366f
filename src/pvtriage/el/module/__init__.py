"""From a photograph of a whole module to its cells, their measures and a verdict."""
