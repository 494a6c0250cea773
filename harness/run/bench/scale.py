"""How `eval` compares with jp on a large document, and how costs grow at ten times the size.

Usage: scale.py JPCHECK [RECORDS [CASES]]
"""

import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

REPEATS = 3
QUERIES = ["length(items[?age>`50`].addr.city)", "sort_by(items, &name)[-1].id", "@"]


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s, {self.megabytes:.0f} MB"


def measure(*command: str | Path) -> Cost:
    """The least of several runs. Time is processor time, which other work disturbs least."""
    costs = []
    for _ in range(REPEATS):
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode not in (0, 1):
            sys.exit(f"{command} ended with {child.returncode}")
        costs.append(Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6))
    return min(costs)


def write_document(path: Path, records: int) -> None:
    """Record by record: a child's peak memory starts at this process's own."""
    chance = random.Random(1)
    with path.open("w") as out:
        out.write('{"items":[')
        for i in range(records):
            record = {
                "id": i,
                "name": f"user{chance.randrange(10**7)}",
                "age": chance.randrange(18, 90),
                "active": chance.random() < 0.5,
                "tags": chance.sample(["red", "green", "blue", "gold"], 2),
                "addr": {"city": f"city{chance.randrange(500)}", "zip": f"{i % 10**5:05}"},
            }
            out.write(("," if i else "") + json.dumps(record, separators=(",", ":")))
        out.write("]}")


def write_suite(path: Path, cases: int) -> None:
    """One case in ten expects the wrong answer, so that failures and the baseline grow too."""
    with path.open("w") as out:
        for start in range(0, cases, 10):
            tests = [{"expression": f"a[{i}]", "result": start + min(i, 8)} for i in range(10)]
            group = {"given": {"a": list(range(start, start + 10))}, "cases": tests}
            out.write(("," if start else "[") + json.dumps(group) + "\n")
        out.write("]")


def compare_eval(jpcheck: str, jp: str, folder: Path, records: int) -> None:
    small, large = folder / "small.json", folder / "large.json"
    write_document(small, records // 10)
    write_document(large, records)
    size = large.stat().st_size / 1e6
    print(f"eval on {records} records, {size:.0f} MB")
    for query in QUERIES:
        arguments = ("-f", large, query)
        answers = [folder / "ours", folder / "theirs"]
        for command, answer in zip(([jpcheck, "eval"], [jp]), answers, strict=True):
            with answer.open("wb") as out:
                subprocess.run([*command, *arguments], stdout=out, check=True)
        # jp sorts keys, so the whole document is compared by its length.
        ours, theirs = (a.stat().st_size if query == "@" else a.read_bytes() for a in answers)
        if ours != theirs:
            sys.exit(f"the answers to {query} differ")
        cost, peer = measure(jpcheck, "eval", *arguments), measure(jp, *arguments)
        tenth = measure(jpcheck, "eval", "-f", small, query)
        print(
            f"  {query}: {cost}; jp {peer}; {peer.seconds / cost.seconds:.1f} times as fast, "
            f"in {cost.megabytes / size:.1f} times the document; "
            f"{cost.seconds / tenth.seconds:.1f} times the time of a tenth"
        )


def compare_suites(jpcheck: str, folder: Path, cases: int) -> None:
    print(f"suites of {cases // 10} and {cases} cases")
    costs: dict[str, list[Cost]] = {}
    for count in (cases // 10, cases):
        suite = folder / f"suite{count}.json"
        write_suite(suite, count)
        run: list[str | Path] = ["run", "-d", suite]
        gate = [*run, "--baseline", folder / f"known{count}.json"]
        commands: dict[str, list[str | Path]] = {
            "run": run,
            "run --update-baseline": [*gate, "--update-baseline"],
            "run --baseline --out": [*gate, "--out", folder / "out"],
            "suite lint": ["suite", "lint", suite],
        }
        for name, command in commands.items():
            costs.setdefault(name, []).append(measure(jpcheck, *command))
    for name, (small, large) in costs.items():
        print(
            f"  {name}: {small}; {large}; {large.seconds / small.seconds:.1f} times the time, "
            f"{large.megabytes / small.megabytes:.1f} times the memory"
        )


def main() -> None:
    jp = shutil.which("jp")
    if len(sys.argv) < 2 or not jp:
        sys.exit(f"{__doc__}\nIt needs jp on the PATH.")
    jpcheck = sys.argv[1]
    with tempfile.TemporaryDirectory() as scratch:
        compare_eval(jpcheck, jp, Path(scratch), int((sys.argv[2:] or ["400000"])[0]))
        compare_suites(jpcheck, Path(scratch), int((sys.argv[3:] or ["200000"])[0]))


if __name__ == "__main__":
    main()
