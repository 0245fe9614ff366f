"""Each paper beside our own runs: the trials, and the page that is written from them."""
