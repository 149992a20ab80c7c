// The grid's keys, tools, paste and save. A place is [row, column], counted among those shown.
import { Grid, table } from "./sheet_table.js";

const byId = (id) => document.getElementById(id);
const grid = new Grid(JSON.parse(byId("grid-data").textContent));
let cursor = [0, 0];
let anchor = cursor;
let isExtending = false;
let isBusy = false;

const placeOf = (input) => [input.closest("tr").sectionRowIndex, input.closest("td").cellIndex - 1];
const between = (one, other) => Array.from({ length: Math.abs(one - other) + 1 }, (_, step) => Math.min(one, other) + step);
const selection = () => [between(anchor[0], cursor[0]), between(anchor[1], cursor[1])];
const isBlock = () => String(anchor) !== String(cursor);
const textAt = (row, column) => grid.text(grid.rows[row], grid.columns[column].name);
const changeAt = (row, column, text) => [grid.rows[row].key, grid.columns[column].name, text];
const selectedPlaces = () => selection()[0].flatMap((row) => selection()[1].map((column) => [row, column]));

function moveTo([row, column], extend = false) {
  const within = (value, count) => Math.max(0, Math.min(value, count - 1));
  const input = grid.input([within(row, grid.rows.length), within(column, grid.columns.length)]);
  if (!input) return;
  isExtending = extend;
  input.focus();
  enter(input);
  isExtending = false;
  input.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function enter(input) {
  cursor = placeOf(input);
  if (!isExtending || !grid.input(anchor)) anchor = cursor;
  input.select();
  for (const cell of table.querySelectorAll(".selected")) cell.classList.remove("selected");
  if (isBlock()) for (const place of selectedPlaces()) grid.input(place).parentNode.classList.add("selected");
}

function say(message, isError = true) {
  Object.assign(byId("message"), { hidden: !message, textContent: message.replaceAll("`", ""), className: isError ? "banner error" : "banner" });
}

function change(changes) {
  if (grid.data.is_editable) grid.change(changes);
  moveTo(cursor, true);
}

function fillDown() {
  const [rows, columns] = selection();
  const top = rows[0];
  const isOpen = (row, column) => rows.length > 1 || !textAt(row, column);
  const below = (rows.length > 1 ? rows : between(top, grid.rows.length - 1)).slice(1);
  change(columns.flatMap((column) => below.filter((row) => isOpen(row, column)).map((row) => changeAt(row, column, textAt(top, column)))));
}

function undo() {
  grid.undo();
  moveTo(cursor);
}

function addRow(identity) {
  const row = grid.rowFor(JSON.stringify(identity));
  grid.draw();
  moveTo([grid.rows.indexOf(row), cursor[1]]);
}

function addStage() {
  const [file, part] = JSON.parse(grid.rows[cursor[0]].key);
  const own = grid.rows.map((row) => JSON.parse(row.key)).filter((key) => key[0] === file && key[1] === part);
  addRow([file, part, String(Math.max(1, ...own.map((key) => Number(key[2]) || 0)) + 1), 0]);
}

function goToMark(marks, after) {
  const inputs = [...table.querySelectorAll(`td:is(${marks}) input`)];
  const next = inputs.find((input) => after?.compareDocumentPosition(input) & Node.DOCUMENT_POSITION_FOLLOWING) ?? inputs[0];
  if (next) moveTo(placeOf(next));
  return Boolean(next);
}

// The grid is locked meanwhile, since what was typed during a save would go with the page.
async function post(address, fields) {
  isBusy = true;
  table.ariaBusy = "true";
  try {
    const response = await fetch(address, { method: "POST", body: new URLSearchParams(fields) });
    if (response.headers.get("Content-Type")?.includes("json")) return await response.json();
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    return { message: (page.querySelector("[role=alert]") ?? page.body).textContent };
  } catch {
    return { message: "soilshear does not answer. Copy your changes from the grid, then start `soilshear serve` again and open its new address." };
  } finally {
    isBusy = false;
    table.ariaBusy = null;
  }
}

async function save(next) {
  if (isBusy || !grid.data.is_editable) return;
  if (!grid.typed.size) return say("There are no changes to save.", false);
  const changed = grid.rows.filter((row) => grid.typed.has(row.key));
  const changes = Object.fromEntries(changed.map((row) => [row.key, grid.typed.get(row.key)]));
  const reply = await post(table.dataset.save, { stamp: grid.data.stamp, changes: JSON.stringify(changes) });
  if (reply.next) {
    grid.typed.clear();
    isBusy = true;
    say("Saved. The changed specimens are being read again.", false);
    return location.assign(next ?? reply.next);
  }
  for (const [key, problems] of Object.entries(reply.problems ?? {})) Object.assign(grid.rowFor(key).problems, problems);
  if (reply.grid) grid.rebase(reply.grid);
  else grid.draw();
  say(reply.message);
  if (!goToMark(".wrong")) moveTo(cursor);
}

async function paste(event) {
  const text = event.clipboardData.getData("text/plain");
  const lone = text.replace(/\r?\n$/, "");
  const isLone = !/[\t\r\n]/.test(lone);
  if (isLone && lone === text && !isBlock()) return;
  event.preventDefault();
  if (isBusy || !grid.data.is_editable) return;
  if (isLone) return change(selectedPlaces().map((place) => changeAt(...place, lone.trim())));
  const [[row], [column]] = selection();
  const place = [grid.rows.map((each) => each.key), row, grid.columns.slice(column).map((each) => each.name)];
  const reply = await post(table.dataset.paste, { text, place: JSON.stringify(place) });
  say(reply.message, !reply.changes);
  change(Object.entries(reply.changes ?? {}).flatMap(([key, cells]) => Object.entries(cells).map((cell) => [key, ...cell])));
}

function onKey(event) {
  const input = event.target;
  const isWhole = input.selectionStart === 0 && input.selectionEnd === input.value.length;
  const far = event.ctrlKey || event.metaKey ? Infinity : 1;
  const step = {
    ArrowUp: [-far, 0],
    ArrowDown: [far, 0],
    PageUp: [-15, 0],
    PageDown: [15, 0],
    Enter: [event.shiftKey ? -1 : 1, 0],
    ArrowLeft: (isWhole || input.selectionEnd === 0) && [0, -far],
    ArrowRight: (isWhole || input.selectionStart === input.value.length) && [0, far],
  }[event.key];
  const command = far > 1 && event.key.toLowerCase();
  if (event.altKey || event.isComposing) return;
  if (step) moveTo([cursor[0] + step[0], cursor[1] + step[1]], event.shiftKey && event.key !== "Enter");
  else if (event.key === "Delete" && isBlock()) change(selectedPlaces().map((place) => changeAt(...place, "")));
  else if (event.key === "F2") input.setSelectionRange(input.value.length, input.value.length);
  else if (event.key === "Escape") (byId("save") ?? byId("next-mark")).focus();
  else if (command === "d") fillDown();
  else if (command === "z") undo();
  else return;
  event.preventDefault();
}

table.addEventListener("keydown", onKey);
table.addEventListener("paste", paste);
table.addEventListener("focusin", (event) => event.target.matches("input") && enter(event.target));
table.addEventListener("beforeinput", (event) => isBusy && event.preventDefault());
table.addEventListener("input", (event) => grid.change([changeAt(...placeOf(event.target), event.target.value)], { isTyping: true }));
table.addEventListener("mousedown", (event) => {
  const line = event.target.closest("tbody tr");
  // A click in the cursor's own cell places the caret.
  if (!line || event.button || (event.target === document.activeElement && !isBlock())) return;
  event.preventDefault();
  moveTo([line.sectionRowIndex, event.target.closest("td, th").cellIndex - 1], event.shiftKey);
});
table.addEventListener("copy", (event) => {
  if (!isBlock()) return;
  const [rows, columns] = selection();
  event.clipboardData.setData("text/plain", rows.map((row) => `${columns.map((column) => textAt(row, column)).join("\t")}\n`).join(""));
  event.preventDefault();
});
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  save();
});
addEventListener("beforeunload", (event) => grid.typed.size && event.preventDefault());

