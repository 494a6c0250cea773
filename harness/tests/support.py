"""What the end-to-end tests share."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

JPCHECK = os.environ["JPCHECK"]
ROOT = Path(__file__).resolve().parents[2]
OFFICIAL_SUITES = ROOT.parent / "shared" / "suites"


def environment(**changes):
    """This process's environment, less what would make jpcheck write to a real CI job."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("GITHUB_")}
    return kept | changes


class ProgramTest(unittest.TestCase):
    """A test that runs jpcheck in a scratch folder of its own."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        """Writes bytes or text as they are, and anything else as JSON."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not isinstance(content, (bytes, str)):
            content = json.dumps(content)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def jpcheck(self, *arguments, status=0, stdin="", env=None, timeout=300):
        """Runs the program and checks its exit status, unless that is None."""
        done = subprocess.run(
            [JPCHECK, *map(str, arguments)],
            input=stdin if isinstance(stdin, bytes) else stdin.encode(),
            capture_output=True,
            cwd=self.folder,
            env=environment(**(env or {})),
            timeout=timeout,
            check=False,
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        if status is not None:
            self.assertEqual(done.returncode, status, done.stdout[-4000:] + done.stderr[-4000:])
        return done
