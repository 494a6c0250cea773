from collections.abc import Callable
from typing import Any

from protocol import serve


class LibraryError(Exception):
    """Stands in for your library's errors."""


def search(expression: str, given: Any) -> Any:
    # Replace this stand-in, which only follows keys, with a call to your library.
    for key in [] if expression == "@" else expression.split("."):
        if not key or " " in key:
            raise LibraryError("expected a key")
        given = given.get(key.strip('"')) if isinstance(given, dict) else None
    return given


def compile_(expression: str) -> Callable[[Any], Any]:
    # If your library can compile an expression, do that here, once, for `jpcheck stress`.
    return lambda given: search(expression, given)


def kind_of(error: Exception) -> "str | None":
    # One of syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
    # undefined-variable and not-a-number. None means a crash.
    return "syntax" if isinstance(error, LibraryError) else None


serve({"name": "mine", "version": "0.0.0", "spec": "community"}, search, kind_of, compile_)
