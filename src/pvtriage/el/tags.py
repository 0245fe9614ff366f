"""The tags that a cell can carry."""

ELPV_COPY = "elpv_copy"  # an ELPV cell in another set, so under ELPV's non-commercial terms
FIXED_SPLIT = "fixed_split"  # its source chose the split, and other sources give way to it
SHARES_MODULE = "shares_module"  # held out, but its module also occurs in training
MONO = "mono"
POLY = "poly"
