# The papers' comparisons, small enough for two cores: the source of docs/papers.md.
# `python -m benchmarks.papers` runs it, trial by trial, as replication/trials.yaml lists them.
# Each network has its paper's loss and Adam: no Dice loss, no mean weights, no calibration.
model!: # Wang and Li, at their size
  eps: 1
  margin: 0.98
  network: {widths: [16, 32, 64, 128, 256]}
  sampling: &sampling
    scheme: common
    contrast: exposure
    crop: 96
    crops_per_epoch: 2000
    validation_crops: 64
    register_masks: true
    focus: {anywhere: 3, crack: 5, dark_zone: 2}
  augmentation: {warp: 0}
  schedule: &schedule {epochs: 6, batch_size: 8, learning_rate: 0.003, decay: cosine, keep: last}
recipes!:
  vgg_unet: # Gómez-López et al., at a quarter of their widths
    network: {widths: [16, 32, 64, 128, 128], dropout: 0.2}
    sampling: {<<: *sampling, contrast: clahe}
    augmentation: {warp: 0.5, degrees: 15, zoom: 0.1, elastic: 0.1}
    schedule: {<<: *schedule, epochs: 15, learning_rate: 0.0018}
  attention_segnet: # Mazen et al., likewise
    network: {widths: [16, 32, 64, 128, 128]}
    sampling:
      <<: *sampling
      scheme: full
      crop: 128 # its rivals look far around
      focus: {anywhere: 8, crack: 6, inactive: 2, gridline: 3, material: 1}
    augmentation: {warp: 0}
    schedule: *schedule
el:
  ingest: {sources: [escdd], if_fetched: []}
  synthesize: {cells: 0}
  prelabel: {cells: 0}
  models!:
    light_unet: model
    plain_unet: model
    vgg_unet: recipes.vgg_unet
    unet_plus_plus: recipes.vgg_unet
    mau_net: recipes.vgg_unet
    attention_segnet: recipes.attention_segnet
    plain_segnet: recipes.attention_segnet
    pspnet: recipes.attention_segnet
    deeplab: recipes.attention_segnet
anomaly: # Lin et al.
  selection: {crop: 64, windows: 4000, cells: 32, shots: 142, withheld: [crack, crack_rbn_edge]}
  budget:
    crops_per_epoch: 1200
    schedule!: {epochs: 4, batch_size: 4, learning_rate: 0.002, decay: cosine, keep: last}
    few_shot_crops: 2400
  models!:
    edgrec: &plain
      method: edgrec
      widths: [8, 16, 32]
      zoom: 4 # five iterations need 1024 px
      distance: l1
      sobel: 0
      smoothing: 4
    autoencoder: &autoencoder {<<: *plain, method: autoencoder, widths: [8, 16, 32, 32, 32]}
    autoencoder_squares: {<<: *autoencoder, pseudo: {squares: 1}}
    autoencoder_seg:
      <<: *autoencoder
      pseudo: &pseudo {cracks: 0.8, dark_zones: 0.2, stains: 0.6}
      head: &head {widths: [8, 16, 32], learning_rate: 0.01}
      shots: [142]
    ei_ae_squares: &squares {<<: *plain, method: ei_ae, iterations: 5, pseudo: {squares: 1}}
    ei_ae_1: {<<: *squares, iterations: 1, pseudo: *pseudo}
    ei_ae_3: {<<: *squares, iterations: 3, pseudo: *pseudo}
    ei_ae: {<<: *squares, pseudo: *pseudo, head: *head, shots: [1, 10, 50, 142]}
    supervised_unet: {method: plain_unet, widths: [16, 32, 64, 128, 256], shots: [142]}
