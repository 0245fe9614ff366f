# A trial reproduces one stage of the replication profile, with the parameters in `set` changed,
# once for each seed. They run in this order.
seeds: [1, 2, 3]
trials:
  # Wang and Li
  light_unet: {stage: el_evaluate@light_unet}
  light_unet_eps_0.6: {stage: el_evaluate@light_unet, set: {model.eps: 0.6}}
  light_unet_eps_0.2: {stage: el_evaluate@light_unet, set: {model.eps: 0.2}}
  plain_unet: {stage: el_evaluate@plain_unet}
  separable_only: {stage: el_evaluate@light_unet, set: {model.network.eca: false}}
  eca_only: {stage: el_evaluate@light_unet, set: {model.network.separable: false}}

  # Smith Romero
  thesis: # the stage also needs our own network, whose scores the trial does not keep
    stage: iv_evaluate
    set: {iv.network.schedule.epochs: 1}

  # Mazen et al.
  attention_segnet: {stage: el_evaluate@attention_segnet}
  focal_loss:
    stage: el_evaluate@attention_segnet
    set: {recipes.attention_segnet.loss: {focal_alpha: 0.25, focal_gamma: 2}}
  weighted_loss:
    stage: el_evaluate@attention_segnet
    set:
      recipes.attention_segnet.loss:
        class_weights: {crack: 4, inactive: 3, gridline: 3, ribbons: 1.5}
  plain_segnet: {stage: el_evaluate@plain_segnet}
  pspnet: {stage: el_evaluate@pspnet}
  deeplab: {stage: el_evaluate@deeplab}

  # Lin et al.
  ei_ae: {stage: anomaly_evaluate@ei_ae}
  autoencoder_seg: {stage: anomaly_evaluate@autoencoder_seg}
  autoencoder: {stage: anomaly_evaluate@autoencoder}
  ei_ae_1: {stage: anomaly_evaluate@ei_ae_1}
  ei_ae_3: {stage: anomaly_evaluate@ei_ae_3}
  ei_ae_squares: {stage: anomaly_evaluate@ei_ae_squares}
  autoencoder_squares: {stage: anomaly_evaluate@autoencoder_squares}
  edgrec: {stage: anomaly_evaluate@edgrec}
  supervised_unet: {stage: anomaly_evaluate@supervised_unet}

  # Gómez-López et al.
  vgg_unet: {stage: el_evaluate@vgg_unet}
  class_weights:
    stage: el_evaluate@vgg_unet
    set: {recipes.vgg_unet.loss: {class_weights: {crack: 3, dark_zone: 1.5}}}
  unet_plus_plus: {stage: el_evaluate@unet_plus_plus}
  mau_net: {stage: el_evaluate@mau_net}
  cells_of_128_px:
    stage: el_evaluate@vgg_unet
    set: {el.preprocess.cell_width: 128, recipes.vgg_unet.sampling.crop: 64}
  # Steps of their ablation, on which no claim rests
  dropout_0.15: {stage: el_evaluate@vgg_unet, set: {recipes.vgg_unet.network.dropout: 0.15}}
  dropout_0.3: {stage: el_evaluate@vgg_unet, set: {recipes.vgg_unet.network.dropout: 0.3}}
