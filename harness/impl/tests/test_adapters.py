"""The bundled adapters add nothing and lose nothing. All must be installed."""

import json
import re
import subprocess
import sys
import unittest

from support import ProgramTest
from test_impl import MANIFESTS

ADAPTERS = {name: each for name, each in MANIFESTS.items() if "adapter" in each}
DOCUMENTS = [
    r'"a\u0000b"',
    '"\u2028\u2029\x7f\x85\ufeff\uffff😀\\ud83d\\ude00\\r\\n<>&"',
    '"' + "é" * 200_000 + '"',
    "[0.30000000000000004,5e-324,1.7976931348623157e308,2.2250738585072011e-308,1e21,1E-7]",
    "[9007199254740992,-9007199254740991,0,1.0]",
    '{"__proto__":{"a":1},"constructor":1,"toJSON":2,"":3,"expref":true,"jmespathType":"Expref"}',
    "[[],{},null,false]",
    "null",
    "[" * 1000 + "]" * 1000,
]


class TalkingTest(ProgramTest):
    def talk(self, name, *requests):
        """The greeting, and the replies to (expression, JSON text) pairs."""
        manifest = ADAPTERS[name]
        folder = re.search(r"installed in (.*)", self.jpcheck("impl", "install", name).stdout)[1]
        lines = "".join(
            f'{{"id":{number},"expression":{json.dumps(expression)},"given":{given}}}\n'
            for number, (expression, given) in enumerate(requests)
        )
        done = subprocess.run(
            [word.replace("{folder}", folder) for word in manifest["adapter"]],
            input=lines.encode(),
            capture_output=True,
            check=True,
            timeout=120,
        )
        greeting, *replies = map(json.loads, done.stdout.splitlines())
        return greeting, replies


class AdapterTest(TalkingTest):
    def ask(self, name, *requests):
        greeting, replies = self.talk(name, *requests)
        self.assertEqual([reply.pop("id") for reply in replies], list(range(len(requests))))
        return greeting, replies

    def for_each(self, check):
        for name in sorted(ADAPTERS):
            with self.subTest(name):
                check(name)

    def test_all_pass_the_protocol_check(self):
        self.jpcheck("impl", "check", "--timeout", 60, *MANIFESTS)

    def test_the_greeting_agrees_with_the_manifest(self):
        def check(name):
            keys = ["name", "spec"]
            # The system chooses the version of its own packages.
            if not ADAPTERS[name]["package"].startswith("Debian"):
                keys.append("version")
            greeting, _ = self.ask(name)
            if name == "cpp-jsoncons":
                self.assertIn("Python binding ", greeting["version"])
                greeting["version"] = greeting["version"].split()[-1]
            self.assertEqual([greeting[key] for key in keys], [ADAPTERS[name][key] for key in keys])

        self.for_each(check)

    def test_values_come_back_as_they_went(self):
        def check(name):
            _, replies = self.ask(name, *(("@", given) for given in DOCUMENTS))
            for given, reply in zip(DOCUMENTS, replies):
                self.assertTrue(reply == {"result": json.loads(given)}, given[:60])

        self.for_each(check)

    def test_a_lone_surrogate_is_carried_or_replaced(self):
        def check(name):
            _, (reply,) = self.ask(name, ("@", r'"\ud800\\udc00"'))
            self.assertIn(reply.get("result"), ("\ud800\\udc00", "\ufffd\\udc00"))

        self.for_each(check)

    def test_a_number_that_the_host_cannot_hold_is_declined(self):
        for name in ("go", "rust"):
            _, (reply, after) = self.ask(name, ("@", "[1e999]"), ("@", "1"))
            self.assertEqual((list(reply), after), (["unrepresentable"], {"result": 1}))

    def test_rust_reads_its_own_literals_as_it_does_for_its_users(self):
        # serde_json misreads this number unless some crate of the build asks for float_roundtrip.
        number = "2.2250738585072011e-308"
        _, (given, literal) = self.ask("rust", ("@", number), (f"`{number}`", "null"))
        self.assertEqual(given, {"result": float(number)})
        self.assertNotEqual(literal, given)

    def test_each_kind_of_error_is_named(self):
        kinds = {
            "a[": "syntax",
            "abs(a, a)": "invalid-arity",
            "abs(a)": "invalid-type",
            "a[::0]": "invalid-value",
            "nothing(a)": "unknown-function",
            # The text of a message must not sway the kind.
            "a 'Invalid type: unknown function'": "syntax",
        }

        def check(name):
            _, replies = self.ask(name, *((expression, '{"a":[1]}') for expression in kinds))
            self.assertEqual([reply.get("error") for reply in replies], list(kinds.values()))

        self.for_each(check)

    def test_one_request_does_not_affect_the_next(self):
        # Some libraries reverse in place, and some keep the literals of expressions they have seen.
        def check(name):
            _, replies = self.ask(name, *[("`[2, 1]` | [@[0], reverse(@)] | [0]", "{}")] * 2)
            self.assertEqual(replies, [{"result": 2}] * 2)

        self.for_each(check)

    def test_what_is_no_answer_is_not_passed_off_as_one(self):
        for name, expression, key in [
            ("python", "to_number('nan')", "invalid"),
            ("python", "[&a]", "invalid"),
            ("python", "`1` < 'a'", "crash"),
            ("cpp-jsoncons", "[to_number('NaN')]", "invalid"),
            ("js", "[avg(`[]`)]", "invalid"),
            ("js", "{k: max_by(`[]`, &a)}", "invalid"),
            ("js", "a..b", "crash"),
            ("js-community", "[&a]", "invalid"),
            ("js-powertools", "[&a]", "invalid"),
            ("go", "[avg(`[]`)]", "invalid"),
            ("go", "[&a]", "invalid"),
            ("go", "@(a)", "crash"),
            ("rust", "[&a]", "invalid"),
            ("rust-community", "a[99999999999999999999]", "crash"),
            ("java", "[`1e999`]", "invalid"),
            ("java", "a[99999999999999999999]", "crash"),
            ("ruby", "[&a]", "invalid"),
            ("ruby", "a[99999999999999999999]", "crash"),
        ]:
            with self.subTest(name=name, expression=expression):
                _, (reply, after) = self.ask(name, (expression, '{"a":[1]}'), ("@", "1"))
                self.assertEqual(list(reply), [key])
                self.assertEqual(after, {"result": 1})


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    unittest.main()
