// Chooses the view that the address names, and wires up the bar at the top.
import { address, h } from "./text.js";
import { cases, implementations, stored } from "./model.js";
import { notFound } from "./parts.js";
import { overviewView } from "./overview.js";
import { implementationView } from "./implementation.js";
import { casesView, caseView } from "./cases.js";
import { openPointsView } from "./open-points.js";
import { fuzzingView } from "./fuzzing.js";
import { queriesView, queryStudies } from "./queries.js";
import { stressed, stressView } from "./stress.js";
import { changesView } from "./changes.js";

/** @import { Children, Place } from "./text.js" */

/** @typedef {{draw: (place: Place) => Children, tab: string}} View */

/** @type {Map<string, View>} */
const VIEWS = new Map([
  ["", { draw: overviewView, tab: "" }],
  ["implementation", { draw: implementationView, tab: "" }],
  ["cases", { draw: casesView, tab: "cases" }],
  ["case", { draw: caseView, tab: "cases" }],
  ["open", { draw: openPointsView, tab: "open" }],
  ["fuzzing", { draw: fuzzingView, tab: "fuzzing" }],
  ["queries", { draw: queriesView, tab: "queries" }],
  ["stress", { draw: stressView, tab: "stress" }],
  ["changes", { draw: changesView, tab: "changes" }],
]);

/** @type {[view: string, title: string, isOffered: boolean][]} */
const TABS = [
  ["", "Overview", true],
  ["cases", "Cases", cases.size > 0],
  ["open", "Open points", true],
  ["fuzzing", "Fuzzing", implementations.some((one) => one.fuzzing)],
  ["queries", "Queries", queryStudies.length > 0],
  ["stress", "Stress", stressed.length > 0],
  ["changes", "Changes", implementations.some((one) => one.comparison)],
];

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const topSearch = /** @type {HTMLInputElement} */ (byId("search").querySelector("input"));

/** @type {() => void} */
function showPlace() {
  const place = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const chosen = VIEWS.get(place.view ?? "");
  const tabs = TABS.filter(([, , isOffered]) => isOffered).map(([view, title]) =>
    h("a", { href: address({ view }), "aria-current": view === chosen?.tab && "page" }, title),
  );
  byId("tabs").replaceChildren(...tabs);
  const content = chosen ? chosen.draw(place) : notFound("view");
  byId("view").replaceChildren(h("div", place.view ? "column" : "", content));
  document.title = `${document.querySelector("h1")?.textContent} · JMESPath conformance`;
}

addEventListener("hashchange", () => {
  showPlace();
  // Going back, the browser puts the reader where they were.
  if (!history.state) scrollTo(0, 0);
  history.replaceState("visited", "");
  document.querySelector("h1")?.focus({ preventScroll: true });
});

addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement;
  if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  /** @type {HTMLElement} */ (document.querySelector(".filters input") ?? topSearch).focus();
});

byId("search").hidden = cases.size === 0;
byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  location.hash = address({ view: "cases", q: topSearch.value });
  topSearch.value = "";
});

byId("theme").addEventListener("click", () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
});

byId("footer").append(
  `Written by jpcheck ${stored.jpcheck}. This page is one file and needs no network.`,
);
// With nothing but queries, the overview would be empty.
const isEmpty = cases.size === 0 && !implementations.some((one) => one.fuzzing);
const opensQueries = isEmpty && queryStudies.length > 0 && !location.hash;
history.replaceState("visited", "", opensQueries ? address({ view: "queries" }) : undefined);
showPlace();
