decimal_mark: "."
and: and

conditions:
  EM1: Broken sweep
  EM2: No proper sweep
  F1: Low open-circuit voltage
  F2: Low short-circuit current
  F3: Low shunt resistance
  F4: High series resistance
  F5: Step in the curve
  F6: Second step

in_a_sentence:
  F1: a low open-circuit voltage
  F2: a low short-circuit current
  F3: a low shunt resistance
  F4: a high series resistance
  F5: a step
  F6: a second step

states: {"yes": "Yes", "no": "No", unclassified: Unclassified}

verdicts:
  sound: Sound
  no fault found: No fault found
  faulty: Faulty
  measure again: Measure again
  unclassified: Unclassified

sentences:
  sound: The curve shows none of the eight conditions.
  sound_with_power: The curve gives {factor} % of the expected power, where a loss of {allowed} % is allowed, and shows none of the eight conditions.
  settled_by: Measuring {missing} would settle it.
  the_irradiance: the irradiance
  the_temperature: the cell temperature
  from_the_curve: "{value} (computed from the curve; not used)"
  no fault found: No fault was found, but {unjudged} could not be judged.
  faulty: The curve shows {found}.
  faulty_with_loss: The curve shows {found}, and gives {lost} W ({lost_pct} %) less than the ideal.
  faulty_with_least_loss: The curve shows {found}, and gives at least {lost} W ({lost_pct} %) less than the ideal.
  measure again: The sweep failed, so measure again before judging the module. {cause}
  unclassified: The curve could not be judged.
  overruled: "A person has set this verdict. By the measurement alone it is “{verdict}”: {summary}"
  repeatable: The {sweeps} sweeps of {serial} agree within {spread_pct} % in Isc.
  not_repeatable: The {sweeps} sweeps of {serial} differ by {spread_pct} % in Isc, more than 2 %. Check the light and the leads.
  performance: "{factor} % ({low} to {high} %)"
  performance_range: "{low} to {high} %"
  costs: Costs about {lost} W.
  such_as: "{count} curves, such as {name}"
  written: Reports written. Start with {page}
  pdfs_limited: The worst {shown} of {total} have a PDF; --max-pdfs sets how many.
  plant_sound: "Faulty curves: none of {total}."
  plant_count: "Faulty curves: {faulty} of {total}."
  plant_faulty: "Faulty curves: {faulty} of {total}. They lose about {lost} kW."
  plant_rated: "Faulty curves: {faulty} of {total}. At STC they lose {lost} kW."
  plant_gives: Together, those judged give {share} % of the expected {rated} kW.
  plant_unnamed: "{count} sweeps in {files} have no serial number or name, so they may be one module's and are not added up."
  plant_open: "Neither faulty nor surely sound: {count}."
  plant_dim: "Curves in too little light for acceptance: {count}."
  visits_limited: The first {shown} of {total} are listed.
  more_folders: "{count} more folders"
  charts_limited: The {shown} worst of {total} curves are drawn. The table above lists all.
  sweeps_limited: The {shown} worst of this module's {total} sweeps are shown.

