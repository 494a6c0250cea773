// What `jpcheck stress` found: every implementation's limits, its growth and its findings.
import { address, count, groupBy, h, link, plural, svg } from "./text.js";
import { implementations } from "./model.js";
import {
  answerBox,
  commandLine,
  field,
  heading,
  notFound,
  questionFields,
  sourceList,
  verdictChip,
} from "./parts.js";

/** @import { Child, Children, Place } from "./text.js" */
/** @import { Implementation } from "./model.js" */

/**
 * @typedef {[size: number, ms: number]} Timing
 * @typedef {{name: string, unit: string, sketch: string, end: string, size: number, fault: boolean,
 *            times: Timing[], growth: Timing[], trivial: number}} Family
 * @typedef {{name: string, about: string, remark: string, cases: number, failed: number}} Check
 * @typedef {{implementation: Implementation, findings: any[], families: Family[], checks: Check[],
 *            terms: string[]}} Stressed
 */

/** @type {Map<string, [word: string, meaning: string]>} */
const FAMILY_ENDS = new Map([
  ["wrong", ["wrong", "answers wrongly at"]],
  ["crash", ["crash", "crashes at"]],
  ["hang", ["hang", "hangs at"]],
  ["memory", ["memory", "hits the memory cap at"]],
  ["steep", ["slow", "takes time that grows too fast, as measured at"]],
  ["refused", ["refused", "refuses cleanly at"]],
  ["unsteady", ["unsteady", "failed, but not again, at"]],
  ["time", ["time cap", "would hit the time cap past"]],
  ["adapter", ["adapter", "fails even a trivial expression, or cannot be sent the case, at"]],
  ["waived", ["waived", "differs by a waived rule at"]],
  ["full", ["✓", "is right up to"]],
]);

const GROWTH_PLOT = { width: 320, height: 190, left: 46, right: 14, top: 8, bottom: 22 };
const LEAST_PLOTTED_MS = 0.1;

/** @type {(value: any) => any[]} */
const listOf = (value) => (Array.isArray(value) ? value.filter(Boolean) : []);

/** @type {(value: any) => number} */
const figureOf = (value) => (Number.isFinite(value) && value > 0 ? value : 0);

/** @type {(value: any) => string} */
const wordsOf = (value) => (typeof value === "string" ? value : "");

/** @type {(value: any) => Timing[]} */
const timingsOf = (value) =>
  listOf(value).map((pair) => [Math.max(1, figureOf(pair[0])), figureOf(pair[1])]);

/**
 * The study with the most cases. Its details come from a file, and may hold anything.
 * @type {(implementation: Implementation) => Stressed[]}
 */
function stressOf(implementation) {
  const [study] = /** @type {any[]} */ (implementation.studies)
    .filter(({ kind }) => kind === "stress")
    .sort((a, b) => b.cases - a.cases);
  if (!study) return [];
  const details = JSON.parse(study.details ?? "{}") ?? {};
  const memory = figureOf(details.memory_mib);
  const caps = [`${figureOf(details.timeout_ms) / 1000} s for a case`];
  if (memory) caps.push(`${count(memory)} MiB of memory`);
  const terms = [`Capped at ${caps.join(" and ")}`];
  if (study.unfinished) terms.push("INCOMPLETE: it did not finish");
  const families = listOf(details.families).map((row) => ({
    name: wordsOf(row.name),
    unit: wordsOf(row.unit),
    sketch: wordsOf(row.sketch),
    end: FAMILY_ENDS.has(row.end) ? row.end : "unsteady",
    size: figureOf(row.size),
    fault: row.fault === true,
    times: timingsOf(row.times),
    growth: timingsOf(row.growth),
    trivial: figureOf(row.trivial_ms),
  }));
  const checks = listOf(details.checks).map((row) => ({
    name: wordsOf(row.name),
    about: wordsOf(row.about),
    remark: wordsOf(row.remark),
    cases: figureOf(row.cases),
    failed: figureOf(row.failed),
  }));
  return [{ implementation, findings: study.findings, families, checks, terms }];
}

export const stressed = implementations.flatMap(stressOf);

/** @type {(row: {name: string}) => string} */
const groupOfRow = ({ name }) => name.split(".")[0];

/** @type {(one: Stressed) => Place} */
const stressPlace = ({ implementation }) => ({ view: "stress", name: implementation.slug });

/** @type {(size: number) => string} */
const briefly = (size) =>
  size < 10000
    ? count(size)
    : size.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** @type {(kind: string, title: string, ...content: Children[]) => HTMLElement} */
const limitCell = (kind, title, ...content) => h("td", { title }, h("span", kind, ...content));

