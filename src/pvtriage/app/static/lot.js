// All modules at a glance.

import { badge, button, fill, h, number, options, say, verdictOf, words } from "./dom.js";
import { address, get, job } from "./job.js";

const AT_A_TIME = 60;
const byText = new Intl.Collator(undefined, { numeric: true }).compare;
const SORTS = {
  worst: (a, b) => a.urgency.map((value, at) => value - b.urgency[at]).find(Boolean) ?? 0,
  name: (a, b) => byText(a.name, b.name),
  place: () => 0,
  lost: (a, b) => (b.lost ?? -100) - (a.lost ?? -100),
};
const chosen = { verdict: "", finding: "", search: "", sort: "worst" }; // kept while a module is open

/** Filtered and sorted as the list is, which is also the order of "next". */
export function inOrder(modules) {
  const fits = (each) =>
    [each.verdict, ""].includes(chosen.verdict) &&
    [...each.findings, ""].includes(chosen.finding) &&
    `${each.place} ${each.name} ${each.id}`.toLowerCase().includes(chosen.search.toLowerCase());
  return (job.order = modules.filter(fits).sort(SORTS[chosen.sort]));
}

export async function lotScreen(node) {
  const [counts, tiles, end] = [h("div.row"), h("div.tiles"), h("p.muted.end")];
  let modules = [];

  function showMore(count = AT_A_TIME) {
    tiles.append(...job.order.slice(tiles.children.length, tiles.children.length + count).map(tile));
  }

  function draw(count) {
    inOrder(modules);
    fill(tiles);
    showMore(count);
    fill(end, !job.order.length && say(modules.length ? "none_fit" : "empty"));
    [...counts.children].forEach((each) => each.setAttribute("aria-pressed", each.value === chosen.verdict));
  }

  async function refresh() {
    modules = await get("api/modules");
    const choice = (value, ...text) => button(text, () => choose("verdict", value), { value, kind: ".chip" });
    fill(counts,
      choice("", `${say("all")} `, h("b", modules.length)),
      Object.entries(job.status.counts).map(([verdict, count]) => choice(verdict, badge(verdict), h("b", count))),
    );
    draw(Math.max(tiles.children.length, AT_A_TIME));
  }

  function choose(key, value) {
    chosen[key] = value;
    draw();
  }

  const control = (tag, key, label, ...parts) =>
    h(tag, { value: chosen[key], "aria-label": label, placeholder: label, oninput: ({ target }) => choose(key, target.value) }, parts);
  const findings = Object.entries(words.findings).filter(([key]) => key !== "sound");
  const filters = h("div.row",
    control("input", "search", say("search")),
    control("select", "finding", say("any_finding"), options([["", say("any_finding")], ...findings])),
    control("select", "sort", say("sort"), options(Object.entries(words.sorts))),
  );
  fill(node, h("div.filters", counts, filters), tiles, end);
  await refresh();
  new IntersectionObserver(([seen]) => seen.isIntersecting && showMore(), { root: node, rootMargin: "600px" }).observe(end);
  return { refresh };
}

function tile(module) {
  const { kind, id, version, sketch } = module;
  const picture = sketch
    ? h("svg:svg", { viewBox: "-8 -12 116 120", preserveAspectRatio: "none" }, h("svg:polyline", { points: sketch.map(([x, y]) => [x, 100 - y]).join(" ") }))
    : h("img", { src: address("picture/thumbnail", { id, version }), loading: "lazy", alt: "" });
  return h("a.tile", { href: `#${address("module", { kind, id })}`, title: module.summary },
    picture,
    h("h3", module.name, h("small", [module.is_string && say("string"), module.place].filter(Boolean).join(" · "))),
    h("p.row", verdictOf(module), module.lost != null && h("span.muted", say("lost", { pct: number(module.lost) }))),
    h("p.muted.summary", module.summary),
  );
}
