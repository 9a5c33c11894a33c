// The words beside the canvas. Whatever comes from the deck is set as text, never as markup.

const capital = (text) => text[0].toUpperCase() + text.slice(1);

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function patch(colour, properties = {}) {
  const element = make("span", { className: "patch", ...properties });
  element.style.background = `var(--${colour})`;
  return element;
}

function legendOf(title, { names, low, high }) {
  const short = (value) => (value && (high >= 1e6 || high < 1e-2) ? value.toExponential(2).toUpperCase() : `${Number(value.toPrecision(3))}`);
  const edges = Array.from({ length: names.length + 1 }, (_, at) => (low * (names.length - at) + high * at) / names.length);
  return [
    make("b", {}, capital(title)),
    make("div", { className: "bands" }, ...names.map((name) => patch(name))),
    make("div", { className: "edges" }, ...edges.map((edge) => make("span", {}, short(edge)))),
  ];
}

// What a node or element is, and all its values in the load case.
function readingOf(model, thing, loadCase) {
  const facts = [];
  if (thing.group) {
    facts.push(`${thing.nodes.length > 1 ? "Nodes" : "At node"} ${thing.nodes.map((at) => at + 1).join(", ")}.`);
  } else {
    const fixed = model.freedoms.filter((_, bit) => model.fixed[thing.number - 1] & (1 << bit));
    facts.push(`At ${thing.centre.join(", ")}.`, fixed.length ? `Fixed in ${fixed.join(", ")}.` : "");
  }
  const parts = [make("h4", {}, capital(model.nameOf(thing))), make("p", { className: "note" }, facts.join(" "))];
  if (loadCase) parts.push(make("p", { className: "note" }, `In load case ${loadCase.number}:`));
  for (const table of loadCase?.tables ?? []) {
    const first = table.group === thing.group ? table.ids.indexOf(thing.number) : -1;
    if (first < 0) continue;
    const type = model.types[table.kind], rows = [];
    for (let row = first; table.ids[row] === thing.number; row++) rows.push(row);
    const line = (name, cells) => make("tr", {}, make("th", { className: "text" }, name), ...cells.map((text) => make("td", {}, text)));
    const points = rows.length > 1 ? [line("point", rows.map((row) => table.points[row]))] : [];
    const values = type.columns.map(([name], column) => line(name, rows.map((row) => model.textsOf(table, column)[row])));
    parts.push(make("table", {}, make("caption", {}, capital(type.title)), ...points, ...values));
  }
  return parts;
}
