// Checking one module, or the queue of cells, which leads from module to module.

import { curveChart, curvePanel } from "./curve.js";
import { button, fill, h, notify, number, options, say, verdictOf, words } from "./dom.js";
import { address, correct, get, job, undo } from "./job.js";
import { inOrder } from "./lot.js";
import { PhotographPane, fetchPictures } from "./photograph.js";

const VERDICTS = { photograph: ["sound", "minor defects", "faulty", "take again"], curve: ["sound", "faulty", "measure again"] };

export async function checkScreen(node, { kind, id }) {
  const isQueue = !id;
  const listed = isQueue ? await get("api/queue") : job.order.length ? job.order : inOrder(await get("api/modules"));
  const stops = listed.map((each) => (isQueue ? { kind: "photograph", id: each.id, cell: [each.row, each.column] } : { kind: each.kind, id: each.id }));
  if (isQueue && !stops.length) return void fill(node, h("p.muted.end", say("queue_done")));
  const screen = new CheckScreen(node, stops, isQueue);
  await screen.open(isQueue ? stops[0] : { kind, id });
  return { keys: (key) => screen.keys(key), refresh: () => screen.inTurn(() => screen.reload()) };
}

class CheckScreen {
  #photograph = new PhotographPane((change) => this.#correct(change), (change) => this.#judge(change));
  #parts = { top: h("div.row.top"), stage: h("div.stage"), head: h("section.head"), own: h("div"), foot: h("section.foot") };
  #at = 0; // among the stops
  #turn = Promise.resolve();

  constructor(node, stops, isQueue) {
    Object.assign(this, { node, stops, isQueue });
    const { top, stage, head, own, foot } = this.#parts;
    fill(node, h("div.check", top, stage, h("aside", head, own, foot)));
  }

  /** Keys that are pressed quickly act one after the other, each on what the last has left. */
  inTurn(action) {
    const done = this.#turn.then(action);
    this.#turn = done.catch(() => {});
    return done;
  }

