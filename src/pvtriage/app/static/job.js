// Talking to the server, and what the page knows of the job.

import { ask, field, h, notify, say } from "./dom.js";

export const job = { status: null, onStatus: () => {}, order: [] };
const undoable = [];

export function address(path, query) {
  return query ? `${path}?${new URLSearchParams(query)}` : path;
}

async function call(path, init) {
  const response = await fetch(path, init).catch(() => Promise.reject(new Error(say("offline"))));
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

export function get(path, query) {
  return call(address(path, query));
}

export function post(name, message = {}) {
  const headers = { "Content-Type": "application/json" };
  return call(`api/${name}`, { method: "POST", headers, body: JSON.stringify(message) });
}

/** Resolves with its name in the job. */
export async function upload(file, name = file.name) {
  return (await call(address("api/upload", { name }), { method: "PUT", body: file })).name;
}

export function takeStatus(status) {
  job.status = status;
  job.onStatus();
}

export async function settle(message) {
  takeStatus(await post("settle", message));
  notify(say("saved"));
}

/** Who is checking, and why. It asks once, unless `again`. Resolves with null if they decline. */
export async function signature(again = false) {
  const known = JSON.parse(sessionStorage.getItem("signature"));
  if (known && !again) return known;
  const by = h("input", { required: true, maxlength: 200, pattern: ".*\\S.*", value: known?.by ?? job.status.inspector });
  const reason = h("input", { required: true, maxlength: 1000, pattern: ".*\\S.*", value: known?.reason ?? say("usual_reason") });
  const answer = await ask(
    h("h2", say("who")),
    h("p.muted", say("who_why")),
    field(say("name"), by),
    field(say("reason"), reason),
    h("p.row", h("button.primary", { value: "yes" }, say("go_on")), h("button", { formnovalidate: true }, say("cancel"))),
  );
  if (answer !== "yes") return null;
  sessionStorage.setItem("signature", JSON.stringify({ by: by.value, reason: reason.value }));
  job.onStatus();
  return signature();
}

/** Resolves with the server's answer, or with null if nothing was changed. */
export async function correct(change) {
  const signed = await signature();
  if (!signed) return null;
  const answer = await post("correct", { ...signed, ...change });
  if (!change.undo) undoable.push({ kind: change.kind, id: change.id, cell: change.cell, undo: answer.number });
  takeStatus(answer.status);
  return answer;
}

/** This tab's last correction. Resolves as `correct` does, with what it was about. */
export async function undo() {
  const last = undoable.pop();
  if (!last) return notify(say("nothing_to_undo"));
  return { ...last, ...(await correct(last)) };
}
