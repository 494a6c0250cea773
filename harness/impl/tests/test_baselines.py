"""Gates each implementation on its edition's official suite, where those lie beside the checkout."""

import json
import sys
import unittest

from support import OFFICIAL_SUITES, ROOT, ProgramTest
from test_impl import MANIFESTS

BASELINES = ROOT / "harness/baselines"
SKIPPED = 77


class BaselineTest(ProgramTest):
    def judge(self, name, *options, status=0):
        suite = OFFICIAL_SUITES / MANIFESTS[name]["spec"]
        return self.jpcheck("run", "--impl", name, "-d", suite, *options, status=status)

    def test_each_against_its_baseline(self):
        for name in sorted(MANIFESTS):
            with self.subTest(name):
                baseline = BASELINES / f"{name}.json"
                # The suites state no licence, so nothing of their text may be stored.
                self.assertIs(json.loads(baseline.read_text())["text"], False)
                self.judge(name, "--baseline", baseline)

    def test_another_library_does_not_fit_the_baseline(self):
        self.judge("js", "--baseline", BASELINES / "python.json", status=1)
        self.judge("python", "--baseline", BASELINES / "js.json", status=1)


if __name__ == "__main__":
    if not OFFICIAL_SUITES.is_dir():
        print(f"skipped: the official suites are not in {OFFICIAL_SUITES}")
        sys.exit(SKIPPED)
    unittest.main()
