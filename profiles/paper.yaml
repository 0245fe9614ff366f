# Each paper's own sizes, weights, loss and schedule, for a GPU, with nothing of ours added.
# An epoch is about one pass over the data. docs/el-methods.md lists what still differs.
extends: benchmark
model!: &light_unet # Wang and Li give no schedule
  eps: 0.6
  margin: 0.98
  network: {widths: [16, 32, 64, 128, 256]}
  sampling:
    scheme: defects
    contrast: exposure
    crop: 320
    crops_per_epoch: 1700
    validation_crops: 280
    focus: {anywhere: 1}
    leave_out: [elpv]
  augmentation: {flip: 0, warp: 0}
  schedule: {epochs: 150, batch_size: 16, learning_rate: 0.001}
recipes!:
  plain_unet: {<<: *light_unet, eps: 1}
  vgg_unet: &vgg_unet # Gómez-López et al.
    network: {widths: [64, 128, 256, 512, 512], pretrained: true, dropout: 0.2}
    sampling:
      scheme: common
      crop: 256
      crops_per_epoch: 1453
      validation_crops: 96
      focus: {anywhere: 1, crack: 1} # they draw cracks more often, and do not say how much
      leave_out: [elpv, generated]
    augmentation: {warp: 0.5, degrees: 15, zoom: 0.1, elastic: 0.1}
    schedule:
      epochs: 48
      batch_size: 16
      learning_rate: 0.0018
      decay: step
      step_epochs: 8
      step_factor: 0.05
      patience: 10
  mau_net:
    <<: *vgg_unet
    network: {widths: [64, 128, 256, 512, 512]} # it has no encoder with ImageNet weights
  attention_segnet: # Mazen et al.
    # The encoder is that of PSPNet and DeepLabv3+, which share this recipe.
    network: {widths: [64, 128, 256, 512, 512], pretrained: true, encoder: resnet50}
    sampling:
      scheme: full
      contrast: exposure
      crop: 512
      crops_per_epoch: 2212
      validation_crops: 70
      focus: {anywhere: 1}
      leave_out: [elpv, generated]
    augmentation: {warp: 0} # the flips stand for their training set's mirrored copies
    loss: {class_weights: equal}
    schedule: {epochs: 30, batch_size: 8, learning_rate: 0.0001, keep: last}
iv:
  gadf: {curves: 20000}
  thesis:
    schedule: {epochs: 20, batch_size: 32}
el:
  classes:
    schemes:
      defects: {crack: [], dark_zone: [inactive, dead_cell, black_spot]} # Wang and Li's two
  generate:
    count: 1000
    size: 256
    width: 64
    cells: 1000
    schedule: {epochs: 200, batch_size: 64, learning_rate: 0.0002}
  models: {plain_unet: recipes.plain_unet, mau_net: recipes.mau_net}
  studies!:
    eps:
      network: light_unet
      recipe: model
      key: eps
      values: [0.2, 0.4, 0.6, 0.8, 1]
      seeds: [1, 2, 3]
    losses: # Table 4 of Mazen et al., whose weighted loss has equal weights and so is the last
      network: attention_segnet
      recipe: recipes.attention_segnet
      key: loss
      values: [{focal_alpha: 0.25, focal_gamma: 2}, {class_weights: equal}]
      seeds: [1, 2, 3]
anomaly: # Lin et al. give no widths and no schedule
  selection: {crop: 256, cells: 400, withheld: [crack, crack_rbn_edge]} # a whole cell a crop
  budget:
    crops_per_epoch: 2000
    schedule!: {epochs: 100, batch_size: 4, learning_rate: 0.0005, keep: last}
    few_shot_crops: 8000
  models!:
    edgrec: &plain
      method: edgrec
      widths: [32, 64, 128, 256]
      zoom: 4
      distance: l1
      sobel: 0
      smoothing: 0
      augmentation: &unchanged {flip: 0, warp: 0}
    autoencoder: &autoencoder {<<: *plain, method: autoencoder, widths: [32, 64, 128, 256, 256]}
    autoencoder_seg:
      <<: *autoencoder
      pseudo: &squares {squares: 1}
      head: &head {widths: [16, 32, 64], loss: l1}
      shots: [142]
    ei_ae:
      <<: *plain
      method: ei_ae
      iterations: 5
      channels: 3
      pseudo: *squares
      head: *head
      shots: [1, 10, 50, 142]
    draem: {method: draem, widths: [128, 64], pseudo: *squares, learning_rate: 0.0001}
    unet: &unet
      method: plain_unet
      widths: [64, 128, 256, 512, 1024]
      pseudo: *squares
      augmentation: *unchanged
    supervised_unet: {<<: *unet, pseudo: {}, shots: [142]}
