"""`jpcheck serve` speaks the protocol, and `jpcheck impl check` explains who does not."""

import json
import shlex
import sys
import unittest

from crooked_support import crooked
from support import JPCHECK, ProgramTest


class Serve(ProgramTest):
    def serve(self, text, *options):
        lines = self.jpcheck("serve", *options, stdin=text).stdout.split("\n")
        self.assertEqual(lines.pop(), "")
        return lines

    def test_greeting_results_and_errors(self):
        requests = [
            {"id": 1, "expression": "a.b", "given": {"a": {"b": 2}}},
            {"given": [1], "extra": 0, "expression": "abs(@)", "id": "two"},
            {"id": 3, "expression": "@", "given": 4, "extra": {}},
        ]
        lines = self.serve("\n".join(map(json.dumps, requests)))
        greeting, first, second, third = map(json.loads, lines)
        self.assertEqual((greeting["protocol"], greeting["spec"]), (1, "community"))
        self.assertEqual(first, {"id": 1, "result": 2})
        self.assertEqual((second["id"], second["error"]), ("two", "invalid-type"))
        self.assertEqual(third, {"id": 3, "result": 4})

    def test_the_edition(self):
        request = '{"id":1,"expression":"a ? b : c","given":{}}\n'
        greeting, reply = map(json.loads, self.serve(request, "--spec", "classic"))
        self.assertEqual((greeting["spec"], reply["error"]), ("classic", "syntax"))

    def test_values_are_kept_exactly_whatever_the_line_ends(self):
        given = '["a\\u0000b",9007199254740993,0.30000000000000004]'
        text = f'\ufeff{{"id":7,"expression":"@","given":{given}}}\r\n\r\n'
        self.assertEqual(self.serve(text)[1:], [f'{{"id":7,"result":{given}}}'])

    def test_a_document_at_and_past_the_depth_limit(self):
        for depth, expected in ((1024, '"result":[[['), (1025, '"error":"limit"')):
            request = f'{{"id":1,"expression":"@","given":{"[" * depth}{"]" * depth}}}'
            self.assertIn(expected, self.serve(request)[1])

    def test_a_line_that_is_no_request(self):
        good = '{"id":1,"expression":"@","given":1}\n'
        for bad in (
            "nonsense",
            "[]",
            '{"id":2,"expression":"@"}',
            '{"id":2,"expression":"(","given":tru}',
        ):
            with self.subTest(bad):
                done = self.jpcheck("serve", stdin=good + bad, status=2)
                self.assertIn("standard input:2", done.stderr)
                self.assertTrue(done.stdout.endswith('{"id":1,"result":1}\n'))


class Check(ProgramTest):
    def check(self, *subject, status):
        return self.jpcheck("impl", "check", *subject, "--timeout", "2", status=status).stdout

    def test_sound_subjects(self):
        for subject in (
            ("--adapter", f"{shlex.quote(JPCHECK)} serve"),
            crooked("adapter", "windows"),
            crooked("exe", "classic"),
        ):
            with self.subTest(subject):
                self.assertIn("0 mistakes", self.check(*subject, status=0))

    def test_a_program_that_never_works_is_one_mistake(self):
        shown = self.check("--exe", "sh -c 'echo no such module >&2; exit 1'", status=1)
        self.assertIn("no such module", shown)
        self.assertTrue(shown.endswith("\n1 mistake\n"), shown)

    def test_each_mistake_is_explained(self):
        for fault, words in (
            ("no-greeting", "there is no greeting"),
            ("holds-greeting", "the greeting is not flushed"),
            ("banner", "send logging to standard error"),
            ("newer", "newer jpcheck"),
            ("no-line-feed", "no line feed"),
            ("no-flush", "only once the input had ended"),
            ("never-reads", "never came"),
            ("counts-ids", "Copy the request's id"),
            ("logs", "send logging to standard error"),
            ("indents", "on one line"),
            ("omits-null", "with a null result too"),
            ("quotes-results", "the answer is wrong"),
            ("hides-errors", "Catch the library's error"),
            ("always-fails", "its kind must be syntax"),
            ("short-lines", "Its standard error:\n    token too long"),
            ("lingers", "does not exit"),
        ):
            with self.subTest(fault):
                output = self.check(*crooked("adapter", fault), status=1)
                self.assertIn(words, output)
                self.assertNotIn("\x1b", output)

    def test_a_program_is_checked_too(self):
        self.assertIn("the answer is wrong", self.check(*crooked("exe", "exits-zero"), status=1))

    def test_one_that_does_not_start(self):
        self.assertIn("No such file", self.check("--adapter", "./absent", status=1))


class Unrepresentable(ProgramTest):
    def adapter(self, refused):
        """Answers 1, but cannot hold a document whose request has that text in it."""
        script = self.write(
            "adapter.py",
            "import json, sys\n"
            "print('{\"protocol\": 1}', flush=True)\n"
            "for line in sys.stdin:\n"
            "    answer = {'unrepresentable': 'a key'} if sys.argv[1] in line else {'result': 1}\n"
            "    print(json.dumps({'id': json.loads(line)['id']} | answer), flush=True)\n",
        )
        return "--adapter", shlex.join([sys.executable, str(script), refused])

    def test_it_is_skipped_and_counted_even_where_an_error_is_due(self):
        cases = [{"expression": "a", "result": 1}, {"expression": "a b", "error": "syntax"}]
        suite = self.write(
            "suite.json",
            [{"given": {"a": 1, "\0": 2}, "cases": cases}, {"given": {"a": 1}, "cases": cases[:1]}],
        )
        done = self.jpcheck("run", *self.adapter("u0000"), "--any-error", "-d", suite)
        self.assertIn("1 passed, 0 failed, 2 skipped", done.stdout)
        self.assertIn("2 skipped: a key", done.stdout)

    def test_it_is_a_mistake_on_a_plain_document(self):
        done = self.jpcheck("impl", "check", *self.adapter("given"), status=1)
        self.assertIn("a result: every language can hold this document", done.stdout)


if __name__ == "__main__":
    unittest.main()
