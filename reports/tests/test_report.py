"""`jpcheck report`: merging, refusing bad files, comparing runs, and what each file says."""

import itertools
import json
import re
import shutil
import unittest
from xml.etree import ElementTree

from made_up import campaign, case, failure, finding, hostile, run, skip, stored, subject
from support import ROOT, ProgramTest

ONE = subject("one")


class ReportTest(ProgramTest):
    def store(self, folder, runs=(), campaigns=()):
        name = "results.json" if runs else "campaign.json"
        return self.write(f"{folder}/{name}", stored(runs, campaigns))

    def report(self, *arguments):
        """Every file of a fresh report, by name."""
        out = self.folder / "out"
        shutil.rmtree(out, ignore_errors=True)
        self.said = self.jpcheck("report", *arguments, "--out", "out").stdout
        files = (path for path in out.rglob("*") if path.is_file())
        return {str(path.relative_to(out)): path.read_text(encoding="utf-8") for path in files}

    def refusal(self, *arguments):
        message = self.jpcheck("report", *arguments, "--out", "out", status=2).stderr
        self.assertFalse((self.folder / "out").exists())
        return message


class Merging(ReportTest):
    def setUp(self):
        super().setUp()
        self.store(
            "a", [run(ONE, [case("a"), failure(case("b"))]), run(subject("two"), [case("a")])]
        )
        self.store("b", [run(ONE, [case("a"), case("b")], started=5)])
        first = [finding("k", "(a)", count=3, first_ms=7), finding("m", "@.a")]
        self.store("c", campaigns=[campaign(ONE, first, shard=1, shards=3)])
        self.store("d", campaigns=[campaign(ONE, [finding("k", "a", count=4)], shard=2, shards=3)])

    def test_order_does_not_matter(self):
        expected = self.report(*"abcd")
        for order in itertools.permutations("abcd"):
            self.assertEqual(self.report(*order), expected, order)

    def test_a_folder_counts_once(self):
        expected = self.report(*"abcd")
        shutil.copytree(self.folder / "c", self.folder / "deep/er/copy")
        self.assertEqual(self.report(*"abcdac", "deep", "a/results.json"), expected)

    def test_a_report_can_be_merged_further(self):
        expected = self.report(*"abcd")
        self.jpcheck("report", "a", "c", "--out", "part")
        self.assertEqual(self.report("part", *"bcd"), expected)

    def test_an_earlier_report_brings_back_no_replaced_run(self):
        self.jpcheck("report", "a", "--out", "a/site")
        self.store("a", [run(subject("three"), [case("a")])])
        self.assertNotIn("two", self.report("a")["summary.md"])

    def test_shards_give_one_finding_a_cause_with_the_smallest_reproducer(self):
        files = self.report("c", "d")
        groups = json.loads(files["findings.json"])
        expected = [[{"expression": text, "result": 1}] for text in ("a", "@.a")]
        self.assertEqual([group["cases"] for group in groups], expected)
        self.assertEqual(groups[0]["given"], {"a": 1})
        self.assertIn('"count":7,"first_case":10,"first_ms":7', files["index.html"])
        self.assertIn("2 of 3 shards, 2,000 cases", files["summary.md"])

    def test_of_two_states_of_a_campaign_the_later_counts(self):
        self.store("early", campaigns=[campaign(ONE, [], shard=1, shards=3, cases=5)])
        self.assertEqual(self.report("early", "c"), self.report("c"))

    def test_a_finding_names_its_edition_only_where_the_other_differs(self):
        found = [finding("k", "a"), finding("m", "a ? a : b")]
        self.store("e", campaigns=[campaign(ONE, found)])
        groups = json.loads(self.report("e")["findings.json"])
        self.assertEqual([group["cases"][0].get("spec") for group in groups], [None, "community"])

    def test_a_finding_at_an_open_point_says_so(self):
        found = finding("k", "to_number(' 1')", verdict="crash", expected={"result": "null"})
        self.store("e", campaigns=[campaign(ONE, [found])])
        [group] = json.loads(self.report("e")["findings.json"])
        self.assertIn("open.near-number", group["cases"][0]["comment"])

    def test_runs_on_different_cases_add_up(self):
        self.store("e", [run(ONE, [case("x"), skip(case("y"))], started=9)])
        files = self.report("a", "e")
        self.assertIn("one 1.0: 2 passed, 1 failed, 1 skipped", self.said)
        self.assertNotIn("changes.md", files)

    def test_a_benchmark_is_no_skipped_case(self):
        self.store("e", [run(ONE, [case("x"), skip(case("y", expected={}))])])
        self.assertIn("| ternary | 1/1 |", self.report("e")["summary.md"])
        self.assertIn("one 1.0: 1 passed, 0 failed, 0 skipped", self.said)

    def test_probes_of_open_points_count_for_nothing(self):
        probe = failure(case("x", rule="open.ties"), verdict="open", reason="open.ties")
        self.store("e", [run(ONE, [probe])])
        self.assertRegex(self.report("a", "e")["summary.md"], r"`open.ties` \|.*\| one \|")
        self.assertIn("one 1.0: 1 passed, 1 failed, 0 skipped", self.said)


