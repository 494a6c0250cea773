"""Baselines, as a maintainer meets them."""

import json
import os
import signal
import subprocess
import unittest

from scripted import ScriptedTest, headlines, last_line, lookups
from support import JPCHECK, environment

WRONG = {"result": "wrong"}
ERROR = {"error": "invalid-type"}


class GateTest(ScriptedTest):
    def setUp(self):
        super().setUp()
        self.write("s/one.json", [lookups("a", "b", "c")])
        self.write("s/two.json", [lookups("d", "e")])
        self.baseline = self.folder / "known.json"

    def gate(self, replies, *arguments, status=0, env=None):
        options = [*self.subject(replies), "-d", "s", "--baseline", "known.json", *arguments]
        return self.jpcheck("run", *options, status=status, env=env)

    def update(self, replies, *arguments):
        return self.gate(replies, "--update-baseline", *arguments)

    def entries(self):
        entries = json.loads(self.baseline.read_text())["entries"]
        return {entry.get("expression", entry["key"]): entry for entry in entries}

    def annotate(self, expression, **members):
        content = json.loads(self.baseline.read_text())
        next(e for e in content["entries"] if e["expression"] == expression).update(members)
        self.baseline.write_text(json.dumps(content, indent=4))


class WeekTest(GateTest):
    def test_a_maintainers_week(self):
        # Monday: record what fails today, and say why.
        faults = {"b": WRONG, "d": ERROR}
        self.assertIn("--update-baseline", self.gate(faults, status=2).stderr)
        self.update(faults)
        self.annotate("b", note="Waits for the new parser.")
        self.annotate("d", note="Tracked upstream.")
        done = self.gate(faults)
        self.assertEqual(headlines(done), [])
        self.assertEqual(last_line(done), "3 passed, 2 failed, 0 skipped")

        # Tuesday: a regression.
        done = self.gate(faults | {"e": WRONG}, status=1)
        self.assertEqual(headlines(done), ["FAIL two,0,1 new failure: wrong-result"])

        # Wednesday: a known failure gets worse.
        done = self.gate(faults | {"b": {"crash": "boom"}}, status=1)
        self.assertEqual(headlines(done), ["FAIL one,0,1 changed failure: crash"])
        self.assertIn("Waits for the new parser.", done.stdout)

        # Thursday: a fix, and the command that it prints.
        del faults["d"]
        done = self.gate(faults, status=1)
        self.assertEqual(headlines(done), ["FIXED two,0,0 known failure now passes"])
        command = done.stdout.split("To record this as known: ")[1].splitlines()[0]
        updated = subprocess.check_output(
            ["sh", "-c", command], cwd=self.folder, env=environment(), text=True
        )
        self.assertIn("Tracked upstream.", updated)
        self.assertEqual(list(self.entries()), ["b"])
        self.assertEqual(self.entries()["b"]["note"], "Waits for the new parser.")
        self.gate(faults)

        # Friday: cases are added, reordered and laid out anew.
        before = self.baseline.read_text()
        self.write("s/one.json", json.dumps([lookups("h"), lookups(*"fcgab")], indent=2))
        self.write("s/a-new-file.json", [lookups("e", "a")])
        self.assertIn("1 known, 0 new, 0 changed, 0 fixed", self.gate(faults).stdout)
        self.update(faults)
        self.assertEqual(self.baseline.read_text(), before)


