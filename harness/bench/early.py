"""How many of the faults that a long campaign shows are shown by its first cases.

early.py JPCHECK [LIBRARY]... [--cases N] [--long-cases N] [--long-time SECONDS]

A fault is a finding's key. With no library named, it takes every installed one in turn.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any


def campaign(jpcheck: str, library: str, *bounds: str) -> Any:
    with tempfile.TemporaryDirectory() as out:
        words = [jpcheck, "fuzz", "--impl", library, "--jobs", "1", "--out", out, *bounds]
        done = subprocess.run(words, capture_output=True, text=True, errors="replace", check=False)
        if done.returncode not in (0, 1):
            raise SystemExit(done.stderr)
        return json.loads(Path(out, "campaign.json").read_text("utf-8"))["campaigns"][0]


def installed(jpcheck: str) -> list[str]:
    listed = subprocess.run([jpcheck, "impl", "list"], capture_output=True, text=True, check=True)
    rows = [line.split() for line in listed.stdout.splitlines()]
    return [row[0] for row in rows if row[1:2] == ["installed"]]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("jpcheck")
    parser.add_argument("libraries", nargs="*")
    parser.add_argument("--cases", default="50000")
    parser.add_argument("--long-cases", default="1000000")
    parser.add_argument("--long-time", default="30")
    parser.add_argument("--seed", default="1")
    options = parser.parse_args()
    seed = ["--seed", options.seed]
    long_bounds = ["--cases", options.long_cases, "--time", options.long_time]
    for library in options.libraries or installed(options.jpcheck):
        long = campaign(options.jpcheck, library, *seed, *long_bounds)
        if long["cases"] <= int(options.cases):
            print(f"{library}: the long campaign came to only {long['cases']} cases", flush=True)
            continue
        short = campaign(options.jpcheck, library, *seed, "--cases", options.cases)
        early = {finding["key"] for finding in short["findings"]}
        late = [finding for finding in long["findings"] if finding["key"] not in early]
        count = len(long["findings"])
        share = 1 - len(late) / count if count else 1
        print(f"{library}: {count - len(late)} of {count} ({share:.0%}) in {long['cases']} cases")
        for finding in late:
            print(
                f"    {finding['key']}: {finding['expression']!r:.70} on {finding['given']!r:.50}"
            )
        print(end="", flush=True)


if __name__ == "__main__":
    main()
