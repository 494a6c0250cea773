"""`jpcheck queries`: its files, its subjects and what it stores."""

import json
import re
import shlex
import unittest
from pathlib import Path

from support import JPCHECK, ProgramTest

SOUND = ["--adapter", shlex.join([JPCHECK, "serve"])]
CLASSIC = ["--adapter", shlex.join([JPCHECK, "serve", "--spec", "classic"])]
SORTED = "sort(items[].price)[0]"


def faulty(*faults):
    return ["--adapter", shlex.join([str(Path(JPCHECK).with_name("faulty_adapter")), *faults])]


def places(done):
    return re.findall(r"^(\S+?:\d+:\d+): (?:error|warning)", done.stdout, re.MULTILINE)


class FilesTest(ProgramTest):
    def test_a_file_reads_alike_however_it_is_saved(self):
        text = "a.b\n\n  # a comment\n[?n=='é' && on==true]\n"
        self.write("q.txt", text)
        clean = self.jpcheck("queries", "q.txt")
        self.assertEqual(places(clean), ["q.txt:4:17"])
        self.assertTrue(clean.stdout.endswith("2 queries: 0 errors, 1 warning\n"))
        for content in [
            text.encode("utf-8-sig"),
            text.replace("\n", "\r\n").encode("utf-16"),
            text.encode("utf-16-be"),
            text.replace("\n", "\r"),
            text.replace("\n", " \t\n"),
            text.rstrip(),
            text.replace("[?", "\ufeff[?") + "\x1a",
        ]:
            with self.subTest(content):
                self.write("q.txt", content)
                self.assertEqual(self.jpcheck("queries", "q.txt").stdout, clean.stdout)

    def test_places_in_json_count_its_escapes(self):
        text = '[\r\n "a",\r\n "b", "[\'\\ud83d\\ude00\\u00e9é\\"\',\\ntrue]"]'
        self.write("q", text)
        column = text.splitlines()[2].index("true") + 1
        self.assertEqual(places(self.jpcheck("queries", "q")), [f"q:3:{column}"])

    def test_queries_that_look_like_json(self):
        for text, count in [("[0]", 1), ("[]", 1), ('["a", b]', 1), ('["a"]\n["b"]', 2)]:
            with self.subTest(text):
                last = self.jpcheck("queries", "-", stdin=text).stdout
                self.assertRegex(last, rf"^{count} quer\w+: 0 errors")

    def test_what_cannot_be_read_says_why(self):
        for name, content, cause in [
            ("q.txt", "a\nb == 'é'".encode("cp1252"), "q.txt:2:7: .*Windows-1252"),
            ("q.txt", '[\n"a",\n]', "q.txt:.*trailing comma"),
            ("q.json", '["a", 1]', "q.json:1:7: expected a query"),
            ("q.txt", '{\n"a": 1}', "a document goes after -f"),
            ("q.txt", b"ab\n" + "c\n".encode("utf-16-le"), "q.txt:2:2: a zero byte"),
            ("q.txt", "\n# none\n", "no query in q.txt"),
            ("q.json", "[]", "no query in q.json"),
        ]:
            with self.subTest(content):
                self.write(name, content)
                self.assertRegex(self.jpcheck("queries", name, status=2).stderr, cause)
        self.assertIn("pipe it", self.jpcheck("queries", "a[0]", status=2).stderr)
        self.jpcheck("queries", "-", "-f", "-", status=2)

    def test_annotations(self):
        self.write("q.txt", "a\n::x\n" + "[?on==true]\n" * 11)
        done = self.jpcheck("queries", "q.txt", status=1, env={"GITHUB_ACTIONS": "true"})
        commands = re.findall(r"^\s*::(\w+) ?(.*?),title", done.stdout, re.MULTILINE)
        self.assertEqual(commands[0], ("error", "file=q.txt,line=2,col=1"))
        self.assertEqual(commands[1], ("warning", "file=q.txt,line=3,col=7"))
        self.assertEqual(len(re.findall(r"^\s*::", done.stdout, re.MULTILINE)), 11)
        self.assertNotIn("::warning", self.jpcheck("queries", "q.txt", status=1).stdout)

    def test_compare_does_not_take_a_file_for_a_query(self):
        self.write("q.txt", "a\n")
        self.write("q", "a\n")
        done = self.jpcheck("compare", "q.txt", stdin="{}", status=2)
        self.assertIn("jpcheck queries", done.stderr)
        self.assertEqual(done.stdout, "")
        self.assertIn(
            "pass", self.jpcheck("compare", *SOUND, "q.txt", stdin='{"q":{"txt":1}}').stdout
        )
        self.assertEqual(self.jpcheck("compare", "q", stdin="{}").stderr, "")