const nextMark = () => goToMark(".missing, .asked, .wrong", grid.input(cursor)) || say("No cell is marked.", false);
const buttons = { save: () => save(), undo, fill: fillDown, "add-stage": addStage, "next-mark": nextMark };
for (const [id, action] of Object.entries(buttons)) byId(id)?.addEventListener("click", action);

byId("next")?.addEventListener("click", (event) => {
  if (!grid.typed.size) return;
  event.preventDefault();
  save(event.target.href);
});

byId("naming")?.addEventListener("submit", (event) => {
  event.preventDefault();
  const name = new FormData(event.target).get("name").trim();
  event.target.reset();
  if (grid.data.kind === "specimens") return change(selection()[0].map((row) => [grid.rows[row].key, "set", name]));
  const same = grid.rows.map((row) => JSON.parse(row.key)).find((key) => key[0].toLowerCase() === name.toLowerCase());
  if (name) addRow(same ?? [name, "", "", 0]);
});

for (const group of grid.data.groups.filter((each) => grid.data.columns.some((column) => column.group === each && !column.is_first))) {
  const box = Object.assign(document.createElement("input"), { type: "checkbox" });
  byId("groups").appendChild(document.createElement("label")).append(box, ` ${group}`);
  box.addEventListener("change", () => {
    grid.openGroups[box.checked ? "add" : "delete"](group);
    grid.draw();
    anchor = cursor = [cursor[0], 0];
    const last = grid.columns.findLastIndex((column) => column.group === group);
    if (box.checked) table.tHead.rows[0].cells[last + 1].scrollIntoView({ block: "nearest", inline: "nearest" });
  });
}
