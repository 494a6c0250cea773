"""Faults to plant in a scratch copy of the engine: each replaces one piece of its source."""

import re
from dataclasses import dataclass

from project import ROOT, Problem


@dataclass(frozen=True)
class Fault:
    name: str
    file: str
    sound: str  # must stand in the file exactly once, however it is wrapped
    faulty: str
    target: str = "evaluator"
    in_ternary: bool = True  # whether the ternary target's trees reach it too

    @property
    def path(self) -> str:
        (found,) = ROOT.glob(f"engine/src/*/{self.file}")
        return str(found.relative_to(ROOT))

    def planted_in(self, source: str) -> str:
        pattern = r"\s*".join(map(re.escape, self.sound.split()))
        planted, count = re.subn(pattern, lambda _: self.faulty, source)
        if count != 1:
            raise Problem(
                f"the fault '{self.name}' no longer applies: {self.path} has `{self.sound}` "
                f"{count} times. Bring fuzz/targets/scripts/faults.py up to date."
            )
        return planted


FAULTS = [
    Fault(
        "`? :` groups to the left",
        "parser.c",
        "while (chain && last && accept(p, JP_TOKEN_QUESTION))",
        "while (chain && last && chain->count == 0 && accept(p, JP_TOKEN_QUESTION))",
    ),
    Fault(
        "the else-branch swallows a pipe",
        "parser.c",
        "parse_expression(p, JP_BINDS_TERNARY)",
        "parse_expression(p, JP_BINDS_NOTHING)",
    ),
    Fault(
        "the else-branch ends at `\\|\\|`",
        "parser.c",
        "parse_expression(p, JP_BINDS_TERNARY)",
        "parse_expression(p, JP_BINDS_OR)",
    ),
    Fault(
        "both branches are evaluated",
        "evaluate.c",
        "if (jp_is_failed(condition))",
        "if (jp_is_failed(condition) ||"
        " jp_is_failed(jp_evaluate_node(ev, node->children[i + 1], current)))"
        " return jp_failed(); else if (0)",
    ),
    Fault(
        "0 is a falsey condition",
        "evaluate.c",
        "if (jp_is_truthy(condition))",
        "if (condition.type == JP_NUMBER ? jp_number_real(condition) != 0"
        " : jp_is_truthy(condition))",
    ),
    Fault(
        "a pipe stops at null",
        "evaluate.c",
        "i < node->count && !jp_is_failed(current);",
        "i < node->count && !jp_is_failed(current) && (i == 0 || current.type != JP_NULL);",
    ),
    Fault(
        "the parser has no depth check",
        "parser.c",
        "p->depth == JP_MAX_EXPRESSION_DEPTH",
        "0",
        target="parser",
        in_ternary=False,
    ),
    Fault(
        "the tree has no depth check",
        "resolve.c",
        "depth >= JP_MAX_EXPRESSION_DEPTH",
        "0",
        target="parser",
    ),
    Fault(
        "a backward slice starts one too far",
        "slice.c",
        "length - is_backwards",
        "length",
    ),
    Fault(
        "a stepped slice loses its last element",
        "slice.c",
        "(span - 1) / (is_backwards ? -step : step) + 1",
        "span / (is_backwards ? -step : step)",
    ),
    Fault(
        "a variable outlives its `let`",
        "evaluate.c",
        "ev->scope = scope.outer;",
        "",
    ),
    Fault(
        "an array equals a longer one",
        "compare.c",
        "if (a.length != b.length) return DIFFERENT;",
        "if (a.type == JP_ARRAY ? a.length > b.length : a.length != b.length) return DIFFERENT;",
    ),
    Fault(
        "`sort_by` is not stable",
        "sort.c",
        "return a.rank > b.rank;",
        "return a.rank >= b.rank;",
        in_ternary=False,
    ),
    Fault(
        "a failed allocation goes unchecked",
        "sort.c",
        "if (!entries) return jp_fail_memory(ev, node);",
        "",
        in_ternary=False,
    ),
    Fault(
        "JSON numbers may start with 0",
        "number.c",
        "(*first == '0' && next > first + 1)",
        "0",
        target="json",
        in_ternary=False,
    ),
]
