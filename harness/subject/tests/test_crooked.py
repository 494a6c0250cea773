"""Crooked subjects get the exact verdict on the exact case, and leave no process behind."""

import json
import os
import random
import shlex
import signal
import subprocess
import time
import unittest
from pathlib import Path

from crooked_support import crooked
from support import JPCHECK, ProgramTest, environment

HAS_PROC = Path("/proc/self/stat").exists()
MODES = ("adapter", "exe")
GIVEN = {"a": "x", "yes": True, "bad": 2, "one": 1}
CASES = [
    {"expression": "a", "result": "x"},
    {"expression": "a.", "error": "syntax"},
    {"expression": "yes", "result": True},
    {"expression": "bad", "result": 2},
    {"expression": "abs(a)", "error": "invalid-type"},
    {"expression": "one", "result": 1.0},
]
ERROR_CASES = ("a.", "abs(a)")
RESULT_CASES = ("a", "yes", "bad", "one")
# Long enough for an interpreter to start on a loaded machine.
TIMEOUT = ("--timeout", "2")


def is_running(pid):
    """A zombie does not count: in a container, nothing may ever collect it."""
    try:
        os.kill(pid, 0)
        return not HAS_PROC or ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except (ProcessLookupError, FileNotFoundError):
        return False


class SubjectTest(ProgramTest):
    def judge(self, *subject, cases=CASES, given=GIVEN, status=None):
        """Returns the verdicts other than `pass`, by expression."""
        self.write("suite.json", [{"given": given, "cases": cases}])
        self.done = self.jpcheck("run", *subject, "-d", "suite.json", "--out", "out", status=status)
        self.assertTrue((self.folder / "out").exists(), self.done.stderr)
        stored = json.loads((self.folder / "out/results.json").read_text())
        self.stored_run = stored["runs"][-1]
        verdicts = self.stored_run["verdicts"]
        self.assertEqual(len(verdicts), len(cases))
        self.details = {
            stored["cases"][entry["case"]]["expression"]: entry
            for entry in verdicts
            if isinstance(entry, dict)
        }
        found = {expression: entry["verdict"] for expression, entry in self.details.items()}
        if status is None:
            failed = set(found.values()) - {"skipped", "open"}
            self.assertEqual(self.done.returncode, 1 if failed else 0, self.done.stderr)
        return found

    def message(self, expression):
        return self.details[expression]["actual"]["message"]

    def pids(self):
        return [int(word) for word in (self.folder / "pids").read_text().split()]

    def wait_until(self, condition, what):
        deadline = time.monotonic() + 30
        while not condition():
            self.assertLess(time.monotonic(), deadline, what)
            time.sleep(0.02)

    def assert_none_left(self):
        self.assertTrue(self.pids())
        self.wait_until(lambda: not any(map(is_running, self.pids())), "a process is left")
        (self.folder / "pids").unlink()


