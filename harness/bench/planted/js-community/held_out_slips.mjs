// Every third slip. Do not read these while tuning the fuzzer: they measure it.
import { entries, fn, isNumber, isString, lexeme, node, operator } from "../patches.mjs";

export default [
  [
    "abs-truncates-negatives",
    "abs(@)",
    -1.5,
    fn("abs", ([x], old) => old(x < 0 ? Math.trunc(x) : x)),
  ],
  [
    "min-starts-at-safe-integer",
    "min(@)",
    [1e20],
    fn("min", ([a], old) => old(isNumber(a[0]) ? [...a, Number.MAX_SAFE_INTEGER] : a)),
  ],
  [
    "starts-with-ignores-leading-space",
    "starts_with(@, 'a')",
    " a",
    fn("starts_with", ([s, t], old) => old(s, t) || old(s.trimStart(), t)),
  ],
  [
    "find-first-counts-from-start",
    "find_first(@, 'c', `1`)",
    "abc",
    fn("find_first", (given, old) => {
      const at = old(...given);
      return at !== null && given[2] > 0 ? at - given[2] : at;
    }),
  ],
  [
    "lower-is-ascii",
    "lower(@)",
    "É",
    fn("lower", ([s], old) => s.replace(/[A-Z]/g, (c) => old(c))),
  ],
  [
    "pad-left-keeps-the-sign-first",
    "pad_left(@, `3`, '0')",
    "-1",
    fn("pad_left", (given, old) =>
      given[2] === "0" && given[0][0] === "-"
        ? old(...given).replace(/^(0*)-/, "-$1")
        : old(...given),
    ),
  ],
  [
    "replace-count-zero-is-all",
    "replace(@, 'a', 'b', `0`)",
    "a",
    fn("replace", ([s, from, to, count], old) => old(s, from, to, count || undefined)),
  ],
  [
    "trim-takes-characters-as-affix",
    "trim(@, 'ab')",
    "bac",
    fn("trim", ([s, set], old) =>
      set?.length > 1 && !s.startsWith(set) && !s.endsWith(set) ? s : old(s, set),
    ),
  ],
  [
    "join-uses-comma-for-empty-glue",
    "join('', @)",
    ["a", "b"],
    fn("join", ([glue, a], old) => old(glue || ",", a)),
  ],
  [
    "sort-puts-empty-strings-last",
    "sort(@)",
    ["a", ""],
    fn("sort", ([a], old) => [...old(a).filter((x) => x !== ""), ...a.filter((x) => x === "")]),
  ],
  [
    "min-by-skips-last-of-odd-pairing",
    "min_by(@, &@)",
    [3, 2, 1],
    fn("min_by", ([a, f], old) => old(a.length > 1 && a.length % 2 ? a.slice(0, -1) : a, f)),
  ],
  [
    "items-spreads-array-values",
    "items(@)",
    { a: [1, 2] },
    fn("items", ([o], old) => old(o).map((pair) => pair.flat())),
  ],
  [
    "to-number-reads-a-prefix",
    "to_number(@)",
    "12px",
    fn(
      "to_number",
      ([x], old) => old(x) ?? (isString(x) && /^-?\d/.test(x) ? Number.parseFloat(x) : null),
    ),
  ],
  [
    "add-rounds-to-ten-places",
    "a + a",
    { a: 1e-12 },
    operator("Arithmetic", ["Plus"], ([a, b], old) => Number(old(a, b).toFixed(10))),
  ],
  [
    "integer-divide-rounds",
    "a // b",
    { a: 5, b: 3 },
    operator(
      "Arithmetic",
      ["Div"],
      ([a, b], old) => old(a, b) + Number(a > 0 && b > 0 && 2 * (a % b) > b),
    ),
  ],
  ["modulo-binds-like-plus", "a + a % b", { a: 2, b: 3 }, entries("bindingPower", { Modulo: 6 })],
  [
    "less-is-null-for-zero",
    "a < b",
    { a: 0, b: 1 },
    operator("Comparator", ["LT"], ([a, b], old) => (a && b ? old(a, b) : null)),
  ],
  [
    "ternary-binds-tighter-than-or",
    "a || b ? c : d",
    { a: 1, c: 2 },
    entries("bindingPower", { Question: 3.5 }, "led Question"),
  ],
  [
    "root-is-current-inside-let",
    "let $a = a in a.[$]",
    { a: 1 },
    node("Root", (n, v, old, self) => (self._scope.inner ? v : old(n, v))),
  ],
  [
    "index-wraps-below-the-start",
    "[-3]",
    [1, 2],
    node(
      "Index",
      (n, v, old) =>
        old(n, v) ??
        (n.value < 0 && Array.isArray(v) && n.value < -v.length
          ? old({ ...n, value: n.value + v.length }, v)
          : null),
    ),
  ],
  [
    "quoted-identifier-keeps-escaped-slash",
    '"a\\/b"',
    { "a/b": 1 },
    lexeme("consumeQuotedIdentifier", (value, text) =>
      text.includes("\\/") ? value.replaceAll("/", "\\/") : value,
    ),
  ],
];
