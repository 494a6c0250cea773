"""fuzz --oracle: the laws and jq pass what conforms, and catch what is planted."""

import json
import os
import shlex
import signal
import subprocess
import unittest
from pathlib import Path

from contrary_support import CampaignTest, adapter, read_answer
from faults import evaluator_for
from support import JPCHECK, environment

ORACLES = ("laws", "jq")


def planted(fault):
    return adapter("community", f"fault={fault}")


class OracleTest(CampaignTest):
    def check_findings(self, campaign, fault):
        """Each is small, and is the fault's doing by the word of the sound implementation."""
        sound, faulty = evaluator_for("community"), evaluator_for("community", f"fault={fault}")
        self.assertTrue(campaign["findings"])
        for finding in campaign["findings"]:
            case = finding["expression"], finding["given"]
            ((kind, value),) = finding["expected"].items()
            expected = f'"{kind}":{value if kind == "result" else json.dumps(value)}'
            self.assertEqual(read_answer(expected), read_answer(sound.answer(*case)), finding)
            self.assertNotEqual(read_answer(expected), read_answer(faulty.answer(*case)), finding)
        self.assertLess(min(len(f["expression"] + f["given"]) for f in campaign["findings"]), 45)

    def shell(self, command):
        path = f"{Path(JPCHECK).parent}:{os.environ['PATH']}"
        return subprocess.run(
            ["bash", "-c", command],
            env=environment(PATH=path),
            capture_output=True,
            text=True,
            check=False,
        ).stdout


class Soundness(OracleTest):
    def test_the_reference_passes(self):
        for oracle in ORACLES:
            for edition in ("community", "classic"):
                with self.subTest(oracle=oracle, edition=edition):
                    arguments = "--oracle", oracle, "--spec", edition, "--cases", 3000
                    campaign = self.fuzz(*arguments, status=0, out=oracle + edition)
                    self.assertEqual(campaign["cases"], 3000)
                    self.assertGreater(campaign["verdicts"]["pass"], 2700)

    def test_the_other_side_of_open_points_passes(self):
        for oracle in ORACLES:
            for mix, edition in enumerate(("community", "classic"), 1):
                with self.subTest(oracle=oracle, edition=edition):
                    subject = adapter(edition, f"mix={mix}")
                    arguments = "--oracle", oracle, *subject, "--cases", 1000
                    campaign = self.fuzz(*arguments, status=0, out=oracle + edition)
                    # No case for jq passes an open point.
                    self.assertEqual(campaign["verdicts"].get("open", 0) > 0, oracle == "laws")

    def test_unsupported_features_are_left_out(self):
        manifest = {
            "format": 1,
            "name": "partial",
            "adapter": shlex.split(planted("TernaryAsAndOr")[1]),
            "spec": "community",
            "unsupported": ["ternary"],
        }
        path = self.write("partial/manifest.json", manifest)
        for oracle in ORACLES:
            with self.subTest(oracle=oracle):
                self.fuzz("--oracle", oracle, "--impl", path, "--cases", 500, status=0, out=oracle)


class PlantedFaults(OracleTest):
    def test_jq(self):
        for fault, key in {
            "ElseSwallowsPipe": "jq pipe ternary",
            "TernaryGroupsLeft": "jq ternary",
            "ZeroIsFalsey": "jq not",
            "PipeStopsAtNull": "jq pipe",
            "FalseEqualsZero": "jq equal",
            "AndGivesFalse": "jq and",
        }.items():
            with self.subTest(fault=fault):
                cases = 2000 if fault in ("FalseEqualsZero", "PipeStopsAtNull") else 250
                arguments = "--oracle", "jq", *planted(fault), "--cases", cases
                campaign = self.fuzz(*arguments, status=1, out=fault)
                self.check_findings(campaign, fault)
                self.assertEqual([finding["key"] for finding in campaign["findings"]], [key])

    def test_laws(self):
        for fault, topic in {
            "ElseSwallowsPipe": "pipe",
            "TernaryAsAndOr": "ternary",
            "EagerTernary": "ternary",
            "SortsAsText": "sort",
            "WildcardLosesOne": "wildcard",
        }.items():
            with self.subTest(fault=fault):
                arguments = "--oracle", "laws", *planted(fault), "--cases", 800
                campaign = self.fuzz(*arguments, status=1, out=fault)
                self.check_findings(campaign, fault)
                self.assertRegex(self.done.stdout, rf"law [a-z-]*{topic}[a-z-]*: \w")

    def test_a_crash_is_a_finding(self):
        arguments = (
            "--oracle",
            "jq",
            *planted("CrashesAtNegativeIndex"),
            "--focus",
            "paths",
            "--cases",
            64,
        )
        (finding,) = self.fuzz(*arguments, status=1)["findings"]
        self.assertEqual((finding["verdict"], finding["given"]), ("crash", "{}"))
        self.assertRegex(finding["expression"], r"^.{0,3}\[-\d]$")

    def test_findings_repeat_by_their_command_and_as_a_suite(self):
        subject = planted("ElseSwallowsPipe")
        for oracle in ORACLES:
            with self.subTest(oracle=oracle):
                campaign = self.fuzz(
                    "--oracle", oracle, *subject, "--cases", 400, status=1, out=oracle
                )
                finding = campaign["findings"][0]
                shown = self.shell(finding["command"])
                self.assertIn("wrong-result", shown)
                if oracle == "jq":
                    self.assertEqual(shown.splitlines()[0], finding["expected"]["result"])
                self.jpcheck("run", "-d", f"{oracle}/findings.json")
                self.jpcheck("run", "-d", f"{oracle}/findings.json", *subject, status=1)


