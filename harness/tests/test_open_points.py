"""Open points never become findings, and never hide one."""

import json
import re
import unittest

from contrary_support import CampaignTest, adapter, read_answer
from faults import evaluator_for
from sides import SIDES
from support import ROOT

OBJECT = '{"b":1,"10":2,"a":3,"2":4}'
STRINGS = r'["\n\u00e9</"]'

# For each switch, cases that between them tell every other way from the first.
WITNESSES = {
    "key-order": [("[*, keys(@), values(@), to_string(@)]", OBJECT)],
    "spelling:numbers": [("to_string(@)", "[1.0,100,0.1,1e-7,1e22]")],
    "spelling:escapes": [("to_string(@)", STRINGS)],
    "big-numbers": [
        ("[0] == [1]", "[9007199254740992,9007199254740993]"),
        ("avg([@]) == @", "9007199254740993"),
        ("`0` / (@ % `10000000000000000000`)", "1e308"),
        ("[0] == [1]", "[18446744073709551616,18446744073709551617]"),
    ],
    "last-bits:sum": [
        ("sum(@)", "[0.3,0.1,0.2]"),
        ("sum(@)", "[0.1,0.2,0.3]"),
        ("sum(@)", "[1e16,1,1]"),
    ],
    "last-bits:avg": [("avg(@)", "[0.1,0.2,0.3]")],
    "number-range:text": [("to_number(@)", '"1e999"')],
    "number-range:sum": [("sum(@)", "[1e308,1e308]")],
    "big-index": [("[4294967296]", "[1]"), ("find_first(@, @, `1e21`)", '"aa"')],
    "duplicate-keys": [("[a, {k: `1`, k: `2`}, let $v = `1`, $v = `2` in $v]", '{"a":1,"a":2}')],
    "which-error:operands": [("[abs(@), $v]", "{}")],
    "which-error:elements": [("[*].pad_left('', @)", '[-1,"a"]')],
    "which-error:calls": [("abs($v, @)", "0"), ("starts_with(@, $v)", "0")],
    "which-error:filters": [("[?abs(@)].[$v]", '[1,"a"]')],
    "early-error:calls": [("@ || abs()", "1"), ("nothing() @", "1")],
    "early-error:literals": [("@ || abs('a')", "1")],
    "not-operand": [("!a.b", '{"a":{"b":1}}'), ("!a + a", '{"a":1}'), ("!a == b", '{"a":1}')],
    "comparison-chain": [("`true` == `1` < `2`", "0")],
    "filter-after-filter": [("[?a].a[?b]", '[{"a":[{"b":1}]}]'), ("[?@][?@]", "[[0,false]]")],
    "past-multiselect": [("[*].[@][0]", "[1,2]"), ("[*].a.[@][0]", '[{"a":1},{"a":2}]')],
    "bare-projection": [("[*]", "[1,null]")],
    "null-element:multiselect": [("[*].[@]", "[null]")],
    "null-element:call": [("[*].type(@)", "[null]")],
    "call-after-null": [("a.type(@)", "{}")],
    "multiselect-on-null": [("a | [@]", "{}")],
    "negative-division:quotient": [("[[0] // `2`, [0] // `-2`]", "[-7]")],
    "negative-division:remainder": [("[[0] % `2`, [0] % `-2`]", "[-7]")],
    "fractional-division": [("@ % `2`", "5.5")],
    "sign-operand": [("-@ // `2`", "7")],
    "arithmetic-type": [("@ + @", '"a"')],
    "near-number": [("map(&to_number(@), @)", '[" 1","0x10","+.5",""]')],
    "ties": [
        ("max_by(@, &`0`)", "[1,2]"),
        ("[*][*].avg(max_by(`[0,0,[]]`, &`0`))", "[[0],[0,0],[0,0]]"),
    ],
    "not-null-lazy": [("not_null(@, abs(@))", '"a"')],
    "null-conversion": [("[to_string(a), to_array(a)]", "{}")],
    "merge-nothing": [("merge()", "0")],
    "zero-step": [("[::0]", "0"), ("[::0] @", "0")],
    "replace-empty": [("replace(@, '', '-')", '"ab"')],
    "split-nothing": [("split(@, @, `0`)", '""')],
    "malformed-pair": [("from_items(@)", '[["a",1,2]]')],
    "lone-surrogate": [(r'`"\ud800"` == @', r'"\ufffd"')],
    "legacy-literal": [("`a`", "0")],
    "raw-control-character": [("'\t'", "0")],
}
# Cases in which two open points meet.
COMBINATIONS = [
    (
        "community spelling:numbers=python",
        "find_first(to_string(@), '0')",
        '{"":10000000000000000000}',
    ),
    ("community big-numbers=doubles big-index=wrap", "find_first(@, @, `9007199254740993`)", '"a"'),
    ("classic null-element:multiselect=evaluate", "*.{a: [@]}", '{"":null}'),
    ("classic mix=213", "avg(@) == `3002399751580416`", "[9007199254740993,255,2]"),
    (
        "classic ties=last key-order=sorted",
        "sort_by(*, &max_by(`[{},0,{},1]`, &`0`))",
        '{"b":0,"":1,"c":0}',
    ),
    ("community big-numbers=decimal", "avg(@)", "[0,5e-324]"),
]
# Here the engine cannot list the answers that conform, so it skips those that it does not know.
UNBOUNDED = ("number-range", "malformed-pair", "lone-surrogate")
EDITIONS = ("community", "classic")


