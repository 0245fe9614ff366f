# This file is yours: pvtriage reads it, and never changes it. After you have filled it in, run
# `pvtriage report` on this folder. Any further line, such as `order: 4711`, is printed too.

customer:
site:
report_number:
date:
inspector:
equipment:
calibration:
# logo: logo.png
# language: es

# The limits, or the name of a file that holds them.
# limits:
#   max_cracked_share: 0.05
#   max_loss: 5

# For a decision on the whole delivery: its size, the inspection level, and the AQL in %.
# lot: {size: 1000, level: II, aql: 2.5}
