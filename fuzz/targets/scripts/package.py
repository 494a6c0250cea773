"""Puts each target's seeds, dictionary and options beside it, as OSS-Fuzz expects them."""

import hashlib
import sys
import zipfile
from pathlib import Path

from project import CORPUS, TARGETS, Target


def input_name(data: bytes) -> str:
    """What libFuzzer itself calls an input."""
    return hashlib.sha1(data, usedforsecurity=False).hexdigest()


def package(target: Target, out: Path) -> None:
    with zipfile.ZipFile(out / f"{target.program}_seed_corpus.zip", "w") as archive:
        for data in sorted(set(target.inputs())):
            archive.writestr(input_name(data), data)
    if target.dictionaries:
        words = [(CORPUS / f"{name}.dict").read_bytes() for name in target.dictionaries]
        (out / f"{target.program}.dict").write_bytes(b"".join(words))
    (out / f"{target.program}.options").write_text(f"[libfuzzer]\nmax_len = {target.max_length}\n")


if __name__ == "__main__":
    for name in sys.argv[2:]:
        package(TARGETS[name], Path(sys.argv[1]))
