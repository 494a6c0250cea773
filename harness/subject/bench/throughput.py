"""Measures what the harness adds to a subject's own time.

    throughput.py JPCHECK --adapter CMD    `jpcheck run` against the adapter reading a file
    throughput.py JPCHECK --exe CMD        `jpcheck run` against one start per case, in turn

The cases are those of a suite, repeated. Cases that the subject fails are left out first, so that
neither side is measured on time-outs or on printing failures.
"""

import argparse
import itertools
import json
import os
import shlex
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Case = dict[str, Any]


def passing_cases(run: list[str], suite: list[str], folder: Path) -> list[tuple[str, Case]]:
    """Returns the document and the case, for each case that passes."""
    subprocess.run([*run, *suite, "--out", folder], stdout=subprocess.DEVNULL, check=False)
    stored = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    found = []
    for verdict in stored["runs"][0]["verdicts"]:
        if isinstance(verdict, int):
            case = stored["cases"][verdict]
            expected = case["expected"]
            if "result" in expected:
                expected = {"result": json.loads(expected["result"])}
            expression = {"expression": case.get("expression", "")}
            found.append((stored["documents"][case["document"]], expression | expected))
    return found


def write_suite(cases: list[tuple[str, Case]], path: Path) -> None:
    groups = [
        f'{{"given": {given}, "cases": {json.dumps([case for _, case in group])}}}'
        for given, group in itertools.groupby(cases, key=lambda pair: pair[0])
    ]
    path.write_text("[" + ",\n".join(groups) + "]", encoding="utf-8")


def from_a_file(
    command: list[str], cases: list[tuple[str, Case]], folder: Path
) -> Callable[[], None]:
    requests, replies = folder / "requests", folder / "replies"
    lines = (
        f'{{"id":{number},"expression":{json.dumps(case["expression"])},"given":{given}}}\n'
        for number, (given, case) in enumerate(cases, 1)
    )
    requests.write_text("".join(lines), encoding="utf-8")

    def work() -> None:
        with requests.open("rb") as source, replies.open("wb") as sink:
            subprocess.run(command, stdin=source, stdout=sink, check=True)

    work()
    if replies.read_bytes().count(b"\n") != len(cases) + 1:
        raise SystemExit("the adapter did not answer every request")
    return work


def in_turn(command: list[str], cases: list[tuple[str, Case]], folder: Path) -> Callable[[], None]:
    """The cheapest loop there is: no shell, no pipes, and nothing read or judged."""
    documents = {given: folder / f"document-{n}" for n, (given, _) in enumerate(cases)}
    for given, path in documents.items():
        path.write_text(given, encoding="utf-8")
    quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    environment = dict(os.environb)

    def work() -> None:
        for given, case in cases:
            actions = [(os.POSIX_SPAWN_OPEN, 0, documents[given], os.O_RDONLY, 0), *quiet]
            words = [*command, "--", case["expression"]]
            os.waitpid(os.posix_spawnp(words[0], words, environment, file_actions=actions), 0)

    return work


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("jpcheck")
    subject = parser.add_mutually_exclusive_group(required=True)
    subject.add_argument("--adapter")
    subject.add_argument("--exe")
    parser.add_argument("--spec")
    parser.add_argument("-d", "--test-dir", help="the built-in suite by default")
    parser.add_argument("--cases", type=int, help="50,000 for an adapter and 1,000 for a program")
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()

    command = options.adapter or options.exe
    run = [options.jpcheck, "run", "--adapter" if options.adapter else "--exe", command]
    run += ["--any-error", *(["--spec", options.spec] if options.spec else [])]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        found = passing_cases(run, ["-d", options.test_dir] if options.test_dir else [], folder)
        count = options.cases or (50_000 if options.adapter else 1000)
        cases = list(itertools.islice(itertools.cycle(found), count))
        write_suite(cases, folder / "suite.json")
        alone = (from_a_file if options.adapter else in_turn)(shlex.split(command), cases, folder)
        run += ["-d", folder / "suite.json"]

        def harness() -> None:
            done = subprocess.run(run, capture_output=True, text=True, check=False)
            if not done.stdout.endswith(f"{count} passed, 0 failed, 0 skipped\n"):
                raise SystemExit(done.stdout[-2000:] + done.stderr)

        pairs = [(seconds(alone), seconds(harness)) for _ in range(options.rounds)]

    ratios = [run / bare if options.adapter else bare / run for bare, run in pairs]
    bare_time, run_time = (statistics.median(side) for side in zip(*pairs, strict=True))
    print(
        f"{count} cases: alone {bare_time:.3f} s, jpcheck run {run_time:.3f} s; "
        f"{statistics.median(ratios):.2f} times as {'long' if options.adapter else 'fast'} "
        f"({min(ratios):.2f} to {max(ratios):.2f} over {options.rounds} rounds)"
    )


if __name__ == "__main__":
    main()
