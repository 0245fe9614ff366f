stages:
  # data/code/ has a fingerprint of all that each script imports. A stage depends on its own, so it
  # reruns for no other code, and for no comment or docstring.
  code:
    cmd: python -m stages code
    deps: [src, stages]
    outs: [data/code]

  # I-V curves
  iv_ingest:
    cmd: python -m stages iv.ingest
    deps: [data/code/iv.ingest, data/raw/iv]
    params: [seed, iv.fleet, iv.split]
    outs:
      - data/iv/curves.npz
      - metrics/iv/data.json: {cache: false} # see stages/inputs.py

  iv_ideal:
    cmd: python -m stages iv.ideal
    deps: [data/code/iv.ideal, data/iv/curves.npz]
    outs: [data/iv/ideals.npz]

  iv_normalize:
    cmd: python -m stages iv.normalize
    deps: [data/code/iv.normalize, data/iv/curves.npz, data/iv/ideals.npz]
    params: [iv.series]
    outs: [data/iv/thesis_series.npz, data/iv/network_series.npz]

  iv_gadf:
    cmd: python -m stages iv.gadf
    deps: [data/code/iv.gadf, data/iv/curves.npz, data/iv/thesis_series.npz]
    params: [iv.gadf]
    outs: [data/iv/gadf.zip]

  iv_crops:
    cmd: python -m stages iv.crops
    deps: [data/code/iv.crops, data/iv/gadf.zip]
    params: [iv.crops]
    outs: [data/iv/crops.npz]

  iv_train_thesis:
    cmd: python -m stages iv.train_thesis
    deps:
      - data/code/iv.train_thesis
      - data/iv/curves.npz
      - data/iv/thesis_series.npz
      - data/iv/crops.npz
    params: [seed, iv.crops, iv.thesis]
    outs:
      - models/iv/em1.onnx
      - models/iv/f3.onnx
      - models/iv/thesis.json
      - plots/training/iv_em1: {cache: false}
      - plots/training/iv_f3: {cache: false}

  iv_train_network:
    cmd: python -m stages iv.train_network
    deps: [data/code/iv.train_network, data/iv/curves.npz, data/iv/network_series.npz]
    params: [seed, iv.network]
    outs:
      - models/iv/network.onnx
      - plots/training/iv_network: {cache: false}

  iv_diagnose:
    cmd: python -m stages iv.diagnose
    deps:
      - data/code/iv.diagnose
      - data/iv/curves.npz
      - models/iv/em1.onnx
      - models/iv/f3.onnx
      - models/iv/thesis.json
      - models/iv/network.onnx
    params: [iv.diagnosis, iv.examples]
    outs: [data/iv/diagnoses.jsonl]

  iv_evaluate:
    cmd: python -m stages iv.evaluate
    deps:
      - data/code/iv.evaluate
      - data/iv/curves.npz
      - models/iv/em1.onnx
      - models/iv/f3.onnx
      - models/iv/thesis.json
      - models/iv/network.onnx
    outs:
      - metrics/iv/evaluation.json: {cache: false}
      - metrics/iv/evaluation.md: {cache: false}
      - metrics/draws/iv.json: {cache: false}
      - plots/iv/examples.png: {cache: false}
      - plots/iv/f1.png: {cache: false}
      - plots/iv/severity.png: {cache: false}

  iv_reports:
    cmd: python -m stages iv.reports
    deps:
      - data/code/iv.reports
      - data/iv/diagnoses.jsonl
      - src/pvtriage/report/iv/languages/en.yaml
      - src/pvtriage/report/iv/languages/es.yaml
      - src/pvtriage/report/templates/iv.css
      - src/pvtriage/report/templates/iv.html
      - src/pvtriage/report/templates/iv_plant.html
      - src/pvtriage/report/templates/page.css
      - src/pvtriage/report/templates/parts.html
    params: [iv.reports]
    outs: [reports/iv]

  iv_benchmark:
    foreach: ${iv.benchmark}
    do:
      cmd: python -m stages iv.benchmark ${item}
      deps:
        - data/code/iv.benchmark
        - data/external/iv
        - models/iv/em1.onnx
        - models/iv/f3.onnx
        - models/iv/thesis.json
        - models/iv/network.onnx
      params: [seed]
      outs:
        - metrics/iv/measured_${item}.json: {cache: false}
        - metrics/iv/measured_${item}.md: {cache: false}
        - plots/iv/measured_${item}: {cache: false}

  # EL data
  el_ingest:
    cmd: python -m stages el.ingest
    deps: [data/code/el.ingest, data/raw/el, data/external]
    params: [el.ingest, el.classes, el.preprocess.cell_width, el.preprocess.duplicate_correlation]
    outs:
      - data/el/ingested.zip
      - data/el/captures.json
      - metrics/el/check.txt: {cache: false} # see stages/inputs.py

  el_preprocess:
    cmd: python -m stages el.preprocess
    deps: [data/code/el.preprocess, data/el/ingested.zip, data/el/captures.json, data/raw/el]
    params: [el.ingest, el.preprocess]
    outs: [data/el/preprocessed.zip, reports/el/image_quality.csv, reports/el/split_changes.csv]

  el_synthesize:
    cmd: python -m stages el.synthesize
    deps: [data/code/el.synthesize, data/el/preprocessed.zip]
    params: [seed, el.synthesize]
    outs: [data/el/synthetic.zip]

  el_prelabel:
    cmd: python -m stages el.prelabel
    deps: [data/code/el.prelabel, data/el/preprocessed.zip, src/pvtriage/shipped/el/model.onnx]
    params: [el.prelabel]
    outs: [data/el/prelabelled.zip, reports/el/supervisely.zip]

  el_generate:
    cmd: python -m stages el.generate
    deps: [data/code/el.generate, data/el/preprocessed.zip, src/pvtriage/shipped/el/model.onnx]
    params: [seed, el.generate]
    outs:
      - data/el/generated.zip
      - plots/training/dcgan: {cache: false}

  el_merge:
    cmd: python -m stages el.merge
    deps:
      - data/code/el.merge
      - data/el/preprocessed.zip
      - data/el/prelabelled.zip
      - data/el/synthetic.zip
      - data/el/generated.zip
    params: [el.merge, el.classes, el.preprocess.clahe]
    outs:
      - data/el/dataset.zip
      - reports/el/review.csv
      - metrics/el/data.json: {cache: false}

  el_contact_sheet:
    cmd: python -m stages el.contact_sheet
    deps: [data/code/el.contact_sheet, data/el/dataset.zip]
    outs:
      - plots/el/data.jpg: {cache: false}

  # Segmentation
  el_train:
    foreach: ${el.models}
    do:
      cmd: python -m stages el.train ${key} ${item}
      deps: [data/code/el.train, 'data/code/networks/${key}', data/el/dataset.zip]
      params: [seed, el.preprocess.clahe, '${item}']
      outs:
        - models/el/${key}
        - reports/timings/${key}.json
        - plots/training/${key}: {cache: false}

  el_evaluate:
    foreach: ${el.models}
    do:
      cmd: python -m stages el.evaluate ${key}
      deps: [data/code/el.evaluate, data/el/dataset.zip, 'models/el/${key}']
      params: [el.evaluation]
      outs:
        - metrics/el/${key}.json: {cache: false}
        - metrics/el/${key}.md: {cache: false}
        - metrics/draws/${key}.json: {cache: false}
        - plots/el/${key}: {cache: false}

  el_quantize:
    foreach: ${el.int8}
    do:
      cmd: python -m stages el.quantize ${item}
      deps: [data/code/el.quantize, data/el/dataset.zip, 'models/el/${item}']
      outs: ['models/el/${item}_int8']

  el_evaluate_int8:
    foreach: ${el.int8}
    do:
      cmd: python -m stages el.evaluate ${item}_int8
      deps: [data/code/el.evaluate, data/el/dataset.zip, 'models/el/${item}_int8']
      params: [el.evaluation]
      outs:
        - metrics/el/${item}_int8.json: {cache: false}
        - metrics/el/${item}_int8.md: {cache: false}
        - metrics/draws/${item}_int8.json: {cache: false}
        - plots/el/${item}_int8: {cache: false}

  el_study:
    foreach: ${el.studies}
    do:
      cmd: python -m stages el.study ${key}
      deps: [data/code/el.study, 'data/code/networks/${item.network}', data/el/dataset.zip]
      params: ['el.studies.${key}', '${item.recipe}', el.preprocess.clahe, el.evaluation]
      outs:
        - metrics/studies/${key}.json: {cache: false}
        - reports/timings/study-${key}.json

  el_study_plot:
    foreach: ${el.studies}
    do:
      cmd: python -m stages el.study_plot ${key}
      deps: [data/code/el.study_plot, 'metrics/studies/${key}.json']
      outs:
        - plots/studies/${key}.png: {cache: false}

  # Anomaly maps, learned from sound cells
  anomaly_select:
    cmd: python -m stages anomaly.select
    deps: [data/code/anomaly.select, data/el/dataset.zip]
    params: [seed, anomaly.truth, anomaly.selection, el.evaluation.defects]
    outs: [data/anomaly/examples.zip]

  anomaly_train:
    foreach: ${anomaly.models}
    do:
      cmd: python -m stages anomaly.train ${key}
      deps: [data/code/anomaly.train, data/anomaly/examples.zip]
      params: [seed, anomaly.budget, 'anomaly.models.${key}']
      outs:
        - models/anomaly/${key}
        - plots/training/anomaly/${key}: {cache: false}

  anomaly_evaluate:
    foreach: ${anomaly.models}
    do:
      cmd: python -m stages anomaly.evaluate ${key}
      deps: [data/code/anomaly.evaluate, data/el/dataset.zip, 'models/anomaly/${key}']
      params: [anomaly.truth, anomaly.evaluation, el.evaluation.defects]
      outs:
        - metrics/anomaly/models/${key}.json: {cache: false}
        - metrics/draws/anomaly_${key}.json: {cache: false}
        - plots/anomaly/models/${key}: {cache: false}

  anomaly_compare:
    cmd: python -m stages anomaly.compare
    deps: [data/code/anomaly.compare, metrics/anomaly/models]
    params: [anomaly.models]
    outs:
      - metrics/anomaly/scores.json: {cache: false}
      - metrics/anomaly/scores.md: {cache: false}
      - plots/anomaly/comparison: {cache: false}

  summary:
    cmd: python -m stages summary
    deps:
      - data/code/summary
      - metrics/iv/evaluation.json
      - metrics/el
      - metrics/anomaly/scores.json
      - plots/training
    params: [el.models, el.evaluation.headline]
    outs:
      - metrics/README.md: {cache: false}
    metrics:
      - metrics/summary.json: {cache: false}

plots:
  - plots/iv
  - I-V network loss:
      x: step
      y:
        plots/training/iv_network/plots/metrics/train/loss.tsv: loss
        plots/training/iv_network/plots/metrics/validation/loss.tsv: loss
  - plots/el
  - plots/anomaly
  - light U-Net loss:
      x: step
      y:
        plots/training/light_unet/plots/metrics/train/loss.tsv: loss
        plots/training/light_unet/plots/metrics/validation/loss.tsv: loss