/**
 * The smallest fault among the families; else the smallest limit; else that all is well.
 * @type {(families: Family[]) => HTMLElement}
 */
function familyCell(families) {
  const isFull = (/** @type {Family} */ family) => +(family.end === "full");
  const [first] = [...families].sort(
    (a, b) => +b.fault - +a.fault || isFull(a) - isFull(b) || a.size - b.size,
  );
  if (!first) return limitCell("absent", "Not asked", "–");
  const [word, meaning] = FAMILY_ENDS.get(first.end) ?? ["", ""];
  const title = `${first.name} ${meaning} ${count(first.size)} ${first.unit}`;
  const kind = first.fault ? "fault" : isFull(first) ? "clean" : "limit";
  return limitCell(kind, title, h("small", "", word), " ", briefly(first.size));
}

/** @type {(checks: Check[]) => HTMLElement} */
function checkCell(checks) {
  const asked = checks.filter((check) => check.cases > 0);
  const failed = asked.filter((check) => check.failed > 0);
  const remarks = (asked.length > 0 ? asked : checks).map((check) => check.remark).filter(Boolean);
  const title = [...new Set(remarks)].join("; ");
  if (asked.length === 0) return limitCell("absent", title || "Not asked", "–");
  if (failed.length === 0) return limitCell(title ? "limit" : "clean", title, title ? "✓ †" : "✓");
  const names = failed.map((check) => check.name.replace(/^[^.]*\./, "")).join(", ");
  const cases = failed.reduce((sum, check) => sum + check.failed, 0);
  return limitCell("fault", `${plural(cases, "case")} failed`, h("small", "", "✕"), " ", names);
}

/** @type {(label: string, head: Child[], rows: Child[]) => HTMLElement} */
const limitTable = (label, head, rows) =>
  h(
    "section",
    { class: "card scroller", tabindex: 0, "aria-label": label },
    h(
      "table",
      "limits",
      h(
        "thead",
        "",
        h(
          "tr",
          "",
          head.map((title) => h("th", { scope: "col" }, title)),
        ),
      ),
      h("tbody", "", rows),
    ),
  );

/** @type {() => HTMLElement} */
function groupTable() {
  const shapes = [...new Set(stressed.flatMap((one) => one.families.map(groupOfRow)))];
  const others = [...new Set(stressed.flatMap((one) => one.checks.map(groupOfRow)))];
  const rows = stressed.map((one) =>
    h(
      "tr",
      "",
      h("th", { scope: "row" }, link(stressPlace(one), one.implementation.label)),
      h("td", "", count(one.findings.length), one.terms.length > 1 && " so far"),
      shapes.map((group) => familyCell(one.families.filter((row) => groupOfRow(row) === group))),
      others.map((group) => checkCell(one.checks.filter((row) => groupOfRow(row) === group))),
    ),
  );
  return limitTable("Limits by group", ["Implementation", "Findings", ...shapes, ...others], rows);
}

/** @type {(some: Stressed[]) => HTMLElement} */
function familyTable(some) {
  /** @type {(name: string, detail: Child, cellOf: (one: Stressed) => Child) => HTMLElement} */
  const row = (name, detail, cellOf) =>
    h("tr", "", h("th", { scope: "row" }, name, h("div", "about", detail)), some.map(cellOf));
  const families = groupBy(
    some.flatMap((one) => one.families),
    (family) => family.name,
  );
  const checks = groupBy(
    some.flatMap((one) => one.checks),
    (check) => check.name,
  );
  const rows = [
    ...[...checks].map(([name, [{ about }]]) =>
      row(name, about, (one) => checkCell(one.checks.filter((check) => check.name === name))),
    ),
    ...[...families].map(([name, [{ sketch }]]) =>
      row(name, h("code", "", sketch), (one) =>
        familyCell(one.families.filter((family) => family.name === name)),
      ),
    ),
  ];
  const names = some.map((one) => link(stressPlace(one), one.implementation.label));
  return limitTable("Every check", ["Check", ...names], rows);
}

/**
 * Both axes are logarithmic, so that linear time climbs one line for each step to the right.
 * @type {(one: Stressed) => SVGElement}
 */
