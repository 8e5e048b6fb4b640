import pytest

from btptp.ui import solving
from tests.ui.app import open_app


@pytest.fixture
def opened(monkeypatch):
    monkeypatch.setattr(solving, "PATIENCE", 60)

    def opened(draft, page):
        app = open_app(draft).switch_page(page).run()
        assert not app.exception
        return app

    return opened
