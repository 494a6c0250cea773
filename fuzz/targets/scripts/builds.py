"""Builds the targets, each way in a tree of its own under build/fuzzing."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from project import ROOT, WORKSPACE, Problem, Target

SANITIZERS = "-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"
SANITIZED = f"-O1 -gline-tables-only {SANITIZERS}"
# The code that makes and checks cases is not what the fuzzer should explore.
UNEXPLORED = ROOT / "fuzz" / "targets" / "unexplored.txt"
IGNORING = f"-fsanitize-coverage-ignorelist='{UNEXPLORED}'"
EDGES = "-fsanitize-coverage=edge,no-prune,inline-8bit-counters,pc-table"


@dataclass(frozen=True)
class Toolchain:
    name: str
    c_compiler: str
    cxx_compiler: str
    flags: str


LIBFUZZER = Toolchain(
    "libfuzzer", "clang", "clang++", f"{SANITIZED} -fsanitize=fuzzer-no-link {IGNORING}"
)
AFL = Toolchain("afl", "afl-clang-fast", "afl-clang-fast++", SANITIZED)
# Unoptimised, the edges that libFuzzer sees are the branches of the source.
DISTILLING = Toolchain(
    "distilling", "clang", "clang++", f"-O0 -DTARGET_IS_DISTILLING {EDGES} {IGNORING}"
)


def require_tools(*names: str) -> None:
    missing = [name for name in names if not shutil.which(name)]
    if missing:
        raise Problem(f"{', '.join(missing)} not found; ./dev installs what fuzzing needs")


def run_quietly(command: Sequence[object], env: Mapping[str, str] | None = None) -> str:
    """Gives the standard output, and shows all of the output only if the command fails."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words,
        env={**os.environ, **(env or {})},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if done.returncode != 0:
        raise Problem(f"{words[0]} failed:\n{done.stdout[-6000:]}{done.stderr[-6000:]}")
    return done.stdout


def build_fuzzers(
    toolchain: Toolchain, targets: Sequence[Target], subject: Sequence[Path] = (), root: Path = ROOT
) -> Path:
    """Builds the sources under `root` by the OSS-Fuzz contract, and gives its $OUT."""
    require_tools(toolchain.c_compiler, toolchain.cxx_compiler, "cmake", "ninja")
    work = root / WORKSPACE.relative_to(ROOT) / toolchain.name
    contract = {
        "CC": toolchain.c_compiler,
        "CXX": toolchain.cxx_compiler,
        "CFLAGS": toolchain.flags,
        "CXXFLAGS": toolchain.flags,
        # AFL++'s compiler takes this to mean its own driver.
        "LIB_FUZZING_ENGINE": "-fsanitize=fuzzer",
        "WORK": str(work),
        "OUT": str(work / "out"),
        "AFL_LLVM_DENYLIST": str(UNEXPLORED),
        "AFL_QUIET": "1",
        "JPCHECK_FUZZ_SUBJECT": ";".join(str(path.resolve()) for path in subject),
    }
    with tempfile.TemporaryDirectory() as sources:
        Path(sources, "jpcheck").symlink_to(root)
        script = shutil.copy(root / "fuzz" / "targets" / "build.sh", sources)
        names = [target.name for target in targets]
        run_quietly(["bash", "-eu", script, *names], {**contract, "SRC": sources})
    return work / "out"


def build_plain(name: str, options: Sequence[str], products: Sequence[str]) -> Path:
    """Builds with no fuzzing engine, and gives the folder of the products."""
    require_tools("cmake", "ninja")
    tree = WORKSPACE / name
    run_quietly(["cmake", "-S", ROOT, "-B", tree, "-G", "Ninja", *options])
    run_quietly(["cmake", "--build", tree, "--parallel", core_count(), "--target", *products])
    return tree / "bin"


def build_tool(product: str) -> Path:
    return build_plain("tools", ["-DCMAKE_BUILD_TYPE=None", "-DCMAKE_C_FLAGS=-O1"], [product])


def build_afl_mutator() -> Path:
    return build_tool("jpcheck_mutator") / "libjpcheck_mutator.so"


def core_count() -> int:
    return len(os.sched_getaffinity(0))
