"""What `queries` and `eval` say of a query's text."""

import json
import re
import unittest

from support import ProgramTest

# Each mistake, the text that its message points at, and the query that was meant.
WARNINGS = [
    ('[?mode=="fast"]', '"fast"', "[?mode=='fast']"),
    ('[?"fast"==mode]', '"fast"', "[?'fast'==mode]"),
    ('[?"app-name"=="my shop"]', '"my shop"', """[?"app-name"=='my shop']"""),
    ('[?kg > "5"]', '"5"', "[?kg > `5`]"),
    ('[?starts_with(name, "web")]', '"web"', "[?starts_with(name, 'web')]"),
    ('join(", ", a)', '", "', "join(', ', a)"),
    ('name || "unknown"', '"unknown"', "name || 'unknown'"),
    ("[?tier==gold]", "gold", "[?tier=='gold']"),
    ("[?State.Name != running]", "running", "[?State.Name != 'running']"),
    ("[?health_check == ACTIVE]", "ACTIVE", "[?health_check == 'ACTIVE']"),
    ("Tags[?Key==Name]", "Name", "Tags[?Key=='Name']"),
    ("[?type(a) == number]", "number", "[?type(a) == 'number']"),
    ("[?on==true]", "true", "[?on==`true`]"),
    ("{a: False}", "False", "{a: `false`}"),
    ("[?kg < '5']", "'5'", "[?kg < `5`]"),
    ("[?day >= '2024-01-01']", "'2024", None),
    ("app-name", "app", '"app-name"'),
    ("headers.x-request-id", "x-", 'headers."x-request-id"'),
    ("[?name==my-app]", "my", "[?name=='my-app']"),
    ("labels.app.kubernetes.io/name", "/", None),
    ("a[?x][0]", "[0]", "a[?x] | [0]"),
    ("a[?x][-1].b", "[-1]", "a[?x] | [-1].b"),
    ("a[?x][0] || b", "[0]", "(a[?x] | [0]) || b"),
    ("Tags[?k].Value[0]", "[0]", "Tags[?k].Value | [0]"),
    ("c && x || y", "x", "c ? x : y"),
    ("{k: a > `1` && '' || 'no'}", "''", "{k: a > `1` ? '' : 'no'}"),
    ("[?!a.b]", "b", "[?!(a.b)]"),
    ("[?s == 'a' || 'b']", "'b'", "[?s == 'a' || s == 'b']"),
    ("[?'Key' == 'Name']", "'Key'", "[?Key == 'Name']"),
    ("[?a[].b == 'x']", "'x'", "[?contains(a[].b, 'x')]"),
    ("length(a) == '3'", "'3'", "length(a) == `3`"),
    ("[?type(a) == 'int']", "'int'", None),
    ("sort_by(a, &b).name", "name", None),
    ('"a[].b"', '"', "a[].b"),
]
ERRORS = [
    ("[?a='x']", "syntax", "=", "[?a=='x']"),
    ("[?a and b]", "syntax", "and", "[?a && b]"),
    ("[?a OR b=1.5]", "syntax", "OR", "[?a || b==`1.5`]"),
    ("[?a <> b]", "syntax", ">", "[?a != b]"),
    ("[?zone==us-east-1]", "syntax", "-1", "[?zone=='us-east-1']"),
    ("[?a==`word`]", "syntax", "word", "[?a=='word']"),
    ("[?a==\u2018x\u2019]", "syntax", "\u2018", "[?a=='x']"),
    ("a['b c']", "syntax", "'b", 'a."b c"'),
    ("a[b=='x']", "syntax", "b", "a[?b=='x']"),
    (".a.0", "syntax", ".", "a[0]"),
    ("a[?b", "syntax", None, None),
    ("a.lenght(@)", "unknown-function", "lenght", "a.length(@)"),
    ("startsWith(a, 'x')", "unknown-function", "starts", "starts_with(a, 'x')"),
    ("count(a)", "unknown-function", "count", "length(a)"),
    ("regex_match(a, b)", "unknown-function", "regex", None),
    ("a || length(a, b)", "invalid-arity", "length", None),
    ("sort_by(a, k)", "invalid-type", "k", "sort_by(a, &k)"),
    ("join(a, ',')", "invalid-type", "','", "join(',', a)"),
    ("abs(a[*].b)", "invalid-type", "a[", None),
    ("length(a) | keys(@)", "invalid-type", "@", None),
    ('sum(`[1, "2"]`)', "invalid-type", "`", None),
    ("sort_by(a, &{k: k})", "invalid-type", "&", None),
    ("a + 'x'", "invalid-type", "'x'", None),
    ("a[::0]", "invalid-value", "[", None),
    ("a / `0`", "not-a-number", "`", None),
    ("[let $a = b in $a, $a ]", "undefined-variable", "$a ]", None),
]
ORDINARY = """
[?runningCount == desiredCount]
[?spec.replicas != status.replicas]
[?a == b]
[?used == total]
[?desired == active]
[?status == expected]
[?state != previousState]
[?name == owner]
[?type == kind]
[?size == capacity]
[?tier == gold].gold
[?tags == null]
[?on == 'true']
[?"app-name" == 'x']
[?"app-name" == name]
[?"running-count" == "desired-count"]
[?contains(['a', 'b'], "my-key")]
"a" || "b"
name || "display-name"
a.true
total - discount
a-b
last.time-first.time
price*count-discount
length(a)-length(b)
a[?x] | [0]
a[*][0]
a[?x].Instances[0]
rows[?[0] == 'x'][1]
rows[?length(@) > `1`][1]
[?a && b || c]
a == `1` && b == `2` || c
a && b || c && d
c && 'yes' || 'no'
c && length(x) || `0`
a && a.b || 'none'
(c && [x] || [y])[0]
!(a.b)
[?!a]
n.length(@)
a[0:3] == 'abc'
sum(a[].b)
to_array(a)[0].b
"a.b"
"""
MESSAGE = re.compile(
    r"^standard input:(\d+):(\d+): (error|warning): (.*)\n((?:  .*\n)*)", re.MULTILINE
)


