"""Added features, functions of a library's own, and waivers."""

import json
import shlex
import unittest

from scripted import ScriptedTest, headlines, last_line
from support import JPCHECK

ORDERS_STRINGS = "--waive", "ordering.non-numbers=it orders strings"
PEOPLE = [{"n": "a", "v": 1}, {"n": "z", "v": 2}]


def serving(*options):
    return ["--adapter", shlex.join([JPCHECK, "serve", *options])]


class Waivers(ScriptedTest):
    def judge(self, expression, given, reply, *options):
        """The verdict on one reply: pass, open, skipped or a failure."""
        subject = self.subject({expression: reply})
        done = self.jpcheck(
            "compare", *subject, *options, "--", expression, stdin=json.dumps(given), status=None
        )
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return "fails" if done.returncode else "waived" if "waive" in done.stdout else "conforms"

    def check(self, options, rows):
        for expression, given, reply, verdict in rows:
            with self.subTest(expression=expression, reply=reply):
                self.assertEqual(self.judge(expression, given, reply, *options), verdict)

    def test_a_waiver_excuses_only_what_it_can_cause(self):
        both = "['a' < 'b', abs(`-1`)]"
        self.check(
            ORDERS_STRINGS,
            [
                ("'a' < 'b'", {}, {"result": None}, "conforms"),
                ("'a' < 'b'", {}, {"result": True}, "waived"),
                ("'a' < 'b'", {}, {"error": "invalid-type"}, "waived"),
                ("'a' < 'b'", {}, {"result": 42}, "fails"),
                ("'a' < 'b'", {}, {"error": "syntax"}, "fails"),
                ("'a' < 'b'", {}, {"crash": "TypeError"}, "fails"),
                ("`1` < `2`", {}, {"result": False}, "fails"),
                (both, {}, {"result": [True, 1]}, "waived"),
                (both, {}, {"result": [True, -1]}, "fails"),
                ("[?n < 'm'].v", PEOPLE, {"result": [1]}, "waived"),
                ("[?n < 'm'].v", PEOPLE, {"result": [2, 1]}, "fails"),
                ("[?n < 'm'].v", PEOPLE, {"result": [3]}, "fails"),
                ("[?@ < 'm']", list("abcdefghijz"), {"result": list("abcdefghij")}, "waived"),
                ("`1` || 'a' < 'b'", {}, {"result": True}, "fails"),
                ("['a' < 'b', *]", {"a": 1, "b": 2}, {"result": [True, [2, 1]]}, "waived"),
                ("['a' < 'b', *]", {"a": 1, "b": 2}, {"result": [True, [2, 2]]}, "fails"),
            ],
        )

    def test_what_is_made_from_a_waived_value_may_be_anything(self):
        pair = "{s: sort(@), n: length(@)}"
        self.check(
            ["--waive", "sort.numbers=as text"],
            [
                ("sort(@)[0]", [9, 10], {"result": 10}, "waived"),
                ("sort(@) | [0] == `10` ? 'x' : 'y'", [9, 10], {"result": "x"}, "waived"),
                (pair, [9, 10], {"result": {"s": [10, 9], "n": 2}}, "waived"),
                (pair, [9, 10], {"result": {"s": [10, 9], "n": 3}}, "fails"),
                ("[sort(@)][]", [9, 10], {"result": [10, 9]}, "waived"),
                ("sort(@) | `1`", [9, 10], {"result": 2}, "fails"),
                ("sort(abs(@))", [9, 10], {"result": [10, 9]}, "fails"),
            ],
        )

    def test_a_waived_error_a_rule_of_the_grammar_and_one_of_literals(self):
        waivers = ["function.argument-type", "syntax.commas", "raw-string.escaped-quote"]
        self.check(
            [f"--waive={rule}=why not" for rule in waivers],
            [
                ("[abs('a'), `1`]", {}, {"result": [None, 1]}, "waived"),
                ("[abs('a'), `1`]", {}, {"result": [None, 2]}, "fails"),
                ("abs(@,)", -1, {"result": 1}, "waived"),
                ("abs(@", -1, {"result": 1}, "fails"),
                (r"['\'', 'a']", {}, {"result": ["\\'", "a"]}, "waived"),
                (r"['\'', 'a']", {}, {"result": ["\\'", "b"]}, "fails"),
            ],
        )

    def test_functions_of_its_own(self):
        self.check(
            ["--functions", "now,to_json"],
            [
                ("[now(), `1`]", {}, {"result": [5, 1]}, "waived"),
                ("[now(), `1`]", {}, {"result": [5, 2]}, "fails"),
                ("to_json(@).a", {}, {"error": "invalid-type"}, "waived"),
                ("no()", {}, {"result": 5}, "fails"),
            ],
        )

    def run_suite(self, replies, *options, status=0):
        cases = [{"expression": "'a' < 'b'", "result": None}, {"expression": "a", "result": "A"}]
        self.write("s.json", [{"given": {"a": "A"}, "cases": cases}])
        return self.jpcheck("run", *self.subject(replies), "-d", "s.json", *options, status=status)

    def test_it_is_counted_apart_and_raises_no_score(self):
        ordered = {"'a' < 'b'": {"result": True}}
        self.assertEqual(
            last_line(self.run_suite(ordered, status=1)), "1 passed, 1 failed, 0 skipped"
        )
        done = self.run_suite(ordered, *ORDERS_STRINGS, "--out", "out")
        self.assertEqual(last_line(done), "1 passed, 0 failed, 1 skipped")
        self.assertIn("1 waived: ordering.non-numbers (it orders strings)", done.stdout)
        self.assertNotIn("no longer needed", done.stdout)
        self.jpcheck("report", "out", "--out", "report")
        summary = (self.folder / "report/summary.md").read_text()
        self.assertIn("50.0%", summary)
        self.assertIn("waives ordering.non-numbers", summary.replace("\\", ""))

    def test_a_needless_one_is_reported_by_a_run_that_meets_its_rule(self):
        mended = {"'a' < 'b'": {"result": None}}
        needless = "the waiver of ordering.non-numbers is no longer needed"
        self.assertIn(needless, self.run_suite(mended, *ORDERS_STRINGS).stdout)
        self.assertNotIn(needless, self.run_suite(mended, *ORDERS_STRINGS, "-t", "s,0,1").stdout)

    def test_a_case_that_is_written_for_the_rule_is_waived_though_no_step_meets_it(self):
        case = {"expression": "a", "result": "A", "rule": "function.no-side-effects"}
        self.write("s.json", [{"given": {"a": "A"}, "cases": [case]}])
        options = "-d", "s.json", "--waive", "function.no-side-effects=it sorts in place"
        self.jpcheck("run", *self.subject({"a": {"result": 0}}), *options)
        self.jpcheck("run", *self.subject({"a": {"crash": "boom"}}), *options, status=1)

    def test_a_rerun_has_the_flags(self):
        done = self.run_suite(
            {"a": {"result": 0}, "'a' < 'b'": {"result": True}},
            *ORDERS_STRINGS,
            "--functions=f,g",
            status=1,
        )
        self.assertEqual(len(headlines(done)), 1)
        self.assertIn(
            "--functions f,g --waive ordering.non-numbers='it orders strings'", done.stdout
        )

    def test_mistakes_are_named(self):
        for option, words in [
            ("--waive=sort.numbers", "needs a reason"),
            ("--waive=sort.numbers= ", "needs a reason"),
            ("--waive=nothing=x", 'no rule has the id "nothing"'),
            ("--features=let,lets", 'no feature is named "lets"'),
            ("--functions=a,,b", "cannot be the name of a function"),
        ]:
            self.assertIn(words, self.jpcheck("run", option, status=2).stderr)
        for member in {"waive": {"nothing": "x"}}, {"waive": ["a"]}, {"functions": ["1"]}:
            self.write("m.json", {"format": 1, "name": "m", "adapter": ["true"]} | member)
            self.assertIn("m.json:1:", self.jpcheck("run", "--impl", "m.json", status=2).stderr)


