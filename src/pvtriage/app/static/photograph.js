// Checking a photograph: the picture with its tools, and one cell beside its sibling.

import { badge, button, field, fill, h, options, say, words } from "./dom.js";
import { address, get } from "./job.js";
import { BRUSHES, brushTool, cellTool, gridTool } from "./tools.js";
import { Viewer, loadPicture } from "./viewer.js";

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
const CLOSE_UP = 420; // px

export function fetchPictures({ id, picture, version, cells }) {
  const flat = loadPicture(address("picture/flat", { id, picture }));
  return [flat, cells.length ? loadPicture(address("picture/marks", { id, version })) : Promise.resolve(null)];
}

export class PhotographPane {
  viewer = new Viewer();
  toolbar = h("div.row.tools");
  panel = h("section.cell");
  cells = [];
  selected = 0;
  showsMarks = true;
  #mode = "cells"; // or brush, grid or original
  #brush = { layer: "crack", radius: 2 };
  #siblings = [];
  #closeUps = [0, 1].map(() => h("canvas", { width: CLOSE_UP, height: CLOSE_UP }));

  /** `correct` takes a change of this photograph. `judge` does too, for a cell that is thereby done. */
  constructor(correct, judge) {
    Object.assign(this, { correct, judge });
  }

  get cell() {
    return this.cells[this.selected];
  }

  /** `cell` is a row and a column to zoom in on. `keepsView` is for another state of one module. */
  async show(photograph, { cell, keepsView } = {}) {
    const [flat, marks] = fetchPictures(photograph);
    const isNew = photograph.picture !== this.photograph?.picture || photograph.id !== this.photograph.id;
    const picture = await flat;
    Object.assign(this, { photograph, flat: picture, cells: photograph.cells });
    if (isNew) {
      [this.marks, this.#siblings, this.viewer.picture] = [null, [], picture];
      if (!keepsView || !this.cell) this.selected = Math.max(this.cells.findIndex((each) => each.findings.length), 0);
      if (!keepsView || !["cells", "brush"].includes(this.#mode)) this.#setMode("cells", true);
      get("picture/siblings", { id: photograph.id }).then((found) => this.flat === picture && this.#redraw((this.#siblings = found)));
    }
    if (cell) {
      this.selected = (cell[0] - 1) * photograph.columns + cell[1] - 1;
      this.#zoomToCell();
    }
    this.#drawToolbar();
    this.#drawPanel();
    marks.then((loaded) => this.photograph === photograph && this.#redraw((this.marks = loaded)));
  }

  keys(key) {
    const { viewer } = this;
    const always = {
      "+": () => viewer.zoom(1.4),
      "=": () => viewer.zoom(1.4),
      "-": () => viewer.zoom(1 / 1.4),
      "[": () => this.#setContrast(viewer.contrast - 0.5, true),
      "]": () => this.#setContrast(viewer.contrast + 0.5, true),
      F: () => viewer.show(),
      G: this.photograph.original && (() => this.#toggle("grid")),
      Escape: this.#mode !== "cells" && (() => this.#toggle(this.#mode)),
    };
    return always[key] || (this.#mode === "grid" ? this.#gridKeys(key) : this.cell && this.#cellKeys(key));
  }

  #cellKeys(key) {
    const finding = Object.keys(words.findings).slice(0, -1)[key - 1];
    if (STEPS[key]) return () => this.#step(...STEPS[key]);
    if (finding) return () => this.#toggleFinding(finding);
    return {
      Enter: () => this.#confirm(),
      0: () => this.#restate([]),
      M: () => this.#toggleMarks(),
      K: () => this.#toggle("brush"),
      Z: () => this.#zoomToCell(),
    }[key];
  }

  #gridKeys(key) {
    const { grid } = this;
    const nudge = ({ shiftKey }) => grid.corners[grid.chosen].map((value, at) => value + STEPS[key][1 - at] * (shiftKey ? 20 : 2));
    if (STEPS[key]) return (event) => this.#redraw((grid.corners[grid.chosen] = nudge(event)));
    if (grid.corners[key - 1]) return () => this.#redraw((grid.chosen = key - 1));
    return key === "Enter" && (() => this.#applyGrid());
  }

  #step(down, across) {
    const { row, column } = this.cell;
    const index = this.cells.findIndex((each) => each.row === row + down && each.column === column + across);
    if (index >= 0) this.#select(index);
  }

  #select(index) {
    this.selected = index;
    if (this.viewer.picture === this.flat) this.viewer.reveal(this.cell.box);
    this.#drawPanel();
  }

  #zoomToCell() {
    const [left, top, right, bottom] = this.cell.box;
    const around = 0.45 * Math.max(right - left, bottom - top);
    this.viewer.show([left - around, top - around, right + around, bottom + around]);
  }

  #restate(findings, more = {}, how = this.judge) {
    return how({ cell: [this.cell.row, this.cell.column], findings, ...more });
  }

  /** A cell that a person has changed stays as they left it. */
  #confirm() {
    return this.cell.is_checked ? this.judge(null) : this.#restate(this.cell.findings);
  }

  #toggleFinding(name) {
    const { findings } = this.cell;
    const ofOneArea = ["broken_ribbon", "corrosion", "uneven"];
    const kept = findings.filter((each) => each !== name && each !== "dark" && !(ofOneArea.includes(name) && ofOneArea.includes(each)));
    return this.#restate(findings.includes(name) ? kept : [...kept, name], {}, this.correct);
  }

