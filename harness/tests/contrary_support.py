"""Using the independent implementation in contrary/, as a subject and within a test."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

from support import JPCHECK, ROOT, ProgramTest

CONTRARY = Path(__file__).resolve().parent / "contrary"
sys.path.insert(0, str(CONTRARY))

EDITIONS = ("community", "classic")
OBJECT = '{"b":1,"10":2,"a":3,"2":4}'
STRINGS = r'["\n\u00e9</"]'

# For each switch, cases that between them tell every other way from the first.
WITNESSES = {
    "key-order": [("[*, keys(@), values(@), to_string(@)]", OBJECT)],
    "spelling:numbers": [("to_string(@)", "[1.0,100,0.1,1e-7,1e22]")],
    "spelling:escapes": [("to_string(@)", STRINGS)],
    "big-numbers": [
        ("[0] == [1]", "[9007199254740992,9007199254740993]"),
        ("avg([@]) == @", "9007199254740993"),
        ("`0` / (@ % `10000000000000000000`)", "1e308"),
        ("[0] == [1]", "[18446744073709551616,18446744073709551617]"),
    ],
    "last-bits:sum": [
        ("sum(@)", "[0.3,0.1,0.2]"),
        ("sum(@)", "[0.1,0.2,0.3]"),
        ("sum(@)", "[1e16,1,1]"),
    ],
    "last-bits:avg": [("avg(@)", "[0.1,0.2,0.3]")],
    "last-bits:digits": [("`1` / `3` * `3` - `1`", "0")],
    "number-range:decimals": [("to_number(@)", '"1e999"'), ("@ * @", "1e200")],
    "number-range:sum": [("avg(@)", "[1e308,1e308]"), ("sum(@)", "[1e308,1e308]")],
    "big-index": [("[4294967296]", "[1]"), ("find_first(@, @, `1e21`)", '"aa"')],
    "duplicate-keys": [("[a, {k: `1`, k: `2`}, let $v = `1`, $v = `2` in $v]", '{"a":1,"a":2}')],
    "which-error:operands": [("[abs(@), $v]", "{}")],
    "which-error:elements": [("[*].pad_left('', @)", '[-1,"a"]')],
    "which-error:calls": [("abs($v, @)", "0"), ("starts_with(@, $v)", "0")],
    "which-error:filters": [("[?abs(@)].[$v]", '[1,"a"]')],
    "early-error:calls": [("@ || abs()", "1"), ("nothing() @", "1")],
    "early-error:literals": [("@ || abs('a')", "1")],
    "not-operand": [("!a.b", '{"a":{"b":1}}'), ("!a + a", '{"a":1}'), ("!a == b", '{"a":1}')],
    "comparison-chain": [("`true` == `1` < `2`", "0")],
    "filter-after-filter": [("[?a].a[?b]", '[{"a":[{"b":1}]}]'), ("[?@][?@]", "[[0,false]]")],
    "past-multiselect": [("[*].[@][0]", "[1,2]"), ("[*].a.[@][0]", '[{"a":1},{"a":2}]')],
    "bare-projection": [("[*]", "[1,null]")],
    "null-element:multiselect": [("[*].[@]", "[null]")],
    "null-element:call": [("[*].type(@)", "[null]")],
    "call-after-null": [("a.type(@)", "{}")],
    "multiselect-on-null": [("a | [@]", "{}")],
    "negative-division:quotient": [("[[0] // `2`, [0] // `-2`]", "[-7]")],
    "negative-division:remainder": [("[[0] % `2`, [0] % `-2`]", "[-7]")],
    "fractional-division": [("@ % `2`", "5.5")],
    "sign-operand": [("-@ // `2`", "7")],
    "arithmetic-type": [("@ + @", '"a"')],
    "near-number": [("map(&to_number(@), @)", '[" 1","0x10","+.5",""]')],
    "ties": [
        ("max_by(@, &`0`)", "[1,2]"),
        ("[*][*].avg(max_by(`[0,0,[]]`, &`0`))", "[[0],[0,0],[0,0]]"),
    ],
    "not-null-lazy": [("not_null(@, abs(@))", '"a"')],
    "null-conversion": [("[to_string(a), to_array(a)]", "{}")],
    "merge-nothing": [("merge()", "0")],
    "zero-step": [("[::0]", "0"), ("[::0] @", "0")],
    "replace-empty": [("replace(@, '', '-')", '"ab"')],
    "split-nothing": [("split(@, @, `0`)", '""')],
    "malformed-pair": [("from_items(@)", '[["a",1,2]]')],
    "lone-surrogate": [(r'`"\ud800"` == @', r'"\ufffd"')],
    "legacy-literal": [("`a`", "0")],
    "raw-control-character": [("'\t'", "0")],
    "en-dash": [("@ \u2013 @", "1")],
    "identifier.empty-refused": [('""', '{"":1}')],
}


def open_points():
    """The catalogue's, less "open."."""
    catalogue = (ROOT / "engine/src/catalogue/rules.def").read_text()
    return set(re.findall(r'RULE\(\w+, "(?:open\.)?([a-z.-]+)", \w+, \w+, OPEN,', catalogue))


def adapter(edition, *words):
    return ["--adapter", shlex.join([sys.executable, "-B", str(CONTRARY), edition, *words])]


def read_answer(member):
    """What Evaluator.answer gives, in a form that compares as JSON values do."""

    def number(text):
        return ("number", float(text))

    return json.loads("{" + member + "}", parse_int=number, parse_float=number)


def referee(*words, lines=()):
    command = [Path(JPCHECK).with_name("referee"), *map(str, words)]
    done = subprocess.run(command, input="".join(lines).encode(), capture_output=True, check=True)
    return done.stdout.decode().split("\n")[:-1]


def judge(edition, replies):
    """Takes pairs of a case and an answer. Gives each line with its verdict."""
    lines = [f'{case}\t{{"id":1,{answer}}}\n' for case, answer in replies]
    return list(zip(referee("judge", edition, lines=lines), lines, strict=True))


class CampaignTest(ProgramTest):
    def fuzz(self, *arguments, status, out="campaign", env=None):
        """Runs a campaign, and gives its stored form."""
        self.done = self.jpcheck("fuzz", "-j1", *arguments, "--out", out, status=status, env=env)
        (campaign,) = json.loads((self.folder / out / "campaign.json").read_text())["campaigns"]
        return {"findings": [], "open_points": []} | campaign
