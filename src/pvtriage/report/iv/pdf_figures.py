"""The figures of a PDF, drawn straight onto the page: matplotlib would take ten times as long."""

from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.platypus import Flowable

from pvtriage.iv.diagnosis.findings import Verdict
from pvtriage.report.iv.chart import COLOURS, Chart
from pvtriage.report.iv.fields import Pictures
from pvtriage.report.iv.plant_charts import Histogram, Overlay
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.pdf_layout import INK, MUTED, RULE
from pvtriage.report.pdf_text import FONT

_DASHES = {"ideal": [4, 2], "corrected": [], "measured": []}


class CurveFigure(Flowable):
    def __init__(self, chart: Chart, words: CurveWording) -> None:
        super().__init__()
        self.width, self.height = chart.width, chart.height
        self._chart, self._labels = chart, words.labels

    def draw(self) -> None:
        canvas, chart = self.canv, self._chart
        self._draw_axes()
        legend_at = chart.left
        for name in reversed(chart.lines):
            self._draw_line(name, [(legend_at, 9), (legend_at + 14, 9)])
            canvas.drawString(legend_at + 18, self.height - 11.5, self._labels[name])
            legend_at += 30 + canvas.stringWidth(self._labels[name])
        for name, points in chart.lines.items():
            self._draw_line(name, points)
        canvas.setFillColor(COLOURS["measured"])
        for x, y in chart.lines["measured"] if chart.knee is None else []:
            canvas.circle(x, self.height - y, 1.1, stroke=0, fill=1)
        if chart.knee:
            canvas.setFillColor("white")
            canvas.circle(chart.knee[0], self.height - chart.knee[1], 2.6, fill=1)

    def _draw_axes(self) -> None:
        canvas, chart = self.canv, self._chart
        top, bottom = self.height - chart.top, self.height - chart.bottom
        canvas.setFont(FONT, 7)
        canvas.setFillColor(MUTED)
        canvas.setStrokeColor(RULE)
        canvas.setLineWidth(0.4)
        for x, label in chart.x_ticks:
            canvas.line(x, bottom, x, top)
            canvas.drawCentredString(x, bottom - 11, label)
        for y, label in chart.y_ticks:
            canvas.line(chart.left, self.height - y, chart.right, self.height - y)
            canvas.drawRightString(chart.left - 4, self.height - y - 2.5, label)
        canvas.drawCentredString(
            (chart.left + chart.right) / 2, bottom - 24, self._labels["voltage"]
        )
        canvas.saveState()
        canvas.rotate(90)
        canvas.drawCentredString((top + bottom) / 2, -7, self._labels["current"])
        canvas.restoreState()

    def _draw_line(self, name: str, points: list[tuple[float, float]]) -> None:
        canvas = self.canv
        canvas.setStrokeColor(COLOURS[name])
        canvas.setLineWidth(1.5 if name == "measured" else 1)
        canvas.setLineJoin(1)
        canvas.setDash(_DASHES[name])
        path = canvas.beginPath()
        for index, (x, y) in enumerate(points):
            (path.lineTo if index else path.moveTo)(x, self.height - y)
        if points:
            canvas.drawPath(path)


class OverlayFigure(CurveFigure):
    def __init__(self, overlay: Overlay, words: CurveWording) -> None:
        super().__init__(overlay.frame, words)
        self._overlay = overlay

    def draw(self) -> None:
        canvas = self.canv
        self._draw_axes()
        canvas.setFillColor(INK)
        canvas.drawString(self._chart.left, self.height - 11.5, self._overlay.caption)
        for verdict, lines in self._overlay.lines.items():
            canvas.setStrokeColor(COLOURS[verdict])
            canvas.setLineWidth(0.9 if len(lines) <= 20 else 0.3)
            path = canvas.beginPath()
            for line in lines:
                for index, (x, y) in enumerate(line):
                    (path.lineTo if index else path.moveTo)(x, self.height - y)
            canvas.drawPath(path)


class HistogramFigure(Flowable):
    def __init__(self, chart: Histogram) -> None:
        super().__init__()
        self.width, self.height, self._chart = chart.width, chart.height, chart

    def draw(self) -> None:
        canvas, chart = self.canv, self._chart
        bottom = self.height - chart.bottom
        canvas.setFont(FONT, 7)
        canvas.setFillColor(INK)
        canvas.drawCentredString(self.width / 2, self.height - 11.5, chart.title)
        canvas.setFont(FONT, 6)
        canvas.setFillColor(MUTED)
        canvas.setStrokeColor(RULE)
        canvas.line(0, bottom, self.width, bottom)
        for x, label in chart.ticks:
            canvas.line(x, bottom, x, bottom - 3)
            canvas.drawCentredString(x, bottom - 10, label)
        for x, y, width, height, faulty in chart.bars:
            canvas.setFillColor(COLOURS[Verdict.FAULTY if faulty else "ideal"])
            canvas.rect(x, self.height - y - height, width, height, stroke=0, fill=1)


class FieldsFigure(Flowable):
    """A row of GADF images: each measured one, with the ideal's beside it."""

    def __init__(self, fields: dict[str, Pictures], width: float, words: CurveWording) -> None:
        super().__init__()
        self._fields, self._labels = fields, words.labels
        self._side = (width - 3 * 4 - 2 * 16) / 6
        self.width, self.height = width, self._side + 24

    def draw(self) -> None:
        canvas, side = self.canv, self._side
        canvas.setFont(FONT, 7)
        x = 0.0
        for series in self._fields["measured"]:
            canvas.setFillColor(INK)
            canvas.drawString(x, side + 15, self._labels[f"gadf_{series}"])
            canvas.setFillColor(MUTED)
            for name, pictures in self._fields.items():
                canvas.drawImage(ImageReader(Image.fromarray(pictures[series])), x, 11, side, side)
                canvas.drawString(x, 2, self._labels[name])
                x += side + 4
            x += 12