  keys(key) {
    const own = {
      N: () => this.#go(1),
      P: () => this.#go(-1),
      U: () => this.#undo(),
      "Ctrl+Z": () => this.#undo(),
      B: () => this.#flip(),
      V: () => this.#switchTo(this.shown.kind === "curve" ? "photograph" : "curve"),
      Escape: () => (location.hash = "lot"),
    };
    const action = () => (this.shown.kind === "photograph" && this.#photograph.keys(key)) || own[key];
    return action() && ((event) => this.inTurn(() => action()?.(event)));
  }

  async open({ kind, id, cell }, how = {}) {
    const module = how.module ?? (await get("api/module", { kind, id }));
    const at = this.stops.findIndex((each) => each.id === id && String(each.cell) === String(this.isQueue ? cell : undefined));
    [this.#at, this.shown] = [at < 0 ? this.#at : at, { kind, id }];
    if (!this.isQueue && this.node.isConnected) history.replaceState(null, "", `#${address("module", { kind, id })}`);
    await this.#draw(module, { cell, ...how });
    const next = this.stops[this.#at + 1];
    if (next?.kind === "photograph" && next.id !== id) {
      get("api/module", { kind: next.kind, id: next.id }).then(({ photograph }) => fetchPictures(photograph)[0]).catch(() => {});
    }
  }

  async reload() {
    if (!this.#parts.own.querySelector("input:focus")) await this.#draw(await get("api/module", this.shown));
  }

  #go(step) {
    const stop = this.stops[this.#at + step];
    if (stop) return this.open(stop);
    return this.isQueue && step > 0 && dispatchEvent(new HashChangeEvent("hashchange")); // what is left of it
  }

  #switchTo(kind) {
    return this.module[kind] && this.open({ kind, id: this.module[kind].id }, { keepsView: true });
  }

  /** Between the module's first state and its last. */
  #flip() {
    const states = this.module[`${this.shown.kind}s`];
    return this.open({ kind: this.shown.kind, id: states.at(this.shown.id === states[0].id ? -1 : 0).id }, { keepsView: true });
  }

  async #correct(change) {
    const answer = await correct({ ...this.shown, ...change });
    if (answer?.module) await this.#draw(answer.module);
    else if (answer) {
      notify(say("dropped"));
      this.stops = this.stops.filter((each) => each.id !== this.shown.id);
      const next = this.stops[this.#at] ?? this.stops.at(-1);
      await (next ? this.open(next) : (location.hash = "report"));
    }
    return answer;
  }

  async #judge(change) {
    const isQueued = this.isQueue && String(this.stops[this.#at].cell) === String([this.#photograph.cell?.row, this.#photograph.cell?.column]);
    if ((!change || (await this.#correct(change))) && isQueued) await this.#go(1);
  }

  async #undo() {
    const undone = await undo();
    if (!undone?.module) return;
    const isHere = undone.id === this.shown.id && undone.kind === this.shown.kind && !this.isQueue;
    await (isHere ? this.#draw(undone.module) : this.open(undone, { module: undone.module }));
  }

  async #draw(module, how) {
    const { stage, own } = this.#parts;
    const pane = this.#photograph;
    this.module = module;
    if (this.shown.kind === "curve") {
      fill(stage, h("div.paper", curveChart(module.curve)));
      fill(own, curvePanel(module.curve, (change) => this.#correct(change)));
    } else {
      if (!stage.contains(pane.toolbar)) [fill(stage, pane.toolbar, pane.viewer.canvas), fill(own, pane.panel)];
      await pane.show(module.photograph, how);
    }
    this.#drawTop();
    this.#drawHead();
    this.#drawFoot();
  }

  #drawTop() {
    const { module, shown } = this;
    const inTurn = (action) => () => this.inTurn(action);
    const states = module[`${shown.kind}s`];
    const onchange = ({ target }) => this.open({ kind: shown.kind, id: target.value }, { keepsView: true });
    const tab = (kind) => button(say(kind), () => this.#switchTo(kind), { "aria-pressed": String(kind === shown.kind), key: kind !== shown.kind && "V" });
    fill(this.#parts.top,
      this.isQueue ? h("span.muted", say("queue_why")) : h("a", { href: "#lot" }, `← ${say("back")}`),
      h("span.grow"),
      states.length > 1 && h("label.row", say("state"), h("select", { value: shown.id, onchange }, options(states.map((each) => [each.id, each.label]))), h("kbd", "B")),
      module.photograph && module.curve && ["photograph", "curve"].map(tab),
      button(say("previous"), inTurn(() => this.#go(-1)), { key: "P" }),
      h("span.position", say("position", { at: this.#at + 1, total: this.stops.length })),
      button(say("next"), inTurn(() => this.#go(1)), { key: "N" }),
    );
  }

  #drawHead() {
    const { name, place, lost, findings } = this.module;
    fill(this.#parts.head,
      h("h2", name, h("small", place)),
      h("p.row", { "aria-live": "polite" }, verdictOf(this.module), lost != null && h("b.lost", say("lost", { pct: number(lost) }))),
      h("p.muted.told", { tabindex: 0 }, !this.module.is_latest && h("b", `${say("earlier")} `), findings.join(" ")),
    );
  }

  #drawFoot() {
    const { kind } = this.shown;
    const verdicts = [["", say("set_verdict")], ...VERDICTS[kind].map((name) => [name, words.verdicts[name]])];
    const onchange = ({ target }) => this.#correct({ verdict: target.value });
    fill(this.#parts.foot,
      h("p.row",
        button(say("undo"), () => this.inTurn(() => this.#undo()), { key: "U" }),
        h("select", { "aria-label": say("set_verdict"), onchange }, options(verdicts)),
        button(say("drop"), () => this.#correct({ drop: true })),
      ),
      [...this.module.changes, ...this.module.corrections.map((each) => each.text)].map((text) => h("p.muted", text)),
      h("p.muted", this.module[kind].particulars.map((pair) => pair.join(": ")).join(" · ")),
    );
  }
}
