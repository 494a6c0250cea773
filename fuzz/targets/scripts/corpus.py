"""Brings what fuzzing has found into corpus/, and from there into a compliance suite."""

import tempfile
from pathlib import Path

import builds
from package import input_name
from project import WORKSPACE, Problem, Target, pack, unpack


def found_inputs(target: Target) -> list[bytes]:
    """What the engines have kept on this machine."""
    patterns = (f"*/state/{target.name}/inputs/*", f"*/state/{target.name}/afl/*/queue/id*")
    return [path.read_bytes() for pattern in patterns for path in WORKSPACE.glob(pattern)]


def update(target: Target) -> None:
    """Replaces the seeds with the shortest inputs that reach every edge that any input reaches."""
    program = builds.build_fuzzers(builds.DISTILLING, [target]) / target.program
    candidates = {*unpack(target.seeds_file.read_bytes()), *found_inputs(target)}
    with tempfile.TemporaryDirectory() as name:
        offered, kept = Path(name, "offered"), Path(name, "kept")
        offered.mkdir()
        kept.mkdir()
        for data in candidates:
            (offered / input_name(data)).write_bytes(data)
        flags = ["-merge=1", "-use_counters=0", f"-artifact_prefix={WORKSPACE}/failed-"]
        before = set(WORKSPACE.glob("failed-*"))
        builds.run_quietly([program, *flags, kept, offered])
        failed = set(WORKSPACE.glob("failed-*")) - before
        seeds = [path.read_bytes() for path in kept.iterdir()]
    # A merge drops what fails, and a fault must not leave the corpus that way.
    if failed:
        find = min(failed, key=lambda path: path.stat().st_size)
        for other in failed - {find}:
            other.unlink()
        find = find.rename(WORKSPACE / f"{target.name}-failure")
        raise Problem(f"an input fails, so the seeds stay as they are. Repeat: {program} {find}")
    size = target.seeds_file.write_bytes(pack(seeds))
    print(f"{target.seeds_file.name}: {len(seeds)} of {len(candidates)} inputs, {size:,} bytes")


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
