"""Headless Chromium at the office's pages, counting the page loads and keys that a job takes."""

import shutil
import threading
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright
from werkzeug.serving import WSGIRequestHandler, make_server

DESKTOP = {"width": 1280, "height": 800}
PHONE = {"width": 360, "height": 740}


@contextmanager
def running_chromium():
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        yield browser
        browser.close()


def watch_for_faults(page, url):
    """A list that gains each console error, script error, and request to another server."""
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith(url) or faults.append(request.url))
    return faults


class _Unlogged(WSGIRequestHandler):
    def log(self, *_):
        pass


class Desk:
    """A browser tab, signed in as the editor of an `Office` whose app is served on a real socket."""

    def __init__(self, browser, office):
        self.store = office.store
        self._server = make_server("127.0.0.1", 0, office.app, threaded=True, request_handler=_Unlogged)
        # So that closing waits for every request. Python crashes if the store is closed under one.
        self._server.daemon_threads = False
        self._serving = threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True)
        self._serving.start()
        self.url = f"http://127.0.0.1:{self._server.port}"
        context = browser.new_context(viewport=DESKTOP, permissions=["clipboard-read", "clipboard-write"])
        context.add_cookies([{"name": "netlift", "value": office.client.get_cookie("netlift").value, "url": self.url}])
        self.page = context.new_page()
        self.faults = watch_for_faults(self.page, self.url)
        self.loads = self.keys = 0
        self.page.on("domcontentloaded", self._count_load)

    def _count_load(self, _):
        self.loads += 1

    def open(self, path):
        self.page.goto(self.url + path)

    def start_counting(self):
        self.loads = self.keys = 0

    def type(self, text):
        """A tab or a newline in the text is the Tab or the Enter key."""
        for letter in text:
            if letter in "\t\n":
                self.press("Tab" if letter == "\t" else "Enter")
            else:
                self.page.keyboard.type(letter)
                self.keys += 1

    def press(self, keys):
        """Such as "Control+Enter", which counts as two."""
        self.page.keyboard.press(keys)
        self.keys += len(keys.split("+"))

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.press("Control+v")

    def accessibility_findings(self):
        violations = Axe().run(self.page).response["violations"]
        return [(each["id"], node["html"]) for each in violations for node in each["nodes"]]

    def fits_a_phone(self):
        self.page.set_viewport_size(PHONE)
        fits = self.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        self.page.set_viewport_size(DESKTOP)
        return fits

    def close(self):
        self.page.context.close()
        self._server.shutdown()
        self._serving.join()  # it closes the server as it ends
