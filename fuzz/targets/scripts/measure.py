"""Measures how much of the engine the corpus covers, with Clang's source-based coverage."""

import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

import builds
from project import ENGINE_TARGETS, ROOT, WORKSPACE

LEAST_LINES = 98.0
LEAST_BRANCHES = 95.0
OPTIONS = [
    "-DCMAKE_C_COMPILER=clang",
    "-DCMAKE_BUILD_TYPE=None",
    "-DCMAKE_C_FLAGS=-O1 -fprofile-instr-generate -fcoverage-mapping",
]
PAGES = WORKSPACE / "coverage" / "html"


@dataclass(frozen=True)
class Share:
    covered: int
    count: int

    @property
    def percent(self) -> float:
        return 100 * self.covered / self.count if self.count else 100

    def __str__(self) -> str:
        return f"{self.covered:>5}/{self.count:<5} {self.percent:6.2f}%"


def _row(name: str, summary: dict[str, dict[str, int]]) -> tuple[str, Share, Share]:
    lines, branches = summary["lines"], summary["branches"]
    return (
        name,
        Share(lines["covered"], lines["count"]),
        Share(branches["covered"], branches["count"]),
    )


def measure() -> list[tuple[str, Share, Share]]:
    """Each file's lines and branches, and last the total. Writes the annotated source too."""
    builds.require_tools("clang", "llvm-cov", "llvm-profdata")
    names = [f"replay_{target.name}" for target in ENGINE_TARGETS]
    programs = builds.build_plain("coverage", OPTIONS, [*names, "engine_whole"])
    profile = PAGES.parent / "corpus.profdata"
    with tempfile.TemporaryDirectory() as folder:
        raw = [Path(folder) / f"{name}.profraw" for name in names]
        for target, name, path in zip(ENGINE_TARGETS, names, raw):
            command = [programs / name, *target.corpus_files()]
            builds.run_quietly(command, {"LLVM_PROFILE_FILE": str(path)})
        builds.run_quietly(["llvm-profdata", "merge", "-o", profile, *raw])

    # A program holds only the files that it calls, and one that none calls must count as missed.
    subject = [programs / "libengine_whole.so", f"-instr-profile={profile}", ROOT / "engine/src"]
    pages = ["-format=html", "-show-branches=count", f"-output-dir={PAGES}"]
    builds.run_quietly(["llvm-cov", "show", *pages, *subject])
    data = json.loads(builds.run_quietly(["llvm-cov", "export", "-summary-only", *subject]))
    files, totals = data["data"][0]["files"], data["data"][0]["totals"]
    files = [file for file in files if file["summary"]["lines"]["count"] > 0]
    rows = [_row(Path(file["filename"]).name, file["summary"]) for file in files]
    return [*rows, _row("engine", totals)]


def show(check: bool) -> bool:
    """Prints the table. False if `check` is set and the corpus falls short."""
    rows = measure()
    print(f"{'':24} {'lines':>19}  {'branches':>19}")
    for name, lines, branches in rows:
        print(f"{name:24} {lines}  {branches}")
    print(f"Annotated source: {PAGES / 'index.html'}")
    _, lines, branches = rows[-1]
    if check and (lines.percent < LEAST_LINES or branches.percent < LEAST_BRANCHES):
        print(
            f"The corpus must cover {LEAST_LINES:g}% of lines and {LEAST_BRANCHES:g}% of branches."
        )
        return False
    return True
