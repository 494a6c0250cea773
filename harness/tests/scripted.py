"""Small suites, and an adapter that answers from a script, for the tests of `run` and the gate."""

import json
import shlex
import sys

from support import ProgramTest

# An update starts an adapter 17 times, so this one imports no json, which would be most of its
# cost. For each expression the script holds the lives of the process, and in each the turns.
ADAPTER = """
import sys
name, line_end = sys.argv[1:]
greeting, replies = eval(open(name + ".script").read())
with open(name + ".starts", "a") as starts:
    life = starts.tell()
    starts.write(".")
asked = {}
sys.stdout.reconfigure(newline={"lf": "\\n", "crlf": "\\r\\n"}[line_end])
print(greeting, flush=True)
for line in sys.stdin.buffer:
    request = eval(line, {"true": True, "false": False, "null": None})
    expression = request["expression"]
    lives = replies.get(expression, [['{"result": "%s"}' % expression.upper()]])
    turns = lives[life % len(lives)]
    asked[expression] = turn = asked.get(expression, -1) + 1
    print('{"id": %d, %s' % (request["id"], turns[turn % len(turns)][1:]), flush=True)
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
    def subject(self, replies=None, name="mine", line_end="lf"):
        """The options for an adapter with these replies by expression, and right for any lookup.

        {"turns": […]} gives each of several replies in turn, and {"lives": […]} one of them for
        the whole life of a process. What stands under "" goes into the greeting.
        """
        replies = dict(replies or {})
        greeting = {"protocol": 1, "name": name, "version": "1.0"} | replies.pop("", {})
        script = {
            expression: [
                [json.dumps(turn) for turn in life.get("turns", [life])]
                for life in reply.get("lives", [reply])
            ]
            for expression, reply in replies.items()
        }
        self.write("adapter.py", ADAPTER)
        self.write(f"{name}.script", ascii((json.dumps(greeting), script)))
        return ["--adapter", shlex.join([sys.executable, "-S", "adapter.py", name, line_end])]
