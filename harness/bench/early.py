"""How many of the faults that a long campaign shows are shown by its first cases.

    early.py JPCHECK FOLDER [LIBRARY]... [--cases N] [--long-cases N | --long-time SECONDS]

A fault is a finding with its repeats, and is shown early if the short campaign has any of their
keys. The long campaigns are kept in FOLDER, and one that is there is not run again. With no
library named, it takes every installed one in turn.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any


def reported(record: Any) -> list[Any]:
    return [*record["findings"], *record.get("repeats", [])]


def campaign(jpcheck: str, library: str, out: Path, *bounds: str) -> Any:
    stored = out / "campaign.json"
    if not stored.exists():
        words = [jpcheck, "fuzz", "--impl", library, "--jobs", "1", "--out", str(out), *bounds]
        done = subprocess.run(words, capture_output=True, text=True, errors="replace", check=False)
        if done.returncode not in (0, 1):
            raise SystemExit(done.stderr)
    return json.loads(stored.read_text("utf-8"))["campaigns"][0]


def installed(jpcheck: str) -> list[str]:
    listed = subprocess.run([jpcheck, "impl", "list"], capture_output=True, text=True, check=True)
    rows = [line.split() for line in listed.stdout.splitlines()]
    return [row[0] for row in rows if row[1:2] == ["installed"]]


def late_faults(long: Any, short: Any) -> list[Any]:
    early = {finding["key"] for finding in reported(short)}
    shown = {one.get("same_as", one["key"]) for one in reported(long) if one["key"] in early}
    return [finding for finding in long["findings"] if finding["key"] not in shown]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("jpcheck")
    parser.add_argument("folder", type=Path)
    parser.add_argument("libraries", nargs="*")
    parser.add_argument("--cases", default="50000")
    parser.add_argument("--long-cases")
    parser.add_argument("--long-time", default="300")
    parser.add_argument("--seed", default="1")
    options = parser.parse_intermixed_args()
    seed = ["--seed", options.seed]
    bound = ["--cases", options.long_cases] if options.long_cases else ["--time", options.long_time]
    for library in options.libraries or installed(options.jpcheck):
        long = campaign(options.jpcheck, library, options.folder / library, *seed, *bound)
        if long["cases"] <= int(options.cases):
            print(f"{library}: the long campaign came to only {long['cases']} cases", flush=True)
            continue
        with tempfile.TemporaryDirectory() as out:
            short = campaign(options.jpcheck, library, Path(out), *seed, "--cases", options.cases)
        late = late_faults(long, short)
        count = len(long["findings"])
        share = 1 - len(late) / count if count else 1
        print(f"{library}: {count - len(late)} of {count} ({share:.0%}) in {long['cases']} cases")
        for finding in late:
            print("    {key}: {expression!r:.70} on {given:.70}".format(**finding))
        print(end="", flush=True)


if __name__ == "__main__":
    main()
