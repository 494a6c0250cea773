"""Measures how many planted slips a campaign's report shows.

    slips.py JPCHECK [--held-out] [--since] [--cases N] [--library NAME] [SLIP]...

A slip is found if the report has a reproducer that the library passes without the slip. It exits
with 1 if under 98% are found.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from early import reported
from planted.planted import Library, library

LIBRARIES = ("python", "js-community")
LEAST_FOUND = 0.98
POLL_SECONDS = 0.1


class Trial:
    """Campaigns on one library, each with one slip."""

    def __init__(self, options: argparse.Namespace, subject: Library) -> None:
        self.jpcheck = options.jpcheck
        self.subject = subject
        self.bounds = ["--jobs", "1", "--cases", options.cases, "--seed", options.seed]
        self.old: list[Any] = []
        if options.since:
            self.bounds += ["--since", subject.command()]
        else:
            with tempfile.TemporaryDirectory() as out, self.start(out) as campaign:
                campaign.wait()
                self.old = self.findings(out)
        self.passes = {(old["expression"], old["given"]): False for old in self.old}

    def start(self, out: str, *slips: str) -> subprocess.Popen[bytes]:
        words = [self.jpcheck, "fuzz", "--adapter", self.subject.command(*slips), "--out", out]
        quiet = subprocess.DEVNULL
        return subprocess.Popen([*words, *self.bounds], stdout=quiet, stderr=quiet)

    @staticmethod
    def findings(out: str) -> list[Any]:
        stored = Path(out, "campaign.json")
        if not stored.exists():
            return []
        return reported(json.loads(stored.read_text("utf-8"))["campaigns"][0])

    def is_due_to_slip(self, finding: Any) -> bool:
        expression, given = case = finding["expression"], finding["given"]
        if case not in self.passes:
            # A file, since no command line can hold U+0000.
            asked = json.dumps({"expression": expression, **expected(finding)})
            with tempfile.NamedTemporaryFile("w", suffix=".json", encoding="utf-8") as suite:
                suite.write(f'[{{"given": {given}, "cases": [{asked}]}}]')
                suite.flush()
                words = [self.jpcheck, "run", "--adapter", self.subject.command(), "-d", suite.name]
                done = subprocess.run(words, capture_output=True, check=False)
            self.passes[case] = done.returncode == 0
        return self.passes[case]

    def shown(self, slip: str) -> Any:
        """The finding that shows the slip, or None."""
        old_keys = {old["key"] for old in self.old}
        with tempfile.TemporaryDirectory() as out, self.start(out, slip) as campaign:
            while campaign.poll() is None:
                time.sleep(POLL_SECONDS)
                # Under an old key, a simpler case of the old fault may yet take its place.
                for finding in self.findings(out):
                    if finding["key"] not in old_keys and self.is_due_to_slip(finding):
                        campaign.terminate()
                        return finding
            if campaign.returncode not in (0, 1):
                raise SystemExit(f"{slip}: the campaign could not be run")
            return next(filter(self.is_due_to_slip, self.findings(out)), None)


def expected(finding: Any) -> dict[str, Any]:
    answer = finding["expected"]
    if "error" in answer:
        return {"error": answer["error"]}
    return {"result": json.loads(answer["result"])}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("jpcheck")
    parser.add_argument("slips", nargs="*", help="only these")
    parser.add_argument("--held-out", action="store_true", help="that third, and not the others")
    parser.add_argument("--since", action="store_true", help="report only what the slip changes")
    parser.add_argument("--cases", default="50000")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--library", action="append", choices=LIBRARIES)
    options = parser.parse_intermixed_args()
    outcomes = []
    for name in options.library or LIBRARIES:
        subject = library(options.jpcheck, name)
        trial = Trial(options, subject)
        for change in subject.changes():
            is_wanted = change.kind == "slip" and change.held_out == options.held_out
            if is_wanted and (change.name in options.slips or not options.slips):
                finding = trial.shown(change.name)
                outcomes.append(finding is not None)
                said = "{first_case}: {expression!r:.60} on {given:.40}" if finding else "MISSED"
                print(f"{name} {change.name}:", said.format(**finding or {}), flush=True)
    print(f"{sum(outcomes)} of {len(outcomes)} found")
    return 0 if outcomes and sum(outcomes) >= LEAST_FOUND * len(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
