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
