"""jpcheck fuzz against real implementations, whose faults are known from reading the results."""

import statistics
import unittest

from faulty import CampaignTest


class Ecosystem(CampaignTest):
    def fuzz(self, name, cases):
        self.jpcheck("fuzz", "--impl", name, "--cases", cases, "--out", "out", status=1)
        done = self.jpcheck("run", "--impl", name, "-d", "out/findings.json", status=1)
        self.assertIn(f"0 passed, {len(self.findings())} failed", done.stdout)
        return self.findings()

    def test_the_typescript_library(self):
        findings = self.fuzz("js-community", 60000)
        rules = [finding["rule"] for finding in findings.values()]
        for rule in (
            "ternary.pipe-binds-looser",
            "sort.numbers",
            "contains.deep-equality",
            "projection.covers-chain",
        ):
            self.assertEqual(rules.count(rule), 1, rule)
        self.assertGreaterEqual(len(set(rules)), 25)
        self.assertLessEqual(len(findings), 70, list(findings))
        self.assertLess(statistics.median(len(f["expression"]) for f in findings.values()), 25)

    def test_one_fault_behind_many_functions_is_one_finding(self):
        # It loses the error of whatever stands before `[]`, and its `*` starts with nulls.
        findings = self.fuzz("go", 30000)
        self.assertIn("error lost in []", findings)
        self.assertIn("wildcard.hash in *", findings)
        self.assertLessEqual(len(findings), 28, list(findings))


if __name__ == "__main__":
    unittest.main()