class Campaigns(OracleTest):
    def fake_jq(self, script):
        self.write("bin/jq", f"#!/bin/sh\n{script}\n").chmod(0o755)
        return {"PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}"}

    def test_jq_can_contradict_the_reference(self):
        real = shlex.quote(self.shell("command -v jq").strip())
        env = self.fake_jq(f'{real} "$@" | sed "s/^true$/1/"')
        campaign = self.fuzz("--oracle", "jq", "--cases", 50, status=1, env=env)
        self.assertEqual(campaign["subject"]["name"], "reference")
        for finding in campaign["findings"]:
            self.assertEqual(finding["expected"], {"result": "1"})
            self.assertEqual(finding["actual"], {"result": "true"})

    def test_a_broken_or_missing_jq_is_never_a_pass(self):
        for script, message in {
            "echo 'no such filter' >&2; exit 3": "jq ended with exit status 3: no such filter",
            "echo null": "jq did not print one line of JSON for each case",
            "exec sleep 600": "jq did not finish within 3 s",
            None: "cannot start jq",
        }.items():
            with self.subTest(script=script):
                env = self.fake_jq(script) if script else {"PATH": str(self.folder)}
                haste = ["--timeout", 0.01] if "finish" in message else []
                done = self.jpcheck(
                    "fuzz", "--oracle", "jq", "--cases", 50, *haste, status=2, env=env
                )
                self.assertIn(message, done.stderr)

    def test_usage(self):
        self.assertIn("laws", self.jpcheck("fuzz", "--oracle", "vote", status=2).stderr)
        done = self.jpcheck("fuzz", "--oracle", "jq", "--focus", "let", status=2)
        self.assertIn("--oracle jq has no cases of the feature let", done.stderr)

    def requests(self, name, *arguments):
        script = 'tee "$0" | "$1" serve'
        command = shlex.join(["sh", "-c", script, str(self.folder / name), JPCHECK])
        self.jpcheck("fuzz", "--adapter", command, "--jobs", 1, *arguments)
        lines = (self.folder / name).read_bytes().splitlines()
        return sorted(line[line.index(b",") :] for line in lines)

    def test_shards_split_the_same_cases(self):
        for oracle in ORACLES:
            with self.subTest(oracle=oracle):
                arguments = "--oracle", oracle, "--cases", 160
                parts = [self.requests("part", *arguments, "--shard", f"{i}/2") for i in (1, 2)]
                whole = self.requests("whole", *arguments)
                self.assertGreaterEqual(len(whole), 160)
                self.assertEqual(sorted(parts[0] + parts[1]), whole)
                self.assertNotEqual(self.requests("other", *arguments, "--seed", 2), whole)

    def test_oracles_share_a_folder(self):
        for oracle in ("reference", *ORACLES):
            self.jpcheck("fuzz", "--oracle", oracle, "--cases", 20, "--out", "all")
        stored = json.loads((self.folder / "all" / "campaign.json").read_text())["campaigns"]
        focuses = {campaign.get("focus") for campaign in stored}
        self.assertEqual(focuses, {None, "oracle laws", "oracle jq"})

    def test_a_killed_campaign_resumes_with_its_findings(self):
        arguments = "--oracle", "jq", *planted("AndGivesFalse"), "--out", "campaign"
        with subprocess.Popen(
            [JPCHECK, "fuzz", *arguments, "--time", "200"],
            cwd=self.folder,
            env=environment(),
            stderr=subprocess.PIPE,
            text=True,
        ) as running:
            self.assertIn("found", running.stderr.readline())
            running.send_signal(signal.SIGKILL)
        (before,) = json.loads((self.folder / "campaign/campaign.json").read_text())["campaigns"]
        after = self.fuzz(*arguments[:-2], "--cases", before["cases"] + 1, status=1)
        self.assertIn(f"resuming after {before['cases']} cases", self.done.stderr)
        self.assertEqual(after["cases"], before["cases"] + 1)
        self.assertEqual(after["findings"][0]["first_case"], before["findings"][0]["first_case"])

    def test_a_stored_finding_stays_until_it_is_mended(self):
        faulty = planted("AndGivesFalse")
        self.fuzz("--oracle", "jq", *faulty, "--cases", 100, status=1)
        self.fuzz("--oracle", "jq", *faulty, "--cases", 1, status=1)
        self.fuzz("--oracle", "jq", *adapter("community"), "--cases", 1, status=0)
        self.assertIn("no longer fail", self.done.stderr)

    def test_a_baseline_accepts_known_findings(self):
        arguments = "fuzz", "--oracle", "jq", *planted("AndGivesFalse"), "--cases", 100
        self.jpcheck(*arguments, "--baseline", "known.json", "--update-baseline")
        done = self.jpcheck(*arguments, "--baseline", "known.json", "--seed", 2)
        self.assertIn("0 findings and 1 known", done.stdout)


if __name__ == "__main__":
    unittest.main()
