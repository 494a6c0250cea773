"""Brings what fuzzing has found into corpus/, and from there into a compliance suite."""

import shutil
import tempfile
from pathlib import Path

import builds
from package import input_name
from project import WORKSPACE, Target, pack, unpack


def found_inputs(target: Target) -> list[bytes]:
    """What the engines have kept on this machine."""
    patterns = (f"*/state/{target.name}/inputs/*", f"*/state/{target.name}/afl/*/queue/id*")
    return [path.read_bytes() for pattern in patterns for path in WORKSPACE.glob(pattern)]


def update(target: Target) -> bool:
    """Replaces the seeds with the shortest inputs that reach every edge that any input reaches."""
    program = builds.build_fuzzers(builds.DISTILLING, [target]) / target.program
    old = unpack(target.seeds_file.read_bytes())
    candidates = {*old, *found_inputs(target)}
    failures = WORKSPACE / builds.DISTILLING.name / "failures" / target.name
    shutil.rmtree(failures, ignore_errors=True)
    failures.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as offered, tempfile.TemporaryDirectory() as kept:
        for data in candidates:
            Path(offered, input_name(data)).write_bytes(data)
        flags = ["-merge=1", "-use_counters=0", f"-artifact_prefix={failures}/"]
        builds.run_quietly([program, *flags, f"-report_slow_units={2**30}", kept, offered])
        seeds = [path.read_bytes() for path in Path(kept).iterdir()]

    # A merge drops what fails, and a fault must not leave the corpus that way.
    failed = [path.read_bytes() for path in failures.iterdir()]
    seeds += [data for data in old if data in failed]
    size = target.seeds_file.write_bytes(pack(seeds))
    print(f"{target.seeds_file.name}: {len(seeds)} of {len(candidates)} inputs, {size:,} bytes")
    if failed:
        print(f"{len(failed)} inputs fail. Repeat: {program} {failures}/*")
    return not failed


def export(target: Target, edition: str, out: Path) -> None:
    """Writes the corpus, and all else that was found here, as one suite file."""
    name = f"replay_{target.name}"
    program = builds.build_tool(name) / name
    with tempfile.TemporaryDirectory() as folder:
        seeds = Path(folder, "all.seeds")
        seeds.write_bytes(pack(target.inputs() + found_inputs(target)))
        suite = builds.run_quietly([program, "--export", edition, seeds])
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(suite, encoding="utf-8")
    count = suite.count('\n{"given"')
    print(f"{out}: {count} cases")
