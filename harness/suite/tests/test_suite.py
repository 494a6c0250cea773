"""Loading suites, `suite lint` and `suite export`."""

import json
import re
import unittest

from scripted import last_line, lookups
from support import ProgramTest


def with_case(text):
    return f'[{{"given": {{}}, "cases": [\n{text}]}}]'


class LoadTest(ProgramTest):
    def test_a_broken_file_names_the_place_and_the_cause(self):
        self.write("s/fine.json", [lookups("a")])
        for content, message in {
            "": "1:1: ",
            "[\n{": "2:2: ",
            "{}": "1:1: a suite file is an array",
            "[1]": "1:2: a group must be an object",
            '[{"cases": []}]': '1:2: this group has no "given"',
            '[{"given": 1}]': '1:2: this group has no "cases"',
            '[{"given": 1, "cases": {}}]': '1:24: "cases" must be an array',
            '[{"given": 1, "cases": [], "cases": []}]': '1:28: "cases" is given twice',
            with_case("1"): "2:1: a case must be an object",
            with_case('{"result": 1}'): '2:1: this case has no "expression"',
            with_case('{"expression": 1, "result": 1}'): '2:16: "expression" must be a string',
            with_case('{"expression": "a", "reslt": 1}'): '2:1: this case has no "result"',
            with_case(
                '{"expression": "a", "result": 1, "error": "syntax"}'
            ): "2:1: this case has b",
            with_case('{"expression": "a", "error": "limit"}'): '2:30: "error" must be one of',
            with_case('{"expression": "a", "bench": "fast"}'): '2:30: "bench" must be',
            with_case('{"expression": "a", "result": 1, "spec": "x"}'): '2:42: "spec" must be',
            with_case('{"expression": "\\ud800", "result": 1}'): "2:16: the expression holds half",
            with_case('{"expression": "a", "result": NaN}'): "2:31: ",
        }.items():
            with self.subTest(content):
                self.write("s/sub/broken.json", content)
                done = self.jpcheck("run", "-d", "s", status=2)
                self.assertIn("s/sub/broken.json:" + message, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_what_a_folder_holds(self):
        self.write("s/one.json", [lookups("a")])
        self.write("s/x/y/TWO.JSON", [lookups("a")])
        self.write("s/empty.json", [])
        for name in ("s/README.md", "s/._one.json", "s/.git/config.json"):
            self.write(name, "no suite")
        (self.folder / "s/x/loop").symlink_to("..")
        self.assertEqual(
            last_line(self.jpcheck("run", "-d", "s/")), "2 passed, 0 failed, 0 skipped"
        )
        (self.folder / "s/gone.json").symlink_to("nowhere")
        self.assertIn("gone.json", self.jpcheck("run", "-d", "s", status=2).stderr)

    def test_nothing_to_run(self):
        self.write("s/README.md", "")
        self.write("empty.json", [])
        for path, message in {"s": "no .json", "gone": "No such", "empty.json": "no case"}.items():
            self.assertIn(message, self.jpcheck("run", "-d", path, status=2).stderr)

    def test_documents_reach_subjects_as_they_were_spelled(self):
        given = '{"z":1.0,"a":"\\u00e9\\u0000","e":1E2}'
        case = '{"expression": "@", "result": 0}'
        self.write("s.json", f'[{{"given": {given.replace(",", " , ")}, "cases": [{case}]}}]')
        self.jpcheck("run", "-e", "sh -c 'cat > seen; echo 0'", "-d", "s.json")
        self.assertEqual((self.folder / "seen").read_text().strip(), given)


class LintTest(ProgramTest):
    def kinds(self, cases, *arguments):
        self.write("s.json", [{"given": {"a": 1, "b": 2}, "cases": cases}])
        done = self.jpcheck("suite", "lint", "s.json", *arguments, status=None)
        kinds = re.findall(r"^s.json:1: ([a-z-]+): ", done.stdout, re.MULTILINE)
        self.assertEqual(done.returncode, 1 if set(kinds) - {"warning"} else 0, done.stderr)
        return kinds

    def test_each_kind(self):
        right = {"expression": "a", "result": 1}
        for cases, kinds in (
            ([right], []),
            ([right, right, right], ["duplicate"] * 2),
            ([right | {"spec": "classic"}, right | {"spec": "community"}], []),
            ([right | {"result": True}], ["disputed"]),
            ([{"expression": "a", "error": "syntax"}], ["disputed"]),
            ([{"expression": "keys(@)", "result": ["a", "b"]}], ["open-point"]),
            ([{"expression": "keys(@)", "result": ["b", "a"]}], ["open-point"]),
            ([{"expression": "keys(@)", "result": ["b"]}], ["disputed"]),
            ([{"expression": "sort(keys(@))", "result": ["a", "b"]}], []),
            ([{"expression": "`[]`[4294967296]", "result": None}], ["open-point"]),
            ([{"expression": "`[]`[4294967296]", "result": None, "rule": "index.element"}], []),
            ([right | {"rule": "no.such-rule"}], ["unknown-rule"]),
            ([right | {"rule": "open.key-order"}], ["open-point"]),
            ([right | {"rule": "ternary.pipe-binds-looser"}], ["rule-edition"]),
            ([right | {"rule": "ternary.pipe-binds-looser", "spec": "community"}], []),
            ([right | {"coment": ""}], ["warning"]),
            ([{"expression": "pad_left('', `1000000000000`)", "result": ""}], ["limit"]),
        ):
            with self.subTest(cases):
                self.assertEqual(self.kinds(cases), kinds)

    def test_editions(self):
        case = {"expression": "a + b", "result": 3}
        self.assertEqual(self.kinds([case]), [])
        self.assertEqual(self.kinds([case], "--spec", "classic"), ["disputed"])
        self.assertEqual(self.kinds([case | {"rule": "syntax.grammar"}]), ["disputed"])

    def test_a_file_that_is_no_suite(self):
        self.write("s.json", "{}")
        self.assertIn("s.json:1:1", self.jpcheck("suite", "lint", "s.json", status=2).stderr)


CASES_THAT_MAY_BE_REFUSED = 18  # for an index or a bound beyond 32 bits


class ExportTest(ProgramTest):
    def test_plain_files_with_the_same_cases(self):
        # The same folder twice, so that the second export must also clear out the first.
        for edition in ("community", "classic"):
            self.jpcheck("suite", "export", "--spec", edition, "out")
            for path in (self.folder / "out").rglob("*.json"):
                for group in json.loads(path.read_bytes()):
                    self.assertLessEqual(set(group), {"comment", "given", "cases"})
                    self.assertTrue(group["cases"])
                    for case in group["cases"]:
                        self.assertEqual(len(set(case) - {"comment", "expression"}), 1)
            exported = self.jpcheck("run", "--spec", edition, "-d", "out")
            built_in = self.jpcheck("run", "--spec", edition)
            passed = [int(last_line(done).split()[0]) for done in (built_in, exported)]
            self.assertEqual(passed[0] - passed[1], CASES_THAT_MAY_BE_REFUSED)
            self.assertFalse(
                any(b"[4294967296]" in f.read_bytes() for f in self.folder.glob("out/p*"))
            )
            self.assertNotIn("legacy-literals", exported.stdout)

    def test_it_replaces_no_file_of_the_users(self):
        theirs = self.write("tests/pipe.json", "[]")
        self.assertIn("pipe.json", self.jpcheck("suite", "export", "tests", status=2).stderr)
        self.assertEqual(list(theirs.parent.iterdir()), [theirs])
        self.assertEqual(theirs.read_text(), "[]")


if __name__ == "__main__":
    unittest.main()
