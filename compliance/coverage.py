"""Measure the engine's branch coverage by our suite and by the official suites.

docs/performance/suite.md gives the method and the figures. Needs clang, llvm-profdata and llvm-cov.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ASIDE_FILE = ROOT / "compliance" / "coverage-aside.txt"
EDITIONS = ("community", "classic")
TARGET_PERCENT = 95
REASONS = ("allocation", "limit", "tooling", "open", "impossible")
PARTS = {
    "lexer": ("lexer.c",),
    "parser": ("parser.c", "resolve.c", "compile.c"),
    "evaluator": ("evaluate.c", "evaluator.c", "path.c", "slice.c", "compare.c", "arithmetic.c"),
    "functions": ("call.c", "functions.c", "sort.c", "builtins_*.c"),
}


class Branch(NamedTuple):
    """One outcome of one condition."""

    file: str
    line: int
    column: int
    function: str
    outcome: str
    condition: str


class Aside(NamedTuple):
    """A line of coverage-aside.txt."""

    reason: str
    function: str
    outcome: str
    condition: str

    def matches(self, branch: Branch) -> bool:
        return (
            fnmatchcase(branch.function, self.function)
            and fnmatchcase(branch.outcome, self.outcome)
            and fnmatchcase(branch.condition, self.condition)
        )


def read_asides() -> list[Aside]:
    asides = []
    for number, line in enumerate(ASIDE_FILE.read_text(encoding="utf-8").splitlines(), 1):
        if line and not line.startswith("#"):
            fields = line.split(maxsplit=3)
            if len(fields) != len(Aside._fields) or fields[0] not in REASONS:
                raise ValueError(f"{ASIDE_FILE}:{number}: not REASON FUNCTION OUTCOME CONDITION")
            asides.append(Aside(*fields))
    return asides


def part_of(file: str) -> str | None:
    for part, patterns in PARTS.items():
        if any(fnmatchcase(file, pattern) for pattern in patterns):
            return part
    return None


def run(*words: str | Path, env: dict[str, str] | None = None) -> str:
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True, env=env).stdout


def build(folder: Path) -> Path:
    options = (
        "-DCMAKE_C_COMPILER=clang",
        "-DCMAKE_BUILD_TYPE=None",
        "-DCMAKE_C_FLAGS=-O0 -fprofile-instr-generate -fcoverage-mapping",
        "-DBUILD_TESTING=OFF",
    )
    run("cmake", "-S", ROOT, "-B", folder, "-G", "Ninja", *options)
    run("cmake", "--build", folder, "--target", "jpcheck")
    return folder / "bin" / "jpcheck"


def source_text(lines: list[bytes], region: list[int]) -> str:
    first_line, first_column, last_line, last_column = region[:4]
    span = lines[first_line - 1 : last_line]
    span[-1] = span[-1][: last_column - 1]
    span[0] = span[0][first_column - 1 :]
    return " ".join(b" ".join(span).decode().split())


def read_branches(export: str) -> dict[Branch, bool]:
    """Tell for each branch in the measured files whether it was taken."""
    taken = {}
    for function in json.loads(export)["data"][0]["functions"]:
        path = Path(function["filenames"][0])
        if path.parent.parent != ROOT / "engine" / "src" or not part_of(path.name):
            continue
        lines = path.read_bytes().splitlines()
        name = function["name"].rpartition(":")[2]
        for region in function["branches"]:
            line, column, _, _, if_true, if_false, file_id = region[:7]
            if file_id != 0:  # The condition stands in a macro's body.
                continue
            condition = source_text(lines, region)
            for outcome, count in (("true", if_true), ("false", if_false)):
                taken[Branch(path.name, line, column, name, outcome, condition)] = count > 0
    if not taken:
        raise ValueError("llvm-cov reported no branch of the engine")
    return taken


def measure(program: Path, suites: dict[str, Path]) -> dict[Branch, bool]:
    """Run the reference on each edition's suite. A failing case stops the measurement."""
    with tempfile.TemporaryDirectory() as folder:
        profiles = []
        for edition, suite in suites.items():
            profiles.append(f"{folder}/{edition}.profraw")
            env = {**os.environ, "LLVM_PROFILE_FILE": profiles[-1]}
            run(program, "run", "--spec", edition, "-d", suite, env=env)
        merged = f"{folder}/merged.profdata"
        run("llvm-profdata", "merge", "-o", merged, *profiles)
        return read_branches(run("llvm-cov", "export", program, "-instr-profile", merged))


def reasons_to_set_aside(results: list[dict[Branch, bool]]) -> dict[Branch, str]:
    """A branch that any suite takes always counts, whatever the list says."""
    asides = read_asides()
    reasons = {}
    for branch in results[0]:
        if not any(taken[branch] for taken in results):
            for aside in asides:
                if aside.matches(branch):
                    reasons[branch] = aside.reason
                    break
    return reasons


def percent(taken: dict[Branch, bool], branches: list[Branch]) -> float:
    return 100 * sum(taken[branch] for branch in branches) / len(branches)


def print_table(results: dict[str, dict[Branch, bool]], reasons: dict[Branch, str]) -> None:
    everything = list(results["ours"])
    counted = [branch for branch in everything if branch not in reasons]
    rows = {part: [b for b in counted if part_of(b.file) == part] for part in PARTS}
    rows["all four"] = counted
    rows["open points counted"] = [b for b in everything if reasons.get(b, "open") == "open"]
    rows["only allocation aside"] = [b for b in everything if reasons.get(b) != "allocation"]
    rows["nothing aside"] = everything
    print(f"{'':24}{'branches':>10}" + "".join(f"{name:>10}" for name in results))
    for title, branches in rows.items():
        cells = "".join(f"{percent(taken, branches):9.1f}%" for taken in results.values())
        print(f"{title:24}{len(branches):10}{cells}")
    counts = Counter(reasons.values())
    print("set aside: " + ", ".join(f"{reason} {counts[reason]}" for reason in REASONS))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--official", type=Path, metavar="DIR", help="also measure DIR/community and DIR/classic"
    )
    parser.add_argument("--missed", action="store_true", help="list the branches that we miss")
    arguments = parser.parse_args()

    program = build(ROOT / "build" / "suite-coverage")
    results = {"ours": measure(program, dict.fromkeys(EDITIONS, ROOT / "compliance"))}
    if arguments.official:
        results["official"] = measure(program, {e: arguments.official / e for e in EDITIONS})
    reasons = reasons_to_set_aside(list(results.values()))
    ours = results["ours"]
    counted = [branch for branch in ours if branch not in reasons]
    if arguments.missed:
        for b in sorted(branch for branch in counted if not ours[branch]):
            print(f"{b.file}:{b.line}: {b.function} {b.outcome} {b.condition}")
    print_table(results, reasons)
    return 0 if percent(ours, counted) >= TARGET_PERCENT else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        print(f"coverage.py: {error}", file=sys.stderr)
        sys.exit(2)
