# Tests each paper's own claim on two cores: every network sees the same number of E-SCDD's crops.
extends: benchmark
model:
  sampling: &sampling {crop: 160, crops_per_epoch: 2000, validation_crops: 96, register_masks: true}
  schedule: &schedule {epochs: 70, decay: cosine, average: 0.35, keep: last}
recipes:
  vgg_unet:
    sampling: *sampling
    schedule: {<<: *schedule, patience: null}
  attention_segnet:
    sampling: *sampling
    loss: {dice: 1} # cracks are one class of thirty here
    schedule: *schedule
el:
  generate: {count: 0}
  models!:
    light_unet: model
    plain_unet: model
    vgg_unet: recipes.vgg_unet
    attention_segnet: recipes.attention_segnet
    plain_segnet: recipes.attention_segnet
  studies!: {}
