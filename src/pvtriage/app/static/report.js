// Signing off, and downloading the reports.

import { badge, button, field, fill, h, say, words } from "./dom.js";
import { address, correct, get, job, post } from "./job.js";

export async function reportScreen(node) {
  const name = h("input", { required: true, maxlength: 200, value: JSON.parse(sessionStorage.getItem("signature"))?.by ?? job.status.inspector });
  const [result, downloads] = [h("div"), h("div.downloads")];

  async function refresh() {
    const summary = await get("api/summary");
    fill(downloads, summary.signed && h("p", badge("sound", summary.signed)));
    fill(result, outcome(summary), corrections(summary, refresh));
  }

  async function write(route, message) {
    fill(downloads, h("p.muted", `${words.progress.reporting}…`));
    const summary = await post(route, message).finally(() => fill(downloads));
    job.status = await get("api/status");
    const link = (file) => h(`a.button${file === "job.pdf" ? ".primary" : ""}`, { href: `download/${file}`, download: true }, say("download", { name: file }));
    fill(downloads, summary.signed && h("p", badge("sound", summary.signed)), h("p.row", Object.keys(summary.downloads).map(link)));
  }

  const onsubmit = (event) => {
    event.preventDefault();
    write("sign", { by: name.value });
  };
  const signing = h("form.card", { onsubmit },
    h("h2", say("sign")),
    h("p.muted", say("sign_why")),
    field(say("name"), name),
    h("p.row", h("button.primary", say("sign")), button(say("write"), () => write("report"))),
    downloads,
  );
  fill(node, h("div.beside", result, signing));
  await refresh();
  return { refresh };
}

function outcome({ missing }) {
  const { lot, counts } = job.status;
  return h("section.card",
    h("h2", say("result")),
    lot ? [h("p.large", badge(lot.decision, words.decisions[lot.decision])), h("p", lot.summary)] : h("p.muted", say("no_lot")),
    h("div.counts", Object.entries(counts).map(([verdict, count]) => h("div", h("b", count), badge(verdict)))),
    missing.length > 0 && h("p", h("a", { href: "#details" }, say("missing", { names: missing.join(", ") }))),
  );
}

function corrections({ corrections: made, confirmed }, refresh) {
  const rows = made.map(({ kind, id, number, text, dropped }) =>
    h("tr",
      h("th", dropped ? id : h("a", { href: `#${address("module", { kind, id })}` }, id)),
      h("td", text),
      h("td", button(say("undo"), () => correct({ kind, id, undo: number }).then(refresh))),
    ),
  );
  return h("section.card",
    h("h2", say("corrections")),
    rows.length ? h("table", rows) : h("p.muted", say("no_corrections")),
    confirmed > 0 && h("p.muted", say("confirmed", { n: confirmed })),
  );
}
