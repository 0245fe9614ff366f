// What is drawn over the picture, and what the pointer does there. `pixel` is one of the screen's.

import { words } from "./dom.js";

export const BRUSHES = { crack: 1, inactive: 2, gridline: 3, uneven: 4 };

function cellAt(cells, [x, y]) {
  return cells.findIndex(({ box: [left, top, right, bottom] }) => left <= x && x < right && top <= y && y < bottom);
}

function trace(context, points) {
  context.beginPath();
  points.forEach((point) => context.lineTo(...point));
  context.stroke();
}

/** `state` has the `cells`, the `selected` index, the `marks` and whether it `showsMarks`. */
export function cellTool(state, select) {
  return {
    click: (point) => cellAt(state.cells, point) >= 0 && select(cellAt(state.cells, point)),
    draw(context, pixel) {
      if (state.showsMarks && state.marks) {
        context.globalAlpha = 0.65;
        context.drawImage(state.marks, 0, 0);
        context.globalAlpha = 1;
      }
      context.font = `600 ${11 * pixel}px system-ui, sans-serif`;
      state.cells.forEach((cell, index) => {
        const [left, top, right, bottom] = cell.box;
        const outline = (inset, width, colour) => {
          [context.lineWidth, context.strokeStyle] = [width * pixel, colour];
          context.strokeRect(left + inset * pixel, top + inset * pixel, right - left - 2 * inset * pixel, bottom - top - 2 * inset * pixel);
        };
        const label = [cell.is_checked && "✓", cell.findings.length && words.findings[cell.verdict]].filter(Boolean).join(" ");
        if (state.showsMarks && label) {
          outline(2, cell.findings.length ? 2 : 1, (context.fillStyle = words.colours[cell.verdict]));
          const width = Math.min(context.measureText(label).width + 7 * pixel, right - left - 4 * pixel);
          context.fillRect(left + 2 * pixel, top + 2 * pixel, width, 15 * pixel);
          context.fillStyle = cell.verdict === "inactive" ? "#fff" : "#000";
          context.fillText(label, left + 5 * pixel, top + 13.5 * pixel, width - 6 * pixel);
        }
        if (index === state.selected) [[-1, 6, "#000"], [-1, 3, "#fff"]].forEach((each) => outline(...each));
      });
    },
  };
}

/** A stroke belongs to the cell in which it starts. `brush` has its `layer` and `radius`. */
export function brushTool(state, brush, paint) {
  const cells = cellTool(state);
  let points = [];
  return {
    grab(start) {
      const index = cellAt(state.cells, start);
      if (index < 0) return null;
      points = [start, start];
      const stroke = { layer: BRUSHES[brush.layer] ?? null, radius: brush.radius, points };
      return { move: (point) => points.push(point), end: () => paint(index, stroke).finally(() => (points = [])) };
    },
    draw(context, pixel) {
      cells.draw(context, pixel);
      Object.assign(context, { lineWidth: 2 * brush.radius, lineCap: "round", lineJoin: "round" });
      context.strokeStyle = words.colours[`layer ${brush.layer}`] ?? "#fff";
      trace(context, points);
    },
  };
}

/** `grid` has `corners`, clockwise from the top left, `rows`, `columns` and the `chosen` corner. */
export function gridTool(grid) {
  return {
    grab(start, pixel) {
      const near = grid.corners.findIndex(([x, y]) => Math.hypot(x - start[0], y - start[1]) < 22 * pixel);
      return near >= 0 && { move: (point) => (grid.corners[(grid.chosen = near)] = point) };
    },
    draw(context, pixel) {
      const at = perspective(grid.corners);
      [context.lineWidth, context.strokeStyle] = [1.5 * pixel, "#f5b83d"];
      for (let row = 0; row <= grid.rows; row++) trace(context, [at(0, row / grid.rows), at(1, row / grid.rows)]);
      for (let column = 0; column <= grid.columns; column++) trace(context, [at(column / grid.columns, 0), at(column / grid.columns, 1)]);
      Object.assign(context, { font: `700 ${13 * pixel}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle" });
      grid.corners.forEach(([x, y], index) => {
        context.beginPath();
        context.arc(x, y, (index === grid.chosen ? 14 : 11) * pixel, 0, 2 * Math.PI);
        context.fillStyle = index === grid.chosen ? "#fffc" : "#f5b83dcc";
        context.fill();
        context.fillStyle = "#000";
        context.fillText(index + 1, x, y);
      });
    },
  };
}

/** From the unit square to four corners. */
function perspective([[x0, y0], [x1, y1], [x2, y2], [x3, y3]]) {
  const [sx, sy, area] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3, (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2)];
  const [g, k] = [(sx * (y3 - y2) - (x3 - x2) * sy) / area, ((x1 - x2) * sy - sx * (y1 - y2)) / area];
  const along = (p0, p1, p3, u, v) => ((p1 - p0 + g * p1) * u + (p3 - p0 + k * p3) * v + p0) / (g * u + k * v + 1);
  return (u, v) => [along(x0, x1, x3, u, v), along(y0, y1, y3, u, v)];
}