class ChangeTest(GateTest):
    def test_another_wrong_answer_is_a_change(self):
        long = {"result": list(range(100))}
        for before, after in (
            ({"result": 12}, {"result": 21}),
            ({"result": {"x": 1, "y": 2}}, {"result": {"x": 2, "y": 1}}),
            (long, {"result": list(range(101))}),
            (ERROR, {"error": "syntax"}),
        ):
            self.update({"a": before})
            self.assertIn("0 new, 1 changed", self.gate({"a": after}, status=1).stdout)

    def test_wording_spelling_and_order_are_no_change(self):
        self.update({"a": ERROR | {"message": "one"}, "b": {"result": [1, 2]}, "c": {"crash": "x"}})
        self.gate({"a": ERROR | {"message": "two"}, "b": {"result": [2.0, 1]}, "c": {"crash": "y"}})

    def test_the_key_is_the_cases_content(self):
        def keys(given, expected='"é"', expression="a"):
            case = f'{{"expression": "{expression}", "result": {expected}}}'
            self.write("s/one.json", f'[{{"given": {given}, "cases": [{case}]}}]')
            self.update({"a": WRONG, "b": WRONG})
            return [entry["key"] for entry in self.entries().values()]

        plain = keys('{"a":"é"}')
        self.assertEqual(plain, ["2e776a383cede500"], "stored baselines depend on this key")
        self.assertEqual(keys('{ "a" : "\\u00e9" }', '"\\u00E9"'), plain)
        self.assertNotEqual(keys('{"a":"é","b":1}'), plain)
        self.assertNotEqual(keys('{"a":"é"}', "null"), plain)
        self.assertNotEqual(keys('{"a":"é"}', expression="b"), plain)

    def test_stop_passes_over_known_failures(self):
        self.update({"a": WRONG})
        done = self.gate({"a": WRONG, "c": WRONG, "d": WRONG}, "-s", status=1)
        self.assertEqual(headlines(done), ["FAIL one,0,2 new failure: wrong-result"])

    def test_many_subjects(self):
        other = self.subject({"b": WRONG}, "other")
        self.update({"a": WRONG}, *other)
        self.gate({"a": WRONG}, *other)
        self.gate({"a": WRONG})
        done = self.gate({"a": WRONG, "b": WRONG}, *other, status=1)
        self.assertEqual(headlines(done), ["FAIL one,0,1 new failure: wrong-result in mine"])
        self.update({})
        self.assertEqual([entry["subject"] for entry in self.entries().values()], ["other"])

    def test_one_subjects_baseline_does_not_serve_many(self):
        self.update({"a": WRONG})
        self.assertIn("several", self.gate({}, *self.subject({}, "other"), status=2).stderr)

    def test_github_hears_of_changes_only(self):
        self.update({"a": WRONG, "b": WRONG})
        env = {"GITHUB_ACTIONS": "true", "GITHUB_STEP_SUMMARY": "summary.md"}
        done = self.gate({"a": WRONG}, status=1, env=env)
        (note,) = [line for line in done.stdout.splitlines() if line.startswith("::")]
        self.assertIn("file=known.json,title=mine%3A known failure now passes::", note)
        self.assertIn("--update-baseline", (self.folder / "summary.md").read_text())


class VaryingTest(GateTest):
    def test_an_answer_that_varies(self):
        for kind in ("turns", "lives"):
            self.baseline.unlink(missing_ok=True)
            self.update({"a": {kind: [{"result": 1}, {"result": 2}]}})
            self.assertNotIn("answer", self.entries()["a"])
            self.gate({"a": {"result": 3}})
            self.gate({}, status=1)

    def test_a_failure_that_shows_one_time_in_eight(self):
        self.update({"a": {"turns": [{"result": "A"}] * 7 + [WRONG]}})
        self.assertTrue(self.entries()["a"]["varies"])
        before = self.baseline.read_text()
        for replies in ({}, {"a": WRONG}, {"a": ERROR}):
            self.gate(replies)
            self.update(replies)
            self.assertEqual(self.baseline.read_text(), before)
        self.gate({"a": {"crash": "boom"}}, status=1)

    def test_a_lucky_pass_is_no_fix(self):
        self.update({"a": WRONG})
        done = self.gate({"a": {"turns": [{"result": "A"}] * 7 + [WRONG]}})
        self.assertIn("1 case gave varying answers", done.stdout)

    def test_the_order_of_keys(self):
        cases = [{"expression": "keys(@)", "result": ["a", "b"]}]
        cases.append({"expression": "values(@)[0]", "result": 1})
        self.write("s/two.json", [{"given": {"a": 1, "b": 2}, "cases": cases}])
        self.update({"keys(@)": {"result": ["a", "b"]}, "values(@)[0]": {"result": "1"}})
        self.gate({"keys(@)": {"result": ["b", "a"]}, "values(@)[0]": {"result": "2"}})

    def test_one_case_twice_with_two_outcomes(self):
        self.write("s/two.json", [lookups("a")])
        replies = {"a": {"turns": [WRONG, {"result": "A"}]}}
        self.update(replies)
        self.gate(replies)


