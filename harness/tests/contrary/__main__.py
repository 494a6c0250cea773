"""A JMESPath implementation that can take the other side of every open point, as an adapter.

    python3 contrary EDITION [SWITCH=WAY | mix=SEED | fault=NAME]...

It is written from the specification and the rule catalogue, and shares nothing with the engine, so
it checks both the reference's answers and its judgement of what else conforms.
"""

import json
import os
import sys

from faults import evaluator_for


def reply_to(line, evaluator):
    request = json.loads(line)
    # The document comes last, and is needed as it was spelled.
    given = line[line.index('"given":') + len('"given":') : line.rindex("}")]
    return f'{{"id":{request["id"]},{evaluator.answer(request["expression"], given)}}}\n'


def main(edition, *words):
    evaluator = evaluator_for(edition, *words)
    greeting = {"protocol": 1, "name": "contrary", "version": "1", "spec": edition}
    print(json.dumps(greeting), flush=True)
    rest = b""
    while chunk := os.read(0, 1 << 16):
        *lines, rest = (rest + chunk).split(b"\n")
        print("".join(reply_to(line.decode(), evaluator) for line in lines), end="", flush=True)


main(*sys.argv[1:])
