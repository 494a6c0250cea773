"""Every third slip. Do not read these while tuning the fuzzer: they measure it."""

import re
from math import isclose
from unicodedata import normalize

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
    power,
    result,
)

ROWS: list[Row] = [
    (
        "avg-skips-zeros",
        "avg(@)",
        [0, 4],
        function("avg", lambda old, a: old([x for x in a if x] or a)),
    ),
    (
        "contains-misses-the-end",
        "contains(@, 'bc')",
        "abc",
        function(
            "contains", lambda old, s, t: old(s[:-1] if all_of(str, s, t) and s != t else s, t)
        ),
    ),
    (
        "starts-with-needs-a-rest",
        "starts_with(@, 'ab')",
        "ab",
        function("starts_with", lambda old, s, t: len(s) > len(t) and old(s, t)),
    ),
    (
        "length-normalises",
        "length(@)",
        "e\u0301",
        function("length", lambda old, x: old(normalize("NFC", x) if all_of(str, x) else x)),
    ),
    (
        "max-starts-at-zero",
        "max(@)",
        [-2, -1],
        function("max", lambda old, a: old([0, *a] if a and is_number(a[0]) else a)),
    ),
    (
        "min-by-orders-strings-by-length",
        "min_by(@, &@)",
        ["b", "aa"],
        function(
            "min_by",
            lambda old, a, f: (
                min(a, key=lambda x: (len(key(f)(x)), key(f)(x)))
                if a and all_of(str, *map(key(f), a))
                else old(a, f)
            ),
        ),
    ),
    (
        "reverse-misses-the-middle-pair",
        "reverse(@)",
        [1, 2, 3, 4],
        function(
            "reverse",
            lambda old, a: (
                [*old(a[(h := len(a) // 2) + 1 :]), *a[h - 1 : h + 1], *old(a[: h - 1])]
                if all_of(list, a) and len(a) > 2 and len(a) % 2 == 0
                else old(a)
            ),
        ),
    ),
    (
        "sort-by-breaks-ties-by-element",
        "sort_by(@, &length(@))",
        ["b", "a"],
        function(
            "sort_by",
            lambda old, a, f: old(sorted(a) if all_of(str, *a) or all(map(is_number, a)) else a, f),
        ),
    ),
    (
        "to-number-needs-a-dot-for-exponents",
        "to_number(@)",
        "1e2",
        function(
            "to_number",
            lambda old, x: None if all_of(str, x) and "e" in x.lower() and "." not in x else old(x),
        ),
    ),
    (
        "to-string-keeps-six-digits",
        "to_string(@)",
        0.1234567,
        function("to_string", lambda old, x: f"{x:g}" if all_of(float, x) else old(x)),
    ),
    (
        "equality-has-a-tolerance",
        "a == b",
        {"a": 1, "b": 1.0000000001},
        comparator(
            "eq ne",
            lambda old, a, b: old(a, a if is_number(a) and is_number(b) and isclose(a, b) else b),
        ),
    ),
    (
        "at-most-truncates",
        "a <= b",
        {"a": 1.5, "b": 1.25},
        comparator(
            "lte", lambda old, a, b: old(int(a), int(b)) if all_of(float, a, b) else old(a, b)
        ),
    ),
    (
        "blank-string-is-falsey",
        "@ && 'x'",
        " ",
        method(
            TreeInterpreter, "_is_false", lambda old, _, x: old(x.strip() if all_of(str, x) else x)
        ),
    ),
    (
        "slice-start-wraps-twice",
        "[-4:]",
        [1, 2, 3],
        bounds(lambda size, a, b, c: (a + size if a and a < -size else a, b, c)),
    ),
    (
        "flatten-goes-two-levels",
        "[]",
        [[[1]]],
        result("flatten", lambda a: [y for x in a for y in (x if all_of(list, x) else [x])]),
    ),
    (
        "wildcard-of-empty-object-is-null",
        "*",
        {},
        node("value_projection", lambda old, n, v, child: None if child(0) == {} else old(n, v)),
    ),
    (
        "identifier-cannot-start-with-underscore",
        "_a",
        {"_a": 1},
        characters("START_IDENTIFIER", remove="_"),
    ),
    (
        "raw-string-reads-newline-escape",
        "'a\\nb'",
        {},
        lexeme(
            "raw_string_literal", lambda value, _: value.replace("\\n", "\n").replace("\\t", "\t")
        ),
    ),
    ("and-binds-like-or", "a || b && c", {"a": 1, "c": 2}, power(**{"and": 2})),
    (
        "literal-squeezes-spaces",
        '`"a  b"`',
        {},
        lexeme(
            "literal", lambda value, _: re.sub(" +", " ", value) if all_of(str, value) else value
        ),
    ),
]
