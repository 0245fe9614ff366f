// A curve with its ideal and its peers, and the conditions of its sweep.

import { field, h, say, words } from "./dom.js";

export function curveChart({ chart, peers, id }) {
  const { width, height, left, right, top, bottom, lines, knee } = chart;
  const line = (name, points) => h(`svg:polyline.${name}`, { points: points.join(" "), stroke: words.colours[name] });
  const text = (x, y, content, more) => h("svg:text", { x, y, ...more }, content);
  const legend = [...Object.keys(lines).reverse().map((name) => [name, words.curve_labels[name]]), ...(peers.length ? [["peer", say("peers_shown")]] : [])];
  return h("svg:svg.chart", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": id },
    chart.x_ticks.map(([x, label]) => [line("rule", [[x, top], [x, bottom]]), text(x, bottom + 14, label)]),
    chart.y_ticks.map(([y, label]) => [line("rule", [[left, y], [right, y]]), text(left - 6, y + 3, label, { "text-anchor": "end" })]),
    text((left + right) / 2, height - 3, words.curve_labels.voltage),
    text(-(top + bottom) / 2, 12, words.curve_labels.current, { transform: "rotate(-90)" }),
    peers.map((points) => line("peer", points)),
    Object.entries(lines).map(([name, points]) => line(name, points)),
    knee && h("svg:circle", { cx: knee[0], cy: knee[1], r: 4, stroke: words.colours.measured }),
    legend.map(([name, label], at) => [line(name, [[left + 110 * at, 9], [left + 110 * at + 22, 9]]), text(left + 110 * at + 28, 13, label, { "text-anchor": "start" })]),
  );
}

export function curvePanel(curve, correct) {
  const inputs = {
    irradiance: h("input", { type: "number", min: 0, max: 2000, step: "any", value: curve.irradiance }),
    temperature: h("input", { type: "number", min: -60, max: 120, step: "any", value: curve.temperature }),
  };
  const onsubmit = (event) => {
    event.preventDefault();
    const changed = Object.entries(inputs).filter(([key, input]) => input.value && +input.value !== curve[key]);
    if (changed.length) correct({ conditions: Object.fromEntries(changed.map(([key, input]) => [key, +input.value])) });
  };
  return h("section",
    h("form.conditions", { onsubmit, "aria-label": say("conditions") },
      Object.entries(inputs).map(([key, input]) => field(say(key), input)),
      h("button", say("save")),
    ),
    h("table.figures", curve.table.map((row, at) => h("tr", row.map((text, column) => h(at && column ? "td" : "th", text))))),
    curve.findings.map((text) => h("p", text)),
  );
}
