"""`jpcheck run`: selection, what it shows and what it stores."""

import json
import os
import pty
import shlex
import subprocess
import sys
import unittest
from xml.etree import ElementTree

from scripted import ScriptedTest, headlines, last_line, lookups
from support import JPCHECK, environment

WRONG = {"result": "wrong"}


class HintTest(ScriptedTest):
    def test_a_classic_implementation_that_is_judged_as_community(self):
        for spec, status in (("classic", 1), ("community", 0)):
            serve = shlex.join([JPCHECK, "serve", "--spec", spec])
            done = self.jpcheck("run", "--adapter", serve, "--spec", "community", status=status)
            self.assertEqual("give --spec classic" in done.stdout, spec == "classic")

    def test_no_edition_is_suggested_to_a_broken_subject_or_one_that_names_its_own(self):
        shared, own = lookups(*"a" * 20), lookups(*"b" * 20) | {"spec": "community"}
        self.write("s.json", [shared, own])
        refusal = {"error": "syntax"}
        for answers, is_hinted in (({"b": refusal}, True), ({"a": refusal, "b": refusal}, False)):
            done = self.jpcheck("run", *self.subject(answers), "-d", "s.json", status=1)
            self.assertEqual("--spec classic" in done.stdout, is_hinted)
        words = shlex.split(self.subject({"b": refusal})[1])
        self.write("m.json", {"format": 1, "name": "m", "spec": "community", "adapter": words})
        done = self.jpcheck("run", "--impl", "m.json", "-d", "s.json", status=1)
        self.assertNotIn("--spec classic", done.stdout)

    def test_a_few_faults_are_no_sign_of_the_edition(self):
        self.write("s.json", [lookups("a", *"b" * 30) | {"spec": "community"}])
        subject = self.subject({"a": {"error": "syntax"}})
        self.assertNotIn("classic", self.jpcheck("run", *subject, "-d", "s.json", status=1).stdout)

    def test_a_greeting_that_contradicts_the_manifest(self):
        self.write("s.json", [lookups("a")])
        for spec in ("classic", "community"):
            manifest = {"format": 1, "name": "mine", "spec": spec, "adapter": [JPCHECK, "serve"]}
            self.write("mine.json", manifest)
            done = self.jpcheck("run", "--impl", "mine.json", "-d", "s.json")
            self.assertEqual("another in its manifest" in done.stderr, spec == "classic")

    def test_a_script_that_its_interpreter_cannot_find(self):
        self.write("s.json", [lookups("a")])
        command = shlex.join([sys.executable, "-S", "typo.py"])
        done = self.jpcheck("run", "-e", command, "-d", "s.json", status=1)
        self.assertRegex(done.stderr, "check its command: .*typo.py")
        done = self.jpcheck("run", "-e", shlex.join([JPCHECK, "eval"]), "-d", "s.json")
        self.assertEqual(done.stderr, "")


