"""Where the I-V stages read and write."""

from pathlib import Path

RAW = Path("data/raw/iv")
EXTERNAL = Path("data/external/iv")

CURVES = Path("data/iv/curves.npz")
IDEALS = Path("data/iv/ideals.npz")
THESIS_SERIES = Path("data/iv/thesis_series.npz")
NETWORK_SERIES = Path("data/iv/network_series.npz")
GADF = Path("data/iv/gadf.zip")
CROPS = Path("data/iv/crops.npz")
DIAGNOSES = Path("data/iv/diagnoses.jsonl")

MODELS = Path("models/iv")
TRAINING_LOGS = Path("plots/training")
METRICS = Path("metrics/iv")
DRAWS = Path("metrics/draws/iv.json")
PLOTS = Path("plots/iv")
REPORTS = Path("reports/iv")
