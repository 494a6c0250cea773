"""The HTML page, driven in headless Chromium."""

import json
import shlex
import sys
import unittest
from pathlib import Path
from urllib.parse import urlencode

from made_up import HOSTILE, campaign, case, failure, finding, hostile, run, skip, stored, subject
from support import JPCHECK, ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "reports"))
from browser import Browser

TAB, ENTER, RIGHT, DOWN = "\ue004", "\ue007", "\ue014", "\ue015"


def sample():
    sort = case("sort(@)", "[1,9,10]", given="[10,9,1]", rule="sort", feature="functions")
    pipe, chain = case("a ? b : c | d"), case("a ? b : c ? d : e | f")
    tie = case("max_by(@, &k)", rule="open.ties", feature="functions")
    good, poor, old = subject("good"), subject("poor", "2.0"), subject("old", edition="classic")
    crash = {"verdict": "crash", "actual": {"message": "TypeError: oops"}}
    runs = [
        run(poor, [failure(sort, "[1,10,9]"), failure(pipe), failure(chain, **crash)]),
        run(subject("poor"), [sort, failure(pipe), chain], started=1000),
        run(good, [sort, pipe, chain]),
        run(subject("partial"), [sort, skip(pipe), skip(chain)]),
        run(old, [failure(sort, "[1,10,9]")]),
        run(good, [tie]),
        run(poor, [failure(tie, verdict="open", reason="open.ties")]),
    ]
    findings = [finding("k", "a", first_ms=500), finding("m", "b", first_ms=1500)]
    return stored(runs, [campaign(poor, findings)])


def stress_study(who, expression, words="elements"):
    def family(name, end, size, **more):
        return {"name": name, "unit": words, "sketch": words, "end": end, "size": size, **more}

    families = [
        family("chain.or", "crash", 497, fault=True),
        family("chain.and", "refused", 90),
        family("array.flatten", "steep", 40000, fault=True, growth=[[4000, 2], [40000, 200]]),
        family("array.sum", "full", 10**6, times=[[1000, 1], [10**6, 1000]]),
    ]
    checks = [{"name": "state.again", "about": words, "remark": words, "cases": 9, "failed": 1}]
    details = json.dumps({"timeout_ms": 5000, "families": families, "checks": checks})
    found = finding("stress x", expression, given="[0,1,…,9]", size=10, note=words, seen_as=words)
    return campaign(who, [found], kind="stress", details=details)


class PageTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        super().setUp()
        self.browser.set_screen(1280, 800)
        self.browser.open("about:blank")
        self.complaints()

    def tearDown(self):
        self.assertEqual(self.complaints(), [])

    def complaints(self):
        """All that reached the console, and every request but for the page itself."""
        events = [
            json.loads(entry["message"])["message"] for entry in self.browser.log("performance")
        ]
        sent = [event for event in events if event["method"] == "Network.requestWillBeSent"]
        addresses = [event["params"]["request"]["url"] for event in sent]
        own = ((self.folder / "out/index.html").as_uri(), "data:")
        requests = [address for address in addresses if not address.startswith(own)]
        return requests + [entry["message"] for entry in self.browser.log("browser")]

    def open(self, content=None, **place):
        if content:
            self.write("a/results.json", content)
            self.jpcheck("report", "a", "--out", "out")
        self.browser.open(f"{(self.folder / 'out/index.html').as_uri()}#{urlencode(place)}")

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)"
        return self.browser.run(script, selector)

    def visit_every_view(self):
        """Yields the address of each unfiltered view that a link leads to, with it on screen."""
        waiting, seen = ["#"], {"#"}
        while waiting:
            address = waiting.pop()
            self.browser.run("location.hash = arguments[0]", address)
            self.browser.settle()
            yield address
            for target in self.browser.run(
                "return [...document.links].map(a => a.getAttribute('href'))"
            ):
                self.assertTrue(target.startswith("#"), target)
                if target not in seen and "&feature=" not in target and "&rule=" not in target:
                    seen.add(target)
                    waiting.append(target)

    def test_the_checks_would_notice_an_error_and_a_request(self):
        page = self.write("bad.html", '<img src="absent.png"><script>oops()</script>')
        self.browser.open(page.as_uri())
        complaints = self.complaints()
        self.assertIn((self.folder / "absent.png").as_uri(), complaints)
        self.assertIn("oops is not defined", " ".join(complaints))

    def test_queries(self):
        markup = "'<img src=x onerror=alert(1)>'"
        self.write("q.txt", f"a.b\n[?on==true && a=={markup}]\nsort(a)[0]\n")
        adapter = shlex.join([str(Path(JPCHECK).with_name("faulty_adapter")), "sort-as-text"])
        self.jpcheck("queries", "--adapter", adapter, "q.txt", "--out", "a", status=1)
        self.jpcheck("report", "a", "--out", "out")
        self.open()
        self.assertEqual(self.texts(".receptions td"), ["1", "0", "0", "0", "2"])
        self.assertEqual(self.texts(".queries h3"), ["sort(a)[0]", f"[?on==true && a=={markup}]"])
        self.assertEqual(self.texts(".queries .chip"), ["✕ wrong-result", "warning"])
        self.assertIn("sort_by(a, &@)[0]", self.texts(".queries .value"))

    def test_the_heat_map(self):
        self.open(sample())
        self.assertEqual(self.texts(".map h2"), ["Community edition", "Classic edition"])
        self.assertEqual(self.texts("tbody th a"), ["good", "partial", "poor", "old"])
        self.assertEqual(self.texts("th.feature"), ["functions", "ternary", "functions"])
        self.assertEqual(self.texts(".cell a"), ["✓", "✓", "✓", "skip", "1", "2", "1"])
        self.assertEqual(self.texts("td.score"), ["100%", "33.3%", "0.0%", "0.0%"])

    def test_from_a_cell_to_a_fault_to_every_answer_and_back(self):
        self.open(sample())
        self.browser.click('.cell a[title^="poor, functions"]')
        self.assertEqual(self.texts(".fault h3"), ["sort"])
        self.assertEqual(self.texts(".value"), ["sort(@)", "[10,9,1]", "[1,9,10]", "[1,10,9]"])
        self.assertEqual(self.texts("mark"), ["9", "10", "10", "9"])
        self.browser.click(".caption a")
        self.assertEqual(self.texts(".answer .chip"), ["✓ pass", "✕ wrong-result"])
        self.assertEqual(self.texts(".answer .tags"), ["goodpartial", "poorold"])
        self.browser.call("/back")
        self.browser.settle()
        self.assertEqual(self.texts("h1"), ["poor 2.0"])

    def test_the_limits_and_growth_of_a_stress_run(self):
        self.open(stored([], [stress_study(subject("poor"), "max(@)")]), view="stress")
        self.assertEqual(self.texts("#tabs [aria-current]"), ["Stress"])
        cells = ["crash 497", "slow 40K", "✕ again"]
        self.assertEqual(self.texts('[aria-label="Limits by group"] td span'), cells)
        cells = [cells[2], cells[0], "refused 90", cells[1], "✓ 1M"]
        self.assertEqual(self.texts('[aria-label="Every check"] td span'), cells)
        self.assertEqual(self.texts(".plot .steep"), ["array.flatten"])
        slopes = self.browser.run(
            "return ['.steep', '.even:has(+ .steep)'].map(kind => {"
            "  const box = document.querySelector(kind).getBBox(); return box.height / box.width })"
        )
        self.assertAlmostEqual(slopes[0] / slopes[1], 2, places=1)
        self.browser.click(".limits tbody a")
        self.assertEqual(self.texts("h1"), ["poor 1.0 under stress"])
        self.assertEqual(self.texts(".fault .value")[:2], ["max(@)", "[0,1,…,9]"])

    def test_a_stress_run_stays_text(self):
        studies = [stress_study(subject(f"s{i}"), text, text) for i, text in enumerate(HOSTILE)]
        odd = {"families": [None, 3, {"end": [], "times": [1], "growth": [[]]}], "checks": "x"}
        studies.append(studies[0] | {"subject": subject("odd"), "details": json.dumps(odd)})
        self.open(stored([], studies), view="stress")
        self.assertEqual(len(self.texts(".plot")), len(studies))
        self.open(view="stress", name="s0")
        self.assertIn(HOSTILE[0], self.texts(".expression"))
        self.assertIsNone(self.browser.run("return window.attacked"))

    def test_filters_are_kept_in_the_link(self):
        self.open(sample(), view="implementation", name="poor")
        self.assertEqual(len(self.texts(".fault")), 4)
        self.browser.press("/" + TAB + "ternary")
        # The silent wrong answer comes before the crash.
        self.assertEqual(self.texts(".expression"), ["a ? b : c | d", "a ? b : c ? d : e | f"])
        self.assertIn("JEP-21", self.texts(".rule .source")[0])

        self.browser.click(".filters input")
        self.browser.press("typeerror")
        self.browser.open(self.browser.run("return location.href"))
        self.assertEqual(self.texts(".expression"), ["a ? b : c ? d : e | f"])
        fields = self.browser.run(
            "return [...document.querySelector('.filters')].map(f => f.value)"
        )
        self.assertEqual(fields, ["typeerror", "ternary", ""])

    def test_the_keyboard_is_enough(self):
        self.open(sample())
        self.browser.press(TAB * 9)  # past the name, five tabs, the search box and the theme
        self.assertEqual(self.texts(":focus"), ["good"])
        self.browser.press(RIGHT + DOWN + RIGHT + ENTER)
        self.assertEqual(self.texts("h1:focus"), ["partial 1.0"])
        self.assertEqual(self.texts(".fault h3"), ["it lacks the feature"])
        self.open()
        self.browser.press("/sort" + ENTER)
        self.assertEqual(self.texts(".row code"), ["sort(@)"])
        self.assertEqual(self.texts(".outcome"), ["2 of 4 fail"])

    def test_a_command_can_be_copied(self):
        self.open(sample(), view="implementation", name="old")
        self.browser.click(".command button")
        self.browser.run(
            "return new Promise(function wait(done) {"
            "  byId('status').textContent ? done() : setTimeout(wait, 10, done) })"
        )
        field = self.browser.element("#search input")
        self.browser.call(f"{field}/value", {"text": "\ue009v"})  # Ctrl-V
        self.assertEqual(self.browser.run("return topSearch.value"), "jpcheck run -t pipe,0,0")

    def test_open_points_findings_and_changes(self):
        self.open(sample(), view="open", q="ties")
        self.assertEqual(self.texts(".answer"), ["✓ pass1good", "≈ open2poor"])
        self.open(view="fuzzing")
        line = self.browser.run("return document.querySelector('.line').getAttribute('d')")
        self.assertEqual(line, "M34 126H103.0V68.0H241.0V10.0H310")
        self.open(view="changes")
        self.assertEqual(self.texts(".broken .expression"), ["sort(@)", "a ? b : c ? d : e | f"])

    def test_only_differences_in_value_are_marked(self):
        self.open(sample())
        script = (
            "return differences(...arguments).map((s, i) => s.map(m => arguments[i].slice(...m)))"
        )
        for expected, actual, marks in [
            ('{"a":1,"b":"é"}', '{"b":"\\u00e9", "a":2.0}', [["1"], ["2.0"]]),
            ('{"a":1.0,"b":[]}', '{"a":1,"c":{}}', [['"b":[]'], ['"c":{}']]),
            ("[1,2,3]", "[1,null,2,3]", [[], ["null"]]),
            ('"a😀c"', '"a😁c"', [["😀"], ["😁"]]),
            ("9007199254740993", "9007199254740992", [["9007199254740993"], ["9007199254740992"]]),
            ("[[0]]", "[0]", [["[0]"], ["0"]]),
            ("true", "NaN", [["true"], ["NaN"]]),
        ]:
            self.assertEqual(self.browser.run(script, expected, actual), marks)

    def test_every_view_fits_a_phone_and_has_a_dark_side(self):
        self.browser.set_screen(360, 700, "dark")
        self.open(sample())
        for address in self.visit_every_view():
            self.assertEqual(
                self.browser.run("return document.documentElement.scrollWidth"), 360, address
            )
            self.assertNotEqual(self.texts("h1"), ["Not in this report"], address)
        background = "return getComputedStyle(document.body).backgroundColor"
        self.assertEqual(self.browser.run(background), "rgb(20, 22, 26)")
        self.browser.click("#theme")
        self.assertEqual(self.browser.run(background), "rgb(246, 245, 241)")

    def test_hostile_text_stays_text(self):
        self.open(hostile())
        expressions = set()
        for address in self.visit_every_view():
            self.assertEqual(self.texts("main :is(script, img)"), [], address)
            self.assertNotRegex(self.texts("main")[0], "[\x00-\x1f\x7f-\x9f\u202e]")
            expressions.update(self.texts(".expression"))
        self.assertLessEqual({text for text in HOSTILE if text.isprintable()}, expressions)
        self.assertIn("\\u202egnp.exe\\u2028\\uffff", expressions)
        self.assertIsNone(self.browser.run("return window.attacked"))

    def test_hostile_links_stay_text(self):
        self.open(sample())
        for text in HOSTILE[:2] + ["__proto__", "constructor"]:
            filters = dict.fromkeys(["q", "feature", "show", "rule", "id", "by"], text)
            for view in ["implementation", "cases", "case", "open", text]:
                place = urlencode({"view": view, "name": "poor", **filters})
                self.browser.run("location.hash = arguments[0]", place)
                self.browser.settle()
                self.assertEqual(len(self.texts("h1")), 1)
                self.assertEqual(self.texts("main :is(script, img)"), [])

    def test_a_large_report_draws_only_a_screenful(self):
        tests = [case(f"a{number}", rule=f"rule-{number % 200}") for number in range(5000)]
        verdicts = [failure(test) if i % 7 == 0 else test for i, test in enumerate(tests)]
        self.open(stored([run(subject(f"s{number}"), verdicts) for number in range(15)]))
        for place in [{}, {"view": "implementation", "name": "s3"}, {"view": "cases"}]:
            self.open(**place)
            self.assertLess(self.browser.run("return document.querySelectorAll('*').length"), 1500)
        self.browser.click(".more")
        self.assertEqual(len(self.texts(".row")), 250)
        self.browser.press("/a4999")
        self.assertEqual(self.texts(".outcome"), ["15 of 15 pass"])


if __name__ == "__main__":
    unittest.main()
