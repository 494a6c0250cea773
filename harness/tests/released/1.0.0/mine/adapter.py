import json
import os
import subprocess

from protocol import serve

reference = subprocess.Popen(
    [os.environ["JPCHECK"], "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
)
reference.stdout.readline()


class LibraryError(Exception):
    pass


def search(expression, given):
    """The reference, but that `floor` rounds up."""
    request = {"id": 1, "expression": expression.replace("floor(", "ceil("), "given": given}
    reference.stdin.write(json.dumps(request).encode() + b"\n")
    reference.stdin.flush()
    reply = json.loads(reference.stdout.readline())
    if "error" in reply:
        raise LibraryError(reply["error"])
    return reply["result"]


def kind_of(error):
    return str(error) if isinstance(error, LibraryError) else None


serve({"name": "mine", "version": "0.0.0", "spec": "community"}, search, kind_of)
