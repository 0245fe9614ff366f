# Each paper's figures and claims. `ours`, `minus` and `over` name a trial and one of its scores.
- authors: Wang and Li (2024)
  title: Defect detection of photovoltaic cell EL images based on improved lightweight U-Net model
  comparable: >-
    The sizes are comparable, at 320 px. The accuracy is not: their cells are not public, and they
    do not say what it counts. Ours is the share of pixels that are right.
  figures:
    - {what: 'light U-Net: accuracy', theirs: 0.9705, ours: light_unet_eps_0.6 pixel_accuracy}
    - {what: 'plain U-Net: accuracy', theirs: 0.957, ours: plain_unet pixel_accuracy}
    - {what: 'light U-Net: crack F1', ours: light_unet_eps_0.6 crack.f1}
    - {what: 'light U-Net: million parameters', theirs: 1.44, ours: timing light_unet.parameters}
    - {what: 'plain U-Net: million parameters', theirs: 2.49, ours: timing plain_unet.parameters}
    - {what: 'light U-Net: billion operations', theirs: 6.54, ours: timing light_unet.operations}
    - {what: 'plain U-Net: billion operations', theirs: 8.82, ours: timing plain_unet.operations}
  claims:
    - what: The light U-Net is smaller (ratio of parameters)
      theirs: 0.58
      ours: timing light_unet.parameters
      over: timing plain_unet.parameters
      below: 1
    - what: It is faster (ratio of inference times)
      theirs: 0.66
      ours: timing light_unet.milliseconds
      over: timing plain_unet.milliseconds
      below: 1
    - what: With eps 0.6 it beats the plain U-Net (gain in accuracy)
      theirs: 0.0135
      ours: light_unet_eps_0.6 pixel_accuracy
      minus: plain_unet pixel_accuracy
      above: 0
    - what: The same (gain in crack F1)
      ours: light_unet_eps_0.6 crack.f1
      minus: plain_unet crack.f1
      above: 0
    - what: eps 0.6 beats plain cross-entropy (gain in accuracy)
      ours: light_unet_eps_0.6 pixel_accuracy
      minus: light_unet pixel_accuracy
      above: 0
    - what: The same (gain in crack F1)
      ours: light_unet_eps_0.6 crack.f1
      minus: light_unet crack.f1
      above: 0
    - what: eps 0.6 beats eps 0.2 (gain in accuracy)
      ours: light_unet_eps_0.6 pixel_accuracy
      minus: light_unet_eps_0.2 pixel_accuracy
      above: 0
    - what: ECA helps separable convolutions (gain in crack F1)
      ours: light_unet crack.f1
      minus: separable_only crack.f1
      above: 0
    - what: ECA helps ordinary convolutions (gain in crack F1)
      ours: eca_only crack.f1
      minus: plain_unet crack.f1
      above: 0
    - what: Separable convolutions alone are faster (ratio of inference times)
      ours: timing separable_only.milliseconds
      over: timing plain_unet.milliseconds
      below: 1
  remarks: >-
    The paper never tests ECA apart from the separable convolutions; the last three rows do. It
    also finds that eps 0.6 trains fastest. All our runs take the same steps, so that is not tested.
    Our times are ONNX Runtime's CPU time on a processor, and theirs are of a laptop's GPU.

