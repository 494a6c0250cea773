"""`jpcheck queries` on real libraries."""

import unittest

from support import ProgramTest


class EcosystemTest(ProgramTest):
    def test_only_the_library_that_sorts_numbers_as_text_is_flagged(self):
        self.write("q.txt", "sort(items[].price)[0]\nitems[?kind == 'book'].title\n")
        self.jpcheck("queries", "--impl", "python", "q.txt")
        said = self.jpcheck("queries", "--impl", "python,js-community", "q.txt", status=1).stdout
        self.assertIn("  agree: python\n  wrong-result: js-community\n", said)
        self.assertIn("sort.numbers", said)
        self.assertIn("  agree: python, js-community\n", said)


if __name__ == "__main__":
    unittest.main()
