"""The Flask app in this process, with a signed-in editor who fills in its forms as a browser would."""

import html
import re
from html.parser import HTMLParser

import requests
from jinja2 import BytecodeCache

from netlift.records.codes import new_id
from netlift_server.access import accounts, tablets
from netlift_server.app import create_app

PASSWORD = "a long enough password"


class _Forms(HTMLParser):
    """Each form's action, the values that it would send, and its buttons by their words."""

    def __init__(self, page):
        super().__init__()
        self.forms, self._open = [], None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.forms.append(
                {"action": given.get("action"), "method": given.get("method", "get"), "values": {}, "buttons": {}}
            )
        elif tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.forms[-1]["values"][given["name"]] = given.get("value", "")
        elif (
            tag == "option"
            and self._open
            and (self._open[1]["name"] not in self.forms[-1]["values"] or "selected" in given)
        ):
            self.forms[-1]["values"][self._open[1]["name"]] = given["value"]
        elif tag in ("select", "textarea", "button"):
            self._open = (tag, given)
            if tag == "textarea":
                self.forms[-1]["values"][given["name"]] = ""

    def handle_data(self, data):
        tag, given = self._open or ("", {})
        if tag == "textarea":
            self.forms[-1]["values"][given["name"]] = data
        elif tag == "button":
            self.forms[-1]["buttons"][data.strip()] = {given["name"]: given["value"]} if "name" in given else {}

    def handle_endtag(self, tag):
        if tag in ("select", "textarea", "button"):
            self._open = None


class Visitor:
    def __init__(self, app):
        self.client = app.test_client()

    def _arrive(self, response):
        self.response, self.status = response, response.status_code
        self.url = response.request.full_path.rstrip("?")
        self._chosen = {}
        self.html = response.text if response.mimetype == "text/html" else ""
        self.text = " ".join(html.unescape(re.sub(r"<[^>]*>", " ", self.html)).split())
        return self

    def open(self, url, **query):
        return self._arrive(self.client.get(url, query_string=query or None, follow_redirects=True))

    def press(self, button, nth=0, **typed):
        form = [each for each in _Forms(self.html).forms if button in each["buttons"]][nth]
        values = {
            name: value
            for name, value in (form["values"] | self._chosen | form["buttons"][button] | typed).items()
            if value is not None
        }
        if form["method"] == "get":
            return self.open((form["action"] or self.url).split("?")[0], **values)
        return self._arrive(self.client.post(form["action"] or self.url, data=values, follow_redirects=True))

    def lists(self):
        """Each labelled list's label and name, with its choices' words by their values."""
        for label, name, options in re.findall(
            r'<label>([^<]*) <select name="([^"]*)">(.*?)</select>', self.html, re.S
        ):
            choices = re.findall(r'<option value="([^"]*)"[^>]*>([^<]*)', options)
            words = {html.unescape(value): html.unescape(text) for value, text in choices}
            yield html.unescape(label), html.unescape(name), words

    def choose(self, label, words, nth=0):
        """Takes the choice that starts with these words. The next press sends it."""
        name, choices = [(name, choices) for each, name, choices in self.lists() if each == label][nth]
        self._chosen[name] = next(value for value, text in choices.items() if text.startswith(words))
        return self

    def tick(self, label):
        boxes = re.findall(r'<input type="checkbox" name="([^"]*)" value="([^"]*)"[^>]*> ([^<]*)', self.html)
        name, value = next((name, value) for name, value, text in boxes if html.unescape(text) == label)
        self._chosen[html.unescape(name)] = value
        return self

    def follow(self, words):
        return self.open(
            html.unescape(re.search(rf'href="([^"]*)"[^>]*>\s*{re.escape(html.escape(words))}', self.html)[1])
        )

    def sign_in(self, name, password=PASSWORD):
        return self.open("/sign-in").press("Sign in", name=name, password=password)

    def csrf(self):
        return re.search(r'name="csrf_token" value="([^"]*)"', self.open("/sign-in").html)[1]


class _CompiledTemplates(BytecodeCache):
    """Shared by the apps of all tests, which would each spend most of their time compiling the same templates."""

    def __init__(self):
        self._code = {}

    def load_bytecode(self, bucket):
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self._code[bucket.key, bucket.checksum] = bucket.code


_COMPILED_TEMPLATES = _CompiledTemplates()


class Office(Visitor):
    def __init__(self, folder, **options):
        self.app = create_app(folder, **options)
        self.app.testing = True
        self.app.jinja_env.bytecode_cache = _COMPILED_TEMPLATES
        self.folder, self.store = folder, self.app.extensions["netlift"].store
        super().__init__(self.app)
        accounts.add_account(self.store.database, "Editor", PASSWORD, "editor")
        self.sign_in("Editor")

    def token(self):
        return tablets.redeem_code(self.store.database, tablets.new_code(self.store.database), "")[1]

    def sync(self, token, **message):
        message = {"protocol": 1, "request": new_id(), **message}
        return self.client.post("/api/sync", json=message, headers={"Authorization": f"Bearer {token}"})

    def close(self):
        self.store.close()


def signed_in(setup_link):
    """Over real HTTP: makes the first account, and returns its session and the page that follows."""
    browser = requests.Session()
    token = re.search(r'name="csrf_token" value="([^"]+)"', browser.get(setup_link).text)[1]
    home = browser.post(setup_link, {"csrf_token": token, "name": "Editor", "password": PASSWORD, "again": PASSWORD})
    return browser, home.text
