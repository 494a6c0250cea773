// Each mends one real fault of the library.
import {
  equal,
  extreme,
  fn,
  isNumber,
  isObject,
  isString,
  keysOf,
  lexeme,
  method,
  node,
  nud,
  operator,
  order,
  raise,
  syntaxError,
} from "../patches.mjs";

export default [
  ["avg-empty", "avg(@)", [], fn("avg", ([a], old) => (a.length ? old(a) : null))],
  [
    "contains-deep-equality",
    "contains(@, `[1]`)",
    [[1]],
    fn("contains", ([s, t], old) => (isString(s) ? old(s, t) : s.some((x) => equal(x, t)))),
  ],
  [
    "contains-non-string",
    "contains(@, `1`)",
    "1",
    fn("contains", ([s, t], old) => (!isString(s) || isString(t)) && old(s, t)),
  ],
  [
    "starts-with-repeats",
    "starts_with(@, 'a')",
    "aa",
    fn("starts_with", ([s, t]) => s.startsWith(t)),
  ],
  [
    "sort-numbers",
    "sort(@)",
    [10, 9],
    fn("sort", ([a], old) => (a.every(isNumber) ? [...a].sort(order) : old(a))),
  ],
  [
    "length-code-points",
    "length(@)",
    "😀",
    fn("length", ([x], old) => old(isString(x) ? [...x] : x)),
  ],
  [
    "reverse-code-points",
    "reverse(@)",
    "a😀",
    fn("reverse", ([x], old) => (isString(x) ? old([...x]).join("") : old(x))),
  ],
  [
    "max-code-points",
    "max(@)",
    ["a", "B"],
    fn("max", ([a], old) => (a.every(isString) ? extreme(1, a) : old(a))),
  ],
  [
    "max-by-strings",
    "max_by(@, &@)",
    ["a", "b"],
    fn("max_by", (given, _, key) => extreme(1, given[0], keysOf(given, key, "TypeError"))),
  ],
  [
    "min-by-strings",
    "min_by(@, &@)",
    ["a", "b"],
    fn("min_by", (given, _, key) => extreme(-1, given[0], keysOf(given, key, "TypeError"))),
  ],
  [
    "merge-argument-types",
    "merge(@, `1`)",
    {},
    fn("merge", (given, old) => (given.every(isObject) ? old(...given) : raise("TypeError"))),
  ],
  [
    "ordering-non-numbers",
    "a < b",
    { b: 1 },
    operator("Comparator", ["LT", "LTE", "GT", "GTE"], (pair, old) =>
      pair.every(isNumber) ? old(...pair) : null,
    ),
  ],
  [
    "inherited-members",
    "constructor",
    {},
    node("Field", (n, v, old) => (isObject(v) && !Object.hasOwn(v, n.name) ? null : old(n, v))),
  ],
  [
    "every-escaped-quote",
    "'\\'\\''",
    {},
    lexeme("_consumeRawStringLiteral", (_, text) =>
      text.slice(1, -1).replace(/\\./gs, (pair) => (pair === "\\'" ? "'" : pair)),
    ),
  ],
  [
    "parentheses-hold-one-expression",
    "(@ == @)",
    1,
    nud("Lparen", (parser) => {
      const inner = parser.expression(0);
      parser._match("Rparen");
      return inner;
    }),
  ],
  [
    "dot-needs-a-step",
    "a.",
    {},
    method("parser", "_parseDotRHS", (given, old) => old(...given) ?? syntaxError()),
  ],
];