# By pvtriage.iv.diagnosis.findings.Key.
messages:
  sweep_jumps: The current jumps by {current} A at {voltage} V.
  current_rises: The current rises by {current} A at {voltage} V, where it can only fall.
  voltage_jumps: The voltage leaps back from {start} V to {end} V.
  sweep_gap: There are no points between {start} V and {end} V.
  no_sweep: The points cover {voltage_span} V and {current_span} A and trace no I-V curve.
  light_changes: The irradiance goes from {start} to {end} W/m² during the sweep.
  passes_differ: The points are {passes} passes that do not lie on one curve. Their best points give {least} to {most} W.
  points_zigzag: From {start} V to {end} V the points zigzag between two curves.
  voltage_stays: The voltage stays at {voltage} V while the current falls by {current} A, which no diode does.
  current_stays: The current stays at {current} A up to {voltage} V, and then falls more sharply than a diode lets it.
  power_stays: The power stays near {power} W from {start} V to {end} V, which no module does.
  low_voc: Voc is {voc} V, {ratio_pct} % of the ideal {ideal} V.
  low_isc: Isc is {isc} A, {ratio_pct} % of the ideal {ideal} A.
  low_shunt: The plateau slopes like a shunt of {resistance} Ω, which leaks {leak_pct} % of Isc at Voc.
  high_series: Between the knee and Voc the slope is {resistance} Ω, where a sound module has {expected} Ω.
  step: The current drops by {drop_pct} % of Isc to a plateau of {current} A, which begins at {voltage} V.
  classifier_only: The learned classifier finds it; no measured figure confirms it.
  voc_below_peers: Voc is {lost_pct} % below that of its {peers} peers.
  isc_below_peers: Isc is {lost_pct} % below that of its {peers} peers.

  power_missing: "{lost_pct} % of the expected power is missing: at least {least_pct} %, where {limit_pct} % is allowed. Current takes {current_pct} %, voltage {voltage_pct} % and the fill factor {fill_factor_pct} %."
  power_below_peers: The power is {lost_pct} % below that of its {peers} peers.

  unsteady_sweep: Probably a loose contact, or light that changed during the sweep.
  not_connected: Probably open or shorted leads, or a tracer that did not trigger.
  unsteady_light: The light changed too much. Wait for a clear sky, or sweep faster.
  passes_merged: Probably several sweeps were saved as one, while the light or the temperature drifted.
  channel_clipped: Probably the tracer's range is too small for this module or string.
  load_limited: Probably the electronic load reached its power limit.
  substrings_bypassed.one: "One of {total} substrings is bypassed: its diode is shorted or conducting."
  substrings_bypassed: "{lost} of {total} substrings are bypassed: their diodes are shorted or conducting."
  modules_missing.one: One of the string's {total} modules is missing or bypassed.
  modules_missing: "{lost} of the string's {total} modules are missing or bypassed."
  voltage_lost: Probably shorted cells or bypass diodes, potential-induced degradation, or cells hotter than stated.
  thin_film_voltage_lost: Probably shunted cell stripes, damage from shade, potential-induced degradation, or cells hotter than stated.
  strings_open.one: "One of the {total} parallel strings is open: check its fuse and connectors."
  strings_open: "{lost} of the {total} parallel strings are open: check their fuses and connectors."
  current_lost: Probably soiling, even shade or browned encapsulant, unless the irradiance is wrong.
  half_disconnected: Probably one of the module's two parallel halves is open.
  shunted_cells: Probably shade or dirt that deepens gradually from cell to cell, potential-induced degradation, or shunted or cracked cells.
  resistive_contacts: Probably corroded joints, a bad connector or long leads.
  cracks_seen: The photograph shows cracks in {cells} cells, which are the likely cause.
  one_mismatch: Shade, dirt or a broken cell makes a bypass diode conduct.
  several_mismatches: Shade, dirt or broken cells affect several substrings to different degrees.
  thin_film_mismatch: Shade, dirt or damage limits some of the cell stripes.

  too_few_points: The sweep has {points} usable points; a verdict needs {needed}.
  too_little_light: The irradiance is {irradiance} W/m²; a verdict needs {needed} W/m².
  light_may_explain: Isc is {lost_pct} % low, but at {irradiance} W/m² sensor and module may differ that much. Measure again from {needed} W/m².
  modules_may_be_missing: Voc is {lost_pct} % low, as if one of the {total} modules were missing. Hotter cells would look alike, so count the modules or compare with --peers.
  modules_extra: Voc fits {found} modules, not {total}. Count them, since an extra module may exceed the system's voltage.
  strings_may_be_open: Isc is {lost_pct} % low, as if one of the {total} parallel strings were open. Dirt would look alike, so check their fuses.
  too_little_current: Isc is {isc} A, which suggests too little light; a verdict needs {needed} A.
  too_noisy: The noise is {noise_pct} % of Isc, too much to judge the shape.
  no_datasheet: There is no datasheet to compare with. Give one with --module.
  no_irradiance: Lost current cannot be told from weak light. Give the irradiance with --irradiance (1000 for a flasher).
  no_temperature: The answer depends on how hot the cells were. Give their temperature with --temperature (25 for a flasher).
  implausible_temperature: A cell temperature of {temperature} °C is not plausible. Give it with --temperature.
  voc_above_datasheet: Voc is {ratio} times the ideal. Check --module, or give the string's length with --modules-in-string.
  isc_above_datasheet: Isc is {ratio} times the ideal. Check --module and the irradiance, or give the count of --strings-in-parallel.
  starts_late: The sweep starts at {voltage} V, too far from short circuit.
  stops_early: The sweep stops at {current} A, too far from open circuit.
  hidden_by_step: A step covers the part of the curve that would show it.
  hidden_by_slope: The other resistance is so far off that it hides this one.
  measurement_error: A failed sweep says nothing about faults.
  classifier_abstains: The classifier is unsure, or does not know this condition.

  unknown_irradiance: The irradiance is unknown. The ideal is for the {irradiance} W/m² that the current shows; in more light, more would be lost.
  unknown_temperature: The cell temperature is unknown, so any from {coldest} to {hottest} °C is allowed for. The ideal is for {temperature} °C; with colder cells, more would be lost.
  derived_irradiance: The file's irradiance was computed from the curve itself, so it is not used.
  derived_temperature: The file's cell temperature was computed from the curve itself, so it is not used.
  assumed_stc: No conditions were given, so a flasher's 1000 W/m² and 25 °C are assumed.
  assumed_temperature: No cell temperature was given, so {temperature} °C is assumed.
  assumed_irradiance: No irradiance was given, so {irradiance} W/m² is assumed.
  assumed_coefficients: The datasheet has no temperature coefficients, so typical ones are used.
  assumed_usual_shape: Without an ideal curve, losses are estimated against a typical silicon module.
  cable_removed: The drop across {resistance} Ω of cable is taken out; values are at the module's terminals.
  implausible_coefficient: The datasheet's temperature coefficient of {value} %/K makes no sense, so a typical one is used.
  rear_light_added: With the light on the rear, the effective irradiance is {irradiance} W/m².
  no_rear_light: The module is bifacial, and the light on its rear may hide a loss. Give it with --rear-irradiance.
  expectation_lowered: Age and the nameplate's tolerance lower the expected power by {lost_pct} %.
  low_light: At {irradiance} W/m², the light was too low for acceptance, which needs {needed} W/m².
  power_in_doubt: Up to {most_pct} % of the expected power may be missing, where {limit_pct} % is allowed.
  power_above_expected: The power is {gain_pct} % above the expected, so the irradiance sensor or the datasheet is wrong, and a loss would not show.
  sweep_too_fast: "Up and down, the sweep differs by {spread_pct} % in Pmp: it was too fast for the cells' capacitance. The mean of both is judged."
  voltage_overshoots: The voltage overshoots the settled Voc by {excess_pct} %, and is scaled back.
  light_evened: The light changed by {change_pct} % during the sweep, so each current is scaled to one irradiance.
  too_few_peers: Comparing with peers takes {needed} curves of one module type and string length.
  peers_off_alike: "All {curves} curves of its group are off alike, at {isc_pct} % of the ideal Isc, {voc_pct} % of Voc and {pmp_pct} % of Pmp. The sensor or the datasheet may be wrong, unless all are soiled or aged."

