screens: {files: Files, details: Details, lot: Modules, queue: Queue, report: Report}
progress: {uploading: Copying, measuring: Measuring, reporting: Writing the reports, waiting: Waiting for another command on this job}
sorts: {worst: Worst first, name: By name, place: By place, lost: By power lost}
limits:
  max_cracked_share: Cracked cells, at most (%)
  max_inactive_share: Inactive area of a cell, at most (%)
  max_degraded_share: Dim, corroded or uneven cells, at most (%)
  max_uneven_share: Other shortfall of a cell, at most (%)
  max_broken_ribbons: Cells with a broken ribbon, at most
  max_loss: Power lost by the curve, at most (%)
  age: Age of the modules (years)
keys:
  Enter: Confirm the cell
  "0": Clear the cell
  1 – 8: Add or remove a finding
  U, Ctrl+Z: Undo
  ← ↑ → ↓: Another cell
  N, P: Next and previous module, or cell of the queue
  +, −, F, Z: Zoom in, out, to the module and to the cell
  M: Marks on and off
  "[, ]": Less and more contrast
  B: Before and after
  V: Photograph and curve
  K: Brush
  G: Mend the grid. Then 1 to 4 choose a corner, and the arrows move it.
  Esc: Leave a tool, or go back
text:
  other_language: Español
  help: Keys
  close: Close
  offline: pvtriage has ended. All changes were saved. Run `pvtriage open` again to go on.
  who: Who is checking?
  who_why: Corrections are recorded with your name and a reason, and the report prints them.
  name: Your name
  reason: Reason for the next corrections
  usual_reason: Checked on screen
  go_on: Continue
  cancel: Cancel
  saved: Saved.
  add_files: Add photographs and curves
  drop_here: Drop files or whole folders here
  drop_kinds: EL photographs, I-V curves, a datasheet (.PAN or YAML) and a module table. Folders say where a module stands.
  choose_files: Choose files
  choose_folder: Choose a folder
  chosen: "Files ready to measure: {n}"
  about_them: About these files
  about_why: All of this is optional. Without a module type, a curve's power cannot be judged.
  module: Module type
  module_hint: A name in the CEC table
  irradiance: Irradiance (W/m²)
  temperature: Cell temperature (°C)
  modules_in_string: Modules in a string
  measure: Measure
  see_modules: See the modules
  unread: Not read
  kept_in: "The job is kept in {folder}"
  particulars: On the report
  logo: Logo
  has_logo: The report has a logo.
  remove: Remove
  limits: Limits
  contract: Load a contract's file of limits
  peers: Compare each curve with its peers
  lot: Lot
  lot_why: With the size of the delivery, the report decides on the whole lot, by ISO 2859-1.
  size: Modules in the lot
  level: Inspection level
  aql: AQL (%)
  aql_by_class: By class, as in job.yaml
  plan: "Inspect {sample_size} modules. The lot is accepted with up to {accept} nonconforming."
  all: All
  search: Search by name or place
  any_finding: Any finding
  sort: Sort
  string: String
  empty: The job has no modules yet.
  none_fit: No module fits.
  lost: "{pct} % lost"
  back: All modules
  previous: Previous
  next: Next
  position: "{at} of {total}"
  photograph: Photograph
  curve: Curve
  marks: Marks
  contrast: Contrast
  fit: Fit
  original: Original
  brush: Brush
  erase: Erase
  brush_size: Size
  grid: Grid
  grid_how: Drag the four corners to the outer corners of the cells.
  rows: Rows
  columns: Columns
  apply: Measure again
  cell: Cell {row},{column}
  sibling: A sound sibling
  checked: Checked
  machine_found: "The machine found: {findings}"
  confirm: Confirm
  clear: No finding
  undo: Undo
  nothing_to_undo: Nothing to undo.
  share: Area (%)
  mode: Mode
  set_verdict: Set the verdict…
  drop: Leave out
  dropped: It is left out. Undo brings it back.
  earlier: You see an earlier measurement. The verdict is that of the latest.
  state: Measurement
  peers_shown: Peers
  conditions: Conditions of the sweep
  save: Save
  queue_why: The cells that are doubtful, and could turn a verdict, come first.
  queue_done: No cell is left to check.
  result: Result
  no_lot: No lot is stated, so the report lists the modules without a decision.
  missing: "Still empty on the report: {names}."
  corrections: Corrections
  confirmed: "Cells confirmed: {n}"
  no_corrections: Nobody has changed a finding.
  sign: Sign off
  sign_why: The report then names you. Any later change withdraws your sign-off.
  write: Write the reports without signing
  download: Download {name}