def suite_group(expression, given, answer):
    return f'{{"given":{given},"cases":[{{"expression":{json.dumps(expression)},{answer}}}]}}'


class TheOtherSideConforms(CampaignTest):
    def test_every_open_point_has_a_switch(self):
        catalogue = (ROOT / "engine/src/catalogue/rules.def").read_text()
        points = set(re.findall(r'"open\.([a-z-]+)"', catalogue))
        self.assertEqual({switch.split(":")[0] for switch in SIDES}, points)

    def test_every_way_makes_a_difference_and_is_permitted(self):
        groups = {edition: [] for edition in EDITIONS}
        for switch, ways in SIDES.items():
            for way in ways[1:]:
                differences = 0
                for edition in EDITIONS:
                    usual, other = evaluator_for(edition), evaluator_for(edition, f"{switch}={way}")
                    for case in WITNESSES[switch]:
                        answer = other.answer(*case)
                        differences += read_answer(answer) != read_answer(usual.answer(*case))
                        if not switch.startswith(UNBOUNDED):
                            groups[edition].append(suite_group(*case, answer))
                self.assertGreater(differences, 0, f"{switch}={way}")
        # The reference passes a suite only if each expectation is its own answer or is permitted.
        for edition in EDITIONS:
            suite = self.write(f"{edition}.json", "[" + ",\n".join(set(groups[edition])) + "]")
            done = self.jpcheck("run", "--spec", edition, "-d", suite)
            self.assertRegex(done.stdout, r"\d\d passed, 0 failed, 0 skipped")

    def test_no_way_fails_where_the_ways_are_unbounded(self):
        for switch in (name for name in SIDES if name.startswith(UNBOUNDED)):
            subjects = [
                word
                for way in SIDES[switch][1:]
                for word in adapter("community", f"{switch}={way}")
            ]
            for expression, given in WITNESSES[switch]:
                self.jpcheck("compare", *subjects, expression, stdin=given)

    def test_combinations_of_ways_do_not_fail(self):
        for words, expression, given in COMBINATIONS:
            with self.subTest(expression=expression):
                done = self.jpcheck("compare", *adapter(*words.split()), expression, stdin=given)
                self.assertRegex(done.stdout, r"(open|skipped) +contrary")

    def test_it_passes_the_suite_whatever_its_sides(self):
        for edition, words in [("community", []), ("community", ["mix=1"]), ("classic", ["mix=2"])]:
            with self.subTest(edition=edition, words=words):
                self.jpcheck("run", *adapter(edition, *words))

    def test_campaigns_find_nothing(self):
        for mix in range(1, 7):
            with self.subTest(mix=mix):
                subject = adapter(EDITIONS[mix % 3 == 0], f"mix={mix}")
                campaign = self.fuzz(
                    *subject, "--seed", mix, "--cases", 2000, status=0, out=str(mix)
                )
                self.assertGreater(campaign["verdicts"]["open"], 10)
                self.assertLess(campaign["verdicts"].get("skipped", 0), 20)


class FaultsBesideOpenPointsAreFound(CampaignTest):
    # Each subject also takes the other side of the points that its faults lie beside.
    SIDES = (
        "key-order=reversed",
        "spelling:numbers=exponent",
        "spelling:escapes=ascii",
        "last-bits:sum=right",
        "which-error:operands=right-first",
        "early-error:calls=after-parsing",
        "ties=last",
        "duplicate-keys=first",
        "negative-division:quotient=truncate",
    )

    def check(self, cases, *faults):
        words = [f"fault={name}" for name in faults]
        subject = adapter("community", *self.SIDES, *words)
        findings = self.fuzz(*subject, "--cases", cases, status=1)["findings"]
        sound = evaluator_for("community", *self.SIDES)
        faulty = {name: evaluator_for("community", *self.SIDES, f"fault={name}") for name in faults}
        found = set()
        for finding in findings:
            case = finding["expression"], finding["given"]
            right = read_answer(sound.answer(*case))
            shown = {name for name in faults if read_answer(faulty[name].answer(*case)) != right}
            self.assertTrue(shown, f"no planted fault explains {finding}")
            found |= shown if len(shown) == 1 else set()
        self.assertEqual(found, set(faults), self.done.stdout)

    def test_null_for_a_permutation_and_the_like(self):
        self.check(
            12000,
            "WildcardGivesNull",
            "ValuesRepeatsOne",
            "SpellsSixDigits",
            "WrongKindForArity",
            "TieGivesKey",
            "NegativeQuotientLosesSign",
            "DuplicateKeyIsNull",
            "EagerOr",
        )

    def test_a_lost_element_and_the_like(self):
        self.check(
            12000,
            "WildcardLosesOne",
            "ItemsMismatch",
            "SpellsWithSpaces",
            "SpellsQuestionMarks",
            "SumInSinglePrecision",
            "BigNumbersLoseSign",
            "WrongKindForArithmetic",
            "UnstableSort",
            "KeepsNullInProjection",
        )


if __name__ == "__main__":
    unittest.main()