class SelectionTest(ScriptedTest):
    def setUp(self):
        super().setUp()
        self.write("s/one.json", [lookups("a"), lookups("b", "c")])
        self.write("s/other.json", [lookups("a", "b", "c", "d")])
        self.write("s/deep/two.json", [lookups(*"abcdefgh")])

    def passed(self, *arguments):
        return int(last_line(self.jpcheck("run", "-d", "s", *arguments)).split()[0])

    def test_tests(self):
        for selection, count in {
            "one": 3,
            "one.json": 3,
            "one,1": 2,
            "one,1,1": 1,
            "two": 8,
            "deep/two": 8,
            "o*": 7,
            "*,0,0": 3,
            "one,0 other two,0,7": 6,
            "one one,0": 3,
        }.items():
            with self.subTest(selection):
                self.assertEqual(self.passed("-t", *selection.split()), count)
        self.assertEqual(self.passed("--tests", "one", "--spec", "classic", "--tests", "two"), 11)

    def test_numbers_count_from_zero(self):
        subject = self.subject({"c": WRONG})
        self.jpcheck("run", *subject, "-d", "s", "-t", "one,1,0")
        done = self.jpcheck("run", *subject, "-d", "s", "-t", "one,1,1", status=1)
        self.assertEqual(headlines(done), ["FAIL one,1,1 wrong-result"])

    def test_each_selector_must_match(self):
        for selector in ("tree", "one,2", "one,1,2", "one,x", "one,0,0,0", ""):
            done = self.jpcheck("run", "-d", "s", "-t", "two", selector, status=2)
            self.assertIn(f"'{selector}' matches no case", done.stderr)

    def test_exclude(self):
        self.assertEqual(self.passed("-x", "one,two"), 4)
        self.assertEqual(self.passed("--exclude", "o*"), 8)
        self.assertIn("no case", self.jpcheck("run", "-d", "s", "-x", "*", status=2).stderr)
        self.assertIn("'tree' matches no", self.jpcheck("run", "-d", "s", "-x", "tree").stderr)

    def test_an_excluded_file_is_not_read(self):
        self.write("s/schema.json", "{")
        self.jpcheck("run", "-d", "s", status=2)
        self.assertEqual(self.passed("-x", "schema"), 15)

    def test_list_starts_no_subject(self):
        done = self.jpcheck("run", "-e", "/no/such/program", "--test-dir", "s", "--list")
        self.assertEqual(done.stdout, "deep/two\none\nother\n")
        self.assertIn("ternary", self.jpcheck("run", "-l").stdout.split())

    def test_stop_at_the_first_failure(self):
        subject = self.subject({"c": WRONG, "d": WRONG})
        done = self.jpcheck("run", *subject, "-d", "s", "-s", status=1)
        self.assertEqual(last_line(done), "2 passed, 1 failed, 0 skipped")
        self.assertIn("12 not run", done.stdout)


class ApplicabilityTest(ScriptedTest):
    def test_literals(self):
        case = {"expression": "`x`"}
        self.write("s/legacy/on.json", [{"given": {}, "cases": [case | {"result": "x"}] * 2}])
        self.write("s/jep-12/off.json", [{"given": {}, "cases": [case | {"error": "syntax"}]}])
        self.assertEqual(last_line(self.jpcheck("run", "-d", "s")), "1 passed, 0 failed, 2 skipped")
        done = self.jpcheck("run", "-d", "s", "--legacy-literals")
        self.assertEqual(last_line(done), "2 passed, 0 failed, 1 skipped")
        for path in ("s/legacy", "s/legacy/on.json"):
            self.assertIn("--legacy-literals", self.jpcheck("run", "-d", path, status=2).stderr)

    def test_a_project_inside_a_folder_named_legacy(self):
        self.write("legacy/project/one.json", [lookups("a")])
        self.jpcheck("run", "-d", "legacy/project")

    def test_a_benchmark_is_judged_only_if_it_has_an_answer(self):
        cases = [{"expression": "a", "bench": "parse"}]
        cases.append({"expression": "a", "bench": "full", "result": 1, "command": "stray"})
        self.write("s.json", [{"given": {"a": 2}, "cases": cases}])
        done = self.jpcheck("run", "-d", "s.json", status=1)
        self.assertEqual(last_line(done), "0 passed, 1 failed, 1 skipped")

    def test_editions(self):
        self.write("s.json", [lookups("a"), lookups("b", "c") | {"spec": "classic"}])
        self.assertIn("2 left out", self.jpcheck("run", "-d", "s.json").stdout)
        done = self.jpcheck("run", *self.subject({"": {"spec": "classic"}}), "-d", "s.json")
        self.assertEqual(last_line(done), "3 passed, 0 failed, 0 skipped")
        self.assertIn("--spec", self.jpcheck("run", "-d", "s.json", "-t", "s,1", status=2).stderr)

    def test_each_subject_gets_its_own_editions_folder(self):
        self.write("s/classic/one.json", [lookups("a")])
        self.write("s/community/one.json", [lookups("a", "b")])
        subjects = self.subject({"": {"spec": "classic"}}, "old") + self.subject({}, "new")
        done = self.jpcheck("run", *subjects, "-d", "s/classic", "-d", "s/community")
        self.assertIn("old 1.0 (classic): 1 passed", done.stdout)
        self.assertIn("new 1.0 (community): 2 passed", done.stdout)
        self.jpcheck("run", "-d", "s/classic")

    def test_unsupported_features_are_skipped_and_never_passed(self):
        cases = [{"expression": "a", "result": 1}, {"expression": "a || (a ? a : a)", "result": 1}]
        self.write("s.json", [{"given": {"a": 1}, "cases": cases}])
        manifest = {"format": 1, "name": "m", "exe": [JPCHECK, "eval"], "unsupported": ["ternary"]}
        self.write("m/manifest.json", manifest)
        done = self.jpcheck("run", "--impl", "m/manifest.json", "-d", "s.json")
        self.assertEqual(last_line(done), "1 passed, 0 failed, 1 skipped")
        self.assertIn("needs ternary", done.stdout)


