"""JSON values: reading, writing, equality, and numbers as each kind of host has them."""

import decimal
import json
import math
import re
import sys
import zlib
from decimal import Decimal
from fractions import Fraction

LARGEST = sys.float_info.max
NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")
SURROGATE = re.compile("[\ud800-\udfff]")
SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")
TYPES = {
    type(None): "null",
    bool: "boolean",
    int: "number",
    float: "number",
    Decimal: "number",
    str: "string",
    list: "array",
    dict: "object",
}
decimal.setcontext(decimal.Context(prec=34, Emax=10**9, Emin=-(10**9), traps=[]))


class JmespathError(Exception):
    """Its argument is the kind."""


def type_of(value):
    return TYPES.get(type(value), "expression")


def is_truthy(value):
    return type_of(value) == "number" or bool(value)


def are_equal(a, b):
    if type_of(a) != type_of(b):
        return False
    if type(a) is list:
        return len(a) == len(b) and all(map(are_equal, a, b))
    if type(a) is dict:
        return a.keys() == b.keys() and all(are_equal(a[key], b[key]) for key in a)
    return a == b


def by_number(character):
    return f"\\u{ord(character):04x}"


def is_rounded_down(number):
    """Whether a number above the largest double is nearest to it all the same."""
    return abs(number) < 2**1024 - 2**970


def refuse(text):
    raise ValueError(text)


