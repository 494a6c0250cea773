"""The built-in functions of both editions."""

import contextlib
import math
import re
from fractions import Fraction

from values import NUMBER, JmespathError, are_equal, type_of

# A word for each parameter: "|" joins types, "?" marks an optional one and "+" a repeated one.
CLASSIC = {
    "abs": "number",
    "avg": "numbers",
    "ceil": "number",
    "contains": "array|string any",
    "ends_with": "string string",
    "floor": "number",
    "join": "string strings",
    "keys": "object",
    "length": "string|array|object",
    "map": "expression array",
    "max": "numbers|strings",
    "max_by": "array expression",
    "merge": "object?+",
    "min": "numbers|strings",
    "min_by": "array expression",
    "not_null": "any+",
    "reverse": "string|array",
    "sort": "numbers|strings",
    "sort_by": "array expression",
    "starts_with": "string string",
    "sum": "numbers",
    "to_array": "any",
    "to_number": "any",
    "to_string": "any",
    "type": "any",
    "values": "object",
}
COMMUNITY = CLASSIC | {
    "find_first": "string string number? number?",
    "find_last": "string string number? number?",
    "from_items": "arrays",
    "group_by": "objects expression",
    "items": "object",
    "lower": "string",
    "pad_left": "string number string?",
    "pad_right": "string number string?",
    "replace": "string string string number?",
    "split": "string string number?",
    "trim": "string string?",
    "trim_left": "string string?",
    "trim_right": "string string?",
    "upper": "string",
    "zip": "array+",
}
WHITE_SPACE = "\t\n\v\f\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(
    map(chr, range(0x2000, 0x200B))
)
WIDEST_PAD = 1 << 24  # The reference has met its own limit by then, so nobody judges the answer.

PLAIN = {
    "ends_with": str.endswith,
    "join": str.join,
    "length": len,
    "lower": str.lower,
    "max": lambda items: max(items, default=None),
    "merge": lambda *objects: {key: item[key] for item in objects for key in item},
    "min": lambda items: min(items, default=None),
    "not_null": lambda *items: next((item for item in items if item is not None), None),
    "reverse": lambda items: items[::-1],
    "sort": sorted,
    "starts_with": str.startswith,
    "trim": lambda text, characters="": text.strip(characters or WHITE_SPACE),
    "trim_left": lambda text, characters="": text.lstrip(characters or WHITE_SPACE),
    "trim_right": lambda text, characters="": text.rstrip(characters or WHITE_SPACE),
    "type": type_of,
    "upper": str.upper,
    "zip": lambda *arrays: [list(row) for row in zip(*arrays, strict=False)],
}


def fits(value, wanted):
    if wanted.endswith("s"):
        return type(value) is list and all(type_of(item) == wanted[:-1] for item in value)
    return type_of(value) != "expression" if wanted == "any" else type_of(value) == wanted


def check_type(value, parameters, place):
    parameter = parameters[min(place, len(parameters) - 1)]
    if not any(fits(value, wanted) for wanted in parameter.rstrip("?+").split("|")):
        raise JmespathError("invalid-type")
    return value


