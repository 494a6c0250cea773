"""Compiles every source of the program against the headers of other systems, which Zig has."""

import json
import re
import shlex
import sys
import unittest
from itertools import pairwise
from pathlib import Path

from packaged import run
from support import JPCHECK, ROOT, ProgramTest

ZIG = "ziglang==0.17.1"
TOOLS = Path(JPCHECK).parents[1] / ZIG.replace("==", "-")
# Each with something of glibc's that it lacks.
TARGETS = {"aarch64-macos": "memrchr", "x86_64-linux-musl": "rpmatch", "x86_64-freebsd": "strfry"}
LIBRARY_HEADERS = ("cjson", "uv", "uv.h", "unistring", "uni*.h")


class PortableTest(ProgramTest):
    def zig(self, *arguments, status=0):
        command = ["sh", "-c", '"$@" 2>&1', "sh", TOOLS / "ziglang/zig", *arguments]
        return run(*command, cwd=self.folder, status=status, ZIG_GLOBAL_CACHE_DIR=self.folder)

    def setUp(self):
        super().setUp()
        if not TOOLS.exists():
            run(sys.executable, "-m", "pip", "install", "--no-compile", "--target", TOOLS, ZIG)
        # Apart from this system's own headers, which lie beside them.
        libraries = self.folder / "libraries"
        libraries.mkdir()
        system = Path(run("pkg-config", "--variable=includedir", "libuv").strip())
        for pattern in LIBRARY_HEADERS:
            for path in set(system.glob(pattern)) - {system / "unistd.h"}:
                (libraries / path.name).symlink_to(path)
        self.includes = ["-isystem", libraries, "-isystem", libraries / "cjson"]

    def system_flags(self, target):
        """`zig cc` always makes code, so this asks what it tells Clang about the system."""
        said = self.zig("cc", "-target", target, "-v", "-c", self.write("empty.c", "int unused;"))
        words = shlex.split(re.search(r".* -cc1 .*", said)[0])
        flags = [f"--target={words[words.index('-triple') + 1]}", "-nostdinc"]
        for flag, value in pairwise(words):
            flags += [flag, value] if flag in ("-isystem", "-D") else []
        return flags

    def test_every_source_compiles_without_a_warning(self):
        run("cmake", "-S", ROOT, "-B", self.folder / "build", "-DBUILD_TESTING=OFF")
        commands = json.loads((self.folder / "build/compile_commands.json").read_text())
        sources = sorted({each["file"] for each in commands if Path(each["file"]).exists()})
        self.assertIn(str(ROOT / "harness/commands/main.c"), sources)
        words = {word for each in commands for word in shlex.split(each["command"])}
        flags = sorted(word for word in words if re.match(r"-(D(?!NDEBUG)|W|std=)", word))
        flags += ["-Werror", "-fsyntax-only", f"-I{ROOT}", f"-I{ROOT}/engine/include"]
        for target, lacking in TARGETS.items():
            with self.subTest(target):
                clang = ["clang", *self.system_flags(target), *self.includes, *flags]
                self.zig(*clang, *sources)
                headers = "#include <stdlib.h>\n#include <string.h>\n"
                wrong = self.write("wrong.c", f"{headers}int size = sizeof &{lacking};\n")
                self.assertIn(f"identifier '{lacking}'", self.zig(*clang, wrong, status=1))


if __name__ == "__main__":
    unittest.main()
