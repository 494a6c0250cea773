"""A JMESPath implementation that can take the other side of every open point, as an adapter.

    python3 contrary EDITION [SWITCH=WAY | mix=SEED | fault=NAME]...

It is written from the specification and the rule catalogue, and shares nothing with the engine, so
it checks both the reference's answers and its judgement of what else conforms.
"""

import json
import os
import sys

from evaluator import Evaluator
from faults import FAULTS
from sides import choose
from values import JmespathError, write


def answer(line, evaluator):
    request = json.loads(line)
    try:
        try:
            document = evaluator.values.read(line)["given"]
        except ValueError:  # Nothing lets it refuse a document, so it reads that as it can.
            document = request["given"]
        outcome = '"result":' + write(evaluator.search(request["expression"], document))
    except JmespathError as error:
        outcome = f'"error":"{error}"'
    return f'{{"id":{request["id"]},{outcome}}}\n'


def main(edition, *words):
    faults = [word.removeprefix("fault=") for word in words if word.startswith("fault=")]
    sides = choose(word for word in words if not word.startswith("fault="))
    planted = type("Planted", (*(FAULTS[name] for name in faults), Evaluator), {})
    evaluator = planted(sides, edition == "classic")
    print(json.dumps({"protocol": 1, "name": "contrary", "version": "1", "spec": edition}), flush=True)
    rest = b""
    while chunk := os.read(0, 1 << 16):
        *lines, rest = (rest + chunk).split(b"\n")
        print("".join(answer(line.decode(), evaluator) for line in lines), end="", flush=True)


main(*sys.argv[1:])