class BadInput(ReportTest):
    def setUp(self):
        super().setUp()
        self.good = stored([run(ONE, [failure(case("é"))])], [campaign(ONE, [finding("k", "a")])])

    def test_a_truncated_file(self):
        whole = json.dumps(self.good, ensure_ascii=False).encode()
        for length in (0, 1, 40, whole.index("é".encode()) + 1, len(whole) - 1):
            self.write("a/results.json", whole[:length])
            self.assertRegex(self.refusal("a"), r"a/results\.json.*truncated", length)

    def test_a_newer_format(self):
        self.write("a/results.json", {"format": "jpcheck-results", "version": 2})
        self.assertRegex(self.refusal("a"), r"a/results\.json.*newer format \(version 2\).*upgrade")

    def test_damage_is_placed(self):
        text = json.dumps(self.good)
        for old, new, message in [
            ('"wrong-result"', '"odd"', "runs[0].verdicts[0].verdict is unknown"),
            ('"case": 0', '"case": 1', "runs[0].verdicts[0].case refers to"),
            ('"count": 1', '"count": -1', "campaigns[0].findings[0].count is out of range"),
            ('"name": "one"', '"name": 1', "runs[0].name is no string"),
            ('"given": "{', '"given": "', "campaigns[0].findings[0].given does not hold JSON"),
            ("615", "616", "campaigns[0].seed is no whole number"),
            ('"runs"', '"walks"', "runs is missing"),
            ('"version": 1,', '"version": 1', "a/results.json:1:44: damaged"),
            ("jpcheck-results", "other", "not a jpcheck results file"),
        ]:
            self.write("a/results.json", text.replace(old, new, 1))
            self.assertIn(message, self.refusal("a"))

    def test_nothing_to_report(self):
        (self.folder / "empty").mkdir()
        self.assertIn("empty: holds no results.json", self.refusal("empty"))
        self.assertIn("absent: No such file", self.refusal("absent"))
        self.write("a/results.json", stored())
        self.assertIn("no run and no campaign", self.refusal("a"))
        self.assertIn("--out", self.jpcheck("report", "a", status=2).stderr)

    def test_a_folder_that_cannot_be_written(self):
        self.write("a/results.json", self.good)
        self.write("file", "")
        self.assertIn(
            "cannot write file/", self.jpcheck("report", "a", "--out", "file", status=2).stderr
        )

    def test_files_as_people_save_them(self):
        self.write("a/results.json", self.good)
        expected = self.report("a")
        text = json.dumps(self.good, ensure_ascii=False, indent=1).replace("\n", "\r\n")
        for encoding in ("utf-8-sig", "utf-16"):
            self.write("é b/results.json", text.encode(encoding))
            self.assertEqual(self.report("é b"), expected)


