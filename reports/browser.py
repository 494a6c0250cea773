"""Headless Chromium, driven through chromedriver: as much of WebDriver as the project needs."""

import base64
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

PATIENCE = 120  # seconds
ELEMENT = "element-6066-11e4-a52e-4f735466cecf"
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--hide-scrollbars",
    "--disable-ipc-flooding-protection",  # a test follows links faster than anyone could
]


def find_program(*names: str) -> str:
    for name in names:
        if path := shutil.which(name):
            return path
    raise RuntimeError(f"{names[0]} is not on the PATH; install chromium and chromium-driver")


class Browser:
    """One window. Call `close` when done."""

    def __init__(self) -> None:
        chromium = find_program("chromium", "chromium-browser", "google-chrome")
        chromedriver = find_program("chromedriver")
        self.scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.session = ""
        log = Path(self.scratch.name, "log")
        with log.open("wb") as output:
            self.driver = subprocess.Popen(
                [chromedriver, "--port=0"], stdout=output, stderr=output, start_new_session=True
            )
        try:
            self.port = self.wait_for_port(log)
            flags = [*FLAGS, f"--user-data-dir={self.scratch.name}/profile"]
            if os.geteuid() == 0:  # Chromium refuses to start its sandbox as root.
                flags.append("--no-sandbox")
            wanted = {
                "goog:chromeOptions": {"binary": chromium, "args": flags},
                "goog:loggingPrefs": {"browser": "ALL", "performance": "ALL"},
            }
            reply = self.call("/session", {"capabilities": {"alwaysMatch": wanted}})
            self.session = f"/session/{reply['sessionId']}"
        except BaseException:
            self.close()
            raise

    def wait_for_port(self, log: Path) -> int:
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline and self.driver.poll() is None:
            if started := re.search(r"successfully on port (\d+)\.", log.read_text()):
                return int(started[1])
            time.sleep(0.05)
        raise RuntimeError(f"chromedriver did not start:\n{log.read_text()}")

    def close(self) -> None:
        try:
            if self.session:
                self.call("", method="DELETE")
        finally:
            if self.driver.poll() is None:
                os.killpg(self.driver.pid, signal.SIGKILL)
            self.driver.wait()
            self.scratch.cleanup()

    def call(self, path: str, body: object = None, method: str = "POST") -> Any:
        connection = HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            content = json.dumps(body or {}) if method == "POST" else None
            connection.request(method, self.session + path, content)
            response = connection.getresponse()
            value = json.load(response)["value"]
        finally:
            connection.close()
        if response.status != 200:
            raise RuntimeError(f"{path}: {value['message']}")
        return value

    def devtools(self, command: str, **parameters: object) -> Any:
        return self.call("/goog/cdp/execute", {"cmd": command, "params": parameters})

    def set_screen(self, width: int, height: int, scheme: str = "light") -> None:
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.devtools("Emulation.setDeviceMetricsOverride", **size)
        feature = {"name": "prefers-color-scheme", "value": scheme}
        self.devtools("Emulation.setEmulatedMedia", features=[feature])

    def open(self, url: str) -> None:
        """Loads the page afresh, even where only its fragment is new."""
        self.call("/url", {"url": "about:blank"})
        self.call("/url", {"url": url})

    def run(self, script: str, *arguments: object) -> Any:
        return self.call("/execute/sync", {"script": script, "args": arguments})

    def settle(self) -> None:
        """Waits for the events that are due, and for the page to be drawn."""
        self.run("return new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

    def element(self, selector: str) -> str:
        found = self.call("/element", {"using": "css selector", "value": selector})
        return f"/element/{found[ELEMENT]}"

    def click(self, selector: str) -> None:
        self.call(f"{self.element(selector)}/click")
        self.settle()

    def press(self, keys: str) -> None:
        """Types wherever the focus is."""
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.call("/actions", {"actions": [{"type": "key", "id": "keys", "actions": strokes}]})
        self.settle()

    def log(self, kind: str) -> Any:
        """The entries since the last call."""
        return self.call("/se/log", {"type": kind})

    def screenshot(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.call("/screenshot", method="GET")))
