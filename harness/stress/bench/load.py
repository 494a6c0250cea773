"""Counts false alarms and misses of `jpcheck stress`'s growth check, alone and on a busy machine.

Each subject is run quietly, and then beside processes that compute and sweep memory in bursts.
"""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BURSTS = """
import random, time
block = bytearray(64 << 20)
while True:
    end = time.monotonic() + random.uniform(0.05, 1)
    while time.monotonic() < end:
        block.reverse()
    time.sleep(random.uniform(0, 0.2))
"""
LINEAR = "array.reverse,array.sum,array.flatten,object.values,wide.list,string.split"


def subjects(program: Path, names: list[str]) -> list[tuple[str, list[str], set[str]]]:
    """Each with its options, and the families that do grow too fast in it."""

    def frail(fault: str, only: str) -> list[str]:
        adapter = shlex.join([str(program.with_name("frail_adapter")), fault])
        return ["--adapter", adapter, "--only", only]

    return [
        ("reference", ["--adapter", shlex.join([str(program), "serve"]), "--only", LINEAR], set()),
        *((name, ["--impl", name, "--only", LINEAR], set[str]()) for name in names),
        ("quadratic reader", frail("slow-reader", "array.sum"), set()),
        ("quadratic reverse", frail("quadratic", "array.reverse"), {"array.reverse"}),
        ("exponential parser", frail("exponential", "nest.parentheses"), {"nest.parentheses"}),
    ]


def costly_families(program: Path, options: list[str]) -> tuple[int, set[str]]:
    """How many families were grown, and those that got a finding about time."""
    with tempfile.TemporaryDirectory() as folder:
        command = [str(program), "stress", *options, "--out", folder]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode not in (0, 1):
            sys.exit(done.stderr)
        (study,) = json.loads(Path(folder, "campaign.json").read_bytes())["campaigns"]
    families = json.loads(study["details"])["families"]
    return len(families), {row["name"] for row in families if row["end"] in ("steep", "hang")}


def measure(program: Path, names: list[str], load: int, runs: int) -> None:
    busy = [subprocess.Popen([sys.executable, "-c", BURSTS]) for _ in range(load)]
    try:
        for name, options, steep in subjects(program, names):
            start = time.monotonic()
            outcomes = [costly_families(program, options) for _ in range(runs)]
            sound = sum(count - len(steep) for count, _ in outcomes)
            alarms = sum(len(found - steep) for _, found in outcomes)
            hits = sum(len(found & steep) for _, found in outcomes)
            cells = [name, load, f"{os.getloadavg()[0]:.1f}", f"{alarms} of {sound}"]
            cells += [f"{hits} of {runs * len(steep)}", f"{(time.monotonic() - start) / runs:.1f}"]
            print("|", " | ".join(map(str, cells)), "|", flush=True)
    finally:
        for process in busy:
            process.kill()
            process.wait()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jpcheck", type=Path, help="the built program, beside frail_adapter")
    parser.add_argument("--impl", nargs="*", default=["python", "go"], help="linear libraries")
    parser.add_argument("--load", type=int, nargs="+", default=[0, 4 * (os.cpu_count() or 1)])
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    print("| subject | busy processes | load average | false alarms | found | s a run |")
    print("| --- | --: | --: | --: | --: | --: |")
    for load in options.load:
        measure(options.jpcheck.resolve(), options.impl, load, options.runs)


if __name__ == "__main__":
    main()
