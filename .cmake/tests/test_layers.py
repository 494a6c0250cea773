"""An include that points up does not compile."""

import json
import shlex
import subprocess
import unittest
from pathlib import Path

from support import JPCHECK, ROOT


def compiles(source, header):
    """Whether the source could include the header, with the include path that the build gives it."""
    commands = json.loads((Path(JPCHECK).parents[1] / "compile_commands.json").read_text())
    entry = next(one for one in commands if one["file"] == str(ROOT / source))
    words = shlex.split(entry["command"])
    words = [*words[: words.index("-o")], "-E", "-x", "c", "-"]
    text = f'#include "{header}"\n'
    done = subprocess.run(
        words, input=text, text=True, cwd=entry["directory"], capture_output=True, check=False
    )
    return done.returncode == 0


class Layers(unittest.TestCase):
    def test_includes_point_down(self):
        for lower, upper in (
            ("engine/src/syntax/parser", "engine/src/evaluation/evaluate"),
            ("engine/src/library/answer", "engine/src/conformance/permitted"),
            ("fuzz/generate/random", "fuzz/reduce/reduce"),
            ("fuzz/reduce/reduce", "harness/campaign/search"),
            ("reports/results", "harness/subject/subject"),
            ("harness/impl/manifest", "harness/subject/subject"),
            ("harness/run/selection", "harness/gate/gate"),
            ("harness/campaign/search", "harness/commands/commands"),
        ):
            with self.subTest(lower=lower, upper=upper):
                self.assertTrue(compiles(f"{upper}.c", f"{lower}.h"))
                self.assertFalse(compiles(f"{lower}.c", f"{upper}.h"))


if __name__ == "__main__":
    unittest.main()
