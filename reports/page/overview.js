// The first screen: implementations by features, as a heat map for each edition.
import { address, count, groupBy, h, link, plural, visible } from "./text.js";
import { allFeatures, implementations } from "./model.js";
import { editionName, heading, placeOf, score, sourceList } from "./parts.js";

/** @import { Children } from "./text.js" */
/** @import { Implementation, Tally } from "./model.js" */

// The upper bounds, as shares of the judged cases that failed, of all but the last shade.
const HEAT_STEPS = [0.05, 0.15, 0.4];

/** @type {Record<string, string>} */
const EDITION_NOTES = {
  community: "Classic, with arithmetic, let, the ternary and more functions",
  classic: "The original specification",
};

/** @type {(counts: Tally) => string} */
const describeTally = ({ passed, failed, skipped }) =>
  `${count(passed)} passed, ${count(failed)} failed, ${count(skipped)} skipped`;

/** @type {(counts: Tally) => [kind: string, text: string]} */
function shade({ passed, failed, skipped }) {
  if (passed + failed === 0) return ["skipped", "skip"];
  const partly = skipped > 0 ? " partly" : "";
  if (failed === 0) return [`clean${partly}`, "✓"];
  const step = HEAT_STEPS.filter((bound) => failed / (passed + failed) > bound).length + 1;
  return [`heat${step}${partly}`, failed < 1000 ? String(failed) : `${Math.floor(failed / 1000)}k`];
}

/** @type {(implementation: Implementation, feature: string) => HTMLElement} */
function heatCell(implementation, feature) {
  const counts = implementation.features.get(feature);
  if (!counts) return h("td", "cell", h("span", "unseen", "no cases"));
  const [kind, text] = shade(counts);
  const title = visible(`${implementation.label}, ${feature}: ${describeTally(counts)}`);
  const show = counts.failed === 0 && counts.skipped > 0 ? "skipped" : undefined;
  const href = address(placeOf(implementation, { feature, show }));
  return h(
    "td",
    "cell",
    h("a", { class: kind, href, title, "aria-label": title, tabindex: -1 }, text),
  );
}

/** @type {(counts: Tally) => HTMLElement} */
function tallyBar(counts) {
  const parts = Object.entries(counts).map(
    ([kind, share]) => share > 0 && h("span", { class: kind, style: `flex-grow:${share}` }),
  );
  return h("span", { class: "bar", "aria-hidden": "true" }, parts);
}

/** @type {(implementation: Implementation, features: string[], fuzzed: boolean) => HTMLElement} */
function heatRow(implementation, features, fuzzed) {
  const { subject, total, outcomes, fuzzing, findings } = implementation;
  const about = [subject.package ?? subject.language, subject.any_error && "any error accepted"]
    .filter(Boolean)
    .join(" · ");
  const name = link(placeOf(implementation), implementation.label);
  const ifRun = (/** @type {number} */ number) => (outcomes.length > 0 ? count(number) : "–");
  return h(
    "tr",
    "",
    h(
      "th",
      { scope: "row" },
      name,
      " ",
      h("span", "about", subject.version),
      h("div", { class: "about", title: visible(about) }, about),
    ),
    h(
      "td",
      { class: "score", title: describeTally(total) },
      h("b", "", score(total)),
      tallyBar(total),
    ),
    h("td", "figure", ifRun(total.failed)),
    h("td", "figure", ifRun(total.skipped)),
    fuzzed && h("td", "figure", fuzzing ? count(findings.length) : "–"),
    features.map((feature) => heatCell(implementation, feature)),
    h("td", "spare"),
  );
}

/**
 * Tab stops once in each row, and the arrow keys move among the cells.
 * @type {(event: KeyboardEvent) => void}
 */