  #toggleMarks() {
    this.showsMarks = !this.showsMarks;
    this.#drawToolbar();
    this.#redraw();
  }

  #setContrast(contrast, movesSlider) {
    this.viewer.contrast = Math.min(Math.max(contrast, 1), 6);
    if (movesSlider) this.#drawToolbar();
    this.#redraw();
  }

  #toggle(mode) {
    return this.#setMode(this.#mode === mode ? "cells" : mode);
  }

  async #setMode(mode, fits = false) {
    const { id, original, rows, columns, corners } = this.photograph;
    const picture = ["grid", "original"].includes(mode) ? await loadPicture(address("picture/original", { id, original })) : this.flat;
    const inner = [[0.1, 0.1], [0.9, 0.1], [0.9, 0.9], [0.1, 0.9]].map(([x, y]) => [x * picture.width, y * picture.height]);
    this.grid = { rows: rows || 6, columns: columns || 10, corners: structuredClone(corners) ?? inner, chosen: 0 };
    const paint = (index, stroke) => {
      this.selected = index;
      return this.correct({ cell: [this.cell.row, this.cell.column], strokes: [stroke] });
    };
    const tools = { cells: cellTool(this, (index) => this.#select(index)), brush: brushTool(this, this.#brush, paint), grid: gridTool(this.grid) };
    const isOther = picture !== this.viewer.picture;
    Object.assign(this.viewer, { picture, tool: tools[mode] ?? {} });
    this.viewer.canvas.dataset.mode = this.#mode = mode;
    this.showsMarks ||= mode === "brush";
    if (isOther || fits) this.viewer.show();
    this.#drawToolbar();
    this.#redraw();
  }

  async #applyGrid() {
    const { rows, columns, corners } = this.grid;
    if (await this.correct({ hints: { grid: [rows, columns], corners } })) this.#setMode("cells");
  }

  #drawToolbar() {
    const { viewer, grid } = this;
    const toggle = (mode, key) => button(say(mode), () => this.#toggle(mode), { key, "aria-pressed": String(this.#mode === mode) });
    const slider = (label, min, max, value, take) =>
      h("label.row", label, h("input", { type: "range", min, max, step: 0.5, value, oninput: ({ target }) => take(+target.value) }));
    const count = (key) => {
      const oninput = ({ target }) => target.validity.valid && this.#redraw((grid[key] = +target.value));
      return h("label.row", say(key), h("input", { type: "number", required: true, min: 1, max: 72, value: grid[key], oninput }));
    };
    const layers = [...Object.keys(BRUSHES).map((name) => [name, words.layers[name]]), ["", say("erase")]];
    const chooseLayer = ({ target }) => {
      this.#brush.layer = target.value;
      target.blur();
    };
    const own = {
      grid: () => [count("rows"), count("columns"), button(say("apply"), () => this.#applyGrid(), { kind: ".primary", key: "Enter" }), h("span.hint", say("grid_how"))],
      brush: () => [
        h("select", { value: this.#brush.layer, "aria-label": say("brush"), onchange: chooseLayer }, options(layers)),
        slider(say("brush_size"), 1, 40, this.#brush.radius, (radius) => (this.#brush.radius = radius)),
      ],
    }[this.#mode];
    fill(this.toolbar,
      button(say("fit"), () => viewer.show(), { key: "F" }),
      this.cell && button(say("marks"), () => this.#toggleMarks(), { key: "M", "aria-pressed": String(this.showsMarks) }),
      slider(say("contrast"), 1, 6, viewer.contrast, (contrast) => this.#setContrast(contrast)),
      this.cell && toggle("brush", "K"),
      this.photograph.original && [toggle("grid", "G"), toggle("original")],
      own && h("div.row.own", own()),
    );
  }

  #drawPanel() {
    const { cell } = this;
    this.#redraw();
    if (!cell) return fill(this.panel);
    const named = (findings) => (findings.length ? findings : ["sound"]).map((name) => words.findings[name]).join(", ");
    const finding = ([name, text], index) =>
      button(text, () => this.#toggleFinding(name), { key: `${index + 1}`, kind: ".finding", tone: words.colours[name], "aria-pressed": String(cell.findings.includes(name)) });
    const isChanged = named(cell.findings) !== named(cell.machine_findings);
    return fill(this.panel,
      h("h3.row", { "aria-live": "polite" }, `${say("cell", cell)}: ${named(cell.findings)}`, cell.is_checked && badge("sound", say("checked"))),
      h("div.pair", this.#closeUps),
      h("p.row.muted.spread", h("span", isChanged && say("machine_found", { findings: named(cell.machine_findings) })), h("span", say("sibling"))),
      h("div.pair",
        button(say("confirm"), () => this.#confirm(), { key: "Enter", kind: ".primary" }),
        button(say("clear"), () => this.#restate([]), { key: "0" }),
      ),
      h("div.findings", Object.entries(words.findings).slice(0, -1).map(finding)),
      this.#extent(),
    );
  }

  /** How much of the cell a finding covers, and the mode of its cracks. */
  #extent() {
    const { findings, inactive_share: inactive, uneven_share: uneven, crack_mode: mode } = this.cell;
    const hasArea = findings.some((name) => !["dark", "dim", "cracked", "gridline"].includes(name));
    const restate = (more) => this.#restate(findings, more, this.correct);
    const share = h("input", { type: "number", min: 0.1, max: 100, step: "any", value: +(100 * (inactive || uneven)).toFixed(1) });
    share.onchange = () => share.reportValidity() && restate({ share: share.value / 100, mode });
    const modes = h("select", { value: mode, onchange: ({ target }) => restate({ mode: target.value }) }, options([..."ABC"].map((each) => [each, each])));
    return h("div.pair", hasArea && field(say("share"), share), mode && field(say("mode"), modes));
  }

  #redraw() {
    this.viewer.draw();
    const [index, isTurned] = this.#siblings[this.selected] ?? [];
    this.#closeUps.forEach((canvas, isSibling) => {
      const [context, cell] = [canvas.getContext("2d"), isSibling ? this.cells[index] : this.cell];
      context.reset();
      if (!cell) return;
      const [left, top, right, bottom] = cell.box;
      const scale = CLOSE_UP / (1.06 * Math.max(right - left, bottom - top));
      context.translate(CLOSE_UP / 2, CLOSE_UP / 2);
      context.scale(...Array(2).fill(isSibling && isTurned ? -scale : scale));
      context.filter = this.viewer.filter;
      context.drawImage(this.flat, -(left + right) / 2, -(top + bottom) / 2);
    });
  }
}
