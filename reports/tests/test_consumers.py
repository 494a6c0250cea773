"""Real consumers read the reports: junitparser for JUnit, GitHub's own renderer for Markdown."""

import subprocess
import unittest
from html.parser import HTMLParser
from xml.etree import ElementTree

from made_up import HOSTILE, campaign, case, failure, finding, hostile, run, skip, stored, subject
from support import ProgramTest

# All that our own Markdown should ever become.
OUR_TAGS = "h1 h2 h3 p ul li blockquote pre code strong table thead tbody tr th td"
PRINTABLE = [text for text in HOSTILE if text.isprintable()]


class Rendered(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.rows, self.text, self.in_row = [], [], "", False
        command = ["cmark-gfm", "--unsafe", "-e", "table", "-e", "strikethrough", "-e", "autolink"]
        self.feed(subprocess.run([*command, path], capture_output=True, check=True).stdout.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag in ("th", "td"):
            self.rows[-1].append("")
            self.in_row = True

    def handle_endtag(self, tag):
        self.in_row &= tag not in ("th", "td")

    def handle_data(self, data):
        self.text += data
        if self.in_row:
            self.rows[-1][-1] += data


class ConsumerTest(ProgramTest):
    def report(self, content):
        self.write("a/results.json", content)
        self.jpcheck("report", "a", "--out", "out")
        return self.folder / "out"

    def junitparser(self, *arguments):
        return subprocess.run(["junitparser", *arguments], check=False).returncode

    def recounted(self, out):
        """The file as junitparser writes it again, with the totals that it counts itself."""
        self.assertEqual(self.junitparser("merge", out / "junit.xml", out / "again.xml"), 0)
        return ElementTree.parse(out / "again.xml").getroot()

    def test_junit_totals_agree(self):
        one, two = subject("one"), subject("two")
        verdicts = [case("a"), failure(case("b")), skip(case("c")), failure(case("d"), known=True)]
        campaigns = [campaign(one, [finding("k", "a")]), campaign(two, [])]
        out = self.report(stored([run(one, verdicts), run(two, [case("a")])], campaigns))
        for root in (self.recounted(out), ElementTree.parse(out / "junit.xml").getroot()):
            totals = [root.get(name) for name in ("tests", "failures", "errors", "skipped")]
            self.assertEqual(totals, ["7", "2", "0", "2"])
            names = {(test.get("classname"), test.get("name")) for test in root.iter("testcase")}
            self.assertEqual(len(names), 7)
        self.assertEqual(self.junitparser("verify", out / "junit.xml"), 1)

    def test_junit_passes_with_only_known_failures(self):
        out = self.report(
            stored([run(subject("one"), [case("a"), failure(case("b"), known=True)])])
        )
        self.assertEqual(self.junitparser("verify", out / "junit.xml"), 0)

    def test_junit_keeps_hostile_text(self):
        root = self.recounted(self.report(hostile()))
        self.assertEqual(root.get("failures"), str(3 * len(HOSTILE)))
        bodies = "".join(element.text for element in root.iter("failure"))
        for text in PRINTABLE:
            self.assertIn(f"expression  {text}\n", bodies)
        self.assertIn("\\u001b[31mred", bodies)

    def test_markdown_keeps_hostile_text(self):
        out = self.report(hostile())
        pages = {path: Rendered(path) for path in out.rglob("*.md")}
        self.assertEqual(len(pages), len(HOSTILE) + 2)
        for path, page in pages.items():
            self.assertEqual(set(page.tags) - set(OUR_TAGS.split()), set(), path)
            self.assertEqual(page.tags.count("h1"), 1, path)
        everything = "".join(page.text for page in pages.values())
        headline = [row[:4] for row in pages[out / "summary.md"].rows]
        for text in PRINTABLE:
            self.assertIn([text, text, text, "0.0%"], headline)
            self.assertIn(f"expression  {text}\n", everything)

    def test_the_renderer_would_show_markup_that_got_through(self):
        page = Rendered(self.write("raw.md", "\n\n".join(PRINTABLE[1:2] + PRINTABLE[5:])))
        self.assertLessEqual({"img", "a", "em", "del"}, set(page.tags))


if __name__ == "__main__":
    unittest.main()
