from collections.abc import Callable
from typing import Any

import jmespath
from protocol import serve

# By name, since not every release has every class.
KINDS = {
    "ArityError": "invalid-arity",
    "ParseError": "syntax",
    "EmptyExpressionError": "syntax",
    "JMESPathTypeError": "invalid-type",
    "UnknownFunctionError": "unknown-function",
    "JMESPathError": "unknown",
}


def kind_of(error: Exception) -> "str | None":
    # The library's errors are ValueErrors, and it leaves this one to Python's slices.
    if type(error) is ValueError and str(error) == "slice step cannot be zero":
        return "invalid-value"
    families = (family.__name__ for family in type(error).__mro__)
    return next((KINDS[family] for family in families if family in KINDS), None)


def compile_(expression: str) -> Callable[[Any], Any]:
    compiled: Callable[[Any], Any] = jmespath.compile(expression).search
    return compiled


def search(expression: str, given: Any) -> Any:
    jmespath.parser.Parser.purge()  # its cache would carry literals into the next request
    return jmespath.search(expression, given)


serve(
    {"name": "python", "version": jmespath.__version__, "spec": "classic"},
    search,
    kind_of,
    compile_,
)
