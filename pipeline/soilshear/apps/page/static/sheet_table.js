// The grid's state and how it is drawn. What was typed is kept apart from what is stored, by row key and column name.
export const table = document.getElementById("grid");
const element = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);
const emptyRow = (key) => ({ key, cells: {}, problems: {}, known: {}, marks: {}, note: "" });

export class Grid {
  typed = new Map();
  openGroups = new Set();
  history = [];

  constructor(data) {
    this.data = data;
    this.byKey = new Map(data.rows.map((row) => [row.key, row]));
    for (const { name, choices } of data.columns.filter((column) => column.choices.length)) {
      document.body.appendChild(element("datalist", { id: `choices-${name}` })).append(...choices.map((value) => element("option", { value })));
    }
    this.draw();
  }

  get rows() {
    return this.data.rows;
  }

  text(row, name) {
    return this.typed.get(row.key)?.[name] ?? row.cells[name] ?? "";
  }

  input([row, column]) {
    return table.tBodies[0].rows[row]?.cells[column + 1]?.querySelector("input");
  }

  // A new row goes after the last one of the same file and part.
  rowFor(key) {
    if (!this.byKey.has(key)) {
      const owner = (each) => JSON.stringify(JSON.parse(each).slice(0, 2));
      const last = this.rows.findLastIndex((row) => owner(row.key) === owner(key));
      this.byKey.set(key, emptyRow(key));
      this.rows.splice(last < 0 ? this.rows.length : last + 1, 0, this.byKey.get(key));
    }
    return this.byKey.get(key);
  }

  // `changes` are [key, column name, text]. Those of one call, or one run of typing in a cell, are undone together.
  change(changes, { isTyping = false, isUndoing = false } = {}) {
    const before = changes.map(([key, name]) => [key, name, this.text(this.rowFor(key), name)]);
    const typingIn = isTyping && String(changes[0].slice(0, 2));
    if (!isUndoing && changes.length && !(typingIn && typingIn === this.typingIn)) this.history.push(before);
    this.typingIn = typingIn;
    for (const [key, name, text] of changes) {
      const row = this.rowFor(key);
      const cells = { ...this.typed.get(key), [name]: text };
      if (text === (row.cells[name] ?? "")) delete cells[name];
      if (Object.keys(cells).length) this.typed.set(key, cells);
      else this.typed.delete(key);
      delete row.problems[name];
    }
    const isDrawn = ([key, name]) => this.drawn.has(key) && this.columns.some((column) => column.name === name);
    if (!changes.every(isDrawn)) return this.draw();
    for (const [key, name] of changes) {
      const cell = this.drawn.get(key).cells[this.columns.findIndex((column) => column.name === name) + 1];
      this.paint(cell, this.byKey.get(key), name);
    }
    this.count();
  }

  undo() {
    this.change(this.history.pop() ?? [], { isUndoing: true });
  }

  // Takes the sheet as it is now stored, under what was typed, and marks the cells that both have changed.
  rebase(data) {
    const old = this.byKey;
    this.data = data;
    this.byKey = new Map(data.rows.map((row) => [row.key, row]));
    this.history = [];
    for (const [key, cells] of this.typed) {
      const row = this.rowFor(key);
      for (const [name, text] of Object.entries(cells)) {
        const now = row.cells[name] ?? "";
        if (now === (old.get(key).cells[name] ?? "") || now === text) continue;
        row.problems[name] = `${now ? `Changed elsewhere to ${now}` : "Emptied elsewhere"}. Saving again keeps yours.`;
      }
    }
    this.draw();
  }

  draw() {
    const typedNames = new Set([...this.typed.values()].flatMap(Object.keys));
    this.columns = this.data.columns.filter((column) => column.is_first || this.openGroups.has(column.group) || typedNames.has(column.name));
    const head = element("thead");
    head.insertRow().append(
      element("th", { scope: "col", textContent: this.data.kind === "specimens" ? "File" : "Material" }),
      ...this.columns.map((column) => element("th", { scope: "col", textContent: column.label, title: column.name, className: column.is_number ? "number" : "" })),
    );
    for (const [index, { name }] of this.columns.entries()) {
      const longest = Math.max(0, ...this.rows.map((row) => (this.text(row, name) || (row.known[name] ?? "")).length));
      head.rows[0].cells[index + 1].style.minWidth = `${Math.min(longest, 28) + 2}ch`;
    }
    this.drawn = new Map(this.rows.map((row) => [row.key, this.drawRow(row)]));
    const body = element("tbody");
    body.append(...this.drawn.values());
    table.replaceChildren(head, body);
    this.count();
  }

  drawRow(row) {
    const [name, part, stage] = JSON.parse(row.key);
    const label = [name, part, stage && `stage ${stage}`].filter(Boolean).join(" · ");
    const line = element("tr");
    const head = line.appendChild(element("th", { scope: "row", textContent: label }));
    const note = [row.note, row.problems.stage].filter(Boolean).join(". ");
    if (note) head.append(element("small", { className: "muted", textContent: note }));
    for (const column of this.columns) {
      const cell = line.appendChild(element("td", { className: column.is_number ? "number" : "" }));
      const input = cell.appendChild(element("input", { size: 1, autocomplete: "off", spellcheck: false, readOnly: !this.data.is_editable }));
      input.setAttribute("aria-label", `${column.label} of ${label}`);
      if (column.choices.length) input.setAttribute("list", `choices-${column.name}`);
      this.paint(cell, row, column.name);
    }
    return line;
  }

  paint(cell, row, name) {
    const input = cell.firstChild;
    const text = this.text(row, name);
    const [mark, why] = (!text && row.marks[name]) || [];
    const problem = row.problems[name];
    if (input.value !== text) input.value = text;
    input.placeholder = { missing: "missing", asked: "asked for" }[mark] ?? (row.cells[name] ? "" : (row.known[name] ?? ""));
    input.title = (problem ?? why ?? "").replaceAll("`", "");
    input.ariaInvalid = problem ? "true" : null;
    const states = { changed: text !== (row.cells[name] ?? ""), missing: mark === "missing", asked: mark === "asked", wrong: Boolean(problem) };
    for (const [state, holds] of Object.entries(states)) cell.classList.toggle(state, holds);
    input.nextSibling?.remove();
    if (problem) cell.append(element("small", { textContent: input.title }));
  }

  count() {
    const missing = table.querySelectorAll("td.missing").length;
    const changed = [...this.typed.values()].flatMap(Object.keys).length;
    const some = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
    const parts = [some(this.rows.length, "row"), missing && `${some(missing, "value")} missing`, changed && `${some(changed, "change")} not saved`];
    const show = (id, text) => {
      const shown = document.getElementById(id);
      if (shown && shown.textContent !== text) shown.textContent = text;
    };
    show("count", parts.filter(Boolean).join(" · "));
    if (changed) show("saved", "There are new changes since the last save.");
  }
}
