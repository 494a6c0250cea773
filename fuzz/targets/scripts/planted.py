"""Plants faults one at a time in a scratch copy of the engine, and times their discovery.

Prints a Markdown table. Exits 1 if a fault escapes every target while the mutator is on.
"""

import argparse
import os
import resource
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import builds
from engines import LibFuzzer, Plan
from faults import FAULTS, Fault
from fuzzing import failure_of
from project import ROOT, TARGETS, Problem

NOT_SOURCE = shutil.ignore_patterns(".git", "build", "build-*", "node_modules")


@dataclass(frozen=True)
class Bench:
    copy: Path  # of the project
    sound: Path  # the targets as built before any fault
    seconds: int
    seeds: int


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _fuzz_once(plan: Plan, cpu_seconds: int) -> float:
    """The CPU seconds until it stopped by itself, or infinity."""
    command, changes = LibFuzzer().command(plan, 0)
    before = children_cpu()
    done = subprocess.run(
        ["prlimit", f"--cpu={cpu_seconds}", "--core=0", *command],
        env=os.environ | changes,
        capture_output=True,
        check=False,
    )
    return float("inf") if done.returncode == -signal.SIGKILL else children_cpu() - before


def time_to_find(bench: Bench, plan: Plan) -> float:
    """CPU seconds from an empty corpus to an input that fails only with the fault, or infinity."""
    plan.inputs.mkdir()
    spent, restarts = 0.0, 0
    while spent < bench.seconds - 1:
        seed = (plan.seed or 0) + 1000 * restarts
        spent += _fuzz_once(replace(plan, seed=seed), round(bench.seconds - spent))
        finds = LibFuzzer().finds(plan)
        if not finds and spent < bench.seconds - 1:
            raise Problem(f"{plan.program} stopped early, and without a find")
        for find in finds:
            if failure_of(replace(plan, out=bench.sound), find):
                raise Problem(f"{plan.program.name} fails with no fault, on {find.read_bytes()!r}")
            if failure_of(plan, find):
                return spent
            # The mutator runs on the faulty engine too, and its own crash is no find.
            find.unlink()
        restarts += 1
    return float("inf")


def times(bench: Bench, out: Path, name: str, mutator: bool) -> list[float]:
    found = []
    for seed in range(1, bench.seeds + 1):
        with tempfile.TemporaryDirectory() as state:
            plan = Plan(TARGETS[name], out, Path(state), seed=seed, mutator=mutator)
            found.append(time_to_find(bench, plan))
    return found


def shown(bench: Bench, found: list[float]) -> str:
    def one(seconds: float) -> str:
        return f"{seconds:.1f}" if seconds <= bench.seconds else f"> {bench.seconds}"

    median = one(statistics.median(found))
    return median if len(found) == 1 else f"{median} ({one(max(found))})"


def try_fault(bench: Bench, fault: Fault) -> bool:
    path = bench.copy / fault.path
    source = path.read_text()
    path.write_text(fault.planted_in(source))
    names = [fault.target, *(["ternary"] if fault.in_ternary else [])]
    out = builds.build_fuzzers(builds.LIBFUZZER, [TARGETS[name] for name in names], root=bench.copy)
    path.write_text(source)

    guided = times(bench, out, fault.target, mutator=True)
    blind = times(bench, out, fault.target, mutator=False)
    ternary = times(bench, out, "ternary", mutator=False) if fault.in_ternary else []
    cells = [shown(bench, found) if found else "" for found in (guided, blind, ternary)]
    print(f"| {fault.name} | {fault.target} | {' | '.join(cells)} |", flush=True)
    return any(found and max(found) <= bench.seconds for found in (guided, ternary))


def benchmark(faults: list[Fault], seconds: int, seeds: int) -> bool:
    builds.require_tools("prlimit")
    for fault in faults:
        fault.planted_in((ROOT / fault.path).read_text())
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch, "copy"), Path(scratch, "sound"), seconds, seeds)
        shutil.copytree(ROOT, bench.copy, ignore=NOT_SOURCE)
        targets = [TARGETS[name] for name in {"ternary", *(fault.target for fault in faults)}]
        shutil.copytree(
            builds.build_fuzzers(builds.LIBFUZZER, targets, root=bench.copy), bench.sound
        )
        print("| fault | target | with the mutator | without | `ternary` target |")
        print("| --- | --- | ---: | ---: | ---: |", flush=True)
        found = [try_fault(bench, fault) for fault in faults]
    print(f"\n{found.count(True)} of {len(found)} faults found within {seconds} s of CPU")
    return all(found)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time", type=int, default=60, help="CPU seconds for each run")
    parser.add_argument("--seeds", type=int, default=1, help="runs to give the median and worst of")
    parser.add_argument("--only", default="", metavar="TEXT", help="faults with this in their name")
    options = parser.parse_args()
    faults = [fault for fault in FAULTS if options.only in fault.name]
    if not faults or options.time < 2 or options.seeds < 1:
        parser.error("that leaves nothing to run")
    try:
        return 0 if benchmark(faults, options.time, options.seeds) else 1
    except Problem as problem:
        print(f"error: {problem}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
