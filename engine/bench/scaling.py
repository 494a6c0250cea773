"""Runs `jpcheck eval` on each job at one size and at ten times it; prints Markdown."""

import argparse
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from processes import Run, best_run

SIZE = 100_000
# Pieces of text for a size. They are written one by one, because a child's peak memory starts
# from its parent's.
Text = Callable[[int], Iterable[str]]


def repeat(start: str, piece: str, end: str) -> Text:
    def pieces(size: int) -> Iterable[str]:
        yield start
        for index in range(size):
            yield piece.replace("#", str(index * 7919 % size))
        yield end

    return pieces


def fixed(text: str) -> Text:
    return lambda _: [text]


KEYS = repeat("{", '"key#":#,', '"z":0}')
RECORDS = repeat("[", '{"k":"key#","n":#},', '{"k":"z","n":0}]')
STRING = repeat('"', "aaaaaaé,", '"')
JOBS: dict[str, tuple[Text, Text]] = {
    "`merge`": (fixed("length(merge(@, @, @))"), KEYS),
    "`from_items`": (fixed("length(from_items(items(@)))"), KEYS),
    "object equality": (fixed("from_items(reverse(items(@))) == @"), KEYS),
    "a look-up for each key": (fixed("length(values(@)[?@ != $.z])"), KEYS),
    "`group_by`": (fixed("length(group_by(@, &k))"), RECORDS),
    "`sort_by`": (fixed("sort_by(@, &k)[0]"), RECORDS),
    "slices of one string": (fixed("length(split(@, ',')[?$[1:3] != $[-3:]])"), STRING),
    "a stepped slice": (fixed("length(@[::-3])"), STRING),
    "`replace`": (fixed("length(replace(@, 'aa', 'bbb'))"), STRING),
    "`split` and `join`": (fixed("length(join('', split(@, '')))"), STRING),
    "`find_last`": (fixed("find_last(@, join('', [@[:-9], 'b']))"), STRING),
    "a ternary chain": (repeat("", "a# ? b : ", "c"), fixed("{}")),
    "a wide hash": (repeat("length({", "k#: @, ", "z: @})"), fixed("1")),
    "a wide `let`": (repeat("let ", "$v# = @, ", "$z = @ in $v1"), fixed("1")),
}


def run_job(jpcheck: Path, job: tuple[Text, Text], size: int) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        paths = [Path(scratch) / "expression", Path(scratch) / "document"]
        for path, text in zip(paths, job, strict=True):
            with path.open("w", encoding="utf-8") as file:
                file.writelines(text(size))
        return best_run([str(jpcheck), "eval", "-e", str(paths[0]), "-f", str(paths[1])])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a release build")
    jpcheck = parser.parse_args().build / "bin" / "jpcheck"
    print(f"| job | time at {SIZE * 10:,} | growth of time | growth of memory |")
    print("| --- | --- | --- | --- |")
    for name, job in JOBS.items():
        small, large = (run_job(jpcheck, job, size) for size in (SIZE, SIZE * 10))
        print(
            f"| {name} | {large.seconds:.2f} s | {large.seconds / small.seconds:.1f}× "
            f"| {large.memory / small.memory:.1f}× |",
            flush=True,
        )


if __name__ == "__main__":
    main()
