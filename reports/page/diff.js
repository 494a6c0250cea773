// Marks where two JSON texts differ in value. It works on the texts, so that numbers and escapes
// stay as they were spelled, and it marks neither the order of keys nor `1.0` against `1`.

/**
 * @typedef {object} Spelled a value, and where it stands in its text
 * @property {string} token its first
 * @property {number} start
 * @property {number} end
 * @property {Spelled[]} children
 * @property {Spelled} [key]
 *
 * @typedef {[start: number, end: number]} Span
 * @typedef {[Span[], Span[]]} Marks
 */

/** @type {(text: string) => Spelled} */
function parseSpelled(text) {
  JSON.parse(text);
  const tokens = text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}"]+/g);
  /** @type {() => Spelled} */
  function next() {
    const { 0: token, index: start } = /** @type {RegExpExecArray} */ (tokens.next().value);
    /** @type {Spelled} */
    const value = { token, start, end: start + token.length, children: [] };
    while (token === "[" || token === "{") {
      const child = next();
      value.end = child.end;
      if (child.token === "]" || child.token === "}") break;
      value.children.push(token === "{" ? { ...next(), key: child } : child);
    }
    return value;
  }
  return next();
}

/** @type {(value: Spelled) => Span} */
const spanOf = (value) => [(value.key ?? value).start, value.end];

/** @type {(a: string, b: string) => boolean} */
function isSameScalar(a, b) {
  const areIntegers = /^-?\d{16,}$/.test(a) && /^-?\d{16,}$/.test(b);
  return (
    a === b ||
    (!areIntegers && !/^[[{]/.test(a) && !/^[[{]/.test(b) && JSON.parse(a) === JSON.parse(b))
  );
}

/**
 * How many items two lists share at the start, and then at the end.
 * @template T
 * @param {T[]} a
 * @param {T[]} b
 * @param {(x: T, y: T) => boolean} same
 * @returns {[number, number]}
 */
function sharedEnds(a, b, same) {
  const most = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < most && same(a[head], b[head])) head++;
  while (head + tail < most && same(a[a.length - 1 - tail], b[b.length - 1 - tail])) tail++;
  return [head, tail];
}

/** @type {(a: Spelled, b: Spelled, marks: Marks) => void} */
function markStrings(a, b, marks) {
  const units = [a, b].map((value) => value.token.match(/\\u.{4}|\\.|./gsu) ?? []);
  const [head, tail] = sharedEnds(units[0], units[1], (x, y) => x === y);
  [a, b].forEach((value, side) => {
    const start = value.start + units[side].slice(0, head).join("").length;
    const end = value.end - units[side].slice(units[side].length - tail).join("").length;
    if (start < end) marks[side].push([start, end]);
  });
}

/** @type {(a: Spelled, b: Spelled, marks: Marks) => void} */
function markObjects(a, b, marks) {
  const [ours, theirs] = [a, b].map(
    ({ children }) => new Map(children.map((child) => [JSON.parse(child.key?.token ?? ""), child])),
  );
  for (const [name, child] of ours) {
    const other = theirs.get(name);
    if (other) markValues(child, other, marks);
    else marks[0].push(spanOf(child));
  }
  for (const [name, child] of theirs) if (!ours.has(name)) marks[1].push(spanOf(child));
}

/** @type {(a: Spelled, b: Spelled, marks: Marks) => void} */
function markArrays(a, b, marks) {
  if (a.children.length === b.children.length) {
    for (const [i, child] of a.children.entries()) markValues(child, b.children[i], marks);
    return;
  }
  const [head, tail] = sharedEnds(a.children, b.children, (x, y) => {
    /** @type {Marks} */
    const inner = [[], []];
    markValues(x, y, inner);
    return inner[0].length + inner[1].length === 0;
  });
  [a, b].forEach(({ children }, side) => {
    const rest = children.slice(head, children.length - tail);
    if (rest.length > 0) marks[side].push([rest[0].start, rest[rest.length - 1].end]);
  });
}

/** @type {(a: Spelled, b: Spelled, marks: Marks) => void} */
function markValues(a, b, marks) {
  if (a.token === "[" && b.token === "[") markArrays(a, b, marks);
  else if (a.token === "{" && b.token === "{") markObjects(a, b, marks);
  else if (isSameScalar(a.token, b.token)) return;
  else if (a.token[0] === '"' && b.token[0] === '"') markStrings(a, b, marks);
  else for (const [side, { start, end }] of [a, b].entries()) marks[side].push([start, end]);
}

/**
 * The spans of each text that the other lacks, in order.
 * @type {(expected: string, actual: string) => Marks}
 */
export function differences(expected, actual) {
  /** @type {Marks} */
  const marks = [[], []];
  try {
    markValues(parseSpelled(expected), parseSpelled(actual), marks);
  } catch {
    // One is not JSON, or is nested too deeply for the browser.
    return [[[0, expected.length]], [[0, actual.length]]];
  }
  for (const spans of marks) spans.sort((x, y) => x[0] - y[0]);
  return marks;
}
