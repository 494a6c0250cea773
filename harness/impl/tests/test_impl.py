"""Manifests and `jpcheck impl`, with stand-ins for the toolchains."""

import json
import re
import shutil
import subprocess
import sys
import unittest

from support import JPCHECK, ROOT, ProgramTest, environment

ADAPTERS = ROOT / "harness/adapters"
MANIFESTS = {
    path.parent.name: json.loads(path.read_text()) for path in ADAPTERS.glob("*/manifest.json")
}
SERVE = {"format": 1, "name": "mine", "adapter": [JPCHECK, "serve"]}
MISTAKES = [
    ([], '"format": 1'),
    (SERVE | {"format": "1"}, '"format": 1'),
    (SERVE | {"format": 2, "future": 1}, "needs a newer jpcheck"),
    ({"format": 1, "exe": ["x"]}, '"name" is missing'),
    ({"format": 1, "name": "x"}, '"adapter" or "exe" is missing'),
    (SERVE | {"exe": ["x"]}, 'only one "adapter" or "exe"'),
    (SERVE | {"name": "../x"}, '"name" must be made of'),
    (SERVE | {"version": 1.0}, '"version" must be a string'),
    (SERVE | {"spec": "new"}, '"spec" must be "community" or "classic"'),
    (SERVE | {"adapter": "node a.js"}, '"adapter" must be a list of words'),
    (SERVE | {"adapter": []}, '"adapter" must be a list of words'),
    (SERVE | {"programs": [1]}, '"programs" must be a list of strings'),
    (SERVE | {"install": ["npm", "ci"]}, '"install" must be a list of commands'),
    (SERVE | {"build": [[]]}, '"build" must be a list of commands'),
    (SERVE | {"probe": []}, '"probe" must be a list of words'),
    (SERVE | {"holds": "x"}, 'no key "holds"'),
    (SERVE | {"unsupported": ["ternery"]}, 'no feature is named "ternery"; there are'),
    (SERVE | {"unsuported": []}, 'no key "unsuported"'),
]


class BundledTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.cache = self.folder / "caché folder"
        self.env = {"XDG_CACHE_HOME": str(self.cache), "PATH": str(self.folder / "bin")}

    def impl(self, *arguments, status=0):
        return self.jpcheck("impl", *arguments, status=status, env=self.env)

    def toolchain(self, npm=""):
        self.write("bin/node", f'#!/bin/sh\nexec "{JPCHECK}" serve\n').chmod(0o755)
        script = f'#!/bin/sh\necho "$*" >> "{self.folder}/calls"\n{npm}\n'
        self.write("bin/npm", script).chmod(0o755)

    def states(self):
        rows = [re.split(r"  +", row) for row in self.impl("list").stdout.splitlines()[1:]]
        return {row[0]: row[1] for row in rows}

    def test_every_manifest_is_complete_and_listed(self):
        self.assertEqual(list(self.states()), sorted(MANIFESTS))
        self.assertGreaterEqual(len(MANIFESTS), 12)
        self.assertGreaterEqual(len({each["language"] for each in MANIFESTS.values()}), 6)
        for name, manifest in MANIFESTS.items():
            self.assertEqual(manifest["name"], name)
            self.assertLessEqual({"package", "version", "spec", "homepage", "hint"}, set(manifest))
            for shared in manifest.get("shared", []):
                self.assertTrue((ADAPTERS / "protocol" / shared).is_file(), shared)

    def test_lock_files_name_no_download_address(self):
        for path in ADAPTERS.glob("*/package-lock.json"):
            self.assertNotIn('"resolved"', path.read_text(), path)

    def test_list_names_the_missing_toolchain(self):
        self.assertEqual(self.states()["js"], "needs node")
        self.write("bin/node", "").chmod(0o755)
        self.write("bin/npm", "not executable")
        self.assertEqual(self.states()["js"], "needs npm")
        self.toolchain()
        self.assertEqual(self.states()["js"], "not installed")

    def test_install_lays_out_the_files_once(self):
        self.toolchain()
        self.assertIn("1 installed", self.impl("install", "js", "js").stdout)
        (folder,) = (self.cache / "jpcheck").iterdir()
        for source in [*(ADAPTERS / "js").glob("*.*"), ADAPTERS / "protocol/protocol.mjs"]:
            self.assertEqual((folder / source.name).read_bytes(), source.read_bytes())
        self.assertEqual(self.states()["js"], "installed")
        self.assertIn("already installed", self.impl("install", "js").stdout)
        self.assertEqual(len((self.folder / "calls").read_text().splitlines()), 1)
        self.jpcheck("run", "--impl", "js", "-t", "pipe", env=self.env)

    def test_a_failed_step_is_shown_and_installs_nothing(self):
        self.toolchain(npm="printf 'no such \\033[2Jpackage\\n' >&2; exit 3")
        done = self.impl("install", "js", status=2)
        self.assertIn("cannot install js: this step ended with status 3: npm ci", done.stderr)
        self.assertIn("no such", done.stderr)
        self.assertNotIn("apt install", done.stderr)
        self.assertNotIn("\x1b", done.stderr)
        self.assertEqual(self.states()["js"], "not installed")
        self.toolchain()
        self.impl("install", "js")

    def test_two_installs_at_once_run_the_steps_once(self):
        self.toolchain(npm=f"{shutil.which('sleep')} 0.3")
        command = [JPCHECK, "impl", "install", "js"]
        both = [
            subprocess.Popen(command, env=environment(**self.env), stdout=subprocess.DEVNULL)
            for _ in range(2)
        ]
        self.assertEqual([each.wait() for each in both], [0, 0])
        self.assertEqual(len((self.folder / "calls").read_text().splitlines()), 1)

    def test_only_all_may_leave_one_out(self):
        self.impl("install", "all", status=2)
        self.toolchain()
        done = self.impl("install", "all")
        self.assertIn("left out: rust needs cargo", done.stderr)
        self.assertIn(f"4 installed, {len(MANIFESTS) - 4} left out, 0 failed", done.stdout)
        self.assertIn("rust needs cargo", self.impl("install", "js", "rust", status=2).stderr)

    def test_a_misspelt_name_installs_nothing(self):
        self.toolchain()
        done = self.impl("install", "js", "pyton", status=2)
        self.assertRegex(done.stderr, r'named "pyton"; there are .*\bpython\b')
        self.assertFalse(self.cache.exists())

    def test_only_an_incomplete_toolchain_gets_the_hint(self):
        hint = "apt install ruby ruby-jmespath"
        self.assertIn(hint, self.impl("install", "ruby", status=2).stderr)
        self.write("bin/ruby", "#!/bin/sh\necho cannot load; exit 1\n").chmod(0o755)
        self.assertRegex(self.impl("install", "ruby", status=2).stderr, f"(?s)cannot load.*{hint}")

    def test_a_folder_is_suggested_only_if_it_is_there(self):
        self.assertNotIn("./mine", self.impl("install", "mine", status=2).stderr)
        self.write("mine/manifest.json", SERVE)
        self.assertIn("write ./mine", self.impl("install", "mine", status=2).stderr)

    def test_a_release_is_installed_once_at_its_first_use(self):
        self.toolchain()
        for names in ("js@0.15.0,js@v0.15.0,js@0.14.1", "js@0.15.0"):
            done = self.jpcheck("compare", "--impl", names, "a", stdin="{}", env=self.env)
            self.assertIn("js@0.15.0", done.stdout)
        calls = (self.folder / "calls").read_text().splitlines()
        self.assertEqual(
            [call.split()[-1] for call in calls], ["jmespath@0.15.0", "jmespath@0.14.1"]
        )
        self.assertEqual(self.states()["js"], "not installed")

    def test_each_mistake_after_the_at_sign_is_named(self):
        self.write("empty/file", "")
        for which, message in [
            ("pyton@.", 'no implementation is named "pyton"'),
            ("js@", "comes a version, such as 0.16.0, or a path"),
            ("js@empty", 'not "empty"'),
            ("js@1 --registry", "comes a version"),
            ("js@./none", "./none: No such file"),
            ("js@./empty", "./empty is no working copy of npm jmespath: it has no package.json"),
            ("jp@0.1.0", "jp is the system's package"),
            ("js@0.15.0", "js@0.15.0 needs node"),
        ]:
            with self.subTest(which):
                done = self.jpcheck("run", "--impl", which, status=2, env=self.env)
                self.assertIn(message, done.stderr)

    def test_what_is_not_installed_is_not_run(self):
        self.toolchain()
        for name in ("js", "all"):
            done = self.jpcheck("run", "--impl", name, status=2, env=self.env)
            self.assertIn(f"jpcheck impl install {name}", done.stderr)

    def test_the_cache_is_under_home_by_default(self):
        self.toolchain()
        self.env |= {"XDG_CACHE_HOME": "", "HOME": str(self.folder)}
        self.impl("install", "js")
        self.assertEqual(len(list(self.folder.glob(".cache/jpcheck/js-*/installed"))), 1)
        self.env["HOME"] = ""
        self.assertIn("XDG_CACHE_HOME", self.impl("list", status=2).stderr)


