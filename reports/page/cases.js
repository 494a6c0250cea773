// The list of cases, and one case across all implementations.
import { address, groupBy, h, link, plural, visible } from "./text.js";
import { cases, isFailure, searchFor, sizeOf } from "./model.js";
import {
  answerBox,
  answerBoxes,
  commandLine,
  expressionText,
  featureChoice,
  field,
  filtered,
  folded,
  heading,
  nameTag,
  notFound,
  paged,
  questionFields,
  ruleText,
  toneOf,
  verdictChip,
  VERDICTS,
  whereabouts,
} from "./parts.js";

/** @import { Child, Children, Place } from "./text.js" */
/** @import { Case, Question, Reply } from "./model.js" */
/** @import { Choice } from "./parts.js" */

const LONGEST_IN_LIST = 160;

/** @type {Record<string, [text: string, test: (shared: Case) => boolean]>} */
const CASE_FILTERS = {
  "": ["All cases", () => true],
  failing: ["Some fail", ({ failed }) => failed > 0],
  split: ["Some fail, some pass", ({ failed, judged }) => failed > 0 && failed < judged],
  everywhere: ["All fail", ({ failed, judged }) => failed > 0 && failed === judged],
  passing: ["All pass", ({ failed, judged }) => failed === 0 && judged > 0],
};

/** @type {(shared: Case) => string} */
function describeCase({ failed, judged }) {
  if (judged === 0) return "skipped";
  return failed > 0 ? `${failed} of ${judged} fail` : `${judged} of ${judged} pass`;
}

/** @type {(shared: Case) => HTMLElement} */
function caseRow(shared) {
  const { test, replies } = shared;
  const strip = replies.map(({ implementation, outcome: { verdict } }) => {
    const title = visible(`${implementation.label}: ${verdict}`);
    return h("span", { class: toneOf(verdict), title }, VERDICTS[verdict][0]);
  });
  const short = test.expression.slice(0, LONGEST_IN_LIST);
  return h(
    "a",
    { class: "row", href: address({ view: "case", id: test.id }) },
    h(
      "span",
      "what",
      h("code", "", expressionText(short), short !== test.expression && "…"),
      h("span", "about", test.rule ?? whereabouts(test)),
    ),
    h("span", { class: "strip", "aria-hidden": "true" }, strip),
    h("span", "outcome", describeCase(shared)),
  );
}

/** @type {(place: Place) => Children} */
export function casesView(place) {
  const all = [...cases.values()].sort(
    (a, b) => b.failed - a.failed || sizeOf(a.test) - sizeOf(b.test),
  );
  /** @type {Choice} */
  const outcomeChoice = {
    name: "show",
    label: "Show",
    options: Object.entries(CASE_FILTERS).map(([value, [text]]) => [value, text]),
  };
  /** @type {(place: Place) => Children} */
  function list({ q, feature, show = "" }) {
    const matches = searchFor(q);
    const [, isWanted] = CASE_FILTERS[Object.hasOwn(CASE_FILTERS, show) ? show : ""];
    const chosen = all.filter(
      (shared) =>
        isWanted(shared) && (!feature || shared.test.feature === feature) && matches(shared.test),
    );
    if (chosen.length === 0) return h("p", "tally empty", "No case matches.");
    return [
      h("p", "tally", plural(chosen.length, "distinct case")),
      h("div", "card rows", paged(chosen, caseRow, { first: 50, step: 200, noun: "case" })),
    ];
  }
  return [
    heading(
      "Cases",
      "The most often failed come first, with a mark for each implementation. Choose one to see every implementation's answer.",
    ),
    filtered(place, [featureChoice(all.map(({ test }) => test)), outcomeChoice], list),
  ];
}

/**
 * A row for each distinct answer, with those who gave it.
 * @type {(test: Question, replies: Reply[], detailed: boolean) => HTMLElement}
 */
export function answerTable(test, replies, detailed) {
  const groups = groupBy(replies, ({ outcome: { verdict, actual, reason } }) =>
    JSON.stringify([verdict, actual?.result, actual?.error, reason]),
  );
  const order = Object.keys(VERDICTS).filter((verdict) => verdict !== "skipped");
  const rank = (/** @type {Reply[]} */ [{ outcome }]) =>
    outcome.verdict === "skipped" ? order.length : order.indexOf(outcome.verdict);
  const rows = [...groups.values()]
    .sort((a, b) => rank(a) - rank(b) || b.length - a.length)
    .map((alike) => {
      const { verdict, actual = {}, reason } = alike[0].outcome;
      const isOneMessage = alike.every(({ outcome }) => outcome.actual?.message === actual.message);
      const shown = isOneMessage
        ? actual
        : { ...actual, message: actual.error ? undefined : "each in its own words" };
      let answer = answerBoxes(test.expected, shown)[1];
      if (verdict === "pass") answer = answerBox(test.expected, [], false);
      if (verdict === "skipped") answer = h("span", "about", reason);
      return h(
        "div",
        "answer",
        h("div", "", verdictChip(verdict)),
        h("div", `actual ${toneOf(verdict)}`, answer),
        h(
          "div",
          "tags",
          alike.map(({ implementation }) => nameTag(implementation)),
        ),
        detailed && isFailure(verdict) && rerunDetails(alike, !isOneMessage),
      );
    });
  return h("div", "answers", rows);
}

/** @type {(replies: Reply[], withMessages: boolean) => Child} */
function rerunDetails(replies, withMessages) {
  const entries = replies.flatMap(({ implementation, outcome: { actual, command } }) => {
    const message = withMessages && actual?.message;
    if (!message && !command) return [];
    const words = message && h("code", "value", folded(message));
    return h(
      "div",
      "",
      h("span", "label", implementation.label),
      words,
      command && commandLine(command),
    );
  });
  const title = withMessages ? "Messages and commands to rerun" : "Commands to rerun";
  return entries.length > 0 && h("details", "", h("summary", "", title), entries);
}

/** @type {(place: Place) => Children} */
export function caseView({ id }) {
  const shared = cases.get(id);
  if (!shared) return notFound("case");
  const { test, replies } = shared;
  const expected = field("Expected", answerBox(test.expected, [], false), "whole");
  const rule =
    test.rule && h("header", "", h("h2", "", link({ view: "cases", q: test.rule }, test.rule)));
  return [
    heading("One case, every answer", `${whereabouts(test)} · ${describeCase(shared)}`),
    h(
      "section",
      "card fault",
      rule,
      ruleText(test.rule),
      h("div", "fields", questionFields(test), expected),
    ),
    h("h2", "", "Who answers what"),
    h("section", "card", answerTable(test, replies, true)),
  ];
}