class BothKinds(SubjectTest):
    def check(self, fault, expected, *options):
        for mode in MODES:
            with self.subTest(mode):
                self.assertEqual(self.judge(*crooked(mode, fault), *options), expected)
                self.assert_none_left()

    def test_an_honest_subject_passes(self):
        self.check("none", {})

    def test_always_failing_passes_nothing(self):
        expected = dict.fromkeys(RESULT_CASES, "unexpected-error")
        self.check("always-fails", expected | dict.fromkeys(ERROR_CASES, "wrong-error"))
        self.check("always-fails", expected, "--any-error")
        self.assertTrue(self.stored_run["subject"]["any_error"])

    def test_null_for_an_error(self):
        self.check("hides-errors", dict.fromkeys(ERROR_CASES, "missing-error"), "--any-error")

    def test_the_wrong_error(self):
        self.check("wrong-error", dict.fromkeys(ERROR_CASES, "wrong-error"))

    def test_one_is_not_true(self):
        self.check("one-for-true", {"yes": "wrong-result"})

    def test_garbage_and_nan(self):
        self.check("garbage", {"bad": "invalid-output"})
        self.check("nan", {"bad": "invalid-output"})
        self.assertIn("NaN", self.message("bad"))

    def test_a_flood(self):
        self.check("floods", {"bad": "invalid-output"}, "--timeout", "60")
        self.assertIn("more than 16 MiB", self.message("bad"))
        self.check("floods-lines", {"bad": "invalid-output"}, "--timeout", "60")

    def test_a_flood_of_standard_error_is_no_fault(self):
        self.check("floods-stderr", {})

    def test_a_death(self):
        self.check("dies", {"bad": "crash"})
        self.assertRegex(self.message("bad"), "signal 9.*last words")

    def test_an_uncaught_exception_is_a_crash_even_where_its_error_is_due(self):
        cases = [{"expression": "bad", "error": "invalid-type"}]
        for mode in MODES:
            found = self.judge(*crooked(mode, "raises"), "--any-error", cases=cases)
            self.assertEqual(found, {"bad": "crash"})
            self.assertIn("TypeError", self.message("bad"))

    def test_a_hang(self):
        self.check("hangs", {"bad": "timeout"}, *TIMEOUT)

    def test_a_child_left_behind(self):
        self.check("child", {})

    @unittest.skipUnless(HAS_PROC, "adopting orphans needs Linux")
    def test_a_child_that_leaves_its_process_group(self):
        self.check("escaped-child", {})

    def test_a_subject_that_cannot_start(self):
        self.write("plain.txt", "text")
        self.write("windows", "#!/bin/sh\r\n").chmod(0o755)
        for option in ("--adapter", "--exe"):
            for command, cause in (
                ("./absent", "No such file"),
                ("./plain.txt", "Permission denied (it may need chmod +x)"),
                ("plain.txt", "write ./plain.txt"),
                ("./windows", "CRLF"),
                ("sh -c absent-program", "absent-program"),
                ("A=1 jp", "no shell"),
                ("'open", "quote is not closed"),
                (" ", "empty"),
            ):
                with self.subTest(option=option, command=command):
                    self.assertIn(cause, self.jpcheck("run", option, command, status=2).stderr)

    def test_starting_with_standard_streams_closed(self):
        self.write("suite.json", [{"given": GIVEN, "cases": CASES}])
        for mode in MODES:
            command = shlex.join([JPCHECK, "run", "-d", "suite.json", *crooked(mode, "none")])
            for closed, status in (("<&- 2>&-", 0), (">&- 2>&-", 2)):
                done = subprocess.run(
                    ["sh", "-c", f"{command} {closed}"],
                    cwd=self.folder,
                    env=environment(),
                    capture_output=True,
                    check=False,
                )
                self.assertEqual(done.returncode, status, (mode, closed))

    def test_the_reference_passes_through_both(self):
        program = shlex.quote(JPCHECK)
        self.assertIn(
            " 0 failed, 0 skipped", self.jpcheck("run", "--adapter", f"{program} serve").stdout
        )
        self.assertEqual(self.judge("-e", f"{program} eval"), {})


