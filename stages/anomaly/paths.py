"""Where the anomaly stages read and write."""

from pathlib import Path

EXAMPLES = Path("data/anomaly/examples.zip")
MODELS = Path("models/anomaly")
LOGS = Path("plots/training/anomaly")
MODEL_METRICS = Path("metrics/anomaly/models")
DRAWS = Path("metrics/draws")
MODEL_PLOTS = Path("plots/anomaly/models")
SCORES = Path("metrics/anomaly/scores.json")
COMPARISON = Path("plots/anomaly/comparison")
