# The default profile. docs/pipeline.md explains the keys; profiles/ holds the other profiles.
seed: 42

# The light U-Net (Wang and Li).
model:
  eps: 1 # the weight of pixels that are already right; 1 is plain cross-entropy
  margin: 0.98
  network:
    widths: [8, 16, 32, 48, 64]
    grey_filters: 9 # with the paper's 3, a short training depends on how they start
  sampling:
    scheme: common
    crop: 96
    crops_per_epoch: 1200
    validation_crops: 128
    focus: {anywhere: 2, cell_corner: 2, crack: 3, dark_zone: 3}
    register_masks: true
    people_weight: 2 # masks by people lengthen the training
  augmentation:
    warp: 0.3
    degrees: 2
    zoom: 0.1
    camera: 0.3
    hard: {chamfer: 0.35} # or large cut corners pass for dark zones
  loss:
    class_weights: {crack: 2}
    dice: 1
  schedule:
    epochs: 11
    batch_size: 8
    optimizer: muon
    learning_rate: 0.008
    decay: cosine
    average: 0.3
    keep: last
  calibrate: [crack, dark_zone, busbar]

recipes:
  vgg_unet: # Gómez-López et al.
    network: {widths: [8, 16, 32, 48, 64], dropout: 0.02}
    sampling:
      scheme: common
      crop: 96
      crops_per_epoch: 800
      validation_crops: 128
      focus: {anywhere: 2, cell_corner: 2, crack: 3, dark_zone: 3}
      register_masks: true
      people_weight: 14 # half an hour lets one network learn real cracks well
    augmentation: {warp: 0.5, degrees: 15, zoom: 0.1, elastic: 0.1, hard: {chamfer: 0.35}}
    loss:
      class_weights: {crack: 2}
      dice: 1
    schedule:
      epochs: 7
      batch_size: 8
      optimizer: muon
      learning_rate: 0.01
      decay: cosine
      average: 0.3
      keep: last
    calibrate: [crack, dark_zone, busbar]
  attention_segnet: # Mazen et al.
    network: {widths: [8, 16, 32, 48, 64]}
    sampling:
      scheme: common
      crop: 96
      crops_per_epoch: 800
      validation_crops: 128
      focus: {anywhere: 2, cell_corner: 2, crack: 3, dark_zone: 3}
      register_masks: true
      people_weight: 2
    augmentation: {warp: 0, hard: {chamfer: 0.35}}
    loss:
      class_weights: {crack: 2}
      dice: 1
    schedule:
      epochs: 8
      batch_size: 8
      optimizer: muon
      learning_rate: 0.01
      decay: cosine
      average: 0.3
      keep: last
    calibrate: [crack, dark_zone, busbar]

iv:
  fleet: # simulated from the CEC table's datasheets
    modules: 2000
    curves_per_module: 10
    fault_chance: 0.16 # of each cause, independently
    error_chance: 0.14 # of a spoilt sweep
    irradiance: [300, 1150] # in the field, W/m²
    temperature: [5, 70] # of the cells, °C
  split: {validation: 0.1, test: 0.15} # shares of the modules
  series: {thesis: 120, network: 40} # points a curve, and so pixels a side of its images
  gadf: {curves: 2000} # simulated curves that are drawn, and that train the thesis's CNNs
  crops: {size: 10, neighbour_red: 0.8, dominance: [0.4, 0.55, 0.7, 0.85]}
  thesis: # Smith Romero
    published: # training also calibrates a second set; both are scored
      em1: {no_below: 0.4, yes_above: 0.48}
      f3: {no_below: 0.1, yes_above: 0.9}
      f3_votes: 0.75
      em2_green_above: 0.98
      f1_red_below: 0.25
      f2_red_rise_above: 0.63
      f5_red_above: 0.4
      f6_red_above: 0.4
      low_below: 0.9 # of the ideal Voc or Isc
    schedule: {epochs: 20, batch_size: 64, learning_rate: 0.001}
  network: # one GADF network for all eight conditions
    width: 32
    decision: {no_below: 0.5, yes_above: 0.5}
    schedule: {epochs: 14, batch_size: 128, learning_rate: 0.005, decay: cosine, weight_decay: 0.05}
  diagnosis: # of the curves in data/raw/iv
    classifier: rules # or network, or thesis
    modules_in_string: 1
    strings_in_parallel: 1
    cable_resistance: 0 # Ω, both leads together
    max_loss: 10 # % of the expected power
    age: 0 # years
    degradation: 0.5 # % a year
    tolerance: null # % below the nameplate; null takes the datasheet's
    irradiance_accuracy: 2 # ± %
    temperature_accuracy: 2 # ± K
    peers: false
  examples: 12 # simulated test curves that are reported on beside them
  reports: {language: en, max_pdfs: 6}
  benchmark: [] # halves of the published measured curves to score: development, test

