# What a customer reads names no flag of the command. Those are under `advice`, for the terminal.
decimal_mark: "."
or: or
classes: {critical: critical, major: major, minor: minor}
verdicts:
  faulty: faulty
  doubtful grid: doubtful grid
  no module: no module
  take again: take again
  minor defects: minor defects
  sound: sound
findings:
  dark: Dark
  inactive: Inactive area
  broken_ribbon: Broken ribbon
  corrosion: Corrosion
  dim: Dim
  cracked: Cracked
  uneven: Uneven
  gridline: Gridline faults
  sound: No finding
layers: {crack: Cracks, inactive: Inactive areas, gridline: Gridline faults, uneven: Other shortfalls}
counts: # for one, and for more
  dark_substrings: ["1 dark substring", "{n} dark substrings"]
  dark_half_substrings: ["1 dark half substring", "{n} dark half substrings"]
  dark: ["1 dark cell", "{n} dark cells"]
  dark_in_all: ["1 dark cell in all", "{n} dark cells in all"]
  inactive: ["1 cell with an inactive area ({pct} %)", "{n} cells with an inactive area (up to {pct} %)"]
  broken_ribbon: ["1 cell with a broken ribbon", "{n} cells with a broken ribbon"]
  corrosion: ["1 corroded cell", "{n} corroded cells"]
  dim: ["1 dim cell", "{n} dim cells"]
  cracked: ["1 cracked cell", "{n} cracked cells"]
  uneven: ["1 uneven cell", "{n} uneven cells"]
  gridline: ["1 cell with gridline faults", "{n} cells with gridline faults"]
  changed: ["1 cell has changed", "{n} cells have changed"]
  new_crack: ["1 has a new crack", "{n} have a new crack"]
  grown_crack: ["in 1 a crack has grown", "in {n} a crack has grown"]
  lost_area: ["1 has lost area", "{n} have lost area"]
  dimmed: ["1 has dimmed", "{n} have dimmed"]
changes: {new_crack: New crack, grown_crack: Grown crack, lost_area: Lost area, dimmed: Dimmed}
sentences:
  found: "Found {things}."
  unreliable: "Unreliable: {things}."
  overruled: "A person has set this verdict. By the cells alone it is “{verdict}”: {summary}"
  twin: The photograph shows the same wafers as that of {serial}. Check that both modules exist.
  too_many_cells: "Cells with the finding “{what}”: {value}; the most allowed is {limit}."
  too_large_a_share: "Cells with the finding “{what}”: {value} %; the most allowed is {limit} %."
  most_cells: "Cells with the finding “{what}”: at most {limit}."
  most_share: "Cells with the finding “{what}”: at most {limit} %."
  of_mode: "{what} in mode {modes}"
  limits_elsewhere: They stand in the report on the whole job.
  pmp_change: "At STC, Pmp went from {before} W to {after} W: {pct} % ± {uncertainty} %."
  no_pmp_change: The curves give no change in Pmp, since that takes a datasheet, the irradiance and the temperature.
  nothing: no defect
  no_module: No module or cell was found.
  provisional: "If grid and picture are right, the verdict is: {verdict}."
  power: "Estimated power lost: {lost} % ({low} to {high} %)."
  power_basis: The estimate comes from the photograph alone, and rests on measurements of one module type.
  power_measured: "Power lost: {lost} % ({low} to {high} %) predicted from the photograph, {measured} % measured by the curve against the datasheet."
  not_covered: >-
    “Sound” means that every cell gives the light that the others do, and shows no crack. It does not
    cover a loss that dims all cells alike, an open bypass diode, insulation, glass, backsheet or
    connectors, nor cracks that are closed or finer than the picture.
  modes: >-
    Crack modes: A, all parts connected; B, a piece partly cut off; C, a piece cut off. This is our
    reading of IEC TS 60904-13 from one picture, and no test to that specification.
  numbering: Cells are numbered by row and column.
  select: "Select a cell to enlarge it. Its outline shows its gravest finding:"
  arrows: The arrow keys go to the next cell.
  listed: The worst {shown} of {total}. The CSV files list all.
  shown: The worst {shown} of {total} are shown. Every module has its own PDF.
  cell: Row {row}, column {column}
  tally: "{n} {verdict}"
  open: Open {page}.
  unchanged: No cell has changed.
  changes: "{changed}: {things}."
  turned: The later photograph was turned by {degrees}° to match.
  power_change: "Estimated power lost: {before} % before, {after} % after."
  marked: New cracks are red and lost areas blue.
patterns:
  dim_along_frame: The dim cells lie along the frame, which suggests potential-induced degradation or moisture.
  chequerboard: >-
    Dim cells are scattered like a chequerboard. That suggests shunts or light-induced degradation, and
    is stronger at a low test current.
  dim_block: The dim cells lie side by side in one block. Check for stray light or a tilted camera, and else for potential-induced degradation.
  shared_fault: Most cells have the same fault, so its cause is common to the whole module.
