import pytest
from streamlit.testing.v1 import AppTest

from btptp.storage.store import Store, home
from btptp.storage.workspace import Workspace
from btptp.ui import solving
from tests.support import ROOT


@pytest.fixture
def opened(monkeypatch):
    monkeypatch.setattr(solving, "PATIENCE", 60)

    def opened(draft, page):
        Store(home()).save(Workspace(draft))
        app = AppTest.from_file(ROOT / "app.py", default_timeout=60).run().switch_page(page).run()
        assert not app.exception
        return app

    return opened