class Comparing(ReportTest):
    def setUp(self):
        super().setUp()
        names = ["broken", "fixed", "changed", "same", "keys", "dropped"]
        broken, fixed, changed, same, keys, dropped = map(case, names)
        old = [broken, failure(fixed), failure(changed), failure(same), failure(dropped)]
        old += [failure(keys, '{"a":1,"b":2}'), case("gone")]
        new = [failure(same), failure(changed, "3"), fixed, failure(broken), skip(dropped)]
        new += [failure(keys, '{"b":2,"a":1.0}'), failure(case("fresh"))]
        self.store("old", [run(ONE, old, started=1000)])
        self.store("new", [run(subject("one", "1.1"), new, started=2000)])

    def sections(self, files):
        parts = files["changes.md"].split("\n### ")[1:]
        return {part.split(" (")[0]: re.findall(r"expression  (\w+)", part) for part in parts}

    def test_the_later_run_is_compared_with_the_earlier(self):
        files = self.report("new", "old")
        expected = {
            "Newly broken": ["broken"],
            "Fixed": ["fixed"],
            "Changed": ["changed", "dropped"],
        }
        self.assertEqual(self.sections(files), expected | {"New cases that fail": ["fresh"]})
        self.assertIn(
            "1 newly broken, 1 fixed, 2 changed; 1 new case (1 failing); 1 case no", self.said
        )
        self.assertRegex(files["changes.md"], r"(?s)Before: one 1\.0.*Now: one 1\.1")

    def test_before_overrides_the_dates(self):
        sections = self.sections(self.report("old", "--before", "new"))
        self.assertEqual(sections["Newly broken"], ["fixed", "dropped"])
        self.assertEqual(sections["Fixed"], ["broken"])

    def test_before_must_match_something(self):
        self.store("others", [run(subject(name), [case("a")]) for name in "xy"])
        self.assertIn("--before holds no run", self.refusal("new", "--before", "others"))

    def test_a_third_run_is_not_dropped_in_silence(self):
        self.store("oldest", [run(ONE, [case("same")], started=1)])
        self.report("oldest", "old", "new")
        self.assertIn("left out: 1 older run", self.said)

    def test_a_stale_comparison_goes_and_a_users_file_stays(self):
        self.report("new", "old")
        self.jpcheck("report", "new", "--out", "out")
        self.assertFalse((self.folder / "out/changes.md").exists())
        own = self.write("out/changes.md", "# My changes\n")
        self.jpcheck("report", "new", "--out", "out")
        self.assertTrue(own.exists())


