"""Using the independent implementation in contrary/, as a subject and within a test."""

import json
import shlex
import sys
from pathlib import Path

from support import ProgramTest

CONTRARY = Path(__file__).resolve().parent / "contrary"
sys.path.insert(0, str(CONTRARY))


def adapter(edition, *words):
    return ["--adapter", shlex.join([sys.executable, "-B", str(CONTRARY), edition, *words])]


def read_answer(member):
    """What Evaluator.answer gives, in a form that compares as JSON values do."""

    def number(text):
        return ("number", float(text))

    return json.loads("{" + member + "}", parse_int=number, parse_float=number)


class CampaignTest(ProgramTest):
    def fuzz(self, *arguments, status, out="campaign", env=None):
        """Runs a campaign, and gives its stored form."""
        self.done = self.jpcheck("fuzz", "-j1", *arguments, "--out", out, status=status, env=env)
        (campaign,) = json.loads((self.folder / out / "campaign.json").read_text())["campaigns"]
        return {"findings": [], "open_points": []} | campaign