- authors: Mazen, Shaker and Abul Seud
  title: 'Attention-Based SegNet: Toward Refined Semantic Segmentation of PV Modules Defects'
  comparable: >-
    The test set is the same, less one image, so the medians are comparable. Their network is four
    times as wide and starts from ImageNet. Their Dice and mean IoU are not comparable: at 0.94 and
    0.91 they cannot be means over the classes, as our mean F1 and mean IoU are.
  figures:
    - {what: pixel accuracy, theirs: 0.9537, ours: attention_segnet pixel_accuracy}
    - {what: 'crack: median IoU', theirs: 0.42, ours: attention_segnet crack.median_iou}
    - {what: 'gridline: median IoU', theirs: 0.26, ours: attention_segnet gridline.median_iou}
    - {what: 'inactive: median IoU', theirs: 1.0, ours: attention_segnet inactive.median_iou}
    - {what: 'ribbons: median IoU', theirs: 0.68, ours: attention_segnet ribbons.median_iou}
    - {what: 'spacing: median IoU', theirs: 0.90, ours: attention_segnet spacing.median_iou}
    - {what: Dice (mean F1), theirs: 0.9408, ours: attention_segnet mean.f1}
    - {what: mean IoU, theirs: 0.9101, ours: attention_segnet mean.iou}
  claims:
    - what: Cross-entropy with equal weights beats the focal loss (gain in accuracy)
      theirs: 0.0021
      ours: attention_segnet pixel_accuracy
      minus: focal_loss pixel_accuracy
      above: 0
    - what: The same (gain in mean IoU)
      ours: attention_segnet mean.iou
      minus: focal_loss mean.iou
      above: 0
    - what: Weighted cross-entropy beats the plain one (gain in mean IoU)
      theirs: 0.0108
      ours: weighted_loss mean.iou
      minus: attention_segnet mean.iou
      above: 0
    - what: The attention helps (gain in mean IoU)
      ours: attention_segnet mean.iou
      minus: plain_segnet mean.iou
      above: 0
    - what: It beats PSPNet (gain in mean IoU)
      theirs: 0.0585
      ours: attention_segnet mean.iou
      minus: pspnet mean.iou
      above: 0
    - what: It beats DeepLabv3+ (gain in mean IoU)
      theirs: 0.0785
      ours: attention_segnet mean.iou
      minus: deeplab mean.iou
      above: 0
  remarks: >-
    Their Table 4 sets the weighted loss, with every weight 1, against plain cross-entropy. Those
    two are the same function. Our weighted loss therefore has real weights, on cracks, gridlines,
    inactive areas and ribbons. Our medians run over the images that hold the class; their 1.00 for
    inactive areas suggests that they count an empty mask as right. Our three minutes are too few
    for the SegNet to learn cracks and gridlines, so these verdicts are about the start of a training.
    [After an hour](el-results.md#the-papers-networks) it comes near the paper's medians.

- authors: Gómez-López, Ochoa-Correa and Cabrera-Carrera (2026)
  title: U-Net-based semantic segmentation of defects in photovoltaic panels
  comparable: >-
    The scores are not comparable, since their masks are not public. The latency is that of the same
    network at 256 px, but theirs is on a T4 GPU and ours is CPU time on a processor.
  figures:
    - {what: crack F1, theirs: 0.6557, ours: vgg_unet crack.f1}
    - {what: dark zone F1, theirs: 0.9064, ours: vgg_unet dark_zone.f1}
    - {what: busbar F1, theirs: 0.9083, ours: vgg_unet busbar.f1}
    - {what: milliseconds an image, theirs: 32.6, ours: timing vgg_unet.milliseconds}
    - {what: crack F1 with dropout 0.15 instead of 0.2, ours: dropout_0.15 crack.f1}
    - {what: crack F1 with dropout 0.3, ours: dropout_0.3 crack.f1}
  claims:
    - what: Cracks are harder than busbars (difference in F1)
      theirs: -0.2526
      ours: vgg_unet crack.f1
      minus: vgg_unet busbar.f1
      below: 0
    - what: Cracks are harder than dark zones (difference in F1)
      theirs: -0.2507
      ours: vgg_unet crack.f1
      minus: vgg_unet dark_zone.f1
      below: 0
    - what: Cells of 256 px beat those of 128 px (gain in crack F1)
      ours: vgg_unet crack.f1
      minus: cells_of_128_px crack.f1
      above: 0
    - what: Class weights find more cracks (gain in recall)
      ours: class_weights crack.recall
      minus: vgg_unet crack.recall
      above: 0
    - what: U-Net++ gains under 0.015 (mean F1)
      ours: unet_plus_plus mean.f1
      minus: vgg_unet mean.f1
      below: 0.015
    - what: MAU-Net gains under 0.015 (mean F1)
      ours: mau_net mean.f1
      minus: vgg_unet mean.f1
      below: 0.015
    - what: MAU-Net is slower (ratio of inference times)
      theirs: 1.35
      ours: timing mau_net.milliseconds
      over: timing vgg_unet.milliseconds
      above: 1
  remarks: >-
    Their versions 24 to 32 change the resolution, the dropout, the batch size and the encoder's
    depth together. We change the first two, each alone; the others' values are not given. A cell
    of 128 px is scored on masks of that size. They do not describe their MAU-Net, so ours may cost
    more or less than theirs. In our five minutes the VGG U-Net gets half-way on cracks, so these
    verdicts say what learns faster, and not what ends best.
    [After an hour](el-results.md#the-papers-networks), with class weights, its crack F1 is near theirs.

- authors: Lin et al. (2026)
  title: >-
    Unsupervised and few-shot segmentation in photovoltaic electroluminescence images for defect
    detection via a novel enhanced iterative autoencoder with simple implementation
  comparable: >-
    The figures are not comparable: their data, PVEL-AD, is given out on request only. Every score
    is a P-AUROC, the ROC AUC over pixels.
  figures:
    - {what: 'EI-AE, all defects', theirs: 0.8800, ours: ei_ae map.all_defects.p_auroc}
    - {what: 'the same with squares as pseudo defects', ours: ei_ae_squares map.all_defects.p_auroc}
    - {what: 'plain autoencoder, all defects', theirs: 0.5772, ours: autoencoder map.all_defects.p_auroc}
    - {what: 'EI-AE with its head, cracks', theirs: 0.8868, ours: ei_ae head.cracks.p_auroc}
    - {what: 'with 1 shot', theirs: 0.745, ours: ei_ae shots_1.cracks.p_auroc}
    - {what: 'with 10 shots', theirs: 0.886, ours: ei_ae shots_10.cracks.p_auroc}
    - {what: 'with 50 shots', theirs: 0.915, ours: ei_ae shots_50.cracks.p_auroc}
    - {what: 'with 142 shots', theirs: 0.9138, ours: ei_ae shots_142.cracks.p_auroc}
  claims:
    - what: EI-AE beats the plain autoencoder (all defects)
      theirs: 0.3028
      ours: ei_ae map.all_defects.p_auroc
      minus: autoencoder map.all_defects.p_auroc
      above: 0
    - what: It still does when both learn from the same pseudo defects
      ours: ei_ae map.all_defects.p_auroc
      minus: autoencoder_seg map.all_defects.p_auroc
      above: 0
    - what: It still does when both learn from squares
      ours: ei_ae_squares map.all_defects.p_auroc
      minus: autoencoder_squares map.all_defects.p_auroc
      above: 0
    - what: It beats EdgRec (all defects)
      theirs: 0.3352
      ours: ei_ae map.all_defects.p_auroc
      minus: edgrec map.all_defects.p_auroc
      above: 0
    - what: Three iterations beat one (all defects)
      ours: ei_ae_3 map.all_defects.p_auroc
      minus: ei_ae_1 map.all_defects.p_auroc
      above: 0
    - what: Five iterations beat three (all defects)
      ours: ei_ae map.all_defects.p_auroc
      minus: ei_ae_3 map.all_defects.p_auroc
      above: 0
    - what: With the same head on both, EI-AE beats the autoencoder (cracks)
      theirs: 0.0733
      ours: ei_ae head.cracks.p_auroc
      minus: autoencoder_seg head.cracks.p_auroc
      above: 0
    - what: 142 shots of other defects help with cracks
      theirs: 0.027
      ours: ei_ae shots_142.cracks.p_auroc
      minus: ei_ae head.cracks.p_auroc
      above: 0
    - what: One shot does harm (cracks)
      theirs: -0.1418
      ours: ei_ae shots_1.cracks.p_auroc
      minus: ei_ae head.cracks.p_auroc
      below: 0
    - what: With 142 shots, EI-AE beats the autoencoder (cracks)
      theirs: 0.0552
      ours: ei_ae shots_142.cracks.p_auroc
      minus: autoencoder_seg shots_142.cracks.p_auroc
      above: 0
    - what: With 142 shots, it beats a supervised U-Net (cracks)
      theirs: 0.1215
      ours: ei_ae shots_142.cracks.p_auroc
      minus: supervised_unet shots_142.cracks.p_auroc
      above: 0
  remarks: >-
    The paper credits the iterations, but its plain autoencoder also lacks the skip connections, and
    it never varies their number. The rows without a figure of the paper are the controls for that.
    Most of EI-AE's lead goes once the plain autoencoder learns from the same pseudo defects.
    Pseudo defects are drawn cracks, dark zones and stains, unless a row says squares. DRAEM is left
    to [the benchmark](el-anomaly.md#results), since it needs another package.

- authors: Smith Romero (2026)
  title: Clasificación automatizada de fallas en módulos fotovoltaicos mediante análisis de curvas I-V
  comparable: >-
    The figures are not comparable. The thesis has 75 flasher curves, which are not public, and
    scores its networks on 26 and 43 validation images. Ours are simulated curves of held-out
    modules, with labels from the simulation. [The I-V results](iv-results.md) have measured ones.
  figures:
    - {what: 'the network for EM1: F1', theirs: 0.88, ours: thesis thesis_published.f1.EM1}
    - {what: 'the network for F3: F1', theirs: 0.82, ours: thesis thesis_published.f1.F3}
    - {what: 'the colour rule for EM2: precision', theirs: 1, ours: thesis thesis_published.by_rule.em2_colour.precision}
    - {what: 'the colour rule for F2: recall', theirs: 0.5, ours: thesis thesis_published.by_rule.f2_colour.recall}
    - {what: 'the colour rule for F5: recall', theirs: 1, ours: thesis thesis_published.by_rule.f5_colour.recall}
    - {what: 'the colour rule for F6: recall', theirs: 1, ours: thesis thesis_published.by_rule.f6_colour.recall}
  claims:
    - {what: A small network finds EM1 (F1 above 0.8), theirs: 0.88, ours: thesis thesis_calibrated.f1.EM1, above: 0.8}
    - {what: A small network finds F3 (F1 above 0.8), theirs: 0.82, ours: thesis thesis_calibrated.f1.F3, above: 0.8}
    - {what: A colour rule alone finds EM2 (F1 above 0.8), ours: thesis thesis_calibrated.by_rule.em2_colour.f1, above: 0.8}
    - {what: A colour rule alone finds F1 (F1 above 0.8), ours: thesis thesis_calibrated.by_rule.f1_colour.f1, above: 0.8}
    - {what: A colour rule alone finds F2 (F1 above 0.8), ours: thesis thesis_calibrated.by_rule.f2_colour.f1, above: 0.8}
    - {what: A colour rule alone finds F5 (F1 above 0.8), ours: thesis thesis_calibrated.by_rule.f5_colour.f1, above: 0.8}
    - {what: A colour rule alone finds F6 (F1 above 0.8), ours: thesis thesis_calibrated.by_rule.f6_colour.f1, above: 0.8}
  remarks: >-
    The figures are with the published thresholds, and the claims with thresholds calibrated on our
    training curves. The thesis calls its classifiers precise without a bound; 0.8 is ours. Its
    rules for F2, F5 and F6 had four, one and one case to find. Our images only
    [stand in for its flasher's](iv-thesis.md#the-images), so a rule that fails here may work there.
