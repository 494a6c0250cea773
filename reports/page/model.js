// Unpacks the data that page.c writes. Its `results` are in the stored format, with three runs for
// each implementation: the current one, the previous one and the probes of open points.
import { groupBy } from "./text.js";

/**
 * @typedef {{result?: string, error?: string, message?: string}} Answer
 * @typedef {{id: string, open: boolean, feature: string, source: string, sentence: string}} Rule
 * @typedef {{passed: number, failed: number, skipped: number}} Tally
 *
 * @typedef {object} Question a case of a suite, or a finding's reproducer
 * @property {string} expression
 * @property {string} given
 * @property {Answer} expected
 * @property {string} feature
 * @property {string} [rule]
 * @property {string} [file]
 * @property {number} [group]
 * @property {number} [index]
 * @property {string} [id] of a suite's case: a hash of its content, so that links last
 *
 * @typedef {object} Outcome
 * @property {Question} test
 * @property {string} verdict
 * @property {Answer} [actual]
 * @property {string} [reason]
 * @property {string} [command]
 * @property {boolean} [known]
 * @property {number} [harm] of a failure; less is worse
 * @property {{count: number, first_ms: number, first_case: number, law?: string, also?: string,
 *             key?: string, note?: string, seen_as?: string, standing?: string}} [finding]
 *
 * @typedef {{kind: string, before?: Outcome, after: Outcome}} Change
 *
 * @typedef {object} Implementation
 * @property {string} slug
 * @property {string} label
 * @property {{version?: string, edition?: string, language?: string, homepage?: string,
 *             package?: string, any_error?: boolean, dialect?: string}} subject
 * @property {string[]} sources
 * @property {Outcome[]} outcomes
 * @property {Outcome[]} probes
 * @property {Tally} total
 * @property {Map<string, Tally>} features
 * @property {Outcome[]} findings
 * @property {Outcome[]} openPoints
 * @property {{kind: string, focus?: string, details?: string, findings: any[]}[]} studies stored campaigns
 * @property {{cases: number, most_cases: number, most_ms: number}} [fuzzing]
 * @property {{summary: string, sources: string[], version?: string, changes: Change[]}} [comparison]
 *
 * @typedef {{implementation: Implementation, outcome: Outcome}} Reply
 * @typedef {{test: Question, replies: Reply[], failed: number, judged: number}} Case
 */

export const stored = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @type {Map<string | undefined, Rule>} */
export const rules = new Map(stored.rules.map((/** @type {Rule} */ rule) => [rule.id, rule]));

/** @type {string[]} */
export const allFeatures = [...stored.features, "other"];

/** @type {(verdict: string) => boolean} */
export const isFailure = (verdict) =>
  verdict !== "pass" && verdict !== "open" && verdict !== "skipped";

/** @type {(text: string) => string} */
function hash(text) {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(i), 0x85ebca6b);
  }
  return (low >>> 0).toString(36) + (high >>> 0).toString(36);
}

/** @type {string[]} */
const documentHashes = stored.results.documents.map(hash);

/** @type {Question[]} */
const questions = stored.results.cases.map((/** @type {any} */ test) => {
  const { expression = "", feature = "other", expected } = test;
  const content = [expression, documentHashes[test.document], expected.result, expected.error];
  const given = stored.results.documents[test.document];
  return { ...test, expression, feature, given, id: hash(JSON.stringify(content)) };
});

/** @type {(run: any) => Outcome[]} */
const outcomesOf = (run) =>
  run.verdicts.map((/** @type {any} */ entry) =>
    typeof entry === "number"
      ? { test: questions[entry], verdict: "pass" }
      : { ...entry, test: questions[entry.case] },
  );

/** @type {(finding: any) => Outcome} */
function outcomeOfFinding(finding) {
  const { expression = "", given = "null", expected, rule } = finding;
  const feature = rules.get(rule)?.feature ?? "other";
  return { ...finding, finding, test: { expression, given, expected, rule, feature } };
}

/** @type {(outcomes: Outcome[]) => Tally} */
function tally(outcomes) {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { verdict } of outcomes) {
    counts[verdict === "skipped" ? "skipped" : isFailure(verdict) ? "failed" : "passed"]++;
  }
  return counts;
}

/** @type {(text?: string) => string[]} */
const linesOf = (text = "") => text.split("\n").filter(Boolean);

/** @type {(entry: any, position: number) => Implementation} */
function unpackImplementation(entry, position) {
  const runs = stored.results.runs.slice(position * 3, position * 3 + 3);
  const [outcomes, previous, probes] = /** @type {Outcome[][]} */ (runs.map(outcomesOf));
  const byFeature = groupBy(outcomes, (outcome) => outcome.test.feature);
  /** @type {Outcome[]} */
  const findings = entry.fuzzing?.findings.map(outcomeOfFinding) ?? [];
  [...outcomes, ...findings].forEach((outcome, i) => {
    outcome.harm = Number(entry.harms[i]);
  });
  return {
    ...entry,
    sources: linesOf(entry.sources),
    outcomes,
    probes,
    total: tally(outcomes),
    features: new Map([...byFeature].map(([feature, some]) => [feature, tally(some)])),
    findings,
    openPoints: entry.fuzzing?.open_points.map(outcomeOfFinding) ?? [],
    comparison: entry.comparison && {
      summary: entry.comparison.summary,
      sources: linesOf(entry.comparison.sources),
      version: runs[1].subject.version,
      changes: entry.comparison.changes.map(
        (/** @type {[string, number, number]} */ [kind, before, after]) => ({
          kind,
          before: previous[before],
          after: outcomes[after],
        }),
      ),
    },
  };
}

/** @type {Implementation[]} */
export const implementations = stored.implementations.map(unpackImplementation);

/** @type {(outcomesIn: (implementation: Implementation) => Outcome[]) => Map<unknown, Case>} */
function gatherCases(outcomesIn) {
  /** @type {Map<unknown, Case>} */
  const gathered = new Map();
  for (const implementation of implementations) {
    for (const outcome of outcomesIn(implementation)) {
      let found = gathered.get(outcome.test.id);
      if (!found) {
        found = { test: outcome.test, replies: [], failed: 0, judged: 0 };
        gathered.set(outcome.test.id, found);
      }
      // A suite may hold one case twice.
      if (found.replies.at(-1)?.implementation === implementation) continue;
      found.replies.push({ implementation, outcome });
      found.failed += +isFailure(outcome.verdict);
      found.judged += +(outcome.verdict !== "skipped");
    }
  }
  return gathered;
}

export const cases = gatherCases((implementation) => implementation.outcomes);
export const probeCases = gatherCases((implementation) => implementation.probes);

/** @type {(test: Question) => number} */
export const sizeOf = (test) => test.expression.length + test.given.length;

/**
 * A test for whether every word of the query stands in a question, its rule or the extra text.
 * @type {(query?: string) => (test: Question, extra?: string) => boolean}
 */
export function searchFor(query = "") {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return () => true;
  return ({ expression, rule, file, expected }, extra) => {
    const fields = [expression, rule, rules.get(rule)?.sentence, file, expected.error, extra];
    const text = fields.join("\n").toLowerCase();
    return words.every((word) => text.includes(word));
  };
}