function moveInMap(event) {
  /** @type {Record<string, [number, number]>} */
  const steps = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  const cell = /** @type {Element} */ (event.target).closest("td, th");
  if (!steps[event.key] || event.altKey || !(cell instanceof HTMLTableCellElement)) return;
  const [down, across] = steps[event.key];
  const rows = /** @type {HTMLTableElement} */ (cell.closest("table")).rows;
  let row = /** @type {HTMLTableRowElement} */ (cell.parentElement).rowIndex + down;
  let column = cell.cellIndex + across;
  event.preventDefault();
  for (; rows[row]?.cells[column]; row += down, column += across) {
    const target = rows[row].cells[column].querySelector("a");
    if (target) return target.focus();
  }
}

/** @type {(edition: string, members: Implementation[]) => HTMLElement} */
function heatMap(edition, members) {
  const features = allFeatures.filter((name) => members.some((one) => one.features.has(name)));
  const fuzzed = implementations.some((one) => one.fuzzing);
  const sizes = new Set(members.map((one) => one.outcomes.length).filter(Boolean));
  const size =
    sizes.size > 1
      ? "These ran different cases, so compare them with care"
      : [...sizes].map((number) => plural(number, "case"));
  /** @type {(kind: string, text: string, title: string) => HTMLElement} */
  const column = (kind, text, title) => h("th", { scope: "col", class: kind, title }, text);
  const note = Object.hasOwn(EDITION_NOTES, edition) && `${EDITION_NOTES[edition]}. `;
  const title = h("h2", "", editionName(edition));
  const head = h(
    "tr",
    "",
    h(
      "th",
      { scope: "col", class: "corner" },
      title,
      h("span", "about", h("span", "note", note), size),
    ),
    column("score", "Score", "The share of all cases that passed; a skipped case is no pass"),
    column("figure", "Failed", "Cases that failed"),
    column(
      "figure",
      "Skipped",
      "Cases not judged, as for a feature that it does not claim to have",
    ),
    fuzzed && column("figure", "Fuzzing findings", "Distinct faults found by fuzzing"),
    features.map((name) => h("th", { scope: "col", class: "feature" }, h("span", "", name))),
    h("td", "spare"),
  );
  const rows = members.map((one) => heatRow(one, features, fuzzed));
  const table = h(
    "table",
    { class: "map", "aria-label": editionName(edition) },
    h("thead", "", head),
    h("tbody", "", rows),
  );
  table.addEventListener("keydown", moveInMap);
  return h("section", "card scroller", table);
}

/** @type {() => HTMLElement} */
function legend() {
  /** @type {(kind: string, text?: string) => HTMLElement} */
  const swatch = (kind, text) =>
    h("span", { class: `swatch ${kind}`, "aria-hidden": "true" }, text);
  const shades = ["2", "9", "30", "70"].map((text, i) => swatch(`heat${i + 1}`, text));
  return h(
    "p",
    "legend",
    h("span", "", swatch("clean", "✓"), "all passed"),
    h(
      "span",
      { title: "The shade changes past 5%, 15% and 40%" },
      shades,
      "number of cases failed, shaded by their share",
    ),
    h("span", "", swatch("skipped", "skip"), "all skipped"),
    h("span", "", swatch("clean partly", "✓"), "some skipped"),
    h("span", "narrow-only", "Scroll a table sideways for its features."),
  );
}

/** @type {() => HTMLElement} */
function whatWasRun() {
  const alike = groupBy(implementations, (one) => one.sources.join("\n"));
  const groups = [...alike.values()].map((members) => {
    const names = members.map((one) => `${one.label} ${one.subject.version ?? ""}`.trim());
    return h("div", "", h("p", "", names.join(", ")), sourceList(members[0].sources));
  });
  return h("section", "provenance", h("h2", "", "What was run"), groups);
}

/** @type {() => Children} */
export function overviewView() {
  const editions = groupBy(implementations, (one) => one.subject.edition ?? "");
  const several = implementations.length > 1;
  return [
    heading(
      several ? "Which implementation should I trust?" : "How well does it conform?",
      several &&
        "Each is ranked by the share of cases that it passes, in its own edition of the specification.  ",
      "Choose a name or a cell to see the faults behind it.",
    ),
    legend(),
    ...[...editions].map(([edition, members]) => heatMap(edition, members)),
    whatWasRun(),
  ];
}
