// What careless pull requests would bring.
import { entries, fn, isNumber, led, method, node, result } from "../patches.mjs";

export default [
  [
    "sort-drops-element",
    "sort(@)",
    [3, 1, 2],
    fn("sort", ([a], old) => (a.length >= 3 && a.every(isNumber) ? old(a).slice(0, -1) : old(a))),
  ],
  [
    "sort-by-descends",
    "sort_by(@, &@)",
    [1, 2],
    fn("sort_by", (given, old) => old(...given).reverse()),
  ],
  [
    "contains-compares-loosely",
    "contains(@, '1')",
    [1],
    fn("contains", ([s, t], old) => (Array.isArray(s) ? old(s.map(String), String(t)) : old(s, t))),
  ],
  [
    "max-by-skips-the-first",
    "max_by(@, &@)",
    [2, 1],
    fn("max_by", ([a, f], old) => old(a.length > 1 ? a.slice(1) : a, f)),
  ],
  [
    "find-first-gives-minus-one",
    "find_first(@, 'x')",
    "a",
    fn("find_first", (given, old) => old(...given) ?? -1),
  ],
  [
    "split-count-drops-the-rest",
    "split(@, ',', `1`)",
    "a,b,c",
    fn("split", ([s, by, count], old) =>
      count > 0 ? old(s, by, count).slice(0, count) : old(s, by, count),
    ),
  ],
  [
    "replace-only-once",
    "replace(@, 'a', 'b')",
    "aa",
    fn("replace", ([s, from, to, count], old) => old(s, from, to, count ?? 1)),
  ],
  [
    "pad-right-ignores-its-pad",
    "pad_right(@, `2`, '-')",
    "a",
    fn("pad_right", ([s, width], old) => old(s, width)),
  ],
  [
    "group-by-prepends",
    "group_by(@, &k)",
    [
      { k: "a", n: 1 },
      { k: "a", n: 2 },
    ],
    fn("group_by", ([a, f], old) => old([...a].reverse(), f)),
  ],
  ["trim-ignores-its-characters", "trim(@, 'x')", "xax", fn("trim", ([s], old) => old(s))],
  [
    "ternary-groups-to-the-left",
    "a ? b : c ? d : e",
    { a: 1, b: 2, d: 3 },
    led("Question", (parser, condition) => {
      const trueExpr = parser.expression(0);
      parser.match("Colon");
      return { type: "Ternary", condition, trueExpr, falseExpr: parser.expression(2) };
    }),
  ],
  [
    "let-body-stops-at-pipe",
    "let $a = a in b | $a",
    { a: 1 },
    method("parser", "parseLetExpression", (_, _old, parser) => ({
      type: "LetExpression",
      bindings: parser.parseCommaSeparatedExpressionsUntilKeyword("in"),
      expression: parser.expression(1),
    })),
  ],
  [
    "unbound-variable-is-null",
    "$a",
    {},
    node("Variable", (n, _, _old, self) => self._scope.getValue(n.name)),
  ],
  [
    "ternary-evaluates-both",
    "a ? a : abs(b)",
    { a: 1 },
    node("Ternary", (n, v, old, self) => {
      for (const branch of [n.trueExpr, n.falseExpr]) self.visit(branch, v);
      return old(n, v);
    }),
  ],
  [
    "and-gives-false",
    "a && b",
    { a: [] },
    node("AndExpression", (n, v, old, self) =>
      self.visit({ type: "NotExpression", child: n.left }, v) ? false : old(n, v),
    ),
  ],
  [
    "map-drops-null",
    "map(&a, @)",
    [{}],
    fn("map", (given, old) => old(...given).filter((x) => x !== null)),
  ],
  [
    "reverse-works-in-place",
    "[reverse(@), @]",
    [1, 2],
    fn("reverse", ([x], old) => (Array.isArray(x) ? x.reverse() : old(x))),
  ],
  ["avg-of-nothing-is-zero", "avg(@)", [], fn("avg", ([a], old) => old(a) ?? 0)],
  ["to-array-always-wraps", "to_array(@)", [1], fn("to_array", ([x]) => [x])],
  [
    "values-drops-falsey",
    "values(@)",
    { a: 0 },
    fn("values", ([o], old) => old(o).filter(Boolean)),
  ],
  [
    "flatten-goes-all-the-way",
    "[]",
    [[[1]]],
    result("Flatten", (a) => a.flat(Number.POSITIVE_INFINITY)),
  ],
  [
    "multiselect-drops-null",
    "[a, b]",
    { a: 1 },
    result("MultiSelectList", (a) => a.filter((x) => x !== null)),
  ],
  [
    "extra-arguments-pass",
    "abs(@, @)",
    1,
    method("runtime", "validateArity", ([name, given, signature], old) =>
      old(name, given.slice(0, signature.length), signature),
    ),
  ],
  ["carriage-return-is-refused", "a\r", { a: 1 }, entries("skipChars", { "\r": undefined })],
  ["comparison-binds-like-plus", "a == a + a", { a: 0 }, entries("bindingPower", { EQ: 6, NE: 6 })],
];
