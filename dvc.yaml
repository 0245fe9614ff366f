# `make sources` keeps each stage's list of .py files equal to what the stage imports.
stages:
  iv_ingest:
    cmd: python -m stages iv.ingest
    params: [seed, iv.fleet, iv.split]
    outs:
      - data/iv/curves.npz
      - metrics/iv/data.json: {cache: false} # keeps the stage out of the run cache: see stages/inputs.py
    deps:
      - data/raw/iv
      - stages/iv/ingest.py
      - src/pvtriage/discovery.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/array_files.py
      - src/pvtriage/iv/cec.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/datasheet_fit.py
      - src/pvtriage/iv/datasheets.py
      - src/pvtriage/iv/diode.py
      - src/pvtriage/iv/fleet_store.py
      - src/pvtriage/iv/ideal.py
      - src/pvtriage/iv/ingest.py
      - src/pvtriage/iv/labels.py
      - src/pvtriage/iv/module_file.py
      - src/pvtriage/iv/readers/batch.py
      - src/pvtriage/iv/readers/columns.py
      - src/pvtriage/iv/readers/curve_files.py
      - src/pvtriage/iv/readers/facts.py
      - src/pvtriage/iv/readers/header.py
      - src/pvtriage/iv/readers/long_table.py
      - src/pvtriage/iv/readers/module_table.py
      - src/pvtriage/iv/readers/names.py
      - src/pvtriage/iv/readers/numbers.py
      - src/pvtriage/iv/readers/options.py
      - src/pvtriage/iv/readers/own_outputs.py
      - src/pvtriage/iv/readers/records.py
      - src/pvtriage/iv/readers/rows.py
      - src/pvtriage/iv/readers/sheets.py
      - src/pvtriage/iv/readers/sweeps.py
      - src/pvtriage/iv/readers/tables.py
      - src/pvtriage/iv/readers/text.py
      - src/pvtriage/iv/readers/unnamed.py
      - src/pvtriage/iv/simulation/circuit.py
      - src/pvtriage/iv/simulation/faults.py
      - src/pvtriage/iv/simulation/fleet.py
      - src/pvtriage/iv/simulation/mishaps.py
      - src/pvtriage/iv/simulation/tracer.py
      - src/pvtriage/progress.py
      - src/pvtriage/provenance.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/fleet.py
      - stages/iv/paths.py
      - stages/params.py
  iv_ideal:
    cmd: python -m stages iv.ideal
    outs: [data/iv/ideals.npz]
    deps:
      - data/iv/curves.npz
      - stages/iv/ideal.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/array_files.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/datasheet_fit.py
      - src/pvtriage/iv/diode.py
      - src/pvtriage/iv/fleet_store.py
      - src/pvtriage/iv/ideal.py
      - src/pvtriage/iv/ideal_store.py
      - src/pvtriage/iv/labels.py
      - src/pvtriage/settings/base.py
      - stages/iv/paths.py
  iv_normalize:
    cmd: python -m stages iv.normalize
    params: [iv.series]
    outs: [data/iv/thesis_series.npz, data/iv/network_series.npz]
    deps:
      - data/iv/curves.npz
      - data/iv/ideals.npz
      - stages/iv/normalize.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/array_files.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/datasheet_fit.py
      - src/pvtriage/iv/diode.py
      - src/pvtriage/iv/fleet_store.py
      - src/pvtriage/iv/ideal.py
      - src/pvtriage/iv/ideal_store.py
      - src/pvtriage/iv/labels.py
      - src/pvtriage/iv/normalize.py
      - src/pvtriage/iv/resampling.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/gadf.py
      - stages/iv/paths.py
      - stages/params.py
  iv_gadf:
    cmd: python -m stages iv.gadf
    params: [iv.gadf]
    outs: [data/iv/gadf.zip]
    deps:
      - data/iv/curves.npz
      - data/iv/thesis_series.npz
      - stages/iv/gadf.py
      - src/pvtriage/discovery.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/array_files.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/datasheet_fit.py
      - src/pvtriage/iv/diode.py
      - src/pvtriage/iv/fleet_store.py
      - src/pvtriage/iv/gadf.py
      - src/pvtriage/iv/gadf_archive.py
      - src/pvtriage/iv/ideal.py
      - src/pvtriage/iv/labels.py
      - src/pvtriage/iv/normalize.py
      - src/pvtriage/iv/resampling.py
      - src/pvtriage/progress.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/gadf.py
      - stages/iv/paths.py
      - stages/params.py
  iv_crops:
    cmd: python -m stages iv.crops
    params: [iv.crops]
    outs: [data/iv/crops.npz]
    deps:
      - data/iv/gadf.zip
      - stages/iv/crops.py
      - src/pvtriage/discovery.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/array_files.py
      - src/pvtriage/iv/crops.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/datasheet_fit.py
      - src/pvtriage/iv/diode.py
      - src/pvtriage/iv/gadf.py
      - src/pvtriage/iv/gadf_archive.py
      - src/pvtriage/iv/ideal.py
      - src/pvtriage/iv/normalize.py
      - src/pvtriage/iv/resampling.py
      - src/pvtriage/progress.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/gadf.py
      - stages/iv/paths.py
      - stages/params.py
  iv_train_thesis:
    cmd: python -m stages iv.train_thesis
    params: [seed, iv.crops, iv.thesis]
    outs:
      - models/iv/em1.onnx
      - models/iv/f3.onnx
      - models/iv/thesis.json
      - plots/training/iv_em1: {cache: false}
      - plots/training/iv_f3: {cache: false}
    deps:
      - data/iv/curves.npz
      - data/iv/thesis_series.npz
      - data/iv/crops.npz
      - stages/iv/train_thesis.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/array_files.py
      - src/pvtriage/iv/crops.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/datasheet_fit.py
      - src/pvtriage/iv/diode.py
      - src/pvtriage/iv/fleet_store.py
      - src/pvtriage/iv/gadf.py
      - src/pvtriage/iv/ideal.py
      - src/pvtriage/iv/labels.py
      - src/pvtriage/iv/learned/model_files.py
      - src/pvtriage/iv/learned/thesis.py
      - src/pvtriage/iv/normalize.py
      - src/pvtriage/iv/resampling.py
      - src/pvtriage/models/export.py
      - src/pvtriage/models/hardware.py
      - src/pvtriage/models/iv/supervised.py
      - src/pvtriage/models/iv/thesis_cnn.py
      - src/pvtriage/models/iv/train_thesis.py
      - src/pvtriage/models/training.py
      - src/pvtriage/provenance.py
      - src/pvtriage/scoring/classification.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/gadf.py
      - src/pvtriage/settings/iv_classifiers.py
      - src/pvtriage/settings/schedule.py
      - stages/iv/paths.py
      - stages/params.py
  iv_train_network:
    cmd: python -m stages iv.train_network
    params: [seed, iv.network]
    outs:
      - models/iv/network.onnx
      - plots/training/iv_network: {cache: false}
    deps:
      - data/iv/curves.npz
      - data/iv/network_series.npz
      - stages/iv/train_network.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/array_files.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/datasheet_fit.py
      - src/pvtriage/iv/diode.py
      - src/pvtriage/iv/fleet_store.py
      - src/pvtriage/iv/ideal.py
      - src/pvtriage/iv/labels.py
      - src/pvtriage/iv/learned/model_files.py
      - src/pvtriage/iv/learned/network.py
      - src/pvtriage/iv/normalize.py
      - src/pvtriage/iv/resampling.py
      - src/pvtriage/models/export.py
      - src/pvtriage/models/hardware.py
      - src/pvtriage/models/iv/gadf_net.py
      - src/pvtriage/models/iv/supervised.py
      - src/pvtriage/models/iv/train_network.py
      - src/pvtriage/models/training.py
      - src/pvtriage/provenance.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/iv_classifiers.py
      - src/pvtriage/settings/schedule.py
      - stages/iv/paths.py
      - stages/params.py
  iv_diagnose:
    cmd: python -m stages iv.diagnose
    params: [iv.diagnosis, iv.examples]
    outs: [data/iv/diagnoses.jsonl]
    deps:
      - data/iv/curves.npz
      - models/iv/em1.onnx
      - models/iv/f3.onnx
      - models/iv/thesis.json
      - models/iv/network.onnx
      - stages/iv/diagnose.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/array_files.py
      - src/pvtriage/iv/cleaning.py
      - src/pvtriage/iv/correction.py
      - src/pvtriage/iv/crops.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/datasheet_fit.py
      - src/pvtriage/iv/diagnosis.py
      - src/pvtriage/iv/diagnosis_store.py
      - src/pvtriage/iv/diode.py
      - src/pvtriage/iv/explanation.py
      - src/pvtriage/iv/features.py
      - src/pvtriage/iv/findings.py
      - src/pvtriage/iv/fleet_store.py
      - src/pvtriage/iv/gadf.py
      - src/pvtriage/iv/ideal.py
      - src/pvtriage/iv/keypoints.py
      - src/pvtriage/iv/labels.py
      - src/pvtriage/iv/learned/model_files.py
      - src/pvtriage/iv/learned/network.py
      - src/pvtriage/iv/learned/thesis.py
      - src/pvtriage/iv/normalize.py
      - src/pvtriage/iv/reference.py
      - src/pvtriage/iv/resampling.py
      - src/pvtriage/iv/rules.py
      - src/pvtriage/iv/screening.py
      - src/pvtriage/iv/steps.py
      - src/pvtriage/iv/sweep_errors.py
      - src/pvtriage/provenance.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/diagnosis.py
      - src/pvtriage/settings/gadf.py
      - src/pvtriage/settings/iv_classifiers.py
      - src/pvtriage/settings/schedule.py
      - stages/iv/paths.py
      - stages/params.py
  iv_evaluate:
    cmd: python -m stages iv.evaluate
    outs:
      - metrics/iv/evaluation.json: {cache: false}
      - metrics/iv/evaluation.md: {cache: false}
      - metrics/draws/iv.json: {cache: false}
      - plots/iv/examples.png: {cache: false}
      - plots/iv/f1.png: {cache: false}
      - plots/iv/severity.png: {cache: false}
    deps:
      - data/iv/curves.npz
      - models/iv/em1.onnx
      - models/iv/f3.onnx
      - models/iv/thesis.json
      - models/iv/network.onnx
      - stages/iv/evaluate.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/array_files.py
      - src/pvtriage/iv/cleaning.py
      - src/pvtriage/iv/correction.py
      - src/pvtriage/iv/crops.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/datasheet_fit.py
      - src/pvtriage/iv/diagnosis.py
      - src/pvtriage/iv/diode.py
      - src/pvtriage/iv/explanation.py
      - src/pvtriage/iv/features.py
      - src/pvtriage/iv/findings.py
      - src/pvtriage/iv/fleet_store.py
      - src/pvtriage/iv/gadf.py
      - src/pvtriage/iv/ideal.py
      - src/pvtriage/iv/keypoints.py
      - src/pvtriage/iv/labels.py
      - src/pvtriage/iv/learned/model_files.py
      - src/pvtriage/iv/learned/network.py
      - src/pvtriage/iv/learned/thesis.py
      - src/pvtriage/iv/normalize.py
      - src/pvtriage/iv/reference.py
      - src/pvtriage/iv/resampling.py
      - src/pvtriage/iv/rules.py
      - src/pvtriage/iv/screening.py
      - src/pvtriage/iv/steps.py
      - src/pvtriage/iv/sweep_errors.py
      - src/pvtriage/provenance.py
      - src/pvtriage/report/iv/evaluation.py
      - src/pvtriage/report/iv/evaluation_figures.py
      - src/pvtriage/report/markdown.py
      - src/pvtriage/report/saving.py
      - src/pvtriage/scoring/bootstrap.py
      - src/pvtriage/scoring/classification.py
      - src/pvtriage/scoring/iv_classifiers.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/diagnosis.py
      - src/pvtriage/settings/gadf.py
      - src/pvtriage/settings/iv_classifiers.py
      - src/pvtriage/settings/schedule.py
      - stages/iv/paths.py
  iv_reports:
    cmd: python -m stages iv.reports
    params: [iv.reports]
    outs: [reports/iv]
    deps:
      - data/iv/diagnoses.jsonl
      - src/pvtriage/report/iv/languages/en.yaml
      - src/pvtriage/report/iv/languages/es.yaml
      - src/pvtriage/report/templates/iv.html
      - src/pvtriage/report/templates/page.css
      - src/pvtriage/report/templates/parts.html
      - stages/iv/reports.py
      - src/pvtriage/discovery.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/iv/crops.py
      - src/pvtriage/iv/curves.py
      - src/pvtriage/iv/diagnosis_store.py
      - src/pvtriage/iv/findings.py
      - src/pvtriage/iv/gadf.py
      - src/pvtriage/iv/readers/own_outputs.py
      - src/pvtriage/iv/repeatability.py
      - src/pvtriage/iv/resampling.py
      - src/pvtriage/progress.py
      - src/pvtriage/report/iv/chart.py
      - src/pvtriage/report/iv/fields.py
      - src/pvtriage/report/iv/folder.py
      - src/pvtriage/report/iv/page.py
      - src/pvtriage/report/iv/pdf.py
      - src/pvtriage/report/iv/pdf_figures.py
      - src/pvtriage/report/iv/records.py
      - src/pvtriage/report/iv/results.py
      - src/pvtriage/report/iv/thesis_export.py
      - src/pvtriage/report/iv/wording.py
      - src/pvtriage/report/outputs.py
      - src/pvtriage/report/pages.py
      - src/pvtriage/report/pdf_layout.py
      - src/pvtriage/report/pdf_text.py
      - src/pvtriage/report/text.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/gadf.py
      - src/pvtriage/settings/iv_reports.py
      - stages/iv/paths.py
      - stages/params.py
  iv_benchmark:
    foreach: ${iv.benchmark}
    do:
      cmd: python -m stages iv.benchmark ${item}
      params: [seed]
      outs:
        - metrics/iv/measured_${item}.json: {cache: false}
        - metrics/iv/measured_${item}.md: {cache: false}
        - plots/iv/measured_${item}: {cache: false}
      deps:
        - data/external/iv
        - models/iv/em1.onnx
        - models/iv/f3.onnx
        - models/iv/thesis.json
        - models/iv/network.onnx
        - stages/iv/benchmark.py
        - src/pvtriage/errors.py
        - src/pvtriage/files.py
        - src/pvtriage/iv/array_files.py
        - src/pvtriage/iv/cec.py
        - src/pvtriage/iv/cleaning.py
        - src/pvtriage/iv/correction.py
        - src/pvtriage/iv/crops.py
        - src/pvtriage/iv/curves.py
        - src/pvtriage/iv/datasheet_fit.py
        - src/pvtriage/iv/datasheets.py
        - src/pvtriage/iv/diagnosis.py
        - src/pvtriage/iv/diode.py
        - src/pvtriage/iv/explanation.py
        - src/pvtriage/iv/features.py
        - src/pvtriage/iv/findings.py
        - src/pvtriage/iv/fleet_store.py
        - src/pvtriage/iv/gadf.py
        - src/pvtriage/iv/ideal.py
        - src/pvtriage/iv/injection.py
        - src/pvtriage/iv/keypoints.py
        - src/pvtriage/iv/labels.py
        - src/pvtriage/iv/learned/model_files.py
        - src/pvtriage/iv/learned/network.py
        - src/pvtriage/iv/learned/thesis.py
        - src/pvtriage/iv/module_file.py
        - src/pvtriage/iv/normalize.py
        - src/pvtriage/iv/published.py
        - src/pvtriage/iv/readers/columns.py
        - src/pvtriage/iv/readers/curve_files.py
        - src/pvtriage/iv/readers/facts.py
        - src/pvtriage/iv/readers/header.py
        - src/pvtriage/iv/readers/long_table.py
        - src/pvtriage/iv/readers/names.py
        - src/pvtriage/iv/readers/numbers.py
        - src/pvtriage/iv/readers/options.py
        - src/pvtriage/iv/readers/records.py
        - src/pvtriage/iv/readers/rows.py
        - src/pvtriage/iv/readers/sheets.py
        - src/pvtriage/iv/readers/sweeps.py
        - src/pvtriage/iv/readers/tables.py
        - src/pvtriage/iv/readers/text.py
        - src/pvtriage/iv/readers/unnamed.py
        - src/pvtriage/iv/reference.py
        - src/pvtriage/iv/resampling.py
        - src/pvtriage/iv/rules.py
        - src/pvtriage/iv/screening.py
        - src/pvtriage/iv/steps.py
        - src/pvtriage/iv/sweep_errors.py
        - src/pvtriage/progress.py
        - src/pvtriage/provenance.py
        - src/pvtriage/report/iv/benchmark.py
        - src/pvtriage/report/markdown.py
        - src/pvtriage/report/saving.py
        - src/pvtriage/scoring/bootstrap.py
        - src/pvtriage/scoring/classification.py
        - src/pvtriage/scoring/iv_classifiers.py
        - src/pvtriage/scoring/measured_curves.py
        - src/pvtriage/settings/base.py
        - src/pvtriage/settings/diagnosis.py
        - src/pvtriage/settings/gadf.py
        - src/pvtriage/settings/iv_classifiers.py
        - src/pvtriage/settings/schedule.py
        - stages/iv/paths.py
        - stages/params.py
  el_ingest:
    cmd: python -m stages el.ingest
    params: [el.ingest, el.classes, el.preprocess.cell_width, el.preprocess.duplicate_correlation]
    outs:
      - data/el/ingested.zip
      - data/el/captures.json
      - metrics/el/check.txt: {cache: false} # keeps the stage out of the run cache: see stages/inputs.py
    deps:
      - data/raw/el
      - data/external/escdd
      - stages/el/ingest.py
      - src/pvtriage/discovery.py
      - src/pvtriage/el/archive.py
      - src/pvtriage/el/capture.py
      - src/pvtriage/el/cells.py
      - src/pvtriage/el/check.py
      - src/pvtriage/el/corrections.py
      - src/pvtriage/el/defects.py
      - src/pvtriage/el/duplicates.py
      - src/pvtriage/el/images.py
      - src/pvtriage/el/ingest.py
      - src/pvtriage/el/layout.py
      - src/pvtriage/el/masks/coco.py
      - src/pvtriage/el/masks/drawing.py
      - src/pvtriage/el/masks/formats.py
      - src/pvtriage/el/masks/labelme.py
      - src/pvtriage/el/masks/legend.py
      - src/pvtriage/el/masks/raster.py
      - src/pvtriage/el/masks/round_trip.py
      - src/pvtriage/el/masks/supervisely.py
      - src/pvtriage/el/masks/text.py
      - src/pvtriage/el/masks/voc.py
      - src/pvtriage/el/merge.py
      - src/pvtriage/el/module/cell_pictures.py
      - src/pvtriage/el/module/combs.py
      - src/pvtriage/el/module/dark_strings.py
      - src/pvtriage/el/module/grid.py
      - src/pvtriage/el/module/layouts.py
      - src/pvtriage/el/module/profile.py
      - src/pvtriage/el/module/search.py
      - src/pvtriage/el/module/straightening.py
      - src/pvtriage/el/module/view.py
      - src/pvtriage/el/prepare.py
      - src/pvtriage/el/quality.py
      - src/pvtriage/el/ribbons.py
      - src/pvtriage/el/set_annotations.py
      - src/pvtriage/el/sources/elpv.py
      - src/pvtriage/el/sources/escdd.py
      - src/pvtriage/el/sources/photographs.py
      - src/pvtriage/el/sources/raw.py
      - src/pvtriage/el/sources/registry.py
      - src/pvtriage/el/sources/source.py
      - src/pvtriage/el/sources/toy.py
      - src/pvtriage/el/tags.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/progress.py
      - src/pvtriage/provenance.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/clahe.py
      - src/pvtriage/settings/el_classes.py
      - src/pvtriage/settings/el_data.py
      - src/pvtriage/settings/el_set.py
      - stages/el/paths.py
      - stages/params.py
  el_preprocess:
    cmd: python -m stages el.preprocess
    params: [el.preprocess]
    outs: [data/el/preprocessed.zip, reports/el/image_quality.csv, reports/el/split_changes.csv]
    deps:
      - data/el/ingested.zip
      - data/el/captures.json
      - data/raw/el
      - stages/el/preprocess.py
      - src/pvtriage/el/archive.py
      - src/pvtriage/el/capture.py
      - src/pvtriage/el/cells.py
      - src/pvtriage/el/contrast.py
      - src/pvtriage/el/corrections.py
      - src/pvtriage/el/duplicates.py
      - src/pvtriage/el/images.py
      - src/pvtriage/el/leakage.py
      - src/pvtriage/el/prepare.py
      - src/pvtriage/el/preprocess.py
      - src/pvtriage/el/quality.py
      - src/pvtriage/el/ribbons.py
      - src/pvtriage/el/tables.py
      - src/pvtriage/el/tags.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/progress.py
      - src/pvtriage/provenance.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/clahe.py
      - src/pvtriage/settings/el_classes.py
      - src/pvtriage/settings/el_data.py
      - src/pvtriage/settings/el_set.py
      - stages/el/paths.py
      - stages/params.py
  el_synthesize:
    cmd: python -m stages el.synthesize
    params: [seed, el.synthesize]
    outs: [data/el/synthetic.zip]
    deps:
      - data/el/preprocessed.zip
      - stages/el/synthesize.py
      - src/pvtriage/el/archive.py
      - src/pvtriage/el/cells.py
      - src/pvtriage/el/defects.py
      - src/pvtriage/el/ribbons.py
      - src/pvtriage/el/selection.py
      - src/pvtriage/el/synthesis.py
      - src/pvtriage/el/tags.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/progress.py
      - src/pvtriage/provenance.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/clahe.py
      - src/pvtriage/settings/el_classes.py
      - src/pvtriage/settings/el_data.py
      - stages/el/paths.py
      - stages/params.py
  el_prelabel:
    cmd: python -m stages el.prelabel
    params: [el.prelabel]
    outs: [data/el/prelabelled.zip, reports/el/supervisely.zip]
    deps:
      - data/el/preprocessed.zip
      - src/pvtriage/shipped/el/model.onnx
      - stages/el/prelabel.py
      - src/pvtriage/el/archive.py
      - src/pvtriage/el/cells.py
      - src/pvtriage/el/contrast.py
      - src/pvtriage/el/masks/drawing.py
      - src/pvtriage/el/masks/round_trip.py
      - src/pvtriage/el/masks/supervisely.py
      - src/pvtriage/el/masks/text.py
      - src/pvtriage/el/prelabel.py
      - src/pvtriage/el/selection.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/models/card.py
      - src/pvtriage/models/segmenter.py
      - src/pvtriage/progress.py
      - src/pvtriage/provenance.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/clahe.py
      - src/pvtriage/settings/el_classes.py
      - src/pvtriage/settings/el_data.py
      - stages/el/paths.py
      - stages/params.py
  el_generate:
    cmd: python -m stages el.generate
    params: [seed, el.generate]
    outs:
      - data/el/generated.zip
      - plots/training/dcgan: {cache: false}
    deps:
      - data/el/preprocessed.zip
      - src/pvtriage/shipped/el/model.onnx
      - stages/el/generate.py
      - src/pvtriage/el/archive.py
      - src/pvtriage/el/cells.py
      - src/pvtriage/el/contrast.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/models/augmentation.py
      - src/pvtriage/models/card.py
      - src/pvtriage/models/crops.py
      - src/pvtriage/models/generation.py
      - src/pvtriage/models/hardware.py
      - src/pvtriage/models/networks/dcgan.py
      - src/pvtriage/models/segmenter.py
      - src/pvtriage/models/training.py
      - src/pvtriage/provenance.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/clahe.py
      - src/pvtriage/settings/generation.py
      - src/pvtriage/settings/schedule.py
      - src/pvtriage/settings/segmentation.py
      - stages/el/paths.py
      - stages/params.py
  el_merge:
    cmd: python -m stages el.merge
    params: [el.merge, el.classes, el.preprocess.clahe]
    outs:
      - data/el/dataset.zip
      - reports/el/review.csv
      - metrics/el/data.json: {cache: false}
    deps:
      - data/el/preprocessed.zip
      - data/el/prelabelled.zip
      - data/el/synthetic.zip
      - data/el/generated.zip
      - stages/el/merge.py
      - src/pvtriage/el/archive.py
      - src/pvtriage/el/cells.py
      - src/pvtriage/el/contrast.py
      - src/pvtriage/el/dataset.py
      - src/pvtriage/el/merge.py
      - src/pvtriage/el/tables.py
      - src/pvtriage/el/tags.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/progress.py
      - src/pvtriage/provenance.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/clahe.py
      - src/pvtriage/settings/el_classes.py
      - src/pvtriage/settings/el_data.py
      - stages/el/paths.py
      - stages/params.py
  el_contact_sheet:
    cmd: python -m stages el.contact_sheet
    outs:
      - plots/el/data.jpg: {cache: false}
    deps:
      - data/el/dataset.zip
      - stages/el/contact_sheet.py
      - src/pvtriage/el/archive.py
      - src/pvtriage/el/cells.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/provenance.py
      - src/pvtriage/report/el/contact_sheet.py
      - src/pvtriage/report/el/palette.py
      - src/pvtriage/report/saving.py
      - stages/el/paths.py
  el_train:
    foreach: ${el.models}
    do:
      cmd: python -m stages el.train ${key} ${item}
      params: [seed, el.preprocess.clahe, '${item}']
      outs:
        - models/el/${key}
        - reports/timings/${key}.json
        - plots/training/${key}: {cache: false}
      deps:
        - data/el/dataset.zip
        - src/pvtriage/models/networks/${key}.py
        - stages/el/train.py
        - src/pvtriage/el/archive.py
        - src/pvtriage/el/cells.py
        - src/pvtriage/el/contrast.py
        - src/pvtriage/errors.py
        - src/pvtriage/files.py
        - src/pvtriage/models/augmentation.py
        - src/pvtriage/models/calibration.py
        - src/pvtriage/models/card.py
        - src/pvtriage/models/crops.py
        - src/pvtriage/models/export.py
        - src/pvtriage/models/hardware.py
        - src/pvtriage/models/losses.py
        - src/pvtriage/models/networks/blocks.py
        - src/pvtriage/models/networks/cbam.py
        - src/pvtriage/models/networks/pretrained.py
        - src/pvtriage/models/networks/smp_model.py
        - src/pvtriage/models/networks/unet.py
        - src/pvtriage/models/networks/vgg16.py
        - src/pvtriage/models/segmentation.py
        - src/pvtriage/models/train_segmenter.py
        - src/pvtriage/models/training.py
        - src/pvtriage/provenance.py
        - src/pvtriage/settings/base.py
        - src/pvtriage/settings/clahe.py
        - src/pvtriage/settings/schedule.py
        - src/pvtriage/settings/segmentation.py
        - stages/el/paths.py
        - stages/params.py
  el_evaluate:
    foreach: ${el.models}
    do:
      cmd: python -m stages el.evaluate ${key}
      params: [el.evaluation]
      outs:
        - metrics/el/${key}.json: {cache: false}
        - metrics/el/${key}.md: {cache: false}
        - metrics/draws/${key}.json: {cache: false}
        - plots/el/${key}: {cache: false}
      deps:
        - data/el/dataset.zip
        - models/el/${key}
        - stages/el/evaluate.py
        - src/pvtriage/el/archive.py
        - src/pvtriage/el/cells.py
        - src/pvtriage/el/contrast.py
        - src/pvtriage/el/tags.py
        - src/pvtriage/errors.py
        - src/pvtriage/files.py
        - src/pvtriage/models/card.py
        - src/pvtriage/models/segmenter.py
        - src/pvtriage/progress.py
        - src/pvtriage/provenance.py
        - src/pvtriage/report/el/evaluation.py
        - src/pvtriage/report/el/figures.py
        - src/pvtriage/report/el/palette.py
        - src/pvtriage/report/el/tables.py
        - src/pvtriage/report/markdown.py
        - src/pvtriage/report/saving.py
        - src/pvtriage/scoring/bootstrap.py
        - src/pvtriage/scoring/evaluation.py
        - src/pvtriage/scoring/ranking.py
        - src/pvtriage/scoring/regions.py
        - src/pvtriage/scoring/segmentation.py
        - src/pvtriage/settings/base.py
        - src/pvtriage/settings/clahe.py
        - src/pvtriage/settings/evaluation.py
        - stages/el/paths.py
        - stages/params.py
  el_quantize:
    foreach: ${el.int8}
    do:
      cmd: python -m stages el.quantize ${item}
      outs:
        - models/el/${item}_int8
      deps:
        - data/el/dataset.zip
        - models/el/${item}
        - stages/el/quantize.py
        - src/pvtriage/el/archive.py
        - src/pvtriage/el/cells.py
        - src/pvtriage/el/contrast.py
        - src/pvtriage/errors.py
        - src/pvtriage/files.py
        - src/pvtriage/models/card.py
        - src/pvtriage/models/quantization.py
        - src/pvtriage/models/segmenter.py
        - src/pvtriage/provenance.py
        - src/pvtriage/settings/base.py
        - src/pvtriage/settings/clahe.py
        - stages/el/paths.py
  el_evaluate_int8:
    foreach: ${el.int8}
    do:
      cmd: python -m stages el.evaluate ${item}_int8
      params: [el.evaluation]
      outs:
        - metrics/el/${item}_int8.json: {cache: false}
        - metrics/el/${item}_int8.md: {cache: false}
        - metrics/draws/${item}_int8.json: {cache: false}
        - plots/el/${item}_int8: {cache: false}
      deps:
        - data/el/dataset.zip
        - models/el/${item}_int8
        - stages/el/evaluate.py
        - src/pvtriage/el/archive.py
        - src/pvtriage/el/cells.py
        - src/pvtriage/el/contrast.py
        - src/pvtriage/el/tags.py
        - src/pvtriage/errors.py
        - src/pvtriage/files.py
        - src/pvtriage/models/card.py
        - src/pvtriage/models/segmenter.py
        - src/pvtriage/progress.py
        - src/pvtriage/provenance.py
        - src/pvtriage/report/el/evaluation.py
        - src/pvtriage/report/el/figures.py
        - src/pvtriage/report/el/palette.py
        - src/pvtriage/report/el/tables.py
        - src/pvtriage/report/markdown.py
        - src/pvtriage/report/saving.py
        - src/pvtriage/scoring/bootstrap.py
        - src/pvtriage/scoring/evaluation.py
        - src/pvtriage/scoring/ranking.py
        - src/pvtriage/scoring/regions.py
        - src/pvtriage/scoring/segmentation.py
        - src/pvtriage/settings/base.py
        - src/pvtriage/settings/clahe.py
        - src/pvtriage/settings/evaluation.py
        - stages/el/paths.py
        - stages/params.py
  el_study:
    foreach: ${el.studies}
    do:
      cmd: python -m stages el.study ${key}
      params: ['el.studies.${key}', '${item.recipe}', el.preprocess.clahe, el.evaluation]
      outs:
        - metrics/studies/${key}.json: {cache: false}
        - reports/timings/study-${key}.json
      deps:
        - data/el/dataset.zip
        - src/pvtriage/models/networks/${item.network}.py
        - stages/el/study.py
        - src/pvtriage/el/archive.py
        - src/pvtriage/el/cells.py
        - src/pvtriage/el/contrast.py
        - src/pvtriage/el/tags.py
        - src/pvtriage/errors.py
        - src/pvtriage/files.py
        - src/pvtriage/models/augmentation.py
        - src/pvtriage/models/calibration.py
        - src/pvtriage/models/card.py
        - src/pvtriage/models/crops.py
        - src/pvtriage/models/export.py
        - src/pvtriage/models/hardware.py
        - src/pvtriage/models/losses.py
        - src/pvtriage/models/networks/blocks.py
        - src/pvtriage/models/networks/cbam.py
        - src/pvtriage/models/networks/pretrained.py
        - src/pvtriage/models/networks/smp_model.py
        - src/pvtriage/models/networks/unet.py
        - src/pvtriage/models/networks/vgg16.py
        - src/pvtriage/models/segmentation.py
        - src/pvtriage/models/segmenter.py
        - src/pvtriage/models/study.py
        - src/pvtriage/models/train_segmenter.py
        - src/pvtriage/models/training.py
        - src/pvtriage/progress.py
        - src/pvtriage/provenance.py
        - src/pvtriage/scoring/bootstrap.py
        - src/pvtriage/scoring/comparison.py
        - src/pvtriage/scoring/evaluation.py
        - src/pvtriage/scoring/ranking.py
        - src/pvtriage/scoring/regions.py
        - src/pvtriage/scoring/segmentation.py
        - src/pvtriage/settings/base.py
        - src/pvtriage/settings/clahe.py
        - src/pvtriage/settings/evaluation.py
        - src/pvtriage/settings/schedule.py
        - src/pvtriage/settings/segmentation.py
        - src/pvtriage/settings/study.py
        - stages/el/paths.py
        - stages/params.py
  el_study_plot:
    foreach: ${el.studies}
    do:
      cmd: python -m stages el.study_plot ${key}
      outs:
        - plots/studies/${key}.png: {cache: false}
      deps:
        - metrics/studies/${key}.json
        - stages/el/study_plot.py
        - src/pvtriage/files.py
        - src/pvtriage/report/el/study.py
        - src/pvtriage/report/saving.py
  anomaly_select:
    cmd: python -m stages anomaly.select
    params: [seed, anomaly.truth, anomaly.selection, el.evaluation.defects]
    outs: [data/anomaly/examples.zip]
    deps:
      - data/el/dataset.zip
      - stages/anomaly/select.py
      - src/pvtriage/el/archive.py
      - src/pvtriage/el/cells.py
      - src/pvtriage/el/contrast.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/models/anomaly/examples.py
      - src/pvtriage/provenance.py
      - src/pvtriage/scoring/truth.py
      - src/pvtriage/settings/anomaly.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/clahe.py
      - src/pvtriage/settings/schedule.py
      - stages/anomaly/paths.py
      - stages/el/paths.py
      - stages/params.py
  anomaly_train:
    foreach: ${anomaly.models}
    do:
      cmd: python -m stages anomaly.train ${key}
      params: [seed, anomaly.budget, 'anomaly.models.${key}']
      outs:
        - models/anomaly/${key}
        - plots/training/anomaly/${key}: {cache: false}
      deps:
        - data/anomaly/examples.zip
        - stages/anomaly/train.py
        - src/pvtriage/el/archive.py
        - src/pvtriage/el/cells.py
        - src/pvtriage/el/contrast.py
        - src/pvtriage/el/defects.py
        - src/pvtriage/el/ribbons.py
        - src/pvtriage/errors.py
        - src/pvtriage/files.py
        - src/pvtriage/models/anomaly/autoencoder.py
        - src/pvtriage/models/anomaly/batches.py
        - src/pvtriage/models/anomaly/combined.py
        - src/pvtriage/models/anomaly/detector.py
        - src/pvtriage/models/anomaly/draem.py
        - src/pvtriage/models/anomaly/edgrec.py
        - src/pvtriage/models/anomaly/ei_ae.py
        - src/pvtriage/models/anomaly/examples.py
        - src/pvtriage/models/anomaly/fusion_head.py
        - src/pvtriage/models/anomaly/methods.py
        - src/pvtriage/models/anomaly/optional.py
        - src/pvtriage/models/anomaly/patchcore.py
        - src/pvtriage/models/anomaly/pseudo.py
        - src/pvtriage/models/anomaly/threshold.py
        - src/pvtriage/models/anomaly/train.py
        - src/pvtriage/models/anomaly/unet.py
        - src/pvtriage/models/augmentation.py
        - src/pvtriage/models/calibration.py
        - src/pvtriage/models/card.py
        - src/pvtriage/models/crops.py
        - src/pvtriage/models/export.py
        - src/pvtriage/models/hardware.py
        - src/pvtriage/models/losses.py
        - src/pvtriage/models/networks/blocks.py
        - src/pvtriage/models/networks/fast_unet.py
        - src/pvtriage/models/networks/plain_unet.py
        - src/pvtriage/models/networks/pretrained.py
        - src/pvtriage/models/networks/unet.py
        - src/pvtriage/models/segmentation.py
        - src/pvtriage/models/train_segmenter.py
        - src/pvtriage/models/training.py
        - src/pvtriage/provenance.py
        - src/pvtriage/scoring/truth.py
        - src/pvtriage/settings/anomaly.py
        - src/pvtriage/settings/base.py
        - src/pvtriage/settings/clahe.py
        - src/pvtriage/settings/schedule.py
        - src/pvtriage/settings/segmentation.py
        - stages/anomaly/paths.py
        - stages/params.py
  anomaly_evaluate:
    foreach: ${anomaly.models}
    do:
      cmd: python -m stages anomaly.evaluate ${key}
      params: [anomaly.truth, anomaly.evaluation, el.evaluation.defects]
      outs:
        - metrics/anomaly/models/${key}.json: {cache: false}
        - metrics/draws/anomaly_${key}.json: {cache: false}
        - plots/anomaly/models/${key}: {cache: false}
      deps:
        - data/el/dataset.zip
        - models/anomaly/${key}
        - stages/anomaly/evaluate.py
        - src/pvtriage/el/archive.py
        - src/pvtriage/el/cells.py
        - src/pvtriage/el/contrast.py
        - src/pvtriage/el/tags.py
        - src/pvtriage/errors.py
        - src/pvtriage/files.py
        - src/pvtriage/models/anomaly/examples.py
        - src/pvtriage/models/card.py
        - src/pvtriage/models/segmenter.py
        - src/pvtriage/progress.py
        - src/pvtriage/provenance.py
        - src/pvtriage/report/el/anomaly_evaluation.py
        - src/pvtriage/report/el/anomaly_figures.py
        - src/pvtriage/report/el/palette.py
        - src/pvtriage/report/saving.py
        - src/pvtriage/scoring/anomaly.py
        - src/pvtriage/scoring/anomaly_evaluation.py
        - src/pvtriage/scoring/bootstrap.py
        - src/pvtriage/scoring/evaluation.py
        - src/pvtriage/scoring/ranking.py
        - src/pvtriage/scoring/regions.py
        - src/pvtriage/scoring/segmentation.py
        - src/pvtriage/scoring/truth.py
        - src/pvtriage/settings/anomaly.py
        - src/pvtriage/settings/base.py
        - src/pvtriage/settings/clahe.py
        - src/pvtriage/settings/evaluation.py
        - src/pvtriage/settings/schedule.py
        - stages/anomaly/paths.py
        - stages/el/paths.py
        - stages/params.py
  anomaly_compare:
    cmd: python -m stages anomaly.compare
    params: [anomaly.models]
    outs:
      - metrics/anomaly/scores.json: {cache: false}
      - metrics/anomaly/scores.md: {cache: false}
      - plots/anomaly/comparison: {cache: false}
    deps:
      - metrics/anomaly/models
      - stages/anomaly/compare.py
      - src/pvtriage/el/cells.py
      - src/pvtriage/el/tags.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/provenance.py
      - src/pvtriage/report/el/anomaly_comparison.py
      - src/pvtriage/report/markdown.py
      - src/pvtriage/report/saving.py
      - src/pvtriage/scoring/anomaly.py
      - src/pvtriage/scoring/anomaly_evaluation.py
      - src/pvtriage/scoring/bootstrap.py
      - src/pvtriage/scoring/evaluation.py
      - src/pvtriage/scoring/ranking.py
      - src/pvtriage/scoring/regions.py
      - src/pvtriage/scoring/segmentation.py
      - src/pvtriage/scoring/truth.py
      - src/pvtriage/settings/anomaly.py
      - src/pvtriage/settings/base.py
      - src/pvtriage/settings/evaluation.py
      - src/pvtriage/settings/schedule.py
      - stages/anomaly/paths.py
      - stages/params.py
  summary:
    cmd: python -m stages summary
    params: [el.models, el.evaluation.headline]
    metrics:
      - metrics/summary.json: {cache: false}
    outs:
      - metrics/README.md: {cache: false}
    deps:
      - metrics/iv/evaluation.json
      - metrics/el
      - metrics/anomaly/scores.json
      - stages/summary.py
      - src/pvtriage/errors.py
      - src/pvtriage/files.py
      - src/pvtriage/report/markdown.py
      - src/pvtriage/report/summary.py
      - src/pvtriage/settings/base.py
      - stages/params.py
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
