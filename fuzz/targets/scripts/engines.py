"""What differs between libFuzzer and AFL++: how each is started, read and made to minimise."""

import os
import re
import subprocess
from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path

import builds
from project import Target

# Generous, so that a busy machine is not taken for a hang.
HANG_SECONDS = 30
MINIMISING_SECONDS = 15
# A find is run again without these, for its report.
FAST_ASAN = "symbolize=0:malloc_context_size=2:quarantine_size_mb=16"


@dataclass(frozen=True)
class Plan:
    """One run of one target."""

    target: Target
    out: Path  # the folder of the built program
    state: Path  # holds `inputs`, and whatever else the engine keeps to resume
    seconds: int | None = None
    runs: int | None = None
    seed: int | None = None
    mutator: bool = True

    @property
    def program(self) -> Path:
        return self.out / self.target.program

    @property
    def inputs(self) -> Path:
        return self.state / "inputs"

    @property
    def dictionary(self) -> Path | None:
        return self.out / f"{self.target.program}.dict" if self.target.dictionaries else None


class Engine(ABC):
    toolchain: builds.Toolchain

    @abstractmethod
    def command(self, plan: Plan, worker: int) -> tuple[list[str], dict[str, str]]:
        """A worker's command, and the changes to its environment."""

    @abstractmethod
    def executions(self, plan: Plan, worker: int, log: str) -> int:
        """How many inputs a worker has tried in this run."""

    @abstractmethod
    def finds(self, plan: Plan) -> list[Path]:
        """The inputs that crashed, hung or leaked, in this run or an earlier one."""

    @abstractmethod
    def minimise(self, plan: Plan, find: Path, smaller: Path) -> None:
        """Writes `smaller`, if it can."""


def _run_for_a_while(command: list[str], changes: dict[str, str]) -> None:
    """The minimisers write their best so far when they are interrupted."""
    with subprocess.Popen(
        ["timeout", "--signal=INT", "--kill-after=5", str(MINIMISING_SECONDS), *command],
        env=os.environ | changes,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        process.wait()


class LibFuzzer(Engine):
    toolchain = builds.LIBFUZZER

    def command(self, plan: Plan, worker: int) -> tuple[list[str], dict[str, str]]:
        options = {
            "artifact_prefix": f"{plan.state}/find-",
            "max_len": plan.target.max_length,
            # Linking a custom mutator turns off the slow growth of inputs, used or not.
            "len_control": 0 if plan.mutator and plan.target.mutator != "off" else 100,
            # With thousands of inputs, these two cost more by default than the target itself.
            "entropic": 0,
            "reload": 30 if plan.runs is None else 0,
            "print_funcs": 0,
            "timeout": HANG_SECONDS,
            "report_slow_units": HANG_SECONDS,
            "print_final_stats": 1,
            "dict": plan.dictionary,
            "max_total_time": plan.seconds,
            "runs": plan.runs,
            "seed": None if plan.seed is None else plan.seed + worker,
        }
        flags = [f"-{name}={value}" for name, value in options.items() if value is not None]
        mutator = plan.target.mutator if plan.mutator else "off"
        changes = {"JPCHECK_MUTATOR": mutator, "ASAN_OPTIONS": FAST_ASAN}
        return [str(plan.program), *flags, str(plan.inputs)], changes

    def executions(self, plan: Plan, worker: int, log: str) -> int:
        counts = re.findall(r"^(?:#|stat::number_of_executed_units: )(\d+)", log, re.MULTILINE)
        return int(counts[-1]) if counts else 0

    def finds(self, plan: Plan) -> list[Path]:
        return sorted(plan.state.glob("find-*"))

    def minimise(self, plan: Plan, find: Path, smaller: Path) -> None:
        flags = ["-minimize_crash=1", "-runs=10000", f"-exact_artifact_path={smaller}"]
        quickly = {"ASAN_OPTIONS": FAST_ASAN, "JPCHECK_MUTATOR": "off"}
        _run_for_a_while([str(plan.program), *flags, str(find)], quickly)


class Afl(Engine):
    toolchain = builds.AFL
    # These take the place of changing the system's settings, which a container cannot.
    settings = (
        "AFL_SKIP_CPUFREQ",
        "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES",
        "AFL_NO_AFFINITY",
        "AFL_NO_UI",
        "AFL_AUTORESUME",
        "AFL_BENCH_UNTIL_CRASH",
        "AFL_FAST_CAL",
    )

    def __init__(self) -> None:
        builds.require_tools("afl-fuzz", "afl-tmin")
        self.mutator = builds.build_afl_mutator()
        self.earlier: dict[Path, int] = {}

    def command(self, plan: Plan, worker: int) -> tuple[list[str], dict[str, str]]:
        stats = self._stats(plan, worker)
        self.earlier[stats] = self._count(stats)
        options = {
            "-i": plan.inputs,
            "-o": plan.state / "afl",
            "-S": f"worker{worker}",
            "-t": HANG_SECONDS * 1000,
            "-G": plan.target.max_length,
            "-x": plan.dictionary,
            "-V": plan.seconds,
            "-E": plan.runs,
            "-s": None if plan.seed is None else plan.seed + worker,
        }
        flags = [str(word) for pair in options.items() if pair[1] is not None for word in pair]
        changes = dict.fromkeys(self.settings, "1")
        if plan.mutator and plan.target.mutator != "off":
            changes["AFL_CUSTOM_MUTATOR_LIBRARY"] = str(self.mutator)
            changes["JPCHECK_MUTATOR"] = plan.target.mutator
        return ["afl-fuzz", *flags, "--", str(plan.program)], changes

    def _stats(self, plan: Plan, worker: int) -> Path:
        return plan.state / "afl" / f"worker{worker}" / "fuzzer_stats"

    def _count(self, stats: Path) -> int:
        count = re.search(r"execs_done *: (\d+)", stats.read_text()) if stats.exists() else None
        return int(count[1]) if count else 0

    def executions(self, plan: Plan, worker: int, log: str) -> int:
        stats = self._stats(plan, worker)
        return max(0, self._count(stats) - self.earlier[stats])

    def finds(self, plan: Plan) -> list[Path]:
        folders = ("crashes", "hangs")
        return sorted(path for name in folders for path in plan.state.glob(f"afl/*/{name}*/id*"))

    def minimise(self, plan: Plan, find: Path, smaller: Path) -> None:
        flags = ["-i", str(find), "-o", str(smaller), "-t", str(HANG_SECONDS * 1000)]
        _run_for_a_while(["afl-tmin", *flags, "--", str(plan.program)], {})


ENGINES: dict[str, type[LibFuzzer] | type[Afl]] = {"libfuzzer": LibFuzzer, "afl": Afl}
