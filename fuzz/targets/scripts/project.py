"""The fuzz targets, and where their files are."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
CORPUS = ROOT / "corpus"
WORKSPACE = ROOT / "build" / "fuzzing"


class Problem(Exception):
    """The work could not be done; the message says why."""


@dataclass(frozen=True)
class Target:
    name: str
    mutator: str  # a format of fuzz/mutate/mutate.h
    dictionaries: tuple[str, ...]
    max_length: int
    corpus: str  # the target whose seeds it starts from

    @property
    def program(self) -> str:
        return f"fuzz_{self.name}"

    @property
    def seeds_file(self) -> Path:
        return CORPUS / f"{self.corpus}.seeds"

    @property
    def failures_folder(self) -> Path:
        return CORPUS / "failures" / self.corpus

    def corpus_files(self) -> list[Path]:
        return [self.seeds_file, *sorted(self.failures_folder.glob("*"))]

    def inputs(self) -> list[bytes]:
        """The seeds, and every input that ever failed."""
        seeds, *failures = self.corpus_files()
        return unpack(seeds.read_bytes()) + [path.read_bytes() for path in failures]


# An expression needs over 4,096 bytes to nest brackets past the limit.
TARGETS = {
    target.name: target
    for target in (
        Target("parser", "expression", ("jmespath", "json"), 4500, "parser"),
        Target("ternary", "off", (), 256, "ternary"),
        Target("evaluator", "case", ("jmespath", "json"), 4500, "evaluator"),
        Target("json", "json", ("json",), 4500, "json"),
        Target("suite", "json", ("json", "harness"), 4096, "suite"),
        Target("reply", "json", ("json", "harness"), 4096, "reply"),
        Target("baseline", "json", ("json", "harness"), 4096, "baseline"),
        Target("results", "json", ("json", "harness"), 8192, "results"),
        Target("beside", "case", ("jmespath", "json"), 1024, "evaluator"),
    )
}
OWN_TARGETS = [target for target in TARGETS.values() if target.name != "beside"]
ENGINE_TARGETS = [TARGETS[name] for name in ("parser", "ternary", "evaluator", "json")]


def unpack(seeds: bytes) -> list[bytes]:
    """The inputs of a seeds file: one a line, with %XX for a byte."""
    lines = seeds.removesuffix(b"\n").split(b"\n") if seeds else []
    return [re.sub(rb"%([0-9A-F]{2})", lambda m: bytes([int(m[1], 16)]), line) for line in lines]


def pack(inputs: list[bytes]) -> bytes:
    """A seeds file in plain ASCII, shortest first."""
    # White space at the end of a line is escaped too, since editors strip it.
    awkward = re.compile(rb"[^\t -$&-~]|[\t ]\Z")
    ordered = sorted(set(inputs), key=lambda data: (len(data), data))
    return b"".join(awkward.sub(lambda m: b"%%%02X" % m[0][0], data) + b"\n" for data in ordered)
