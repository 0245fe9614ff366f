// Adding files to the job.

import { field, filePicker, fill, h, say, words } from "./dom.js";
import { get, job, post, takeStatus, upload } from "./job.js";

const ready = new Set(); // in the job's folder, but not yet measured
let uploading = null;

export function showProgress(progress) {
  const shown = uploading ?? progress;
  const count = shown?.total ? ` ${say("position", { at: shown.done, total: shown.total })}` : "";
  const bar = shown && h("progress", shown.total ? { max: shown.total, value: shown.done } : {});
  fill(document.querySelector("#progress"), shown && [words.progress[shown.what] + count, bar]);
}

export async function filesScreen(node) {
  const [state, unread] = [h("p.row"), h("section")];
  const told = {
    module: h("input", { placeholder: say("module_hint") }),
    irradiance: h("input", { type: "number", min: 0, max: 2000, step: "any" }),
    temperature: h("input", { type: "number", min: -60, max: 120, step: "any" }),
    modules_in_string: h("input", { type: "number", min: 1, max: 1000 }),
  };

  async function add(files) {
    const wanted = files.filter(([, name]) => !/(^|\/)(\.|~\$|Thumbs\.db$|desktop\.ini$)/.test(name));
    const failures = [];
    for (const [done, [file, name]] of wanted.entries()) {
      uploading = { what: "uploading", done, total: wanted.length };
      showProgress();
      await upload(file, name).then((kept) => ready.add(kept), (error) => failures.push(`${name}: ${error.message}`));
    }
    uploading = null;
    showProgress(job.status.progress);
    await refresh();
    if (failures.length) throw new Error(failures.slice(0, 5).join(" "));
  }

  async function measure(event) {
    event.preventDefault();
    const given = Object.entries(told).filter(([, input]) => input.value).map(([key, input]) => [key, input.value]);
    takeStatus(await post("measure", { files: [...ready], told: Object.fromEntries(given) }));
    ready.clear();
    await refresh();
  }

  async function refresh() {
    const details = await get("api/details");
    const hasModules = Object.values(job.status.counts).some(Boolean);
    fill(state,
      h("button.primary", { disabled: !ready.size }, say("measure")),
      ready.size ? say("chosen", { n: ready.size }) : hasModules && h("a", { href: "#lot" }, say("see_modules")),
    );
    const rows = details.unread.map((each) => h("tr", h("th", each.file), h("td", each.cause)));
    fill(unread, rows.length > 0 && h("div.card.unread", h("h2", say("unread")), h("table", rows)), h("p.muted", say("kept_in", details)));
  }

  const picked = (files) => add(files.map((file) => [file, file.webkitRelativePath || file.name]));
  const zone = h("div.drop",
    h("h2", say("drop_here")),
    h("p.muted", say("drop_kinds")),
    h("p.row", filePicker(say("choose_files"), { multiple: true }, picked), filePicker(say("choose_folder"), { webkitdirectory: true }, picked)),
  );
  node.ondragover = node.ondragleave = node.ondrop = (event) => {
    event.preventDefault();
    zone.classList.toggle("over", event.type === "dragover");
    if (event.type === "drop") Promise.all([...event.dataTransfer.items].map(dropped)).then((files) => add(files.flat()));
  };
  const about = h("form.card", { onsubmit: measure },
    h("h2", say("about_them")),
    h("p.muted", say("about_why")),
    Object.entries(told).map(([key, input]) => field(say(key), input)),
    state,
  );
  fill(node, h("h1", say("add_files")), h("div.beside", zone, about), unread);
  await refresh();
  return { refresh };
}

function dropped(item) {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  return entry ? filesUnder(entry) : file ? [[file, file.name]] : [];
}

async function filesUnder(entry) {
  if (entry.isFile) return [[await new Promise((...ends) => entry.file(...ends)), entry.fullPath.slice(1)]];
  const [reader, found] = [entry.createReader(), []];
  for (let some; (some = await new Promise((...ends) => reader.readEntries(...ends))).length; ) found.push(...some);
  return (await Promise.all(found.map(filesUnder))).flat();
}
