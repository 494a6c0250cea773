"""Runs adapter.py on the package `jmespath` in the folder named, never on an installed one."""

import importlib.util
import runpy
import sys
from pathlib import Path

HERE = Path(__file__).parent

# Cached bytecode would hide an edit that kept a file's size and its second.
sys.dont_write_bytecode = True
sys.pycache_prefix = str(HERE / "no-bytecode")

found = importlib.util.spec_from_file_location(
    "jmespath", Path(sys.argv[1], "jmespath/__init__.py")
)
assert found and found.loader
sys.modules["jmespath"] = library = importlib.util.module_from_spec(found)
found.loader.exec_module(library)
runpy.run_path(str(HERE / "adapter.py"))
