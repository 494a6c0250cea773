"""`jpcheck stress` on the adapter in frail.c: each fault gets its own finding, and no other."""

import json
import os
import shlex
import signal
import subprocess
import time
import unittest
from pathlib import Path

from support import JPCHECK, ProgramTest, environment

ADAPTER = str(Path(JPCHECK).with_name("frail_adapter"))
# A quick family, which shows that a fault of state is not taken for one of size.
BYSTANDER = "string.contains"
# Locales take seconds to build, so they are kept with the build.
os.environ["XDG_CACHE_HOME"] = str(Path(JPCHECK).parents[1] / "stress-cache")


def frail(*faults):
    return ["--adapter", shlex.join([ADAPTER, *faults])]


class StressTest(ProgramTest):
    def stress(self, faults, only, *more, status=1, **options):
        arguments = [*frail(*faults.split()), "--only", only, "--out", "out", *more]
        self.said = self.jpcheck("stress", *arguments, status=status, **options).stdout
        (self.study,) = json.loads((self.folder / "out/campaign.json").read_text())["campaigns"]
        details = json.loads(self.study["details"])
        self.rows = {row["name"]: row for row in details["families"] + details["checks"]}
        return self.study["findings"]

    def only_finding(self, faults, only, key, *more, **options):
        findings = self.stress(faults, only, *more, **options)
        self.assertEqual([each["key"] for each in findings], [f"stress {key}"], self.said)
        return findings[0]

    def assert_reproduces(self, finding):
        self.assertLess(len(finding["command"]), len(ADAPTER) + 300)
        path = f"{Path(JPCHECK).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            ["sh", "-c", finding["command"]],
            capture_output=True,
            text=True,
            env=environment(PATH=path),
            check=False,
        )
        self.assertEqual(done.returncode, 1, done.stdout + done.stderr)
        self.assertIn(finding["verdict"], done.stdout)


class SizeTest(StressTest):
    def test_the_reference_has_limits_and_no_finding(self):
        done = self.jpcheck("stress", "--only", "nest,deep,unclosed,chain.ternary-else,array.max")
        self.assertRegex(done.stdout, r"\nnest +\d+ refused at 1,024 to 2,048 levels")
        self.assertRegex(done.stdout, r"\narray +1 right at 1,000,000 elements")
        self.assertIn(": 0 findings in", done.stdout)

    def test_a_wrong_answer_only_at_large_sizes(self):
        finding = self.only_finding("wrong=5001", f"array.sum,{BYSTANDER}", "array.sum wrong")
        self.assertEqual((finding["size"], finding["verdict"]), (5001, "wrong-result"))
        self.assertEqual(finding["given"], "[0,1,…,5000]")
        self.assert_reproduces(finding)
        self.stress("wrong=5001", "array.sum=5000", status=0)
        (group,) = json.loads(self.jpcheck("stress", "--only=array.sum=3", "--print").stdout)
        self.assertEqual((group["given"], group["cases"][0]["result"]), ([0, 1, 2], 3))

    def test_families_with_one_cause_are_one_finding_and_the_smallest_is_first(self):
        only = "array.sum,nest.parentheses,chain.or,chain.and"
        findings = self.stress("throw=300 abort=70 wrong=900", only)
        self.assertEqual([each["size"] for each in findings], [70, 300, 900])
        self.assertEqual(findings[1]["seen_as"], "chain.or at 300")
        self.assertIn("signal 6", findings[0]["actual"]["message"])
        self.assert_reproduces(findings[0])
        groups = json.loads((self.folder / "out/findings.json").read_text())
        self.assertEqual([each["comment"] for each in groups], [f["command"] for f in findings])

    def test_a_refusal_is_a_finding_only_up_to_the_floor(self):
        self.only_finding("refuse=100", "chain.pipe", "chain.pipe refusal")
        self.assertEqual(self.stress("refuse=101", "chain.pipe", status=0), [])
        self.assertIn("1 refused at 101 links: chain.pipe", self.said)

    def test_the_adapters_reader_is_not_held_against_the_library(self):
        self.assertEqual(self.stress("reader=3000", "array.sum", status=0), [])
        self.assertEqual(self.rows["array.sum"]["end"], "adapter")

    def test_a_hang(self):
        finding = self.only_finding("hang=10", "array.min", "array.min cost", "--timeout", 1)
        self.assertEqual((finding["size"], finding["verdict"]), (10, "timeout"))
        self.assertEqual(self.rows["array.min"]["end"], "hang")

    def test_the_memory_cap(self):
        finding = self.only_finding("hoard", "array.sort", "array.sort cost", "--memory", 100)
        self.assertIn("the cap of 100 MiB", finding["actual"]["message"])
        self.assertIn("capped at 5 s for a case and 100 MiB of memory", self.said)

    def test_the_cap_holds_behind_a_launcher_and_for_a_program(self):
        request = shlex.quote('{"id":1,"expression":"sort(@)","given":[]}')
        hoard = f"echo {request} | {shlex.quote(ADAPTER)} hoard"
        script = f'case "$2" in sort*) {hoard};; esac; {shlex.quote(JPCHECK)} eval "$@"'
        program = shlex.join(["sh", "-c", script, "sh"])
        done = self.jpcheck("stress", "-e", program, "--memory=100", "--only=array.sort", status=1)
        self.assertIn("the cap of 100 MiB", done.stdout)