rules: # {value} breaks {limit}
  min_brightness: A cell gives {value} % of the others' light; the least allowed is {limit} %.
  max_inactive_share: "{value} % of a cell is inactive; the most allowed is {limit} %."
  max_broken_ribbons: "Cells with a broken ribbon: {value}; the most allowed is {limit}."
  max_degraded_share: "{value} % of the cells are dim, corroded, uneven or have a broken ribbon; the most allowed is {limit} %."
  max_uneven_share: "{value} % of a cell falls short of its light; the most allowed is {limit} %."
  max_cracked_share: "{value} % of the cells are cracked; the most allowed is {limit} %."
limits: >-
  A cell is dark under {min_brightness} % of the others' light, and dim under {dim_brightness} %. It
  has a finding from {min_inactive_share} % of inactive area, {min_uneven_share} % of other shortfall,
  cracks of {min_crack_length} cell lengths, or {min_gridline_faults} gridline faults. A module is faulty
  with a dark cell, over {max_broken_ribbons} cells with a broken ribbon, over {max_cracked_share} % of its
  cells cracked, over {max_degraded_share} % dim, corroded or uneven, or a cell over
  {max_inactive_share} % inactive or over {max_uneven_share} % short.
warnings:
  ambiguous_grid: Another number of rows or columns fits nearly as well. Check the overlay.
  irregular_grid: The cells do not form a clear grid. Check the overlay.
  cut_off: The module goes on beyond the picture. Only its whole cells were inspected.
  strings_added: Fewer than the usual six strings are lit, so dark ones were assumed beside them.
  half_a_module: This looks like one half of a half-cut module. The other half may be dark.
  unlike_datasheet: The datasheet gives another number of cells. A row may be wholly dark.
  unlike_others: The other modules have a row or a column more. That one may be wholly dark.
  reversed: The later photograph seems to be the earlier one. Check their order.
  too_small: The cells have too few pixels to show a crack. Go closer.
  noisy: The picture is too noisy to judge. Expose for longer, or average several frames.
  blurred: The picture is too blurred to judge. Focus in the infrared, and use a tripod.
  overexposed: The picture is too overexposed to judge. Expose for less time.
  unknown_colours: The picture is in colours that could not be turned back into light. Export it in grey.
  false_colour: The picture was in false colour, and has been turned back into light.
  more_pages: The file has further pages. Only the first was inspected.
  more_modules: Further modules are in the picture. Only this one was inspected.
  faint_strings: Dark cells at the edge could be placed only roughly. Check the overlay.
  low_current: The test current is too low to estimate the power lost. That needs a photograph at about Isc.
  not_matched: The two photographs do not seem to show the same module, so the changes mean little.
advice:
  no_module: If there is one, state it with --corners and --grid.
  ambiguous_grid: State the right one with --grid.
  irregular_grid: State it with --grid and --corners.
  cut_off: Accept that with --grid.
  strings_added: If the module has no more, state its size with --grid.
  half_a_module: If it is, state the module with --corners and --grid.
  unlike_datasheet: State the module with --corners and --grid.
  unlike_others: State the module with --corners and --grid.
  more_modules: Inspect them all with --all-modules.
agreement:
  states: {agree: Agree, photograph only: Photograph only, curve only: Curve only, not judged: Not judged}
  curve_not_judged: The curve could not be judged for {condition}.
  photograph_not_judged: The photograph could not be judged.
  dark substring:
    name: Dark substring
    agree: "A substring is dark and Voc is low: its bypass diode has most likely shorted."
    photograph only: A substring is dark, yet Voc is normal. Check that both are of the same module.
    curve only: Voc is low, but no substring is dark. Check the temperature and the datasheet.
  inactive area:
    name: Inactive area
    agree: Part of the module is cut off, and the curve has the step that this makes.
    photograph only: Part of the module is cut off, but not enough to make a step yet.
    curve only: "The curve has a step, but no cell has a large inactive area: suspect shade or dirt."
  dark cells:
    name: Dark cells
    agree: Single cells are dark, and the curve shows the loss that shunted cells make.
    photograph only: Single cells are dark, but the curve does not show their loss.
measures:
  crack_length: Cracks (cell lengths)
  crack_mode: Mode
  inactive_share: Inactive (%)
  uneven_share: Other shortfall (%)
  relative_brightness: Brightness (%)
  gridline_faults: Gridline faults
labels:
  title: Electroluminescence inspection
  comparison: Electroluminescence before and after
  page: Page
  serial: Serial number
  taken: Taken
  camera: Camera
  test_current: Test current
  grid: Grid
  cell_size: Cell
  snr: Signal to noise
  file: File
  version: pvtriage
  warning: Warning
  photograph: Photograph
  overlay: Findings
  curve: Curve
  beside_curve: Beside its I-V curve
  with_finding: Cells with a finding
  cell: Cell
  finding: Finding
  failed: Why it failed
  limits: Limits applied
  scope: What this covers
  not_read: Not read
  worst_first: Worst first
  module: Module
  modules: Modules
  verdict: Verdict
  dark: Dark
  inactive: Inactive
  degraded: Degraded
  cracked: Cracked
  power_lost: Power lost (%)
  outlines: Cell outlines
  close: Close
  before: Before
  after: After
  change: Change
  new_cracks: New cracks (cell lengths)
  lost_area: Area lost (%)
  changed_cells: Changed cells
  changed: Changed
  unchanged: Unchanged
