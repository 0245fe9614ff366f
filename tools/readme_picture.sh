#!/usr/bin/env bash
# Draws the README's picture from the reports on the examples. Needs pdftoppm (Poppler).
set -euo pipefail
cd "$(dirname "$0")/.."
out=$(mktemp -d)
trap 'rm -r "$out"' EXIT

pvtriage iv diagnose examples/iv --module examples/iv/module.yaml --out "$out"
pvtriage el inspect examples/el --out "$out"
pdftoppm -r 100 -singlefile -png "$out/modules/roof-3.report.pdf" "$out/el"
pdftoppm -r 100 -singlefile -png "$out/pdf/roof-3.pdf" "$out/iv"
python - "$out/el.png" "$out/iv.png" <<'PYTHON'
import sys
import cv2

pages = [cv2.imread(path) for path in sys.argv[1:]]
framed = [cv2.copyMakeBorder(page, 2, 2, 2, 2, cv2.BORDER_CONSTANT, value=[200] * 3) for page in pages]
cv2.imwrite("docs/reports.jpg", cv2.hconcat(framed), [cv2.IMWRITE_JPEG_QUALITY, 85])
PYTHON
