"""The recipes of docs/many-machines.md, run as they are written but with fewer cases."""

import getpass
import json
import os
import re
import socket
import subprocess
import time
import unittest
from pathlib import Path

from contrary_support import adapter
from support import JPCHECK, ROOT, ProgramTest, environment

PAGE = (ROOT / "docs" / "many-machines.md").read_text()
SHARDS = 16
CASES = 3200
SUBJECT = adapter("community", "key-order=sorted", "fault=AndGivesFalse", "fault=WildcardLosesOne")
PATH = f"{Path(JPCHECK).parent}{os.pathsep}{os.environ['PATH']}"
WORKERS = ("one", "two")


def block_with(word):
    (block,) = (b for b in re.findall(r"```(?:sh|yaml)\n(.*?)```", PAGE, re.DOTALL) if word in b)
    return block.replace("16000000", str(CASES))


class RecipeTest(ProgramTest):
    def install_adapter(self, home):
        self.write(f"{home}/my-adapter", f"#!/bin/sh\nexec {SUBJECT[1]}\n").chmod(0o755)

    def shell(self, script, statuses=(0,), **variables):
        done = subprocess.run(
            ["sh", "-c", script],
            cwd=self.folder,
            env=environment(PATH=PATH, HOME=str(self.folder), **variables),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=600,
            check=False,
        )
        self.assertIn(done.returncode, statuses, done.stderr[-4000:])
        return done

    def check_merged(self):
        files = (self.folder / "shards").glob("*/campaign.json")
        shards = [json.loads(file.read_text())["campaigns"][0] for file in files]
        self.assertEqual(sorted(shard["shard"] for shard in shards), list(range(1, SHARDS + 1)))
        self.assertEqual(sum(shard["cases"] for shard in shards), CASES)
        keys = [finding["key"] for shard in shards for finding in shard.get("findings", [])]
        merged = json.loads((self.folder / "report" / "findings.json").read_text())
        self.assertLess(len(set(keys)), len(keys))
        self.assertEqual(len(merged), len(set(keys)))
        expressions = " ".join(group["cases"][0]["expression"] for group in merged)
        self.assertIn("&&", expressions)
        self.assertIn("*", expressions)
        self.jpcheck("run", "-d", "report/findings.json")
        done = self.jpcheck("run", "-d", "report/findings.json", *SUBJECT, status=1)
        self.assertIn(f"0 passed, {len(merged)} failed", done.stdout)


class Parallel(RecipeTest):
    def make_key(self, name):
        self.shell(f"ssh-keygen -q -t ed25519 -N '' -f {name}")
        return (self.folder / f"{name}.pub").read_text()

    def start_sshd(self):
        """A worker is a key of its own, which leads to a home folder of its own."""
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        here = self.folder
        self.write("known_hosts", f"[127.0.0.1]:{port} {self.make_key('host')}")
        login = (
            f'#!/bin/sh\nexport HOME="$1" PATH="{PATH}"\ncd && exec sh -c "$SSH_ORIGINAL_COMMAND"\n'
        )
        self.write("login", login).chmod(0o755)
        keys = [
            f'restrict,command="{here}/login {here}/{w}" {self.make_key(w + "-key")}'
            for w in WORKERS
        ]
        self.write("authorized_keys", "".join(keys))
        self.write(
            "sshd_config",
            f"ListenAddress 127.0.0.1:{port}\nHostKey {here}/host\nPidFile none\n"
            f"AuthorizedKeysFile {here}/authorized_keys\nStrictModes no\nPermitUserRC no\n"
            "AuthenticationMethods publickey\nUsePAM no\n",
        )
        self.write(
            "ssh_config",
            f"HostName 127.0.0.1\nPort {port}\nUser {getpass.getuser()}\nBatchMode yes\n"
            f"UserKnownHostsFile {here}/known_hosts\nIdentitiesOnly yes\nIdentityAgent none\n"
            + "".join(f"Host {worker}\nIdentityFile {here}/{worker}-key\n" for worker in WORKERS),
        )
        # As root, sshd wants the empty folder that its service would have made.
        jail = Path("/run/sshd")
        if os.geteuid() == 0 and not jail.exists():
            jail.mkdir(0o755)
            self.addCleanup(jail.rmdir)
        log = here / "sshd.log"
        server = subprocess.Popen(["/usr/sbin/sshd", "-D", "-f", here / "sshd_config", "-E", log])
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        deadline = time.monotonic() + 120
        while "Server listening" not in (said := log.read_text() if log.exists() else ""):
            self.assertTrue(server.poll() is None and time.monotonic() < deadline, said)
            time.sleep(0.05)

    def shards_of(self, home):
        return {file.parent.name for file in (self.folder / home).glob("shards/*/campaign.json")}

    def test_shards_come_back_from_workers_over_ssh(self):
        self.start_sshd()
        self.write("machines", "".join(f"1/{worker}\n" for worker in WORKERS))
        ssh = f"ssh -F {self.folder}/ssh_config"
        self.install_adapter("one")
        (self.folder / "two").mkdir()
        self.shell(block_with("--sshloginfile"), PARALLEL_SSH=ssh)
        done_first = self.shards_of(".")
        self.assertEqual(done_first, self.shards_of("one"))
        self.assertTrue(0 < len(done_first) < SHARDS)

        # With the second worker mended, the same command runs only what is missing.
        self.install_adapter("two")
        self.write("machines", "1/two\n1/one\n")
        again = self.shell(block_with("--sshloginfile"), PARALLEL_SSH=ssh)
        self.assertEqual(again.stderr.count(f"/{SHARDS}, "), SHARDS - len(done_first))
        self.assertTrue(self.shards_of("two"))
        self.assertFalse(self.shards_of("one") & self.shards_of("two"))
        self.check_merged()
        self.assertEqual(self.shell(block_with("--sshloginfile"), PARALLEL_SSH=ssh).stderr, "")


class Schedulers(RecipeTest):
    def test_slurm_tasks(self):
        script = block_with("#SBATCH")
        first, last = map(int, re.search(r"--array=(\d+)-(\d+)", script).groups())
        self.shell(script, statuses=(1,), SLURM_ARRAY_TASK_ID="1")  # no adapter yet
        self.install_adapter(".")
        for task in range(first, last + 1):
            self.shell(script, SLURM_ARRAY_TASK_ID=str(task))
        self.shell(re.search(r"--wrap '(.*)'", block_with("--wrap"))[1])
        self.check_merged()

    def test_ci_matrix(self):
        workflow = block_with("matrix:")
        step = " ".join(re.search(r"run: >-\n(.*?)- uses", workflow, re.DOTALL)[1].split())
        step = step.replace("${{ github.run_number }}", "5")
        self.install_adapter(".")
        for shard in json.loads(re.search(r"shard: (\[.*])", workflow)[1]):
            self.shell(step.replace("${{ matrix.shard }}", str(shard)), statuses=(0, 1))
        self.shell(re.search(r"run: (jpcheck report.*)", workflow)[1])
        self.check_merged()


if __name__ == "__main__":
    unittest.main()