class Features(ScriptedTest):
    FEATURES = "ternary", "null-pipe", "arithmetic", "let", "root", "string-slices", "group-by"

    def passed(self, done):
        return int(last_line(done).split()[0])

    def test_each_adds_cases_which_classic_alone_fails(self):
        classic = self.passed(self.jpcheck("run", "--spec", "classic"))
        for feature in self.FEATURES:
            with self.subTest(feature):
                options = "--spec", "classic", "--features", feature
                self.assertGreater(self.passed(self.jpcheck("run", *options)), classic)
                if feature != "null-pipe":  # classic leaves its points open
                    self.jpcheck("run", *serving("--spec", "classic"), *options, "-s", status=1)

    def test_a_manifest_says_it_all(self):
        words = [JPCHECK, "serve", "--spec", "classic", "--features", "let,string-functions"]
        plain = {"format": 1, "name": "mixed", "spec": "classic", "adapter": words}
        self.write("m.json", plain)
        self.jpcheck("run", "--impl", "m.json", "-s", status=1)
        self.write("m.json", plain | {"features": ["let", "string-functions"]})
        self.assertIn("with let, string-functions", self.jpcheck("run", "--impl", "m.json").stdout)
        self.jpcheck("fuzz", "--impl", "m.json", "--cases", 5000)

    def test_a_campaign_counts_what_is_waived_and_finds_the_rest(self):
        faulty = JPCHECK.removesuffix("jpcheck") + "faulty_adapter"
        options = "--cases", 8000, "--waive", "sort.numbers=as text"
        done = self.jpcheck("fuzz", "--adapter", shlex.join([faulty, "sort-as-text"]), *options)
        self.assertRegex(done.stdout, r"0 findings in 8000 cases \(\d+ waived\)")
        command = shlex.join([faulty, "sort-as-text", "abs-off-by-one"])
        done = self.jpcheck("fuzz", "--adapter", command, *options, status=1)
        self.assertIn("abs.value", done.stdout)
        self.assertNotIn("sort(", done.stdout)


if __name__ == "__main__":
    unittest.main()
