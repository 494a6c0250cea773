"""The source tree that is being packaged, and how to build it."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def declared(pattern: str) -> str:
    (value,) = re.findall(pattern, (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))
    return str(value)


VERSION = declared(r"project\(jpcheck VERSION (\S+)")
SUMMARY = declared(r'DESCRIPTION "(.*)"')
LEAST_CMAKE = declared(r"cmake_minimum_required\(VERSION (\S+)\)")


def run(*command: object, cwd: Path | None = None) -> str:
    """Gives the standard output, and shows all of the output only if the command fails."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(
            words, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace", check=False
        )
    except OSError as problem:
        raise SystemExit(f"cannot run {words[0]}: {problem.strerror}") from None
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(words)} failed:\n{done.stdout[-6000:]}{done.stderr[-6000:]}")
    return done.stdout


def build(work: Path, options: list[str]) -> Path:
    """Builds the program in work/tree, installs it in work/prefix, and gives that folder."""
    tree, prefix = work / "tree", work / "prefix"
    run("cmake", "-S", ROOT, "-B", tree, "-G", "Ninja", "-DBUILD_TESTING=OFF", *options)
    run("cmake", "--build", tree, "--parallel", os.cpu_count() or 1, "--target", "jpcheck")
    run("cmake", "--install", tree, "--prefix", prefix, "--strip")
    return prefix
