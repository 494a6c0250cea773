"""The wheel, and the hooks by which pip, pipx and uv build one from source (PEP 517)."""

import base64
import hashlib
import os
import platform
import re
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

from checkout import LEAST_CMAKE, ROOT, SUMMARY, VERSION, build, run
from libraries import Libraries

NAME = f"jpcheck-{VERSION}"
METADATA = f"Metadata-Version: 2.1\nName: jpcheck\nVersion: {VERSION}\nSummary: {SUMMARY}\n"
PROBE = "#include <cJSON.h>\n#include <unicase.h>\n#include <uv.h>\n"


def platforms(is_static: bool) -> list[str]:
    if is_static:
        # It loads no C library, so it suits either kind of Linux.
        kinds = ("manylinux2014", "manylinux_2_17", "musllinux_1_1")
        return [f"{kind}_{platform.machine()}" for kind in kinds]
    # From macOS 11 on, tags have no minor version.
    local = re.sub(r"^(macosx-(?!10\.)\d+)\.\d+", r"\1.0", sysconfig.get_platform())
    return [re.sub(r"\W", "_", local).lower()]


def write_wheel(prefix: Path, folder: Path, is_static: bool) -> Path:
    """Packs the program of an installation, with its man page, completions and notices."""
    about = f"{NAME}.dist-info"
    program = f"{NAME}.data/scripts/jpcheck"
    documents = prefix / "share/doc/jpcheck"
    files = {program: (prefix / "bin/jpcheck").read_bytes()}
    for path in sorted((prefix / "share").rglob("*")):
        if path.is_file() and documents not in path.parents:
            files[f"{NAME}.data/data/{path.relative_to(prefix)}"] = path.read_bytes()
    files[f"{about}/licenses/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    if is_static:
        files[f"{about}/licenses/NOTICES"] = (documents / "NOTICES").read_bytes()
    tags = "".join(f"Tag: py3-none-{each}\n" for each in platforms(is_static))
    layout = f"Wheel-Version: 1.0\nGenerator: jpcheck\nRoot-Is-Purelib: false\n{tags}"
    files |= {f"{about}/METADATA": METADATA.encode(), f"{about}/WHEEL": layout.encode()}

    record = ""
    for name, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{name},sha256={digest},{len(data)}\n"
    files[f"{about}/RECORD"] = f"{record}{about}/RECORD,,\n".encode()

    wheel = folder / f"{NAME}-py3-none-{'.'.join(platforms(is_static))}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name == program else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def has_libraries() -> bool:
    script = "flags=$(pkg-config --cflags libcjson libuv) && ${CC:-cc} $flags -E -"
    done = subprocess.run(
        script, shell=True, input=PROBE.encode(), capture_output=True, check=False
    )
    return done.returncode == 0


def has_cmake() -> bool:
    def numbers(text: str) -> list[int]:
        return [int(number) for number in re.findall(r"\d+", text)[:2]]

    return bool(shutil.which("cmake")) and numbers(run("cmake", "--version")) >= numbers(
        LEAST_CMAKE
    )


def get_requires_for_build_wheel(config_settings: object = None) -> list[str]:
    present = {
        f"cmake>={LEAST_CMAKE}": has_cmake(),
        "ninja": shutil.which("ninja"),
        "pkgconf": shutil.which("pkg-config"),
    }
    return [tool for tool, is_there in present.items() if not is_there]


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    if not shutil.which(os.environ.get("CC", "cc").split()[0]):
        raise SystemExit("jpcheck needs a C compiler to build (Debian, Ubuntu: build-essential)")
    # Where the libraries are missing and cannot be fetched, CMake says which.
    is_static = not has_libraries() and bool(shutil.which("apt-get"))
    if is_static and not shutil.which("dpkg-source"):
        raise SystemExit("jpcheck needs dpkg-dev to fetch cJSON (it is part of build-essential)")
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        prefix = build(work, Libraries(work).cmake_options() if is_static else [])
        return write_wheel(prefix, Path(wheel_directory), is_static).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The files that git tracks."""
    path = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(path, "w:gz") as archive, tempfile.TemporaryDirectory() as scratch:
        for name in run("git", "ls-files", "-z", cwd=ROOT).split("\0")[:-1]:
            archive.add(ROOT / name, f"{NAME}/{name}")
        Path(scratch, "PKG-INFO").write_text(METADATA, "utf-8")
        archive.add(Path(scratch, "PKG-INFO"), f"{NAME}/PKG-INFO")
    return path.name
