"""`jpcheck queries` on real queries: its speed, how well its documents fit, and the order of harm.

Usage: queries.py JPCHECK [--harm IMPLEMENTATION...]
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT))
from reports.real_queries import gather

TIMED = "python,js,go"
FUZZED_CASES = 20_000


def campaigns(*command: str | Path) -> tuple[list[dict[str, Any]], str]:
    """What the command stores, and how long it and its subjects took."""
    with tempfile.TemporaryDirectory() as out:
        before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
        done = subprocess.run([*command, "--out", out], stdout=subprocess.DEVNULL, check=False)
        after, elapsed = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic() - start
        if done.returncode not in (0, 1):
            sys.exit(f"jpcheck ended with status {done.returncode}")
        cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        stored = json.loads(Path(out, "campaign.json").read_bytes())["campaigns"]
        return stored, f"{elapsed:.2f} s, {cpu:.2f} s of CPU"


def show_speed(jpcheck: Path, files: list[Path]) -> None:
    subprocess.run([jpcheck, "impl", "install", *TIMED.split(",")], check=True, stdout=sys.stderr)
    [study], taken = campaigns(jpcheck, "queries", *files)
    said = json.loads(study["details"])
    print(f"{said['queries']} queries: {said['errors']} errors, {said['warnings']} warnings")
    print(f"no subject: {taken}")
    studies, taken = campaigns(jpcheck, "queries", "--impl", TIMED, *files)
    print(f"{TIMED}: {taken}")
    said = json.loads(studies[0]["details"])
    for key, words in [("giving_value", "not null"), ("giving_content", "not null or empty")]:
        print(f"{words} on some document: {said[key]} ({said[key] / said['queries']:.1%})")
    print(f"conditions met both ways: {said['conditions_met_both_ways']} of {said['conditions']}")


def show_harm(jpcheck: Path, files: list[Path], name: str) -> None:
    """Where the faults that real queries meet stand in the list that `fuzz` prints."""
    [study], _ = campaigns(jpcheck, "queries", "--impl", name, *files)
    rows = json.loads(study["details"])["rows"]
    rules = {found["key"]: found.get("rule") for found in study["findings"]}
    met = Counter(
        (row.get("cause"), rules[f"query {row['number']}"])
        for row in rows
        if row["reception"] == "wrong"
    )
    if not met:
        print(f"{name}: no query is wrong")
        return
    [fuzzed], _ = campaigns(jpcheck, "fuzz", "--impl", name, f"--cases={FUZZED_CASES}")
    listed = fuzzed["findings"]
    ranks = {found["key"]: rank for rank, found in enumerate(listed, 1)}
    ranks |= {found["key"]: ranks.get(found["same_as"], 0) for found in fuzzed.get("repeats", [])}
    for (cause, rule), count in met.most_common():
        # A fault with another key but the same rule is taken for the same.
        by_rule = [rank for rank, found in enumerate(listed, 1) if found.get("rule") == rule]
        rank = ranks.get(cause) or next(iter(by_rule), None)
        place = f"{rank} of {len(listed)}, {listed[rank - 1]['verdict']}" if rank else "not listed"
        print(f"{name}: {count} wrong by {rule}: {place}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jpcheck", type=Path)
    parser.add_argument("--harm", nargs="+", metavar="IMPLEMENTATION", help="an installed one")
    options = parser.parse_args()
    files = gather(ROOT / "build/real-queries")
    for name in options.harm or ():
        show_harm(options.jpcheck, files, name)
    if not options.harm:
        show_speed(options.jpcheck, files)


if __name__ == "__main__":
    main()
