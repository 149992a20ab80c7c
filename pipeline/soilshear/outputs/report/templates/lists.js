// Adds a filter and sorting to each long table of the class "list". Without it, the tables are simply as written.
"use strict";

const FEWEST_ROWS = 10;
const inWords = new Intl.Collator("en", { numeric: true }).compare;

function addFilter(table, rows) {
  const line = document.createElement("p");
  const field = document.createElement("input");
  const count = document.createElement("span");
  const scope = document.querySelector(".pager") ? " on this page" : "";
  const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase());
  line.className = "filter";
  field.type = "search";
  field.placeholder = field.ariaLabel = `Filter the ${rows.length} rows${scope}`;
  count.role = "status";
  field.addEventListener("input", () => {
    const words = field.value.toLowerCase().split(/\s+/).filter(Boolean);
    rows.forEach((row, index) => (row.hidden = !words.every((word) => texts[index].includes(word))));
    const shown = rows.filter((row) => !row.hidden).length;
    count.textContent = words.length ? `${shown} of ${rows.length} rows${scope} match “${field.value}”.` : "";
  });
  line.append(field, " ", count);
  table.before(line);
}

function sortBy(heading, rows) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  const isNumber = heading.classList.contains("number");
  const keyed = rows.map((row) => {
    const text = row.cells[heading.cellIndex].textContent.trim();
    return { row, key: isNumber && !/^(yes|no)$/.test(text) ? parseFloat(text.replace("−", "-")) : text };
  });
  // A row without a value comes last, in either direction.
  const isEmpty = ({ key }) => key === "" || Number.isNaN(key);
  const compare = (a, b) => (typeof a === "number" ? a - b : inWords(a, b));
  const filled = keyed.filter((each) => !isEmpty(each)).sort((a, b) => sign * compare(a.key, b.key));
  rows[0].parentNode.append(...[...filled, ...keyed.filter(isEmpty)].map(({ row }) => row));
  for (const other of heading.parentNode.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
}

for (const table of document.querySelectorAll("table.list")) {
  const rows = [...(table.tBodies[0]?.rows ?? [])];
  if (rows.length < FEWEST_ROWS) continue;
  addFilter(table, rows);
  for (const heading of table.tHead.rows[0].cells) {
    if (!heading.textContent.trim()) continue;
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    button.title = "Sort by this column";
    button.addEventListener("click", () => sortBy(heading, rows));
    heading.append(button);
  }
}
