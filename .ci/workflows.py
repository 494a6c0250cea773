"""workflows.py ACTIONLINT: lints the workflows, action.yml, and the workflows in the docs."""

import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def as_workflow(action: str) -> str:
    """actionlint reads an action's inputs, and not its steps."""
    inputs, steps = re.findall(r"(?ms)^(inputs:.*)^runs:.*?^(  steps:.*)", action)[0]
    inputs = re.sub(r"(?m)^    description:", "    type: string\n    description:", inputs)
    return (
        f"on:\n  workflow_call:\n{textwrap.indent(inputs, '    ')}"
        f"jobs:\n  action:\n    runs-on: ubuntu-latest\n{textwrap.indent(steps, '  ')}"
    )


def lint(actionlint: str, copy: Path) -> int:
    (copy / ".git").mkdir()
    shutil.copy(ROOT / "action.yml", copy)
    folder = shutil.copytree(ROOT / ".github/workflows", copy / ".github/workflows")
    (folder / "action-steps.yml").write_text(as_workflow((ROOT / "action.yml").read_text()))
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for number, block in enumerate(re.findall(r"(?s)```yaml\n(.*?)```", page.read_text())):
            if "runs-on:" in block:
                local = re.sub(r"OWNER/jpcheck@\S+", "./", block)
                (folder / f"{page.stem}-{number}.yml").write_text(local)
    return subprocess.run([actionlint], cwd=copy, check=False).returncode


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(lint(sys.argv[1], Path(scratch)))
