// Each mends one real fault of the library.
import {
  entries,
  equal,
  extreme,
  fn,
  isNumber,
  isObject,
  isString,
  keysOf,
  led,
  method,
  node,
  operator,
  order,
  raise,
} from "../patches.mjs";

// The functions are bound to the first runtime, whose interpreter knows no variables.
const shareScope = (first) =>
  method("runtime", "callFunction", (given, old, self) => {
    const outer = first._interpreter;
    first._interpreter = self._interpreter;
    try {
      return old(...given);
    } finally {
      first._interpreter = outer;
    }
  });

export default [
  [
    "contains",
    "contains(@, `[1]`)",
    [[1]],
    fn("contains", ([s, t]) =>
      isString(s) ? isString(t) && s.includes(t) : s.some((x) => equal(x, t)),
    ),
  ],
  [
    "sort-numbers",
    "sort(@)",
    [10, 9],
    fn("sort", ([a], old) => (a.every(isNumber) ? [...a].sort(order) : old(a))),
  ],
  [
    "sort-by-stable",
    "sort_by(@, &'k')",
    [1, 2],
    fn("sort_by", ([a, f], old, key) =>
      a.every((x) => isString(key(f, x)))
        ? [...a].sort((x, y) => order(key(f, x), key(f, y)))
        : old(a, f),
    ),
  ],
  [
    "max-code-points",
    "max(@)",
    ["a", "B"],
    fn("max", ([a], old) => (a.every(isString) ? extreme(1, a) : old(a))),
  ],
  [
    "min-code-points",
    "min(@)",
    ["a", "B"],
    fn("min", ([a], old) => (a.every(isString) ? extreme(-1, a) : old(a))),
  ],
  [
    "max-by-strings",
    "max_by(@, &@)",
    ["a", "b"],
    fn("max_by", (given, _, key) => extreme(1, given[0], keysOf(given, key, "Invalid type"))),
  ],
  [
    "min-by-strings",
    "min_by(@, &@)",
    ["a", "b"],
    fn("min_by", (given, _, key) => extreme(-1, given[0], keysOf(given, key, "Invalid type"))),
  ],
  [
    "to-number-non-finite",
    "to_number(@)",
    "Infinity",
    fn("to_number", ([x], old) => (isString(x) && !Number.isFinite(old(x)) ? null : old(x))),
  ],
  [
    "merge-argument-types",
    "merge(@, `1`)",
    {},
    fn("merge", (given, old) => (given.every(isObject) ? old(...given) : raise("Invalid type"))),
  ],
  [
    "group-by-null-key",
    "group_by(@, &k)",
    [{}],
    fn("group_by", ([a, f], old, key) =>
      old(
        a.filter((x) => !isObject(x) || key(f, x) !== null),
        f,
      ),
    ),
  ],
  [
    "pad-left-empty",
    "pad_left(@, `2`)",
    "",
    fn("pad_left", ([s, width, pad], old) => old(s, width, pad) || (pad || " ").repeat(width)),
  ],
  [
    "split-count-past-the-end",
    "split(@, ',', `2`)",
    "a,b",
    fn("split", ([s, by, count], old) =>
      Number.isInteger(count) && count > 0 && count >= old(s, by).length
        ? old(s, by)
        : old(s, by, count),
    ),
  ],
  [
    "replace-count",
    "replace(@, 'a', 'ba', `2`)",
    "aa",
    fn("replace", ([s, from, to, count], old) => {
      if (!from || !Number.isInteger(count) || count <= 0) return old(s, from, to, count);
      return s.split(from).reduce((text, part, i) => text + (i <= count ? to : from) + part);
    }),
  ],
  [
    "modulo-by-zero",
    "a % b",
    { a: 1, b: 0 },
    operator("Arithmetic", ["Modulo"], ([a, b], old) =>
      b === 0 ? raise("not-a-number") : old(a, b),
    ),
  ],
  [
    "arithmetic-overflow",
    "a * a",
    { a: 1e308 },
    node("Arithmetic", (n, v, old) => {
      const value = old(n, v);
      return Math.abs(value) === Number.POSITIVE_INFINITY ? raise("not-a-number") : value;
    }),
  ],
  [
    "inherited-members",
    "constructor",
    {},
    node("Field", (n, v, old) => (isObject(v) && !Object.hasOwn(v, n.name) ? null : old(n, v))),
  ],
  [
    "inherited-functions",
    "toString(@)",
    {},
    method("runtime", "callFunction", ([name, given], old) =>
      name in Object.prototype ? raise("Unknown function") : old(name, given),
    ),
  ],
  [
    "ternary-leaves-the-pipe",
    "a ? b : c | d",
    { a: 1, b: { d: 2 } },
    led("Question", (parser, condition) => {
      const trueExpr = parser.expression(0);
      parser.match("Colon");
      return { type: "Ternary", condition, trueExpr, falseExpr: parser.expression(1) };
    }),
  ],
  [
    "colon-ends-projection",
    "a ? b[*] : c",
    { a: 1, b: [2] },
    entries("bindingPower", { Colon: 0 }),
  ],
  [
    "outer-falsey-variable",
    "let $a = `0` in let $b = b in $a",
    {},
    node("Variable", (n, v, old, self) => {
      let scope = self._scope;
      while (scope && !Object.hasOwn(scope.data, n.name)) scope = scope.inner;
      return scope ? scope.data[n.name] : old(n, v);
    }),
  ],
  [
    "variables-in-references",
    "let $a = `1` in map(&$a, @)",
    [0],
    { place: "callFunction", apply: (library) => shareScope(library.firstRuntime).apply(library) },
  ],
];
