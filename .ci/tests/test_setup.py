"""The set-up script, on a PATH that holds only stand-ins."""

import shutil
import subprocess
import unittest

from support import ROOT, ProgramTest


class SetupTest(ProgramTest):
    def stand_in(self, name, script=""):
        self.write(f"bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)

    def with_apt(self, install_status=0):
        record = f'echo "$*" >> "{self.folder}/calls"'
        self.stand_in("apt-get", f'{record}\n[ "$1" = update ] || exit {install_status}')
        self.stand_in("apt-cache", '[ "$2" != cargo-web ]')
        self.stand_in("sudo", 'exec "$@"')
        (self.folder / "bin/env").symlink_to(shutil.which("env"))

    def setup(self, *groups):
        return subprocess.run(
            [shutil.which("bash"), ROOT / ".ci/setup", *groups],
            env={"PATH": str(self.folder / "bin")},
            capture_output=True,
            text=True,
            check=False,
        )

    def installed(self):
        update, install = (self.folder / "calls").read_text().splitlines()
        self.assertTrue(update.startswith("update"))
        return [word for word in install.split()[1:] if not word.startswith("-")]

    def test_installs_only_what_is_missing_and_says_so(self):
        self.with_apt()
        for name in ("cc", "cmake", "make", "python3"):
            self.stand_in(name)
        self.stand_in("pkg-config", '[ "$2" != libuv ]')
        done = self.setup("build")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("ninja-build libuv1-dev", done.stdout)
        self.assertEqual(self.installed(), ["ninja-build", "libuv1-dev"])

    def test_leaves_a_complete_machine_alone(self):
        self.with_apt()
        self.stand_in("chromium")
        self.stand_in("chromedriver")
        done = self.setup("browser")
        self.assertEqual((done.returncode, done.stdout), (0, ""))
        self.assertFalse((self.folder / "calls").exists())

    def test_takes_the_alternative_that_the_system_offers(self):
        self.with_apt()
        self.setup("toolchains")
        self.assertIn("cargo", self.installed())
        self.assertNotIn("cargo-web", self.installed())

    def test_fails_when_apt_does(self):
        self.with_apt(install_status=100)
        self.assertEqual(self.setup("build").returncode, 100)

    def test_lists_the_packages_on_other_systems(self):
        done = self.setup("build")
        self.assertEqual(done.returncode, 2)
        self.assertIn("libcjson-dev libuv1-dev libunistring-dev", done.stderr)


if __name__ == "__main__":
    unittest.main()
