"""A seeded part of the gate's benchmark, on real libraries."""

import subprocess
import sys
import unittest
from pathlib import Path

from support import JPCHECK


class Gate(unittest.TestCase):
    def test_fixes_are_green_and_regressions_red(self):
        script = Path(__file__).parents[1] / "gate.py"
        options = "--library", "js-community", "--sample", "2", "--cases", "20000"
        done = subprocess.run(
            [sys.executable, "-B", script, JPCHECK, *options],
            capture_output=True,
            text=True,
            check=False,
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn("fix: 0 of 2 red\nregression: 2 of 2 red", done.stdout)


if __name__ == "__main__":
    unittest.main()
