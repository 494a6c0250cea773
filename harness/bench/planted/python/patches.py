"""Ways to change the library at run time. A wrapper gets what it replaces first, as `old`."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, NoReturn

from jmespath import exceptions
from jmespath.functions import Functions
from jmespath.lexer import Lexer
from jmespath.parser import Parser
from jmespath.visitor import TreeInterpreter

Wrapper = Callable[..., Any]


class Patch(NamedTuple):
    place: str
    apply: Callable[[], None]


# A name, a witness (expression and document), and the change.
Row = tuple[str, str, Any, Patch]


def function(name: str, wrapper: Wrapper) -> Patch:
    """wrapper(old, *arguments), once the arguments have passed the signature."""

    def apply() -> None:
        entry = Functions.FUNCTION_TABLE[name]
        old = entry["function"]
        entry["function"] = lambda self, *arguments: wrapper(partial(old, self), *arguments)

    return Patch(name, apply)


def signature(name: str, *parameters: str, variadic: bool = False) -> Patch:
    """Each parameter is its types with spaces between them, or "" for any."""
    new: list[dict[str, Any]] = [{"types": types.split()} for types in parameters]
    new[-1]["variadic"] = variadic
    return Patch(name, lambda: Functions.FUNCTION_TABLE[name].update(signature=new))


def comparator(names: str, wrapper: Wrapper) -> Patch:
    """wrapper(old, left, right), for each comparator named."""

    def apply() -> None:
        table = TreeInterpreter.COMPARATOR_FUNC
        table.update({name: partial(wrapper, table[name]) for name in names.split()})

    return Patch(names.split()[0], apply)


def method(owner: Any, name: str, wrapper: Wrapper) -> Patch:
    """wrapper(old, self, *arguments), where `old` is bound."""

    def apply() -> None:
        old = getattr(owner, name)

        def new(self: Any, *arguments: Any, **named: Any) -> Any:
            return wrapper(partial(old, self), self, *arguments, *named.values())

        setattr(owner, name, new)

    return Patch(name, apply)


def node(kind: str, wrapper: Wrapper) -> Patch:
    """wrapper(old, node, value, child), where child(i) evaluates the node's ith child."""

    def visit(old: Wrapper, self: Any, tree: Any, value: Any) -> Any:
        return wrapper(old, tree, value, lambda i: self.visit(tree["children"][i], value))

    return method(TreeInterpreter, f"visit_{kind}", visit)


def result(kind: str, change: Wrapper) -> Patch:
    """change(list), on every list that a kind of node gives."""

    def visit(old: Wrapper, tree: Any, value: Any, _: Wrapper) -> Any:
        found = old(tree, value)
        return change(found) if isinstance(found, list) else found

    return node(kind, visit)


def bounds(change: Wrapper) -> Patch:
    """change(length, start, stop, step) gives the three parts that a slice is to use."""

    def visit(old: Wrapper, tree: Any, value: Any, _: Wrapper) -> Any:
        if isinstance(value, list):
            tree = {**tree, "children": change(len(value), *tree["children"])}
        return old(tree, value)

    return node("slice", visit)


def lexeme(name: str, change: Wrapper) -> Patch:
    """change(value, text) gives the value of a quoted token; the text is without its quotes."""

    def consume(old: Wrapper, self: Any) -> Any:
        token = old()
        end = self._length if self._current is None else self._position
        text = self._expression[token["start"] + 1 : end - 1]
        return {**token, "value": change(token["value"], text)}

    return method(Lexer, f"_consume_{name}", consume)


def characters(name: str, add: str = "", remove: str = "") -> Patch:
    """Changes one of the lexer's classes of characters."""
    return Patch(name, lambda: setattr(Lexer, name, {*getattr(Lexer, name), *add} - {*remove}))


def power(**powers: int) -> Patch:
    return Patch("BINDING_POWER", lambda: Parser.BINDING_POWER.update(powers))


def key(reference: Any) -> Wrapper:
    return partial(reference.visit, reference.expression)


def is_number(value: Any) -> bool:
    return type(value) in (int, float)


def all_of(kind: type, *values: Any) -> bool:
    return all(type(value) is kind for value in values)


def syntax_error() -> NoReturn:
    raise exceptions.ParseError(0, "", "unknown", "invalid token")


def type_error(name: str) -> NoReturn:
    raise exceptions.JMESPathTypeError(name, None, "unknown", [])
