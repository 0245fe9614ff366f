# An invented 60-cell module at standard test conditions, in V, A and %/K.
name: Example 300 W
voc: 39.8
isc: 9.8
vmp: 32.6
imp: 9.2
cells: 60
substrings: 3
alpha_pct: 0.05
beta_pct: -0.30
