stages:
  ingest:
    cmd: soilshear stage ingest
    deps:
    - raw_data
    - configs/profiles
    - pipeline/soilshear/version.py
    - pipeline/soilshear/model
    - pipeline/soilshear/mechanics
    - pipeline/soilshear/methods
    - pipeline/soilshear/tables
    - pipeline/soilshear/storage
    - pipeline/soilshear/project/common.py
    - pipeline/soilshear/project/stages/ingest.py
    - pipeline/soilshear/readers
    - pipeline/soilshear/project/raw_data.py
    - pipeline/soilshear/project/dvc/data.py
    - pipeline/soilshear/project/names.py
    - pipeline/soilshear/project/joining.py
    - pipeline/soilshear/signal
    - pipeline/soilshear/project/relation_folder.py
    params:
    - configs/params.yaml:
      - ingest
    outs:
    - processed/ingest:
        cache: false
    - processed/cache/logs.zip:
        cache: false
        persist: true
  smooth:
    cmd: soilshear stage smooth
    deps:
    - processed/ingest/series.csv
    - processed/ingest/specimens.csv
    - processed/cache/logs.zip
    - pipeline/soilshear/version.py
    - pipeline/soilshear/model
    - pipeline/soilshear/mechanics
    - pipeline/soilshear/methods
    - pipeline/soilshear/tables
    - pipeline/soilshear/storage
    - pipeline/soilshear/project/common.py
    - pipeline/soilshear/project/stages/smooth.py
    - pipeline/soilshear/signal
    - pipeline/soilshear/checks
    - pipeline/soilshear/reduction
    - pipeline/soilshear/project/idle_settings.py
    params:
    - configs/params.yaml:
      - smooth
    outs:
    - processed/smooth:
        cache: false
    - processed/cache/curves.zip:
        cache: false
        persist: true
  extract:
    cmd: soilshear stage extract
    deps:
    - processed/ingest/series.csv
    - processed/ingest/specimens.csv
    - processed/ingest/materials.csv
    - processed/smooth/specimens.csv
    - processed/cache/curves.zip
    - pipeline/soilshear/version.py
    - pipeline/soilshear/model
    - pipeline/soilshear/mechanics
    - pipeline/soilshear/methods
    - pipeline/soilshear/tables
    - pipeline/soilshear/storage
    - pipeline/soilshear/project/common.py
    - pipeline/soilshear/project/stages/extract.py
    - pipeline/soilshear/signal
    - pipeline/soilshear/checks
    - pipeline/soilshear/reduction
    - pipeline/soilshear/project/idle_settings.py
    params:
    - configs/params.yaml:
      - extract
    outs:
    - processed/extract:
        cache: false
    - processed/cache/values.zip:
        cache: false
        persist: true
  validate:
    cmd: soilshear stage validate
    deps:
    - configs/relations
    - processed/ingest
    - processed/smooth
    - processed/extract
    - pipeline/soilshear/version.py
    - pipeline/soilshear/model
    - pipeline/soilshear/mechanics
    - pipeline/soilshear/methods
    - pipeline/soilshear/tables
    - pipeline/soilshear/storage
    - pipeline/soilshear/project/common.py
    - pipeline/soilshear/project/stages/validate.py
    - pipeline/soilshear/strength
    - pipeline/soilshear/checks
    - pipeline/soilshear/papers
    - pipeline/soilshear/reduction
    - pipeline/soilshear/project/metrics.py
    - pipeline/soilshear/project/plot_points.py
    - pipeline/soilshear/readers
    - pipeline/soilshear/project/relation_files.py
    - pipeline/soilshear/project/relation_folder.py
    params:
    - configs/params.yaml:
      - validate
    outs:
    - processed/results:
        cache: false
    - processed/metrics/plots.csv:
        cache: false
    metrics:
    - processed/metrics/parameters.json:
        cache: false
  refit:
    cmd: soilshear stage refit
    deps:
    - configs/relations
    - processed/ingest/series.csv
    - processed/results/specimens.csv
    - processed/results/stages.csv
    - processed/results/materials.csv
    - processed/results/printed.csv
    - processed/results/envelopes.csv
    - processed/results/critical_state.csv
    - pipeline/soilshear/version.py
    - pipeline/soilshear/model
    - pipeline/soilshear/mechanics
    - pipeline/soilshear/methods
    - pipeline/soilshear/tables
    - pipeline/soilshear/storage
    - pipeline/soilshear/project/common.py
    - pipeline/soilshear/project/stages/refit.py
    - pipeline/soilshear/strength
    - pipeline/soilshear/papers
    - pipeline/soilshear/readers
    - pipeline/soilshear/project/relation_files.py
    - pipeline/soilshear/project/relation_folder.py
    params:
    - configs/params.yaml:
      - refit
    outs:
    - processed/fits:
        cache: false
    metrics:
    - processed/metrics/coefficients.json:
        cache: false
  report:
    cmd: soilshear stage report
    deps:
    - configs/params.yaml
    - processed/ingest/inputs.csv
    - processed/ingest/series.csv
    - processed/smooth/specimens.csv
    - processed/cache/curves.zip
    - processed/results
    - processed/fits
    - pipeline/soilshear/version.py
    - pipeline/soilshear/model
    - pipeline/soilshear/mechanics
    - pipeline/soilshear/methods
    - pipeline/soilshear/tables
    - pipeline/soilshear/storage
    - pipeline/soilshear/project/common.py
    - pipeline/soilshear/project/stages/report.py
    - pipeline/soilshear/outputs
    - pipeline/soilshear/checks
    - pipeline/soilshear/strength
    - pipeline/soilshear/project/stored_results.py
    - pipeline/soilshear/project/open_workbook.py
    params:
    - configs/params.yaml:
      - ingest
      - smooth
      - extract
      - validate
      - refit
    outs:
    - processed/report:
        cache: false
        persist: true
plots:
- angles:
    template: soilshear-angles
    x: x
    y:
      processed/metrics/plots.csv: y
- dilatancy:
    template: soilshear-dilatancy
    x: x
    y:
      processed/metrics/plots.csv: y
- envelopes:
    template: soilshear-envelopes
    x: x
    y:
      processed/metrics/plots.csv: y
