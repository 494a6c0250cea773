"""Real libraries with planted changes, for benchmarks. `planted.py JPCHECK` verifies each change.

A change is a slip (wrong for one class of values), a regression (a careless pull request) or a
fix of a real fault. Every third slip is held out: to keep the measure fair, do not read the files
held_out_* or their witnesses while tuning the fuzzer.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

HERE = Path(__file__).resolve().parent
EDITIONS = {"python": "classic", "js-community": "community", "js": "classic"}


@dataclass(frozen=True)
class Change:
    name: str  # unique within its library
    kind: Literal["slip", "regression", "fix"]
    held_out: bool
    in_known_fault: bool  # the function or piece of the parser that it touches is faulty already
    expression: str  # with `given`, a case whose verdict the change turns
    given: Any


@dataclass(frozen=True)
class Library:
    name: str
    edition: str
    folder: Path

    def words(self, *changes: str) -> list[str]:
        """The adapter's command, with the named changes applied."""
        program: list[str | Path]
        if self.name == "python":
            program = [self.folder / "venv/bin/python", "-E", "-B", HERE / "python/adapter.py"]
        else:
            program = ["node", HERE / self.name / "adapter.mjs"]
        return [*map(str, program), str(self.folder), *changes]

    def command(self, *changes: str) -> str:
        """The same as one argument for `--adapter`."""
        return shlex.join(self.words(*changes))

    def changes(self) -> list[Change]:
        return [Change(**row) for row in json.loads(output(self.words("--list")))]


def output(words: Sequence[str | Path], allowed: Sequence[int] = (0,)) -> str:
    done = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in allowed:
        raise RuntimeError(f"{shlex.join(map(str, words))}: {done.stderr.strip()}")
    return done.stdout


def library(jpcheck: str | Path, name: str) -> Library:
    """Finds a library, and installs it if need be."""
    # The cache may hold the folders of several releases, and only jpcheck knows which is its own.
    for _ in range(2):
        said = output([jpcheck, "impl", "install", name])
        if found := re.search(r"already installed in (.+)", said):
            return Library(name, EDITIONS[name], Path(found[1]))
    raise RuntimeError(f"jpcheck names no folder for {name}")


def libraries(jpcheck: str | Path) -> list[Library]:
    return [library(jpcheck, name) for name in EDITIONS]


def conforms(jpcheck: str, command: str, change: Change) -> bool:
    words = [jpcheck, "compare", "--adapter", command, "--", change.expression]
    done = subprocess.run(
        words, input=json.dumps(change.given), capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode not in (0, 1):
        raise RuntimeError(f"{change.name}: {done.stderr.strip()}")
    return done.returncode == 0


def failures(jpcheck: str, command: str, suites: Sequence[str]) -> set[str]:
    """The cases that an adapter fails, of the suites or else of the built-in one."""
    with tempfile.TemporaryDirectory() as out:
        chosen = [word for suite in suites for word in ("-d", suite)]
        output([jpcheck, "run", "--adapter", command, "--out", out, *chosen], allowed=(0, 1))
        results = json.loads(Path(out, "results.json").read_text(encoding="utf-8"))
    return {
        "{file},{group},{index} {expression}".format(**results["cases"][verdict["case"]])
        for verdict in results["runs"][0]["verdicts"]
        if isinstance(verdict, dict) and verdict["verdict"] not in ("pass", "open", "skipped")
    }


def problems(jpcheck: str, subject: Library, suites: Sequence[str]) -> Iterator[str]:
    changes = subject.changes()
    if len({change.name for change in changes}) < len(changes):
        yield "two changes have one name"
    known = failures(jpcheck, subject.command(), suites)
    for change in changes:
        is_fix = change.kind == "fix"
        if conforms(jpcheck, subject.command(), change) == is_fix:
            yield f"{change.name}: the witness {'passes' if is_fix else 'fails'} without it"
        if conforms(jpcheck, subject.command(change.name), change) != is_fix:
            yield f"{change.name}: the witness {'fails' if is_fix else 'passes'} with it"
        if is_fix:
            for case in sorted(failures(jpcheck, subject.command(change.name), suites) - known):
                yield f"{change.name}: breaks {case}"


def main() -> int:
    parser = argparse.ArgumentParser(description="Verifies every planted change.")
    parser.add_argument("jpcheck")
    parser.add_argument("--library", choices=EDITIONS, action="append", help="only this one")
    parser.add_argument("--suite", action="append", default=[], help="try the fixes on this suite")
    options = parser.parse_args()
    count = 0
    for name in options.library or EDITIONS:
        subject = library(options.jpcheck, name)
        for problem in problems(options.jpcheck, subject, options.suite):
            print(f"{name}: {problem}", flush=True)
            count += 1
        kinds = [change.kind for change in subject.changes()]
        print(f"{name}:", ", ".join(f"{kinds.count(k)} {k}" for k in dict.fromkeys(kinds)))
    print(f"{count} problems")
    return 1 if count else 0


if __name__ == "__main__":
    sys.exit(main())
