"""From text to a tree of tuples, by recursive descent with one function for each level.

What follows an operand is a list of steps. A step that projects holds the steps that it covers.
"""

import re

from values import JmespathError

TOKEN = re.compile(
    r"""[ \t\n\r]*(?:
      (?P<name>[A-Za-z_][A-Za-z0-9_]*)
    | (?P<variable>\$[A-Za-z_][A-Za-z0-9_]*)
    | (?P<number>-?[0-9]+)
    | "(?P<quoted>(?:[^"\\]|\\.)*)"
    | '(?P<raw>(?:[^'\\]|\\.)*)'
    | `(?P<json>(?:[^`\\]|\\.)*)`
    | (?P<end>\Z)
    | (?P<symbol>\[\?|\[]|\|\||&&|[=!<>]=|//|.))""",
    re.VERBOSE | re.DOTALL,
)
SYNONYMS = {"\u2212": "-", "\u00d7": "times", "\u00f7": "/"}
COMMUNITY_ONLY = {"?", "+", "-", "times", "/", "//", "%", "$", "=", "variable"}
EQUALITY = ("==", "!=")
ORDERING = ("<", "<=", ">", ">=")


def fail():
    raise JmespathError("syntax")


class Parser:
    def __init__(self, text, evaluator):
        self.evaluator = evaluator
        self.sides = evaluator.sides
        self.classic = evaluator.classic
        self.calls = []
        self.at = 0
        self.kinds, self.texts = [], []
        for match in TOKEN.finditer(text):
            kind = match.lastgroup
            self.texts.append(match[kind])
            if kind == "symbol":
                kind = SYNONYMS.get(match[kind], match[kind])
            if kind == "\u2013" and self.sides["en-dash"] == "minus":
                kind = "-"
            self.kinds.append("foreign" if self.classic and kind in COMMUNITY_ONLY else kind)
        self.kinds += ["end", "end"]

    def accept(self, *kinds):
        kind = self.kinds[self.at]
        if kind not in kinds:
            return None
        self.at += 1
        return kind

    def expect(self, kind):
        return self.texts[self.at - 1] if self.accept(kind) else fail()

    def whole(self):
        tree = self.expression()
        self.expect("end")
        return tree

    def expression(self):
        tree = self.ternary()
        while self.accept("|"):
            tree = ("pipe", tree, self.ternary())
        return tree

    def ternary(self):
        condition = self.disjunction()
        if not self.accept("?"):
            return condition
        chosen = self.expression()
        self.expect(":")
        return ("ternary", condition, chosen, self.else_branch())

    def else_branch(self):
        return self.ternary()

    def disjunction(self):
        tree = self.conjunction()
        while self.accept("||"):
            tree = ("or", tree, self.conjunction())
        return tree

    def conjunction(self):
        tree = self.comparison()
        while self.accept("&&"):
            tree = ("and", tree, self.comparison())
        return tree

    def comparison(self):
        grouping = self.sides["comparison-chain"]
        operand = self.ordering if grouping == "ordering-first" else self.sum
        tree = operand()
        while operator := self.accept(*EQUALITY, *ORDERING):
            right = self.comparison() if grouping == "right" else operand()
            tree = ("compare", operator, tree, right)
        return tree

    def ordering(self):
        tree = self.sum()
        while operator := self.accept(*ORDERING):
            tree = ("compare", operator, tree, self.sum())
        return tree

    def sum(self):
        tree = self.product()
        while operator := self.accept("+", "-"):
            tree = ("arithmetic", operator, tree, self.product())
        return tree

    def product(self):
        tree = self.chain()
        while not self.classic and (operator := self.accept("*", "times", "/", "//", "%")):
            tree = ("arithmetic", operator.replace("times", "*"), tree, self.chain())
        return tree

    def chain(self, starts=(".", "[", "[?", "[]")):
        head, steps = self.operand()
        while self.kinds[self.at] in starts:
            steps.append(self.step())
        return ("chain", head, steps) if steps else head

    def negated(self):
        reach = self.sides["not-operand"]
        if reach == "brackets":
            return self.chain(starts=("[",))
        return {"chain": self.chain, "arithmetic": self.sum, "comparison": self.comparison}[reach]()

    def operand(self):
        """A tree, and the step that it starts with, if any."""
        kind, following = self.kinds[self.at : self.at + 2]
        is_wildcard = following == "*" and self.kinds[self.at + 2] == "]"
        if kind in ("[?", "[]") or (kind == "[" and (following in ("number", ":") or is_wildcard)):
            return ("current",), [self.step()]
        if self.accept("*"):
            return ("current",), [("values", self.covered())]
        return self.primary(), []

    def primary(self):
        kind = self.kinds[self.at]
        if self.accept("!"):
            return ("not", self.negated())
        if self.accept("+", "-"):
            is_tight = self.sides["sign-operand"] == "tight"
            return ("sign", kind, self.chain() if is_tight else self.product())
        if self.accept("@", "$"):
            return ("current",) if kind == "@" else ("root",)
        if self.accept("("):
            tree = self.expression()
            self.expect(")")
            return tree
        if kind == "variable":
            return ("variable", self.expect(kind))
        if kind in ("raw", "json"):
            read = self.raw_string if kind == "raw" else self.literal
            return ("literal", read(self.expect(kind)))
        if self.kinds[self.at : self.at + 2] == ["name", "variable"]:
            return self.let()
        return self.selection()

    def selection(self):
        """What may follow a dot, other than `*`."""
        if self.accept("["):
            return ("list", self.separated(self.expression, "]"))
        if self.accept("{"):
            return ("hash", self.separated(self.entry, "}"))
        if self.kinds[self.at : self.at + 2] != ["name", "("]:
            return ("field", self.identifier())
        name = self.expect("name")
        self.expect("(")
        call = ("call", name, [] if self.accept(")") else self.separated(self.argument, ")"))
        if self.sides["early-error:calls"] == "while-parsing":
            self.evaluator.functions.find(name, len(call[2]))
        self.calls.append(call)
        return call

    def separated(self, item, closer):
        items = [item()]
        while self.accept(","):
            items.append(item())
        if closer:
            self.expect(closer)
        return items

    def entry(self):
        key = self.identifier()
        self.expect(":")
        return key, self.expression()

    def argument(self):
        return ("reference", self.expression()) if self.accept("&") else self.expression()

    def let(self):
        if self.expect("name") != "let":
            fail()
        bindings = self.separated(self.binding, None)
        if self.expect("name") != "in":
            fail()
        return ("let", bindings, self.expression())

    def binding(self):
        name = self.expect("variable")
        self.expect("=")
        return name, self.expression()

    def step(self):
        if self.accept("."):
            return ("values", self.covered()) if self.accept("*") else ("dot", self.selection())
        if self.accept("[]"):
            return ("flatten", self.covered())
        if self.accept("[?"):
            condition = self.expression()
            self.expect("]")
            return ("filter", self.covered(by_filter=True), condition)
        self.expect("[")
        if self.accept("*"):
            self.expect("]")
            return ("elements", self.covered())
        parts = [self.number()]
        while len(parts) < 3 and self.accept(":"):
            parts.append(self.number())
        self.expect("]")
        if len(parts) == 1:
            return fail() if parts[0] is None else ("index", parts[0])
        if parts[2:] == [0] and self.sides["zero-step"] == "while-parsing":
            raise JmespathError("invalid-value")
        return ("slice", self.covered(), slice(*parts))

    def covered(self, by_filter=False):
        steps = []
        filters, multiselects = self.sides["filter-after-filter"], self.sides["past-multiselect"]
        while (kind := self.kinds[self.at]) in (".", "[", "[?"):
            if (
                kind == "[?"
                and by_filter
                and (filters == "ends" or (filters != "covers" and steps))
            ):
                break
            steps.append(self.step())
            is_multiselect = steps[-1][0] == "dot" and steps[-1][1][0] in ("list", "hash")
            may_end = multiselects == "ends" or (multiselects != "covers" and len(steps) == 1)
            if is_multiselect and may_end:
                break
        return steps

    def number(self):
        if self.kinds[self.at] != "number":
            return None
        return self.evaluator.narrow(int(self.expect("number")), "syntax")

    def identifier(self):
        if self.kinds[self.at] == "name":
            return self.expect("name")
        text = self.expect("quoted")
        refuses_empty = self.classic and self.sides["identifier.empty-refused"] == "refuse"
        return fail() if refuses_empty and not text else self.json(f'"{text}"')

    def json(self, text):
        try:
            return self.evaluator.values.read(text)
        except ValueError:
            return fail()

    def raw_string(self, text):
        refuses = self.classic and self.sides["raw-control-character"] == "refuse"
        if refuses and re.search("[\0-\t\v-\x1f]", text):
            fail()
        escaped = "'" if self.classic else "'\\"
        return re.sub(r"\\(.)", lambda m: m[1] if m[1] in escaped else m[0], text)

    def literal(self, text):
        text = re.sub(r"\\(.)", lambda m: "`" if m[1] == "`" else m[0], text)
        try:
            return self.json(text)
        except JmespathError:
            if not self.classic or self.sides["legacy-literal"] == "refuse":
                raise
            return self.json('"' + text.lstrip(" \t\n\r") + '"')
