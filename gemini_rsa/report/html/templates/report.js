"use strict";

function sortBy(table, heading) {
  const rising = heading.getAttribute("aria-sort") !== "ascending";
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
  const isText = heading.classList.contains("text");
  const compare = isText ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => a - b;
  const keyed = [...table.tBodies[0].rows].map((row) => {
    const text = row.cells[heading.cellIndex].textContent.trim();
    const key = isText ? text : parseFloat(text.replace("inf", "Infinity"));
    return { row, key, blank: isText ? !text : Number.isNaN(key) };
  });
  keyed.sort((a, b) => a.blank - b.blank || (rising ? compare(a.key, b.key) : compare(b.key, a.key)));
  table.tBodies[0].append(...keyed.map(({ row }) => row));
}

// A whole number matches a whole word, or "3" would find nearly every row. Anything else matches a part.
function matches(row, term, headings) {
  const cells = [...row.cells].map((cell) => cell.textContent.trim().toLowerCase());
  const [, name, sign, wanted] = term.match(/^(.+?)\s*([<>=])\s*(.+)$/) ?? [];
  if (sign) {
    const exact = headings.indexOf(name);
    const cell = cells[exact >= 0 ? exact : headings.findIndex((heading) => heading.includes(name))];
    if (sign === "=") return cell === wanted || parseFloat(cell) === Number(wanted);
    return sign === ">" ? parseFloat(cell) > Number(wanted) : parseFloat(cell) < Number(wanted);
  }
  if (/^\d+$/.test(term)) return cells.some((cell) => cell.split(/[\s,]+/).includes(term));
  return cells.some((cell) => cell.includes(term));
}

function addFilter(table) {
  const rows = [...table.tBodies[0].rows];
  const headings = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim().toLowerCase());
  const bar = Object.assign(document.createElement("p"), { className: "filter" });
  const input = Object.assign(document.createElement("input"), { type: "search" });
  const count = document.createElement("output");
  const first = rows[0].cells[0].textContent.trim();
  const example = `, such as: ${headings[0].replace(" no.", "")} = ${first}`;
  input.placeholder = "Filter" + (/^\d+$/.test(first) ? example : "");
  input.title = "Words, or tests on a column with =, < or >. Commas join several.";
  input.setAttribute("aria-label", `Filter ${table.getAttribute("aria-label")}`);
  input.addEventListener("input", () => {
    const terms = input.value.toLowerCase().split(",").map((term) => term.trim()).filter(Boolean);
    for (const row of rows) row.hidden = !terms.every((term) => matches(row, term, headings));
    count.value = terms.length ? `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows` : "";
  });
  bar.append(input, count);
  table.parentNode.before(bar);
}

for (const table of document.querySelectorAll("table.data")) {
  const rows = table.tBodies[0].rows.length;
  if (rows < 2) continue;
  for (const heading of table.tHead.rows[0].cells) {
    // Not a button, which Chromium leaves out of the heading that it repeats on each printed page.
    heading.tabIndex = 0;
    heading.title = "Sort by this column";
    heading.addEventListener("click", () => sortBy(table, heading));
    heading.addEventListener("keydown", (event) => event.key === "Enter" && sortBy(table, heading));
  }
  if (rows > 4) addFilter(table);
}

// Paper cannot be unfolded.
let folded = [];
addEventListener("beforeprint", () => {
  folded.push(...document.querySelectorAll("details:not([open])"));
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of folded) details.open = false;
  folded = [];
});
