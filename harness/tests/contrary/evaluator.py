"""Evaluates the trees of grammar.py."""

import decimal
import json
import operator as operators

from functions import Functions
from grammar import Parser
from values import JmespathError, Values, are_equal, is_truthy, type_of, write

ORDERINGS = {"<": operators.lt, "<=": operators.le, ">": operators.gt, ">=": operators.ge}


def joined(arrays):
    return [item for array in arrays for item in array]


class Evaluator:
    parser_class = Parser
    functions_class = Functions
    values_class = Values

    def __init__(self, sides, classic):
        self.sides = sides
        self.classic = classic
        self.values = self.values_class(sides)
        self.functions = self.functions_class(self)
        self.root = None

    def search(self, expression, document):
        parser = self.parser_class(expression, self)
        tree = parser.whole()
        for _, name, arguments in parser.calls:
            self.functions.check_early(name, arguments)
        self.root = document
        self.values.shuffles = 0
        return self.evaluate(tree, document, {})

    def answer(self, expression, given):
        """The last member of a reply, as JSON text. `given` is JSON text too."""
        decimal.getcontext().prec = int(self.sides["last-bits:digits"])
        try:
            try:
                document = self.values.read(given)
            except ValueError:  # Nothing lets it refuse a document, so it reads that as it can.
                document = json.loads(given)
            return '"result":' + write(self.search(expression, document))
        except JmespathError as error:
            return f'"error":"{error}"'
        except LookupError as error:
            return '"crash":' + json.dumps(repr(error))

    def evaluate(self, tree, current, scope):
        return getattr(self, "on_" + tree[0])(current, scope, *tree[1:])

    def operands(self, trees, current, scope):
        order = 1 if self.sides["which-error:operands"] == "left-first" else -1
        return [self.evaluate(tree, current, scope) for tree in trees[::order]][::order]

    def each(self, function, elements):
        order = 1 if self.sides["which-error:elements"] == "forward" else -1
        return [function(element) for element in elements[::order]][::order]

    def narrow(self, number, usual_refusal):
        """An index, position or count, on a host that has 32 bits for it."""
        way = self.sides["big-index"]
        if way == "value" or -(2**31) <= number < 2**31:
            return number
        raise JmespathError(usual_refusal if way == "syntax" else way)

    def is_true(self, tree, current, scope):
        return is_truthy(self.evaluate(tree, current, scope))

    def on_current(self, current, scope):
        return current

    def on_root(self, current, scope):
        return self.root

    def on_literal(self, current, scope, value):
        return value

    def on_field(self, current, scope, name):
        return current.get(name) if type(current) is dict else None

    def on_variable(self, current, scope, name):
        if name not in scope:
            raise JmespathError("undefined-variable")
        return scope[name]

    def on_let(self, current, scope, bindings, body):
        return self.evaluate(body, current, scope | self.named(bindings, current, scope))

    def named(self, entries, current, scope):
        names, trees = zip(*entries, strict=True)
        return self.values.make_object(
            zip(names, self.operands(trees, current, scope), strict=True)
        )

    def on_pipe(self, current, scope, left, right):
        return self.evaluate(right, self.evaluate(left, current, scope), scope)

    def on_ternary(self, current, scope, condition, chosen, otherwise):
        branch = chosen if self.is_true(condition, current, scope) else otherwise
        return self.evaluate(branch, current, scope)

    def on_or(self, current, scope, left, right):
        value = self.evaluate(left, current, scope)
        return value if is_truthy(value) else self.evaluate(right, current, scope)

    def on_and(self, current, scope, left, right):
        value = self.evaluate(left, current, scope)
        return self.evaluate(right, current, scope) if is_truthy(value) else value

    def on_not(self, current, scope, operand):
        return not self.is_true(operand, current, scope)

    def on_compare(self, current, scope, operator, *trees):
        a, b = self.operands(trees, current, scope)
        if operator not in ORDERINGS:
            return are_equal(a, b) == (operator == "==")
        return ORDERINGS[operator](a, b) if type_of(a) == type_of(b) == "number" else None

    def on_arithmetic(self, current, scope, operator, *trees):
        a, b = self.operands(trees, current, scope)
        if type_of(a) == type_of(b) == "number":
            return self.values.calculate(operator, a, b)
        return self.not_numbers()

    def on_sign(self, current, scope, sign, operand):
        value = self.evaluate(operand, current, scope)
        if type_of(value) != "number":
            return self.not_numbers()
        return self.values.hold(-value) if sign == "-" else value

    def not_numbers(self):
        if self.sides["arithmetic-type"] != "null":
            raise JmespathError(self.sides["arithmetic-type"])

    def selects_from(self, current):
        is_lenient = not self.classic or self.sides["multiselect-on-null"] == "evaluate"
        return current is not None or is_lenient

    def on_list(self, current, scope, trees, regardless=False):
        if regardless or self.selects_from(current):
            return self.operands(trees, current, scope)
        return None

    def on_hash(self, current, scope, entries, regardless=False):
        if regardless or self.selects_from(current):
            return self.named(entries, current, scope)
        return None

    def on_reference(self, current, scope, tree):
        return lambda element: self.evaluate(tree, element, scope)

    def on_call(self, current, scope, name, arguments):
        return self.functions.call(name, arguments, current, scope)

    def on_chain(self, current, scope, head, steps):
        return self.follow(steps, self.evaluate(head, current, scope), scope)

    def follow(self, steps, value, scope):
        for step in steps:
            value = self.evaluate(step, value, scope)
        return value

    def on_dot(self, current, scope, tree):
        calls_on_null = self.classic and self.sides["call-after-null"] == "evaluate"
        if current is None and not (tree[0] == "call" and calls_on_null):
            return None
        return self.evaluate(tree, current, scope)

    def on_index(self, current, scope, index):
        is_inside = type(current) is list and -len(current) <= index < len(current)
        return current[index] if is_inside else None

    def project_one(self, steps, element, scope):
        if element is not None or not steps or steps[0][0] != "dot":
            return self.follow(steps, element, scope)
        tree = steps[0][1]
        way = self.sides["null-element:multiselect"]
        selects = way == "evaluate" or (way == "by-edition" and not self.classic)
        if tree[0] == "call" and self.sides["null-element:call"] == "evaluate":
            element = self.evaluate(tree, None, scope)
        elif tree[0] in ("list", "hash") and selects:
            element = self.evaluate((*tree, True), None, scope)
        return self.follow(steps[1:], element, scope)

    def project(self, steps, elements, scope):
        if not steps and self.sides["bare-projection"] == "keep":
            return elements
        results = self.each(lambda element: self.project_one(steps, element, scope), elements)
        return [result for result in results if result is not None]

    def on_elements(self, current, scope, steps):
        return self.project(steps, current, scope) if type(current) is list else None

    def on_values(self, current, scope, steps):
        if type(current) is not dict:
            return None
        return self.project(steps, [current[key] for key in self.values.keys_of(current)], scope)

    def on_flatten(self, current, scope, steps):
        if type(current) is not list:
            return None
        flat = joined(item if type(item) is list else [item] for item in current)
        return self.project(steps, flat, scope)

    def on_filter(self, current, scope, steps, condition):
        if type(current) is not list:
            return None

        def kept(element):
            return [element] if self.is_true(condition, element, scope) else []

        if self.sides["which-error:filters"] == "two-passes":
            return self.project(steps, joined(self.each(kept, current)), scope)
        return joined(self.each(lambda item: self.project(steps, kept(item), scope), current))

    def on_slice(self, current, scope, steps, bounds):
        can_slice = type(current) is list or (type(current) is str and not self.classic)
        if bounds.step == 0 and (can_slice or self.sides["zero-step"] != "null"):
            raise JmespathError("invalid-value")
        if not can_slice:
            return None
        return (self.project if type(current) is list else self.follow)(
            steps, current[bounds], scope
        )
