"""Results files made up for the tests, in the stored format of docs/reports.md."""

import json

HOSTILE = [
    "</script><script>window.attacked = 1</script>",
    '<img src="http://127.0.0.1:9/" onerror="window.attacked = 1">',
    "<!--<script>",
    "]]>&amp;\"'",
    "`a` ``b`` ```\n```\n# heading",
    "a | b \\| c \\\\| d",
    "[link](http://127.0.0.1:9/) ![](x) *b* _i_ ~~s~~ $m$ www.localhost",
    "\x00\x01\x1b[31mred\x1b]0;title\x07\x7f\x9b",
    "\u202egnp.exe\u2028\uffff",
    "../../escape",
    "__proto__",
    "%s%n",
]


def case(expression, result="1", **more):
    return {
        "file": "pipe.json",
        "expression": expression,
        "given": '{"a":1}',
        "expected": {"result": result},
        "rule": "ternary.pipe-binds-looser",
        "feature": "ternary",
        **more,
    }


def failure(test, result="2", **more):
    verdict = {"verdict": "wrong-result", "actual": {"result": result}}
    return {"case": test, **verdict, "command": "jpcheck run -t pipe,0,0", **more}


def skip(test):
    return {"case": test, "verdict": "skipped", "reason": "it lacks the feature"}


def subject(name, version="1.0", edition="community", **more):
    return {"name": name, "version": version, "edition": edition, **more}


def run(who, verdicts, started=1_700_000_000_000, **more):
    """A verdict that is a bare case is a pass."""
    versions = {"jpcheck": "0.9.8", "suite": "mine", "suite_version": "5ca1ab1e"}
    return {"subject": who, **versions, "started": started, "verdicts": verdicts, **more}


def finding(key, expression, **more):
    return {
        "key": key,
        "verdict": "wrong-result",
        "expression": expression,
        "given": '{"a":1}',
        "expected": {"result": "1"},
        "actual": {"result": "2"},
        "command": "jpcheck compare a",
        "count": 1,
        "first_case": 10,
        "first_ms": 100,
        **more,
    }


def campaign(who, findings, **more):
    plan = {"jpcheck": "0.9.8", "seed": "18446744073709551615", "cases": 1000, "elapsed_ms": 2000}
    return {"subject": who, **plan, "findings": findings, "open_points": [], **more}


def stored(runs=(), campaigns=()):
    """The file's content, with cases and documents moved into their tables."""
    documents, cases = {}, {}

    def number(test, index):
        entry = {"index": index, **test}
        entry["document"] = documents.setdefault(entry.pop("given"), len(documents))
        return cases.setdefault(json.dumps(entry), len(cases))

    def pack(index, verdict):
        if "case" not in verdict:
            return number(verdict, index)
        return {**verdict, "case": number(verdict["case"], index)}

    packed = [{**one, "verdicts": [pack(*v) for v in enumerate(one["verdicts"])]} for one in runs]
    return {
        "format": "jpcheck-results",
        "version": 1,
        "runs": packed,
        "campaigns": list(campaigns),
        "cases": [json.loads(text) for text in cases],
        "documents": list(documents),
    }


def hostile():
    """An implementation for each hostile text, which stands in every field that holds text."""
    runs, campaigns = [], []
    for text in HOSTILE:
        quoted = json.dumps(text, ensure_ascii=False)
        who = subject(
            text, text, language=text, package=text, homepage="javascript:window.attacked = 1"
        )
        test = case(text, json.dumps(text), file=text, given=quoted, rule=text)
        error = {"error": text, "message": text}
        verdicts = [
            failure(test, quoted + " ", command=text),
            failure(case(text + "1"), verdict="unexpected-error", actual=error, command=text),
            {**skip(case(text + "2")), "reason": text},
        ]
        runs.append(run(who, verdicts, suite=text, suite_version=text, jpcheck=text))
        runs.append(run(who, [test, case(text + "1")], started=1, suite=text))
        texts = dict.fromkeys(["rule", "law", "also", "command"], text)
        found = finding(text, text, given=json.dumps(text), actual={"message": text}, **texts)
        point = finding(text, text, verdict="open", rule="open.ties", actual={"result": quoted})
        campaigns.append(campaign(who, [found], focus=text, open_points=[point]))
    return stored(runs, campaigns)
