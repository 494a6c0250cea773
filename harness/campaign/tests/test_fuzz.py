"""jpcheck fuzz against subjects whose faults are known."""

import resource
import shlex
import signal
import subprocess
import unittest

from faulty import ADAPTER, CampaignTest, faulty
from support import JPCHECK

REAL_FAULTS = [
    "sort-as-text",
    "else-takes-pipe",
    "zero-is-falsey",
    "astral-counts-twice",
    "trailing-comma",
]


class Findings(CampaignTest):
    def fuzz(self, *arguments, status=1, out="out"):
        return self.jpcheck("fuzz", "--out", out, *arguments, status=status)

    def test_a_conforming_subject_has_no_finding_and_its_open_points_are_listed(self):
        done = self.fuzz(*faulty("reversed-keys"), "--cases", 10000, status=0)
        self.assertEqual(self.load("out/findings.json"), [])
        self.assertEqual(self.campaign()["cases"], 10000)
        self.assertRegex(done.stdout, r"open\.key-order +keys\(@\)")
        self.assertIn("0 findings in 10000 cases", done.stdout)

    def test_each_fault_makes_one_short_finding_that_repeats(self):
        self.fuzz(*faulty(*REAL_FAULTS, "reversed-keys"), "--cases", 40000)
        findings = self.findings().values()
        self.assertCountEqual(
            [finding["rule"] for finding in findings],
            [
                "sort.numbers",
                "ternary.pipe-binds-looser",
                "truth.zero",
                "unicode.code-points",
                "syntax.commas",
            ],
        )
        notes = {finding["rule"]: finding["note"] for finding in findings if finding.get("note")}
        self.assertEqual(list(notes), ["ternary.pipe-binds-looser"])
        self.assertRegex(
            notes.popitem()[1], r"^grouped as \S+ \? \S+ : \(\S+ \| \S+\), and not as \("
        )
        for finding in findings:
            self.assertLess(len(finding["expression"]) + len(finding["given"]), 45, finding)
            again = self.shell(finding["command"])
            self.assertEqual(again.returncode, 1, again)
            self.assertIn(finding["verdict"], again.stdout)
        suite = ["-d", "out/findings.json"]
        self.assertIn("5 passed, 0 failed", self.jpcheck("run", *suite).stdout)
        done = self.jpcheck("run", *suite, *faulty(*REAL_FAULTS), status=1)
        self.assertIn("0 passed, 5 failed", done.stdout)

    def test_common_faults_do_not_hide_rare_ones(self):
        rules = [
            "identifier.missing",
            "index.negative",
            "multiselect.hash",
            "find.empty",
            "sum.empty",
            "zip.shortest",
            "raw-string.escaped-quote",
        ]
        self.fuzz(*faulty(*(f"wrong:{rule}" for rule in rules)), "--cases", 30000)
        found = [finding["rule"] for finding in self.findings().values()]
        self.assertEqual(set(found), set(rules))
        self.assertLessEqual(max(map(found.count, rules)), 2, self.findings().keys())

    def test_deaths_and_hangs_are_findings(self):
        self.fuzz(*faulty("dies:sum.empty", "hangs:avg.empty"), "--cases", 6000, "--timeout", 1)
        found = {(f["verdict"], f["expression"], f["given"]) for f in self.findings().values()}
        self.assertEqual(found, {("crash", "sum(@)", "[]"), ("timeout", "avg(@)", "[]")})

    def test_a_subject_that_always_hangs_is_reported_in_time(self):
        silent = 'echo \'{"protocol": 1}\'; read one; echo \'{"id": 1, "result": 0}\'; sleep 600'
        done = self.jpcheck(
            "fuzz",
            "--adapter",
            shlex.join(["sh", "-c", silent]),
            "--time",
            1,
            status=None,
            timeout=100,
        )
        self.assertIn(done.returncode, (1, 2), done.stdout)

    def test_a_subject_that_is_wrong_throughout_has_few_findings(self):
        for reply in ('"result": null', '"error": "syntax"', '"error": "unknown"', '"crash": "x"'):
            with self.subTest(reply):
                command = f"echo '{{\"protocol\": 1}}'; exec sed -u 's/,.*/, {reply}}}/'"
                options = ["--adapter", shlex.join(["sh", "-c", command]), "--cases", 500]
                for _ in ("first", "with the stored findings"):
                    self.fuzz(*options, out=str(len(reply)))
                findings = self.findings(str(len(reply))).values()
                valid = [
                    f["expression"] for f in findings if f["expected"].get("error") != "syntax"
                ]
                self.assertIn("@", valid)
                self.assertLess(len(valid), 8, valid)

    def test_a_program_for_each_case(self):
        script = 'exec "$0" eval -- "$(printf %s "$1" | sed "s/||/\\&\\&/g")"'
        command = shlex.join(["sh", "-c", f'[ "$1" = -- ] && shift; {script}', JPCHECK])
        self.fuzz("--exe", command, "--focus", "booleans", "--cases", 12)
        self.assertTrue(any("||" in expression for expression, _ in self.suite_cases()))

    def test_a_seed_gives_one_campaign_on_any_number_of_processes(self):
        def outcome(out, *options):
            self.fuzz(*faulty(*REAL_FAULTS), "--cases", 6000, *options, out=out)
            findings = self.findings(out).values()
            return self.campaign(out)["verdicts"], [(f["expression"], f["count"]) for f in findings]

        first = outcome("one", "--seed", 7, "-j", 1)
        self.assertEqual(first, outcome("three", "--seed", 7, "-j", 3))
        self.assertNotEqual(first, outcome("other", "--seed", 8))

    def test_several_subjects_at_once(self):
        done = self.fuzz(*faulty("zero-is-falsey"), *faulty(), "--cases", 3000)
        self.assertRegex(done.stdout, r"faulty 1 \(community\): 1 finding in 3000 cases")
        self.assertRegex(done.stdout, r"faulty-2 1 \(community\): 0 findings in 3000 cases")


