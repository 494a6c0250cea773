"""Regenerates the published state of the ecosystem.

Judges every bundled implementation against the built-in suite, asks each about the open points and
real queries, fuzzes each from a fixed seed, stresses each, and rewrites reports/ecosystem.md,
docs/ecosystem.png and the table in README.md. The whole report is left in build/ecosystem/report/.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import real_queries
from browser import Browser

ROOT = Path(__file__).resolve().parents[1]
WORK = Path("build/ecosystem")
QUERIES = Path("build/real-queries")
SEED = 1
CASES = 2000
FUZZING_TIMEOUT = 1  # second. Some implementations hang on many cases, and this is where time goes.
SCREEN_WIDTH = 1360
HEADLINE = re.compile(r"<!-- headline -->\n.*?<!-- /headline -->\n", re.DOTALL)


def step(program: Path, *arguments: str, folder: Path | None = None) -> None:
    """Runs jpcheck. Faults in the implementations, which give status 1, are what we came for."""
    print(" ".join(["jpcheck", *arguments]), flush=True)
    # Started by its bare name, it prints commands that a reader can paste on another machine.
    # And none of this belongs on the page of a CI job.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("GITHUB_")}
    done = subprocess.run(
        ["jpcheck", *arguments],
        executable=program,
        cwd=folder,
        env=environment,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode not in (0, 1):
        sys.exit(f"{done.stderr}jpcheck ended with status {done.returncode}; nothing was published")


def gather(program: Path, cases: int) -> Path:
    shutil.rmtree(WORK, ignore_errors=True)  # or the campaign would resume
    stored = WORK / "results"
    everyone = ["--impl", "all", "--out"]
    step(program, "impl", "install", "all")
    step(program, "run", *everyone, f"{stored}/suite")
    step(program, "run", "-d", "reports/open-points.json", *everyone, f"{stored}/open-points")
    # From their own folder, so that the report names the files and no path.
    files = [file.name for file in real_queries.gather(QUERIES)]
    step(program, "queries", *everyone, f"{stored.resolve()}/queries", *files, folder=QUERIES)

    def try_hard(name: str) -> None:
        plan = [f"--seed={SEED}", f"--cases={cases}", f"--timeout={FUZZING_TIMEOUT}"]
        step(program, "fuzz", "--impl", name, *plan, "--out", f"{stored}/fuzzing/{name}")
        step(program, "stress", "--impl", name, "--out", f"{stored}/stress/{name}")

    # A core each, so that the time in an implementation's plot is its own.
    runs = json.loads((stored / "suite/results.json").read_bytes())["runs"]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(try_hard, [run["subject"]["name"] for run in runs]))
    step(program, "report", str(stored), "--out", f"{WORK}/report")
    return WORK / "report"


def photograph(page: Path, picture: Path) -> None:
    browser = Browser()
    try:
        browser.set_screen(SCREEN_WIDTH, 800)
        browser.open(page.resolve().as_uri())
        height = browser.run("return document.querySelector('.provenance').offsetTop")
        browser.set_screen(SCREEN_WIDTH, height - 8)
        browser.settle()
        browser.screenshot(picture)
    finally:
        browser.close()


def publish(report: Path) -> None:
    summary = (report / "summary.md").read_text(encoding="utf-8")
    photograph(report / "index.html", Path("docs/ecosystem.png"))
    note = (
        "`./dev report` regenerates this file, with a page that has a reproducer of each fault.\n"
    )
    Path("reports/ecosystem.md").write_text(f"{summary}\n{note}", encoding="utf-8")
    [headline] = HEADLINE.findall(summary)
    readme = Path("README.md")
    old = readme.read_text(encoding="utf-8") if readme.exists() else ""
    text, places = HEADLINE.subn(lambda _: headline, old)
    if places == 0:
        sys.exit("README.md lacks the lines <!-- headline --> and <!-- /headline -->")
    readme.write_text(text, encoding="utf-8")
    print(f"Open {report}/index.html")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jpcheck", type=Path, help="the built program")
    parser.add_argument("--cases", type=int, default=CASES, help="to fuzz each implementation with")
    options = parser.parse_args()
    program = options.jpcheck.resolve()
    os.chdir(ROOT)
    publish(gather(program, options.cases))


if __name__ == "__main__":
    main()
