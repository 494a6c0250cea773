"""Completion in the real shells, and the man page under mandoc."""

import os
import pty
import re
import subprocess
import unittest
from pathlib import Path

from support import JPCHECK, ProgramTest, environment

MANUAL = Path(JPCHECK).parents[1] / "manual"
# What is typed before a tab, and the word that results.
COMPLETIONS = {
    "ev": "eval",
    "run --spec cl": "classic",
    "run -d su": "suite.json",
    "run --impl js-c": "js-community",
    "run --impl=js-c": "--impl=js-community",
    "run --impl al": "all",
    "fuzz --impl js,python-c": "js,python-community",
    "run --impl python@./mi": "python@./mine",
    "run --impl ./mi": "./mine",
    "run --since rub": "ruby",
    "impl install go rust-": "rust-community",
    "impl check ./mi": "./mine",
    "impl new javas": "javascript",
}
SHOW = 'jpcheck() { echo "${@: -1}" >> words; }'


class ShellTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("suite.json", "")
        self.write("mine/manifest.json", "")
        self.env = environment(HOME=str(self.folder), TERM="dumb", INPUTRC=os.devnull)

    def check(self, words):
        self.assertEqual([word.rstrip("/") for word in words], list(COMPLETIONS.values()))

    def type_into(self, shell, *setup):
        lines = [*setup, SHOW, *(f"jpcheck {typed}\t" for typed in COMPLETIONS), "exit"]
        ours, terminal = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, terminal)
        os.write(ours, "".join(f"{line}\n" for line in lines).encode())
        subprocess.run(
            shell,
            stdin=terminal,
            stdout=terminal,
            stderr=terminal,
            cwd=self.folder,
            env=self.env,
            start_new_session=True,
            timeout=120,
            check=True,
        )
        return (self.folder / "words").read_text().splitlines()

    def test_bash(self):
        self.check(self.type_into(["bash", "--norc", "-i"], f"source '{MANUAL}/jpcheck'"))

    def test_zsh(self):
        setup = f"fpath+=('{MANUAL}'); autoload compinit; compinit -uD"
        self.check(self.type_into(["zsh", "-fi"], setup))

    def test_fish(self):
        script = "".join(f"complete -C 'jpcheck {typed}' | head -n 1\n" for typed in COMPLETIONS)
        command = ["fish", "--no-config", "-c", f"source '{MANUAL}/jpcheck.fish'\n{script}"]
        said = subprocess.check_output(command, cwd=self.folder, env=self.env, text=True)
        self.check(re.findall(r"(?m)^[^\t\n]+", said))

    def test_the_man_page_is_clean(self):
        lint = ["mandoc", "-Tlint", "-Wstyle", MANUAL / "jpcheck.1"]
        done = subprocess.run(lint, capture_output=True, text=True, check=False)
        self.assertEqual((done.returncode, done.stdout), (0, ""))


if __name__ == "__main__":
    unittest.main()
