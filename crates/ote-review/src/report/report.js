"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const form = byId("filters");
const fields = ["search", "table", "handler", "mark", "scope"].map(byId);
const [search, table, handler, mark, scope] = fields;
const unset = (field) => (field === scope ? "policy" : "");
const scopes = all("option", scope).map((option) => option.value);

// An item is whatever the filters can hide: a line of the answer, a finding, a list of what was covered, or a view.
const items = all(".item").map((card) => {
  const facts = JSON.parse(card.dataset.facts);
  const text = [facts.words ?? "", ...all(".found", card).map((part) => part.textContent)].join(" ").toLowerCase();
  return { ...facts, card, text, isView: card.matches(".view") };
});
const views = items.filter((item) => item.isView);

function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  const admits = (field, values) => field.value === "" || values === undefined || values.includes(field.value);
  for (const item of items) {
    const handlers = item.isView ? item[scope.value] : item.handlers;
    item.card.hidden = !(handlers !== null && admits(handler, handlers) && admits(table, item.tables) &&
      admits(mark, item.marks) && words.every((word) => item.text.includes(word)));
  }
  const narrowed = [search, table, handler].some((field) => field.value.trim() !== "");
  for (const holder of all(".holder, .group:has(.item)")) {
    holder.hidden = !holder.querySelector(".item:not([hidden])");
    // A match must not stay folded away.
    if (holder.matches(".group") && (narrowed || holder.dataset.forced)) {
      holder.open = narrowed;
      holder.dataset.forced = narrowed ? "yes" : "";
    }
  }
  for (const view of views) if (!view.card.hidden) showEvidence(view.card);
  const count = (selector) => all(`${selector}:not([hidden])`).length;
  byId("count").textContent = `Showing ${count(".view")} of ${views.filter((view) => view[scope.value]).length}.`;
  byId("matches").textContent = narrowed ? `Tables: ${count(".table")}. Findings: ${count(".finding")}. Views: ${count(".view")}.` : "";
}

function showEvidence(card) {
  const runs = all(".evidence", card);
  const own = runs.find((run) => run.dataset.handler === handler.value);
  for (const run of runs) run.hidden = run !== (own ?? runs[0]);
  for (const note of all(".borrowed", card)) note.hidden = handler.value === "" || own !== undefined;
}

// The address holds the filters after what it points at, as in #views?handler=posts%23show.
const decode = (text) => new URLSearchParams(`text=${text}`).get("text");
const target = () => decode(location.hash.slice(1).split("?")[0]);

function remember(method, id = target()) {
  const set = fields.filter((field) => field.value !== unset(field));
  const query = new URLSearchParams(set.map((field) => [field.id, field.value])).toString();
  const hash = `#${encodeURIComponent(id)}${query && "?"}${query}`;
  if (hash !== (location.hash || "#")) history[method](null, "", hash);
}

function restore() {
  const query = new URLSearchParams(location.hash.split("?")[1]);
  for (const field of fields) {
    field.value = query.get(field.id) ?? unset(field);
    if (field.selectedIndex === -1) field.value = unset(field);
  }
  filter();
  reveal(target());
}

function clear() {
  for (const field of fields) field.value = unset(field);
  filter();
}

// A link may lead to a card that is filtered out, or inside a closed group.
function reveal(id) {
  const element = byId(id);
  if (!element) return;
  const view = views.find((it) => it.card === element);
  const rescope = () => {
    if (view && !view[scope.value]) scope.value = scopes.find((name) => view[name]);
    filter();
  };
  rescope();
  if (element.hidden) {
    clear();
    rescope();
  }
  for (let open = element.closest("details"); open; open = open.parentElement.closest("details")) open.open = true;
  const stop = element.firstElementChild;
  if (!stop.matches("summary")) stop.tabIndex = -1;
  stop.focus({ preventScroll: true });
  element.scrollIntoView();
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
  cell.addEventListener("focus", () => {
    enter(cell);
    if (cell.matches(":focus-visible")) cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
  cell.addEventListener("keydown", (event) => {
    if (!event.key.startsWith("Arrow") || event.altKey) return;
    event.preventDefault();
    neighbour(cell, event.key)?.focus({ preventScroll: true });
  });
  cell.addEventListener("click", () => {
    remember("replaceState", "tables");
    clear();
    [table.value, handler.value, scope.value] = [cell.dataset.table, cell.dataset.handler, "own"];
    filter();
    remember("pushState", "views");
    step(1);
    byId("views").scrollIntoView();
  });
}

// What sticks to an edge must not cover what is scrolled to.
const sticky = { "--nav": ["nav", "height"], "--heads": ["#matrix thead", "height"], "--names": ["#matrix thead td", "width"] };
for (const [name, [selector, size]] of Object.entries(sticky)) {
  const element = document.querySelector(selector);
  const measure = () => document.documentElement.style.setProperty(name, `${element.getBoundingClientRect()[size]}px`);
  new ResizeObserver(measure).observe(element);
  measure();
}

form.addEventListener("input", (event) => {
  filter();
  remember(event.target === search ? "replaceState" : "pushState", "");
});
form.addEventListener("reset", (event) => (event.preventDefault(), clear(), remember("pushState", "")));
form.addEventListener("submit", (event) => (event.preventDefault(), step(1)));

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape") return form.reset();
  const action = { "/": () => search.select(), j: () => step(1), k: () => step(-1) }[event.key];
  if (!action || event.target.matches("input, select")) return;
  event.preventDefault();
  if (event.key === "/") search.focus();
  action();
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const id = link.getAttribute("href").slice(1);
  // The entry comes first, so that Back returns to where the page was.
  remember("pushState", id);
  reveal(id);
  remember("replaceState", id);
});

for (const name of ["popstate", "pageshow"]) window.addEventListener(name, restore);

enter(cells[0]);
restore();
