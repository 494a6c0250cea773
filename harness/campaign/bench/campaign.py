"""Measures a campaign's pace against its adapter's own, and its memory against its length.

    campaign.py JPCHECK 'ADAPTER CMD' [--spec EDITION] [--cases N] [--rounds N]

A seed and a count give the same requests every time. They are recorded once, and then in each
round both the campaign and the adapter alone, reading them from a file, are timed.
"""

import argparse
import resource
import shlex
import statistics
import subprocess
import tempfile
import time
from pathlib import Path


def timed(command: list[str], requests: Path | None = None) -> tuple[float, float]:
    """Returns the seconds on the clock, and those on a processor with its children's."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    with (requests or Path("/dev/null")).open("rb") as source:
        done = subprocess.run(
            command, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False
        )
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr.decode(errors="replace"))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def record(fuzz: list[str], adapter: str, folder: Path) -> Path:
    """Returns the requests of the process that searches; the others only confirm findings."""
    recorder = ["sh", "-c", f'tee "$0/$$" | {adapter}', str(folder)]
    timed([*fuzz, "--adapter", shlex.join(recorder)])
    return max(folder.iterdir(), key=lambda path: path.stat().st_size)


def peak_kilobytes(command: list[str]) -> int:
    """The peak resident size of jpcheck itself, which the system's own count mixes with others'."""
    peak = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            for line in Path(f"/proc/{process.pid}/status").read_text("utf-8").splitlines():
                if line.startswith("VmHWM:"):
                    peak = int(line.split()[1])
            time.sleep(0.02)
    return peak


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("jpcheck")
    parser.add_argument("adapter")
    parser.add_argument("--spec", default="community")
    parser.add_argument("--cases", type=int, default=200_000)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--memory", action="store_true", help="measure memory, and not pace")
    options = parser.parse_args()

    def fuzz(cases: int) -> list[str]:
        return [options.jpcheck, "fuzz", "-j1", "--spec", options.spec, "--cases", str(cases)]

    subject = ["--adapter", options.adapter]
    if options.memory:
        for cases in (options.cases, 10 * options.cases):
            print(f"{cases} cases: {peak_kilobytes([*fuzz(cases), *subject]) / 1024:.1f} MB")
        return
    with tempfile.TemporaryDirectory() as name:
        requests = record(fuzz(options.cases), options.adapter, Path(name))
        count = requests.read_bytes().count(b"\n")
        shares = []
        for _ in range(options.rounds):
            alone, alone_busy = timed(shlex.split(options.adapter), requests)
            campaign, campaign_busy = timed([*fuzz(options.cases), *subject])
            shares.append(alone / campaign)
            print(
                f"{count} requests: alone {count / alone:.0f}/s ({alone_busy:.1f} s of CPU), "
                f"campaign {count / campaign:.0f}/s ({campaign_busy:.1f} s of CPU)"
            )
        print(f"the campaign reaches {statistics.median(shares):.0%} of the adapter's own rate")


if __name__ == "__main__":
    main()