class FileTest(GateTest):
    def test_it_is_sorted_with_one_entry_a_line(self):
        self.write("s/one.json", [lookups("c", "a")])
        self.update({"e": WRONG, "c": ERROR, "a": {"result": [1]}})
        self.assertRegex(
            self.baseline.read_text(),
            r'\A\{\n  "jpcheck-baseline": 1,\n  "entries": \[\n'
            r'    \{"file": "one", "expression": "a", "verdict": "wrong-result", "answer": "\[1\]",'
            r'.*\n.*"c".*"invalid-type".*\n.*"two".*\}\n  \]\n\}\n\Z',
        )

    def test_whatever_people_add_is_kept(self):
        self.update({"a": WRONG})
        self.annotate("a", note='é "\0\n', ticket=[12, {"x": 0.30000000000000004}])
        content = json.loads(self.baseline.read_text()) | {"comment": "Ours.", "since": 2}
        self.baseline.write_text(json.dumps(content))
        self.update({"a": ERROR})
        content["entries"][0] |= {"verdict": "unexpected-error", "answer": "invalid-type"}
        self.assertEqual(json.loads(self.baseline.read_text()), content)

    def test_a_partial_run_touches_only_its_own_cases(self):
        self.update(dict.fromkeys("abd", WRONG))
        self.assertIn("not cover 2 known", self.gate({"a": WRONG}, "-t", "one,0,0").stdout)
        self.assertIn("2 kept", self.update({}, "-t", "one,0,0").stdout)
        self.assertEqual(list(self.entries()), ["b", "d"])
        self.update({}, "-x", "two")
        self.assertEqual(list(self.entries()), ["d"])

    def test_an_entry_goes_with_its_case(self):
        self.update({"a": WRONG})
        self.write("s/one.json", [lookups("b")])
        self.gate({"a": WRONG})
        self.update({"a": WRONG})
        self.assertEqual(self.entries(), {})

    def test_without_text(self):
        self.update({"a": {"result": "secret"}}, "--baseline-without-text")
        self.update({"a": {"result": "secret"}, "b": {"error": "syntax", "message": "secret"}})
        self.assertNotRegex(self.baseline.read_text(), "secret|expression")
        self.gate({"a": {"result": "secret"}, "b": {"error": "syntax"}})
        self.gate({"a": {"result": "other"}, "b": {"error": "syntax"}}, status=1)

    def test_a_broken_baseline_is_refused_and_left_alone(self):
        entry = '{"key": "k", "verdict": "crash"}'
        for content, message in {
            '{"jpcheck-baseline": 3, "cases": 1}': "newer jpcheck",
            "[]": "no baseline",
            '{"jpcheck-baseline": 1}': 'no "entries"',
            '{"jpcheck-baseline": 1, "entries": [\n<<<<<<<': "known.json:2:1",
            '{"jpcheck-baseline": 1, "entries": [\n{"key": "k"}]}': '2:1: this entry has no "v',
            '{"jpcheck-baseline": 1, "entries": [{"key": "k", "verdict": "pass"}]}': "no kind of",
            '{"jpcheck-baseline": 1, "entries": [{"key": 1}]}': "must be a string",
            f'{{"jpcheck-baseline": 1, "entries": [{entry}, {entry}]}}': "same key",
        }.items():
            with self.subTest(content):
                self.baseline.write_text(content)
                self.assertIn(message, self.gate({}, "--update-baseline", status=2).stderr)
                self.assertEqual(self.baseline.read_text(), content)

    def test_known_failures_are_not_red_in_junit(self):
        self.update({"a": WRONG})
        self.gate({"a": WRONG, "b": WRONG}, "--out", "out", status=1)
        self.assertEqual((self.folder / "out/junit.xml").read_text().count("<failure"), 1)

    def test_half_a_run_replaces_nothing(self):
        self.update({"a": WRONG})
        before = self.baseline.read_text()
        # It greets once and dies, and then cannot be started again.
        self.write("once", 'rm once; echo \'{"protocol": 1, "name": "once"}\'')
        options = ["-d", "s", "--baseline", "known.json", "--update-baseline", "--out", "out"]
        done = self.jpcheck("run", "--adapter", "sh once", *options, status=2)
        self.assertIn("incomplete", done.stderr)

        os.mkfifo(self.folder / "started")
        command = [JPCHECK, "run", "-j1", "-e", "sh -c 'echo > started; sleep 99'", *options]
        with subprocess.Popen(
            command,
            cwd=self.folder,
            env=environment(),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as running:
            (self.folder / "started").read_text()
            running.terminate()
        self.assertEqual(running.returncode, -signal.SIGTERM)
        self.assertEqual(self.baseline.read_text(), before)
        self.assertEqual(os.listdir(self.folder / "out"), [])

    def test_usage(self):
        self.assertIn("needs --baseline", self.jpcheck("run", "--update-baseline", status=2).stderr)
        self.gate({}, "--baseline-without-text", status=2)


if __name__ == "__main__":
    unittest.main()
