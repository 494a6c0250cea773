"""Adapter protocol 1 of jpcheck, for any Python library."""

import contextlib
import functools
import gc
import json
import locale
import math
import os
import sys
from collections.abc import Callable
from typing import Any

Search = Callable[[str, Any], Any]
Compile = Callable[[str], Callable[[Any], Any]]
KindOf = Callable[[Exception], "str | None"]

# Deep documents must not trouble the adapter's own work; the library keeps the usual limit.
LIBRARY_DEPTH = sys.getrecursionlimit()
OWN_DEPTH = 10_000

SCALARS = {type(None), bool, int, str}

encode = json.JSONEncoder(separators=(",", ":")).encode


def flaw(value: Any) -> "str | None":
    """What keeps a value from being JSON. The json module would paper over some of these."""
    if value is None or isinstance(value, (str, int)):
        return None
    if isinstance(value, float):
        return None if math.isfinite(value) else repr(value)
    if isinstance(value, dict):
        if set(map(type, value)) != {str} and not all(isinstance(key, str) for key in value):
            return "a key that is no string"
        value = value.values()
    elif not isinstance(value, (list, tuple)):
        return f"an object of type {type(value).__name__}"
    if SCALARS.issuperset(map(type, value)):
        return None
    for item in value:
        if found := flaw(item):
            return found
    return None


def describe(error: Exception) -> str:
    try:
        return str(error)
    except Exception:  # noqa: BLE001 (some errors cannot format their own message)
        return type(error).__name__


def write_over(value: Any) -> None:
    """Changes every array and object in a result, as its owner may."""
    if isinstance(value, (list, dict)) and "overwritten" not in value:
        items = list(value.values() if isinstance(value, dict) else value)
        if isinstance(value, dict):
            value["overwritten"] = True
        else:
            value.append("overwritten")
        for item in items:
            write_over(item)


class Library:
    """A library, with the abilities that `jpcheck stress` asks for by these methods' names."""

    def __init__(self, search: Search, compile_: "Compile | None") -> None:
        self.search = search
        self.compile = compile_ or (lambda expression: functools.partial(search, expression))
        self.last_compiled = functools.lru_cache(maxsize=1)(self.compile)

    def reuse(self, expression: str, given: Any) -> Any:
        return self.last_compiled(expression)(given)

    def inspect(self, expression: str, given: Any) -> Any:
        self.compile(expression)(given)
        return given

    def overwrite(self, expression: str, given: Any) -> Any:
        compiled = self.compile(expression)
        write_over(compiled(json.loads(encode(given))))
        return compiled(given)

    def threads(self, expression: str, given: Any) -> Any:
        from concurrent.futures import ThreadPoolExecutor

        shared = self.compile(expression)

        def work(cases: list[Any]) -> list[Any]:
            return [(shared if own == expression else self.compile(own))(on) for own, on in cases]

        sys.setswitchinterval(1e-6)
        with ThreadPoolExecutor(len(given)) as pool:
            return list(pool.map(work, given))


def answer(request: dict[str, Any], library: Library, kind_of: KindOf) -> dict[str, Any]:
    search = getattr(library, request.get("ability", "search"))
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


def serve(
    greeting: dict[str, str], search: Search, kind_of: KindOf, compile_: "Compile | None" = None
) -> None:
    """Answers requests until the input ends.

    `kind_of` names the kind of one of the library's own errors ("unknown" if it has none), and
    gives None for any other exception, which is a crash. `compile_` turns an expression into a
    function of a document, and leaves the library's caches on.
    """
    if "JPCHECK_LOCALE" in os.environ:
        with contextlib.suppress(locale.Error):
            locale.setlocale(locale.LC_ALL, "")
    library = Library(search, compile_)
    abilities = ["inspect", "overwrite", "threads", *(["reuse"] if compile_ else [])]
    sys.setrecursionlimit(OWN_DEPTH)
    print(encode({"protocol": 1, **greeting, "abilities": abilities}), flush=True)
    pending = bytearray()
    while chunk := os.read(sys.stdin.fileno(), 1 << 16):
        pending += chunk
        if b"\n" not in chunk:
            continue
        *lines, pending = pending.split(b"\n")
        for line in lines:
            gc.disable()  # a large document would set it off again and again
            request = json.loads(line.decode())
            gc.enable()
            print(encode({"id": request["id"], **answer(request, library, kind_of)}))
        sys.stdout.flush()