class MessagesTest(ProgramTest):
    def messages(self, queries, *options, status):
        """For each query, the level, column, text and mend of each message."""
        done = self.jpcheck("queries", *options, "-", stdin="\n".join(queries), status=status)
        found = [[] for _ in queries]
        for line, column, level, text, rest in MESSAGE.findall(done.stdout):
            mend = re.search(r"^  write: (.*)", rest, re.MULTILINE)
            found[int(line) - 1].append((level, int(column), text, mend and mend[1]))
        return found

    def test_warnings(self):
        found = self.messages([row[0] for row in WARNINGS], status=0)
        for (query, culprit, mend), messages in zip(WARNINGS, found, strict=True):
            with self.subTest(query):
                self.assertEqual(
                    [(level, column, mended) for level, column, _, mended in messages],
                    [("warning", query.index(culprit) + 1, mend)],
                )

    def test_errors(self):
        found = self.messages([row[0] for row in ERRORS], status=1)
        for (query, kind, culprit, mend), messages in zip(ERRORS, found, strict=True):
            with self.subTest(query):
                column = query.index(culprit) if culprit else len(query)
                self.assertEqual(
                    [(at, text.split(":")[0], mended) for _, at, text, mended in messages],
                    [(column + 1, kind, mend)],
                )

    def test_ordinary_queries_and_mends_get_no_message(self):
        queries = ORDINARY.strip().splitlines() + [row[-1] for row in WARNINGS + ERRORS if row[-1]]
        found = self.messages(queries, status=0)
        self.assertEqual([pair for pair in zip(queries, found, strict=True) if pair[1]], [])

    def test_classic(self):
        queries = ["app-name", "c && x || y", "[?a==`x`]", "upper(a)", "a ? b : c"]
        found = self.messages(queries, "--spec", "classic", status=1)
        self.assertEqual(
            [(level, mend) for [(level, _, _, mend)] in found],
            [
                ("error", '"app-name"'),
                ("warning", "(c && [x] || [y])[0]"),
                ("warning", "[?a=='x']"),
                ("error", None),
                ("error", None),
            ],
        )

    def test_needs_and_open_points(self):
        queries = (
            "let $x = a in $x ? upper(b) : c\nkeys(a)\nsort(keys(a))\nmax_by(a, &b)\na[1:] == 'x'"
        )
        notes = re.findall(
            r":(\d+):\d+: note: (.*)", self.jpcheck("queries", "-", stdin=queries).stdout
        )
        self.assertEqual(
            notes,
            [
                ("1", "needs the Community edition, for let, the ternary, upper()"),
                ("2", "rests on open.key-order, so libraries may differ"),
                ("4", "rests on open.ties, so libraries may differ"),
                ("5", "needs the Community edition, to slice a string"),
            ],
        )

    def test_a_program_may_add_functions(self):
        found = self.messages(["to_json(a)", "to_yaml(a)"], "--functions", "to_json", status=1)
        self.assertEqual([len(messages) for messages in found], [0, 1])

    def test_a_sample_says_what_is_a_key(self):
        self.write("s.json", [{"tier": 1, "gold": 1, "fruit": "fig", "name": "n"}])
        queries = ["[?tier==gold]", "[?fruit==apple]", "[].Name", "[].abs(name)"]
        found = self.messages(queries, "-f", "s.json", status=1)
        self.assertEqual(
            [[(level, mend) for level, _, _, mend in messages] for messages in found],
            [[], [("warning", "[?fruit=='apple']")], [("warning", "[].name")], [("error", None)]],
        )

    def test_the_limit_on_messages_hides_no_error(self):
        [found] = self.messages([f"[{'true, ' * 20_000}nope()]"], status=1)
        self.assertEqual([level for level, *_ in found], ["warning"] * 20 + ["error"])

    def test_eval_gives_the_hints_with_an_error(self):
        for query, kind, mend in [
            ("[?a='x' and b]", "syntax", "[?a=='x' && b]"),
            ("lenght(@)", "unknown-function", "length(@)"),
            ("app-name", "invalid-type", '"app-name"'),
        ]:
            with self.subTest(query):
                said = self.jpcheck("eval", query, stdin="{}", status=1).stderr
                self.assertTrue(said.startswith(f"{kind}: "), said)
                self.assertIn(f"  write: {mend}\n", said)

    def test_only_explain_warns_of_a_query_that_works(self):
        query, document = "a[?x][0].b[].c | [*]", json.dumps({"a": []})
        plain = self.jpcheck("eval", query, stdin=document)
        self.assertEqual((plain.stdout, plain.stderr), ("[]\n", ""))
        explained = self.jpcheck("eval", "--explain", query, stdin=document).stdout
        self.assertIn("  write: a[?x] | [0].b[].c | [*]\n", explained)
        self.assertIn(
            "Projections:\n"
            "  [?x]  (column 2)  applies  [0].b  to each element, and ends before  [].c\n"
            "  []  (column 11)  applies  .c  to each element\n"
            "  [*]  (column 18)  covers no step\n",
            explained,
        )


if __name__ == "__main__":
    unittest.main()
