decimal_mark: "."
and: and
verdicts: {faulty: Faulty, withheld: Withheld, minor defects: Minor defects, sound: Sound}
decisions: {accepted: Lot accepted, rejected: Lot rejected, incomplete: Inspection incomplete}
classes: {critical: critical, major: major, minor: minor}
kinds: {photograph: photograph, curve: curve}
particulars:
  customer: Customer
  site: Site
  report_number: Report number
  date: Date
  inspector: Inspector
  equipment: Equipment
  calibration: Calibration
limits: # those that a contract may give a class
  min_brightness: a dark cell
  max_inactive_share: a large inactive area
  max_broken_ribbons: broken ribbons
  max_degraded_share: too many degraded cells
  max_uneven_share: a large uneven area
  max_cracked_share: too many cracked cells
  max_loss: lost power
  peers: less power than its peers
states: # of a correction
  in force: ""
  replaced: A later correction has replaced it.
  undone: "Undone by {by} on {date}: {reason}."
  other grid: Set aside, since the photograph now has another grid.
  other content: Set aside, since a new measurement has replaced the one that it was about.
counts: # for one, and for more
  modules: ["1 module", "{n} modules"]
  strings: ["1 string", "{n} strings"]
  missing: ["One more module must be measured.", "Modules still to be measured: {n}."]
  could_turn: ["One verdict is withheld, and could turn the decision.", "The {n} withheld verdicts could turn the decision."]
  cannot_turn: ["One verdict is withheld, but cannot turn the decision.", "The {n} withheld verdicts cannot turn the decision."]
  too_dim: ["1 was swept only in less than 700 W/m², and counts towards no acceptance.", "{n} were swept only in less than 700 W/m², and count towards no acceptance."]
  unnamed: ["", "{n} sweeps have no serial number or name. Those of one file count as one module."]
  corrected: ["A person has made 1 correction, which is listed below.", "People have made {n} corrections, which are listed below."]
  confirmed: ["A person has checked and confirmed 1 further cell.", "People have checked and confirmed {n} further cells."]
  unread: ["1 file could not be read, and is listed below.", "{n} files could not be read, and are listed below."]
sentences:
  sample: "Modules judged: {judged}, where the plan asks for {needed}."
  nonconforming: "Nonconforming{which}: {found}; the most accepted is {accept}."
  cannot_be_accepted: The lot can no longer be accepted, whatever they show.
  plan: Single sampling for normal inspection, by the tables of ISO 2859-1 (those of MIL-STD-105E), for a lot of {size} modules at level {level}.
  larger_sample: More modules were measured than the plan asks for. All count, which makes the decision stricter.
  empty: No measurement is left.
  twins: "Photographs with different serial numbers show the same wafers: {pairs}. Each pair counts once. Check that both modules exist."
  too_dim: The light was too weak for acceptance.
  unnamed: Its {count} sweeps have no serial number or name, so they count as one module.
  curve_limits: >-
    A curve is faulty if it shows a low voltage or current, a poor resistance or a step, or if it has surely
    lost more than {max_loss} % of the expected power. The sensors are taken to be right within
    {irradiance_accuracy} % and {temperature_accuracy} K. Acceptance needs 700 W/m².
  aged: The expected power allows for {age} years at {degradation} % a year.
  tolerance: The nameplate's tolerance is {tolerance} %.
  peers: Each curve is also compared with the others of its kind.
  all_major: A broken limit is a major defect, unless its class is named.
  classed: "A broken limit is a major defect, except for {named}."
  outcomes: >-
    A module counts once, in its latest state. It is faulty with a critical or a major defect, and withheld if its
    measurement leaves that open.
  power_basis: Where a module has no curve, its loss is estimated from the photograph, by measurements of one module type.
  worst_limited: The worst {shown} of {total} are shown. The table at the end lists all.
  rows_limited: The first {shown} of {total} rows are shown. job.json has all.
  not_comparable: The two photographs have different grids, and could not be compared.
  series: "{count} sweeps from {first} to {last}, corrected to STC."
  rate: "Year on year, Pmp changes by {rate} % a year (95 % interval: {low} to {high})."
  no_rate: A rate of degradation takes two years of sweeps.
  no_corrections: Nobody has changed a finding.
  corrected: "{what} Corrected by {by} on {date}: {reason}."
  cell: "Cell {row},{column} is “{now}”; the machine found “{was}”."
  confirmed: "Cell {row},{column} is “{now}”, as the machine found."
  repainted: "The marks in cell {row},{column} were repainted, which makes it “{now}”; the machine found “{was}”."
  irradiance: The irradiance was {value} W/m².
  temperature: The cell temperature was {value} °C.
  signed: Signed off by {by}, {at}. Nothing in the job has changed since.
  grid: The grid is {now}; the machine found {was}.
  corners: The corners were set, with a grid of {now}; the machine found {was}.
  verdict: The {kind}'s verdict is “{now}”; the machine's was “{was}”.
  dropped: The {kind} is left out; the machine's verdict was “{was}”.
  whole_job: "The whole job: {tally}"
  to_sign: The report to sign is {report}.
labels:
  title: Inspection report
  page: Page
  measured: Measured
  result: Result
  class: Class
  any_class: All defects
  aql: AQL (%)
  sample: Sample
  accept: Accept up to
  reject: Reject from
  found: Found
  criteria: Criteria
  worst: The worst modules
  claims: Modules measured twice
  before_after: Before and after
  change: Change
  series: Over time
  corrections: Corrections
  measurement: Measurement
  reason: Reason
  by: By
  unread: Not read
  file: File
  inspected_by: Inspected by
  approved_by: Approved by
  name: Name
  date: Date
  signature: Signature
  modules: All modules
  modules_not_sound: All modules that are not sound
  module: Module
  string: string
  verdict: Verdict
  photograph: Photograph
  curve: Curve
  power_lost: Lost (%)
