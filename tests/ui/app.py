"""Drives the dashboard with Streamlit's AppTest, for tests that only read its words."""

import html
import re

from streamlit.testing.v1 import AppTest

from btptp.storage.store import Store, home
from btptp.storage.workspace import Workspace
from tests.support import ROOT


def open_app(saved=None):
    """The first page, with a problem or draft as the saved work."""
    if saved is not None:
        Store(home()).save(Workspace(saved))
    return AppTest.from_file(ROOT / "app.py", default_timeout=60).run()


def markup(app):
    return "".join(element.proto.body for element in app.get("html"))


def words(app):
    """The text that the page's own HTML shows."""
    return html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", "", markup(app), flags=re.DOTALL))
