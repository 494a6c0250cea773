"""Running campaigns against the adapter in faulty.c."""

import json
import shlex
from pathlib import Path

from support import JPCHECK, ProgramTest

ADAPTER = str(Path(JPCHECK).with_name("faulty_adapter"))


def faulty(*faults):
    return ["--adapter", shlex.join([ADAPTER, *faults])]


class CampaignTest(ProgramTest):
    def load(self, name):
        return json.loads((self.folder / name).read_text())

    def campaign(self, folder="out"):
        (only,) = self.load(f"{folder}/campaign.json")["campaigns"]
        return only

    def findings(self, folder="out"):
        return {finding["key"]: finding for finding in self.campaign(folder)["findings"]}

    def suite_cases(self, folder="out"):
        groups = self.load(f"{folder}/findings.json")
        return [(case["expression"], group["given"]) for group in groups for case in group["cases"]]
