"""A subject with one planted fault: crooked.py adapter|exe FAULT [EXPRESSION].

It knows just enough JMESPath for the tests: `@`, a path of fields, and a few that fail.
Most faults strike only the expression `bad`. Every process appends its id to the file `pids`.
"""

import json
import os
import select
import signal
import sys
import time

MODE, FAULT = sys.argv[1:3]
ERRORS = {"a.": "syntax", "a b": "syntax", "abs(a)": "invalid-type"}
GREETING = {"protocol": 1, "name": "crooked", "version": "0.1"}


def note_pid():
    with open("pids", "a") as pids:
        pids.write(f"{os.getpid()}\n")


def leave_child(*, own_session):
    ready, tell = os.pipe()
    if os.fork() == 0:
        if own_session:
            os.setsid()
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        note_pid()
        os.close(tell)
        time.sleep(120)
        os._exit(0)
    os.close(tell)
    os.read(ready, 1)


def hang():
    open("hanging", "w").close()
    time.sleep(120)


def misbehave(expression):
    if FAULT == "slow":
        time.sleep(0.05)
    if FAULT == "mixed" and expression.startswith("crash_"):
        os._exit(9)
    if FAULT == "mixed" and expression.startswith("stray_"):
        os.write(1, b"stray\n")
    if expression != "bad":
        return
    if FAULT.startswith("dies"):
        os.write(2, b"last words\n")
        os.kill(os.getpid(), signal.SIGKILL)
    if FAULT == "raises":
        raise TypeError("invalid type")
    if "child" in FAULT:
        leave_child(own_session="escaped" in FAULT)
    if "hangs" in FAULT:
        hang()
    while FAULT == "floods":
        os.write(1, b"1" * 65536)
    while FAULT == "floods-lines":
        os.write(1, b"y\n" * 4096)
    if FAULT == "floods-stderr":
        os.write(2, b"noise\n" * 500_000)


def answer(expression, given):
    """Returns an error's kind and None, or None and a result as text."""
    misbehave(expression)
    if FAULT == "always-fails":
        return "boom", None
    if expression in ERRORS:
        if FAULT == "hides-errors":
            return None, "null"
        return "invalid-value" if FAULT == "wrong-error" else ERRORS[expression], None
    if expression == "bad" and FAULT in ("garbage", "nan"):
        return None, "<html>" if FAULT == "garbage" else "NaN"
    for name in expression.split(".") if expression != "@" else ():
        given = given.get(name.strip('"'))
    return None, json.dumps(1 if FAULT == "one-for-true" and given is True else given)


def run_once():
    expression = sys.argv[{"classic": 3, "community": 4}.get(FAULT, -1)]
    if FAULT == "getopt" and expression.startswith("-") and sys.argv[-2] != "--":
        sys.exit("unknown option")
    if FAULT == "never-reads":
        print("1")
        return
    if expression.startswith("-"):
        sys.exit("syntax error")
    with open("/dev/stdin", "rb") as stdin:
        error, result = answer(expression, json.load(stdin))
    if error is None:
        out.write(result.encode() + b"\n")
    elif FAULT == "exits-zero":
        print(error, file=sys.stderr)
    elif FAULT == "every-word":
        sys.exit("syntax invalid-arity invalid-type invalid-value unknown-function")
    elif FAULT == "free-words":
        sys.exit(" is ".join(reversed(error.upper().split("-"))))
    else:
        sys.exit(error)


def write_line(text):
    ending = {"windows": b"\r\n", "no-line-feed": b""}.get(FAULT, b"\n")
    out.write(text.encode() + ending)


def requests():
    """Yields each request, and flushes only when none is waiting."""
    rest = b""
    while True:
        if FAULT != "no-flush" and not select.select([0], [], [], 0)[0]:
            out.flush()
        chunk = os.read(0, 65536)
        if not chunk:
            return
        *lines, rest = (rest + chunk).split(b"\n")
        if FAULT == "short-lines" and len(rest) > 65536:
            sys.exit("token too long")
        for line in lines:
            yield json.loads(line.decode().splitlines()[0])


def reply_to(request, count):
    expression = request["expression"]
    error, result = answer(expression, request["given"])
    wrong_id = FAULT == "counts-ids" or (FAULT == "wrong-id" and expression == "bad")
    start = f'{{"id": {count + 999 if wrong_id else request["id"]}'
    if FAULT == "logs" or (FAULT == "logs-once" and expression == "bad"):
        write_line("DEBUG \x1b[2J evaluating")
    if FAULT == "reports-crash" and expression == "bad":
        return f'{start}, "crash": "TypeError: oops"}}'
    if FAULT == "omits-null" and result == "null":
        return f"{start}}}"
    if FAULT == "quotes-results" and result:
        result = json.dumps(result)
    line = f'{start}, "error": "{error}"}}' if error else f'{start}, "result": {result}}}'
    return json.dumps(json.loads(line), indent=2) if FAULT == "indents" else line


def greet():
    if FAULT == "starts-once":
        if os.path.exists("started"):
            sys.exit("no licence left")
        open("started", "w").close()
    if FAULT == "starts-slowly":
        time.sleep(1.5)
    if FAULT == "windows":
        out.write(b"\xef\xbb\xbf")
    if FAULT == "banner":
        write_line("Welcome!")
    changes = {"newer": {"protocol": 2}, "classic": {"spec": "classic"}}.get(FAULT, {})
    if FAULT != "no-greeting":
        write_line(json.dumps(GREETING | changes))
    if FAULT != "holds-greeting":
        out.flush()
    else:
        select.select([0], [], [])


def serve():
    greet()
    if FAULT == "never-reads":
        hang()
    for count, request in enumerate(requests()):
        if FAULT == "starts-once" and request["expression"] == "bad":
            os._exit(1)
        write_line(reply_to(request, count))
        if FAULT == "dies-flushing":
            out.flush()
        if FAULT == "tires" and count == 2:
            out.flush()
            os._exit(3)
    out.flush()
    if FAULT == "lingers":
        hang()


# PYTHONUNBUFFERED must not mend a planted fault.
out = open(1, "wb", buffering=1 << 20, closefd=False)  # noqa: SIM115
note_pid()
serve() if MODE == "adapter" else run_once()
out.flush()