class GrowthTest(StressTest):
    def test_quadratic_time(self):
        finding = self.only_finding("quadratic", "array.reverse", "array.reverse cost")
        self.assertEqual(finding["actual"]["message"], "quadratic time")
        self.assertEqual(len(self.rows["array.reverse"]["growth"]), 3)

    def test_exponential_time_that_is_spent_asleep(self):
        self.only_finding("exponential", "nest.parentheses", "nest.parentheses cost")
        self.assertEqual(self.rows["nest.parentheses"]["end"], "steep", self.said)


class StateTest(StressTest):
    def assert_fails_only(self, *names):
        failed = [name for name, row in self.rows.items() if row.get("failed") or row.get("fault")]
        self.assertEqual(failed, [*names])

    def test_a_sound_adapter_has_no_finding(self):
        self.assertEqual(self.stress("", "state,locale", status=0), [])
        self.assertEqual(len([row for row in self.rows.values() if row["cases"] > 0]), 10)

    def test_an_adapter_gets_no_request_for_an_ability_that_it_does_not_name(self):
        self.stress("plain shared", "state.overwrite,token.name", status=0)
        self.assertRegex(self.said, "state.overwrite +not run: .* does not offer")

    def test_a_stale_cache(self):
        only = f"state.documents,state.overwrite,state.threads,locale.c,{BYSTANDER},string.length"
        finding = self.only_finding("stale", only, "state.documents")
        self.assertEqual(len(json.loads(finding["history"])), 1)
        self.assert_fails_only("state.documents")
        self.assert_reproduces(finding)

    def test_a_stale_cache_is_no_fault_of_size(self):
        self.assertEqual(self.stress("stale", "string.length", status=0), [])

    def test_the_same_request_again(self):
        self.only_finding("again", "state.again,state.documents", "state.again")

    def test_a_cache_that_turns_over(self):
        finding = self.only_finding("evict", "state.again,state.turnover", "state.turnover")
        self.assertGreater(finding["size"], 2000)
        self.assertTrue(finding["command"].endswith(" --only state.turnover"))

    def test_a_death_after_many_requests(self):
        finding = self.only_finding("worn=4000", "state.again,state.turnover", "state.turnover")
        self.assertEqual(finding["verdict"], "crash")

    def test_a_compiled_expression_that_wears_out(self):
        self.only_finding("compiled", "state.again,state.reuse", "state.reuse")

    def test_a_changed_document(self):
        finding = self.only_finding("in-place", "state.inspect", "state.inspect reverse")
        self.assertEqual(finding["expected"], {"result": finding["given"]})

    def test_a_shared_result(self):
        finding = self.only_finding("shared", "state.inspect,state.overwrite", "state.overwrite")
        self.assertEqual(finding["expression"], "a || `{}`")

    def test_a_race(self):
        self.only_finding("race", "state.threads", "state.threads")

    def test_a_turkish_locale_and_a_decimal_comma(self):
        findings = self.stress("turkish comma", "locale")
        keys = {"stress locale.turkish upper", "stress locale.comma to_number"}
        self.assertEqual({each["key"] for each in findings}, keys)
        # Turkish has a decimal comma too.
        repeats = [each["key"] for each in self.study["repeats"]]
        self.assertEqual(repeats, ["stress locale.turkish to_number"])

    def test_an_adapter_that_cannot_read_under_a_locale_is_told_apart(self):
        self.assertEqual(self.stress("ascii", "locale.c", status=0), [])
        self.assertIn("the adapter is to blame", self.said)

    def test_it_says_so_if_a_locale_cannot_be_had(self):
        if "de_DE" in subprocess.getoutput("locale -a"):
            self.skipTest("the system has it")
        bare = {"PATH": str(self.folder), "XDG_CACHE_HOME": str(self.folder)}
        self.stress("comma", "locale.comma", status=0, env=bare)
        self.assertIn("de_DE.UTF-8 could not be had", self.said)