labels:
  batch_title: I-V diagnosis
  plant: The plant
  plant_title: I-V survey of a plant
  result: Result
  plant_legend: "Red: faulty. Amber: measure again. Green: sound. Blue and grey: the others."
  folder: Folder
  folders: Folders, by power lost
  visit_first: Visit first
  look_for: What to look for
  all_at_stc: All curves, corrected to STC
  all_as_measured: All curves, as measured
  module_title: I-V diagnosis of a module
  curve: Curve
  curves: Curves
  file: File
  module: Module
  serial: Serial number
  modules_in_string: Modules in string
  strings_in_parallel: Strings in parallel
  rear_irradiance: Rear irradiance
  performance: Performance
  performance_short: Perf.
  against_peers: Power against peers
  shortfall: Power
  time: Time
  irradiance: Irradiance
  temperature: Cell temperature
  points: Points
  classifier: Classifier
  verdict: Verdict
  found: Found
  lost: Lost
  power_lost: Power lost
  fill_factor: Fill factor
  resistance_at_isc: −dV/dI at Isc
  resistance_at_voc: −dV/dI at Voc
  measured: Measured
  ideal: Ideal
  corrected: At STC
  voltage: Voltage (V)
  current: Current (A)
  condition: Condition
  conditions: Conditions
  state: State
  evidence: Evidence and likely cause
  overview: All curves, worst first
  details: Curve by curve
  repeatability: Repeatability
  unread: Not read
  gadf: Gramian angular difference fields
  gadf_I: Current
  gadf_V: Voltage
  gadf_IV: Both
  extrapolated: "* extrapolated beyond the measured points"
  legend: "Ideal: a sound module in the same light and at the same temperature. At STC: the measured curve at 1000 W/m² and 25 °C, by procedure 2 of IEC 60891:2009."
  page: Page
  writing_pdfs: Writing PDFs
