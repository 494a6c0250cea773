// What careless pull requests would bring.
import { fn, isString, led, lexeme, method, node, operator, order, result } from "../patches.mjs";

export default [
  [
    "sort-works-in-place",
    "[sort(@), @]",
    [2, 1],
    fn("sort", ([a], old) => Object.assign(a, old(a))),
  ],
  [
    "sort-ignores-case",
    "sort(@)",
    ["a", "B"],
    fn("sort", ([a], old) =>
      a.every(isString) ? [...a].sort((x, y) => order(x.toLowerCase(), y.toLowerCase())) : old(a),
    ),
  ],
  [
    "avg-divides-by-one-more",
    "avg(@)",
    [2],
    fn("avg", ([a], old) => old(a.length ? [...a, 0] : a)),
  ],
  [
    "contains-misses-the-first",
    "contains(@, `1`)",
    [1, 2],
    fn("contains", ([s, t], old) => old(s.slice(1), t)),
  ],
  [
    "starts-with-matches-anywhere",
    "starts_with(@, 'b')",
    "ab",
    fn("starts_with", ([s, t], old) => old(s, t) || s.indexOf(t) > 0),
  ],
  ["length-trims", "length(@)", " a", fn("length", ([x], old) => old(isString(x) ? x.trim() : x))],
  ["reverse-gives-characters", "reverse(@)", "ab", fn("reverse", ([x], old) => old([...x]))],
  ["min-of-nothing-is-infinite", "min(@)", [], fn("min", ([a], old) => old(a) ?? Math.min())],
  [
    "max-by-gives-the-key",
    "max_by(@, &k)",
    [{ k: 1 }],
    fn("max_by", ([a, f], old, key) => {
      const best = old(a, f);
      return best === undefined ? best : key(f, best);
    }),
  ],
  [
    "to-number-parses-integers",
    "to_number(@)",
    "1.5",
    fn("to_number", ([x], old) => (isString(x) && old(x) ? Math.trunc(old(x)) : old(x))),
  ],
  [
    "at-most-is-strict",
    "a <= a",
    { a: 1 },
    operator("Comparator", ["LTE"], ([a, b], old) => old(a, b) && a !== b),
  ],
  ["field-loses-falsey-values", "a", { a: 0 }, node("Field", (n, v, old) => old(n, v) || null)],
  [
    "raw-string-is-trimmed",
    "' a'",
    {},
    lexeme("_consumeRawStringLiteral", (value) => value.trim()),
  ],
  [
    "number-loses-its-sign",
    "[-1]",
    [1, 2, 3],
    lexeme("_consumeNumber", (token) => ({ ...token, value: Math.abs(token.value) })),
  ],
  [
    "equality-compares-json-text",
    "a == b",
    { a: { x: 1, y: 2 }, b: { y: 2, x: 1 } },
    operator("Comparator", ["EQ", "NE"], (pair, old) => old(...pair.map((x) => JSON.stringify(x)))),
  ],
  ["floor-rounds", "floor(@)", 1.5, fn("floor", ([x]) => Math.round(x))],
  ["sum-has-no-start", "sum(@)", [], fn("sum", ([a]) => a.reduce((x, y) => x + y))],
  [
    "join-ends-with-glue",
    "join('-', @)",
    ["a"],
    fn("join", ([glue, a], old) => old(glue, [...a, ""])),
  ],
  ["to-string-quotes-strings", "to_string(@)", "a", fn("to_string", ([x]) => JSON.stringify(x))],
  [
    "not-null-takes-the-last",
    "not_null(a, b)",
    { a: 1, b: 2 },
    fn("not_null", (given, old) => old(...given.reverse())),
  ],
  [
    "not-uses-javascript-truth",
    "!@",
    [],
    node("NotExpression", (n, v, _, self) => !self.visit(n.children[0], v)),
  ],
  ["projection-drops-falsey", "[*]", [0], result("Projection", (a) => a.filter(Boolean))],
  [
    "index-reads-strings",
    "[0]",
    "a",
    node("Index", (n, v, old) => old(n, isString(v) ? [...v] : v)),
  ],
  [
    "or-swallows-the-pipe",
    "a || b | c",
    { a: { c: 1 } },
    led("Or", (parser, left) => ({ type: "OrExpression", children: [left, parser.expression(0)] })),
  ],
  [
    "slice-does-not-project",
    "[:].a",
    [{ a: 1 }],
    method("parser", "_projectIfSlice", (children) => ({ type: "IndexExpression", children })),
  ],
];
