"""The replay programs, the export, and the parts of the scripts that need no fuzzing engine."""

import json
import subprocess
import sys
import unittest
import zipfile
from pathlib import Path

from support import JPCHECK, ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "fuzz" / "targets" / "scripts"))

import faults
import package
import project


class TargetTest(ProgramTest):
    def replay(self, target, *arguments, status=0):
        program = Path(JPCHECK).with_name(f"replay_{target}")
        done = subprocess.run([program, *arguments], capture_output=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return (done.stdout + done.stderr).decode()


class Seeds(TargetTest):
    def test_any_bytes_survive_packing(self):
        inputs = [b"", b" ", b"%41", b"a\tb\t", b"\r\n", bytes(range(256))]
        self.assertCountEqual(project.unpack(project.pack(inputs)), inputs)

    def test_the_replay_unpacks_as_the_scripts_do(self):
        expression = "'%41 é\n'"
        seeds = self.write("a.seeds", project.pack([f"{expression}\t0".encode()]))
        [group] = json.loads(self.replay("evaluator", "--export", "community", seeds))
        self.assertEqual(group["cases"][0]["expression"], expression)

    def test_a_bad_or_missing_or_empty_file_is_refused(self):
        bad = self.write("bad.seeds", "a\na % b\n")
        self.assertIn("bad.seeds:2: %", self.replay("parser", bad, status=2))
        self.assertIn("absent", self.replay("parser", self.folder / "absent", status=2))
        self.assertIn("no input", self.replay("parser", self.write("no.seeds", ""), status=2))

    def test_the_enumerated_cases_are_packaged_in_the_form_of_each_target(self):
        cases = package.enumerated_cases(Path(JPCHECK).with_name("enumerated_seeds"))
        self.assertIn(len(cases), range(1000, 4000))
        expression, given = next(case for case in cases if case[0].count("?") == 3)
        forms = {"parser": expression, "json": given, "beside": f"{expression}\t{given}"}
        for name, form in forms.items():
            target = project.TARGETS[name]
            package.package(target, cases, self.folder)
            with zipfile.ZipFile(self.folder / f"fuzz_{name}_seed_corpus.zip") as archive:
                inputs = {archive.read(entry) for entry in archive.namelist()}
            self.assertLessEqual({form.encode(), *target.inputs()}, inputs)
        self.assertEqual(package.enumerated_inputs(project.TARGETS["reply"], cases), [])


class Export(TargetTest):
    def test_only_cases_with_one_right_answer_are_exported(self):
        inputs = [b'a?b:c\t{"c":1.50}', b"a?b", b'*\t{"a":1,"b":2}', b"a\t{", b"\xff", b"[" * 3000]
        seeds = self.write("a.seeds", project.pack(inputs))
        text = self.replay("evaluator", "--export", "community", seeds)
        cases = {group["cases"][0]["expression"]: group["cases"][0] for group in json.loads(text)}
        self.assertEqual(set(cases), {"a?b:c", "a?b"})
        self.assertEqual(cases["a?b:c"]["result"], 1.5)
        self.assertEqual(cases["a?b"]["error"], "syntax")
        self.assertIn('{"c":1.50}', text)

    def test_each_exported_corpus_is_a_suite_that_the_reference_passes(self):
        for target in project.ENGINE_TARGETS:
            for edition in ("community", "classic"):
                with self.subTest(target=target.name, edition=edition):
                    text = self.replay(target.name, "--export", edition, target.seeds_file)
                    count = len(json.loads(text))
                    self.assertGreater(count, 10)
                    done = self.jpcheck("run", "--spec", edition, "-d", self.write("a.json", text))
                    self.assertIn(f"{count} passed, 0 failed, 0 skipped", done.stdout)


class Beside(TargetTest):
    def test_a_conforming_subject_passes(self):
        self.replay("beside_library", project.TARGETS["beside"].seeds_file)

    def test_the_example_passes_where_it_is_right_or_silent(self):
        self.replay("beside", self.write("a.seeds", 'a.b\t{"a":{"b":[1]}}\nabs(@)\t-1\n'))

    def test_the_example_fails_where_it_ignores_case(self):
        seeds = self.write("a.seeds", 'a\t{"a":1}\na\t{"A":1}\n')
        output = self.replay("beside", seeds, status=-6)
        self.assertIn("expected   null\n  actual     1\n", output)
        self.assertIn("a.seeds:2", output)


class PlantedFaults(unittest.TestCase):
    def test_each_still_applies_to_the_engine(self):
        self.assertGreaterEqual(len(faults.FAULTS), 12)
        for fault in faults.FAULTS:
            with self.subTest(fault=fault.name):
                source = (ROOT / fault.path).read_text()
                self.assertNotEqual(fault.planted_in(source), source)

    def test_one_that_does_not_apply_is_refused(self):
        with self.assertRaises(project.Problem):
            faults.FAULTS[0].planted_in("int main(void) {}")


if __name__ == "__main__":
    unittest.main()