class DisplayTest(ScriptedTest):
    def rerun(self, done):
        (command,) = [line[14:] for line in done.stdout.splitlines() if line.startswith("  rerun")]
        return subprocess.run(
            ["bash", "-c", command],
            cwd=self.folder,
            env=environment(),
            capture_output=True,
            text=True,
            check=False,
        )

    def test_a_failure_shows_everything(self):
        self.write(
            "s/t.json",
            '[{"given": {"a": 1.0}, "rule": "ternary.pipe-binds-looser", "cases": [\n'
            '{"expression": "a", "result": 1, "comment": "Why."}]}]',
        )
        done = self.jpcheck("run", *self.subject({"a": {"result": True}}), "-d", "s", status=1)
        self.assertRegex(
            done.stdout,
            r"\AFAIL t,0,0 wrong-result\n  file +s/t.json:2\n  comment +Why.\n  expression +a\n"
            r'  document +\{"a":1.0\}\n  expected +1\n  actual +true\n'
            r"  rule +ternary.pipe-binds-looser: \w.*\n  rerun .*\n\n",
        )

    def test_the_rerun_command_reruns_just_that_case(self):
        for name in ("t", "it's, é,1", "-[x]*"):
            with self.subTest(name):
                self.write(f"{name} s/{name}.json", [lookups("a"), lookups("a", "b", "c")])
                self.write(f"{name} s/sub/{name}.json", [lookups("a"), lookups("a", "d")])
                subject = self.subject({"b": WRONG})
                done = self.jpcheck("run", *subject, "-d", f"{name} s", "--any-error", status=1)
                again = self.rerun(done)
                self.assertEqual(last_line(again), "0 passed, 1 failed, 0 skipped")
                self.assertEqual(headlines(again), headlines(done))
                self.assertIn("any error accepted", again.stdout)

    def test_the_rerun_command_for_the_built_in_suite(self):
        done = self.jpcheck("run", "-e", "echo 12345", "--spec", "classic", "-s", status=1)
        again = self.rerun(done)
        self.assertEqual(last_line(again), "0 passed, 1 failed, 0 skipped")
        self.assertEqual(headlines(again), headlines(done))
        self.assertIn("(classic)", again.stdout)

    def test_a_case_that_the_reference_disputes_is_marked(self):
        self.write("s.json", [{"given": {"a": 1}, "cases": [{"expression": "a", "result": 2}]}])
        self.assertIn("reference disputes", self.jpcheck("run", "-d", "s.json", status=1).stdout)

    def test_text_stays_text(self):
        self.write("s.json", [lookups("a")])
        subject = self.subject({"a": {"error": "syntax", "message": "\x1b[2J\n::error::x"}})
        output = self.jpcheck("run", *subject, "-d", "s.json", status=1).stdout
        self.assertNotIn("\x1b", output)
        self.assertNotIn("\n::", output)

    def test_colour_and_progress_only_on_a_terminal(self):
        def on_terminal(**changes):
            ours, theirs = pty.openpty()
            command = [JPCHECK, "run", *self.subject(), "-d", "s.json"]
            env = environment(**({"TERM": "xterm", "NO_COLOR": ""} | changes))
            subprocess.run(
                command, stdout=theirs, stderr=theirs, cwd=self.folder, env=env, check=True
            )
            seen = b""
            while b"skipped" not in seen:
                seen += os.read(ours, 65536)
            os.close(ours)
            os.close(theirs)
            return seen

        self.write("s.json", [lookups("a")])
        self.assertRegex(on_terminal(), rb"(?s)\] 0/1 cases.*\x1b\[32m1 passed")
        self.assertNotIn(b"[32m", on_terminal(NO_COLOR="1"))
        self.assertNotIn(b"\x1b", on_terminal(TERM="dumb"))
        piped = self.jpcheck("run", "-d", "s.json")
        self.assertEqual(piped.stdout, "reference (community)\n1 passed, 0 failed, 0 skipped\n")
        self.assertEqual(piped.stderr, "")

    def test_many_subjects(self):
        self.write("s.json", [lookups(*"abcdef")])
        subjects = self.subject({}, "good") + self.subject(dict.fromkeys("abcde", WRONG), "bad")
        done = self.jpcheck("run", *subjects, "-d", "s.json", status=1)
        self.assertEqual(headlines(done), [f"FAIL s,0,{i} wrong-result in bad" for i in range(3)])
        self.assertIn("2 more in bad", done.stdout)
        self.assertIn("identifiers", done.stdout)
        self.assertEqual(last_line(done), "7 passed, 5 failed, 0 skipped")

    def test_a_subject_that_will_not_start(self):
        for option in ("-e", "--adapter"):
            done = self.jpcheck("run", option, "/no/such/program", status=2)
            self.assertIn("/no/such/program", done.stderr)


