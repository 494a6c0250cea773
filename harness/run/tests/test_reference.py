"""The reference passes our suite, and the official ones where they lie beside the checkout."""

import shlex
import unittest

from scripted import last_line
from support import JPCHECK, OFFICIAL_SUITES, ROOT, ProgramTest

COMMUNITY = OFFICIAL_SUITES / "community"
CLASSIC = OFFICIAL_SUITES / "classic"


class ReferenceTest(ProgramTest):
    def totals(self, *arguments):
        done = self.jpcheck("run", *arguments)
        self.assertNotIn("permitted answer", done.stdout, "each answer must be the suite's own")
        return last_line(done)


class OwnSuiteTest(ReferenceTest):
    def test_both_editions(self):
        for edition, least in (("community", 2000), ("classic", 1000)):
            for literals in ([], ["--legacy-literals"]):
                with self.subTest(edition=edition, literals=literals):
                    totals = self.totals("--spec", edition, *literals)
                    self.assertGreater(int(totals.split()[0]), least)

    def test_the_built_in_suite_is_the_folder(self):
        self.assertEqual(self.totals(), self.totals("-d", ROOT / "compliance"))

    def test_it_lints_clean(self):
        self.assertRegex(self.jpcheck("suite", "lint").stdout, r"\A\d+ cases, 0 problems\n\Z")

    def test_eval_serves_as_a_program_under_test(self):
        program = shlex.join([JPCHECK, "eval"])
        self.assertEqual(self.totals("-e", program, "-t", "pipe"), self.totals("-t", "pipe"))


@unittest.skipUnless(OFFICIAL_SUITES.is_dir(), "the official suites are not beside the checkout")
class OfficialSuitesTest(ReferenceTest):
    def test_community(self):
        self.assertEqual(self.totals("-d", COMMUNITY), "1055 passed, 0 failed, 19 skipped")

    def test_no_open_point_excuses_what_they_reject(self):
        for edition, folder in (("community", COMMUNITY), ("classic", CLASSIC)):
            done = self.jpcheck("suite", "lint", "--spec", edition, folder, status=1)
            self.assertRegex(done.stdout, r"\d{3} cases")
            self.assertNotRegex(done.stdout, "open-point|disputed")

    def test_legacy_literals(self):
        totals = self.totals("--legacy-literals", "-d", COMMUNITY / "legacy")
        self.assertEqual(totals, "13 passed, 0 failed, 0 skipped")
        self.totals("--legacy-literals", "-d", COMMUNITY)

    def test_classic(self):
        totals = self.totals("--spec", "classic", "-d", CLASSIC)
        self.assertEqual(totals, "892 passed, 0 failed, 16 skipped")


if __name__ == "__main__":
    unittest.main()
