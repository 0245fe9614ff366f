"""Where the EL stages read and write."""

from pathlib import Path

RAW = Path("data/raw/el")
EXTERNAL = Path("data/external")

INGESTED = Path("data/el/ingested.zip")
CAPTURES = Path("data/el/captures.json")
PREPROCESSED = Path("data/el/preprocessed.zip")
SYNTHETIC = Path("data/el/synthetic.zip")
PRELABELLED = Path("data/el/prelabelled.zip")
GENERATED = Path("data/el/generated.zip")
DATASET = Path("data/el/dataset.zip")

QUALITY = Path("reports/el/image_quality.csv")
SPLIT_CHANGES = Path("reports/el/split_changes.csv")
REVIEW = Path("reports/el/review.csv")
SUPERVISELY = Path("reports/el/supervisely.zip")
CHECK = Path("metrics/el/check.txt")
DATA_METRICS = Path("metrics/el/data.json")
CONTACT_SHEET = Path("plots/el/data.jpg")
