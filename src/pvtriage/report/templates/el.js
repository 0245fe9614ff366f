const dialog = document.querySelector("dialog");
let enlarged;

function enlarge(cell) {
  enlarged = cell;
  const { x, y, width, height } = cell.getBBox();
  const margin = 16;
  const view = [x - margin, y - margin, width + 2 * margin, height + 2 * margin];
  dialog.querySelector("svg").setAttribute("viewBox", view.join(" "));
  dialog.querySelector("use").setAttribute("href", "#" + cell.parentNode.querySelector("g").id);
  dialog.querySelector("#enlarged").textContent = cell.textContent;
  dialog.querySelector("#owner").textContent = cell.closest("article").querySelector("h3").textContent;
  const values = cell.dataset.measures.split(" ");
  dialog.querySelectorAll("dd").forEach((field, index) => (field.textContent = values[index]));
  if (!dialog.open) dialog.showModal();
}

function neighbour(cell, key) {
  const columns = Number(cell.parentNode.dataset.columns);
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[key];
  const cells = [...cell.parentNode.querySelectorAll("rect")];
  return cells[cells.indexOf(cell) + step];
}

function showLayer(layer, shown) {
  // Variables, unlike selectors, reach into the enlarged copy.
  document.documentElement.style.setProperty("--" + layer, shown ? "" : "0");
  document.querySelectorAll(`[data-layer=${layer}]`).forEach((box) => (box.checked = shown));
}

addEventListener("change", ({ target }) => showLayer(target.dataset.layer, target.checked));
addEventListener("click", ({ target }) => {
  if (target.matches(".module rect")) enlarge(target);
});
addEventListener("keydown", (event) => {
  const pressed = ["Enter", " "].includes(event.key) && event.target.matches(".module rect");
  const cell = dialog.open ? neighbour(enlarged, event.key) : pressed && event.target;
  if (cell) {
    event.preventDefault();
    enlarge(cell);
  }
});