class Values:
    def __init__(self, sides):
        self.sides = sides
        self.host = sides["big-numbers"]
        self.is_wide = self.host == "decimal" and sides["number-range:decimals"] == "true-value"
        self.shuffles = 0
        self.decoder = json.JSONDecoder(
            parse_int=self.read_number,
            parse_float=self.read_number,
            parse_constant=refuse,
            object_pairs_hook=self.make_object,
        )

    def make_object(self, pairs):
        if self.sides["duplicate-keys"] == "last":
            return dict(pairs)
        made = {}
        for key, value in pairs:
            made.setdefault(key, value)
        return made

    def keys_of(self, value):
        order = self.sides["key-order"]
        keys = list(value)
        if order == "sorted":
            keys.sort()
        elif order == "reversed":
            keys.reverse()
        elif order == "integers-first":
            keys.sort(key=lambda key: int(key) if key.isascii() and key.isdigit() else math.inf)
        elif order == "shuffled":  # anew each time, as in Go
            self.shuffles += 1
            keys.sort(key=lambda key: zlib.crc32(ascii((key, self.shuffles)).encode()) % 1009)
        return keys

    def read(self, text):
        """Raises ValueError for text that is not JSON."""
        value = self.decoder.decode(text)
        if self.sides["lone-surrogate"] != "keep" and SURROGATE_ESCAPE.search(text):
            return self.without_surrogates(value)
        return value

    def without_surrogates(self, value):
        clean = self.without_surrogates
        if type(value) is list:
            return [clean(item) for item in value]
        if type(value) is dict:
            return self.make_object([(clean(key), clean(item)) for key, item in value.items()])
        if type(value) is str and SURROGATE.search(value):
            if self.sides["lone-surrogate"] == "refuse":
                refuse(value)
            return SURROGATE.sub("\ufffd", value)
        return value

    def read_number(self, text):
        if math.isinf(float(text)) and not self.is_wide:
            refuse(text)
        if self.host == "decimal":
            return +Decimal(text)
        return self.hold(int(text) if text.lstrip("-").isdigit() else float(text))

    def hold(self, number):
        """The number as the host would have it."""
        if abs(number) > LARGEST and not self.is_wide and not is_rounded_down(number):
            raise OverflowError
        if self.host == "decimal":
            return Decimal(number)
        if self.host == "doubles" or (self.host == "64-bit" and not -(2**63) <= number < 2**63):
            return float(number)
        return number

    def divide_whole(self, a, b, wants_remainder):
        if a != int(a) or b != int(b):
            if self.sides["fractional-division"] == "invalid-value":
                raise JmespathError("invalid-value")
            if self.sides["fractional-division"] == "truncate-operands":
                a, b = self.hold(int(a)), self.hold(int(b))
        part = "remainder" if wants_remainder else "quotient"
        rounding = self.sides[f"negative-division:{part}"]
        is_double = float in (type(a), type(b))
        a, b = (Fraction(float(x) if is_double else x) for x in (a, b))
        if rounding == "truncate":
            quotient = math.trunc(a / b)
        else:
            quotient = math.ceil(a / b) if rounding == "euclid" and b < 0 else math.floor(a / b)
        exact = a - quotient * b if wants_remainder else Fraction(quotient)
        if self.host == "decimal":
            return Decimal(exact.numerator) / exact.denominator
        return float(exact) if is_double else int(exact)

    def calculate(self, operator, a, b):
        try:
            if operator in ("/", "//", "%") and b == 0:
                raise ZeroDivisionError
            if operator in ("//", "%"):
                return self.hold(self.divide_whole(a, b, operator == "%"))
            if operator in "+-":
                return self.hold(a + b if operator == "+" else a - b)
            return self.hold(a * b if operator == "*" else a / b)
        except (OverflowError, ZeroDivisionError):
            raise JmespathError("not-a-number") from None

    def add_up(self, numbers):
        """Raises OverflowError."""
        order = self.sides["last-bits:sum"]
        if order == "exact" and any(type(number) is float for number in numbers):
            return float(sum(map(Fraction, numbers)))
        if order in ("right", "ascending"):
            numbers = numbers[::-1] if order == "right" else sorted(numbers)
        total = self.hold(0)
        for number in numbers:
            total = self.hold(total + number)
        return total

    def spell_number(self, number):
        style = self.sides["spelling:numbers"]
        text = repr(number) if type(number) is float else str(number)
        # The official suites hold `3` and `1.2` to these spellings.
        is_bare = type(number) is int or self.host == "doubles"
        if type(number) is Decimal:
            is_bare = number.as_tuple().exponent == 0
        if is_bare and abs(number) <= 2**53 and number == int(number):
            return text.removesuffix(".0")
        if style == "shortest":
            return text.removesuffix(".0").replace("e-0", "e-")
        if style == "17-digits" and type(number) is float:
            return f"{number:.17g}"
        if style == "exponent" and number and not 1e-3 <= abs(number) < 1e7:
            return f"{Decimal(text).normalize():E}"
        if style in ("plain", "point"):
            text = f"{Decimal(text):f}"
            return text + ".0" if style == "point" and "." not in text else text
        return text

    def spell_string(self, string):
        style = self.sides["spelling:escapes"]
        text = json.dumps(string, ensure_ascii=style in ("ascii", "upper-case"))
        if style == "upper-case":
            return re.sub(
                r"\\(?:u(....)|.)", lambda m: f"\\u{m[1].upper()}" if m[1] else m[0], text
            )
        if style == "html":
            text = re.sub("[<>&'\u2028\u2029]", lambda m: by_number(m[0]), text)
            return text.replace("/", "\\/")
        if style == "numeric":
            return re.sub(r"\\[^u]", lambda m: by_number(json.loads(f'"{m[0]}"')), text)
        return text

    def spell(self, value):
        """As `to_string` writes it."""
        kind = type_of(value)
        if kind == "array":
            return "[" + ",".join(map(self.spell, value)) + "]"
        if kind == "object":
            pairs = (f"{self.spell(key)}:{self.spell(value[key])}" for key in self.keys_of(value))
            return "{" + ",".join(pairs) + "}"
        if kind == "number":
            return self.spell_number(value)
        return self.spell_string(value) if kind == "string" else json.dumps(value)


def write(value):
    """As a reply has it."""
    if type(value) is list:
        return "[" + ",".join(map(write, value)) + "]"
    if type(value) is dict:
        return "{" + ",".join(f"{json.dumps(k)}:{write(v)}" for k, v in value.items()) + "}"
    return str(value) if type(value) is Decimal else json.dumps(value)
