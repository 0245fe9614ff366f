// The report's particulars, the limits and the lot. Each field is saved as it is left.

import { button, field, filePicker, fill, h, options, say, words } from "./dom.js";
import { get, job, settle, upload } from "./job.js";

export async function detailsScreen(node) {
  async function draw() {
    const details = await get("api/details");
    const withFile = (key) => async ([file]) => settle({ [key]: await upload(file) }).then(draw);
    fill(node, h("div.columns", particulars(details, withFile("logo"), draw), limits(details, withFile("contract")), lot(details)));
  }
  await draw();
  return { refresh: () => node.contains(document.activeElement) || draw() };
}

function particulars(details, takeLogo, draw) {
  const fields = Object.entries(words.particulars).map(([key, label]) => {
    const onchange = ({ target }) => settle({ particulars: { [key]: target.value } });
    return field(label, h("input", { value: details.particulars[key], maxlength: 2000, onchange }));
  });
  const remove = [say("has_logo"), button(say("remove"), () => settle({ logo: null }).then(draw))];
  const picker = filePicker(say("logo"), { accept: "image/png,image/jpeg" }, takeLogo);
  return h("section.card", h("h2", say("particulars")), fields, h("p.row", picker, details.has_logo && remove));
}

function limits(details, takeContract) {
  const fields = Object.entries(words.limits).map(([key, label]) => {
    const scale = key.endsWith("_share") ? 100 : 1;
    const onchange = ({ target }) => target.reportValidity() && settle({ limits: { [key]: target.value / scale } });
    const value = +(scale * details.limits[key]).toFixed(6);
    return field(label, h("input", { type: "number", required: true, min: 0, max: 100, step: "any", value, onchange }));
  });
  const onchange = ({ target }) => settle({ limits: { peers: target.checked } });
  return h("section.card",
    h("h2", say("limits")),
    fields,
    h("p", h("label", h("input", { type: "checkbox", checked: details.limits.peers, onchange }), ` ${say("peers")}`)),
    details.rules.map((rule) => h("p.muted", rule)),
    h("p", filePicker(say("contract"), { accept: ".yaml,.yml" }, takeContract)),
  );
}

function lot({ lot: stated, levels, aqls }) {
  const byClass = typeof stated?.aql === "object";
  const choices = [...aqls.map((aql) => [aql, aql.toLocaleString(words.language)]), ...(byClass ? [["", say("aql_by_class")]] : [])];
  const size = h("input", { type: "number", min: 2, value: stated?.size });
  const level = h("select", { value: stated?.level ?? "II" }, options(levels.map((each) => [each, each])));
  const aql = h("select", { value: byClass ? "" : (stated?.aql ?? 2.5) }, options(choices));
  const plan = h("p.plan");
  const showPlan = () => fill(plan, job.status.lot && say("plan", job.status.lot));
  const onchange = () => {
    const given = size.value ? { size: +size.value, level: level.value, aql: +aql.value || stated.aql } : null;
    return settle({ lot: given }).then(showPlan);
  };
  showPlan();
  return h("section.card", { onchange },
    h("h2", say("lot")),
    h("p.muted", say("lot_why")),
    [field(say("size"), size), field(say("level"), level), field(say("aql"), aql), plan],
  );
}
