// Slips that go wrong for one class of values.
import {
  entries,
  fn,
  isNumber,
  isObject,
  isString,
  led,
  lexeme,
  method,
  node,
  operator,
} from "../patches.mjs";

export default [
  [
    "ceil-rounds-negatives",
    "ceil(@)",
    -1.7,
    fn("ceil", ([x], old) => (x < 0 ? Math.round(x) : old(x))),
  ],
  ["floor-wraps-at-32-bits", "floor(@)", 3000000000.5, fn("floor", ([x], old) => old(x) | 0)],
  [
    "avg-halves-as-it-goes",
    "avg(@)",
    [0, 0, 6],
    fn("avg", ([a], old) => (a.length ? a.reduce((mean, x) => old([mean, x])) : old(a))),
  ],
  [
    "sum-stops-at-zero",
    "sum(@)",
    [1, 0, 2],
    fn("sum", ([a], old) => old(a.includes(0) ? a.slice(0, a.indexOf(0)) : a)),
  ],
  [
    "max-reads-numeric-strings",
    "max(@)",
    ["10", "9"],
    fn("max", ([a], old) =>
      a.length && a.every((s) => isString(s) && /^\d+$/.test(s))
        ? a.reduce((x, y) => (+y > +x ? y : x))
        : old(a),
    ),
  ],
  [
    "contains-misses-the-start",
    "contains(@, 'a')",
    "ab",
    fn("contains", ([s, t], old) =>
      isString(s) && isString(t) && t ? s.indexOf(t) > 0 : old(s, t),
    ),
  ],
  [
    "ends-with-one-longer-suffix",
    "ends_with(@, 'ab')",
    "c",
    fn("ends_with", ([s, t], old) => s.lastIndexOf(t) === s.length - t.length || old(s, t)),
  ],
  [
    "find-first-skips-after-partial-match",
    "find_first(@, 'ab')",
    "aab",
    fn("find_first", ([s, t, ...rest], old) => {
      const at = old(s, t, ...rest);
      return t.length > 1 && at && s[at - 1] === t[0] ? old(s, t, at + 1, ...rest.slice(1)) : at;
    }),
  ],
  [
    "find-last-misses-overlaps",
    "find_last(@, 'aa')",
    "aaa",
    fn("find_last", ([s, t, ...rest], old) =>
      t && s.includes(t) && !rest.length
        ? s.length - s.split(t).at(-1).length - t.length
        : old(s, t, ...rest),
    ),
  ],
  [
    "find-last-includes-its-end",
    "find_last(@, 'b', `0`, `1`)",
    "ab",
    fn("find_last", (given, old) => old(...given.map((x, i) => (i === 3 && x > 0 ? x + 1 : x)))),
  ],
  [
    "upper-never-grows",
    "upper(@)",
    "ß",
    fn("upper", ([s], old) =>
      Array.from(s, (c) => (old(c).length > c.length ? c : old(c))).join(""),
    ),
  ],
  [
    "pad-left-cuts",
    "pad_left(@, `2`)",
    "abc",
    fn("pad_left", (given, old) => old(...given).slice(-given[1])),
  ],
  [
    "pad-right-counts-bytes",
    "pad_right(@, `3`)",
    "é",
    fn("pad_right", ([s, width, ...rest], old) =>
      old(
        s,
        width > s.length ? Math.max(width + s.length - Buffer.byteLength(s), 0) : width,
        ...rest,
      ),
    ),
  ],
  [
    "replace-reads-dot-as-pattern",
    "replace(@, '.', '-')",
    "a.b",
    fn("replace", ([s, from, to, ...rest], old) =>
      /^[\w.]+$/.test(from) && !rest.length
        ? s.replace(new RegExp(from, "g"), () => to)
        : old(s, from, to, ...rest),
    ),
  ],
  [
    "split-drops-trailing-empty",
    "split(@, ',')",
    "a,",
    fn("split", (given, old) =>
      old(...given).filter((part, i, all) => part || i === 0 || i < all.length - 1),
    ),
  ],
  [
    "split-squeezes-spaces",
    "split(@, ' ')",
    "a  b",
    fn("split", ([s, by, ...rest], old) =>
      old(by === " " ? s.replace(/ +/g, " ") : s, by, ...rest),
    ),
  ],
  [
    "trim-left-is-ascii",
    "trim_left(@)",
    "\u2003a",
    fn("trim_left", ([s, set], old) => old(s, set || " \t\n\v\f\r")),
  ],
  [
    "trim-right-keeps-one-character",
    "trim_right(@)",
    "  ",
    fn("trim_right", (given, old) => old(...given) || ([...given[0]][0] ?? "")),
  ],
  [
    "reverse-splits-surrogates",
    "reverse(@)",
    "a😀",
    fn("reverse", ([x], old) => (isString(x) ? old(x.split("")).join("") : old(x))),
  ],
  [
    "length-believes-a-length-member",
    "length(@)",
    { length: 5 },
    fn("length", ([x], old) => (isObject(x) ? (x.length ?? old(x)) : old(x))),
  ],
  [
    "sort-by-truncates-differences",
    "sort_by(@, &@)",
    [0.5, 0.25],
    fn("sort_by", ([a, f], old, key) =>
      a.every((x) => isNumber(key(f, x)))
        ? [...a].sort((x, y) => Math.trunc(key(f, x) - key(f, y)))
        : old(a, f),
    ),
  ],
  [
    "max-by-starts-at-min-value",
    "max_by(@, &k)",
    [{ k: -1 }],
    fn("max_by", ([a, f], old, key) => {
      const best = old(a, f);
      return best !== null && key(f, best) < Number.MIN_VALUE ? null : best;
    }),
  ],
  [
    "group-by-keeps-the-last-run",
    "group_by(@, &k)",
    [{ k: "a" }, { k: "b" }, { k: "a" }],
    fn("group_by", ([a, f], old, key) => {
      const keys = a.map((x) => key(f, x));
      const isInLastRun = (k, i) => keys.slice(i, keys.lastIndexOf(k)).every((next) => next === k);
      return old(
        a.filter((_, i) => isInLastRun(keys[i], i)),
        f,
      );
    }),
  ],
  [
    "from-items-first-wins",
    "from_items(@)",
    [
      ["a", 1],
      ["a", 2],
    ],
    fn("from_items", ([a], old) => ({ ...old(a), ...old([...a].reverse()) })),
  ],
  [
    "zip-follows-the-first-length",
    "zip(a, b)",
    { a: [1, 2], b: [3] },
    fn("zip", (arrays, old) =>
      arrays.every(Array.isArray)
        ? arrays[0].map((_, i) => arrays.map((a) => a[i] ?? null))
        : old(...arrays),
    ),
  ],
  [
    "merge-goes-deep",
    "merge(a, b)",
    { a: { k: { x: 1 } }, b: { k: { y: 2 } } },
    fn("merge", ([first, ...rest], old) =>
      Object.fromEntries(
        Object.entries(old(first, ...rest)).map(([k, v]) => [
          k,
          isObject(v) && isObject(first[k]) ? old(first[k], v) : v,
        ]),
      ),
    ),
  ],
  [
    "to-string-quotes-nested-strings-plainly",
    "to_string(@)",
    ['a"b'],
    fn("to_string", ([x], old) =>
      Array.isArray(x) && x.every(isString) ? `[${x.map((s) => `"${s}"`)}]` : old(x),
    ),
  ],
  [
    "not-null-skips-zero",
    "not_null(a, b)",
    { a: 0, b: 1 },
    fn("not_null", (given, old) => old(...given.filter((x) => x !== 0)) ?? old(...given)),
  ],
  [
    "multiply-wraps-integers",
    "a * a",
    { a: 100000 },
    operator("Arithmetic", ["Multiply", "Star"], ([a, b], old) =>
      [a, b].every(Number.isInteger) ? Math.imul(a, b) : old(a, b),
    ),
  ],
  [
    "divide-refuses-zero-dividend",
    "a / b",
    { a: 0, b: 2 },
    operator("Arithmetic", ["Divide"], ([a, b], old) => old(a, a === 0 ? a : b)),
  ],
  [
    "modulo-returns-early-for-equals",
    "a % a",
    { a: 3 },
    operator("Arithmetic", ["Modulo"], ([a, b], old) =>
      isNumber(a) && a > 0 && a === b ? a : old(a, b),
    ),
  ],
  [
    "minus-groups-to-the-right",
    "a - a - a",
    { a: 1 },
    led("Minus", (parser, left) => ({
      type: "Arithmetic",
      operator: "Minus",
      left,
      right: parser.expression(5),
    })),
  ],
  [
    "unary-minus-is-always-negative",
    "-a",
    { a: -1 },
    node("Unary", (n, v, old) => (n.operator === "Minus" ? -Math.abs(old(n, v)) : old(n, v))),
  ],
  [
    "equality-checks-left-keys-only",
    "a == b",
    { a: { x: 1 }, b: { x: 1, y: 2 } },
    operator("Comparator", ["EQ", "NE"], ([a, b], old) =>
      old(
        a,
        isObject(a) && isObject(b)
          ? Object.fromEntries(Object.entries(b).filter(([k]) => k in a))
          : b,
      ),
    ),
  ],
  [
    "ternary-takes-empty-array-as-true",
    "@ ? 'a' : 'b'",
    [],
    node("Ternary", (n, v, old, self) =>
      Array.isArray(self.visit(n.condition, v)) ? self.visit(n.trueExpr, v) : old(n, v),
    ),
  ],
  [
    "ternary-falls-through-null",
    "a ? b : c",
    { a: 1, c: 2 },
    node("Ternary", (n, v, old, self) => old(n, v) ?? self.visit(n.falseExpr, v)),
  ],
  [
    "let-bindings-see-each-other",
    "let $a = `1` in let $a = `2`, $b = $a in $b",
    {},
    node("LetExpression", (n, v, old) =>
      old(
        n.bindings.reduceRight(
          (expression, binding) => ({ ...n, bindings: [binding], expression }),
          n.expression,
        ),
        v,
      ),
    ),
  ],
  [
    "let-null-does-not-shadow",
    "let $a = `1` in let $a = b in $a",
    {},
    node("Variable", (n, v, old, self) => old(n, v) ?? self._scope.inner?.getValue(n.name) ?? null),
  ],
  [
    "string-slice-ignores-long-steps",
    "[::2]",
    "abc",
    node("Slice", (n, v, old) =>
      old(isString(v) && n.step ? { ...n, step: Math.sign(n.step) } : n, v),
    ),
  ],
  [
    "backward-slice-clamps-to-zero",
    "[:-9:-1]",
    [1, 2],
    method("interpreter", "capSliceRange", (given, old) => Math.max(old(...given), 0), "Slice"),
  ],
  [
    "dot-stops-at-falsey",
    "a.type(@)",
    { a: false },
    node("Subexpression", (n, v, old, self) => {
      const value = self.visit(n.left, v) || null;
      return old({ ...n, left: { type: "Literal", value } }, v);
    }),
  ],
  [
    "division-sign-is-integer-divide",
    "a ÷ b",
    { a: 1, b: 2 },
    entries("basicTokens", { "÷": "Div" }),
  ],
  [
    "raw-string-drops-unknown-escapes",
    "'\\z'",
    {},
    lexeme("consumeRawStringLiteral", (_, text) => text.slice(1, -1).replace(/\\(.)/gs, "$1")),
  ],
  [
    "literal-number-needs-small-e",
    "`1E2`",
    {},
    method(
      "lexer",
      "looksLikeJSON",
      ([text], old) => !/^-?[\d.]+E/.test(text) && old(text),
      "consumeLiteral",
    ),
  ],
];
