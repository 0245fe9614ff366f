// Building the page. Text only ever becomes text nodes, so a user's words are never markup.

export const words = {};

export function say(key, values = {}) {
  return words.text[key].replace(/{(\w+)}/g, (_, name) => values[name]);
}

export function number(value, digits = 1) {
  return value.toLocaleString(words.language, { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: "negative" });
}

/** `tag` may have classes, as in "p.muted". Attributes that start with "on" are listeners. */
export function h(tag, ...parts) {
  const [name, ...classes] = tag.split(".");
  const node = name.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", name.slice(4))
    : document.createElement(name);
  node.classList.add(...classes);
  const attributes = parts[0]?.constructor === Object ? parts.shift() : {};
  fill(node, ...parts);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on") || key === "value" || key === "checked") node[key] = value ?? "";
    else if (key === "tone") node.style.setProperty("--tone", value);
    else if (value !== false && value != null) node.setAttribute(key, value === true ? "" : value);
  }
  return node;
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((each) => each || each === 0));
  return node;
}

const SIGNS = { faulty: "✕", rejected: "✕", sound: "✓", accepted: "✓", "minor defects": "•" };
const TONES = { "✕": "bad", "✓": "good", "•": "fair", "?": "open" };

/** Each has a sign and a word, so that colour is never the only signal. */
export function badge(verdict, text = words.verdicts[verdict]) {
  const sign = SIGNS[verdict] ?? "?";
  return h(`span.badge.${TONES[sign]}`, h("b", { "aria-hidden": "true" }, sign), text);
}

export function verdictOf(module) {
  const critical = module.is_critical ? ` (${words.classes.critical})` : "";
  return badge(module.verdict, words.verdicts[module.verdict] + critical);
}

export function field(label, control) {
  return h("label.field", h("span", label), control);
}

export function options(pairs) {
  return pairs.map(([value, text]) => h("option", { value }, text));
}

export function button(text, onclick, { key, kind = "", ...more } = {}) {
  return h(`button${kind}`, { type: "button", onclick, "aria-keyshortcuts": key, ...more }, text, key && h("kbd", { "aria-hidden": "true" }, key));
}

export function filePicker(text, attributes, take) {
  const input = h("input", { type: "file", hidden: true, ...attributes });
  input.onchange = () => {
    take([...input.files]);
    input.value = "";
  };
  return h("span", button(text, () => input.click()), input);
}

/** Resolves with the value of the button that closed it. */
export function ask(...content) {
  const dialog = document.body.appendChild(h("dialog", h("form", { method: "dialog" }, content)));
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
  });
}

let fading;

export function notify(text, isError = false) {
  const notice = fill(document.querySelector("#notice"), text);
  notice.className = isError ? "error" : "";
  clearTimeout(fading);
  fading = setTimeout(() => fill(notice), isError ? 12000 : 2500);
}
