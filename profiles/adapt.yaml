# Adapts the shipped model to the checked cells and photographs in data/raw/el. See docs/el-adapt.md.
el:
  ingest:
    sources: [raw]
    if_fetched: []
    split: {validation: 0, test: 0.3}
    fill_splits: true
  synthesize: {cells: 0}
  prelabel: {cells: 30, choose: doubtful}
  adapt:
    start: src/pvtriage/shipped/el
    crops: 4800
    replay: 200
    hold: 3
    learning_rate: 0.0006
    blend: 1
