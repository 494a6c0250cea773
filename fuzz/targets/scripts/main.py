"""Coverage-guided fuzzing. Exits 0 if all is well, 1 on a find, 2 if the work cannot be done."""

import argparse
import fcntl
import os
import signal
import sys
from pathlib import Path

import builds
import corpus
import fuzzing
import measure
import smoke
from engines import ENGINES, Plan
from project import ENGINE_TARGETS, OWN_TARGETS, TARGETS, Problem


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def fuzz(options: argparse.Namespace) -> bool:
    target = TARGETS[options.target]
    if (options.subject or options.spec) and target in OWN_TARGETS:
        raise Problem("--subject and --spec are for the target beside")
    for path in options.subject:
        if not path.is_file():
            raise Problem(f"{path}: no such file")
    if options.spec:
        os.environ["JPCHECK_SPEC"] = options.spec

    print(f"Building {target.program} for {options.engine}", flush=True)
    engine = ENGINES[options.engine]()
    out = builds.build_fuzzers(engine.toolchain, [target], options.subject)
    state = out.parent / "state" / target.name
    state.mkdir(parents=True, exist_ok=True)
    with (state / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Problem(f"another run is using {state}") from None
        print(f"Fuzzing for {options.time} s; state and logs: {os.path.relpath(state)}", flush=True)
        plan = Plan(target, out, state, seconds=options.time, seed=options.seed)
        return fuzzing.fuzz(engine, plan, options.jobs) is None


def update(options: argparse.Namespace) -> bool:
    targets = [TARGETS[options.target]] if options.target else OWN_TARGETS
    outcomes = [corpus.update(target) for target in targets]
    return all(outcomes)


def export(options: argparse.Namespace) -> bool:
    corpus.export(TARGETS[options.target], options.spec, options.out)
    return True


def arguments() -> argparse.ArgumentParser:
    editions = ("community", "classic")
    parser = argparse.ArgumentParser(prog="./dev", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    command = commands.add_parser("fuzz", help="build a target and fuzz it, resuming")
    command.add_argument("target", choices=TARGETS)
    command.add_argument("--engine", choices=ENGINES, default="libfuzzer")
    command.add_argument("--time", type=positive, default=60, metavar="SECONDS", help="default 60")
    command.add_argument(
        "--jobs", type=positive, default=builds.core_count(), metavar="N", help="default all cores"
    )
    command.add_argument("--seed", type=positive, metavar="N")
    command.add_argument(
        "--subject",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="for beside: a source or library of your implementation; may be repeated",
    )
    command.add_argument("--spec", choices=editions, help="for beside: its edition")
    command.set_defaults(run=fuzz)

    command = commands.add_parser("coverage", help="report how much of the engine corpus/ covers")
    command.add_argument("--check", action="store_true", help="fail if it covers too little")
    command.set_defaults(run=lambda options: measure.show(options.check))

    actions = commands.add_parser("corpus", help="update or export corpus/").add_subparsers(
        required=True, metavar="ACTION"
    )
    command = actions.add_parser("update", help="minimise what fuzzing has found into corpus/")
    command.add_argument("target", nargs="?", choices=[target.name for target in OWN_TARGETS])
    command.set_defaults(run=update)
    command = actions.add_parser("export", help="write a target's inputs as a compliance suite")
    command.add_argument("target", choices=[target.name for target in ENGINE_TARGETS])
    command.add_argument("--spec", choices=editions, default="community")
    command.add_argument("--out", type=Path, required=True, metavar="FILE")
    command.set_defaults(run=export)

    command = commands.add_parser("smoke", help="run every target briefly under both engines")
    command.set_defaults(run=lambda options: smoke.smoke())
    return parser


def main() -> int:
    options = arguments().parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return 0 if options.run(options) else 1
    except (Problem, OSError) as problem:
        print(f"error: {problem}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


if __name__ == "__main__":
    sys.exit(main())