class CommandTest(StressTest):
    def test_a_baseline_holds_while_a_threshold_moves_and_not_for_a_new_family(self):
        gate = ["--baseline", "known.json"]
        self.stress("throw=300", "chain.or", *gate, "--update-baseline", status=0)
        for moved in (40, 7000):
            self.stress(f"throw={moved}", "chain.or", *gate, status=0)
            self.assertIn("0 findings and 1 known", self.said)
        self.stress("throw=300", "chain.or,chain.and", *gate)
        self.assertIn("1 finding and 1 known", self.said)

    def test_a_baseline_has_what_lies_just_past_the_usual_sizes(self):
        gate = ["nest.parentheses", "--baseline", "known.json"]
        self.stress("abort=150000", *gate, "--update-baseline", status=0)
        self.stress("abort=90000", *gate, status=0)
        self.assertIn("0 findings and 1 known", self.said)

    def test_the_reports_have_a_section_and_no_score(self):
        self.stress("throw=300", "chain.or,unclosed.list")
        self.jpcheck("report", "out", "--out", "site")
        summary = (self.folder / "site/summary.md").read_text()
        self.assertIn("| frail | 1 | **crash at 300** | ✓ |\n", summary)
        self.assertIn("| frail |  | 1 | - | - | - | - |\n", summary)
        self.assertIn("--only chain.or=450", (self.folder / "site/bugs/frail.md").read_text())

    def test_an_interrupted_run_is_marked(self):
        command = [JPCHECK, "stress", *frail("hang"), "--only=array.min", "--out=out"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True) as run:
            while not (self.folder / "out/campaign.json").exists() and run.poll() is None:
                time.sleep(0.01)
            run.send_signal(signal.SIGINT)
            self.assertIn("INCOMPLETE", run.communicate()[0])
        self.assertEqual(run.returncode, -signal.SIGINT)

    def test_bad_usage(self):
        for options, words in (
            ("--only chain.nothing", "there is no check 'chain.nothing'"),
            ("--only state=3", "there is no family 'state'"),
            ("--only chain.or=0", "a size from 1 to 8000000"),
            ("--only chain.or=8000001", "a size from 1 to 8000000"),
            ("--only chain.or --print", "needs families with sizes"),
            ("--memory 0", "--memory must be from 1"),
            ("--update-baseline", "needs --baseline"),
            ("--baseline none.json", "none.json"),
            ("--only chain.add --spec classic", "no case could be judged"),
        ):
            with self.subTest(options):
                self.assertIn(words, self.jpcheck("stress", *options.split(), status=2).stderr)


if __name__ == "__main__":
    unittest.main()
