"""Runs `./dev package` in a clone of the last commit, and uses each package with the clone gone."""

import os
import re
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

from packaged import ALL_PASSED, UNOPTIMISED, check_library, clone, run
from support import JPCHECK, ROOT, ProgramTest

INSTALLERS = ("pipx==1.21.8", "uv==0.13.15")
VERSION = run(JPCHECK, "--version").split()[1]
SCRATCH = tempfile.TemporaryDirectory()
BUILT = Path(SCRATCH.name)


def setUpModule():
    unittest.addModuleCleanup(SCRATCH.cleanup)
    source = clone(BUILT / "clone")
    run(source / "dev", "package")
    shutil.move(source / "build/packages", BUILT)
    shutil.move(source / "build/static/tree/CMakeCache.txt", BUILT)
    shutil.rmtree(source)
    pip = [sys.executable, "-m", "pip", "install", "--no-compile", "--no-deps"]
    run(*pip, "--target", BUILT / "library", "jmespath==1.1.0")


def package(pattern):
    (found,) = (BUILT / "packages").glob(pattern)
    return found


class MaintainerTest(ProgramTest):
    """In a copy of the source of PyPI's jmespath, with no jpcheck on the PATH."""

    def setUp(self):
        super().setUp()
        self.copy = shutil.copytree(BUILT / "library", self.folder / "my library")
        self.env = {"XDG_CACHE_HOME": self.folder / "cache"}

    def check_gate(self, gate):
        source = self.copy / "jmespath/functions.py"
        sound = source.read_text()
        self.assertIn("0 new, 0 changed", gate(0))
        source.write_text(sound.replace("return math.ceil(arg)", "return round(arg)"))
        said = gate(1)
        self.assertIn("ceil(", said)
        source.write_text(sound)
        self.assertIn("0 new, 0 changed", gate(0))
        return said


class WheelTest(MaintainerTest):
    def test_three_commands_lead_to_a_gate(self):
        venv = self.folder / "venv"
        run(sys.executable, "-m", "venv", venv)
        self.env["PATH"] = f"{venv}/bin:{os.environ['PATH']}"

        def shell(line, status=0):
            return run("sh", "-c", line, cwd=self.copy, status=status, **self.env)

        block = re.search(r"(?s)```sh\n(.*?)```", (ROOT / "docs/ci.md").read_text())[1]
        install, record, gate = block.splitlines()
        shell(re.sub(r"git\+\S+", str(package("*.whl")), install))
        self.assertEqual(shell("command -v jpcheck"), f"{venv}/bin/jpcheck\n")
        shell(record)
        self.check_gate(lambda status: shell(gate, status))
        (notices,) = venv.rglob("jpcheck-*/licenses/NOTICES")
        self.assertIn("libunistring", notices.read_text())

    def test_pipx_and_uvx(self):
        tools, wheel = self.folder / "tools", package("*.whl")
        run(sys.executable, "-m", "pip", "install", "--no-compile", "--target", tools, *INSTALLERS)
        places = {f"PIPX_{name}": self.folder / name for name in ("HOME", "BIN_DIR", "MAN_DIR")}
        env = self.env | places | {"PYTHONPATH": tools, "HOME": self.folder}
        run(tools / "bin/pipx", "install", wheel, PATH=f"{tools}/bin:{os.environ['PATH']}", **env)
        self.assertRegex(run(self.folder / "BIN_DIR/jpcheck", "run"), ALL_PASSED)
        uvx = [tools / "bin/uvx", "--offline", "--python", sys.executable, "--from", wheel]
        self.assertRegex(run(*uvx, "jpcheck", "run", **env), ALL_PASSED)