class SubjectsTest(ProgramTest):
    def ask(self, queries, *options, status):
        self.write("q.txt", "\n".join(queries))
        self.done = self.jpcheck("queries", "q.txt", "--out", "out", *options, status=status)
        studies = json.loads((self.folder / "out/campaign.json").read_text())["campaigns"]
        for study in studies:
            study["details"] = json.loads(study["details"])
            study["rows"] = {row["query"]: row for row in study["details"]["rows"]}
        return studies

    def test_a_fault_is_shown_on_a_small_document_with_the_whole_query(self):
        sound, broken = self.ask(["a.b", SORTED], *SOUND, *faulty("sort-as-text"), status=1)
        self.assertEqual((sound["details"]["agree"], sound["findings"]), (2, []))
        [found] = broken["findings"]
        self.assertEqual((found["expression"], found["rule"]), (SORTED, "sort.numbers"))
        prices = [item["price"] for item in json.loads(found["given"])["items"]]
        self.assertEqual(len(prices), 2)
        self.assertEqual(json.loads(found["expected"]["result"]), min(prices))
        self.assertEqual(json.loads(found["actual"]["result"]), max(prices))
        self.assertIn(f"on {found['given']}\n", self.done.stdout)
        self.jpcheck("run", *SOUND, "-d", "out/findings.json")

        self.jpcheck("report", "out", "--out", "report")
        summary = (self.folder / "report/summary.md").read_text()
        self.assertIn("| 1 | 0 | 0 | 0 | 1 | `sort.numbers` (1) |", summary)
        self.assertRegex(summary, r"Queries wrong \|\n.*\n.* \| 1 \|\n")

    def test_a_rewrite_is_offered_only_where_all_agree_on_it(self):
        queries = ["a ? b : c | d", "abs(a.b[].c | [0])"]
        [study] = self.ask(queries, *faulty("else-takes-pipe", "abs-off-by-one"), status=1)
        self.assertEqual(
            [row.get("rewrite") for row in study["rows"].values()], ["(a ? b : c) | d", None]
        )

    def test_a_permitted_difference_is_no_failure(self):
        [study] = self.ask(["keys(a)", "sort(keys(a))"], *faulty("reversed-keys"), status=0)
        self.assertEqual([one["rule"] for one in study["open_points"]], ["open.key-order"])
        self.assertEqual((study["details"]["differ"], study["details"]["agree"]), (1, 1))

    def test_a_waived_fault_is_no_agreement(self):
        options = [*faulty("sort-as-text"), "--waive", "sort.value=on purpose"]
        [study] = self.ask([SORTED], *options, status=0)
        self.assertEqual([one["rule"] for one in study["open_points"]], ["sort.value"])

    def test_editions(self):
        _, classic = self.ask(["n | [@]"], *SOUND, *CLASSIC, status=0)
        self.assertEqual(classic["details"]["differ"], 1)
        _, classic = self.ask(["a ? b : c"], *SOUND, *CLASSIC, status=1)
        row = classic["rows"]["a ? b : c"]
        self.assertEqual((row["reason"], row["rewrite"]), ("lacks ternary", "(a && [b] || [c])[0]"))

    def test_each_crash_is_blamed_on_its_own_query(self):
        queries = ["a.length(@)", "b", "length(c)"]
        [study] = self.ask(queries, *faulty("dies:length.value"), status=1)
        found = [(one["expression"], one["verdict"]) for one in study["findings"]]
        self.assertEqual(found, [(queries[0], "crash"), (queries[2], "crash")])

    def test_a_hang(self):
        options = [*faulty("hangs:literal.json"), "--timeout", "0.1"]
        [study] = self.ask(["`1`"], *options, status=1)
        self.assertEqual([one["verdict"] for one in study["findings"]], ["timeout"])

    def test_the_sample_is_reduced_and_keeps_its_values(self):
        items = [{"price": price, "note": "x"} for price in (700, 81, 700, 950)]
        self.write("s.json", {"items": items, "other": list(range(50))})
        [study] = self.ask([SORTED], *faulty("sort-as-text"), "-f", "s.json", status=1)
        kept = json.loads(study["findings"][0]["given"])
        self.assertEqual(list(kept), ["items"])
        self.assertCountEqual(kept["items"], [{"price": 81}, {"price": 700}])

    def test_failures_past_the_limit_on_reductions_still_count(self):
        [study] = self.ask([f"abs(a{i})" for i in range(410)], *faulty("abs-off-by-one"), status=1)
        self.assertEqual(study["details"]["wrong"], 410)
        self.assertEqual(sum("cause" in row for row in study["rows"].values()), 400)

    def test_nothing_to_ask_and_nobody_to_ask(self):
        [study] = self.ask(["a["], *SOUND, status=1)
        self.assertEqual(study["details"]["cannot_run"], 1)
        self.jpcheck("queries", "q.txt", "--adapter", "false", status=2)


if __name__ == "__main__":
    unittest.main()
