"""What careless pull requests would bring."""

from jmespath.functions import Functions
from jmespath.parser import Parser
from patches import (
    Row,
    all_of,
    bounds,
    characters,
    comparator,
    function,
    key,
    method,
    node,
    power,
    signature,
    syntax_error,
)

ROWS: list[Row] = [
    (
        "contains-ignores-case",
        "contains(@, 'A')",
        "a",
        function(
            "contains",
            lambda old, s, t: old(s.lower(), t.lower()) if all_of(str, s, t) else old(s, t),
        ),
    ),
    (
        "contains-uses-a-set",
        "contains(@, `1`)",
        [[], 1],
        function("contains", lambda old, s, t: old(set(s) if all_of(list, s) else s, t)),
    ),
    (
        "contains-takes-objects",
        "contains(@, 'a')",
        {"a": 1},
        signature("contains", "array string object", ""),
    ),
    (
        "merge-first-wins",
        "merge(a, b)",
        {"a": {"k": 1}, "b": {"k": 2}},
        function("merge", lambda old, *a: {**old(*a), **old(*a[::-1])}),
    ),
    (
        "merge-updates-its-argument",
        "[merge(a, b), a]",
        {"a": {}, "b": {"k": 2}},
        function("merge", lambda old, first, *rest: first.update(old(first, *rest)) or first),
    ),
    (
        "max-by-gives-the-key",
        "max_by(@, &k)",
        [{"k": 1}],
        function("max_by", lambda old, a, f: key(f)(old(a, f)) if a else None),
    ),
    (
        "min-by-crashes-on-empty",
        "min_by(@, &k)",
        [],
        function("min_by", lambda old, a, f: old([a[0], *a[1:]], f)),
    ),
    (
        "to-number-takes-booleans",
        "to_number(@)",
        True,
        function("to_number", lambda old, x: int(x) if all_of(bool, x) else old(x)),
    ),
    (
        "equality-minds-int-and-float",
        "a == b",
        {"a": 1, "b": 1.0},
        comparator("eq", lambda old, a, b: type(a) is type(b) and old(a, b)),
    ),
    (
        "at-least-is-strict",
        "a >= a",
        {"a": 1},
        comparator("gte", lambda old, a, b: old(a, b) and a != b),
    ),
    (
        "hash-sorts-out-nulls",
        "{k: a}",
        {},
        node(
            "multi_select_dict",
            lambda old, n, v, _: (o := old(n, v)) and {k: x for k, x in o.items() if x is not None},
        ),
    ),
    (
        "call-keeps-two-arguments",
        "not_null(a, b, c)",
        {"c": 1},
        method(
            Parser,
            "_token_led_lparen",
            lambda old, _, left: {**(call := old(left)), "children": call["children"][:2]},
        ),
    ),
    (
        "dot-refuses-quoted-identifiers",
        'a."b"',
        {"a": {"b": 1}},
        method(
            Parser,
            "_token_led_dot",
            lambda old, parser, left: (
                syntax_error() if parser._current_token() == "quoted_identifier" else old(left)
            ),
        ),
    ),
    (
        "projection-refuses-a-filter",
        "[*][?@]",
        [[1]],
        method(
            Parser,
            "_parse_projection_rhs",
            lambda old, parser, rbp: (
                syntax_error() if parser._current_token() == "filter" else old(rbp)
            ),
        ),
    ),
    (
        "sort-works-in-place",
        "[sort(@), @]",
        [2, 1],
        function("sort", lambda old, a: a.sort() or old(a)),
    ),
    ("sum-of-nothing-is-null", "sum(@)", [], function("sum", lambda old, a: old(a) if a else None)),
    (
        "avg-rounds",
        "avg(@)",
        [0, 0, 1],
        function("avg", lambda old, a: round(old(a), 2) if a else None),
    ),
    ("length-refuses-objects", "length(@)", {}, signature("length", "string array")),
    ("join-skips-its-type-check", "join('', @)", [1], signature("join", "string", "array")),
    (
        "to-string-has-spaces",
        "to_string(@)",
        [1, 2],
        function("to_string", lambda old, x: x if all_of(str, x) else old(x).replace(",", ", ")),
    ),
    (
        "function-names-ignore-case",
        "ABS(@)",
        1,
        method(Functions, "call_function", lambda old, _, name, a: old(name.lower(), a)),
    ),
    (
        "or-uses-python-truth",
        "a || b",
        {"a": 0, "b": 1},
        node("or_expression", lambda old, n, v, child: child(0) or child(1)),
    ),
    ("slice-step-zero-is-one", "[::0]", [1], bounds(lambda size, a, b, c: (a, b, c or 1))),
    ("tab-is-no-white-space", "a\t", {"a": 1}, characters("WHITESPACE", remove="\t")),
    ("pipe-binds-like-or", "a | b || c", {"a": {"c": 1}}, power(pipe=2)),
]
