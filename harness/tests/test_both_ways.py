"""At every open point the judge accepts what contrary answers, and fails it once it is corrupted.

JPCHECK_CASES sets how many of a campaign's cases are searched for those that rest on an open point.
"""

import json
import os
import random
import unittest
from collections import Counter
from decimal import Decimal
from functools import cache

from contrary_support import EDITIONS, WITNESSES, judge, open_points, read_answer, referee
from faults import evaluator_for
from values import are_equal, write

CASES = int(os.environ.get("JPCHECK_CASES", "12000"))
HOSTS = ("decimal", "64-bit", "doubles", "unbounded")
PANEL = [(f"mix={mix}", f"big-numbers={HOSTS[mix % 4]}") for mix in range(7)] + [()]
FOREIGN = "\N{SNOWMAN}"  # No case holds it.


@cache
def right_answers(edition):
    """Each case that rests on an open point: the point, the case, and what the panel answers."""
    cases = [line.split("\t") for line in referee("cases", edition, 1, CASES)]
    cases += [
        (json.dumps(expression), given, switch.split(":")[0])
        for switch, witnesses in WITNESSES.items()
        for expression, given in witnesses
    ]
    panel = [evaluator_for(edition, *words) for words in PANEL]
    return [
        (
            point.removeprefix("open."),
            f"{quoted}\t{given}",
            sorted({member.answer(json.loads(quoted), given) for member in panel}),
        )
        for quoted, given, point in cases
    ]


def with_another_element(value, chance):
    if type(value) is dict:
        return value | {FOREIGN: None}
    if type(value) is not list:
        return FOREIGN
    place = chance.randrange(len(value) or 1)
    others = [item for item in value if not are_equal(item, value[place])]
    return [*value[:place], chance.choice([*others, FOREIGN]), *value[place + 1 :]]


def of_another_type(value, chance):
    if type(value) is list:
        return {str(place): item for place, item in enumerate(value)}
    return chance.choice([{"0": value}, [value, FOREIGN]])


def far_off(value, chance):
    if type(value) is str:
        place = chance.randrange(len(value) + 1)
        return value[:place] + "~" + value[place + 1 :]
    if type(value) is not Decimal:
        return Decimal(7919)
    return value + (abs(value) or 1) * chance.choice([Decimal("-0.00123"), Decimal("1.37e-9")])


def corrupt(value, change, chance):
    """Changes the value itself, or a part at any depth."""
    if type(value) in (list, dict) and value and chance.random() < 0.6:
        place = chance.choice(list(value) if type(value) is dict else range(len(value)))
        value = value.copy()
        value[place] = corrupt(value[place], change, chance)
        return value
    return change(value, chance)


def corruptions(answers, chance):
    """Leaves out any that happens to be another of the right answers."""
    right = [read_answer(answer) for answer in answers]
    for answer in answers:
        reply = json.loads("{" + answer + "}", parse_int=Decimal, parse_float=Decimal)
        for change in (with_another_element, of_another_type, far_off):
            wrong = '"result":' + write(corrupt(reply.get("result"), change, chance))
            if read_answer(wrong) not in right:
                yield wrong


class BothWays(unittest.TestCase):
    def test_no_right_answer_fails(self):
        for edition in EDITIONS:
            replies = [(case, one) for _, case, some in right_answers(edition) for one in some]
            judged = judge(edition, replies)
            counts = Counter(verdict for verdict, _ in judged)
            print(edition, "right answers:", dict(counts))
            self.assertEqual(
                [one for one in judged if one[0] not in ("pass", "open", "skipped")], []
            )
            self.assertGreater(counts["open"], len(judged) / 4)
            self.assertLess(counts["skipped"], len(judged) / 1000)

    def test_corrupted_answers_fail(self):
        chance = random.Random(1)
        failed_at, missed, count = Counter(), [], 0
        for edition in EDITIONS:
            wrong = [
                (point, (case, answer))
                for point, case, answers in right_answers(edition)
                for answer in corruptions(answers, chance)
            ]
            count += len(wrong)
            judged = judge(edition, [reply for _, reply in wrong])
            for (point, _), (verdict, line) in zip(wrong, judged, strict=True):
                if verdict in ("wrong-result", "missing-error"):
                    failed_at[point] += 1
                else:
                    missed.append((verdict, line))
        print(count, "corrupted answers, and not failed:", Counter(one for one, _ in missed))
        self.assertEqual(set(failed_at), open_points())
        self.assertGreater(count, 5000)
        self.assertLess(len(missed), count / 1000, missed[:20])


if __name__ == "__main__":
    unittest.main()