class ArchiveTest(ProgramTest):
    def check(self, root, prefix):
        """`root` holds the package and nothing else, not even a C library."""
        enter = ["chroot"] if os.geteuid() == 0 else ["unshare", "--map-root-user", "chroot"]
        path = f"{os.environ['PATH']}:/usr/sbin"
        program = Path("/", prefix.relative_to(root), "bin/jpcheck")
        self.assertRegex(run(*enter, root, program, "run", PATH=path), ALL_PASSED)
        (root / "dev").mkdir()
        (root / "dev/null").touch()
        said = run(*enter, root, program, "run", "--adapter", f"{program} serve", PATH=path)
        self.assertRegex(said, ALL_PASSED)

        for name in ("share/man/man1/jpcheck.1", "share/doc/jpcheck/copyright"):
            self.assertTrue((prefix / name).is_file(), name)
        notices = (prefix / "share/doc/jpcheck/NOTICES").read_text()
        for words in (
            r"Copyright .* Dave Gamble",
            r"Upstream-Name: libuv",
            r"Upstream-Name: libunistring",
            r"==== glibc=\d",
            r"LESSER GENERAL PUBLIC LICENSE\s+Version 2\.1",
            r"LESSER GENERAL PUBLIC LICENSE\s+Version 3",
            r"GNU GENERAL PUBLIC LICENSE\s+Version 3",
        ):
            self.assertTrue(re.search(words, notices), words)
        check_library(self, prefix, self.folder / "user")

    def test_building_needs_no_test_tools(self):
        cache = (BUILT / "CMakeCache.txt").read_text()
        self.assertNotIn("CMOCKA", cache)
        self.assertNotIn("Python3_EXECUTABLE", cache)

    def test_tarball(self):
        shutil.unpack_archive(package("*.tar.gz"), self.folder / "root")
        (prefix,) = (self.folder / "root").iterdir()
        self.check(self.folder / "root", prefix)

    def test_deb(self):
        # Unpacked and not installed, to leave this machine as it is.
        deb = package(f"jpcheck_{VERSION}_*.deb")
        self.assertEqual(run("dpkg-deb", "--field", deb, "Depends", "Recommends").strip(), "")
        self.assertIn("Inst jpcheck", run("apt-get", "--simulate", "--reinstall", "install", deb))
        run("dpkg-deb", "--extract", deb, self.folder / "root")
        self.check(self.folder / "root", self.folder / "root/usr")


class ActionTest(MaintainerTest):
    """A folder stands in for GitHub's server."""

    def setUp(self):
        super().setUp()
        release = self.folder / f"server/owner/jpcheck/releases/download/v{VERSION}"
        release.mkdir(parents=True)
        shutil.copy(package("*.tar.gz"), release)
        self.env |= {
            "GITHUB_ACTIONS": "true",
            "GITHUB_ACTION_PATH": ROOT,
            "GITHUB_PATH": self.folder / "path",
            "GITHUB_SERVER_URL": (self.folder / "server").as_uri(),
            "RUNNER_TEMP": self.folder / "temp",
        }

    def action(self, status=0, ref=f"v{VERSION}", **inputs):
        """Runs the step of action.yml, with the variables that it sets."""
        text = (ROOT / "action.yml").read_text()
        context = {"github.action_repository": "owner/jpcheck", "github.action_ref": ref}
        context |= {f"inputs.{name}": value for name, value in inputs.items()}
        settings = re.findall(r"([A-Z_]+): \$\{\{ (\S+) }}", text)
        self.assertLessEqual(set(context), {source for _, source in settings})
        variables = {name: context.get(source, "") for name, source in settings}
        step = re.search(r" run: (.*)", text)[1]
        return run("bash", "-ec", step, cwd=self.copy, status=status, **variables, **self.env)

    def test_it_downloads_the_release_and_gates(self):
        inputs = {"impl": "python@.", "baseline": "known failures.json", "out": "results"}
        self.assertNotIn("Building", self.action(**inputs, options="--update-baseline"))
        self.assertIn("\n::error ", self.check_gate(lambda status: self.action(status, **inputs)))
        self.assertTrue((self.copy / "results/junit.xml").is_file())
        self.assertEqual(len((self.folder / "path").read_text().splitlines()), 1)

    def test_inputs_are_words_and_never_code(self):
        inputs = {"adapter": "jpcheck serve", "spec": "classic"}
        self.assertRegex(self.action(**inputs, options="-t\n'pip*'"), r"classic(?s:.*) 0 failed")
        said = self.action(2, **inputs, options="-d '$(touch made) x'")
        self.assertIn("$(touch made) x", said)
        self.assertFalse((self.copy / "made").exists())
        self.assertIn("not closed", self.action(2, **inputs, options="-t 'pipe"))
        said = self.action(**inputs, command="fuzz", options="--cases 100")
        self.assertIn("0 findings", said)

    def test_it_never_passes_without_a_subject(self):
        self.assertIn("name what to judge", self.action(2))

    def test_another_ref_is_built_even_without_the_libraries(self):
        self.env |= {**UNOPTIMISED, "PKG_CONFIG_LIBDIR": self.folder / "nothing"}
        self.assertIn("Building jpcheck", self.action(ref="main", command="none"))
        folder = Path((self.folder / "path").read_text().strip())
        self.assertEqual([path.name for path in folder.iterdir()], ["jpcheck"])
        self.assertNotIn("NEEDED", run("readelf", "--dynamic", folder / "jpcheck"))
        self.assertRegex(run(folder / "jpcheck", "run"), ALL_PASSED)


if __name__ == "__main__":
    unittest.main()
