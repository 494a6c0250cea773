// Where the specification is silent, and who does what there.
import { groupBy, h, link, plural } from "./text.js";
import { implementations, probeCases, rules, searchFor, sizeOf } from "./model.js";
import {
  answerBox,
  field,
  filtered,
  heading,
  paged,
  questionFields,
  ruleText,
  verdictChip,
} from "./parts.js";
import { answerTable } from "./cases.js";

/** @import { Children, Place } from "./text.js" */
/** @import { Case, Outcome, Question, Reply, Rule } from "./model.js" */
/** @import { Choice } from "./parts.js" */

/** @typedef {{rule: Rule, probes: Case[], sightings: Reply[], differing: number,
 *     contested: number}} OpenPoint */

/** @type {(outcome: Outcome) => string | undefined} */
const pointOf = (outcome) => (outcome.finding ? outcome.test.rule : outcome.reason);

/** @type {() => OpenPoint[]} */
function gatherOpenPoints() {
  const replies = implementations.flatMap((implementation) =>
    [...implementation.outcomes, ...implementation.openPoints]
      .filter((outcome) => outcome.verdict === "open")
      .map((outcome) => ({ implementation, outcome })),
  );
  replies.sort((a, b) => sizeOf(a.outcome.test) - sizeOf(b.outcome.test));
  const seen = groupBy(replies, ({ outcome }) => pointOf(outcome));
  const probed = groupBy(probeCases.values(), ({ test }) => test.rule);
  return [...rules.values()]
    .filter((rule) => rule.open)
    .map((rule) => {
      const probes = probed.get(rule.id) ?? [];
      const shown = probes
        .flatMap((probe) => probe.replies)
        .filter(({ outcome }) => outcome.verdict !== "pass" && outcome.verdict !== "skipped");
      const differing = new Set(shown.map((reply) => reply.implementation));
      // Of the others, the smallest example each.
      const sightings = (seen.get(rule.id) ?? []).filter(
        ({ implementation }) => !differing.has(implementation) && differing.add(implementation),
      );
      return {
        rule,
        probes,
        sightings,
        differing: differing.size,
        contested: shown.length / (probes.length || 1),
      };
    })
    .sort((a, b) => b.contested - a.contested || b.differing - a.differing);
}

/** @type {(test: Question, replies: Reply[]) => HTMLElement} */
function sidesBlock(test, replies) {
  const reference = field("The reference", answerBox(test.expected, [], false));
  const judged = replies.filter(({ outcome }) => outcome.verdict !== "skipped");
  return h(
    "div",
    "example",
    h("div", "fields three", questionFields(test), reference),
    answerTable(test, judged, false),
  );
}

/** @type {(point: OpenPoint) => HTMLElement} */
function openPointCard({ rule, probes, sightings, differing }) {
  const alike = groupBy(sightings, ({ outcome: { test } }) => `${test.expression}\n${test.given}`);
  /** @type {[Question, Reply[]][]} */
  const blocks = probes.map(({ test, replies }) => [test, replies]);
  for (const replies of alike.values()) blocks.push([replies[0].outcome.test, replies]);
  const note =
    differing === 0
      ? "no difference seen"
      : `${differing} differ from the reference in some example`;
  return h(
    "article",
    "card fault",
    h(
      "header",
      "",
      h("h2", "", link({ view: "open", q: rule.id }, rule.id)),
      h("span", "about", note),
    ),
    ruleText(rule.id),
    paged(blocks, ([test, replies]) => sidesBlock(test, replies), {
      first: Math.max(probes.length, 1),
      step: 10,
      noun: "example",
    }),
  );
}

/** @type {(place: Place) => Children} */
export function openPointsView(place) {
  const points = gatherOpenPoints();
  /** @type {(place: Place) => Children} */
  function list({ q, name }) {
    const matches = searchFor(q);
    const chosen = points.filter(({ rule, probes, sightings }) => {
      const replies = [...probes.flatMap((probe) => probe.replies), ...sightings];
      const differs = replies.some(
        ({ implementation, outcome }) => implementation.slug === name && outcome.verdict === "open",
      );
      const expression = replies.map(({ outcome }) => outcome.test.expression).join("\n");
      const test = { expression, given: "", expected: {}, feature: rule.feature, rule: rule.id };
      return (!name || differs) && matches(test);
    });
    if (chosen.length === 0) return h("p", "tally empty", "No open point matches.");
    return [
      h("p", "tally", plural(chosen.length, "open point")),
      paged(chosen, openPointCard, { first: 40, step: 40, noun: "open point" }),
    ];
  }
  /** @type {Choice} */
  const who = { name: "name", label: "Who differs", options: [["", "Anyone or no one"]] };
  for (const { slug, label } of implementations) who.options.push([slug, label]);
  return [
    heading(
      "Where the specification is silent",
      "Here more than one answer conforms, so a portable expression should rely on none. ",
      verdictChip("pass"),
      " marks the answer of jpcheck's own reference, and ",
      verdictChip("open"),
      " another that is just as right. An answer marked ✕ is one that no reading permits.",
    ),
    filtered(place, [who], list),
  ];
}
