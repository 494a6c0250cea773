"""Help, the man page, completion and usage errors, for every command there is."""

import re
import subprocess
import unittest
from pathlib import Path

from support import JPCHECK, ProgramTest

MANUAL = Path(JPCHECK).parents[1] / "manual"


class CommandLineTest(ProgramTest):
    def pages(self, *path):
        """The path and the --help of each command that has no subcommands."""
        page = self.jpcheck(*path, "--help").stdout
        listed = re.search(r"^Commands:\n((?:  .*\n)+)", page, re.MULTILINE)
        if not listed:
            yield path, page
            return
        for name in re.findall(r"^  (\S+)", listed[1], re.MULTILINE):
            yield from self.pages(*path, name)

    def complete(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _jpcheck; '
        command = ["bash", "-c", script + 'echo "${COMPREPLY[@]}"', MANUAL / "jpcheck", "jpcheck"]
        return subprocess.check_output([*command, *words], cwd=self.folder, text=True).split()

    def test_every_command_and_option_is_described_everywhere(self):
        man_page = (MANUAL / "jpcheck.1").read_text().replace("\\&", "").replace("\\-", "-")
        zsh = (MANUAL / "_jpcheck").read_text()
        fish = (MANUAL / "jpcheck.fish").read_text()
        pages = list(self.pages())
        self.assertIn(("suite", "lint"), dict(pages))
        for path, page in pages:
            with self.subTest(path):
                name = " ".join(("jpcheck", *path))
                self.assertIn(name, page.split("\nExamples:\n")[1])
                options = re.findall(r"^  (?:-(\w), |    )--([\w-]+)", page, re.MULTILINE)
                letters = [letter for letter, _ in options if letter]
                self.assertEqual(len(set(letters)), len(letters), "a letter is used twice")
                offered = self.complete(*path, "--")
                self.assertCountEqual(offered, {"--help"} | {f"--{long}" for _, long in options})
                section = man_page.split(f".SS {name}\n")[1].split(".SS")[0]
                function = zsh.split(f"_{name.replace(' ', '_')}() {{")[1].split("\n}")[0]
                for _, long in options:
                    self.assertIn(f"--{long}", section)
                    self.assertIn(f"--{long}", function)
                    self.assertIn(f'"^{name}\\b"\' -l {long} ', fish)

    def test_bash_completion(self):
        self.write("suite.json", "")
        self.assertEqual(self.complete("ev"), ["eval"])
        self.assertEqual(self.complete("suite", "l"), ["lint"])
        self.assertEqual(self.complete("run", "--spec", "cl"), ["classic"])
        self.assertEqual(self.complete("run", "--spec", "=", "cl"), ["classic"])
        self.assertEqual(self.complete("run", "-d", "su"), ["suite.json"])
        self.assertEqual(self.complete("suite", "lint", "su"), ["suite.json"])

    def test_version_and_help(self):
        self.assertRegex(self.jpcheck("--version").stdout, r"\Ajpcheck \d+\.\d+\.\d+\n\Z")
        self.assertEqual(self.jpcheck("help", "run").stdout, self.jpcheck("run", "-h").stdout)

    def test_usage_errors(self):
        for line, message in {
            "": "a command is missing",
            "rnu": "unknown command 'rnu'",
            "suite": "the commands are: export lint",
            "suite export": "an argument is missing",
            "run extra": "unexpected argument 'extra'",
            "run --nope": "option in '--nope'",
            "run -z": "option in '-z'",
            "run --basline=a": "did you mean --baseline?",
            "run --sepc classic": "did you mean --spec?",
            "run --imply a": "did you mean --impl?",
            "run --tmeout 1": "did you mean --timeout?",
            "run --test a": "did you mean --test-dir or --tests?",
            "run -spec classic": "did you mean --spec?",
            "run -exe jp": "did you mean --exe?",
            "run --zzz": "unknown option in '--zzz'\n",
            "run python": "--impl NAME",
            "run -e python3 mine.py": "the whole command in quotes",
            "run --baseline= --update-baseline": "--baseline takes FILE, not ''",
            "--spec classic run": "a command must come before '--spec'",
            "eval a data.json": "-f FILE",
            "eval -a": "put -- before",
            "eval -height": "put -- before",
            "eval -foo": "put -- before",
            "compare -end": "put -- before",
            "run -d": "-d needs an argument",
            "run --list=1": "--list takes no argument",
            "run --spec old": "takes community or classic, not 'old'",
            "run --out a --out b": "given twice",
            "run --jobs -1": "whole number",
            "run --jobs 18446744073709551616": "whole number",
            "run --timeout 0": "seconds",
            "run --timeout nan": "seconds",
            "run --timeout 1e10": "seconds",
            "run --timeout 5s": "seconds",
        }.items():
            with self.subTest(line):
                done = self.jpcheck(*line.split(), status=2)
                self.assertIn(message, done.stderr)
                self.assertIn("--help", done.stderr)
                self.assertEqual(done.stdout, "")

    def test_joined_short_options_and_dashed_expressions_still_work(self):
        self.write("data.json", {"height": 2})
        self.assertEqual(self.jpcheck("eval", "-cufdata.json", "--", "-height").stdout, "-2\n")

    def test_no_hint_about_dashes_where_no_expression_has_one(self):
        for line in ("eval", "eval a --zzz", "compare a -z", "reduce -e jp"):
            self.assertNotIn("dash", self.jpcheck(*line.split(), status=2).stderr, line)

    def test_building_the_program_alone_builds_all_that_is_installed(self):
        if not (MANUAL.parent / "build.ninja").exists():
            self.skipTest("only Ninja lists a target's commands")
        listing = ["ninja", "-C", MANUAL.parent, "-t", "commands", "jpcheck"]
        commands = subprocess.check_output(listing, encoding="utf-8")
        for name in ("jpcheck.1", "_jpcheck", "jpcheck.fish"):
            self.assertIn(f"manual/{name}", commands)

    def test_messages_are_safe_for_a_terminal(self):
        self.assertNotIn("\x1b", self.jpcheck("run", "-d", "\x1b[2J", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
