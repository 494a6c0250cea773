"""Open points never become findings, and never hide one."""

import json
import unittest

from contrary_support import (
    EDITIONS,
    WITNESSES,
    CampaignTest,
    adapter,
    judge,
    open_points,
    read_answer,
)
from faults import evaluator_for
from sides import SIDES

# Cases in which two open points meet.
COMBINATIONS = [
    (
        "community spelling:numbers=python",
        "find_first(to_string(@), '0')",
        '{"":10000000000000000000}',
    ),
    ("classic null-element:multiselect=evaluate", "*.{a: [@]}", '{"":null}'),
    ("classic mix=213", "avg(@) == `3002399751580416`", "[9007199254740993,255,2]"),
    (
        "classic ties=last key-order=sorted",
        "sort_by(*, &max_by(`[{},0,{},1]`, &`0`))",
        '{"b":0,"":1,"c":0}',
    ),
    ("community big-numbers=decimal", "avg(@)", "[0,5e-324]"),
    ("community mix=33 big-numbers=decimal", "avg(@)", "[1,-1,1e-7]"),
]
# These switches make a difference only to decimal numbers.
OF_DECIMALS = ("last-bits:digits", "number-range:decimals")


class TheOtherSideConforms(CampaignTest):
    def test_every_open_point_has_a_switch(self):
        self.assertEqual({switch.split(":")[0] for switch in SIDES}, open_points())

    def test_every_way_makes_a_difference_and_is_permitted(self):
        replies = {edition: [] for edition in EDITIONS}
        for switch, ways in SIDES.items():
            host = ["big-numbers=decimal"] if switch in OF_DECIMALS else []
            for way in ways[1:]:
                differences = 0
                for edition in EDITIONS:
                    usual = evaluator_for(edition, *host)
                    other = evaluator_for(edition, *host, f"{switch}={way}")
                    for expression, given in WITNESSES[switch]:
                        answer = other.answer(expression, given)
                        differences += read_answer(answer) != read_answer(
                            usual.answer(expression, given)
                        )
                        replies[edition].append((f"{json.dumps(expression)}\t{given}", answer))
                self.assertGreater(differences, 0, f"{switch}={way}")
        for edition in EDITIONS:
            for verdict, line in judge(edition, replies[edition]):
                self.assertIn(verdict, ("pass", "open"), line)

    def test_a_number_beyond_a_double_is_kept_in_the_results(self):
        subject = adapter("community", "big-numbers=decimal", "number-range:decimals=true-value")
        cases = [
            {"expression": "@ * @", "error": "not-a-number"},
            {"expression": "@ * @ * @", "result": 0},
        ]
        suite = self.write("wide.json", [{"given": 1e200, "cases": cases}])
        done = self.jpcheck("run", *subject, "-d", suite, "--out", "first", status=1)
        self.assertIn("1 passed, 1 failed", done.stdout)
        self.jpcheck("report", "first", "--out", "again")
        self.assertIn("1E+600", (self.folder / "again/merged.json").read_text())
        baseline = ("--baseline", "known.json")
        self.jpcheck("run", *subject, "-d", suite, *baseline, "--update-baseline")
        self.jpcheck("run", *subject, "-d", suite, *baseline)

    def test_combinations_of_ways_do_not_fail(self):
        for words, expression, given in COMBINATIONS:
            with self.subTest(expression=expression):
                done = self.jpcheck("compare", *adapter(*words.split()), expression, stdin=given)
                self.assertRegex(done.stdout, "open +contrary")

    def test_it_passes_the_suite_whatever_its_sides(self):
        for edition, words in [("community", []), ("community", ["mix=1"]), ("classic", ["mix=2"])]:
            with self.subTest(edition=edition, words=words):
                self.jpcheck("run", *adapter(edition, *words))

    def test_campaigns_find_nothing(self):
        for mix in range(1, 7):
            with self.subTest(mix=mix):
                host = ("decimal", "64-bit")[mix % 2]
                subject = adapter(EDITIONS[mix % 3 == 0], f"mix={mix}", f"big-numbers={host}")
                campaign = self.fuzz(
                    *subject, "--seed", mix, "--cases", 2000, status=0, out=str(mix)
                )
                self.assertGreater(campaign["verdicts"]["open"], 10)
                self.assertLess(campaign["verdicts"].get("skipped", 0), 3)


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
