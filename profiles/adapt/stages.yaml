# `dvc repro adapt/dvc.yaml` fine-tunes a model on the cells that you have corrected.
vars: [../params.yaml]
stages:
  el_adapt:
    wdir: ..
    cmd: python -m stages el.adapt
    deps: [data/code/el.adapt, data/code/networks, data/el/dataset.zip, '${el.adapt.start}']
    params: [seed, el.adapt, el.evaluation]
    outs:
      - models/el/adapted
      - reports/timings/adapted.json
      - metrics/adapted.md: {cache: false}
      - plots/adapted: {cache: false}
      - plots/training/adapted: {cache: false}
    metrics:
      - metrics/adapted.json: {cache: false}