el:
  ingest:
    sources: [elpv, raw]
    if_fetched: [escdd] # masks by people, after `pvtriage data fetch escdd`
    split: {validation: 0.15, test: 0.2} # shares of the modules
  classes:
    # A scheme lists its classes in index order, each with the other names that count as it.
    schemes:
      common:
        crack: []
        dark_zone: [inactive, dead_cell, black_spot]
        busbar: [ribbons]
      full: # Pratt, Mattheus and Klein
        sp_multi: []
        sp_mono: []
        sp_dogbone: []
        ribbons: [busbar]
        border: []
        text: []
        padding: []
        clamp: []
        busbars: [] # the connectors at a module's end
        crack_rbn_edge: []
        inactive: [dark_zone, black_spot]
        rings: []
        material: []
        crack: []
        gridline: []
        splice: []
        dead_cell: []
        corrosion_rbn: []
        belt_mark: []
        edge_dark: []
        frame_edge: []
        jbox: []
        meas_artifact: []
        sp_mono_halfcut: []
        scuff: []
        corrosion_cell: []
        brightening: []
        star: []
        sp_multi_halfcut: []
      # The shipped model's: `full`, and three classes of rendered cells.
      inspection: {
        sp_multi: [], sp_mono: [], sp_dogbone: [], ribbons: [busbar], border: [], text: [],
        padding: [], clamp: [], busbars: [], crack_rbn_edge: [], inactive: [dark_zone, black_spot],
        rings: [], material: [], crack: [], gridline: [], splice: [], dead_cell: [],
        corrosion_rbn: [], belt_mark: [], edge_dark: [], frame_edge: [], jbox: [],
        meas_artifact: [], sp_mono_halfcut: [], scuff: [], corrosion_cell: [], brightening: [],
        star: [], sp_multi_halfcut: [], broken_ribbon: [], blotch: [], design_mark: []}
    rename: {} # by folder under data/raw/el: {rooftop: {fisura: crack}}
    on_top: [crack, busbar, gridline, dark_zone] # where classes overlap, the earlier one shows
  preprocess:
    cell_width: 256
    clahe: {clip_limit: 2.0, tiles: 8}
    duplicate_correlation: 0.93
  synthesize: {cells: 600, crack_share: 0.8, dark_zone_share: 0.4}
  prelabel:
    cells: 600
    graded_defects: [crack, inactive, dead_cell]
  generate: # the DCGAN of Wang and Li
    count: 0
    size: 128
    width: 16
    cells: 300
    defects: [crack, inactive]
    crops_per_epoch: 3200
    schedule: {epochs: 10, batch_size: 16, learning_rate: 0.0004, momentum: 0.5, keep: last}
  merge:
    prefer: [] # annotation layers that win over others of the same origin
    review_below_dice: 0.85
  # A file under src/pvtriage/models/networks/, and the recipe that trains it.
  models:
    light_unet: model
    vgg_unet: recipes.vgg_unet
    attention_segnet: recipes.attention_segnet
  int8: [] # models that also get an 8-bit copy, scored as <name>_int8
  evaluation:
    tolerance: 2
    defects: [crack, dark_zone, crack_rbn_edge, inactive, rings, material, gridline, splice,
              dead_cell, corrosion_rbn, belt_mark, edge_dark, meas_artifact, scuff,
              corrosion_cell, brightening, star]
    groups:
      spacing: [sp_multi, sp_mono, sp_dogbone, sp_mono_halfcut, sp_multi_halfcut]
      lost_area: [inactive, dead_cell]
    headline: [crack, dark_zone, busbar, gridline, inactive, ribbons, spacing]
    grading_classes: [crack, dark_zone, inactive, dead_cell]
    grading_share: 0.005
    graded_splits: [test]
  studies: {}

# Defect maps learned from sound cells. docs/el-anomaly.md explains the keys.
anomaly:
  truth: {scheme: full, cracks: [crack], ignored: [padding]}
  selection:
    crop: 96
    windows: 2400
    cells: 48
    shots: 50
    withheld: [crack, crack_rbn_edge, star]
    leave_out: [elpv_copy]
  budget: # the same for every model
    crops_per_epoch: 1600
    schedule: {epochs: 2, batch_size: 8, learning_rate: 0.004, decay: cosine, weight_decay: 0.01, keep: last}
    few_shot_crops: 160
    false_alarm_rate: 0.005 # of the sound validation pixels
  models:
    autoencoder: {method: autoencoder, widths: [16, 32, 32]}
    ei_ae:
      method: ei_ae
      widths: [8, 16, 32, 48]
      channels: 8
      iterations: 2
      pseudo: {cracks: 0.9, mono_stains: 0.6} # with dark zones it would fill in cut corners
      augmentation: {warp: 0, camera: 0.5, hard: {chamfer: 0.3}}
      optimizer: muon
      learning_rate: 0.006
      over_contrast: true # or ribbons and mottled wafers outscore a crack
      smoothing: 1.5
      head: {widths: [8, 16, 32], learning_rate: 0.01}
    combined:
      method: combined
      widths: [48, 32, 16]
      pseudo: {cracks: 0.9, mono_stains: 0.5}
      augmentation: {warp: 0, camera: 0.5, hard: {chamfer: 0.5}}
      learning_rate: 0.001
      novelty: 0.2
      shots: [50]
  evaluation: {split: test, grading_share: 0.01}
