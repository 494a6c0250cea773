from typing import Any

import jmespath
from jmespath import exceptions
from protocol import serve

# The first match wins: an ArityError is a ParseError too.
KINDS = [
    (exceptions.ArityError, "invalid-arity"),
    (exceptions.ParseError, "syntax"),
    (exceptions.EmptyExpressionError, "syntax"),
    (exceptions.JMESPathTypeError, "invalid-type"),
    (exceptions.UnknownFunctionError, "unknown-function"),
    (exceptions.JMESPathError, "unknown"),
]


def kind_of(error: Exception) -> "str | None":
    # The library's errors are ValueErrors, and it leaves this one to Python's slices.
    if type(error) is ValueError and str(error) == "slice step cannot be zero":
        return "invalid-value"
    return next((kind for family, kind in KINDS if isinstance(error, family)), None)


def search(expression: str, given: Any) -> Any:
    jmespath.parser.Parser.purge()  # its cache would carry literals into the next request
    return jmespath.search(expression, given)


serve({"name": "python", "version": jmespath.__version__, "spec": "classic"}, search, kind_of)
