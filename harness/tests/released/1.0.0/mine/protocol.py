"""Adapter protocol 1 of jpcheck, for any Python library."""

import json
import math
import os
import sys
from collections.abc import Callable
from typing import Any

Search = Callable[[str, Any], Any]
KindOf = Callable[[Exception], "str | None"]

# Deep documents must not trouble the adapter's own work; the library keeps the usual limit.
LIBRARY_DEPTH = sys.getrecursionlimit()
OWN_DEPTH = 10_000

encode = json.JSONEncoder(separators=(",", ":")).encode


def flaw(value: Any) -> "str | None":
    """What keeps a value from being JSON. The json module would paper over some of these."""
    if value is None or isinstance(value, (str, int)):
        return None
    if isinstance(value, float):
        return None if math.isfinite(value) else repr(value)
    if isinstance(value, dict):
        if not all(isinstance(key, str) for key in value):
            return "a key that is no string"
        value = value.values()
    elif not isinstance(value, (list, tuple)):
        return f"an object of type {type(value).__name__}"
    for item in value:
        if found := flaw(item):
            return found
    return None


def describe(error: Exception) -> str:
    try:
        return str(error)
    except Exception:  # noqa: BLE001 (some errors cannot format their own message)
        return type(error).__name__


def answer(request: dict[str, Any], search: Search, kind_of: KindOf) -> dict[str, Any]:
    sys.setrecursionlimit(LIBRARY_DEPTH)
    try:
        result = search(request["expression"], request["given"])
    except Exception as error:  # noqa: BLE001 (whatever the library raises is its answer)
        sys.setrecursionlimit(OWN_DEPTH)
        if kind := kind_of(error):
            return {"error": kind, "message": describe(error)}
        return {"crash": f"{type(error).__name__}: {describe(error)}"}
    sys.setrecursionlimit(OWN_DEPTH)
    found = flaw(result)
    return {"invalid": found} if found else {"result": result}


def serve(greeting: dict[str, str], search: Search, kind_of: KindOf) -> None:
    """Answers requests until the input ends.

    `kind_of` names the kind of one of the library's own errors ("unknown" if it has none), and
    gives None for any other exception, which is a crash.
    """
    sys.setrecursionlimit(OWN_DEPTH)
    print(encode({"protocol": 1, **greeting}), flush=True)
    pending = bytearray()
    while chunk := os.read(sys.stdin.fileno(), 1 << 16):
        pending += chunk
        if b"\n" not in chunk:
            continue
        *lines, pending = pending.split(b"\n")
        for line in lines:
            request = json.loads(line.decode())
            print(encode({"id": request["id"], **answer(request, search, kind_of)}))
        sys.stdout.flush()
