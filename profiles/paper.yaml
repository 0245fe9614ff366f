# Each paper's own sizes, weights and schedule, for a GPU. An epoch is about one pass over the data.
extends: benchmark
model: # Wang and Li give no schedule
  sampling: {crop: 320, crops_per_epoch: 2000, validation_crops: 280}
  schedule: {epochs: 50, batch_size: 16, learning_rate: 0.002}
recipes:
  vgg_unet: &vgg_unet
    network: {widths: [64, 128, 256, 512, 512], pretrained: true, dropout: 0.2}
    sampling:
      scheme: common
      crop: 256
      crops_per_epoch: 2000
      validation_crops: 280
      focus: {anywhere: 3, crack: 5, dark_zone: 2}
      leave_out: [elpv, elpv_copy, generated]
    augmentation: {warp: 0.5, degrees: 15, zoom: 0.1, elastic: 0.1}
    loss:
      class_weights: {crack: 3, dark_zone: 1.5}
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
  attention_segnet:
    # The encoder is that of PSPNet and DeepLabv3+, which share this recipe.
    network: {widths: [64, 128, 256, 512, 512], pretrained: true, encoder: resnet50}
    sampling: {crop: 512, crops_per_epoch: 2212, validation_crops: 72, focus!: {anywhere: 1}}
    schedule: {epochs: 30, batch_size: 8, learning_rate: 0.0001, decay: none}
iv:
  gadf: {curves: 20000}
  thesis:
    schedule: {epochs: 20, batch_size: 32}
el:
  generate:
    count: 1000
    size: 256
    width: 64
    cells: 1000
    schedule: {epochs: 200, batch_size: 64, learning_rate: 0.0002}
  models: {mau_net: recipes.mau_net}
  studies:
    eps:
      values: [0, 0.2, 0.4, 0.6, 0.8, 1]
      fixed!: {}
    dcgan:
      fixed!: {}
anomaly: # a whole cell a crop; the paper's widths and schedule are not known to us
  selection: {crop: 256, cells: 400}
  budget:
    crops_per_epoch: 2000
    schedule: {epochs: 100, batch_size: 4, learning_rate: 0.0005}
    few_shot_crops: 8000
  models:
    autoencoder: {widths: [32, 64, 128, 256, 256], zoom: 4, distance: l1, smoothing: 4}
    edgrec: {widths: [32, 64, 128, 256], zoom: 4, distance: l1, smoothing: 4}
    draem: {widths: [128, 64], learning_rate: 0.0001}
    patchcore: {patches: 20000}
    supervised_unet: {widths: [64, 128, 256, 512, 1024]}
    ei_ae_squares: &ei_ae # the paper's own: 1024 px, five iterations, squares, l1
      widths: [32, 64, 128, 256]
      zoom: 4
      iterations: 5
      channels: 3
      distance: l1
      smoothing: 4
      head!: {widths: [16, 32, 64], loss: l1}
      shots: [1, 10, 50, 142]
    ei_ae:
      <<: *ei_ae
      head!: {widths: [16, 32, 64]}
    combined: {widths: [96, 48, 32], learning_rate: 0.0003}