class Programs(SubjectTest):
    def test_exit_status_zero_on_an_error(self):
        found = self.judge(*crooked("exe", "exits-zero"))
        self.assertEqual(found, dict.fromkeys(ERROR_CASES, "missing-error"))

    def test_the_words_of_every_kind_name_none(self):
        found = self.judge(*crooked("exe", "every-word"))
        self.assertEqual(found, dict.fromkeys(ERROR_CASES, "wrong-error"))

    def test_words_in_any_case_and_order(self):
        self.assertEqual(self.judge(*crooked("exe", "free-words")), {})

    def test_an_echo_of_the_expression_names_no_kind(self):
        cases = [{"expression": "unknown_function(@)", "error": "unknown-function"}]
        found = self.judge("-e", """sh -c 'echo "failed: $0" >&2; exit 1'""", cases=cases)
        self.assertEqual(found, {"unknown_function(@)": "wrong-error"})

    def test_programs_for_either_official_runner(self):
        cases = [
            *CASES[:2],
            {"expression": "-", "error": "syntax"},
            {"expression": "--", "error": "syntax"},
        ]
        for style in ("classic", "community", "getopt"):
            with self.subTest(style):
                self.assertEqual(self.judge(*crooked("exe", style), cases=cases), {})

    def test_a_command_that_has_its_own_dashes(self):
        self.assertEqual(self.judge("-e", f"{shlex.quote(JPCHECK)} eval --"), {})

    def test_never_reading_a_large_document(self):
        given = GIVEN | {"padding": "x" * 1_000_000}
        found = self.judge(*crooked("exe", "never-reads"), cases=[CASES[0], CASES[-1]], given=given)
        self.assertEqual(found, {"a": "wrong-result"})

    def test_an_answer_that_comes_from_a_child(self):
        command = "sh -c '(sleep 0.05; echo 1) &'"
        self.assertEqual(self.judge("-e", command, cases=CASES[-1:]), {})

    def test_what_no_argument_can_hold_is_skipped(self):
        nul, long = "'a\0b'", "a" * 3_000_000
        cases = [
            {"expression": nul, "result": "a\0b"},
            {"expression": long, "result": None},
            CASES[0],
        ]
        self.judge(*crooked("exe", "none"), cases=cases)
        reasons = [(entry["verdict"], entry["reason"]) for entry in self.details.values()]
        self.assertEqual([verdict for verdict, _ in reasons], ["skipped", "skipped"])
        self.assertIn("U+0000", reasons[0][1])
        self.assertIn("too long", reasons[1][1])

    def test_jobs_run_at_once(self):
        # Each of the two cases can only finish once the other has started.
        script = self.write(
            "meet.sh",
            'for last; do :; done\ntouch "$last.here"\n'
            'while [ "$last" != foo ] && ! { [ -e p.here ] && [ -e q.here ]; }; do sleep 0.02; done\n'
            "echo null\n",
        )
        cases = [{"expression": name, "result": None} for name in "pq"]
        self.assertEqual(self.judge("-e", f"sh {script.name}", "-j", "2", cases=cases), {})
        for name in "pq":
            (self.folder / f"{name}.here").unlink()
        found = self.judge("-e", f"sh {script.name}", "-j", "1", *TIMEOUT, cases=cases)
        self.assertEqual(found, {"p": "timeout"})

    def test_too_many_jobs_or_subjects(self):
        self.assertIn("at most 256", self.jpcheck("run", "-j", "257", status=2).stderr)
        self.assertIn("at most 64", self.jpcheck("run", *["-e", "true"] * 65, status=2).stderr)


