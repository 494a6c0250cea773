"""The published JSON Schemas agree with the program, its manifests and its adapters."""

import json
import subprocess
import unittest

from support import JPCHECK, ROOT
from test_adapters import ADAPTERS, TalkingTest
from test_impl import MISTAKES, SERVE

SCHEMAS = ROOT / "docs/schemas"
EXPRESSIONS = ["a", "b", "a[", "abs(a)", "nothing(a)", "[&a]", "a[99999999999999999999]", "a..b"]


class SchemaTest(TalkingTest):
    def refused(self, schema, values, part=None):
        """Those of the values that do not fit."""
        whole = json.loads((SCHEMAS / f"{schema}.schema.json").read_text())
        definitions = whole.pop("$defs")
        item = {"$ref": f"#/$defs/{part}"} if part else whole
        listed = {"$schema": whole["$schema"], "$defs": definitions, "items": item}
        command = ["/usr/bin/jsonschema", "--error-format", "{error.absolute_path[0]} "]
        command += ["-i", self.write("values.json", values), self.write("schema.json", listed)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode != 0, bool(done.stderr), done.stderr)
        return [values[place] for place in sorted(set(map(int, done.stderr.split())))]

    def test_every_manifest_fits(self):
        paths = [*ROOT.glob("harness/**/manifest.json")]
        self.assertGreater(len(paths), 20)
        self.assertEqual(self.refused("manifest", [json.loads(p.read_text()) for p in paths]), [])

    def test_a_manifest_that_the_program_refuses_does_not_fit(self):
        manifests = [manifest for manifest, _ in MISTAKES]
        self.assertEqual(self.refused("manifest", manifests), manifests)

    def test_the_features_are_the_programs(self):
        self.write("m.json", SERVE | {"$schema": "any", "unsupported": ["none"]})
        listed = self.jpcheck("run", "--impl", "m.json", status=2).stderr.split("there are ")[1]
        schema = json.loads((SCHEMAS / "manifest.schema.json").read_text())
        self.assertEqual(listed.splitlines()[0].split(", "), schema["$defs"]["feature"]["enum"])

    def test_what_the_adapters_say_fits(self):
        requests = [(expression, '{"a":[1]}') for expression in EXPRESSIONS]
        talks = [self.talk(name, *requests) for name in ADAPTERS]
        talks.append(self.talk("go", ("@", "1e999")))
        replies = [reply for _, each in talks for reply in each]
        keys = {"result", "error", "crash", "invalid", "unrepresentable"}
        self.assertLessEqual(keys, {key for reply in replies for key in reply})
        self.assertEqual(self.refused("protocol", replies, "reply"), [])
        self.assertEqual(self.refused("protocol", [each for each, _ in talks], "greeting"), [])

    def test_what_the_program_says_fits(self):
        spy = f"sh -c 'tee requests | \"{JPCHECK}\" serve | tee replies'"
        self.jpcheck("run", "--adapter", spy, "-t", "functions")
        for name, part in (("requests", "request"), ("replies", None)):
            lines = [json.loads(line) for line in (self.folder / name).read_bytes().splitlines()]
            self.assertGreater(len(lines), 100)
            self.assertEqual(self.refused("protocol", lines, part), [])

    def test_a_line_that_breaks_the_protocol_does_not_fit(self):
        lines = [
            {"protocol": 2, "name": "x", "version": "1"},
            {"protocol": 1, "name": "x", "version": "1", "spec": "new"},
            {"result": 1},
            {"id": 1},
            {"id": "1", "result": 1},
            {"id": 1, "result": 1, "error": "syntax"},
            {"id": 1, "error": "SyntaxError"},
            {"id": 1, "unrepresentable": True},
            {"id": 1, "expression": "a"},
        ]
        self.assertEqual(self.refused("protocol", lines), lines)


if __name__ == "__main__":
    unittest.main()
