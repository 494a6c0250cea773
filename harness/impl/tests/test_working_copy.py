"""NAME@PATH on a stand-in for PyPI's jmespath: names, versions, baselines and `git bisect run`."""

import json
import os
import re
import subprocess
import unittest
from pathlib import Path

from support import JPCHECK, ROOT, ProgramTest, environment

LIBRARY = """
import types
__version__ = "{version}"
parser = types.SimpleNamespace(Parser=types.SimpleNamespace(purge=lambda: None))
def search(expression, given):
    return given[expression] + {error}
"""
SUITE = [{"given": {"a": 1}, "cases": [{"expression": e, "result": 1} for e in ("a", "(a)")]}]


class WorkingCopyTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.env = {"XDG_CACHE_HOME": str(self.folder / ".cache")}
        self.write("suite.json", SUITE)
        self.edit()

    def edit(self, version="1.0", error="0", folder="."):
        return self.write(f"{folder}/jmespath/__init__.py", LIBRARY.format(**locals()))

    def shell(self, script):
        path = f"{Path(JPCHECK).parent}:{os.environ['PATH']}"
        names = {
            f"GIT_{who}_{what}": "t"
            for who in ("AUTHOR", "COMMITTER")
            for what in ("NAME", "EMAIL")
        }
        env = environment(PATH=path, GIT_CONFIG_GLOBAL=os.devnull, **names, **self.env)
        return subprocess.check_output(["sh", "-ec", script], cwd=self.folder, env=env, text=True)

    def commit(self):
        script = "git init -q; git add jmespath; git commit -qm edit; git rev-parse --short=10 HEAD"
        return self.shell(script).strip()

    def judge(self, *options, which="python@.", status=1):
        arguments = ["run", "--impl", which, "-d", "suite.json", *options]
        return self.jpcheck(*arguments, status=status, env=self.env)

    def subjects(self, which="python@."):
        self.judge("--out", "out", which=which)
        runs = json.loads((self.folder / "out/results.json").read_text())["runs"]
        return [(run["subject"]["name"], run["subject"]["version"]) for run in runs]

    def version(self, which="python@."):
        return self.subjects(which)[0][1]

    def test_the_version_names_the_commit_and_follows_every_edit(self):
        outside = self.version()
        self.assertRegex(outside, r"^1\.0\+local\.[0-9a-f]{8}$")
        self.assertEqual(self.version(), outside)
        commit = self.commit()
        self.assertEqual(self.version(), f"1.0+g{commit}")
        edits = set()
        for error in "12":
            self.edit(error=error)
            edits.add(self.version())
        self.assertEqual([each[:-8] for each in edits], [f"1.0+g{commit}.edited."] * 2)
        self.edit(folder="untracked")
        self.assertIn("+local.", self.version("python@./untracked"))

    def test_a_baseline_outlasts_versions_and_paths_but_not_a_regression(self):
        self.edit(folder="b,c/src")
        both = "python@.,python@./b,c"
        self.assertEqual(
            [name for name, _ in self.subjects(both)], ["python@local", "python@local-2"]
        )
        self.judge("--baseline", "known.json", "--update-baseline", which=both, status=0)
        self.edit(version="2.0")
        self.env["HOME"] = str(self.folder)
        self.judge("--baseline", "known.json", which=f"python@{self.folder},python@~/b,c", status=0)
        self.edit(error="1")
        done = self.judge("--baseline", "known.json", which=both)
        self.assertIn("run --impl python@. ", done.stdout)

    def test_cached_bytecode_hides_no_edit(self):
        os.utime(self.edit(), (1e9, 1e9))
        self.shell("python3 -m compileall -q jmespath")
        self.judge("-t", "suite,0,0", status=0)
        os.utime(self.edit(error="1"), (1e9, 1e9))
        self.judge("-t", "suite,0,0", status=1)

    def test_the_bisect_recipe_finds_the_commit_and_skips_a_broken_one(self):
        page = (ROOT / "docs/implementations.md").read_text()
        recipe = re.search(r"```sh\n(git bisect .*?)```", page, re.DOTALL)[1]
        commits = []
        for number, error in enumerate(["0", "0", "0", ")", "0", "1", "1"]):
            self.edit(version=f"1.{number}", error=error)
            commits.append(self.commit())
        self.shell(f"git tag v1.0.0 {commits[0]}")
        said = self.shell(recipe.replace("-t slices,0,3", "-d suite.json -t suite,0,0"))
        self.assertRegex(said, f"{commits[5]}\\w+ is the first bad commit")


if __name__ == "__main__":
    unittest.main()
