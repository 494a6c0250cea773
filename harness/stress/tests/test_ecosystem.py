"""The bundled libraries' known faults of size and state, and every adapter's abilities."""

import json
import re
import subprocess
import unittest

from support import ROOT, ProgramTest

FAULTS = [
    ("python", "chain.or", "RecursionError"),
    ("python", "chain.projection=250", "RecursionError"),
    ("python", "state.overwrite", "a || `{}`"),
    ("rust", "unclosed.list=20000", "signal 6"),
    ("js", "array.max=200000", "RangeError"),
    ("js-community", "array.max=200000", "RangeError"),
    ("js", "array.flatten-inner=200000", "RangeError"),
    ("js-powertools", "array.flatten-inner=200000", "RangeError"),
    ("js-metrichor", "array.flatten", "quadratic time"),
    ("java", "locale.turkish", r'got "str\u0131ng"'),
]
# The request, and the result of a library without faults of state.
REQUESTS = {
    "reuse": ("a", {"a": 1}, 1),
    "inspect": ("a", {"a": [1]}, {"a": [1]}),
    "overwrite": ("a", {"a": [{"b": 1}]}, [{"b": 1}]),
    "threads": ("a", [[["a", {"a": 1}], ["b", {"b": 2}]], [["a", {"a": 3}]]], [[1, 2], [3]]),
}
LACKING = {"js": {"reuse"}, "ruby": {"reuse"}}
LACKING_BY_LANGUAGE = {
    "JavaScript": {"threads"},
    "TypeScript": {"threads"},
    "Rust": {"inspect", "overwrite"},
}


class EcosystemTest(ProgramTest):
    def install(self, name):
        return re.search(r"installed in (.*)", self.jpcheck("impl", "install", name).stdout)[1]

    def test_known_faults_are_found(self):
        for name, only, words in FAULTS:
            with self.subTest(name, only=only):
                self.install(name)
                done = self.jpcheck("stress", "--impl", name, "--only", only, status=1)
                self.assertIn(words, done.stdout)

    def test_each_adapter_has_the_abilities_that_its_language_allows(self):
        for path in sorted(ROOT.glob("harness/adapters/*/manifest.json")):
            manifest = json.loads(path.read_text())
            if "adapter" in manifest:
                with self.subTest(manifest["name"]):
                    self.check_abilities(manifest)

    def check_abilities(self, manifest):
        folder = self.install(manifest["name"])
        lacking = LACKING.get(manifest["name"], set())
        lacking = lacking | LACKING_BY_LANGUAGE.get(manifest["language"], set())
        asked = {name: each for name, each in REQUESTS.items() if name not in lacking}
        lines = "".join(
            json.dumps({"id": 1, "expression": expression, "given": given, "ability": name}) + "\n"
            for name, (expression, given, _) in asked.items()
        )
        command = [word.replace("{folder}", folder) for word in manifest["adapter"]]
        said = subprocess.check_output(command, input=lines, text=True, timeout=120)
        greeting, *replies = map(json.loads, said.splitlines())
        self.assertEqual(set(greeting["abilities"]), set(asked))
        self.assertEqual(replies, [{"id": 1, "result": result} for _, _, result in asked.values()])


if __name__ == "__main__":
    unittest.main()
