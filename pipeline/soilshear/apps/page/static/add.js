// Files are sent one by one, so that one refusal does not stop the others.
const form = document.getElementById("add");
const [drop, series, status, outcome] = ["drop", "series", "chosen", "outcome"].map((id) => document.getElementById(id));
let chosen = [];

function choose(files) {
  // One folder's own name is offered for the series, and is left out of its files' paths.
  const tops = new Set(files.map(({ path }) => (path.includes("/") ? path.split("/")[0] : "")));
  const folder = tops.size === 1 ? [...tops][0] : "";
  chosen = files.map(({ file, path }) => ({ file, path: folder ? path.slice(folder.length + 1) : path }));
  series.value ||= folder;
  const names = chosen.slice(0, 8).map(({ path }) => path).join(", ");
  status.textContent = `${chosen.length} to add: ${names}${chosen.length > 8 ? ", …" : ""}`;
  series.focus();
}

async function filesUnder(entry) {
  if (entry.isFile) return [{ file: await new Promise((...ends) => entry.file(...ends)), path: entry.fullPath.slice(1) }];
  const reader = entry.createReader();
  const files = [];
  for (let batch; (batch = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    for (const inner of batch) files.push(...(await filesUnder(inner)));
  }
  return files;
}

const withPaths = (files) => [...files].map((file) => ({ file, path: file.webkitRelativePath || file.name }));
for (const input of form.querySelectorAll("input[type=file]")) {
  input.addEventListener("change", () => choose(withPaths(input.files)));
}
addEventListener("dragover", (event) => {
  event.preventDefault();
  drop.classList.add("over");
});
addEventListener("dragleave", () => drop.classList.remove("over"));
addEventListener("drop", async (event) => {
  event.preventDefault();
  drop.classList.remove("over");
  const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  choose(entries.length ? (await Promise.all(entries.map(filesUnder))).flat() : withPaths(event.dataTransfer.files));
});

async function send({ file, path }) {
  // A file over the limit is not sent at all.
  const limit = Number(form.dataset.largestMb);
  if (file.size > limit * 1e6) {
    return { outcome: "refused", message: `It has more than ${limit} MB. Export less of it, or raise ingest.max_file_mb in configs/params.yaml.` };
  }
  try {
    const query = new URLSearchParams({ series: series.value, name: path });
    const headers = { "Content-Type": "application/octet-stream" };
    return await (await fetch(`${form.action}?${query}`, { method: "POST", headers, body: file })).json();
  } catch {
    return { outcome: "refused", message: "It could not be sent. Check that `soilshear serve` still runs, and add it again." };
  }
}

function paragraph(text, className = "") {
  return Object.assign(document.createElement("p"), { textContent: text, className });
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (!chosen.length) return outcome.replaceChildren(paragraph("Drop or choose the files first.", "banner error"));
  const replies = [];
  for (const each of chosen) {
    status.textContent = `Adding ${replies.length + 1} of ${chosen.length}…`;
    replies.push({ path: each.path, ...(await send(each)) });
  }
  const stored = replies.filter((reply) => reply.series);
  const refused = replies.filter((reply) => reply.outcome === "refused");
  const next = stored.length && `${form.dataset.next}?${new URLSearchParams({ series: stored[0].series })}`;
  if (next && !refused.length) return location.assign(next);
  status.textContent = `${stored.length} of ${chosen.length} are in the series.`;
  const causes = Map.groupBy(refused.length ? refused : replies, (reply) => reply.message);
  outcome.replaceChildren(
    ...[...causes].map(([message, alike]) => paragraph(`${alike.map(({ path }) => path).join(", ")}: ${message}`, "banner error")),
  );
  if (next) outcome.append(Object.assign(document.createElement("a"), { href: next, className: "button main", textContent: "Go on with those that were added" }));
});
