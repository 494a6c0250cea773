"""`jpcheck eval`."""

import json
import unittest

from support import ProgramTest

DOCUMENT = '{"a": [3, 1], "s": "é\\n", "n": null}'


class EvalTest(ProgramTest):
    def eval(self, *arguments, stdin=DOCUMENT, status=0):
        return self.jpcheck("eval", *arguments, stdin=stdin, status=status)

    def test_layout(self):
        self.assertEqual(self.eval("{k: a}").stdout, '{\n  "k": [\n    3,\n    1\n  ]\n}\n')
        self.assertEqual(self.eval("-c", "{k: a}").stdout, '{"k":[3,1]}\n')
        self.assertEqual(self.eval("s").stdout, '"é\\n"\n')

    def test_unquoted_changes_only_strings(self):
        self.assertEqual(self.eval("-u", "s").stdout, "é\n\n")
        self.assertEqual(self.eval("-uc", "[s]").stdout, '["é\\n"]\n')
        self.assertEqual(self.eval("--unquoted", "n").stdout, "null\n")

    def test_files(self):
        self.write("document.json", DOCUMENT)
        self.write("query.jp", "a\n  | sort(@)\n")
        for flags in (["-f", "-e", "-c"], ["--filename", "--expr-file", "--compact"]):
            done = self.eval(flags[0], "document.json", flags[1], "query.jp", flags[2], stdin="")
            self.assertEqual(done.stdout, "[1,3]\n")

    def test_values_pass_through_unchanged(self):
        text = '["a\\u0000b",0.30000000000000004,9007199254740993]'
        self.assertEqual(self.eval("-c", "@", stdin=text).stdout, text + "\n")

    def test_errors_start_with_their_kind(self):
        for expression, kind in {
            "a[": "syntax",
            "": "syntax",
            "abs()": "invalid-arity",
            "abs(s)": "invalid-type",
            "a[::0]": "invalid-value",
            "nope(a)": "unknown-function",
            "$x": "undefined-variable",
            "a[0] / `0`": "not-a-number",
        }.items():
            with self.subTest(expression):
                done = self.eval(expression, status=1)
                self.assertTrue(done.stderr.startswith(kind + ": "), done.stderr)
                self.assertIn("^", done.stderr)
                self.assertEqual(done.stdout, "")

    def test_editions(self):
        self.assertEqual(self.eval("n ? `1` : `2`").stdout, "2\n")
        self.eval("--spec", "classic", "n ? `1` : `2`", status=1)
        self.eval("`word`", status=1)
        self.assertEqual(self.eval("--legacy-literals", "`word`").stdout, '"word"\n')

    def test_an_expression_that_starts_with_a_dash(self):
        self.assertEqual(self.eval("--", "-a[0]").stdout, "-3\n")
        self.assertIn("put -- before", self.eval("-a[0]", status=2).stderr)

    def test_a_bad_document_is_no_jmespath_error(self):
        self.assertIn("standard input:2:", self.eval("a", stdin='{\n"a": }', status=2).stderr)
        self.assertIn("standard input:1:1", self.eval("a", stdin="", status=2).stderr)
        self.assertIn("standard input:1:4", self.eval("a", stdin="{} {}", status=2).stderr)
        self.assertIn("gone.json: No such file", self.eval("-f", "gone.json", "a", status=2).stderr)

    def test_a_document_past_the_depth_limit(self):
        done = self.eval("@", stdin="[" * 100_000 + "]" * 100_000, status=1)
        self.assertTrue(done.stderr.startswith("limit: "), done.stderr)

    def test_a_document_larger_than_a_pipe(self):
        document = json.dumps(list(range(200_000)))
        self.assertEqual(self.eval("[-1]", stdin=document).stdout, "199999\n")

    def test_a_large_result_has_the_layout_of_a_small_one(self):
        rows = [{"n": i, "s": ["a\nb", {}, []]} for i in range(40_000)]
        value = {"k\n": [[], {}, {"rows": rows}, [[[[[[[[[1, 2]]]]]]]]]], "z": "x" * 2_000_000}
        compact = json.dumps(value, separators=(",", ":")) + "\n"
        self.assertTrue(self.eval("-c", "@", stdin=compact).stdout == compact)
        self.assertTrue(self.eval("@", stdin=compact).stdout == json.dumps(value, indent=2) + "\n")

    def test_a_result_that_explodes_prints_nothing(self):
        done = self.eval("pad_left('', `10000`)" + "|[@,@]" * 60, status=1)
        self.assertTrue(done.stderr.startswith("limit: "), done.stderr)
        self.assertEqual(done.stdout, "")

    def test_ast_reads_no_document(self):
        lines = self.eval("--ast", "first | second", stdin="not JSON").stdout.splitlines()
        self.assertEqual(len(lines), 3)
        self.assertIn("second", lines[2])

    def test_explain(self):
        done = self.eval("--explain", "-c", "a ? a : n | [0]")
        self.assertIn("ternary.pipe-binds-looser", done.stdout)
        self.assertEqual(done.stdout.splitlines()[-1], "3")
        self.assertTrue(
            self.eval("--explain", "abs(s)", status=1).stderr.startswith("invalid-type")
        )

    def test_usage(self):
        for arguments in ([], ["a", "b"], ["-e", "file", "a"], ["--ast", "--explain", "a"]):
            self.assertIn("jpcheck eval --help", self.eval(*arguments, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
