"""Each starter builds with its real toolchain and passes the protocol check as it is."""

import subprocess
import unittest

from support import ROOT, ProgramTest

# Optimising proves nothing more here.
QUICKLY = {"CARGO_PROFILE_RELEASE_OPT_LEVEL": "0"}


class StarterTest(ProgramTest):
    def compare(self, folder, expression, given, status=0):
        options = ["--impl", folder, "--timeout", 60, expression]
        return self.jpcheck("compare", *options, stdin=given, status=status, env=QUICKLY).stdout

    def test_each_language_is_built_as_it_is_edited(self):
        languages = sorted(path.name for path in (ROOT / "harness/impl/starters").iterdir())
        self.assertEqual(len(languages), 7)
        for language in languages:
            with self.subTest(language):
                folder = f"./my {language}"
                self.jpcheck("impl", "new", language, folder)
                done = self.jpcheck("impl", "check", "--timeout", 60, folder, env=QUICKLY)
                self.assertNotIn("note", done.stdout)
                (source,) = (self.folder / folder).glob("[Aa]dapter.*")
                source.write_text(source.read_text().replace("expected a key", "just edited"))
                self.assertIn("just edited", self.compare(folder, "a . b", "{}", status=1))

    def test_go_keeps_the_digits_of_a_number(self):
        self.jpcheck("impl", "new", "go", "go")
        self.jpcheck("impl", "install", "./go")
        numbers = "[0.10000000000000000001,1.50,9007199254740993,1e999]"
        request = f'{{"id":1,"expression":"@","given":{numbers}}}\n'
        said = subprocess.check_output(self.folder / "go/adapter", input=request, text=True)
        self.assertIn(numbers, said)

    def test_php_declines_what_its_objects_cannot_hold(self):
        self.jpcheck("impl", "new", "php", "php")
        cases = [{"expression": "a", "result": {}}]
        self.write(
            "s.json", [{"given": {"a": {}, key: 1}, "cases": cases} for key in ("\0", "b\0")]
        )
        done = self.jpcheck("run", "--impl", "./php", "-d", "s.json")
        self.assertTrue(done.stdout.endswith("1 passed, 0 failed, 1 skipped\n"), done.stdout)


if __name__ == "__main__":
    unittest.main()
