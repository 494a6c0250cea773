// What `jpcheck queries` learnt: for each set of files, a tally and the queries that need a look.
import { count, groupBy, h, plural } from "./text.js";
import { implementations } from "./model.js";
import {
  answerBoxes,
  commandLine,
  expressionText,
  field,
  filtered,
  folded,
  heading,
  nameTag,
  paged,
  ruleText,
  toneOf,
  verdictChip,
} from "./parts.js";

/** @import { Child, Children, Place } from "./text.js" */
/** @import { Implementation } from "./model.js" */
/** @import { Choice } from "./parts.js" */

/**
 * @typedef {{level: string, column: number, message: string, hint?: string, mended?: string}} Advice
 * @typedef {{number: number, file: string, line: number, query?: string, messages: Advice[],
 *     rewrite?: string, reception?: string, reason?: string}} QueryRow
 * @typedef {{implementation: Implementation, study: any, details: any}} QueryStudy
 * @typedef {{implementation: Implementation, row: QueryRow, example?: any}} QueryReply
 */

const RECEPTIONS = [
  ["wrong", "Wrong"],
  ["cannot_run", "Cannot run"],
  ["differ", "Permitted difference"],
  ["not_judged", "Not judged"],
  ["agree", "Agree"],
];

/** @type {(text?: string) => any} */
function queryDetails(text = "") {
  try {
    const details = JSON.parse(text);
    return Array.isArray(details.rows) ? details : { rows: [] };
  } catch {
    return { rows: [] };
  }
}

/** @type {QueryStudy[]} */
export const queryStudies = implementations.flatMap((implementation) =>
  implementation.studies
    .filter((study) => study.kind === "queries")
    .map((study) => ({ implementation, study, details: queryDetails(study.details) })),
);

/** @type {(studies: QueryStudy[]) => HTMLElement} */
function receptionTable(studies) {
  const head = RECEPTIONS.map(([, title]) => h("th", { scope: "col" }, title));
  const rows = studies.map(({ implementation, details }) =>
    h(
      "tr",
      "",
      h("th", { scope: "row" }, nameTag(implementation)),
      RECEPTIONS.map(([key]) => h("td", "", count(details[key] ?? 0))),
    ),
  );
  const table = h(
    "table",
    "receptions",
    h("thead", "", h("tr", "", h("th", { scope: "col" }, "Implementation"), head)),
    h("tbody", "", rows),
  );
  return h("section", "card scroller", table);
}

/** @type {(advice: Advice) => HTMLElement} */
function adviceBlock({ level, column, message, hint, mended }) {
  const tone = level === "error" ? "failed" : level === "warning" ? "open" : "skipped";
  const words = `column ${column}: ${message}${hint ? ` (${hint})` : ""}`;
  return h(
    "div",
    "example",
    h("p", "caption", h("span", `chip ${tone}`, level), h("span", "", words)),
    mended && field("Write", h("code", "value", folded(mended))),
  );
}

/** @type {(alike: QueryReply[]) => HTMLElement} */
function receptionBlock(alike) {
  const [{ row, example }] = alike;
  const names = h(
    "span",
    "tags",
    alike.map((reply) => nameTag(reply.implementation)),
  );
  if (!example) {
    const title = RECEPTIONS.find(([key]) => key === row.reception)?.[1].toLowerCase();
    const chip = h("span", `chip ${row.reception === "cannot_run" ? "failed" : "skipped"}`, title);
    return h("div", "example", h("p", "caption", chip, names, h("span", "", row.reason)));
  }
  const [expected, actual] = answerBoxes(example.expected, example.actual);
  return h(
    "div",
    "example",
    h("p", "caption", verdictChip(example.verdict), names, h("span", "", example.note)),
    h(
      "div",
      "fields three",
      field("Document", h("code", "value", folded(example.given ?? "null"))),
      field("Expected", expected, "expected"),
      field("Actual", actual, `actual ${toneOf(example.verdict)}`),
    ),
    ruleText(example.rule),
    example.command && commandLine(example.command),
  );
}

/** @type {(replies: QueryReply[]) => HTMLElement} */
function queryCard(replies) {
  const { file, line, query = "", messages, rewrite } = replies[0].row;
  const apart = replies.filter(({ row }) => row.reception && row.reception !== "agree");
  const alike = groupBy(apart, ({ row, example }) =>
    JSON.stringify([row.reception, row.reason, example?.given, example?.actual, example?.rule]),
  );
  return h(
    "article",
    "card fault",
    h(
      "header",
      "",
      h("h3", "", h("code", "", expressionText(query))),
      h("span", "about", `${file}, line ${line}`),
    ),
    messages.map(adviceBlock),
    [...alike.values()].map(receptionBlock),
    rewrite && h("div", "example", field("All agree on", h("code", "value", folded(rewrite)))),
  );
}

/** @type {(study: QueryStudy) => QueryReply[]} */
function queryReplies({ implementation, study, details }) {
  const examples = new Map([...study.findings, ...study.open_points].map((one) => [one.key, one]));
  return details.rows.map((/** @type {QueryRow} */ row) => ({
    implementation,
    row,
    example: examples.get(`query ${row.number}`),
  }));
}

/** @type {(replies: QueryReply[]) => number} */
const wrongAmong = (replies) => replies.filter(({ row }) => row.reception === "wrong").length;

/** @type {(files: string, studies: QueryStudy[], place: Place) => Child} */
function querySection(files, studies, { q = "", name }) {
  const { queries = 0, errors = 0, warnings = 0 } = studies[0].details;
  const asked = studies.filter(({ details }) => "agree" in details);
  const replies = studies
    .filter(({ implementation }) => !name || implementation.slug === name)
    .flatMap(queryReplies);
  const cards = [...groupBy(replies, ({ row }) => `${row.number} ${row.query}`).values()]
    .filter((some) =>
      some.some(({ row, example }) =>
        [row.query, row.file, example?.rule].join("\n").toLowerCase().includes(q.toLowerCase()),
      ),
    )
    .sort((a, b) => wrongAmong(b) - wrongAmong(a) || a[0].row.number - b[0].row.number);
  const all = `${count(queries)} ${queries === 1 ? "query" : "queries"}`;
  const tally = `${all}: ${plural(errors, "error")}, ${plural(warnings, "warning")}.`;
  return h(
    "section",
    "queries",
    h("h2", "", files),
    h("p", "tally", `${tally} Listed: ${count(cards.length)}.`),
    asked.length > 0 && receptionTable(asked),
    paged(cards, queryCard, { first: 30, step: 50, noun: "item" }),
  );
}

/** @type {(place: Place) => Children} */
export function queriesView(place) {
  const sets = [...groupBy(queryStudies, ({ study }) => study.focus ?? "")];
  /** @type {Choice} */
  const who = { name: "name", label: "Implementation", options: [["", "All"]] };
  for (const { slug, label } of new Set(queryStudies.map((one) => one.implementation))) {
    who.options.push([slug, label]);
  }
  return [
    heading(
      "Will these queries work?",
      "A query is listed if its text has a likely mistake, or if an implementation differs on a " +
        "document that was made to fit it. None of this counts toward the score.",
    ),
    filtered(place, [who], (now) => sets.map(([files, some]) => querySection(files, some, now))),
  ];
}
