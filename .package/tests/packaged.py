"""What the tests of the packages share."""

import subprocess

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

ALL_PASSED = r"\d{4,} passed, 0 failed, \d+ skipped\n$"
# Optimising proves nothing more about a way to install.
UNOPTIMISED = {"CMAKE_BUILD_TYPE": "None"}


def run(*command, cwd=None, status=0, **variables):
    done = subprocess.run(
        command,
        cwd=cwd,
        env=environment(**{name: str(value) for name, value in variables.items()}),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode != status:
        raise AssertionError(f"{command}: {done.returncode}\n{done.stdout[-4000:]}{done.stderr}")
    return done.stdout if status == 0 else done.stdout + done.stderr


def clone(folder):
    """The last commit."""
    run("git", "clone", "--quiet", ROOT.as_uri(), folder)
    return folder


def check_library(test, prefix, work):
    """Builds a user's program with CMake and with pkg-config, and gives both."""
    work.mkdir()
    (work / "main.c").write_text(PROGRAM)
    (work / "CMakeLists.txt").write_text(PROJECT)
    run("cmake", "-S", work, "-B", work / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    test.assertIn(f"jmespath_DIR:PATH={prefix}/", (work / "build/CMakeCache.txt").read_text())
    run("cmake", "--build", work / "build")
    test.assertEqual(run(work / "build/user"), '"YES"\n')

    (description,) = prefix.rglob("jmespath.pc")
    flags = run("pkg-config", "--cflags", "--libs", "jmespath", PKG_CONFIG_PATH=description.parent)
    test.assertIn(str(prefix), flags)
    run("cc", "main.c", "-o", "user", *flags.split(), cwd=work)
    test.assertEqual(run(work / "user", LD_LIBRARY_PATH=description.parents[1]), '"YES"\n')
    return work / "build/user", work / "user"
