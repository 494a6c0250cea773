// Pieces that several views share.
import { address, count, exactly, h, link, plural } from "./text.js";
import { allFeatures, cases, isFailure, rules } from "./model.js";
import { differences } from "./diff.js";

/** @import { Child, Children, Place } from "./text.js" */
/** @import { Answer, Implementation, Outcome, Question, Tally } from "./model.js" */
/** @import { Span } from "./diff.js" */

const LONGEST_PLAIN = 400;
const KEPT_EACH_END = 120;
const MOST_MARKS = 200;

/** @type {Record<string, [sign: string, meaning: string]>} */
export const VERDICTS = {
  pass: ["✓", "The answer is the expected one"],
  open: ["≈", "The answer differs, but the specification permits it"],
  skipped: ["–", "The case was not judged"],
  "wrong-result": ["✕", "The result is not the expected one"],
  "missing-error": ["✕", "It gave a result where an error was due"],
  "unexpected-error": ["✕", "It raised an error where a result was due"],
  "wrong-error": ["✕", "It raised another kind of error than was due"],
  "invalid-output": ["✕", "Its output is not JSON"],
  crash: ["✕", "It crashed, or let an exception of its host language escape"],
  timeout: ["✕", "It did not answer in time"],
};

/** @type {(verdict: string) => string} */
export const toneOf = (verdict) => (isFailure(verdict) ? "failed" : verdict);

/** @type {(verdict: string) => HTMLElement} */
export function verdictChip(verdict) {
  const [sign, title] = VERDICTS[verdict];
  const mark = h("span", { "aria-hidden": "true" }, `${sign} `);
  return h("span", { class: `chip ${toneOf(verdict)}`, title }, mark, verdict);
}

/** @type {(edition?: string) => string} */
export const editionName = (edition) =>
  `${edition === "community" ? "Community" : edition === "classic" ? "Classic" : "Unknown"} edition`;

/** @type {(implementation: Implementation, more?: Place) => Place} */
export const placeOf = ({ slug }, more) => ({ view: "implementation", name: slug, ...more });

/** @type {(implementation: Implementation) => HTMLElement} */
export const nameTag = (implementation) =>
  h("a", { class: "tag", href: address(placeOf(implementation)) }, implementation.label);

/**
 * Rounded down, so that only a clean run gets 100%.
 * @type {(counts: Tally) => string}
 */
export function score({ passed, failed, skipped }) {
  if (failed + skipped === 0) return passed > 0 ? "100%" : "–";
  return `${(Math.floor((passed * 1000) / (passed + failed + skipped)) / 10).toFixed(1)}%`;
}

/** @type {(label: Children, action: (button: HTMLElement) => void, kind?: string) => HTMLElement} */
function button(label, action, kind) {
  const node = h("button", { type: "button", class: kind }, label);
  node.addEventListener("click", () => action(node));
  return node;
}

/**
 * Long text has its middle folded behind a button.
 * @type {(text: string) => Child[]}
 */
export function folded(text) {
  if (text.length <= LONGEST_PLAIN) return exactly(text);
  const whole = (/** @type {number} */ at) => at + +/[\udc00-\udfff]/.test(text[at]);
  const [start, end] = [whole(KEPT_EACH_END), whole(text.length - KEPT_EACH_END)];
  const unfold = button(
    `… ${count(end - start)} more …`,
    (node) => node.replaceWith(h("span", "", exactly(text.slice(start, end)))),
    "fold",
  );
  return [...exactly(text.slice(0, start)), unfold, ...exactly(text.slice(end))];
}

/** @type {(text: string, spans: Span[]) => Child[]} */
function marked(text, spans) {
  const shown = spans.slice(0, MOST_MARKS);
  if (spans.length > MOST_MARKS) shown.push([spans[MOST_MARKS][0], spans[spans.length - 1][1]]);
  let at = 0;
  const parts = shown.flatMap(([start, end]) => {
    const before = text.slice(at, start);
    at = end;
    return [...folded(before), h("mark", "", folded(text.slice(start, end)))];
  });
  return [...parts, ...folded(text.slice(at))];
}

/** @type {(answer: Answer | undefined, spans: Span[], differs: boolean) => HTMLElement} */
export function answerBox({ result, error, message } = {}, spans, differs) {
  if (result !== undefined) return h("code", "value", marked(result, spans));
  const kind = error && h(differs ? "mark" : "span", "", `error: ${error}`);
  const words = message ? folded(message) : !error && "no answer";
  if (!error && differs) return h("code", "value", h("mark", "", words));
  return h("code", "value", kind, words && h("span", "message", words));
}

/**
 * The expected and the actual answer, with their difference marked.
 * @type {(expected: Answer, actual?: Answer) => [HTMLElement, HTMLElement]}
 */
export function answerBoxes(expected, actual = {}) {
  const [ours, theirs] = differences(expected.result ?? "", actual.result ?? "");
  const differs = !expected.error || expected.error !== actual.error;
  return [answerBox(expected, ours, differs), answerBox(actual, theirs, differs)];
}

/** @type {(label: string, content: Children, kind?: string) => HTMLElement} */
export const field = (label, content, kind = "") =>
  h("div", `field ${kind}`, h("span", "label", label), content);

/** @type {(expression: string) => Children} */
export const expressionText = (expression) =>
  expression === "" ? h("span", "message", "the empty expression") : folded(expression);

/** @type {(test: Question) => HTMLElement[]} */
export const questionFields = (test) => [
  field("Expression", h("code", "value expression", expressionText(test.expression))),
  field("Document", h("code", "value", folded(test.given))),
];

/** @type {(text: string) => void} */
function announce(text) {
  document.getElementById("status")?.replaceChildren(text);
}

