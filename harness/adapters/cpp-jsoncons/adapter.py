import json
import re
import sys
from collections.abc import Callable
from typing import Any

import pybind11_jsoncons as jsoncons
from protocol import OWN_DEPTH, flaw, serve

# The binding turns every C++ exception into a RuntimeError, so only the text tells them apart.
KINDS: list[tuple[tuple[str, ...], str]] = [
    (("Function called with wrong number",), "invalid-arity"),
    (("Invalid type", "Invalid argument type"), "invalid-type"),
    (("Slice step cannot be zero",), "invalid-value"),
    (("Unknown function",), "unknown-function"),
    (("Undefined variable",), "undefined-variable"),
    (("Syntax error", "Expected ", "Unbalanced ", "Unexpected end of jmespath"), "syntax"),
    (("Invalid literal", "Invalid number", "Invalid codepoint", "Illegal escaped"), "syntax"),
    (("Identifier not found", "Unknown jmespath parser error"), "unknown"),
]


def kind_of(error: Exception) -> "str | None":
    message = str(error)
    if not isinstance(error, RuntimeError):
        return None
    found = next((kind for start, kind in KINDS if message.startswith(start)), None)
    # Only the library's own errors have a position.
    return found or ("unknown" if " at line " in message else None)


def as_utf8(text: str) -> str:
    """C++ gets UTF-8, which cannot hold a lone surrogate."""
    return re.sub("[\ud800-\udfff]", "\ufffd", text)


def evaluate(compiled: Any, given: Any) -> Any:
    sys.setrecursionlimit(OWN_DEPTH)  # the only Python that runs here is the adapter's
    document = jsoncons.Json().from_json(as_utf8(json.dumps(given, ensure_ascii=False)))
    result = compiled.evaluate(document)
    text = result.to_json()
    # The text has null for NaN and the infinities.
    if "null" in text and flaw(value := result.to_python()):
        return value
    return json.loads(text)


def compile_(expression: str) -> Callable[[Any], Any]:
    compiled = jsoncons.JMESPathExpr.build(as_utf8(expression))
    return lambda given: evaluate(compiled, given)


def search(expression: str, given: Any) -> Any:
    return compile_(expression)(given)


# Every report shows the version, and none may pass this off as jsoncons itself.
version = f"Python binding {jsoncons.__version__}"
serve({"name": "cpp-jsoncons", "version": version, "spec": "classic"}, search, kind_of, compile_)
