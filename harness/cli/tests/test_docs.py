"""Runs the `console` blocks of README.md and docs/, and follows their links.

The blocks of one page run in order, in one empty folder, with jpcheck on the PATH. A command
starts with `$ `, and goes on after a backslash or through a here-document. The lines after it are
its standard output and standard error; `...` stands for any text in a line, and alone on a line
for any number of lines. A command that shows no output must succeed, whatever it prints. `$?`
holds the status of the command before.
"""

import os
import re
import subprocess
import unittest
from pathlib import Path

from support import JPCHECK, ROOT, ProgramTest, environment

BLOCK = re.compile(r"^( *)```console\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
HERE_DOCUMENT = re.compile(r"(?<!<)<<-? *['\"]?(\w+)")


def steps(page):
    """Each command with the lines that it is said to print."""
    for indent, block in BLOCK.findall(page):
        lines = [line.removeprefix(indent) for line in block.splitlines()]
        while lines:
            if not lines[0].startswith("$ "):
                raise ValueError(f"a console block must start with a command: {lines[0]}")
            command = [lines.pop(0)[2:]]
            while command[-1].endswith("\\"):
                command.append(lines.pop(0))
            if here := HERE_DOCUMENT.search("\n".join(command)):
                while command[-1] != here[1]:
                    command.append(lines.pop(0))
            output = []
            while lines and not lines[0].startswith("$ "):
                output.append(lines.pop(0))
            yield "\n".join(command), output


def shows(expected, printed):
    def pattern(line):
        if line.strip() in ("...", "…"):
            return r"(?:.*\n)*?"
        return ".*".join(map(re.escape, line.rstrip().split("..."))) + r" *\n"

    lines = "\n".join(expected).rstrip().splitlines()
    return re.fullmatch("".join(map(pattern, lines)), printed.rstrip() + "\n") is not None


def prose_of(path):
    return re.sub(
        r"^ *```.*?^ *```", "", path.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE
    )


def dead_links(path):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose_of(path))):
        name, _, anchor = link.partition("#")
        target = path.parent / name if name else path
        if not target.exists():
            yield link
        elif anchor:
            headings = re.findall(r"^#+ (.*)$", prose_of(target), re.MULTILINE)
            if anchor not in {
                re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
            }:
                yield link


class DocsTest(ProgramTest):
    def play(self, page, name):
        folder = self.folder / name
        folder.mkdir(parents=True)
        path = f"{Path(JPCHECK).parent}{os.pathsep}{os.environ['PATH']}"
        env = environment(PATH=path, XDG_CACHE_HOME=str(self.folder / "cache"))
        status = 0
        count = 0
        for command, expected in steps(page):
            done = subprocess.run(
                ["bash", "-c", f"(exit {status}); {command}"],
                cwd=folder,
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                timeout=300,
                check=False,
            )
            status = done.returncode
            is_right = shows(expected, done.stdout) if any(expected) else status == 0
            self.assertTrue(is_right, f"\n$ {command}\n{done.stdout[-3000:]}(status {status})")
            count += 1
        return count

    def test_the_pages(self):
        count = 0
        for path in PAGES:
            name = str(path.relative_to(ROOT))
            with self.subTest(name):
                count += self.play(path.read_text(encoding="utf-8"), name)
        self.assertGreater(count, 10)

    def test_links_lead_somewhere(self):
        self.assertEqual([(page.name, link) for page in PAGES for link in dead_links(page)], [])
        page = self.write("page.md", "# A, b\n[x](#a-b) [x](page.md#c) [x](gone.md)")
        self.assertEqual(list(dead_links(page)), ["page.md#c", "gone.md"])

    def test_recipes_name_this_version(self):
        text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
        named = re.findall(r"(?:jpcheck@v|jpcheck-|download/v)(\d+\.\d+\.\d+)", text)
        self.assertEqual(set(named), {self.jpcheck("--version").stdout.split()[1]})

    def test_a_wrong_page_fails(self):
        self.play("```console\n$ seq 3\n1\n...\n$ false; echo $?\n1\n```", "right")
        for number, block in enumerate(("$ seq 3\n1\n2", "$ seq 3\n...\n4", "$ false")):
            with self.assertRaises(AssertionError):
                self.play(f"```console\n{block}\n```", f"wrong{number}")


if __name__ == "__main__":
    unittest.main()
