"""Naming a crooked subject on a command line."""

import shlex
import sys
from pathlib import Path

CROOKED = Path(__file__).with_name("crooked.py")


def crooked(mode, fault):
    return [f"--{mode}", shlex.join([sys.executable, "-I", "-S", str(CROOKED), mode, fault])]
