# Every stage on tiny data made on the spot, for tests. Its scores mean nothing.
model:
  network: {widths: [4, 4, 8, 8, 8]}
  sampling: &tiny {crop: 64, crops_per_epoch: 80, validation_crops: 8}
  schedule: {epochs: 5, learning_rate: 0.02}
  eps: 0.6
  margin: 0.4 # so short a training reaches no 0.98, and eps would change nothing
recipes:
  vgg_unet:
    network: {widths: [4, 4, 8, 8, 8]}
    sampling: *tiny
    schedule: {epochs: 1}
iv:
  fleet: {modules: 60, curves_per_module: 5}
  split: {validation: 0.2, test: 0.2}
  series: {thesis: 40, network: 16}
  gadf: {curves: 150}
  thesis:
    schedule: {epochs: 1}
  network:
    width: 8
    schedule: {epochs: 1}
  examples: 3
  reports: {max_pdfs: 1}
el:
  ingest:
    sources: [toy, raw]
    if_fetched: []
  preprocess: {cell_width: 96}
  synthesize: {cells: 24}
  prelabel: {cells: 6}
  generate:
    count: 2
    size: 32
    width: 4
    crops_per_epoch: 32
    schedule: {epochs: 1}
  models!: {light_unet: model, vgg_unet: recipes.vgg_unet}
  studies:
    dropout:
      network: vgg_unet
      recipe: recipes.vgg_unet
      key: network.dropout
      values: [0.2, 0]
      seeds: [1, 2]
      fixed: {sampling.crops_per_epoch: 8}
anomaly:
  selection: {crop: 64, windows: 32, cells: 4, shots: 2, withheld: []}
  budget:
    crops_per_epoch: 8
    schedule: {epochs: 1, batch_size: 2}
    few_shot_crops: 4
  models!:
    ei_ae:
      method: ei_ae
      widths: [4, 4]
      iterations: 2
      pseudo: {squares: 0.3, cracks: 0.8, dark_zones: 0.2, stains: 0.6}
      head: {widths: [4, 4]}
      shots: [2]