function growthPlot({ families, implementation }) {
  const { width, height, left, right, top, bottom } = GROWTH_PLOT;
  const most = families.flatMap(({ times }) => times).reduce((a, [size]) => Math.max(a, size), 1e6);
  const x = (/** @type {number} */ size) =>
    +(left + (Math.log(size) / Math.log(most)) * (width - left - right)).toFixed(1);
  const y = (/** @type {number} */ ms) => {
    const share = Math.log10(Math.max(ms, LEAST_PLOTTED_MS) / LEAST_PLOTTED_MS) / 5;
    return +(height - bottom - Math.min(share, 1) * (height - bottom - top)).toFixed(1);
  };
  /** @type {(kind: string, name: string, timings: Timing[]) => SVGElement} */
  const curve = (kind, name, timings) =>
    svg(
      "polyline",
      { class: kind, points: timings.map(([size, ms]) => `${x(size)},${y(ms)}`).join(" ") },
      svg("title", {}, name),
    );
  const levels = ["0.1 ms", "1 ms", "10 ms", "100 ms", "1 s", "10 s"].flatMap((text, i) => {
    const at = y(LEAST_PLOTTED_MS * 10 ** i);
    return [
      svg("path", { class: "grid", d: `M${left} ${at}H${width - right}` }),
      svg("text", { x: left - 6, y: at + 4, "text-anchor": "end" }, text),
    ];
  });
  const ticks = [1, 100, 1e4, 1e6].map((size) =>
    svg("text", { x: x(size), y: height - 6, "text-anchor": "middle" }, briefly(size)),
  );
  const steep = families.filter(({ growth }) => growth.length > 0);
  const label = `Time by size for ${implementation.label}: ${steep.length} of ${families.length} grow too fast`;
  return svg(
    "svg",
    { class: "plot", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    levels,
    ticks,
    families.filter((one) => !steep.includes(one)).map((one) => curve("even", one.name, one.times)),
    steep.flatMap(({ name, times, growth, trivial }) => [
      curve("steep", name, [...times.filter(([size]) => size < growth[0][0]), ...growth]),
      svg(
        "circle",
        { class: "trivial", cx: x(growth[growth.length - 1][0]), cy: y(trivial), r: 2.5 },
        svg("title", {}, `A trivial expression on the input of ${name}`),
      ),
    ]),
  );
}

/** @type {(one: Stressed) => HTMLElement} */
function growthCard(one) {
  const steep = one.families.filter(({ growth }) => growth.length > 0).map(({ name }) => name);
  return h(
    "article",
    "card campaign",
    h("header", "", h("h3", "", link(stressPlace(one), one.implementation.label))),
    growthPlot(one),
    h("p", "about", steep.length > 0 ? `Too steep: ${steep.join(", ")}` : "None grows too fast."),
  );
}

/** @type {(some: Stressed[]) => Child[]} */
const growthSection = (some) => [
  h("h2", "", "Growth"),
  h(
    "p",
    "lead",
    "Time by size, with a line for each family. A thick red line grows too fast, and the ring " +
      "below its end is a trivial expression on the same input.",
  ),
  h("div", "plots", some.map(growthCard)),
];

/** @type {(finding: any) => HTMLElement} */
function stressFinding(finding) {
  const { key = "", expression = "", given = "", note, seen_as: alike, command, known } = finding;
  return h(
    "article",
    "card fault",
    h("header", "", h("h3", "", key.replace(/^stress /, ""))),
    h("p", "caption", verdictChip(finding.verdict), note, known && " The baseline expects it."),
    h(
      "div",
      "fields",
      questionFields({ expression, given, expected: {}, feature: "" }),
      field("Expected", answerBox(finding.expected, [], false), "expected"),
      field("Actual", answerBox(finding.actual, [], true), "actual failed"),
    ),
    alike && h("p", "about", `Most likely the same fault: ${alike}`),
    command && commandLine(command),
  );
}

/** @type {(one: Stressed) => Children} */
function oneStressView(one) {
  const { label, subject } = one.implementation;
  const remarks = one.checks.filter(({ remark }) => remark);
  return [
    heading(
      [label, " ", h("span", "version", subject.version), " under stress"],
      `${plural(one.findings.length, "finding")}, the smallest first. `,
      h("a", { href: address({ view: "stress" }) }, "See all limits."),
    ),
    sourceList([...one.terms, ...remarks.map(({ name, remark }) => `${name}: ${remark}`)]),
    ...one.findings.map(stressFinding),
    ...growthSection([one]),
    h("h2", "", "Every check"),
    familyTable([one]),
  ];
}

/** @type {(place: Place) => Children} */
export function stressView({ name }) {
  const chosen = stressed.find((one) => one.implementation.slug === name);
  if (name || stressed.length === 0) return chosen ? oneStressView(chosen) : notFound("results");
  return [
    heading(
      "Where does each one break?",
      "Cases were grown to 100,000 links or levels, and 1,000,000 elements or characters. A cell " +
        "has the group's smallest fault, in red, or else its smallest limit. None of this counts " +
        "toward the score. Choose a name for its findings.",
    ),
    groupTable(),
    ...growthSection(stressed),
    h("h2", "", "Every check"),
    familyTable(stressed),
  ];
}
