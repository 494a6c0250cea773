// Two runs of one implementation compared.
import { groupBy, h, link, plural } from "./text.js";
import { implementations } from "./model.js";
import {
  answerBox,
  answerBoxes,
  commandLine,
  field,
  heading,
  paged,
  placeOf,
  questionFields,
  sourceList,
  toneOf,
  whereabouts,
} from "./parts.js";

/** @import { Child, Children, Place } from "./text.js" */
/** @import { Change, Implementation, Outcome } from "./model.js" */

/** @type {Record<string, string>} */
const CHANGE_TITLES = {
  broken: "Newly broken",
  fixed: "Fixed",
  changed: "Changed",
  added: "New cases that fail",
};

/** @type {(label: string, outcome: Outcome) => HTMLElement} */
function outcomeField(label, { test, verdict, actual, reason }) {
  let answer = answerBoxes(test.expected, actual)[1];
  if (verdict === "pass") answer = answerBox(test.expected, [], false);
  if (verdict === "skipped") answer = h("code", "value", h("span", "message", reason ?? "skipped"));
  return field(`${label}: ${verdict}`, answer, `actual ${toneOf(verdict)}`);
}

/** @type {(change: Change) => HTMLElement} */
function changeBlock({ before, after }) {
  const { test } = after;
  return h(
    "div",
    "example",
    h(
      "p",
      "caption",
      h("b", "", test.rule),
      link({ view: "case", id: test.id }, whereabouts(test)),
    ),
    h("div", "fields", questionFields(test)),
    h(
      "div",
      "fields three",
      field("Expected", answerBox(test.expected, [], false)),
      before && outcomeField("Before", before),
      outcomeField("Now", after),
    ),
    after.command && commandLine(after.command),
  );
}

/** @type {(implementation: Implementation) => Child} */
function comparisonSection(implementation) {
  const { comparison, subject } = implementation;
  if (!comparison) return null;
  const byKind = groupBy(comparison.changes, (change) => change.kind);
  const cards = Object.entries(CHANGE_TITLES).map(([kind, title]) => {
    const changes = byKind.get(kind);
    return (
      changes &&
      h(
        "article",
        `card fault ${kind}`,
        h(
          "header",
          "",
          h("h3", "plain", title),
          h("span", "about", plural(changes.length, "case")),
        ),
        paged(changes, changeBlock, { first: 3, step: 20, noun: "case" }),
      )
    );
  });
  /** @type {(when: string, version: string | undefined, lines: string[]) => HTMLElement} */
  const side = (when, version, lines) =>
    field(version ? `${when}: ${version}` : when, sourceList(lines));
  return h(
    "section",
    "",
    h("h2", "", link(placeOf(implementation), implementation.label), `: ${comparison.summary}`),
    h(
      "div",
      "fields",
      side("Before", comparison.version, comparison.sources),
      side("Now", subject.version, implementation.sources),
    ),
    cards,
  );
}

/** @type {(place: Place) => Children} */
export const changesView = ({ name }) => [
  heading(
    "What changed",
    "Each implementation against its earlier run. Cases are matched by content.",
  ),
  ...implementations.filter(({ slug }) => !name || slug === name).map(comparisonSection),
];