class Content(ReportTest):
    def test_every_report_names_the_versions_and_the_seed(self):
        who = subject("one", "7.7.7", any_error=True)
        self.store("a", [run(who, [failure(case("a"))])], [campaign(who, [])])
        files = self.report("a")
        facts = ["7.7.7", "5ca1ab1e", "jpcheck 0.9.8", "18446744073709551615", "any error accepted"]
        for name in ["index.html", "summary.md", "junit.xml", "bugs/one.md", "badges/one.svg"]:
            for fact in facts:
                self.assertTrue(fact in files[name], f"{name} lacks {fact}")
        self.assertEqual(json.loads(files["findings.json"]), [])

    def test_the_summary_ranks_by_cases_passed_with_editions_apart(self):
        tests = [case(str(number)) for number in range(2000)]
        runs = [
            run(subject("classical", edition="classic"), tests),
            run(subject("absent"), tests[:1] + [skip(test) for test in tests[1:]]),
            run(subject("nearly"), tests[1:] + [failure(tests[0])]),
        ]
        self.store("a", runs)
        rows = re.findall(r"^\| \w.*", self.report("a")["summary.md"], re.MULTILINE)
        self.assertEqual(rows[1], "| nearly |  | 1.0 | 99.9% | 1,999 | 1 | 0 |")
        self.assertEqual(rows[2], "| absent |  | 1.0 | 0.0% | 1 | 0 | 1,999 |")
        self.assertRegex(rows[3] + rows[4], r"Classic edition.*\| classical ")
        self.assertEqual(rows[6], "| ternary | **1999/2000** | 1/1\\* |")

    def test_a_bug_report_has_the_smallest_example_of_each_rule(self):
        self.store("a", [run(ONE, [failure(case("a\tlonger")), failure(case("a\tb")), case("c")])])
        text = self.report("a")["bugs/one.md"]
        self.assertEqual(text.count("\n## "), 1)
        self.assertIn('expression  "a\\tb"  (written as a JSON string)\n', text)
        self.assertIn('given       {"a":1}\nexpected    1\nactual      2\n', text)
        self.assertRegex(text, r"(?s)JEP-21.*2 suite cases.*jpcheck run -t pipe,0,0")

    def test_one_way_of_breaking_a_rule_hides_no_other(self):
        verdicts = [failure(case("a")), failure(case("b"), verdict="crash")]
        found = [finding(key, key, rule=case("")["rule"]) for key in ("cc", "dd")]
        self.store("a", [run(ONE, verdicts)], [campaign(ONE, found)])
        text = self.report("a")["bugs/one.md"]
        self.assertEqual(re.findall(r"expression  (\w+)", text), ["cc", "dd", "b"])

    def test_a_bug_report_fits_into_an_issue(self):
        verdicts = [failure(case("a" * 5000, rule=f"rule-{number}")) for number in range(3000)]
        self.store("a", [run(ONE, verdicts)])
        text = self.report("a")["bugs/one.md"]
        self.assertTrue(50_000 < len(text.encode()) <= 60_000, len(text))
        left_out = int(re.search(r"## (\d+) more", text)[1])
        self.assertEqual(text.count("\nexpression ") + left_out, 3000)

    def test_long_values_commands_and_lists_are_cut_but_the_page_keeps_them(self):
        tests = [case("a" * 1200), *(case(f"b{number}") for number in range(101))]
        verdicts = [failure(test, command="c" * 4001) for test in tests]
        self.store("a", [run(ONE, tests, started=1), run(ONE, verdicts)])
        files = self.report("a")
        self.assertIn("a" * 1000 + "… (200 more bytes)", files["junit.xml"])
        self.assertNotIn("cccc", files["junit.xml"] + files["bugs/one.md"])
        self.assertIn("And 2 more", files["changes.md"])
        self.assertTrue("a" * 1200 in files["index.html"] and "c" * 4001 in files["index.html"])

    def test_badges_are_green_only_without_faults(self):
        good, found, bad = subject("good"), subject("found"), subject("bad")
        runs = [run(good, [case("a"), skip(case("b"))]), run(found, [case("a")])]
        runs.append(run(bad, [case("a"), failure(case("b"))]))
        self.store("a", runs, [campaign(found, [finding("k", "a")])])
        files = self.report("a")
        for name, message, colour in [
            ("good", "1/2 passed, 1 skipped", "1a7f37"),
            ("found", "1/1 passed, 1 finding", "9a6700"),
            ("bad", "1/2 passed", "cf222e"),
        ]:
            expected = {"schemaVersion": 1, "label": "JMESPath Community", "message": message}
            self.assertEqual(json.loads(files[f"badges/{name}.json"]), expected | {"color": colour})
            picture = ElementTree.fromstring(files[f"badges/{name}.svg"])
            self.assertEqual(picture.findall(".//{*}text")[1].text, message)

    def test_namesakes_get_files_of_their_own(self):
        subjects = [
            ONE,
            subject("ONE"),
            subject("one", edition="classic"),
            subject("o/ne"),
            subject("o_ne"),
        ]
        self.store("a", [run(who, [case("a")]) for who in subjects])
        names = {name.lower() for name in self.report("a") if name.startswith("bugs/")}
        self.assertEqual(len(names), len(subjects))

    def test_hostile_text_reaches_no_terminal_and_leaves_no_folder(self):
        self.write("a/results.json", hostile())
        files = self.report("a")
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["a", "out"])
        for name, text in [*files.items(), ("standard output", self.said)]:
            self.assertIsNone(re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]", text), name)
            if name.endswith((".xml", ".svg")):
                ElementTree.fromstring(text)
            elif name.endswith(".json"):
                json.loads(text)


class WithOtherCommands(ReportTest):
    def test_a_real_run(self):
        tests = [{"expression": "a", "result": 1}, {"expression": "a", "result": 2}]
        self.write("suite.json", [{"given": {"a": 1}, "cases": tests}])
        self.jpcheck("run", "-d", "suite.json", "--out", "stored/run", status=1)
        self.assertIn("expected    2\nactual      1\n", self.report("stored")["bugs/reference.md"])

    def test_the_probes_name_open_points_and_expect_the_references_side(self):
        path = ROOT / "reports/open-points.json"
        catalogue = (ROOT / "engine/src/catalogue/rules.def").read_text(encoding="utf-8")
        groups = json.loads(path.read_text(encoding="utf-8"))
        points = set(re.findall(r'"([\w.-]+)", \w+, \w+, OPEN,', catalogue))
        self.assertLessEqual({group["rule"] for group in groups}, points)
        for edition in ("community", "classic"):
            self.jpcheck("run", "--spec", edition, "-d", path, "--out", edition)
            [probed] = json.loads((self.folder / edition / "results.json").read_bytes())["runs"]
            self.assertEqual([v for v in probed["verdicts"] if not isinstance(v, int)], [])


if __name__ == "__main__":
    unittest.main()
