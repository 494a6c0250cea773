"""Timing whole programs."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass


@dataclass(order=True)
class Run:
    seconds: float
    memory: int
    output: bytes


def run_once(command: list[str]) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read() if process.stdout else b""
        _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode != 0:
        sys.exit(f"{command[0]} failed")
    return Run(time.perf_counter() - start, usage.ru_maxrss * 1024, output)


def best_run(command: list[str]) -> Run:
    return min(run_once(command) for _ in range(3))