class Shards(CampaignTest):
    def requests(self, shard):
        """The longer requests of one shard. Short ones are alike by chance."""
        log = self.write("log", "")
        command = shlex.join(["sh", "-c", 'tee -a "$1" | "$0"', ADAPTER, str(log)])
        self.jpcheck("fuzz", "--adapter", command, "-j", 1, "--cases", 1000, "--shard", shard)
        lines = log.read_bytes().splitlines()
        return len(lines), {line.split(b",", 1)[1] for line in lines if len(line) > 100}

    def test_shards_share_out_the_cases(self):
        counts, parts = zip(*(self.requests(f"{index}/3") for index in (1, 2, 3)))
        self.assertEqual(counts, (334, 333, 333))
        self.assertEqual(len(set.union(*parts)), sum(map(len, parts)))
        self.assertEqual(self.requests("0/3")[1], parts[2])

    def test_report_merges_their_findings(self):
        for index in (1, 2):
            options = ["--cases", 8000, "--shard", f"{index}/2", "--out", f"part{index}"]
            self.jpcheck("fuzz", *faulty("zero-is-falsey"), *options, status=1)
        self.jpcheck("report", "part1", "part2", "--out", "out")
        self.assertEqual(self.suite_cases(), [("!@", 0)])


class Folder(CampaignTest):
    COMMAND = ("fuzz", *faulty("zero-is-falsey"), "--out", "out")

    def start_until_found(self):
        process = subprocess.Popen(
            [JPCHECK, *self.COMMAND, "--time", "300"],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        self.assertIn("found 1 so far", process.stderr.readline())
        return process

    def test_a_reported_finding_survives_kill_and_the_campaign_resumes(self):
        process = self.start_until_found()
        process.kill()
        process.wait()
        self.assertEqual(self.suite_cases(), [("!@", 0)])
        before = self.campaign()
        done = self.jpcheck(*self.COMMAND, "--cases", before["cases"] + 500, status=1)
        self.assertIn(f"resuming after {before['cases']} cases", done.stderr)
        self.assertNotIn("found", done.stderr)
        self.assertEqual(self.campaign()["cases"], before["cases"] + 500)
        self.assertEqual(self.suite_cases(), [("!@", 0)])

    def test_ctrl_c_shows_and_saves_what_was_found(self):
        process = self.start_until_found()
        done = self.jpcheck(*self.COMMAND, status=2)
        self.assertIn("another campaign is writing here", done.stderr)
        process.send_signal(signal.SIGINT)
        shown = process.stdout.read()
        self.assertIn("truth.zero", shown)
        self.assertIn("INCOMPLETE: the campaign did not finish", shown)
        self.assertEqual(process.wait(), -signal.SIGINT)
        self.assertEqual(self.suite_cases(), [("!@", 0)])

    def test_a_full_disk_is_reported_and_loses_nothing(self):
        self.jpcheck(*self.COMMAND, "--cases", 3000, status=1)
        size = (self.folder / "out/campaign.json").stat().st_size + 100
        done = subprocess.run(
            [JPCHECK, "fuzz", *faulty("zero-is-falsey", "wrong:sum.empty"), "--out", "out"],
            cwd=self.folder,
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
            check=False,
        )
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertIn("campaign.json", done.stderr)
        self.assertIn("sum(@)", done.stdout)
        self.assertEqual(list(self.findings()), ["truth.zero in !"])

    def test_a_finished_campaign_runs_again_on_the_changed_subject(self):
        self.jpcheck(*self.COMMAND, "--cases", 6000, status=1)
        done = self.jpcheck(
            "fuzz", *faulty("wrong:sum.empty"), "--out", "out", "--cases", 6000, status=1
        )
        self.assertIn("1 of the stored findings no longer fail", done.stderr)
        self.assertEqual(self.suite_cases(), [("sum(@)", [])])

    def test_a_stored_finding_keeps_its_key(self):
        self.jpcheck(*self.COMMAND, "--cases", 3000, status=1)
        key = "crash 0a1b2c3d of several operations"
        path = self.folder / "out/campaign.json"
        path.write_text(path.read_text().replace("truth.zero in !", key))
        self.jpcheck(*self.COMMAND, "--cases", 3001, status=1)
        self.assertIn(key, self.findings())

    def test_another_seed_joins_the_folder(self):
        for seed in (1, 2):
            self.jpcheck(*self.COMMAND, "--cases", 3000, "--seed", seed, status=1)
        self.assertEqual(len(self.load("out/campaign.json")["campaigns"]), 2)
        self.assertEqual(self.suite_cases(), [("!@", 0)])

    def test_a_damaged_or_newer_folder_is_refused_and_left_alone(self):
        newer = '{"format": "jpcheck-results", "version": 99, "runs": [], "campaigns": []}'
        for content, words in ((newer, "newer"), (newer[:30], "campaign.json")):
            path = self.write("out/campaign.json", content)
            self.assertIn(words, self.jpcheck(*self.COMMAND, status=2).stderr)
            self.assertEqual(path.read_text(), content)


class Usage(CampaignTest):
    def test_mistakes_are_named(self):
        for arguments, words in (
            (["--shard", "4/3"], "I from 1 to N"),
            (["--shard", "1/0"], "I from 1 to N"),
            (["--shard", "1"], "I from 1 to N"),
            (["--focus", "ternaries"], "ternary"),
            (["--focus", "ternary", "--spec", "classic"], "needs a subject that has that feature"),
            (["--cases", "0"], "1 or more"),
            (["--update-baseline"], "needs --baseline"),
            (["--baseline", "none.json"], "none.json"),
            (["--adapter", "./no-such-adapter"], "no-such-adapter"),
        ):
            with self.subTest(arguments):
                self.assertIn(words, self.jpcheck("fuzz", *arguments, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
