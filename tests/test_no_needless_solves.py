from collections import OrderedDict

from streamlit.testing.v1 import AppTest

from btptp.solver.run import run
from btptp.ui import solving
from btptp.ui.classroom import lesson
from tests.support import ROOT


def test_picking_stepping_and_changing_page_solve_nothing_again(monkeypatch):
    methods = []

    def counted(problem, method="fast", *arguments, **options):
        methods.append(method)
        return run(problem, method, *arguments, **options)

    monkeypatch.setattr(solving, "_fronts", OrderedDict())
    monkeypatch.setattr(solving, "PATIENCE", 60)
    monkeypatch.setattr(solving, "solve", counted)
    monkeypatch.setattr(lesson, "LONG_SECONDS", 600)
    monkeypatch.setattr(lesson, "run", counted)
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).run()
    for page, label in [
        ("trade_off", "Faster"),
        ("iterations", "Next"),
        ("trade_off", "Cheaper"),
        ("iterations", "Next"),
    ]:
        app.switch_page(f"pages/{page}.py").run()
        next(button for button in app.button if button.label == label).click().run()
        assert not app.exception
    assert methods == ["fast", "paper"]
