"""`fuzz --cases` with a baseline or --since is red for a regression, and for nothing else."""

import shlex
import unittest

from faulty import ADAPTER, CampaignTest, faulty

OLD = "sort-as-text", "zero-is-falsey", "floor-rounds-up"
CASES = "--cases", 12000


class Baseline(CampaignTest):
    def setUp(self):
        super().setUp()
        self.gate(OLD, "--update-baseline")

    def gate(self, faults, *options, status=0):
        arguments = *faulty(*faults), "--baseline", "known.json", *CASES, *options
        return self.jpcheck("fuzz", *arguments, status=status)

    def test_unchanged_code_is_green_with_any_seed_count_or_shard(self):
        self.assertIn("0 newly failing, 0 mended", self.gate(OLD).stdout)
        self.assertIn("records seed 1", self.gate(OLD, "--seed", 2).stderr)
        for options in ["--cases", 20000], ["--cases", 3000], ["--shard", "2/3"]:
            self.assertIn("0 newly failing, 0 mended", self.gate(OLD, *options).stdout)

    def test_a_fix_is_green(self):
        self.assertRegex(self.gate(OLD[1:]).stdout, r"0 newly failing, [1-9]\d* mended")

    def test_a_regression_is_red_under_a_known_key_and_with_another_seed(self):
        for options in [], ["--seed", 2]:
            done = self.gate([*OLD, "sort-drops"], *options, "--out", "out", status=1)
            self.assertIn("A regression", done.stdout)
            self.assertNotIn("truth.zero", done.stdout)
        for finding in self.load("out/campaign.json")["campaigns"][1]["findings"]:
            if finding.get("standing") == "regression":
                case = "--", finding["expression"]
                self.jpcheck("compare", *faulty(*OLD), *case, stdin=finding["given"])

    def test_a_regression_is_red_beside_a_fix(self):
        done = self.gate([*OLD[1:], "wrong:sum.empty"], status=1)
        self.assertRegex(done.stdout, r"1\. sum\(@\)   on \[\]")

    def test_a_crash_in_place_of_a_wrong_answer_is_red(self):
        self.gate(["abs-off-by-one"], "--update-baseline")
        done = self.gate(["abs-off-by-one", "abs-throws-in-hash"], status=1)
        self.assertIn("no abs here", done.stdout)

    def test_the_cases_do_not_depend_on_the_answers(self):
        def asked(*faults):
            log = self.write("log", "")
            command = shlex.join(["sh", "-c", 'tee -a "$0" | "$@"', str(log), ADAPTER, *faults])
            options = "--baseline", "known.json", "-j", 1, *CASES
            self.jpcheck("fuzz", "--adapter", command, *options)
            return {line.split(b",", 1)[1] for line in log.read_bytes().splitlines()}

        self.assertLessEqual(asked(), asked(*OLD))

    def test_other_cases_than_were_recorded_leave_only_the_keys(self):
        known = self.load("known.json")
        known["fuzz-cases"][0]["generator"] = 0
        self.write("known.json", known)
        self.assertIn("no record of which of these cases", self.gate(OLD).stderr)
        self.gate([*OLD, "wrong:sum.empty"], status=1)

    def test_an_open_ended_campaign_says_that_its_findings_may_be_old(self):
        arguments = *faulty(*OLD, "wrong:current.value"), "--baseline", "known.json", "--time", 0.3
        self.assertIn("may be an old fault", self.jpcheck("fuzz", *arguments, status=1).stdout)

    def test_a_key_of_the_first_scheme_covers_what_later_ones_tell_apart(self):
        entry = {"verdict": "missing-error", "key": "syntax.commas in call"}
        for scheme, status in ({}, 0), ({"key-scheme": 2}, 1):
            self.write("known.json", {"jpcheck-baseline": 1, "entries": [entry | scheme]})
            self.gate(["trailing-comma"], "--focus", "syntax", status=status)

    def test_a_run_keeps_the_record_and_a_damaged_one_is_refused(self):
        known = self.load("known.json")
        self.jpcheck("run", "-t", "pipe", "--baseline", "known.json", "--update-baseline")
        self.assertEqual(self.load("known.json"), known)
        record = known["fuzz-cases"][0]
        for damage in {"failed": 1}, {"failing": ["ZZZZa"] * len(record["failing"])}, {"seed": 1}:
            self.write("known.json", known | {"fuzz-cases": [record | damage]})
            self.assertRegex(self.gate(OLD, status=2).stderr, r"known.json:1:\d+: .* is damaged")


class Since(CampaignTest):
    def since(self, command, old, new, status):
        earlier = shlex.join([ADAPTER, *old])
        options = CASES if command == "fuzz" else ()
        return self.jpcheck(
            command, *faulty(*new), "--since", earlier, *options, status=status
        ).stdout

    def test_only_what_was_right_before_is_reported(self):
        for command in "run", "fuzz":
            with self.subTest(command):
                self.assertIn("0 newly failing, 0 mended", self.since(command, OLD, OLD, 0))
                shown = self.since(command, OLD, OLD[1:], 0)
                self.assertRegex(shown, r"Since faulty.*: 0 newly failing, [1-9]\d* mended")
                shown = self.since(command, OLD, [*OLD, "sort-drops"], 1)
                self.assertIn("sort(", shown)
                self.assertNotIn("truth.zero", shown)

    def test_the_earlier_subject_may_be_a_manifest(self):
        self.write("old/manifest.json", {"format": 1, "name": "old", "adapter": [ADAPTER, *OLD]})
        self.assertIn("Since old", self.jpcheck("run", *faulty(*OLD), "--since", "./old").stdout)

    def test_mistakes_are_named(self):
        for command in "run", "fuzz":
            for arguments, words in (
                (["--since", ADAPTER], "--since takes one subject"),
                ([*faulty(), "--since", ADAPTER, "--baseline", "x"], "give one of them"),
                ([*faulty(), "--since", "./nothing"], "nothing"),
            ):
                self.assertIn(words, self.jpcheck(command, *arguments, status=2).stderr)


class Results(CampaignTest):
    def test_a_second_run_keeps_another_subjects_results(self):
        for subject in faulty("zero-is-falsey"), [], faulty():
            self.jpcheck("run", *subject, "-t", "booleans", "--out", "out", status=None)
        runs = self.load("out/results.json")["runs"]
        self.assertEqual([run["subject"]["name"] for run in runs], ["reference", "faulty"])
        self.assertTrue(all(isinstance(verdict, int) for verdict in runs[1]["verdicts"]))

    def test_a_run_that_stopped_early_says_so_in_the_report(self):
        self.jpcheck("run", *faulty("zero-is-falsey"), "-s", "--out", "out", status=1)
        self.assertIn("INCOMPLETE", self.jpcheck("report", "out", "--out", "report").stdout)


if __name__ == "__main__":
    unittest.main()