class Adapters(SubjectTest):
    def test_blame_among_thousands_in_flight(self):
        cases = [{"expression": f"k{number}", "result": None} for number in range(3000)]
        cases[1700] = CASES[3]
        for fault in ("dies", "dies-flushing"):
            with self.subTest(fault):
                self.assertEqual(
                    self.judge(*crooked("adapter", fault), cases=cases), {"bad": "crash"}
                )
                self.assertEqual(self.done.stderr, "")

    def test_many_faults_in_seeded_places(self):
        chance = random.Random(1)
        kinds = ["fine"] * 600 + ["crash", "stray"] * 8
        chance.shuffle(kinds)
        kinds = ["crash", "stray", *kinds, "stray", "crash", "crash"]
        cases = [{"expression": f"{kind}_{n}", "result": None} for n, kind in enumerate(kinds)]
        verdicts = {"crash": "crash", "stray": "invalid-output"}
        expected = {f"{kind}_{n}": verdicts[kind] for n, kind in enumerate(kinds) if kind != "fine"}
        self.assertEqual(self.judge(*crooked("adapter", "mixed"), cases=cases), expected)
        self.assertEqual(self.done.stderr, "")

    def test_a_stray_line_or_wrong_id_spoils_only_its_case(self):
        for fault in ("logs-once", "wrong-id"):
            with self.subTest(fault):
                self.assertEqual(self.judge(*crooked("adapter", fault)), {"bad": "invalid-output"})
                self.assertNotIn("\x1b", self.done.stdout)

    def test_a_reported_crash_needs_no_restart(self):
        self.assertEqual(self.judge(*crooked("adapter", "reports-crash")), {"bad": "crash"})
        self.assertEqual(len(self.pids()), 1)

    def test_a_death_that_no_case_repeats_is_told_and_blamed_on_none(self):
        self.assertEqual(self.judge(*crooked("adapter", "tires")), {})
        self.assertRegex(self.done.stderr, "no single case repeats.*exit status 3")

    def test_never_reading_or_never_flushing(self):
        given = GIVEN | {"padding": "x" * 1_000_000}
        for fault in ("never-reads", "no-flush"):
            with self.subTest(fault):
                subject = (*crooked("adapter", fault), "--timeout", "0.2")
                found = self.judge(*subject, cases=CASES[:3], given=given)
                self.assertEqual(found, dict.fromkeys(("a", "a.", "yes"), "timeout"))
                self.assertIn("does it flush", self.done.stderr)
                self.assert_none_left()

    def test_holding_back_slow_replies_is_no_time_out(self):
        found = self.judge(*crooked("adapter", "slow"), "--timeout", "1.5", cases=CASES * 6)
        self.assertEqual(found, {})
        self.assertEqual(self.done.stderr, "")

    def test_start_up_has_its_own_allowance(self):
        self.assertEqual(self.judge(*crooked("adapter", "starts-slowly"), "--timeout", "1"), {})

    def test_crlf_and_a_byte_order_mark(self):
        self.assertEqual(self.judge(*crooked("adapter", "windows")), {})

    def test_awkward_text_arrives_whole(self):
        text = "\0 \n \x85 \u2028 \u2029 \U0001f600" + "x" * 700_000
        cases = [{"expression": "a", "result": text}]
        self.write(
            "suite.json", json.dumps([{"given": {"a": text}, "cases": cases}], ensure_ascii=False)
        )
        self.jpcheck("run", *crooked("adapter", "none"), "-d", "suite.json")

    def test_the_greeting_names_the_edition_unless_spec_does(self):
        for options, edition in (((), "classic"), (("--spec", "community"), "community")):
            self.judge(*crooked("adapter", "classic"), *options)
            expected = {"name": "crooked", "version": "0.1", "edition": edition}
            self.assertEqual(self.stored_run["subject"], expected)

    def test_a_bad_greeting_stops_the_run(self):
        for fault, cause in (
            ("banner", "Welcome!"),
            ("newer", "newer jpcheck"),
            ("no-greeting", "no greeting came within 10 s"),
        ):
            with self.subTest(fault):
                done = self.jpcheck("run", *crooked("adapter", fault), "--timeout", "1", status=2)
                self.assertIn(cause, done.stderr)
                self.assert_none_left()

    def test_one_that_will_not_start_again_is_no_pass(self):
        self.write("suite.json", [{"given": GIVEN, "cases": CASES}])
        done = self.jpcheck("run", *crooked("adapter", "starts-once"), "-d", "suite.json", status=2)
        self.assertIn("no licence left", done.stderr)

    def test_one_that_outstays_its_input_is_ended(self):
        self.assertEqual(self.judge(*crooked("adapter", "lingers")), {})
        self.assert_none_left()


class Signals(SubjectTest):
    def test_no_process_outlives_a_signal(self):
        self.write("suite.json", [{"given": GIVEN, "cases": CASES}])
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
            for mode in MODES:
                with self.subTest(signal=number.name, mode=mode):
                    self.interrupt(number, crooked(mode, "child-and-hangs"))

    def interrupt(self, number, subject):
        hanging = self.folder / "hanging"
        hanging.unlink(missing_ok=True)
        with subprocess.Popen(
            [JPCHECK, "run", *subject, "-d", "suite.json", "--timeout", "100"],
            cwd=self.folder,
            env=environment(),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as run:
            try:
                self.wait_until(hanging.exists, "the subject never hung")
                self.assertGreaterEqual(sum(map(is_running, self.pids())), 2)
                # A terminal signals the whole group.
                os.killpg(run.pid, number)
                self.assertEqual(run.wait(30), -number)
            finally:
                run.kill()
        self.assert_none_left()


if __name__ == "__main__":
    unittest.main()
