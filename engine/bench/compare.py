"""Times the library beside its fastest peers, and `jpcheck eval` beside `jp`; prints Markdown."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from processes import best_run
from workloads import REALISTIC, RECORDS, Workload, official, write_records

HERE = Path(__file__).resolve().parent
MEASURES = ["compile", "evaluate", "evaluate and write"]


@dataclass
class Timing:
    nanoseconds: list[float]
    answer: object


def build_peers(folder: Path) -> dict[str, list[str]]:
    go = str(folder / "go-timer")
    subprocess.run(["go", "build", "-buildvcs=false", "-o", go, "."], cwd=HERE / "go", check=True)
    cargo = ["cargo", "build", "--quiet", "--release", "--locked", "--target-dir", str(folder)]
    subprocess.run(cargo, cwd=HERE / "rust", check=True)
    return {
        "rust": [str(folder / "release" / "timer")],
        "go": [go, "classic"],
        "go-community": [go, "community"],
    }


def time_all(command: list[str], document: Path, texts: list[str]) -> list[Timing | None]:
    done = subprocess.run([*command, str(document), *texts], stdout=subprocess.PIPE, check=True)
    lines = done.stdout.splitlines()
    return [
        None if times == b"failed" else Timing([*map(float, times.split())], json.loads(answer))
        for times, answer in zip(lines[::2], lines[1::2], strict=True)
    ]


def show(nanoseconds: float) -> str:
    scale, unit = (1e6, "ms") if nanoseconds >= 1e6 else (1, "ns")
    return f"{nanoseconds / scale:,.{int(nanoseconds / scale < 100)}f} {unit}"


def faster(one: Timing | None, other: Timing | None) -> Timing | None:
    return one and other and Timing([*map(min, one.nanoseconds, other.nanoseconds)], one.answer)


def compare_group(
    timer: str, peers: dict[str, list[str]], document: Path, workloads: list[Workload], rounds: int
) -> list[list[float]]:
    """Prints a row for each workload, and returns its ratios to the fastest peer."""
    theirs: dict[str, list[Timing | None]] = {}
    # The programs take turns, so that a change in the machine's speed reaches them all.
    for _ in range(rounds):
        for name, command in {"": [timer], **peers}.items():
            texts = [(name and work.fallback) or work.expression for work in workloads]
            timings = time_all(command, document, texts)
            theirs[name] = [*map(faster, timings, theirs.get(name, timings))]
    ours = theirs.pop("")
    rows = []
    for index, (work, own) in enumerate(zip(workloads, ours, strict=True)):
        rivals = {name: timing for name, timings in theirs.items() if (timing := timings[index])}
        if not own or not rivals:
            sys.exit(f"{work.name}: it fails in the engine or in every peer")
        for name, timing in rivals.items():
            if timing.answer != own.answer:
                sys.exit(f"{work.name}: {name} gives another answer")
        cells, ratios = ["", "", ""], []
        for measure in range(3 if work.is_evaluated else 1):
            best, name = min((timing.nanoseconds[measure], name) for name, timing in rivals.items())
            ratios.append(best / own.nanoseconds[measure])
            cells[measure] = f"{show(own.nanoseconds[measure])}, {ratios[-1]:.1f}× {name}"
        print("|", " | ".join([work.name, *cells]), "|", flush=True)
        rows.append(ratios)
    return rows


def compare_programs(jpcheck: str, records: Path) -> None:
    arguments = ["-c", "-f", str(records), REALISTIC[0].expression]
    own, other = best_run([jpcheck, "eval", *arguments]), best_run(["jp", *arguments])
    if json.loads(own.output) != json.loads(other.output):
        sys.exit("jp gives another answer")
    size = records.stat().st_size
    print(f"\n| {size / 1e6:.0f} MB, end to end | time | peak memory |\n| --- | --- | --- |")
    for name, run in ("jpcheck eval", own), ("jp", other):
        print(
            f"| `{name}` | {run.seconds:.2f} s ({run.seconds / own.seconds:.1f}×) "
            f"| {run.memory / 1e6:.0f} MB ({run.memory / size:.1f}× the document) |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a release build with the target engine_timer")
    parser.add_argument("--suite", type=Path, help="a suite file with `bench` cases")
    options = parser.parse_args()
    build = options.build.resolve()
    peers = build_peers(build / "peers")
    with tempfile.TemporaryDirectory() as scratch:
        records = Path(scratch) / "records.json"
        write_records(records, RECORDS)
        # First, while this process is small: a child's peak memory starts from its parent's.
        compare_programs(str(build / "bin" / "jpcheck"), records)
        groups = official(options.suite, Path(scratch)) if options.suite else []
        print("\n| workload |", " | ".join(MEASURES), "|\n| --- | --- | --- | --- |")
        rows = []
        for document, workloads in [*groups, (records, REALISTIC)]:
            timer, rounds = str(build / "bin" / "engine_timer"), 2 if document == records else 12
            rows += compare_group(timer, peers, document, workloads, rounds)
    for title, summary in ("geometric mean", statistics.geometric_mean), ("least", min):
        columns = [[row[i] for row in rows if i < len(row)] for i in range(len(MEASURES))]
        print(f"| **{title}** |", " | ".join(f"**{summary(c):.1f}×**" for c in columns), "|")


if __name__ == "__main__":
    main()
