"""What a campaign shows of its findings: nothing grave hidden, the worst first, and readable."""

import json
import re
import signal
import subprocess
import time
import unittest

from faulty import CampaignTest, faulty
from support import JPCHECK


class Shown(CampaignTest):
    def fuzz(self, *faults, cases=12000, options=()):
        arguments = *faulty(*faults), "--cases", cases, "--out", "out", *options
        return self.jpcheck("fuzz", *arguments, status=1)

    def reduce(self, faults, expression, given):
        arguments = *faulty(*faults), "--", expression
        return self.jpcheck("reduce", *arguments, stdin=json.dumps(given), status=1).stdout

    def test_a_crash_stays_one_beside_a_milder_fault(self):
        faults = "abs-off-by-one", "abs-throws-in-hash"
        shown = self.reduce(faults, "{k: abs(a)}", {"a": 1})
        self.assertIn("crash: expected", shown)
        self.assertNotIn("wrong-result", shown)
        self.fuzz(*faults, cases=30000)
        verdicts = [finding["verdict"] for finding in self.findings().values()]
        self.assertEqual((verdicts[0], set(verdicts)), ("wrong-result", {"wrong-result", "crash"}))

    def test_two_mistakes_against_one_rule_are_two_findings(self):
        self.fuzz("trailing-comma", "missing-comma", cases=30000, options=["--focus", "syntax"])
        keys = {f"syntax.commas in call; a comma {where}" for where in ("at the end", "too few")}
        self.assertLessEqual(keys, set(self.findings()))

    def test_the_worst_comes_first_everywhere(self):
        faults = "trailing-comma", "astral-counts-twice", "dies:sum.empty", "sort-as-text"
        done = self.fuzz(*faults, cases=30000)
        order = ["sort.numbers", "sum.empty", "syntax.commas", "unicode.code-points"]
        self.jpcheck("report", "out", "--out", "report")
        texts = [done.stdout + done.stderr] + [
            (self.folder / name).read_text()
            for name in ("out/findings.json", "report/findings.json", "report/bugs/faulty.md")
        ]
        for text in texts:
            named = re.findall(r"(?<!dies:)(" + "|".join(order) + ")", text)
            self.assertEqual(named, order, text)
        self.assertIn("2 silent wrong answers\n   1 crash, hang or broken output", done.stdout)

    def test_a_reproducer_has_names_and_distinct_values(self):
        shown = self.reduce(["else-takes-pipe"], "x ? y : z | w", {"x": True, "y": 5})
        self.assertRegex(shown, r'^a \? b : c \| d   on \{"a":8,"b":2,"c":4\}')

    def test_a_tab_does_not_look_like_its_escape(self):
        tab = self.reduce(["wrong:raw-string.control-characters"], "'\t'", {})
        self.assertTrue(tab.startswith("\"'\\t'\"  (written as a JSON string)"), tab)
        escape = self.reduce(["wrong:raw-string.preserved-escape"], "'\\t'", {})
        self.assertRegex(escape, r"^'\\\w'\n")

    def test_an_answer_that_a_finding_explains_is_not_called_conforming(self):
        self.fuzz("floor-rounds-up", "reversed-keys", cases=30000)
        examples = [point["expression"] for point in self.campaign()["open_points"]]
        self.assertIn("keys(@)", examples)
        self.assertEqual([text for text in examples if "floor" in text], [])


class History(CampaignTest):
    def check(self, fault, cases):
        arguments = *faulty(fault), "--cases", cases, "-j", 1, "--out", "out"
        done = self.jpcheck("fuzz", *arguments, status=1)
        self.assertIn("It passes alone, and fails after", done.stdout)
        for finding in self.findings().values():
            self.assertEqual(self.shell(finding["command"]).returncode, 1, finding)
        self.jpcheck("run", *faulty(fault), "-d", "out/findings.json", status=1)
        self.jpcheck("run", "-d", "out/findings.json")
        finding = next(one for one in self.findings().values() if "history" in one)
        return [group["cases"][0]["expression"] for group in json.loads(finding["history"])]

    def test_a_history_is_reduced_to_the_request_that_matters(self):
        (earlier,) = self.check("stale-sum", 8000)
        self.assertIn("avg", earlier)

    def test_a_history_may_be_long(self):
        self.assertGreater(len(self.check("tires", 4000)), 2000)

    def test_a_case_that_fails_when_it_is_asked_again(self):
        done = self.jpcheck("reduce", *faulty("stale-repeat"), "sum(@)", stdin="[1]", status=1)
        self.assertIn("fails after 1 earlier request to the same process:  sum(@)", done.stdout)
        self.assertEqual(self.shell(done.stdout.splitlines()[-1]).returncode, 1)


class Incomplete(CampaignTest):
    def test_an_early_stop_says_so_in_the_terminal_the_files_and_the_report(self):
        # Each failure hangs its reduction for longer than the test lasts.
        subject = faulty("hangs:identifier.lookup")
        arguments = "fuzz", *subject, "--shard", "1/2", "--out", "out", "--timeout", "600"
        with subprocess.Popen(
            [JPCHECK, *arguments], cwd=self.folder, stdout=subprocess.PIPE, text=True
        ) as running:
            while not (self.folder / "out/campaign.json").exists():
                time.sleep(0.02)
            running.send_signal(signal.SIGINT)
            shown = running.stdout.read()
        self.assertIn("INCOMPLETE: the shard did not finish", shown)
        self.assertIn("0 findings so far", shown)
        self.assertTrue(self.campaign()["unfinished"])
        self.assertIn("INCOMPLETE", self.load("out/findings.json")[0]["comment"])

        self.jpcheck("fuzz", *faulty(), "--shard", "2/2", "--cases", 10, "--out", "other")
        stored = self.load("out/campaign.json")
        stored["campaigns"][0]["unreduced"] = 300
        self.write("out/campaign.json", stored)
        done = self.jpcheck("report", "out", "other", "--out", "report")
        words = "INCOMPLETE: 1 shard did not finish, and 300 failures were not reduced"
        self.assertIn(words, done.stdout)
        for name in "index.html", "summary.md", "findings.json":
            self.assertIn(words, (self.folder / "report" / name).read_text())
        done = self.jpcheck("report", "other", "--out", "report")
        self.assertIn("INCOMPLETE: shards are missing", done.stdout)


if __name__ == "__main__":
    unittest.main()
