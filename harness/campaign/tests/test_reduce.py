"""jpcheck reduce against subjects whose faults are known."""

import json
import unittest

from faulty import CampaignTest, faulty


class Reduce(CampaignTest):
    def reduce(self, faults, expression, given, *options, status=1):
        arguments = ["reduce", *faulty(*faults), "--out", "out", *options, "--", expression]
        return self.jpcheck(*arguments, stdin=json.dumps(given, indent=1), status=status)

    def test_expression_and_large_document_shrink_together(self):
        items = [{"name": f"item {n}", "price": 10 + n % 80, "sold": True} for n in range(20000)]
        items[12345]["price"] = 7
        done = self.reduce(
            ["sort-as-text"],
            "{least: sort(shop.items[?sold].price)[0]}",
            {"shop": {"items": items}},
        )
        ((expression, given),) = self.suite_cases()
        self.assertEqual((expression, sorted(given)), ("sort(@)", [2, 10]))
        self.assertIn("expected [2,10], got [10,2]", done.stdout)
        self.assertIn("sort.numbers", done.stdout)

    def test_it_keeps_to_the_fault_that_it_was_given(self):
        others = ["wrong:sum.empty", "wrong:function.argument-type", "zero-is-falsey"]
        done = self.reduce(
            ["else-takes-pipe", *others],
            "ok ? totals : none | sum(@)",
            {"ok": True, "totals": [4, 5]},
        )
        self.assertIn("ternary.pipe-binds-looser", done.stdout)

    def test_text_that_should_have_been_refused(self):
        self.reduce(["trailing-comma"], "a.b[?c > `1`].d | length(@,)", {"a": {"b": []}})
        ((expression, _),) = self.suite_cases()
        self.assertRegex(expression, r"^\w+\(@,\)$")

    def test_agreement_and_open_points_are_no_failure(self):
        done = self.reduce([], "a", {"a": 1}, status=0)
        self.assertIn("agrees", done.stdout)
        done = self.reduce(["reversed-keys"], "keys(@)", {"a": 1, "b": 2}, status=0)
        self.assertIn("open.key-order", done.stdout)
        self.assertEqual(self.suite_cases(), [])

    def test_what_cannot_be_done_is_status_2(self):
        for arguments, given, words in (
            (["a"], "{}", "name a subject"),
            ([*faulty(), *faulty(), "a"], "{}", "name one subject"),
            ([*faulty(), "a"], "{,}", ":1:2"),
            ([*faulty(), "-f", "none.json", "a"], "", "none.json"),
            ([*faulty(), "pad_left('', `1e12`)"], "{}", "cannot be judged"),
        ):
            with self.subTest(arguments):
                done = self.jpcheck("reduce", *arguments, stdin=given, status=2)
                self.assertIn(words, done.stderr)


if __name__ == "__main__":
    unittest.main()
