"""Each mends one real fault of the library."""

from math import isfinite
from typing import Any

from jmespath import ast
from jmespath.functions import Functions
from jmespath.lexer import Lexer
from jmespath.parser import Parser
from patches import (
    Row,
    Wrapper,
    all_of,
    comparator,
    function,
    is_number,
    key,
    method,
    syntax_error,
    type_error,
)

OPENERS = ("lparen", "lbracket", "lbrace", "filter")
CLOSERS = ("rparen", "rbracket", "rbrace")


def typed(value: Any) -> Any:
    """A form of the value in which Python does not take booleans for numbers."""
    if isinstance(value, list):
        return [typed(item) for item in value]
    if isinstance(value, dict):
        return {name: typed(item) for name, item in value.items()}
    return (value,) if isinstance(value, bool) else value


def one_key_type(old: Wrapper, array: Any, reference: Any) -> Any:
    keys = [key(reference)(item) for item in array]
    if not (all_of(str, *keys) or all(map(is_number, keys))):
        type_error("max_by or min_by")
    return old(array, reference)


def refuse_references(old: Wrapper, _: Any, given: Any, parameters: Any, name: str) -> None:
    if not parameters[-1]["types"]:
        for argument in given[len(parameters) - 1 :]:
            if type(argument).__name__ == "_Expression":
                type_error(name)
    old(given, parameters, name)


def count_commas(old: Wrapper, parser: Any, *arguments: Any) -> Any:
    start = parser._index
    tree = old(*arguments)
    depth = commas = 0
    for token in parser._tokens[start : parser._index - 1]:
        depth += (token["type"] in OPENERS) - (token["type"] in CLOSERS)
        commas += depth == 0 and token["type"] == "comma"
    return tree if commas == max(len(tree["children"]) - 1, 0) else syntax_error()


def place_references(old: Wrapper, _: Any, expression: str) -> Any:
    tokens = list(old(expression))
    in_call = [False]
    previous = ""
    for kind in (token["type"] for token in tokens):
        if kind == "expref" and not (in_call[-1] and previous in ("lparen", "comma")):
            syntax_error()
        if kind in OPENERS:
            in_call.append(kind == "lparen" and previous == "unquoted_identifier")
        elif kind in CLOSERS and len(in_call) > 1:
            in_call.pop()
        previous = kind
    return tokens


def project_whole_chain(old: Wrapper, parser: Any, left: Any) -> Any:
    if parser._current_token() != "star":
        return old(left)
    parser._advance()
    return ast.value_projection(left, parser._parse_projection_rhs(parser.BINDING_POWER["star"]))


def project_every_slice(old: Wrapper, parser: Any, left: Any) -> Any:
    if parser._current_token() in ("number", "colon"):
        return parser._project_if_slice(left, parser._parse_index_expression())
    return old(left)


def refuse_bare_multiselect(old: Wrapper, parser: Any, power: int) -> Any:
    if parser._current_token() == "lbracket":
        first = parser._lookahead(1)
        is_wildcard = first == "star" and parser._lookahead(2) == "rbracket"
        if first not in ("number", "colon") and not is_wildcard:
            syntax_error()
    return old(power)


ROWS: list[Row] = [
    (
        "equality-types",
        "a == b",
        {"a": [1], "b": [True]},
        comparator("eq ne", lambda old, a, b: old(typed(a), typed(b))),
    ),
    (
        "ordering-strings",
        "'a' < 'b'",
        {},
        comparator(
            "lt lte gt gte", lambda old, a, b: old(a, b) if is_number(a) and is_number(b) else None
        ),
    ),
    (
        "contains-types",
        "contains(@, `true`)",
        [1],
        function(
            "contains", lambda old, s, t: old(typed(s), typed(t)) if all_of(list, s) else old(s, t)
        ),
    ),
    (
        "contains-non-string",
        "contains(@, `1`)",
        "1",
        function("contains", lambda old, s, t: (all_of(list, s) or all_of(str, t)) and old(s, t)),
    ),
    (
        "to-number-non-finite",
        "to_number(@)",
        "NaN",
        function(
            "to_number",
            lambda old, x: None if all_of(float, n := old(x)) and not isfinite(n) else n,
        ),
    ),
    (
        "merge-argument-types",
        "merge(@, `[]`)",
        {},
        function("merge", lambda old, *a: old(*a) if all_of(dict, *a) else type_error("merge")),
    ),
    ("max-by-mixed-keys", "max_by(@, &@)", [1, "a"], function("max_by", one_key_type)),
    ("min-by-mixed-keys", "min_by(@, &@)", [1, "a"], function("min_by", one_key_type)),
    ("reference-is-no-value", "type(&a)", {}, method(Functions, "_type_check", refuse_references)),
    ("reference-only-argument", "&a", {}, method(Lexer, "tokenize", place_references)),
    ("argument-commas", "not_null(a,)", {}, method(Parser, "_token_led_lparen", count_commas)),
    ("hash-commas", "{a: a b: b}", {}, method(Parser, "_parse_multi_select_hash", count_commas)),
    (
        "function-name",
        "(abs)(@)",
        1,
        method(
            Parser,
            "_token_led_lparen",
            lambda old, parser, left: (
                syntax_error() if parser._lookahead(-2) == "rparen" else old(left)
            ),
        ),
    ),
    (
        "wildcard-covers-chain",
        "o.*.a.b",
        {"o": {"k": {"a": {"b": 1}}}},
        method(Parser, "_token_led_dot", project_whole_chain),
    ),
    (
        "slice-after-index",
        "[0][:][0]",
        [[[1], [2]]],
        method(Parser, "_token_led_lbracket", project_every_slice),
    ),
    (
        "multiselect-needs-its-dot",
        "[*][a]",
        [{"a": 1}],
        method(Parser, "_parse_projection_rhs", refuse_bare_multiselect),
    ),
]
