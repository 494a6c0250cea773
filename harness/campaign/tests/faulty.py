"""Running campaigns against the adapter in faulty.c."""

import json
import os
import shlex
import subprocess
from pathlib import Path

from support import JPCHECK, ProgramTest, environment

ADAPTER = str(Path(JPCHECK).with_name("faulty_adapter"))


def faulty(*faults):
    return ["--adapter", shlex.join([ADAPTER, *faults])]


class CampaignTest(ProgramTest):
    def load(self, name):
        return json.loads((self.folder / name).read_text())

    def shell(self, command):
        """Runs a finding's command as a user would."""
        path = f"{Path(JPCHECK).parent}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(
            ["bash"],
            input=command,
            capture_output=True,
            text=True,
            env=environment(PATH=path),
            check=False,
        )

    def campaign(self, folder="out"):
        (only,) = self.load(f"{folder}/campaign.json")["campaigns"]
        return only

    def findings(self, folder="out"):
        return {finding["key"]: finding for finding in self.campaign(folder)["findings"]}

    def suite_cases(self, folder="out"):
        groups = self.load(f"{folder}/findings.json")
        return [(case["expression"], group["given"]) for group in groups for case in group["cases"]]