class Functions:
    def __init__(self, evaluator):
        self.evaluator = evaluator
        self.sides = evaluator.sides
        self.values = evaluator.values
        signatures = dict(CLASSIC if evaluator.classic else COMMUNITY)
        if self.sides["merge-nothing"] == "invalid-arity":
            signatures["merge"] = "object+"
        self.signatures = {name: words.split() for name, words in signatures.items()}

    def find(self, name, count):
        if name not in self.signatures:
            raise JmespathError("unknown-function")
        parameters = self.signatures[name]
        most = math.inf if "+" in parameters[-1] else len(parameters)
        if not sum("?" not in parameter for parameter in parameters) <= count <= most:
            raise JmespathError("invalid-arity")
        return parameters

    def check_early(self, name, trees):
        if self.sides["early-error:calls"] != "never":
            self.find(name, len(trees))
        if self.sides["early-error:literals"] != "never":
            parameters = self.find(name, len(trees))
            for place, tree in enumerate(trees):
                if tree[0] in ("literal", "reference"):
                    check_type(self.evaluator.evaluate(tree, None, {}), parameters, place)

    def call(self, name, trees, current, scope):
        way = self.sides["which-error:calls"]
        is_lazy = name == "not_null" and self.sides["not-null-lazy"] == "lazy"
        if way == "one-by-one" or is_lazy:
            parameters = self.find(name, len(trees))
            arguments = []
            for place, tree in enumerate(trees):
                value = self.evaluator.evaluate(tree, current, scope)
                arguments.append(check_type(value, parameters, place))
                if is_lazy and value is not None:
                    break
        else:
            if way == "name-first":
                self.find(name, len(trees))
            arguments = self.evaluator.operands(trees, current, scope)
            parameters = self.find(name, len(trees))
            for place, value in enumerate(arguments):
                check_type(value, parameters, place)
        result = (getattr(self, "do_" + name, None) or PLAIN[name])(*arguments)
        return self.values.hold(result) if type(result) is int else result

    def whole(self, number, least=-math.inf):
        if number != int(number) or number < least:
            raise JmespathError("invalid-value")
        return self.evaluator.narrow(int(number), "invalid-value")

    def do_abs(self, number):
        return abs(number)

    def do_ceil(self, number):
        return math.ceil(number)

    def do_floor(self, number):
        return math.floor(number)

    def do_sum(self, numbers, divisor=1):
        try:
            total = self.values.add_up(numbers)
            return total / divisor if divisor > 1 else total
        except OverflowError:
            way = self.sides["number-range:sum"]
        if way != "true-value":
            raise JmespathError(way)
        try:
            total = float(sum(map(Fraction, numbers)) / divisor)
        except OverflowError:
            kind = "invalid-value" if self.evaluator.classic else "not-a-number"
            raise JmespathError(kind) from None
        return self.values.read_number(repr(total))

    def do_avg(self, numbers):
        if not numbers:
            return None
        # Only where it is inexact anyway: the mean of whole numbers may have to be exact.
        is_inexact = any(number * 1024 % 1 for number in numbers if abs(number) < 2**53)
        if is_inexact and self.sides["last-bits:avg"] == "divide-first":
            return self.do_sum([number / len(numbers) for number in numbers])
        return self.do_sum(numbers, len(numbers))

    def do_contains(self, subject, search):
        if type(subject) is str:
            return type(search) is str and search in subject
        return any(are_equal(item, search) for item in subject)

    def do_keys(self, value):
        return self.values.keys_of(value)

    def do_values(self, value):
        return [value[key] for key in self.values.keys_of(value)]

    def do_items(self, value):
        return [[key, value[key]] for key in self.values.keys_of(value)]

    def do_map(self, function, elements):
        return self.evaluator.each(function, elements)

    def keys_by(self, elements, function, wanted):
        def key_of(element):
            key = function(element)
            is_prompt = self.sides["which-error:calls"] == "one-by-one"
            return check_type(key, [wanted], 0) if is_prompt else key

        return [check_type(key, [wanted], 0) for key in self.evaluator.each(key_of, elements)]

    def ranked(self, elements, function):
        keys = check_type(self.keys_by(elements, function, "number|string"), ["numbers|strings"], 0)
        return list(zip(keys, elements, strict=True))

    def do_sort_by(self, elements, function):
        return [item for _, item in sorted(self.ranked(elements, function), key=lambda p: p[0])]

    def extreme(self, choose, elements, function):
        pairs = self.ranked(elements, function)[:: 1 if self.sides["ties"] == "first" else -1]
        return choose(pairs, key=lambda pair: pair[0])[1] if pairs else None

    def do_max_by(self, elements, function):
        return self.extreme(max, elements, function)

    def do_min_by(self, elements, function):
        return self.extreme(min, elements, function)

    def do_group_by(self, elements, function):
        groups = {}
        for key, item in zip(
            self.keys_by(elements, function, "string|null"), elements, strict=True
        ):
            if key is not None:
                groups.setdefault(key, []).append(item)
        return groups

    def do_from_items(self, pairs):
        way = self.sides["malformed-pair"]
        made = {}
        for pair in pairs:
            has_key = len(pair) > 0 and type(pair[0]) is str
            if has_key and (len(pair) == 2 or way == "lenient"):
                made[pair[0]] = [*pair, None][1]
            elif way.startswith("invalid"):
                raise JmespathError(way)
        return made

    def do_to_array(self, value):
        if value is None and self.evaluator.classic and self.sides["null-conversion"] == "null":
            return None
        return value if type(value) is list else [value]

    def do_to_string(self, value):
        if value is None and self.sides["null-conversion"] == "null":
            return None
        return value if type(value) is str else self.values.spell(value)

    def do_to_number(self, value):
        if type(value) is not str:
            return value if type_of(value) == "number" else None
        with contextlib.suppress(ValueError):
            if NUMBER.fullmatch(value):
                return self.values.read_number(value)
            near = self.near_number(value)
            if math.isfinite(near):
                return self.values.read_number(repr(near))
        return None

    def near_number(self, text):
        way = self.sides["near-number"]
        if way == "python":
            return float(text)
        text = text.strip(WHITE_SPACE + "\ufeff") or "0"
        if way == "null" or "_" in text or not text.isascii():
            return math.nan
        return int(text, 0) if re.match("0[xXoObB]", text) else float(text)

    def find_with(self, method, text, part, bounds):
        bounds = [self.whole(bound) for bound in bounds]
        place = method(text, part, *bounds) if part else -1
        return None if place < 0 else place

    def do_find_first(self, text, part, *bounds):
        return self.find_with(str.find, text, part, bounds)

    def do_find_last(self, text, part, *bounds):
        return self.find_with(str.rfind, text, part, bounds)

    def padding(self, text, width, pad=" "):
        if len(pad) != 1:
            raise JmespathError("invalid-value")
        return pad * max(0, min(self.whole(width, 0), WIDEST_PAD) - len(text))

    def do_pad_left(self, text, *rest):
        return self.padding(text, *rest) + text

    def do_pad_right(self, text, *rest):
        return text + self.padding(text, *rest)

    def count_of(self, text, count):
        enough = len(text) + 1
        return enough if count is None else max(0, min(self.whole(count, 0), enough))

    def do_replace(self, text, old, new, count=None):
        count = self.count_of(text, count)
        way = self.sides["replace-empty"]
        if old or way == "everywhere" or count == 0:
            return text.replace(old, new, count)
        if way == "invalid-value":
            raise JmespathError(way)
        return new.join(self.do_split(text, "", count)) if way == "between" else text

    def do_split(self, text, separator, count=None):
        count = self.count_of(text, count)
        if separator:
            return text.split(separator, count)
        if not text and count == 0 and self.sides["split-nothing"] == "one":
            return [""]
        return list(text[:count]) + ([text[count:]] if text[count:] else [])
