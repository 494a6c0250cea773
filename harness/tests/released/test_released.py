"""The two promises: what a release read, wrote and accepted still works.

Each folder here holds files of the release that it is named after. They are never edited.
"""

import json
import re
import shutil
import unittest
from pathlib import Path

from support import ROOT, ProgramTest

MINE = ["--impl", "./mine"]
SUITE = ["-d", "suite.json"]


class FirstRelease(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(Path(__file__).with_name("1.0.0"), self.folder, dirs_exist_ok=True)

    def lines(self, name):
        return (self.folder / name).read_text().splitlines()

    def load(self, name):
        return json.loads((self.folder / name).read_text())

    def test_every_flag_is_still_there(self):
        for line in self.lines("flags.txt"):
            command, flags = line.split(":")
            text = self.jpcheck(*command.split(), "--help").stdout
            offered = re.findall(r"^  (?:(-\w), |    )(--[\w-]+)", text, re.MULTILINE)
            self.assertLessEqual(set(flags.split()), {flag for pair in offered for flag in pair})

    def test_every_rule_and_feature_keeps_its_id(self):
        page = (ROOT / "docs/rules.md").read_text(encoding="utf-8")
        for rule in self.lines("rules.txt"):
            self.assertIn(f"| `{rule}` |", page)
        manifest = self.load("mine/manifest.json") | {"unsupported": self.lines("features.txt")}
        self.write("mine/manifest.json", manifest)
        self.jpcheck("impl", "install", "./mine")

    def test_the_manifest_and_the_adapter_work(self):
        self.jpcheck("impl", "check", *MINE)
        done = self.jpcheck("run", *MINE, *SUITE, status=1)
        self.assertEqual(done.stdout.splitlines()[-1], "2 passed, 2 failed, 0 skipped")

    def test_a_run_baseline_holds_and_is_rewritten_as_it_was(self):
        before = self.lines("run-baseline.json")
        gate = [*SUITE, "--baseline", "run-baseline.json"]
        self.jpcheck("run", *MINE, *gate)
        self.assertIn("FIXED", self.jpcheck("run", *gate, status=1).stdout)
        self.jpcheck("run", *MINE, *gate, "--update-baseline")
        self.assertEqual(self.lines("run-baseline.json"), before)

    def test_what_a_fuzz_baseline_lists_stays_known(self):
        campaign = ["fuzz", *MINE, "--seed", "7", "--cases", "6000"]
        self.jpcheck(*campaign, status=1)
        self.assertIn("1 known", self.jpcheck(*campaign, "--baseline", "fuzz-baseline.json").stdout)

    def test_results_and_campaigns_are_reported_whole(self):
        self.jpcheck("report", "results", "finished", "unfinished", "--out", "report")
        merged = self.load("report/merged.json")
        stored = self.load("results/results.json")
        for part in "runs", "cases", "documents":
            self.assertEqual(merged[part], stored[part])
        for folder, campaign in zip(("finished", "unfinished"), merged["campaigns"], strict=True):
            (old,) = self.load(f"{folder}/campaign.json")["campaigns"]
            self.assertEqual(campaign | old, campaign)

    def test_findings_run_as_a_suite(self):
        self.jpcheck("run", "-d", "finished/findings.json")
        self.jpcheck("run", *MINE, "-d", "finished/findings.json", status=1)

    def test_a_finished_campaign_stays_beside_a_new_one(self):
        (old,) = self.load("finished/campaign.json")["campaigns"]
        self.jpcheck("fuzz", "--seed", "9", "--cases", "100", "--out", "finished")
        kept = self.load("finished/campaign.json")["campaigns"][1]
        self.assertEqual(kept | old, kept)

    def test_an_unfinished_campaign_resumes(self):
        done = self.jpcheck(
            "fuzz", *MINE, "--seed", "8", "--cases", "19000", "--out", "unfinished", status=1
        )
        self.assertIn("resuming after 18056 cases", done.stderr)
        (campaign,) = self.load("unfinished/campaign.json")["campaigns"]
        self.assertEqual(campaign["cases"], 19000)
        (finding,) = campaign["findings"]
        self.assertGreaterEqual(finding["count"], 24)


if __name__ == "__main__":
    unittest.main()
