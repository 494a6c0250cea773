// Distinct findings over time: a small plot for each implementation, on one vertical scale.
import { address, count, duration, h, link, plural, svg } from "./text.js";
import { implementations } from "./model.js";
import { heading, placeOf, sourceList } from "./parts.js";

/** @import { Child, Children, Place } from "./text.js" */
/** @import { Implementation } from "./model.js" */

const PLOT = { width: 320, height: 150, left: 34, right: 10, top: 10, bottom: 24 };

/**
 * An even, round number that is at least `most`.
 * @type {(most: number) => number}
 */
function roundUp(most) {
  const unit = 2 * 10 ** Math.max(0, Math.floor(Math.log10(most / 4 || 1)));
  return Math.max(unit, Math.ceil(most / unit) * unit);
}

/** @type {(moments: number[], end: number, top: number, say: (x: number) => string) => SVGElement} */
function stepPlot(moments, end, top, say) {
  const { width, height, left, right, bottom } = PLOT;
  const x = (/** @type {number} */ at) => left + (at / end) * (width - left - right);
  const y = (/** @type {number} */ found) =>
    height - bottom - (found / top) * (height - bottom - PLOT.top);
  const steps = moments.map((at, i) => `H${x(at).toFixed(1)}V${y(i + 1).toFixed(1)}`);
  const line = `M${x(0)} ${y(0)}${steps.join("")}H${x(end)}`;
  const last = moments.length > 0 ? `, the last after ${say(moments[moments.length - 1])}` : "";
  const label = `${plural(moments.length, "distinct finding")} in ${say(end)}${last}`;
  const levels = [0, top / 2, top].flatMap((found) => [
    svg("path", { class: "grid", d: `M${x(0)} ${y(found)}H${x(end)}` }),
    svg("text", { x: left - 6, y: y(found) + 4, "text-anchor": "end" }, count(found)),
  ]);
  const ticks = ["start", "middle", "end"].map((anchor, i) => {
    const at = Math.round((end * i) / 2);
    return svg("text", { x: x(at), y: height - 6, "text-anchor": anchor }, i > 0 ? say(at) : "0");
  });
  return svg(
    "svg",
    { class: "plot", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    levels,
    ticks,
    svg("path", { class: "area", d: `${line}V${y(0)}Z` }),
    svg("path", { class: "line", d: line }),
  );
}

/** @type {(implementation: Implementation, top: number, byCases: boolean) => Child} */
function campaignCard(implementation, top, byCases) {
  const { fuzzing, findings, label, sources } = implementation;
  if (!fuzzing) return null;
  const moments = findings
    .map(({ finding }) => (byCases ? finding?.first_case : finding?.first_ms) ?? 0)
    .sort((a, b) => a - b);
  const end = Math.max(1, byCases ? fuzzing.most_cases : fuzzing.most_ms, moments.at(-1) ?? 0);
  return h(
    "article",
    "card campaign",
    h(
      "header",
      "",
      h("h2", "", link(placeOf(implementation, { show: "findings" }), label)),
      h("b", "", plural(findings.length, "finding")),
    ),
    stepPlot(moments, end, top, byCases ? (at) => plural(at, "case") : duration),
    sourceList(sources.filter((line) => line.startsWith("campaign"))),
  );
}

/** @type {(place: Place) => Children} */
export function fuzzingView({ by }) {
  const top = roundUp(Math.max(...implementations.map((one) => one.findings.length)));
  const axes = [undefined, "cases"].map((axis) =>
    h(
      "a",
      { href: address({ view: "fuzzing", by: axis }), "aria-current": axis === by },
      `By ${axis ?? "time"}`,
    ),
  );
  return [
    heading(
      "Distinct findings over time",
      "Each step is a new fault. A line that still climbs at its end means that a longer campaign " +
        "would find more. Shards and seeds are drawn as if they had started together.",
    ),
    h("nav", { class: "switch", "aria-label": "Horizontal axis" }, axes),
    h(
      "div",
      "plots",
      implementations.map((one) => campaignCard(one, top, by === "cases")),
    ),
  ];
}
