// The bar at the top, and which screen is shown. A screen may return `keys` and `refresh`.

import { checkScreen } from "./check.js";
import { detailsScreen } from "./details.js";
import { ask, badge, button, fill, h, notify, say, words } from "./dom.js";
import { filesScreen, showProgress } from "./files.js";
import { get, job, settle, signature, takeStatus } from "./job.js";
import { lotScreen } from "./lot.js";
import { reportScreen } from "./report.js";

const SCREENS = { files: filesScreen, details: detailsScreen, lot: lotScreen, queue: checkScreen, report: reportScreen, module: checkScreen };
let screen = {};
let shownName;

async function show() {
  const [name, query] = location.hash.slice(1).split("?");
  const isEmpty = !Object.values(job.status.counts).some(Boolean);
  shownName = Object.hasOwn(SCREENS, name) ? name : isEmpty ? "files" : "lot";
  const node = h(`div.screen.${shownName}-screen`);
  screen = {};
  drawBar();
  fill(document.querySelector("#screen"), node);
  const made = await SCREENS[shownName](node, Object.fromEntries(new URLSearchParams(query)));
  if (node.isConnected) screen = made ?? {};
}

function drawBar() {
  const { name, lot, progress, language } = job.status;
  const tab = shownName === "module" ? "lot" : shownName;
  const signed = JSON.parse(sessionStorage.getItem("signature"));
  const bar = h("header", { id: "bar" },
    h("img", { src: "static/icon.svg", alt: "" }),
    h("strong", { title: name }, name),
    h("nav", Object.entries(words.screens).map(([key, text]) => h("a", { href: `#${key}`, "aria-current": key === tab && "page" }, text))),
    h("span.decision", { role: "status", title: lot?.summary }, lot && badge(lot.decision, words.decisions[lot.decision])),
    signed && button(signed.by, () => signature(true), { title: signed.reason }),
    button(say("other_language"), () => settle({ language: language === "en" ? "es" : "en" })),
    button(say("help"), help, { key: "?" }),
  );
  // Replacing it would take the keyboard's focus away.
  if (!bar.isEqualNode(document.querySelector("#bar"))) document.querySelector("#bar").replaceWith(bar);
  showProgress(progress);
}

function help() {
  const rows = Object.entries(words.keys).map(([key, text]) => h("tr", h("th", h("kbd", key)), h("td", text)));
  return ask(h("h2", say("help")), h("table", rows), h("p", h("button", say("close"))));
}

async function takeWords() {
  Object.assign(words, await get("api/words"));
  document.documentElement.lang = words.language;
}

/** Another tab, a command, or the measuring may have changed the job. */
async function watch() {
  const before = job.status;
  try {
    const status = await get("api/status");
    if (before === job.status) {
      takeStatus(status);
      if (status.revision !== before.revision || status.is_busy !== before.is_busy) await screen.refresh?.();
      if (status.problem && status.problem !== before.problem) notify(status.problem, true);
    }
  } finally {
    setTimeout(watch, job.status.is_busy ? 400 : 1000);
  }
}

function onKey(event) {
  const isTyping = event.target.matches("input:not([type=range], [type=checkbox]), select, textarea");
  const isOwn = event.target.matches("button, a, input") && ["Enter", " "].includes(event.key);
  const movesSlider = event.target.matches("[type=range]") && event.key.startsWith("Arrow");
  if (isTyping || isOwn || movesSlider || document.querySelector("dialog")) return;
  const isShortcut = (event.ctrlKey && !event.altKey) || event.metaKey; // AltGr is Ctrl with Alt
  const key = (isShortcut ? "Ctrl+" : "") + (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  const action = key === "?" ? help : screen.keys?.(key);
  if (action) {
    event.preventDefault();
    action(event);
  }
}

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  notify(event.reason.message, true);
});
[job.status] = await Promise.all([get("api/status"), takeWords()]);
document.title = `${job.status.name} · pvtriage`;
job.onStatus = () => (job.status.language === words.language ? drawBar() : takeWords().then(show));
addEventListener("hashchange", show);
addEventListener("keydown", onKey);
// After a click, Enter should confirm a cell, and not press that button again.
addEventListener("click", (event) => event.detail && event.target.closest(".check button")?.blur());
setTimeout(watch, 1000);
show();
