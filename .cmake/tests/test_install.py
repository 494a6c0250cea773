"""Builds a clone of the last commit, installs it three ways, and uses each with the clone gone."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import ROOT, environment

PROGRAM = r"""#include <jmespath.h>
#include <stdio.h>
#include <stdlib.h>
int main(void) {
    jmespath_expression *expression = jmespath_compile("a ? upper(b) : c", 16, 0, NULL);
    char *result = jmespath_search_json(expression, "{\"a\":0,\"b\":\"yes\"}", 17, NULL);
    puts(result);
    free(result);
    jmespath_expression_free(expression);
}
"""

PROJECT = """cmake_minimum_required(VERSION 3.22)
project(user C)
find_package(jmespath 1.0 REQUIRED)
add_executable(user main.c)
target_link_libraries(user PRIVATE jmespath::jmespath)
"""


def run(*command, cwd=None, **variables):
    done = subprocess.run(
        command, cwd=cwd, env=environment(**variables), capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise AssertionError(f"{command}: {done.returncode}\n{done.stdout[-4000:]}{done.stderr}")
    return done.stdout


class InstallTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = folder = Path(scratch.name)
        clone = folder / "clone"
        build = clone / "build"
        run("git", "clone", "--quiet", ROOT.as_uri(), clone)
        run("cmake", "-S", clone, "-B", build, "-DBUILD_TESTING=OFF")
        cls.cache = (build / "CMakeCache.txt").read_text()
        run("cmake", "--build", build, "--parallel", str(os.cpu_count()))
        run("cmake", "--install", build, "--prefix", folder / "prefix")
        run("cpack", "-B", folder / "packages", cwd=build)
        shutil.rmtree(clone)

    def package(self, pattern):
        (found,) = (self.folder / "packages").glob(pattern)
        return found

    def check(self, prefix):
        work = Path(tempfile.mkdtemp(dir=self.folder))
        jpcheck = prefix / "bin/jpcheck"
        self.assertRegex(run(jpcheck, "run", cwd=work), r"\d{4,} passed, 0 failed, \d+ skipped\n$")
        cache = {"XDG_CACHE_HOME": str(work / "cache")}
        run(jpcheck, "impl", "install", "ruby", cwd=work, **cache)
        run(jpcheck, "impl", "check", "ruby", cwd=work, **cache)
        for path in ("share/man/man1/jpcheck.1", "share/doc/jpcheck/copyright"):
            self.assertTrue((prefix / path).is_file(), path)

        (work / "main.c").write_text(PROGRAM)
        (work / "CMakeLists.txt").write_text(PROJECT)
        run("cmake", "-S", work, "-B", work / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.assertIn(f"jmespath_DIR:PATH={prefix}/", (work / "build/CMakeCache.txt").read_text())
        run("cmake", "--build", work / "build")
        self.assertEqual(run(work / "build/user"), '"YES"\n')

        (description,) = prefix.rglob("jmespath.pc")
        flags = run(
            "pkg-config", "--cflags", "--libs", "jmespath", PKG_CONFIG_PATH=str(description.parent)
        )
        self.assertIn(str(prefix), flags)
        run("cc", "main.c", "-o", "user", *flags.split(), cwd=work)
        self.assertEqual(run(work / "user"), '"YES"\n')

    def test_needs_no_test_tools(self):
        self.assertNotIn("CMOCKA", self.cache)
        self.assertNotIn("Python3_EXECUTABLE", self.cache)

    def test_prefix(self):
        self.check(self.folder / "prefix")

    def test_deb(self):
        # Unpacked and not installed, to leave this machine as it is.
        deb = self.package("jpcheck_*.deb")
        depends = run("dpkg-deb", "--field", deb, "Depends")
        for package in ("libcjson1", "libuv1", "libcjson-dev", "libunistring-dev"):
            self.assertIn(package, depends)
        self.assertIn("Inst jpcheck", run("apt-get", "--simulate", "--reinstall", "install", deb))
        run("dpkg-deb", "--extract", deb, self.folder / "root")
        self.check(self.folder / "root/usr")

    def test_tarball(self):
        prefix = self.folder / "unpacked"
        prefix.mkdir()
        run("tar", "-xf", self.package("jpcheck-*.tar.gz"), "--strip-components=1", "-C", prefix)
        self.check(prefix)


if __name__ == "__main__":
    unittest.main()