class OutputTest(ScriptedTest):
    def test_stored_results(self):
        self.write("s.json", [lookups("a", "b", "c")])
        subject = self.subject({"b": WRONG})
        self.jpcheck("run", *subject, "-d", "s.json", "--any-error", "--out", "o/new", status=1)
        folder = self.folder / "o/new"
        self.assertEqual(sorted(os.listdir(folder)), ["junit.xml", "results.json"])
        junit = ElementTree.parse(folder / "junit.xml")
        self.assertEqual(len(junit.findall(".//testcase")), 3)
        self.assertEqual(len(junit.findall(".//failure")), 1)
        stored = json.dumps(json.loads((folder / "results.json").read_text()))
        self.assertRegex(stored, r'"any.error": true')
        self.assertIn("s,0,1", stored)

    def test_a_folder_that_cannot_be_made(self):
        self.write("taken", "")
        self.assertIn("taken", self.jpcheck("run", "--out", "taken/out", status=2).stderr)

    def test_github(self):
        self.write("s/a,b.json", json.dumps([lookups(*"b" * 12)], indent=0))
        summary = self.write("summary.md", "earlier\n")
        env = {
            "GITHUB_ACTIONS": "true",
            "GITHUB_STEP_SUMMARY": str(summary),
            "GITHUB_WORKSPACE": str(self.folder),
        }
        subject = self.subject({"b": {"result": "50%\n"}})
        done = self.jpcheck("run", *subject, "-d", self.folder / "s", env=env, status=1)
        notes = [line for line in done.stdout.splitlines() if line.startswith("::")]
        self.assertEqual(len(notes), 10)
        self.assertTrue(
            notes[0].startswith("::error file=s/a%2Cb.json,line=15,title=mine%3A wrong-result::"),
            notes[0],
        )
        self.assertIn("50%25", notes[0])
        self.assertEqual(last_line(done), "0 passed, 12 failed, 0 skipped")
        self.assertRegex(summary.read_text(), r"(?s)\Aearlier\n.*mine")


if __name__ == "__main__":
    unittest.main()
