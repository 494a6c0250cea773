"""Small suites, and an adapter that answers from a script, for the tests of `run` and the gate."""

import json
import shlex
import sys

from support import ProgramTest

# A reply is a JSON object. With "turns" it is each of several in turn, and with "lives" one of
# several for the whole life of the process. An expression with no reply is looked up as a key.
ADAPTER = """
import collections, json, os, sys
name = sys.argv[1]
replies = json.load(open(name + ".script", encoding="utf-8"))
with open(name + ".starts", "a") as starts:
    life = starts.tell()
    starts.write(".")
asked = collections.Counter()
sys.stdout.reconfigure(newline=os.environ.get("LINE_END", "\\n"))
print(json.dumps({"protocol": 1, "name": name, "version": "1.0", **replies.get("", {})}), flush=True)
for line in sys.stdin.buffer:
    request = json.loads(line)
    expression = request["expression"]
    reply = replies.get(expression) or {"result": request["given"].get(expression)}
    if "turns" in reply:
        reply = reply["turns"][asked[expression] % len(reply["turns"])]
    if "lives" in reply:
        reply = reply["lives"][life % len(reply["lives"])]
    asked[expression] += 1
    print(json.dumps({"id": request["id"], **reply}), flush=True)
"""


def lookups(*keys):
    """A group whose cases each look up one key, which holds its own name in capitals."""
    return {
        "given": {key: key.upper() for key in "abcdefgh"},
        "cases": [{"expression": key, "result": key.upper()} for key in keys],
    }


def last_line(done):
    return done.stdout.splitlines()[-1]


def headlines(done):
    return [line for line in done.stdout.splitlines() if line.startswith(("FAIL", "FIXED"))]


class ScriptedTest(ProgramTest):
    def subject(self, replies=None, name="mine"):
        """The options for an adapter with these replies; those under "" go into its greeting."""
        self.write("adapter.py", ADAPTER)
        self.write(f"{name}.script", json.dumps(replies or {}))
        return ["--adapter", shlex.join([sys.executable, "-S", "adapter.py", name])]
