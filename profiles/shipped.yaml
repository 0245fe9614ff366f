# Rebuilds the segmentation model that the package ships. Needs `pvtriage data fetch escdd`.
el:
  ingest:
    sources: [escdd, escdd_later, rendered, elpv] # ELPV is only scored
    rendered: 4000
  synthesize: {cells: 0}
  prelabel: {cells: 0}
  models!: {fast_unet: recipes.fast_unet}
  int8: [fast_unet]
  evaluation:
    graded_splits: [train, test] # ELPV's validation modules chose the defect score
recipes:
  fast_unet:
    network:
      widths: [96, 48, 32]
      dilated: true
      dropout: 0.1
      siblings: true
      warm_start: data/external/start.safetensors # `make shipped` puts those of 0.2.0 there
      blend: 0.8 # unblended, it takes more grain for cracks
    sampling:
      scheme: inspection
      contrast: exposure
      crop: 192
      crops_per_epoch: 2000
      validation_crops: 96
      register_masks: true
      people_weight: 7
      focus:
        anywhere: 20
        cell_corner: 12
        crack: 32
        inactive: 12
        gridline: 9
        material: 4
        edge_dark: 2
        frame_edge: 2
        sp_multi_halfcut: 4
        sp_mono_halfcut: 2
        brightening: 1.5
        busbars: 1
        corrosion_cell: 3
        corrosion_rbn: 4
        broken_ribbon: 6
        blotch: 3
        design_mark: 4
        scuff: 1
        sp_dogbone: 1
        star: 8
      leave_out:
        - elpv # its terms forbid commercial use
        - elpv_copy
        - escdd_CSIR_00094_r11_c2_rf # these masks call a merely dimmer cell dead
        - escdd_CSIR_00095_r2_c1_rf
        - escdd_CSIR_00213_r3_c4
    augmentation:
      transpose: 0.25
      warp: 0.35
      degrees: 2
      zoom: 0.25
      stretch: 0.14
      camera: 0.5
      grain: 0.3
      transplant: 0.4
      hard:
        cast_grain: 0.25
        straight_crack: 0.2
        grey_piece: 0.1
        dark_cell: 0.06
        coarse_fingers: 0.08
        chamfer: 0.2
        black_border: 0.4
        uneven_light: 0.25
        few_pixels: 0.2
    loss:
      class_weights: {crack: 2.5, inactive: 2, gridline: 1.5, ribbons: 1.2, star: 2, broken_ribbon: 2}
      dice: 1
      pixel_share: 0.2
    schedule:
      optimizer: muon
      epochs: 34
      batch_size: 16
      learning_rate: 0.002
      decay: cosine
      weight_decay: 0.1
      encoder_rate: 0.25
      average: 0.4
      keep: last
    calibrate: [crack, gridline, inactive, ribbons]
