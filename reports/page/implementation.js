// One implementation's faults, grouped by the rule that they break.
import { count, groupBy, h, link, plural } from "./text.js";
import { implementations, isFailure, rules, searchFor, sizeOf } from "./model.js";
import {
  editionName,
  exampleBlock,
  featureChoice,
  filtered,
  heading,
  notFound,
  paged,
  placeOf,
  ruleText,
  score,
  sourceList,
  VERDICTS,
} from "./parts.js";

/** @import { Children, Place } from "./text.js" */
/** @import { Implementation, Outcome } from "./model.js" */
/** @import { Choice } from "./parts.js" */

/** @type {(outcome: Outcome) => string} */
function causeOf({ test, verdict, reason, finding }) {
  if (!isFailure(verdict)) return reason ?? verdict;
  return test.rule ?? test.file ?? finding?.key ?? "no rule";
}

/** @type {(a: Outcome, b: Outcome) => number} */
const byHarm = (a, b) => (a.harm ?? 0) - (b.harm ?? 0);

/** @type {(outcomes: Outcome[]) => number} */
const spoiled = (outcomes) => outcomes.reduce((sum, { finding }) => sum + (finding?.count ?? 1), 0);

/** @type {(outcomes: Outcome[]) => string} */
function describeEvidence(outcomes) {
  const findings = outcomes.filter((outcome) => outcome.finding).length;
  const suite = outcomes.length - findings;
  return [suite && plural(suite, "case"), findings && plural(findings, "fuzzing finding")]
    .filter(Boolean)
    .join(" and ");
}

/** @type {(implementation: Implementation, cause: string, outcomes: Outcome[]) => HTMLElement} */
function faultCard(implementation, cause, outcomes) {
  const show = isFailure(outcomes[0].verdict) ? undefined : outcomes[0].verdict;
  // One rule can be broken in several ways. Each finding is one, and so is each other verdict.
  const ways = [...groupBy(outcomes, (outcome) => outcome.verdict).values()].flatMap((alike) => {
    const findings = alike.filter((outcome) => outcome.finding);
    return findings.length > 0 ? findings : [alike[0]];
  });
  const examples = [...new Set([...ways, ...outcomes])];
  return h(
    "article",
    "card fault",
    h(
      "header",
      "",
      h("h3", "", link(placeOf(implementation, { rule: cause, show }), cause)),
      h("span", "about", describeEvidence(outcomes)),
    ),
    ruleText(cause),
    paged(examples, exampleBlock, { first: Math.min(ways.length, 3), step: 10, noun: "example" }),
  );
}

/** @type {(show?: string) => (outcome: Outcome) => boolean} */
function outcomeFilter(show) {
  if (show === "findings")
    return (outcome) => Boolean(outcome.finding) && isFailure(outcome.verdict);
  return (outcome) => (show ? outcome.verdict === show : isFailure(outcome.verdict));
}

/** @type {(implementation: Implementation, outcomes: Outcome[], place: Place) => Children} */
function faultList(implementation, outcomes, { q, feature, show, rule }) {
  const matches = searchFor(q);
  const chosen = outcomes
    .filter(outcomeFilter(show))
    .filter((outcome) => !feature || outcome.test.feature === feature)
    .filter((outcome) => !rule || causeOf(outcome) === rule)
    .filter((outcome) => matches(outcome.test, outcome.actual?.message))
    .sort((a, b) => byHarm(a, b) || sizeOf(a.test) - sizeOf(b.test));
  const isFiltered = Boolean(q || feature || show || rule);
  const reset = isFiltered && link(placeOf(implementation), "Show all its faults");
  if (chosen.length === 0) {
    const text =
      q || show || rule
        ? "Nothing matches. "
        : `No faults were found${feature ? ` in ${feature}` : ""}. `;
    return h("p", "tally empty", text, reset);
  }
  const groups = [...groupBy(chosen, causeOf)].sort(
    ([, a], [, b]) => byHarm(a[0], b[0]) || spoiled(b) - spoiled(a),
  );
  const noun = groups.every(([cause]) => rules.has(cause)) ? "rule" : "heading";
  const summary = `${describeEvidence(chosen)} under ${plural(groups.length, noun)}`;
  return [
    h("p", "tally", summary, ", the gravest first. ", reset),
    paged(groups, ([cause, some]) => faultCard(implementation, cause, some), {
      first: 20,
      step: 20,
      noun,
    }),
  ];
}

/** @type {(outcomes: Outcome[]) => Choice} */
function verdictChoice(outcomes) {
  /** @type {Choice["options"]} */
  const options = [["", "All faults"]];
  for (const show of ["findings", ...Object.keys(VERDICTS).reverse()]) {
    const number = outcomes.filter(outcomeFilter(show)).length;
    const text = show === "findings" ? "found by fuzzing" : show;
    if (number > 0) options.push([show, `${text} (${count(number)})`]);
  }
  return { name: "show", label: "Show", options };
}

/** @type {(implementation: Implementation) => HTMLElement} */
function figures({ total, outcomes, fuzzing, findings }) {
  /** @type {(value: string, label: string) => HTMLElement} */
  const figure = (value, label) => h("div", "", h("dt", "", label), h("dd", "", value));
  const waived = outcomes.filter(({ reason }) => reason?.startsWith("waived: ")).length;
  const ofRun = outcomes.length > 0 && [
    figure(score(total), "score"),
    figure(count(total.passed), "passed"),
    figure(count(total.failed), "failed"),
    figure(count(total.skipped - waived), "skipped"),
    waived > 0 && figure(count(waived), "waived"),
  ];
  return h("dl", "figures", ofRun, fuzzing && figure(count(findings.length), "fuzzing findings"));
}

/** @type {(place: Place) => Children} */
export function implementationView(place) {
  const implementation = implementations.find((one) => one.slug === place.name);
  if (!implementation) return notFound("implementation");
  const { subject, label, comparison, slug } = implementation;
  const outcomes = [
    ...implementation.outcomes.filter((outcome) => outcome.verdict !== "pass"),
    ...implementation.findings,
  ];
  const home =
    /^https?:\/\//.test(subject.homepage ?? "") &&
    h("a", { href: subject.homepage, rel: "noreferrer" }, "Home page");
  const facts = [
    subject.package,
    editionName(subject.edition),
    subject.language,
    subject.any_error && "any error accepted",
    subject.dialect,
    home,
    comparison && link({ view: "changes", name: slug }, comparison.summary),
  ].filter(Boolean);
  const tests = [...implementation.outcomes, ...implementation.findings].map(({ test }) => test);
  return [
    heading(
      [label, " ", h("span", "version", subject.version)],
      facts.flatMap((fact, i) => [i > 0 && " · ", fact]),
    ),
    h("section", "card", figures(implementation), sourceList(implementation.sources)),
    filtered(place, [featureChoice(tests), verdictChoice(outcomes)], (now) =>
      faultList(implementation, outcomes, now),
    ),
  ];
}
