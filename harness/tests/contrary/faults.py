"""Faults to plant. Each is a class whose methods take the place of its host's."""

import re

from evaluator import Evaluator
from functions import Functions
from grammar import Parser
from sides import choose
from values import JmespathError, Values, is_truthy

FAULTS = {}


def fault_in(host):
    def enter(planted):
        FAULTS[planted.__name__] = (host, planted)
        return planted

    return enter


def evaluator_for(edition, *words):
    """Takes the words of sides.choose, and "fault=NAME"."""
    faults = [FAULTS[word[6:]] for word in words if word.startswith("fault=")]

    def planted_in(host, **members):
        return type(host.__name__, (*(one for at, one in faults if at is host), host), members)

    made = planted_in(
        Evaluator,
        parser_class=planted_in(Parser),
        functions_class=planted_in(Functions),
        values_class=planted_in(Values),
    )
    sides = choose(word for word in words if not word.startswith("fault="))
    return made(sides, edition == "classic")


# For the laws and for jq.


@fault_in(Parser)
class ElseSwallowsPipe:
    def else_branch(self):
        return self.expression()


@fault_in(Parser)
class TernaryGroupsLeft:
    def ternary(self):
        tree = self.disjunction()
        while self.accept("?"):
            chosen = self.expression()
            self.expect(":")
            tree = ("ternary", tree, chosen, self.disjunction())
        return tree


@fault_in(Evaluator)
class ZeroIsFalsey:
    def is_true(self, tree, current, scope):
        return bool(self.evaluate(tree, current, scope))


@fault_in(Evaluator)
class TernaryAsAndOr:
    def on_ternary(self, current, scope, condition, chosen, otherwise):
        return self.on_or(current, scope, ("and", condition, chosen), otherwise)


@fault_in(Evaluator)
class PipeStopsAtNull:
    def on_pipe(self, current, scope, left, right):
        value = self.evaluate(left, current, scope)
        return None if value is None else self.evaluate(right, value, scope)


@fault_in(Evaluator)
class FalseEqualsZero:
    def on_compare(self, current, scope, operator, *trees):
        if operator != "==":
            return super().on_compare(current, scope, operator, *trees)
        a, b = self.operands(trees, current, scope)
        return a == b


@fault_in(Evaluator)
class AndGivesFalse:
    def on_and(self, current, scope, left, right):
        value = self.evaluate(left, current, scope)
        return is_truthy(value) and self.evaluate(right, current, scope)


@fault_in(Evaluator)
class EagerTernary:
    def on_ternary(self, current, scope, *trees):
        condition, chosen, otherwise = self.operands(trees, current, scope)
        return chosen if is_truthy(condition) else otherwise


@fault_in(Functions)
class SortsAsText:
    def do_sort(self, items):
        return sorted(items, key=str)


@fault_in(Evaluator)
class CrashesAtNegativeIndex:
    def on_index(self, current, scope, index):
        if index < 0:
            raise IndexError(index)
        return super().on_index(current, scope, index)


# Each of these lies beside an open point, which must not excuse it.


@fault_in(Evaluator)
class WildcardGivesNull:
    def on_values(self, current, scope, steps):
        results = super().on_values(current, scope, steps)
        return None if results and len(results) > 1 else results


@fault_in(Evaluator)
class WildcardLosesOne:
    def on_values(self, current, scope, steps):
        results = super().on_values(current, scope, steps)
        return results[1:] if results and len(results) > 1 else results


@fault_in(Functions)
class ValuesRepeatsOne:
    def do_values(self, value):
        values = super().do_values(value)
        return values[:-1] + values[:1]


@fault_in(Functions)
class ItemsMismatch:
    def do_items(self, value):
        return [[key, item] for key, item in zip(value, reversed(value.values()), strict=True)]


@fault_in(Values)
class SpellsSixDigits:
    def spell_number(self, number):
        return f"{float(number):g}"


@fault_in(Values)
class SpellsWithSpaces:
    def spell(self, value):
        if type(value) is list:
            return "[" + ", ".join(map(self.spell, value)) + "]"
        return super().spell(value)


@fault_in(Values)
class SpellsQuestionMarks:
    def spell_string(self, string):
        return super().spell_string(re.sub("[^\0-\x7f]", "?", string))


@fault_in(Functions)
class SumInSinglePrecision:
    def do_sum(self, *arguments):
        total = super().do_sum(*arguments)
        return total and self.values.read_number(f"{float(total):.7g}")


@fault_in(Values)
class BigNumbersLoseSign:
    def hold(self, number):
        return super().hold(-number if number < -(2**53) else number)


@fault_in(Functions)
class WrongKindForArity:
    def find(self, name, count):
        try:
            return super().find(name, count)
        except JmespathError as error:
            raise JmespathError(str(error).replace("arity", "value")) from None


@fault_in(Evaluator)
class WrongKindForArithmetic:
    def not_numbers(self):
        raise JmespathError("invalid-value")


@fault_in(Evaluator)
class EagerOr:
    def on_or(self, current, scope, *trees):
        a, b = self.operands(trees, current, scope)
        return a if is_truthy(a) else b


@fault_in(Functions)
class TieGivesKey:
    def extreme(self, choose, elements, function):
        keys = [key for key, _ in self.ranked(elements, function)]
        if keys and keys.count(choose(keys)) > 1:
            return choose(keys)
        return super().extreme(choose, elements, function)


@fault_in(Functions)
class UnstableSort:
    def do_sort_by(self, elements, function):
        return super().do_sort_by(elements[::-1], function)


@fault_in(Values)
class NegativeQuotientLosesSign:
    def divide_whole(self, a, b, wants_remainder):
        result = super().divide_whole(a, b, wants_remainder)
        return result if wants_remainder else abs(result)


@fault_in(Values)
class DuplicateKeyIsNull:
    def make_object(self, pairs):
        made = {}
        for key, value in pairs:
            made[key] = None if key in made else value
        return made


@fault_in(Evaluator)
class KeepsNullInProjection:
    def project(self, steps, elements, scope):
        if steps and steps[0][0] == "dot" and steps[0][1][0] == "call":
            return [self.project_one(steps, element, scope) for element in elements]
        return super().project(steps, elements, scope)
