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
  EM1: it jumps or breaks off
  EM2: it traces no curve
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
  no fault found: No fault was found, but {unjudged} could not be judged.
  faulty: The curve shows {found}.
  faulty_with_loss: The curve shows {found}, and gives {lost} W ({lost_pct} %) less than the ideal.
  measure again: The sweep failed ({found}), so measure again before judging the module.
  unclassified: The curve could not be judged.
  repeatable: The {sweeps} sweeps of {serial} agree within {spread_pct} % in Isc.
  not_repeatable: The {sweeps} sweeps of {serial} differ by {spread_pct} % in Isc, more than 2 %. Check the light and the leads.
  costs: Costs about {lost} W.
  such_as: "{count} curves, such as {name}"
  written: Reports written. Start with {page}
  pdfs_limited: The worst {shown} of {total} have a PDF; --max-pdfs sets how many.
  charts_limited: The {shown} worst of {total} curves are drawn. The table above lists all.
  sweeps_limited: The {shown} worst of this module's {total} sweeps are shown.

# By pvtriage.iv.findings.Key.
messages:
  sweep_jumps: The current jumps by {current} A at {voltage} V.
  current_rises: The current rises by {current} A at {voltage} V, where it can only fall.
  voltage_jumps: The voltage leaps back from {start} V to {end} V.
  sweep_gap: There are no points between {start} V and {end} V.
  no_sweep: The points cover {voltage_span} V and {current_span} A and trace no I-V curve.
  low_voc: Voc is {voc} V, {ratio_pct} % of the ideal {ideal} V.
  low_isc: Isc is {isc} A, {ratio_pct} % of the ideal {ideal} A.
  low_shunt: The plateau slopes like a shunt of {resistance} Ω, which leaks {leak_pct} % of Isc at Voc.
  high_series: Between the knee and Voc the slope is {resistance} Ω, where a sound module has {expected} Ω.
  step: The current drops by {drop_pct} % of Isc to a plateau of {current} A, which begins at {voltage} V.
  classifier_only: The learned classifier finds it; no measured figure confirms it.

  unsteady_sweep: Probably a loose contact, or light that changed during the sweep.
  not_connected: Probably open or shorted leads, or a tracer that did not trigger.
  substrings_bypassed.one: "One of {total} substrings is bypassed: its diode is shorted or conducting."
  substrings_bypassed: "{lost} of {total} substrings are bypassed: their diodes are shorted or conducting."
  modules_missing.one: One of the string's {total} modules is missing or bypassed.
  modules_missing: "{lost} of the string's {total} modules are missing or bypassed."
  voltage_lost: Probably shorted cells or bypass diodes, potential-induced degradation, or cells hotter than stated.
  current_lost: Probably soiling, even shade or browned encapsulant, unless the irradiance is wrong.
  half_disconnected: Probably one of the module's two parallel halves is open.
  shunted_cells: Probably potential-induced degradation, or shunted or cracked cells.
  resistive_contacts: Probably corroded joints, a bad connector or long leads.
  one_mismatch: Shade, dirt or a broken cell makes a bypass diode conduct.
  several_mismatches: Shade, dirt or broken cells affect several substrings to different degrees.

  too_few_points: The sweep has {points} usable points; a verdict needs {needed}.
  too_little_light: The irradiance is {irradiance} W/m²; a verdict needs {needed} W/m².
  too_little_current: Isc is {isc} A, which suggests too little light; a verdict needs {needed} A.
  too_noisy: The noise is {noise_pct} % of Isc, too much to judge the shape.
  no_datasheet: There is no datasheet to compare with. Give one with --module.
  no_irradiance: Isc is low, but weak light could explain it. Give the irradiance with --irradiance.
  no_temperature: Hot cells could explain the curve. Give their temperature with --temperature.
  implausible_temperature: A cell temperature of {temperature} °C is not plausible. Give it with --temperature.
  voc_above_datasheet: Voc is {ratio} times the ideal. Check --module, or give the string's length with --modules-in-string.
  isc_above_datasheet: Isc is {ratio} times the ideal. Check --module and the irradiance, and whether strings are in parallel.
  starts_late: The sweep starts at {voltage} V, too far from short circuit.
  stops_early: The sweep stops at {current} A, too far from open circuit.
  hidden_by_step: A step covers the part of the curve that would show it.
  hidden_by_slope: The other resistance is so far off that it hides this one.
  measurement_error: A failed sweep says nothing about faults.
  classifier_abstains: The classifier is unsure, or does not know this condition.

  assumed_stc: No conditions were given, so a flasher's 1000 W/m² and 25 °C are assumed.
  assumed_temperature: No cell temperature was given, so {temperature} °C is assumed.
  assumed_irradiance: No irradiance was given, so {irradiance} W/m² is assumed.
  assumed_coefficients: The datasheet has no temperature coefficients, so typical ones are used.
  assumed_usual_shape: Without an ideal curve, losses are estimated against a typical silicon module.
  cable_removed: The drop across {resistance} Ω of cable is taken out; values are at the module's terminals.

labels:
  batch_title: I-V diagnosis
  module_title: I-V diagnosis of a module
  curve: Curve
  curves: Curves
  file: File
  module: Module
  serial: Serial number
  modules_in_string: Modules in string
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
  legend: "Ideal: a sound module in the same light and at the same temperature. At STC: the measured curve at 1000 W/m² and 25 °C, by IEC 60891."
  page: Page
  writing_pdfs: Writing PDFs