class OwnManifestTest(ProgramTest):
    def run_pipe(self, manifest, status=0):
        return self.jpcheck("run", "--impl", manifest, "-t", "pipe", status=status)

    def test_named_by_folder_or_file_as_people_save_it(self):
        text = json.dumps(SERVE, indent=1).replace("\n", "\r\n")
        self.write("a b/manifest.json", text.encode("utf-8-sig"))
        self.write("wide.json", text.encode("utf-16"))
        for name in ("./a b", "a b/", "a b/manifest.json", "wide.json"):
            self.assertIn("mine", self.run_pipe(name).stdout)

    def test_steps_run_in_its_folder_and_the_program_is_found_there(self):
        self.write("own/source", f'#!/bin/sh\ntest -f "$1" && exec "{JPCHECK}" serve\n')
        steps = [["cp", "source", "{folder}/built"], ["chmod", "+x", "built"]]
        adapter = ["./built", "{folder}/source"]
        self.write("own/manifest.json", SERVE | {"install": steps, "adapter": adapter})
        self.assertIn("impl install ./own", self.run_pipe("./own", status=2).stderr)
        self.jpcheck("impl", "install", "./own")
        self.run_pipe("./own")

    def test_it_is_built_before_every_use(self):
        build = [["cp", "source", "built"], ["chmod", "+x", "built"]]
        self.write("own/manifest.json", SERVE | {"build": build, "adapter": ["./built"]})
        self.write("own/source", f'#!/bin/sh\nexec "{JPCHECK}" serve\n')
        self.run_pipe("./own")
        self.write("own/source", "#!/bin/sh\necho edited\n")
        self.assertIn("edited", self.run_pipe("./own", status=2).stderr)
        (self.folder / "own/source").unlink()
        self.assertIn("cannot build mine: this step", self.run_pipe("./own", status=2).stderr)

    def test_paths_join_a_list_and_may_hold_commas_and_at_signs(self):
        for folder in ("one", "t,w,o", "js@3"):
            name = re.sub("[,@]", "", folder)
            self.write(f"{folder}/manifest.json", SERVE | {"name": name})
        done = self.jpcheck("compare", "--impl", "./one,./t,w,o,js@3/", "a", stdin="{}")
        self.assertRegex(done.stdout, "(?s)one.*two.*js3")
        self.assertIn('named "none"', self.run_pipe("./one,none", status=2).stderr)

    def test_an_exe_runs_once_for_each_case(self):
        self.write("exe.json", {"format": 1, "name": "once", "exe": [JPCHECK, "eval"]})
        self.jpcheck("run", "--impl", "exe.json", "-t", "pipe,0,0")

    def test_unsupported_features_are_skipped_and_counted(self):
        cases = [{"expression": "a ? a : b", "result": 1}, {"expression": "a", "result": 1}]
        suite = self.write("suite/s.json", [{"given": {"a": 1}, "cases": cases}])
        self.write("m.json", SERVE | {"unsupported": ["ternary"]})
        done = self.jpcheck("run", "--impl", "m.json", "-d", suite)
        self.assertTrue(done.stdout.endswith("1 passed, 0 failed, 1 skipped\n"), done.stdout)

    def test_each_mistake_is_named(self):
        for manifest, message in MISTAKES:
            with self.subTest(message):
                self.write("m.json", manifest)
                self.assertIn(message, self.run_pipe("m.json", status=2).stderr)

    def test_a_mistake_has_its_place(self):
        self.write("m.json", '{\n  "format": 1,\n  "spec": 3\n}')
        self.assertIn("m.json:3:3: ", self.run_pipe("m.json", status=2).stderr)
        self.assertIn("none/manifest.json", self.run_pipe("none/manifest.json", status=2).stderr)


class NewTest(ProgramTest):
    def test_the_starter_speaks_the_protocol_and_has_no_library(self):
        self.assertIn("check ./jpcheck-adapter", self.jpcheck("impl", "new", "python").stdout)
        self.jpcheck("impl", "check", "./jpcheck-adapter")
        self.jpcheck("impl", "check", "--adapter", f"'{sys.executable}' jpcheck-adapter/adapter.py")
        self.jpcheck("run", "--impl", "./jpcheck-adapter", "-t", "ternary", status=1)

    def test_nothing_is_overwritten(self):
        mine = self.write("here/protocol.py", "mine")
        done = self.jpcheck("impl", "new", "python", "here", status=2)
        self.assertIn("here/protocol.py is in the way", done.stderr)
        self.assertEqual(list(mine.parent.iterdir()), [mine])
        self.assertEqual(mine.read_text(), "mine")

    def test_an_unknown_language_gets_the_list(self):
        done = self.jpcheck("impl", "new", "cobol", status=2)
        self.assertIn("go, java, javascript, php, python, ruby, rust", done.stderr)

    def test_check_needs_a_subject(self):
        self.jpcheck("impl", "check", status=2)


if __name__ == "__main__":
    unittest.main()
