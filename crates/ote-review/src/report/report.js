"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const [form, search, table, handler, mark, scope] = ["filters", "search", "table", "handler", "mark", "scope"].map(byId);

const views = all(".view").map((card) => ({
  card,
  ...JSON.parse(card.dataset.facts),
  text: all(".found", card).map((part) => part.textContent).join(" ").toLowerCase(),
}));

function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  const admits = (choice, values) => choice.value === "" || values.includes(choice.value);
  const candidates = views.filter((view) => view[scope.value]);
  const shown = new Set(candidates.filter((view) =>
    admits(handler, view[scope.value]) && admits(table, view.tables) && admits(mark, view.marks) &&
    words.every((word) => view.text.includes(word))));
  for (const view of views) view.card.hidden = !shown.has(view);
  byId("count").textContent = `Showing ${shown.size} of ${candidates.length}.`;
}

function clear() {
  search.value = table.value = handler.value = mark.value = "";
  scope.value = "policy";
  filter();
}

// A link may lead to a card that is filtered out, or inside a closed group.
function reveal(hash) {
  const card = byId(hash.slice(1)) ?? byId(decodeURIComponent(hash.slice(1)));
  if (!card?.matches(".card")) return;
  if (card.hidden) clear();
  const view = views.find((it) => it.card === card);
  if (card.hidden) scope.value = ["own", "show", "write"].find((name) => view[name]);
  filter();
  for (let open = card; open; open = open.parentElement.closest("details")) open.open = true;
  card.firstElementChild.focus();
  card.scrollIntoView();
}

function step(by) {
  const cards = views.map((view) => view.card).filter((card) => !card.hidden);
  const at = cards.indexOf(document.activeElement.closest(".view"));
  cards[Math.min(Math.max(at + by, 0), cards.length - 1)]?.firstElementChild.focus();
}

// The matrix is one stop for Tab, and the arrow keys move within it.
const cells = all("#matrix button");

function enter(cell) {
  for (const other of cells) other.tabIndex = other === cell ? 0 : -1;
}

function neighbour(cell, key) {
  const across = key === "ArrowLeft" || key === "ArrowRight";
  const line = cells.filter((other) => across || other.dataset.handler === cell.dataset.handler);
  return line[line.indexOf(cell) + (key === "ArrowLeft" || key === "ArrowUp" ? -1 : 1)];
}

for (const cell of cells) {
  cell.addEventListener("focus", () => enter(cell));
  cell.addEventListener("keydown", (event) => {
    if (!event.key.startsWith("Arrow") || event.altKey) return;
    event.preventDefault();
    neighbour(cell, event.key)?.focus();
  });
  cell.addEventListener("click", () => {
    clear();
    [table.value, handler.value, scope.value] = [cell.dataset.table, cell.dataset.handler, "own"];
    filter();
    step(1);
    byId("views").scrollIntoView();
  });
}

form.addEventListener("input", filter);
form.addEventListener("reset", (event) => (event.preventDefault(), clear()));
form.addEventListener("submit", (event) => (event.preventDefault(), step(1)));

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape") return clear();
  const action = { "/": () => search.select(), j: () => step(1), k: () => step(-1) }[event.key];
  if (!action || event.target.matches("input, select")) return;
  event.preventDefault();
  if (event.key === "/") search.focus();
  action();
});

// Following the same link twice does not change the address.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (link?.hash === location.hash) reveal(link.hash);
});
window.addEventListener("hashchange", () => reveal(location.hash));

enter(cells[0]);
filter();
reveal(location.hash);
