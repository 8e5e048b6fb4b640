"""Drives the Firefox on PATH through WebDriver BiDi. Playwright needs a build of its own."""

import json
import shutil
import subprocess
from contextlib import contextmanager
from itertools import count

from websockets.sync.client import connect

from tests.browser.harness import LAPTOP, free_port
from tests.browser.slow_server import PATIENCE, eventually

FIREFOX = shutil.which("firefox") or shutil.which("firefox-esr")
KEYS = {"\t": "\ue004", "\n": "\ue007", "Control": "\ue009", "Shift": "\ue008", "Right": "\ue014"}
ROOT = "document.querySelector('.st-key-tableau [data-testid=stBidiComponentIsolated]')?.shadowRoot"


class Tab:
    """Selectors are looked up in the tableau."""

    def __init__(self, send):
        self.context = send("browsingContext.create", type="tab")["context"]
        self.send = send
        self.command("browsingContext.setViewport", **LAPTOP)

    def command(self, method, **parameters):
        return self.send(method, context=self.context, **parameters)

    def evaluate(self, expression):
        target = {"context": self.context}
        answer = self.send("script.evaluate", expression=expression, target=target, awaitPromise=True)
        assert answer["type"] == "success", answer
        return answer["result"].get("value")

    def ask(self, selector, member):
        return self.evaluate(f"{ROOT}?.querySelector({json.dumps(selector)})?.{member}")

    def visit(self, url):
        self.command("browsingContext.navigate", url=url, wait="complete")
        self.acknowledged()

    def acknowledged(self):
        eventually(lambda: self.ask(".app", "dataset.unsaved") == "0", "the server's answer")

    def shows(self, text):
        return eventually(lambda: text in self.evaluate("document.body.innerText"), text)

    def click(self, selector):
        self.command("browsingContext.activate")
        box = eventually(lambda: self.ask(selector, "getBoundingClientRect().toJSON()"), selector)
        box = {name: entry["value"] for name, entry in box}
        move = {"type": "pointerMove", "x": int(box["x"] + 12), "y": int(box["y"] + box["height"] / 2)}
        actions = [move, *({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))]
        self.command("input.performActions", actions=[{"type": "pointer", "id": "mouse", "actions": actions}])

    def press(self, *chords):
        """Each is a character, or keys joined by a plus."""
        actions = []
        for chord in chords:
            keys = [KEYS.get(key, key) for key in (chord.split("+") if len(chord) > 1 else [chord])]
            actions += [{"type": "keyDown", "value": key} for key in keys]
            actions += [{"type": "keyUp", "value": key} for key in reversed(keys)]
        self.command("input.performActions", actions=[{"type": "key", "id": "keys", "actions": actions}])


@contextmanager
def firefox(profile):
    """Gives a function that opens a tab."""
    port, numbers = free_port(), count()
    (profile / "user.js").write_text('user_pref("dom.events.testing.asyncClipboard", true);')
    command = [FIREFOX, "--headless", "--no-remote", "--profile", profile, f"--remote-debugging-port={port}"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        eventually((profile / "WebDriverBiDiServer.json").exists, "Firefox")
        with connect(f"ws://127.0.0.1:{port}/session", proxy=None, max_size=None) as socket:

            def send(method, **parameters):
                socket.send(json.dumps({"id": next(numbers), "method": method, "params": parameters}))
                answer = json.loads(socket.recv(PATIENCE))
                assert answer["type"] == "success", answer
                return answer["result"]

            send("session.new", capabilities={})
            yield lambda: Tab(send)
    finally:
        process.terminate()
        process.wait()
