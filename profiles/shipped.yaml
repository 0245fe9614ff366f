# Rebuilds the segmentation model that the package ships. Needs `pvtriage data fetch escdd`.
el:
  ingest:
    sources: [escdd, elpv] # ELPV is only scored
  synthesize: {cells: 0}
  prelabel: {cells: 0}
  models!: {fast_unet: recipes.fast_unet}
  int8: [fast_unet]
  evaluation:
    graded_splits: [train, test] # ELPV's validation modules chose the defect score
recipes:
  fast_unet:
    network: {widths: [96, 48, 32], pretrained: true}
    sampling:
      scheme: full
      contrast: exposure
      crop: 192
      crops_per_epoch: 1500
      validation_crops: 48
      focus:
        anywhere: 20
        cell_corner: 14
        crack: 32
        inactive: 10
        gridline: 9
        material: 4
        edge_dark: 2
        frame_edge: 2
        sp_multi_halfcut: 2
        brightening: 1.5
        busbars: 1
        corrosion_cell: 1
        corrosion_rbn: 1
        scuff: 1
        sp_dogbone: 1
        star: 1
        dead_cell: 0.5
      leave_out:
        # ELPV's terms forbid commercial use.
        - elpv
        - elpv_copy
        # These masks lie 10 to 25 px beside their images.
        - escdd_ARTS_00008_r4_c1
        - escdd_ARTS_00023_r8_c1
        - escdd_ARTS_00059_r1_c1
        - escdd_CSIR_00057_r8_c6
    augmentation: {transpose: 0.25, warp: 0.35, degrees: 2, zoom: 0.25, stretch: 0.14, camera: 0.5}
    loss:
      class_weights: {crack: 2.5, inactive: 2, gridline: 1.5, ribbons: 1.2}
      dice: 1
    schedule:
      epochs: 48
      batch_size: 6
      learning_rate: 0.002
      decay: cosine
      weight_decay: 0.02
      keep: last
    calibrate: [crack, gridline, inactive, ribbons]
