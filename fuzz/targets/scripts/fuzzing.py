"""Runs a target under an engine, and makes a short report of what fails."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

from engines import HANG_SECONDS, Engine, Plan
from package import input_name
from project import Problem

REPORT_LINES = 25


@dataclass(frozen=True)
class Outcome:
    seconds: float
    cpu_seconds: float
    executions: int
    finds: list[Path]

    def __str__(self) -> str:
        return (
            f"{self.executions:,} executions in {self.seconds:.0f} s "
            f"({self.cpu_seconds:.0f} s of CPU)"
        )


def seed_archive(plan: Plan) -> zipfile.ZipFile:
    return zipfile.ZipFile(plan.out / f"{plan.target.program}_seed_corpus.zip")


def add_seeds(plan: Plan) -> list[Path]:
    with seed_archive(plan) as archive:
        archive.extractall(plan.inputs)
        return [plan.inputs / name for name in archive.namelist()]


def failure_of(plan: Plan, *inputs: Path) -> str | None:
    """What the program prints as it fails on the inputs, or None if it does not."""
    try:
        done = subprocess.run(
            [plan.program, *inputs],
            capture_output=True,
            timeout=HANG_SECONDS + len(inputs),
            check=False,
        )
    except subprocess.TimeoutExpired:
        return f"ORACLE: no end within {HANG_SECONDS} s"
    return (done.stderr + done.stdout).decode(errors="replace") if done.returncode else None


def essence(failure: str) -> str:
    """The oracle's or sanitizer's own words, safe for a terminal."""
    start = re.search(r"ORACLE: |^.*runtime error: |ERROR: ", failure, re.MULTILINE)
    text = failure[start.start() if start else 0 :]
    if text.startswith("ORACLE"):
        text = re.split(r"\n(?:==\d+== ?ERROR|Reading \d+ bytes)", text)[0]
    lines = text.rstrip().split("\n")[:REPORT_LINES]
    return "\n".join("".join(c if c.isprintable() else "?" for c in line) for line in lines)


def first_failing(plan: Plan, inputs: list[Path]) -> Path | None:
    """Bisects, since starting a program costs far more than running an input."""
    if not inputs or failure_of(plan, *inputs) is None:
        return None
    if len(inputs) == 1:
        return inputs[0]
    half = len(inputs) // 2
    return first_failing(plan, inputs[:half]) or first_failing(plan, inputs[half:])


def _cpu_so_far(pid: int) -> float:
    """With its descendants. AFL++ never waits for the last of them, so rusage would miss it."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    own = sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")  # utime, stime, cutime, cstime
    return own + sum(_cpu_so_far(int(child)) for child in children)


def _log(plan: Plan, worker: int) -> Path:
    return plan.state / f"worker{worker}.log"


def _executions(engine: Engine, plan: Plan, jobs: int) -> int:
    logs = [_log(plan, worker).read_text(errors="replace") for worker in range(jobs)]
    return sum(engine.executions(plan, worker, log) for worker, log in enumerate(logs))


def _start(engine: Engine, plan: Plan, worker: int) -> subprocess.Popen[bytes]:
    command, changes = engine.command(plan, worker)
    with _log(plan, worker).open("wb") as log:
        return subprocess.Popen(
            command, env=os.environ | changes, stdin=subprocess.DEVNULL, stdout=log, stderr=log
        )


def _watch(
    engine: Engine, plan: Plan, workers: list[subprocess.Popen[bytes]], cpu: list[float]
) -> None:
    """Returns when all have ended, or one has failed or found something. Keeps `cpu` up to date."""
    started = shown = time.monotonic()
    while any(worker.poll() is None for worker in workers):
        if any(worker.returncode for worker in workers):
            return
        if any(worker.returncode == 0 for worker in workers) and engine.finds(plan):
            return
        cpu[:] = [max(seconds, _cpu_so_far(worker.pid)) for seconds, worker in zip(cpu, workers)]
        if sys.stderr.isatty() and time.monotonic() - shown >= 1:
            shown = time.monotonic()
            count = _executions(engine, plan, len(workers))
            print(f"\r{shown - started:.0f} s, {count:,} executions", end="", file=sys.stderr)
        time.sleep(0.2)


def run(engine: Engine, plan: Plan, jobs: int) -> Outcome:
    """Fuzzes until the plan is spent, something is found, or Ctrl-C."""
    plan.inputs.mkdir(parents=True, exist_ok=True)
    started, cpu = time.monotonic(), [0.0] * jobs
    workers: list[subprocess.Popen[bytes]] = []
    failed = []
    try:
        for worker in range(jobs):
            workers.append(_start(engine, plan, worker))
        _watch(engine, plan, workers, cpu)
        failed = [worker for worker, process in enumerate(workers) if process.returncode]
    except KeyboardInterrupt:
        pass
    finally:
        for process in workers:
            process.send_signal(signal.SIGINT)
        for process in workers:
            process.wait()
        if sys.stderr.isatty():
            print("\r\x1b[K", end="", file=sys.stderr)

    finds = engine.finds(plan)
    if failed and not finds:
        log = _log(plan, failed[0])
        ending = log.read_text(errors="replace")[-3000:]
        raise Problem(f"the fuzzer stopped without a find; {log} ends:\n{ending}")
    executions = _executions(engine, plan, len(workers))
    return Outcome(time.monotonic() - started, sum(cpu), executions, finds)


def report(engine: Engine, plan: Plan, find: Path) -> Path:
    """Minimises a find, says what it shows and how to repeat it, and gives the file."""
    smaller = plan.state / "minimised"
    smaller.unlink(missing_ok=True)
    engine.minimise(plan, find, smaller)
    data = (smaller if smaller.exists() and failure_of(plan, smaller) else find).read_bytes()
    kept = plan.state / "failures" / input_name(data)[:12]
    kept.parent.mkdir(exist_ok=True)
    kept.write_bytes(data)

    failure = failure_of(plan, kept)
    if not failure:
        print(f"No input repeats it, so it may lie in the mutator. The logs are in {plan.state}.")
        return kept
    print(essence(failure))
    print(f"\nInput ({len(data)} bytes): {data[:300]!r}")
    edition = [f"JPCHECK_SPEC={os.environ['JPCHECK_SPEC']}"] if "JPCHECK_SPEC" in os.environ else []
    words = [os.path.relpath(plan.program), os.path.relpath(kept)]
    print("Repeat:", *edition, shlex.join(words))
    if plan.target.corpus == plan.target.name:
        folder = os.path.relpath(plan.target.failures_folder)
        print("Keep:  ", shlex.join(["install", "-D", "-m", "644", "-t", folder, words[1]]))
    return kept


def fuzz(engine: Engine, plan: Plan, jobs: int) -> Path | None:
    """Goes on from the plan's state and the corpus, and gives the minimised find, if any."""
    title = f"{plan.target.name} under {engine.toolchain.name}"
    seeds = add_seeds(plan)
    # AFL++ passes over a seed that fails, and an earlier find is no use until it is mended.
    find = first_failing(plan, engine.finds(plan) + seeds)
    if find:
        print(f"{title}: a known input fails\n", flush=True)
        return report(engine, plan, find)
    for mended in engine.finds(plan):
        mended.rename(plan.inputs / input_name(mended.read_bytes()))

    outcome = run(engine, plan, jobs)
    print(f"{title}: {outcome}, {'a find' if outcome.finds else 'nothing found'}", flush=True)
    if not outcome.finds:
        return None
    print()
    return report(engine, plan, min(outcome.finds, key=lambda path: path.stat().st_size))
