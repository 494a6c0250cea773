"""jpcheck_add_gate, from an installed package, in a project of a user's."""

import subprocess
import unittest
from pathlib import Path

from scripted import lookups
from support import JPCHECK, ProgramTest, environment

PROJECT = """
cmake_minimum_required(VERSION 3.16)
project(theirs C)
enable_testing()
find_package(jpcheck 1.0 REQUIRED)
add_executable(mine mine.c)
jpcheck_add_gate(NAME conformance %s SPEC classic SUITES suite BASELINE known.json OUT results
                 OPTIONS --timeout 60)
"""
# It gives one answer to everything, once it has seen that its argument arrived whole.
PROGRAM = """
#include <stdio.h>
#include <string.h>
int main(int argc, char **argv) {
    return argc < 2 || strcmp(argv[1], "it's one word") || puts("\\"%s\\"") < 0;
}
"""


class CMakeGateTest(ProgramTest):
    def call(self, *command, succeeds=True):
        done = subprocess.run(
            command, cwd=self.folder, env=environment(), capture_output=True, text=True, check=False
        )
        self.assertEqual(done.returncode == 0, succeeds, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def configure(self, subject, succeeds=True):
        self.write("their source/CMakeLists.txt", PROJECT % subject)
        prefix = f"-DCMAKE_PREFIX_PATH={self.folder}/moved prefix"
        return self.call("cmake", "-S", "their source", "-B", "a build", prefix, succeeds=succeeds)

    def test_the_gate(self):
        self.call("cmake", "--install", Path(JPCHECK).parents[1] / "harness", "--prefix", "prefix")
        (self.folder / "prefix").rename(self.folder / "moved prefix")
        self.write("their source/suite/one.json", [lookups("a", "b")])
        self.write("their source/mine.c", PROGRAM % "A")
        self.assertIn("exactly one of", self.configure("", succeeds=False))
        self.configure('EXE mine "it\'s one word"')

        self.call("cmake", "--build", "a build", "--target", "conformance-update-baseline")
        self.assertEqual((self.folder / "their source/known.json").read_text().count('"key"'), 1)
        ctest = ("ctest", "--test-dir", "a build", "--output-on-failure")
        self.call(*ctest)
        self.assertTrue((self.folder / "a build/results/junit.xml").exists())

        self.write("their source/mine.c", PROGRAM % "B")
        self.call("cmake", "--build", "a build", "--clean-first")
        self.assertIn("1 new, 0 changed, 1 fixed", self.call(*ctest, succeeds=False))


if __name__ == "__main__":
    unittest.main()
