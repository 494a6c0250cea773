"""Puts each target's seeds, dictionary and options beside it, as OSS-Fuzz expects them.

package.py ENUMERATED_SEEDS OUT TARGET...
"""

import hashlib
import json
import subprocess
import sys
import zipfile
from pathlib import Path

from project import CORPUS, TARGETS, Target


def input_name(data: bytes) -> str:
    """What libFuzzer itself calls an input."""
    return hashlib.sha1(data, usedforsecurity=False).hexdigest()


def enumerated_cases(program: Path) -> list[list[str]]:
    printed = subprocess.run([program], stdout=subprocess.PIPE, check=True).stdout
    return [json.loads(line) for line in printed.splitlines()]


def enumerated_inputs(target: Target, cases: list[list[str]]) -> list[bytes]:
    layout = {"parser": "{0}", "evaluator": "{0}\t{1}", "json": "{1}"}.get(target.corpus)
    inputs = [layout.format(*case).encode() for case in cases] if layout else []
    return [data for data in inputs if len(data) <= target.max_length]


def package(target: Target, cases: list[list[str]], out: Path) -> None:
    with zipfile.ZipFile(out / f"{target.program}_seed_corpus.zip", "w") as archive:
        for data in sorted({*target.inputs(), *enumerated_inputs(target, cases)}):
            archive.writestr(input_name(data), data)
    if target.dictionaries:
        words = [(CORPUS / f"{name}.dict").read_bytes() for name in target.dictionaries]
        (out / f"{target.program}.dict").write_bytes(b"".join(words))
    (out / f"{target.program}.options").write_text(f"[libfuzzer]\nmax_len = {target.max_length}\n")


if __name__ == "__main__":
    enumerated = enumerated_cases(Path(sys.argv[1]))
    for name in sys.argv[3:]:
        package(TARGETS[name], enumerated, Path(sys.argv[2]))
