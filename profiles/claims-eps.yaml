# The light U-Net of the claims profile once more, with plain cross-entropy.
extends: claims
model: {eps: 1}
el:
  models!: {light_unet: model}
