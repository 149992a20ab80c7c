"""The local page for tests: through Flask's client, or served to Chromium."""

import shutil
import subprocess
import sys
from contextlib import contextmanager
from html.parser import HTMLParser

from playwright.sync_api import sync_playwright
from werkzeug.datastructures import MultiDict

from soilshear.apps.page.application import create_application
from workspaces import required

TOKEN = "token"
HOST = "127.0.0.1:8000"


class Client:
    """Paths are given without the token."""

    def __init__(self, root):
        self.plain = create_application(root, TOKEN).test_client()

    def open(self, path, method="GET", **options):
        return self.plain.open(f"/{TOKEN}{path}", method=method, base_url=f"http://{HOST}", **options)

    def get(self, path, **query):
        return self.open(path, query_string=query or None)

    def post(self, path, form, **query):
        return self.open(path, "POST", data=form, query_string=query or None)

    def add(self, series, name, content):
        return self.open("/add", "POST", data=content, query_string={"series": series, "name": name}).json


def fields(response, **changes):
    """What a browser would send of a page's fields if nothing was touched. `a__b` stands for the name `a:b`."""
    parser = _Fields()
    parser.feed(response.text)
    for name, value in changes.items():
        parser.found.setlist(name.replace("__", ":"), value if isinstance(value, list) else [value])
    return parser.found


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.found, self.select = MultiDict(), None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        is_left_out = "name" not in given or (given.get("type") in ("checkbox", "radio") and "checked" not in given)
        if tag == "input" and not is_left_out:
            self.found.add(given["name"], given.get("value") or "")
        elif tag == "select":
            self.select = given.get("name")
        elif tag == "option" and self.select and ("selected" in given or self.select not in self.found):
            self.found[self.select] = given.get("value") or ""

    def handle_endtag(self, tag):
        self.select = None if tag == "select" else self.select


@contextmanager
def served(root, python=sys.executable, **options):
    """The address that `soilshear serve` prints."""
    words = [python, "-m", "soilshear", "serve", str(root), "--port", "0", "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, encoding="utf-8", **options) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


@contextmanager
def browser_at(address):
    """Fails on a script's error, a dialog, or a request to anywhere but the page."""
    chromium, problems = required(shutil.which("chromium"), "chromium"), []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        page.set_default_timeout(120_000)
        page.on("pageerror", problems.append)
        page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda message: "Content Security Policy" in message.text and problems.append(message.text))
        page.on("request", lambda each: each.url.startswith((address, "data:")) or problems.append(each.url))
        page.goto(address)
        yield page
        browser.close()
    assert problems == []
