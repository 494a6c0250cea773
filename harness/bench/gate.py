"""Measures the fuzz gate: is it green for fixes and unchanged code, and red for regressions?

    gate.py JPCHECK [--cases N] [--sample N] [--since] [--library NAME]

It exits with 1 if a fix or unchanged code is red, or if under 95% of the regressions are.
"""

import argparse
import random
import subprocess
import sys
import tempfile

from planted.planted import EDITIONS, Library, library

SEED = "31"
LEAST_RED = 0.95


def is_red(jpcheck: str, command: str, options: list[str]) -> bool:
    words = [jpcheck, "fuzz", "--adapter", command, "--jobs", "1", *options]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr)
    return done.returncode == 1


def measure(subject: Library, options: argparse.Namespace) -> list[tuple[str, bool]]:
    """Gives the kind of each change, and whether the gate was red."""
    changes = [change for change in subject.changes() if change.kind in options.kinds]
    if options.sample:
        chooser = random.Random(SEED)
        by_kind = ([one for one in changes if one.kind == kind] for kind in options.kinds)
        changes = [one for alike in by_kind for one in chooser.sample(alike, options.sample)]
    with tempfile.TemporaryDirectory() as folder:
        gate = ["--cases", str(options.cases), "--seed", SEED]
        if options.since:
            gate += ["--since", subject.command()]
        else:
            gate += ["--baseline", f"{folder}/known.json"]
            is_red(options.jpcheck, subject.command(), [*gate, "--update-baseline"])
        outcomes = [
            ("unchanged", is_red(options.jpcheck, subject.command(), [*gate, "--seed", "32"]))
        ]
        for change in changes:
            red = is_red(options.jpcheck, subject.command(change.name), gate)
            outcomes.append((change.kind, red))
            if red != (change.kind == "regression"):
                print(
                    f"  {subject.name}: {change.kind} {change.name} is {'red' if red else 'green'}",
                    flush=True,
                )
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jpcheck")
    parser.add_argument("--cases", type=int, default=50000)
    parser.add_argument("--sample", type=int, help="so many of each kind for each library")
    parser.add_argument("--since", action="store_true", help="in place of a baseline")
    parser.add_argument("--library", action="append", choices=EDITIONS)
    parser.add_argument("--kinds", nargs="+", default=["fix", "regression"])
    options = parser.parse_args()
    outcomes = [
        outcome
        for name in options.library or EDITIONS
        for outcome in measure(library(options.jpcheck, name), options)
    ]
    is_met = True
    for kind in "unchanged", *options.kinds:
        reds = [red for own, red in outcomes if own == kind]
        print(f"{kind}: {sum(reds)} of {len(reds)} red")
        is_met &= sum(reds) >= LEAST_RED * len(reds) if kind == "regression" else not any(reds)
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
