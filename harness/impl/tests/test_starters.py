"""Each starter builds with its real toolchain and passes the protocol check as it is."""

import unittest

from support import ROOT, ProgramTest


class StarterTest(ProgramTest):
    def test_each_language(self):
        languages = sorted(path.name for path in (ROOT / "harness/impl/starters").iterdir())
        self.assertEqual(len(languages), 6)
        for language in languages:
            with self.subTest(language):
                folder = f"./my {language}"
                self.jpcheck("impl", "new", language, folder)
                self.jpcheck("impl", "install", folder)
                done = self.jpcheck("impl", "check", "--timeout", 60, folder)
                self.assertNotIn("note", done.stdout)


if __name__ == "__main__":
    unittest.main()
