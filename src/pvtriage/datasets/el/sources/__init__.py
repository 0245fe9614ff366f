"""One file a source of EL cells. `registry` lists them."""
