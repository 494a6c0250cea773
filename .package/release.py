"""Builds a tarball, a wheel and a .deb in build/packages, all of one static program."""

import argparse
import platform
import shutil
import tarfile
import tempfile
from pathlib import Path

from backend import NAME, build_sdist, write_wheel
from checkout import ROOT, build, run
from libraries import Libraries

WORK = ROOT / "build/static"
OUT = ROOT / "build/packages"


def write_sources(libraries: Libraries) -> None:
    name = f"{NAME}-sources-{platform.machine()}"
    with tempfile.TemporaryDirectory() as scratch:
        libraries.download_sources(Path(scratch))
        build_sdist(scratch)
        Path(scratch).chmod(0o755)
        with tarfile.open(OUT / f"{name}.tar", "w") as archive:
            archive.add(scratch, name)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev package", description=__doc__)
    parser.add_argument(
        "--sources",
        action="store_true",
        help="also pack the source of all that is in it, which the LGPL asks of a release",
    )
    options = parser.parse_args()
    if not shutil.which("apt-get"):
        raise SystemExit("the packages are built on Debian or Ubuntu; elsewhere, use cpack")

    for folder in (OUT, WORK / "prefix"):
        shutil.rmtree(folder, ignore_errors=True)
    OUT.mkdir(parents=True)
    print("Fetching static libraries", flush=True)
    libraries = Libraries(WORK)
    print("Building", flush=True)
    write_wheel(build(WORK, libraries.cmake_options()), OUT, is_static=True)
    run("cpack", "-B", OUT, cwd=WORK / "tree")
    shutil.rmtree(OUT / "_CPack_Packages")
    if options.sources:
        write_sources(libraries)
    print(*sorted(OUT.iterdir()), sep="\n")


if __name__ == "__main__":
    main()
