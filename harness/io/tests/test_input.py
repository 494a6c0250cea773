"""Files as people save them, and output that cannot be written."""

import json
import os
import subprocess
import unittest

from scripted import ScriptedTest, last_line, lookups
from support import JPCHECK, environment

TEXT = "é€𝄞"
DOCUMENT = f'{{\n  "a": "{TEXT}",\n  "n": 1.5\n}}\n'
SUITE = f'[{{\n"given": {DOCUMENT}, "cases": [\n{{"expression": "a", "result": "{TEXT}"}}]}}]\n'


def savings(text):
    """The same text in each encoding, with and without its mark, and with either line end."""
    for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
        for mark in ("", "\ufeff"):
            for line_end in ("\n", "\r\n"):
                yield (mark + text.replace("\n", line_end)).encode(encoding)


class SavedFilesTest(ScriptedTest):
    def test_documents(self):
        for saved in savings(DOCUMENT):
            self.assertEqual(self.jpcheck("eval", "-u", "a", stdin=saved).stdout, TEXT + "\n")
        for saved in savings("7"):
            self.assertEqual(self.jpcheck("eval", "@", stdin=saved).stdout, "7\n")

    def test_expression_files(self):
        for saved in savings(f"'{TEXT}\n'\n"):
            done = self.jpcheck("eval", "-e", self.write("é query.jp", saved), stdin="0")
            self.assertEqual(done.stdout, f'"{TEXT}\\n"\n')

    def test_suites_and_baselines(self):
        arguments = ("run", "-d", "mes données", "--baseline", "défauts connus.json")
        failing = SUITE.replace('"expression": "a"', '"expression": "n"')
        self.write("mes données/é.json", failing)
        self.jpcheck(*arguments, "--update-baseline")
        baseline = (self.folder / arguments[-1]).read_text(encoding="utf-8")
        for suite, known in zip(savings(failing), savings(baseline), strict=True):
            self.write("mes données/é.json", suite)
            self.write(arguments[-1], known)
            self.assertIn("1 known, 0 new", self.jpcheck(*arguments).stdout)

    def test_an_adapter_that_ends_lines_with_crlf(self):
        self.write("s.json", [lookups("a", "b")])
        done = self.jpcheck("run", *self.subject(line_end="crlf"), "-d", "s.json")
        self.assertEqual(last_line(done), "2 passed, 0 failed, 0 skipped")

    def test_any_locale(self):
        for locale in ("C", "de_DE.UTF-8", "tr_TR.ISO-8859-9"):
            arguments = ("eval", "-c", "[n, upper('i'), a]")
            done = self.jpcheck(*arguments, stdin=DOCUMENT, env={"LC_ALL": locale})
            self.assertEqual(done.stdout, f'[1.5,"I","{TEXT}"]\n')

    def test_what_is_refused_gets_its_place_and_cause(self):
        for saved, message in (
            ('[\n "é"]'.encode("cp1252"), "2:3: byte 0xE9 is not UTF-8.*code page"),
            ('[\r\n "é", // why\r\n 2]'.encode("utf-16"), "2:7: .*comment"),
            (b"[\n /* why */ 1]", "2:2: .*comment"),
            (b"\xef\xbb\xbf[1,]", "1:[34]: .*trailing comma"),
            (b'{"a": 1,\n}', "(1:8|2:1): .*trailing comma"),
            ("[1]".encode("utf-16")[:-1], "1:3: .*UTF-16.*cut off"),
            ('"\ud800"'.encode("utf-16", "surrogatepass"), "1:2: .*UTF-16"),
            (b"\x1f\x8b\x08\x00", "1:1: .*gzip"),
            (b"```json\n[]\n```", "1:1: .*Markdown fence"),
            (b"[NaN]", "1:2: .*NaN"),
            (b"[-Infinity]", "1:[23]: .*Infinity"),
            (b"{'a': 1}", "1:2: .*single quote"),
            ("[\u201ca\u201d]".encode(), "1:2: .*typographic quote"),
            ("[1,\u00a02]".encode(), "1:4: .*no-break space"),
            (b"[\n<<<<<<< HEAD", "2:1: .*merge conflict"),
        ):
            self.write("f.json", saved)
            for arguments in (["eval", "@", "-f"], ["run", "-d"], ["run", "--baseline"]):
                with self.subTest(saved=saved, arguments=arguments):
                    done = self.jpcheck(*arguments, "f.json", status=2)
                    self.assertRegex(done.stderr, "f.json:" + message)

    def test_literals_stay_strict(self):
        for expression in ("`[1,]`", "`1 // why`", "\ufeff@"):
            done = self.jpcheck("eval", expression, stdin="0", status=1)
            self.assertTrue(done.stderr.startswith("syntax"))


class LostOutputTest(ScriptedTest):
    def check(self, output, cause):
        self.write("large.json", json.dumps(["x" * 1000] * 1000))
        for arguments in (
            ["--version"],
            ["run", "--help"],
            ["eval", "-f", "large.json", "length(@)"],
            ["eval", "-f", "large.json", "@"],
            ["run", "-t", "pipe"],
            ["run", "-l"],
        ):
            with self.subTest(arguments):
                done = subprocess.run(
                    [JPCHECK, *arguments],
                    stdout=output,
                    stderr=subprocess.PIPE,
                    cwd=self.folder,
                    env=environment(),
                    text=True,
                    check=False,
                )
                self.assertEqual(done.returncode, 2)
                self.assertIn("cannot write to standard output: " + cause, done.stderr)

    def test_a_full_disk(self):
        with open("/dev/full", "wb") as full:
            self.check(full, "No space left")

    def test_closed_streams(self):
        command = ["sh", "-c", '"$0" run -t pipe <&- >&-', JPCHECK]
        done = subprocess.run(command, capture_output=True, env=environment(), check=False)
        self.assertEqual(done.returncode, 2)
        self.assertIn(b"cannot write to standard output", done.stderr)

    def test_a_closed_pipe(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        self.check(writing, "Broken pipe")


if __name__ == "__main__":
    unittest.main()
