"""NAME@VERSION and NAME@PATH in each language, on the libraries' own registry packages."""

import json
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from support import ProgramTest

SUITE = [{"given": [], "cases": [{"expression": "abs(`-2`)", "result": 2}]}]
MAVEN_COPY = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy"


def replace(path, old, new):
    text, count = re.subn(old, new, path.read_text(), count=1, flags=re.DOTALL)
    assert count == 1, f"{path} has no {old}"
    path.write_text(text)


def python_source(folder):
    """Unpacks PyPI's jmespath. Gives a file, and the edit of it that breaks abs()."""
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-compile", "--no-deps"]
    subprocess.run([*pip, "--target", folder, "jmespath==1.1.0"], check=True, capture_output=True)
    return folder / "jmespath/functions.py", r"return abs\(arg\)", "return    (arg)"


class VariantTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.copy = self.folder / "my copy"
        self.write("suite.json", SUITE)
        # Optimising proves nothing more here.
        self.env = {
            "XDG_CACHE_HOME": str(self.folder / "cache"),
            "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0",
        }

    def tool(self, *command, cwd=None):
        done = subprocess.run(
            command, cwd=cwd or self.folder, capture_output=True, text=True, check=False
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def pinned_folder(self, name):
        return re.search(r"installed in (.*)", self.jpcheck("impl", "install", name).stdout)[1]

    def judge(self, which, status=0):
        """Gives each subject's version, by its name."""
        options = ["--impl", which, "-d", "suite.json", "--timeout", 60, "--out", "out"]
        self.jpcheck("run", *options, status=status, env=self.env)
        runs = json.loads((self.folder / "out/results.json").read_text())["runs"]
        return {run["subject"]["name"]: run["subject"]["version"] for run in runs}

    def check(self, name, release, own_version, edit):
        """Judges a release beside the working copy, and then the copy with abs() broken."""
        local = f"{name}@./my copy"
        versions = self.judge(f"{name}@{release},{local}" if release else local)
        self.assertEqual(versions.get(f"{name}@{release}"), release)
        self.assertRegex(versions[f"{name}@local"], f"^{own_version}\\+local\\.")
        replace(*edit)
        self.assertNotEqual(self.judge(local, status=1)[f"{name}@local"], versions[f"{name}@local"])

    def test_python(self):
        self.check("python", "0.9.4", "1.1.0", python_source(self.copy))

    def test_javascript(self):
        packed = self.tool("npm", "pack", "--silent", "jmespath@0.16.0").strip()
        self.tool("tar", "xf", packed)
        (self.folder / "package").rename(self.copy)
        self.assertIn("0.16.0+", self.judge("js@./my copy")["js@local"])
        # From here on it has a build step, as those in TypeScript do.
        (self.copy / "src").mkdir()
        source = (self.copy / "jmespath.js").rename(self.copy / "src/jmespath.js")
        package = json.loads((self.copy / "package.json").read_text())
        package |= {"scripts": {"build": "cp src/jmespath.js ."}, "devDependencies": {}}
        self.write("my copy/package.json", package)
        self.check("js", "0.15.0", "0.16.0", (source, r"Math\.abs", ""))

    def test_go(self):
        module = "github.com/jmespath/go-jmespath@v0.4.0"
        found = json.loads(self.tool("go", "mod", "download", "-json", module))
        shutil.unpack_archive(found["Zip"], self.folder)
        (self.folder / module).rename(self.copy)
        self.check("go", "0.3.0", "devel", (self.copy / "functions.go", r"math\.Abs", ""))

    def test_rust(self):
        metadata = self.tool(
            "cargo", "metadata", "--format-version=1", cwd=self.pinned_folder("rust")
        )
        (crate,) = (each for each in json.loads(metadata)["packages"] if each["name"] == "jmespath")
        # In a subfolder, as its repository has it.
        source = shutil.copytree(Path(crate["manifest_path"]).parent, self.copy / "jmespath")
        self.check("rust", "0.4.0", "0.5.0", (source / "src/functions.rs", r"\.abs\(\)", ""))
        replace(source / "Cargo.toml", '\nversion = "0.5.0"', '\nversion = "0.6.0-dev"')
        self.assertIn("0.6.0-dev+", self.judge("rust@./my copy", status=1)["rust@local"])

    def test_java(self):
        def fetch(name, kind):
            options = [f"-Dartifact=io.burt:{name}:0.6.0:{kind}", "-DoutputDirectory=."]
            self.tool("mvn", "-B", "-q", MAVEN_COPY, *options)

        self.copy.mkdir()
        for module in ("jmespath-core", "jmespath-jackson"):
            fetch(module, "jar:sources")
            jar = self.folder / f"{module}-0.6.0-sources.jar"
            shutil.unpack_archive(jar, self.copy / module / "src/main/java", "zip")
            fetch(module, "pom")
            shutil.copy(self.folder / f"{module}-0.6.0.pom", self.copy / module / "pom.xml")
        fetch("jmespath", "pom")
        shutil.copy(self.folder / "jmespath-0.6.0.pom", self.copy / "pom.xml")
        # Publishing took out the grammar and ANTLR's runtime, and the other modules are not here.
        antlr = "<groupId>org.antlr</groupId><artifactId>antlr4-runtime</artifactId>"
        antlr = f"<dependencies><dependency>{antlr}<version>4.9.3</version></dependency>"
        replace(self.copy / "jmespath-core/pom.xml", "<relativePath>.*</relativePath>", "")
        replace(self.copy / "jmespath-core/pom.xml", "<build>.*</build>.*?<dependencies>", antlr)
        replace(self.copy / "pom.xml", "<module>jmespath-jackson-jr.*(?=</modules>)", "")
        (source,) = self.copy.rglob("AbsFunction.java")
        self.check("java", "0.5.1", "0.6.0", (source, r"Math\.abs", ""))

    def test_ruby(self):
        script = "puts $LOAD_PATH.resolve_feature_path('jmespath')[1]"
        library = Path(self.tool("ruby", "-rjmespath", "-e", script).strip())
        shutil.copytree(library.with_suffix(""), self.copy / "lib/jmespath")
        shutil.copy(library, self.copy / "lib")
        self.write("my copy/lib/jmespath/version.rb", "JMESPath::VERSION = '7.0'")
        self.check(
            "ruby",
            None,
            "7.0",
            (self.copy / "lib/jmespath/nodes/function.rb", r"value\.abs", "value"),
        )


if __name__ == "__main__":
    unittest.main()
