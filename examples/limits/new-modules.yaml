# Example limits for a delivery of new modules. They come from no standard: put in your contract's.
# Use them with `--limits new-modules.yaml`, or name the file under `limits:` in job.yaml.

# A module that breaks one of these is faulty.
max_loss: 3 # % of the expected power that a curve has surely lost
max_cracked_share: 0.05 # of the cells
max_inactive_share: 0.02 # of any one cell
max_degraded_share: 0 # of the cells: dim, corroded, uneven or with a broken ribbon

# Each limit is a major defect unless it is given another class here.
classes:
  min_brightness: critical # a dark cell
  F1: critical # a low Voc, as from a shorted bypass diode

# Each rule counts the cells with a finding: at most `max_cells`, or at most `max_share` of all.
rules:
  - {finding: cracked, mode: C, max_cells: 0, class: major} # a crack has cut a piece off
  - {finding: cracked, mode: B, max_cells: 1, class: major} # a piece is partly cut off
  - {finding: cracked, max_cells: 0, class: minor}
  - {finding: gridline, max_share: 0.05, class: minor}
