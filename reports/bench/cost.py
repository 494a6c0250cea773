"""What storing a run costs beside the adapter, and how quick the page is on a large report.

Usage: cost.py JPCHECK [IMPLEMENTATION...]
"""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))
from reports.browser import Browser

CASES = 50_000
ROUNDS = 7
PAGE_IMPLEMENTATIONS = 15
PAGE_CASES = 5000
# Main-thread CPU time, so that a busy machine does not count.
BUSY = "ThreadTime"


def cpu_seconds(*command: str | Path) -> float:
    """Of the command and all that it starts."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    status = subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if status not in (0, 1):
        sys.exit(f"status {status} from {command}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_suite(path: Path, size: int, wrong_every: int) -> None:
    """Distinct cases in groups of ten. Every so often one expects a wrong result."""
    groups = []
    for first in range(0, size, 10):
        numbers = range(first, first + 10)
        cases = [
            {
                "expression": f"items[?id == `{number}`].name | [0]",
                "result": "wrong" if number % wrong_every == 0 else f"n{number}",
                "rule": "pipe.passes-value",
            }
            for number in numbers
        ]
        given = {"items": [{"id": number, "name": f"n{number}"} for number in numbers]}
        groups.append({"given": given, "cases": cases})
    path.write_text(json.dumps(groups))


def measure_storing(jpcheck: str, folder: Path, name: str) -> None:
    suite = folder / "large.json"
    write_suite(suite, CASES, wrong_every=100)
    run: list[str | Path] = [jpcheck, "run", "-d", suite]
    subject = ["--impl", name]
    # The reference is the steadiest subject, so it shows best what `--out` adds.
    rounds = [
        (
            cpu_seconds(*run, "--out", folder / "out") - cpu_seconds(*run),
            cpu_seconds(*run, *subject),
        )
        for _ in range(ROUNDS)
    ]
    storing, judging = (statistics.median(column) for column in zip(*rounds))
    print(f"--out adds {storing * 1000:.0f} ms to {CASES} cases: ", end="")
    print(f"{storing / judging:.1%} of the {judging:.2f} s that judging {name} takes")


def write_large_report(jpcheck: str, folder: Path) -> Path:
    write_suite(folder / "page.json", PAGE_CASES, wrong_every=5)
    cpu_seconds(jpcheck, "run", "-d", folder / "page.json", "--out", folder / "page")
    path = folder / "page/results.json"
    stored = json.loads(path.read_text())
    [run] = stored["runs"]
    subjects = [run["subject"] | {"name": f"s{number}"} for number in range(PAGE_IMPLEMENTATIONS)]
    stored["runs"] = [run | {"subject": subject} for subject in subjects]
    path.write_text(json.dumps(stored))
    seconds = cpu_seconds(jpcheck, "report", path, "--out", folder / "site")
    page = folder / "site/index.html"
    print(f"report: {seconds * 1000:.0f} ms, for a page of {page.stat().st_size / 1e6:.1f} MB")
    return page


def measure_page(page: Path) -> None:
    browser = Browser()

    def busy() -> float:
        browser.settle()
        metrics = browser.devtools("Performance.getMetrics")["metrics"]
        return next(float(metric["value"]) for metric in metrics if metric["name"] == BUSY)

    try:
        browser.set_screen(1280, 800)
        browser.devtools("Performance.enable")
        browser.open(page.as_uri())
        spent = busy()
        print(f"open the page: {spent * 1000:.0f} ms")
        steps = {
            "an implementation": "location.hash = 'view=implementation&name=s3'",
            "all cases": "location.hash = 'view=cases'",
            "search": "const box = document.querySelector('.filters input'); box.value = 'id 49';"
            "box.dispatchEvent(new Event('input', {bubbles: true}))",
        }
        for title, script in steps.items():
            browser.run(script)
            before, spent = spent, busy()
            print(f"{title}: {(spent - before) * 1000:.0f} ms")
    finally:
        browser.close()


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[2:] or ["python"]:
            measure_storing(sys.argv[1], Path(scratch), name)
        measure_page(write_large_report(sys.argv[1], Path(scratch)))


if __name__ == "__main__":
    main()