/** @type {(command: string) => HTMLElement} */
export function commandLine(command) {
  const code = h("code", { tabindex: -1 }, command);
  const copy = button("Copy", async (node) => {
    try {
      await navigator.clipboard.writeText(command);
      node.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(code);
      node.textContent = "Selected";
    }
    announce(`Command ${node.textContent.toLowerCase()}`);
    setTimeout(() => (node.textContent = "Copy"), 2000);
  });
  return h("div", "command", code, copy);
}

/** @type {(test: Question) => string} */
export const whereabouts = (test) =>
  `${test.file ?? "unnamed"}, group ${test.group}, case ${test.index}`;

/** @type {(outcome: Outcome) => HTMLElement} */
function exampleCaption({ test, verdict, finding, known, reason }) {
  const notes = [
    finding ? `found by fuzzing, in ${plural(finding.count, "case")}` : whereabouts(test),
    finding?.law && `breaks the law ${finding.law}`,
    finding?.also && `also in ${finding.also}`,
    finding?.note,
    finding?.seen_as && `also as ${finding.seen_as}`,
    finding?.standing ?? (known && "expected by the baseline"),
    reason,
  ];
  const shared = cases.get(test.id);
  const others =
    shared &&
    shared.replies.length > 1 &&
    link({ view: "case", id: test.id }, `See all ${shared.replies.length} answers`);
  return h(
    "p",
    "caption",
    verdictChip(verdict),
    h("span", "", notes.filter(Boolean).join(" · ")),
    others,
  );
}

/** @type {(outcome: Outcome) => HTMLElement} */
export function exampleBlock(outcome) {
  const [expected, actual] = answerBoxes(outcome.test.expected, outcome.actual);
  const answers = outcome.verdict !== "skipped" && [
    field("Expected", expected, "expected"),
    field("Actual", actual, `actual ${toneOf(outcome.verdict)}`),
  ];
  return h(
    "div",
    "example",
    exampleCaption(outcome),
    h("div", "fields", questionFields(outcome.test), answers),
    outcome.command && commandLine(outcome.command),
  );
}

/** @type {(id?: string) => Child} */
export function ruleText(id) {
  const rule = rules.get(id);
  if (!rule) return null;
  const sentence = rule.sentence.split("`").map((part, i) => (i % 2 ? h("code", "", part) : part));
  return h("p", "rule", sentence, " ", h("span", "source", `Source: ${rule.source}`));
}

/**
 * Draws the first items, and more on request, so that no view is slow however long its list.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => HTMLElement} draw
 * @param {{first: number, step: number, noun: string}} paging
 * @returns {HTMLElement}
 */
export function paged(items, draw, { first, step, noun }) {
  const list = h("div", "list");
  let shown = 0;
  /** @type {(more: number) => HTMLElement[]} */
  function extend(more) {
    const nodes = items.slice(shown, shown + more).map((item) => draw(item));
    shown += nodes.length;
    list.append(...nodes);
    const left = items.length - shown;
    if (left > 0) {
      const label =
        left > step ? `${step} more of ${plural(left, noun)}` : plural(left, `more ${noun}`);
      list.append(button(`Show ${label}`, showMore, "more"));
    }
    return nodes;
  }
  /** @type {(pressed: HTMLElement) => void} */
  function showMore(pressed) {
    pressed.remove();
    const [next] = extend(step);
    if (next.tabIndex < 0) next.tabIndex = -1;
    next.focus({ preventScroll: true });
  }
  extend(first);
  return list;
}

/** @typedef {{name: string, label: string, options: [value: string, text: string][]}} Choice */

/**
 * A search box and menus, above what `draw` makes of them. They are kept in the address.
 * @type {(place: Place, choices: Choice[], draw: (place: Place) => Children) => HTMLElement}
 */
export function filtered(place, choices, draw) {
  const search = h("input", { type: "search", name: "q", placeholder: "Expression, rule or file" });
  search.value = place.q ?? "";
  const menus = choices.map(({ name, label, options }) => {
    const wanted = place[name] ?? "";
    const all = options.some(([value]) => value === wanted)
      ? options
      : [...options, [wanted, wanted]];
    const menu = h(
      "select",
      { name },
      all.map(([value, text]) => h("option", { value }, text)),
    );
    menu.value = wanted;
    return h("label", "", h("span", "label", label), menu);
  });
  const form = h(
    "form",
    "filters",
    h("label", "wide", h("span", "label", "Search"), search),
    menus,
  );
  const found = h("div", "found", draw(place));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    const now = { ...place };
    for (const [name, value] of new FormData(form)) now[name] = String(value);
    history.replaceState(history.state, "", address(now));
    found.replaceChildren(h("div", "", draw(now)));
    announce(found.querySelector(".tally")?.textContent ?? "");
  });
  return h("div", "", form, found);
}

/** @type {(tests: Question[]) => Choice} */
export function featureChoice(tests) {
  const present = new Set(tests.map((test) => test.feature));
  /** @type {Choice["options"]} */
  const options = allFeatures.filter((name) => present.has(name)).map((name) => [name, name]);
  return { name: "feature", label: "Feature", options: [["", "All features"], ...options] };
}

/** @type {(title: Children, ...lead: Children[]) => HTMLElement} */
export const heading = (title, ...lead) =>
  h("div", "heading", h("h1", { tabindex: -1 }, title), h("p", "lead", ...lead));

/** @type {(lines: string[]) => HTMLElement} */
export const sourceList = (lines) =>
  h(
    "ul",
    "sources",
    lines.map((line) => h("li", line.includes("INCOMPLETE") ? "incomplete" : "", line)),
  );

/** @type {(what: string) => Children} */
export const notFound = (what) =>
  heading("Not in this report", `This report has no such ${what}. `, link({}, "See the overview."));
