"""Static libraries from the archive of Debian or Ubuntu, for a program that needs no other file.

It needs no root and leaves the system as it is, since apt gets lists and a cache of its own.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from checkout import run

# Debian has no static cJSON, so that one is compiled from its source package.
STATIC_PACKAGES = {"uv": "libuv1-dev", "unistring": "libunistring-dev"}
SOURCE_AND_VERSION = "${source:Package}=${source:Version}"
LICENCES = ("LGPL-2.1", "LGPL-3", "GPL-3")
PREFACE = """\
jpcheck is under the MIT licence. This build of it is statically linked with the libraries below,
as these source packages of {system} have them:

{sources}

libunistring is used under the GNU Lesser General Public License, version 3, and the GNU C Library
under version 2.1. You may change either, link jpcheck with your version, and reverse-engineer the
program to debug that. The archive jpcheck-VERSION-sources-MACHINE.tar, which comes with each
release, holds their source and jpcheck's; its docs/installing.md says how to build and link.
Whoever passes this program on must offer that archive with it.

The copyright notices follow, and then the licences that they refer to.
"""


def with_sources(listing: str) -> str:
    """One of apt's source lists, in either syntax, with source packages turned on."""
    listing = re.sub(r"(?m)^Types:.*", "Types: deb deb-src", listing)
    return re.sub(r"(?m)^deb[ \t]+(.*)", r"deb \1\ndeb-src \1", listing)


class Libraries:
    def __init__(self, work: Path) -> None:
        self.apt = work / "apt"
        self.prefix = work / "libraries"
        self.notices: dict[str, Path] = {}  # by SOURCE=VERSION
        shutil.rmtree(self.prefix, ignore_errors=True)
        (self.prefix / "lib/pkgconfig").mkdir(parents=True)
        self.update_lists()
        for name, package in STATIC_PACKAGES.items():
            self.unpack(name, package)
        self.compile_cjson()
        libc = run("dpkg-query", "--show", f"--showformat={SOURCE_AND_VERSION}\n", "libc6-dev")
        self.notices[libc.split()[0]] = Path("/usr/share/doc/libc6-dev/copyright")

    def apt_get(self) -> list[str]:
        return ["apt-get", "--config-file", str(self.apt / "apt.conf"), "-qq"]

    def update_lists(self) -> None:
        parts = self.apt / "sources"
        shutil.rmtree(parts, ignore_errors=True)
        for folder in (parts, self.apt / "lists/partial", self.apt / "cache"):
            folder.mkdir(parents=True, exist_ok=True)
        system = Path("/etc/apt")
        for path in [*system.glob("sources.list"), *system.glob("sources.list.d/*")]:
            if path.suffix in (".list", ".sources") and os.access(path, os.R_OK):
                (parts / path.name).write_text(with_sources(path.read_text("utf-8")), "utf-8")
        (self.apt / "apt.conf").write_text(
            f'Dir::Etc::sourcelist "{os.devnull}";\nDir::Etc::sourceparts "{parts}";\n'
            f'Dir::State::lists "{self.apt}/lists";\nDir::Cache "{self.apt}/cache";\n'
            "#clear APT::Update::Pre-Invoke;\n#clear APT::Update::Post-Invoke;\n"
            "#clear APT::Update::Post-Invoke-Success;\n",
            "utf-8",
        )
        # Somebody's archive without source packages should not stop what the others can give.
        subprocess.run([*self.apt_get(), "update"], check=False)

    def fetch(self, action: str, package: str) -> Path:
        folder = self.prefix / package
        folder.mkdir()
        run(*self.apt_get(), action, package, cwd=folder)
        return folder

    def describe(self, name: str, version: str) -> None:
        (self.prefix / f"lib/pkgconfig/lib{name}.pc").write_text(
            "prefix=${pcfiledir}/../..\n"
            f"Name: {name}\nDescription: {name}\nVersion: {version.rpartition('=')[2]}\n"
            f"Libs: -L${{prefix}}/lib -l{name} -lm -lpthread -ldl\n"
            "Cflags: -I${prefix}/include -I${prefix}/include/cjson\n",
            "utf-8",
        )

    def unpack(self, name: str, package: str) -> None:
        folder = self.fetch("download", package)
        (deb,) = folder.glob("*.deb")
        run("dpkg-deb", "--extract", deb, folder)
        shutil.copytree(folder / "usr/include", self.prefix / "include", dirs_exist_ok=True)
        shutil.copy(min(folder.rglob(f"lib{name}*.a")), self.prefix / f"lib/lib{name}.a")
        source = run("dpkg-deb", "--show", f"--showformat={SOURCE_AND_VERSION}", deb)
        self.notices[source] = folder / "usr/share/doc" / package / "copyright"
        self.describe(name, source)

    def compile_cjson(self) -> None:
        (code,) = self.fetch("source", "cjson").glob("*/cJSON.c")
        folder = code.parent
        run("cc", "-O2", "-fPIC", "-c", code, cwd=folder)
        run("ar", "rcs", self.prefix / "lib/libcjson.a", folder / "cJSON.o")
        (self.prefix / "include/cjson").mkdir()
        shutil.copy2(folder / "cJSON.h", self.prefix / "include/cjson")
        version = (folder / "debian/changelog").read_text("utf-8").split()[1].strip("()")
        self.notices[f"cjson={version}"] = folder / "LICENSE"
        self.describe("cjson", version)

    def write_notices(self) -> Path:
        system = run("sh", "-c", '. /etc/os-release && echo "$PRETTY_NAME"').strip()
        sources = "\n".join(f"    {source}" for source in self.notices)
        texts = {**self.notices, **{n: Path("/usr/share/common-licenses", n) for n in LICENCES}}
        parts = [PREFACE.format(system=system, sources=sources)]
        parts += [
            f"==== {title} ====\n\n{path.read_text('utf-8')}" for title, path in texts.items()
        ]
        (self.prefix / "NOTICES").write_text("\n".join(parts), "utf-8")
        return self.prefix / "NOTICES"

    def cmake_options(self) -> list[str]:
        return [
            f"-DCMAKE_PREFIX_PATH={self.prefix}",
            "-DCMAKE_EXE_LINKER_FLAGS=-static-pie",
            f"-DJPCHECK_NOTICES={self.write_notices()}",
        ]

    def download_sources(self, folder: Path) -> None:
        run(*self.apt_get(), "source", "--download-only", *self.notices, cwd=folder)
