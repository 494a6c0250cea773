"""For CI: builds every target for both engines, and runs each briefly from a fixed seed."""

import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import builds
import fuzzing
from engines import ENGINES, Engine, Plan
from project import OWN_TARGETS, TARGETS, Problem, Target

SEED = 1
RUNS_BEYOND_THE_SEEDS = 2000
# An engine runs each seed several times before it starts to fuzz.
RUNS_PER_SEED = {"libfuzzer": 1, "afl": 5}
EXAMPLE_RUNS = 2_000_000


def check_contract(out: Path) -> None:
    for target in TARGETS.values():
        endings = ["", "_seed_corpus.zip", ".options", *([".dict"] if target.dictionaries else [])]
        for ending in endings:
            if not (out / f"{target.program}{ending}").is_file():
                raise Problem(f"the build left no {target.program}{ending} in {out}")
        if f"{out}/lib/libcjson" not in builds.run_quietly(["ldd", out / target.program]):
            raise Problem(f"{target.program} does not load its libraries from {out}/lib")


def passes(engine: Engine, out: Path, scratch: Path, target: Target) -> bool:
    plan = Plan(target, out, scratch / target.name, seed=SEED)
    if target in OWN_TARGETS:
        with fuzzing.seed_archive(plan) as archive:
            runs = RUNS_PER_SEED[engine.toolchain.name] * len(archive.namelist())
        return fuzzing.fuzz(engine, replace(plan, runs=runs + RUNS_BEYOND_THE_SEEDS), 1) is None

    # The example subject has faults, so it shows that the engine and the mutator can find one.
    plan = replace(plan, runs=EXAMPLE_RUNS)
    plan.inputs.mkdir(parents=True)
    (plan.inputs / "start").write_bytes(b'a\t{"a":1}')
    finds = fuzzing.run(engine, plan, jobs=1).finds
    print(f"beside under {engine.toolchain.name}: the example is to fail", flush=True)
    failure = fuzzing.failure_of(plan, fuzzing.report(engine, plan, finds[0])) if finds else None
    return "the subject's answer is wrong" in (failure or "")


def smoke() -> bool:
    results: list[bool] = []
    for make_engine in ENGINES.values():
        engine = make_engine()
        out = builds.build_fuzzers(engine.toolchain, list(TARGETS.values()))
        check_contract(out)
        scratch = Path(tempfile.mkdtemp(prefix="smoke-", dir=out.parent))
        with ThreadPoolExecutor(builds.core_count()) as pool:
            jobs = [pool.submit(passes, engine, out, scratch, each) for each in TARGETS.values()]
        results += [job.result() for job in jobs]
        if all(results):
            shutil.rmtree(scratch)
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return all(results)
