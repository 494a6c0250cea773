"""`jpcheck compare` and `jpcheck bench`."""

import re
import shlex
import unittest

from support import JPCHECK, ProgramTest

SERVE = f"{shlex.quote(JPCHECK)} serve"


class FixedAnswers(ProgramTest):
    def program(self, name, script):
        self.write(name, script + "\n")
        return "-e", f"sh {name}"


class Compare(FixedAnswers):
    def groups(self, *arguments, status, stdin='{"a": 1, "b": 2}'):
        """Returns each answer, in order, with the verdict and name of those who gave it."""
        self.output = self.jpcheck("compare", *arguments, stdin=stdin, status=status).stdout
        blocks = [block.splitlines() for block in self.output.split("\n\n")]
        return [(head, [tuple(row.split()[:2]) for row in rows]) for head, *rows in blocks if rows]

    def test_equal_answers_are_grouped_and_judged(self):
        groups = self.groups(
            *self.program("wrong", "echo null"),
            *self.program("right", "echo '[1.0, 2e0]'"),
            *self.program("other", "echo '[2,1]'"),
            *self.program("fails", r"printf 'syntax \033[2J' >&2; exit 1"),
            *self.program("dies", "kill -9 $$"),
            *("-e", "sh wrong"),
            "*",
            status=1,
        )
        expected = [
            ("[1,2]", [("reference", "jpcheck"), ("pass", "right")]),
            ("null", [("wrong-result", "wrong"), ("wrong-result", "wrong-2")]),
            ("[2,1]", [("open", "other")]),
            ("error syntax", [("unexpected-error", "fails")]),
            ("crash", [("crash", "dies")]),
        ]
        self.assertEqual(groups, expected)
        self.assertRegex(self.output, r"\nopen\.[a-z-]+: \S")
        self.assertNotIn("\x1b", self.output)

    def test_each_subject_is_judged_by_its_own_edition(self):
        subjects = ("--adapter", SERVE, "--adapter", f"{SERVE} --spec classic")
        expected = [
            ("2", [("reference", "jpcheck"), ("pass", "jpcheck")]),
            ("error syntax", [("reference", "jpcheck"), ("pass", "jpcheck-2")]),
        ]
        self.assertEqual(self.groups(*subjects, "a ? b : c", status=0), expected)
        self.groups(*subjects, "--spec", "community", "a ? b : c", status=1)

    def test_an_unsupported_feature_is_skipped(self):
        manifest = {"format": 1, "name": "old", "exe": ["false"], "unsupported": ["ternary"]}
        self.write("old.json", manifest)
        groups = self.groups("--impl", "old.json", "a ? b : c", status=0)
        self.assertEqual(groups[1][1], [("skipped", "old")])
        self.assertIn("does not support ternary", self.output)

    def test_the_reference_alone_on_a_file(self):
        self.write("document.json", '{\r\n"a": -3}'.encode("utf-16"))
        groups = self.groups("-f", "document.json", "--", "-a", status=0)
        self.assertEqual(groups, [("3", [("reference", "jpcheck")])])

    def test_a_bad_document(self):
        self.assertIn(":1:", self.jpcheck("compare", "a", stdin="{,}", status=2).stderr)


class Bench(FixedAnswers):
    TIME = r"[0-9.]+ [num]?s"

    def setUp(self):
        super().setUp()
        cases = [
            {"expression": "a", "bench": "parse"},
            {"expression": "b", "bench": "interpret"},
            {"expression": "a", "bench": "full", "result": 1, "comment": "the last"},
            {"expression": "a", "result": 1},
        ]
        self.write("suite.json", [{"given": {"a": 1, "b": 2}, "cases": cases}])

    def bench(self, *arguments, status=0):
        return self.jpcheck("bench", "--time", "0.005", *arguments, status=status).stdout

    def test_each_stage_on_the_reference(self):
        rows = re.findall(rf"{self.TIME} +(\w+) +suite,0,(\d)", self.bench("-d", "suite.json"))
        self.assertEqual(rows, [("parse", "0"), ("interpret", "1"), ("full", "2")])

    def test_every_built_in_case_is_timed(self):
        for edition in ("community", "classic"):
            rows = self.bench("--spec", edition).splitlines()[1:]
            self.assertGreater(len(rows), 10)
            for row in rows:
                self.assertRegex(row, rf"^ *{self.TIME} ")

    def test_a_wrong_answer_is_not_timed(self):
        subjects = ("--adapter", SERVE, *self.program("one", "echo 1"))
        output = self.bench("-d", "suite.json", *subjects, status=1)
        self.assertRegex(output, rf"({self.TIME} +){{3}}suite,0,0")
        self.assertRegex(output, rf"({self.TIME} +){{2}}wrong-result +suite,0,1")
        self.assertIn("of the 2 cases timed on all", output)

    def test_a_suite_without_benchmarks(self):
        self.write("none.json", [{"given": 1, "cases": [{"expression": "@", "result": 1}]}])
        self.assertIn("bench", self.jpcheck("bench", "-d", "none.json", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
