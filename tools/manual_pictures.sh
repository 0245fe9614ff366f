#!/usr/bin/env bash
# Draws the manual's pictures of reports, from the examples. Needs pdftoppm (Poppler).
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT
cp -R "$root/examples" .
sed -n 's/^\$ //p' "$root"/docs/{accept-a-delivery,commission-a-plant}.md | bash -e

side_by_side() { # PICTURE, then a PDF and its page for each side
  pdftoppm -r 100 -singlefile -png -f "$3" "$2" left
  pdftoppm -r 100 -singlefile -png -f "$5" "$4" right
  python - "$root/docs/$1" <<'PYTHON'
import sys
import cv2

pages = [cv2.imread(path) for path in ("left.png", "right.png")]
framed = [cv2.copyMakeBorder(page, 2, 2, 2, 2, cv2.BORDER_CONSTANT, value=[200] * 3) for page in pages]
cv2.imwrite(sys.argv[1], cv2.hconcat(framed), [cv2.IMWRITE_JPEG_QUALITY, 85])
PYTHON
}

side_by_side delivery.jpg delivery/job.pdf 1 delivery/job.pdf 2
side_by_side plant.jpg plant/plant.pdf 1 plant/pdf/string-03.pdf 1

pvtriage iv diagnose examples/iv --module examples/iv/module.yaml --out reports
pvtriage el inspect examples/el --out reports
side_by_side reports.jpg reports/modules/roof-3.report.pdf 1 reports/pdf/roof-3.pdf 1
