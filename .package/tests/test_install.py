"""Installs from source, with CMake and with pip, and uses the result with the source gone."""

import os
import re
import shutil
import sys
import unittest
from pathlib import Path

from packaged import ALL_PASSED, UNOPTIMISED, check_library, clone, run
from support import JPCHECK, ROOT, ProgramTest


class InstallTest(ProgramTest):
    def configure(self, *options, status=0, **variables):
        command = ["cmake", "-S", ROOT, "-B", self.folder / "build", "-DBUILD_TESTING=OFF"]
        return run(*command, *options, status=status, **UNOPTIMISED, **variables)

    def test_prefix(self):
        prefix = self.folder / "prefix"
        run("cmake", "--install", Path(JPCHECK).parents[1], "--prefix", prefix)
        self.assertRegex(run(prefix / "bin/jpcheck", "run", cwd=self.folder), ALL_PASSED)
        for program in check_library(self, prefix, self.folder / "user"):
            self.assertNotIn("libjmespath", run("readelf", "--dynamic", program))

    def test_the_shared_library_exports_the_header_and_no_more(self):
        build, prefix = self.folder / "build", self.folder / "prefix"
        self.configure("-DBUILD_SHARED_LIBS=ON")
        run("cmake", "--build", build, "--parallel", str(os.cpu_count()), "--target", "jmespath")
        run("cmake", "--install", build / "engine", "--prefix", prefix)
        for program in check_library(self, prefix, self.folder / "user"):
            self.assertIn("[libjmespath.so.1]", run("readelf", "--dynamic", program))
        (library,) = prefix.rglob("libjmespath.so")
        exported = run("nm", "--dynamic", "--defined-only", "--format=just-symbols", library)
        header = (prefix / "include/jmespath.h").read_text()
        header = re.sub(r"(?s)//[^\n]*|/\*.*?\*/|typedef [^;]*", "", header)
        self.assertCountEqual(exported.split(), re.findall(r"\b(jmespath_\w+)\(", header))

    def test_a_library_older_than_the_docs_allow_is_refused(self):
        page = (ROOT / "docs/installing.md").read_text()
        for name, module in (("cJSON", "libcjson"), ("libuv", "libuv")):
            least = re.search(rf"{name}\s(\d[\d.]*\d)", page)[1]
            start, _, last = least.rpartition(".")
            for version, status in ((f"{start}.{int(last) - 1}", 1), (least, 0)):
                self.write(f"{name}/{module}.pc", f"Name: n\nDescription: d\nVersion: {version}\n")
                said = self.configure(status=status, PKG_CONFIG_PATH=self.folder / name)
                self.assertIn(f"{module}>={least}", said)
            shutil.rmtree(self.folder / "build")

    def test_pip_installs_from_git(self):
        source, venv = clone(self.folder / "clone"), self.folder / "venv"
        run(sys.executable, "-m", "venv", venv)
        run(venv / "bin/pip", "install", f"git+{source.as_uri()}", **UNOPTIMISED)
        shutil.rmtree(source)
        self.assertRegex(run(venv / "bin/jpcheck", "run", cwd=self.folder), ALL_PASSED)
        version = run(venv / "bin/jpcheck", "--version").split()[1]
        self.assertIn(f"Version: {version}\n", run(venv / "bin/pip", "show", "jpcheck"))
        # It uses this system's libraries, so its tag must promise no other system.
        (layout,) = venv.rglob("jpcheck-*/WHEEL")
        self.assertIn("Tag: py3-none-linux_", layout.read_text())


if __name__ == "__main__":
    unittest.main()
