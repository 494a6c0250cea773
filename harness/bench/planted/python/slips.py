"""Slips that go wrong for one class of values."""

import re
from functools import reduce
from itertools import dropwhile

from jmespath import ast
from jmespath.lexer import Lexer
from jmespath.parser import Parser
from jmespath.visitor import TreeInterpreter
from patches import (
    Row,
    all_of,
    bounds,
    characters,
    comparator,
    function,
    is_number,
    key,
    lexeme,
    method,
    node,
    result,
)

ROWS: list[Row] = [
    (
        "abs-keeps-small-negatives",
        "abs(@)",
        -0.5,
        function("abs", lambda old, x: old(x) if int(x) else x),
    ),
    (
        "avg-floors-integers",
        "avg(@)",
        [1, 2],
        function("avg", lambda old, a: sum(a) // len(a) if a and all_of(int, *a) else old(a)),
    ),
    (
        "ceil-bumps-whole-floats",
        "ceil(@)",
        2.0,
        function("ceil", lambda old, x: int(x) + 1 if all_of(float, x) and x > 0 else old(x)),
    ),
    ("floor-truncates", "floor(@)", -1.5, function("floor", lambda old, x: int(x))),
    (
        "contains-misses-falsey-elements",
        "contains(@, '')",
        ["a", ""],
        function(
            "contains", lambda old, s, t: old([x for x in s if x] if all_of(list, s) else s, t)
        ),
    ),
    (
        "ends-with-first-occurrence",
        "ends_with(@, 'a')",
        "aba",
        function(
            "ends_with", lambda old, s, t: old(s, t) and (not t or s.find(t) == len(s) - len(t))
        ),
    ),
    (
        "join-loses-glue-after-leading-empty",
        "join('-', @)",
        ["", "a"],
        function("join", lambda old, glue, a: old(glue, list(dropwhile(lambda s: not s, a)))),
    ),
    (
        "keys-skips-null-members",
        "keys(@)",
        {"a": None},
        function("keys", lambda old, o: [k for k in old(o) if o[k] is not None]),
    ),
    (
        "length-counts-utf16",
        "length(@)",
        "\U0001f600",
        function(
            "length",
            lambda old, x: old(x) + (sum(ord(c) > 0xFFFF for c in x) if all_of(str, x) else 0),
        ),
    ),
    (
        "map-skips-null-elements",
        "map(&type(@), @)",
        [None],
        function("map", lambda old, f, a: [None if x is None else old(f, [x])[0] for x in a]),
    ),
    (
        "min-ignores-case",
        "min(@)",
        ["a", "B"],
        function("min", lambda old, a: min(a, key=str.lower) if a and all_of(str, *a) else old(a)),
    ),
    (
        "max-by-forgets-a-best-of-zero",
        "max_by(@, &@)",
        [0, -1],
        function(
            "max_by",
            lambda old, a, f: (
                reduce(
                    lambda best, x: x if key(f)(best) == 0 else old([best, x], f), a, old(a[:1], f)
                )
                if len(a) > 1
                else old(a, f)
            ),
        ),
    ),
    (
        "merge-skips-null",
        "merge(a, b)",
        {"a": {"k": 1}, "b": {"k": None}},
        function(
            "merge",
            lambda old, *a: {
                **old(*a),
                **old(
                    *(
                        {k: v for k, v in o.items() if v is not None} if all_of(dict, o) else o
                        for o in a
                    )
                ),
            },
        ),
    ),
    (
        "not-null-skips-false",
        "not_null(a, b)",
        {"a": False, "b": 1},
        function("not_null", lambda old, *a: old(*(x for x in a[:-1] if x is not False), a[-1])),
    ),
    ("sort-drops-repeats", "sort(@)", [2, 1, 2], function("sort", lambda old, a: old(set(a)))),
    (
        "sort-by-unstable-past-insertion-sort",
        "sort_by(@, &`0`)",
        list(range(17)),
        function("sort_by", lambda old, a, f: old(a[::-1] if len(a) > 16 else a, f)),
    ),
    (
        "sum-takes-the-first-type",
        "sum(@)",
        [1, 0.5],
        function("sum", lambda old, a: old([int(x) for x in a] if a and all_of(int, a[0]) else a)),
    ),
    (
        "to-array-of-empty-is-empty",
        "to_array(@)",
        "",
        function("to_array", lambda old, x: [] if x in ("", {}) else old(x)),
    ),
    (
        "to-number-zero-is-null",
        "to_number(@)",
        "0",
        function("to_number", lambda old, x: (old(x) or None) if all_of(str, x) else old(x)),
    ),
    (
        "to-string-capitalises-booleans",
        "to_string(@)",
        True,
        function("to_string", lambda old, x: str(x) if all_of(bool, x) else old(x)),
    ),
    (
        "type-of-empty-object-is-null",
        "type(@)",
        {},
        function("type", lambda old, x: old(None if x == {} else x)),
    ),
    (
        "values-drops-repeats",
        "values(@)",
        {"a": "x", "b": "x"},
        function(
            "values", lambda old, o: list(dict.fromkeys(old(o))) if all_of(str, *old(o)) else old(o)
        ),
    ),
    (
        "equality-zips-arrays",
        "a == b",
        {"a": [1], "b": [1, 2]},
        comparator(
            "eq ne",
            lambda old, a, b: (
                old(a[: len(b)], b[: len(a)]) if all_of(list, a, b) and a and b else old(a, b)
            ),
        ),
    ),
    (
        "equality-minds-key-order",
        "a == b",
        {"a": {"x": 1, "y": 2}, "b": {"y": 2, "x": 1}},
        comparator(
            "eq ne",
            lambda old, a, b: old([*a.items()], [*b.items()]) if all_of(dict, a, b) else old(a, b),
        ),
    ),
    (
        "greater-compares-negatives-by-size",
        "a > b",
        {"a": -1, "b": -2},
        comparator(
            "gt",
            lambda old, a, b: (
                old(-a, -b) if is_number(a) and is_number(b) and max(a, b) < 0 else old(a, b)
            ),
        ),
    ),
    (
        "float-zero-is-falsey",
        "@ || 'x'",
        0.0,
        method(
            TreeInterpreter, "_is_false", lambda old, _, x: old(x) or (all_of(float, x) and not x)
        ),
    ),
    (
        "not-of-empty-object-is-false",
        "!@",
        {},
        node("not_expression", lambda old, n, v, child: child(0) != {} and old(n, v)),
    ),
    (
        "index-misses-first-from-the-end",
        "[-2]",
        [1, 2],
        node(
            "index",
            lambda old, n, v, _: (
                None if all_of(list, v) and abs(n["value"]) >= len(v) else old(n, v)
            ),
        ),
    ),
    ("slice-stop-zero-is-absent", "[:0]", [1, 2], bounds(lambda size, a, b, c: (a, b or None, c))),
    (
        "slice-step-drops-the-partial-stride",
        "[::2]",
        [1, 2, 3],
        bounds(lambda size, a, b, c: (a, size - size % c if b is None and c and c > 1 else b, c)),
    ),
    (
        "projection-drops-empty-lists",
        "[*].a",
        [{"a": []}],
        result("projection", lambda a: [x for x in a if x != []]),
    ),
    (
        "filter-drops-false-results",
        "[?a].b",
        [{"a": 1, "b": False}],
        result("filter_projection", lambda a: [x for x in a if x is not False]),
    ),
    (
        "multiselect-stops-at-falsey",
        "[@]",
        0,
        node("multi_select_list", lambda old, n, v, _: old(n, v or None)),
    ),
    (
        "field-falls-back-to-lower-case",
        "A",
        {"a": 1},
        node(
            "field",
            lambda old, n, v, _: old(
                {"value": n["value"].lower()} if all_of(dict, v) and n["value"] not in v else n, v
            ),
        ),
    ),
    ("identifier-lacks-zero", "a0", {"a0": 1}, characters("VALID_IDENTIFIER", remove="0")),
    ("form-feed-is-white-space", "a\f", {"a": 1}, characters("WHITESPACE", add="\f\v")),
    (
        "quoted-identifier-is-stripped",
        '" a"',
        {" a": 1},
        lexeme("quoted_identifier", lambda value, _: value.strip()),
    ),
    (
        "leading-zero-is-octal",
        "[010]",
        list(range(11)),
        method(
            Lexer,
            "_consume_number",
            lambda old, _: re.sub(r"^0[0-7]+$", lambda digits: str(int(digits[0], 8)), old()),
        ),
    ),
    (
        "reference-stops-at-pipe",
        "map(&a | b, @)",
        [{"a": {"b": 1}}],
        method(
            Parser,
            "_token_nud_expref",
            lambda old, parser, _: ast.expref(parser._expression(parser.BINDING_POWER["pipe"])),
        ),
    ),
    (
        "not-equal-binds-tighter-on-the-right",
        "a != b[]",
        {"a": [1], "b": [[1]]},
        method(
            Parser,
            "_token_led_ne",
            lambda old, parser, left: ast.comparator(
                "ne", left, parser._expression(parser.BINDING_POWER["flatten"])
            ),
        ),
    ),
]
