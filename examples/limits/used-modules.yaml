# Example limits for used modules that are to be sold or kept in service. They come from no
# standard: put in your contract's. new-modules.yaml explains the keys.

age: 8 # years, for which the expected power is lowered
degradation: 0.7 # % a year
max_loss: 10 # % of that lowered power

max_cracked_share: 0.5 # cracks that cut nothing off cost little
max_inactive_share: 0.12 # a larger piece can make its cell a hot spot
max_degraded_share: 0.15
max_broken_ribbons: 1

classes:
  min_brightness: critical
  max_inactive_share: critical
  F1: critical

rules:
  - {finding: cracked, mode: [B, C], max_share: 0.1, class: major}
  - {finding: [corrosion, broken_ribbon], max_cells: 0, class: minor}
