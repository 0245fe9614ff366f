# The source of the figures in docs/. Needs the published sets: `pvtriage data fetch`.
# Every network learns from E-SCDD's masks alone, on a schedule that is short enough for two cores.
model:
  eps: 0.6
  network: {widths: [16, 32, 64, 128, 256], grey_filters: 3} # the paper's size
  sampling: &common
    crops_per_epoch: 960
    register_masks: false
    people_weight: 1
    focus!: {anywhere: 3, crack: 5, dark_zone: 2}
    # Without ELPV's copies in training, all of ELPV is unseen.
    leave_out: &left_out [elpv, elpv_copy, generated]
  # As in the papers: nothing drawn in, Adam, no Dice loss, and the best epoch, not mean weights.
  augmentation: &undrawn {hard: {chamfer: 0}}
  loss: &loss {class_weights: {crack: 3, dark_zone: 1.5}, dice: 0}
  schedule: &schedule {epochs: 8, optimizer: adam, learning_rate: 0.006, average: 0, keep: best}
recipes:
  vgg_unet:
    network: {widths: [16, 32, 64, 128, 128], dropout: 0.2}
    sampling: *common
    augmentation: *undrawn
    loss: *loss
    schedule: {<<: *schedule, learning_rate: 0.0018, decay: step, step_epochs: 7, patience: 10}
  attention_segnet:
    network: {widths: [16, 32, 64, 128, 128]}
    sampling:
      scheme: full
      crops_per_epoch: 960
      register_masks: false
      people_weight: 1
      focus!: {anywhere: 8, crack: 6, inactive: 2, gridline: 3, material: 1}
      leave_out: *left_out
    augmentation: *undrawn
    loss:
      class_weights!: {crack: 4, inactive: 3, gridline: 3, ribbons: 1.5}
      dice: 0
    schedule: {<<: *schedule, learning_rate: 0.004}
    calibrate: [crack, gridline, inactive, ribbons]
iv:
  benchmark: [test]
el:
  ingest:
    sources: [escdd, elpv]
  synthesize: {cells: 0}
  prelabel: {cells: 0}
  generate: {count: 200}
  models: # each rival by the recipe of the paper that names it
    plain_unet: model
    unet_plus_plus: recipes.vgg_unet
    mau_net: recipes.vgg_unet
    pspnet: recipes.attention_segnet
    deeplab: recipes.attention_segnet
  studies:
    dcgan:
      network: light_unet
      recipe: model
      key: sampling.leave_out
      values: [[elpv, elpv_copy], *left_out]
      seeds: [1, 2, 3, 4, 5]
      fixed: {network.widths: [8, 16, 32, 48, 64], schedule.epochs: 5}
anomaly: # DRAEM and PatchCore need the extra `baselines`
  selection: {windows: 4000, cells: 128, shots: 142}
  budget:
    crops_per_epoch: 1200
    schedule: {epochs: 3}
    few_shot_crops: 480
  models!:
    autoencoder: {method: autoencoder, widths: [16, 32, 32]}
    edgrec: {method: edgrec, widths: [8, 16, 32]}
    draem: {method: draem, widths: [8, 8], pseudo: &pseudo {cracks: 0.8, dark_zones: 0.2, stains: 0.6}}
    patchcore: {method: patchcore, patches: 1500}
    supervised_unet: {method: plain_unet, widths: [8, 16, 32, 48, 64], shots: [142]}
    ei_ae_squares: {method: ei_ae, widths: [8, 16, 32], channels: 4, pseudo: {squares: 1}}
    ei_ae:
      method: ei_ae
      widths: [8, 16, 32]
      channels: 4
      pseudo: *pseudo
      head: {widths: [8, 16, 32], learning_rate: 0.01}
      shots: &shots [1, 10, 50, 142]
    combined:
      method: combined
      widths: [48, 32, 16]
      pseudo: {cracks: 0.8, dark_zones: 0.2, stains: 0.2}
      learning_rate: 0.001
      shots: *shots
