"""What a release has promised. Additions pass these tests; a removal or a changed answer does not.

tests/data/released/ holds files as each release wrote them.
"""

import inspect
import json
import shutil

import pytest
from click.testing import CliRunner

import btptp
from btptp.cli import main
from btptp.model.records import Item, Link, Place, Vehicle
from btptp.model.scenario import Change
from btptp.planning.choice import Limits
from btptp.samples import SAMPLES
from btptp.storage.problem_json import problem_json
from btptp.storage.store import Store
from btptp.storage.workspace import workspace_from
from btptp.ui.navigation import PAGES
from btptp.ui.session import Session
from tests.support import DATA, ROOT, pairs

RELEASE = DATA / "released" / "1.0"
FILE = ROOT / "sample_data" / "btptp-2.json"


def problem_1_0(
    sources,
    destinations,
    links,
    *,
    name="",
    units=None,
    phase_names=("Phase I", "Phase II"),
    require_both_phases=True,
    shortage="proportional",
):
    """Only its signature matters."""


SIGNATURES = {
    btptp.Problem: problem_1_0,
    btptp.Problem.from_grids: lambda *, cost, time, phase, supply, demand, **settings: None,
    btptp.read_problem: lambda path, *, decimal_mark=None, encoding=None: None,
    btptp.solve: lambda problem, *, method="fast", progress=None, stop=None: None,
}
READING_FLAGS = {"file", "--json", "--allow-idle-phase", "--decimal-mark", "--encoding"}
FLAGS = {
    "app": {"file", "--port", "--host", "--no-browser"},
    "solve": READING_FLAGS
    | {"--method", "--deadline", "--budget", "--time-limit", "--out", "--stats", "--trace"},
    "read": {"file", "--json", "--decimal-mark", "--encoding"},
    "closures": READING_FLAGS | {"--deadline"},
}


def test_the_public_names():
    errors = {"BtptpError", "InputError", "NoPlanError"}
    assert set(btptp.__all__) >= errors | {"Front", "Plan", "Problem", "Progress", "read_problem", "solve"}
    assert all(issubclass(getattr(btptp, name), btptp.BtptpError) for name in errors)
    assert issubclass(btptp.InputError, ValueError)
    assert btptp.Progress._fields == ("share", "solves", "plans")


@pytest.mark.parametrize("function", SIGNATURES)
def test_every_released_call_still_binds(function):
    """Each parameter keeps its name, default and position. New ones must be optional."""
    now = inspect.signature(function).parameters
    then = inspect.signature(SIGNATURES[function]).parameters
    for position, (name, old) in enumerate(then.items()):
        assert (now[name].kind, now[name].default) == (old.kind, old.default)
        assert old.kind is not old.POSITIONAL_OR_KEYWORD or list(now)[position] == name
    added = [new for name, new in now.items() if name not in then]
    assert all(new.default is not new.empty or new.kind is new.VAR_POSITIONAL for new in added)


def test_what_a_front_and_a_plan_offer():
    problem = btptp.read_problem(RELEASE / "problem.json")
    front = btptp.solve(problem)
    assert (front.problem, front.complete, len(front)) == (problem, True, 2)
    assert (type(front.solves), type(front.seconds)) == (int, float)
    plan = front[-1]
    assert (plan.total_time, plan.phase1_time, plan.phase2_time) == (2.5, 2, 0.5)
    assert (plan.total_cost, plan.phase1_cost, plan.phase2_cost) == (166, 6, 160)
    assert plan.Y.to_dict("index") == {"Depot": {"काज़ा": 0, "=Camp": 0}, "007": {"काज़ा": 0, "=Camp": 2}}
    assert plan.Z.to_dict("index") == {"Depot": {"काज़ा": 4, "=Camp": 0}, "007": {"काज़ा": 0, "=Camp": 0}}
    assert plan.shipments.to_dict("records") == [
        {"source": "007", "destination": "=Camp", "phase": 1, "quantity": 2},
        {"source": "Depot", "destination": "काज़ा", "phase": 2, "quantity": 4},
    ]


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags(command):
    assert {name for parameter in main.commands[command].params for name in parameter.opts} >= FLAGS[command]
    required = {parameter.opts[0] for parameter in main.commands[command].params if parameter.required}
    assert required <= {"file", "--deadline" if command == "closures" else "file"}


def printed(*arguments):
    return json.loads(CliRunner().invoke(main, [*map(str, arguments), "--json"]).stdout)


def released(now, then):
    """`now` without the keys that have been added since `then`."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: released(value, then[key]) for key, value in now.items() if key in then}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(released, now, then))
    return now


def check_holds(now, then):
    assert released(now, then) == then


def test_the_json_of_solve():
    shipments = [
        {"source": "007", "destination": "=Camp", "phase": 1, "quantity": 2},
        {"source": "Depot", "destination": "काज़ा", "phase": 2, "quantity": 4},
    ]
    plan = {"total_time": 2.5, "total_cost": 166, "phase1_time": 2, "phase2_time": 0.5}
    check_holds(
        printed("solve", RELEASE / "problem.json", "--deadline", 3),
        {
            "complete": True,
            "plans": [plan | {"shipments": shipments}],
        },
    )
    assert set(printed("solve", FILE, "--stats")) >= {"complete", "plans", "solves", "seconds"}


def test_the_json_of_the_trace():
    iterations = printed("solve", FILE, "--method", "paper", "--trace")["iterations"]
    check_holds(
        iterations[2],
        {
            "sum": 9,
            "cost": 217,
            "subproblems": [
                {"label": "1", "bounds": [5, 3], "major": True, "result": [8, 225]},
                {"label": "2", "bounds": [4, 4], "major": True, "result": [8, 244]},
                {"label": "3.1", "bounds": [6, 2], "major": True, "result": [7, 233]},
                {"label": "4.1", "bounds": [3, 5], "major": True, "result": None},
                {"label": "4.2", "bounds": None, "major": False, "result": None},
            ],
        },
    )


def test_the_json_of_closures():
    check_holds(
        printed("closures", RELEASE / "problem.json", "--deadline", 6),
        {
            "closures": [
                {"source": "007", "destination": "=Camp", "phase": 1, "total_cost": None},
                {"source": "Depot", "destination": "काज़ा", "phase": 1, "total_cost": 166},
            ]
        },
    )


def test_the_page_and_example_names_in_urls():
    assert set(PAGES) >= {
        "trade_off",
        "problem",
        "what_if",
        "iterations",
        "method",
        "experiment",
        "exercises",
    }
    assert set(SAMPLES) >= {
        "himachal-winter",
        "btptp-1",
        "btptp-2",
        "cost-tie",
        "both-phases-trap",
        "shortage",
    }


def check_every_field(tables, first_link):
    assert (tables.units, tables.phase_names) == (("t", "USD", "h"), ("Road", "Air"))
    assert (tables.require_both_phases, tables.shortage) == (False, "cheapest")
    assert tables.sources == (Place("Depot", (4.5,), None, 31.1, 77.2), Place("007", (2,)))
    assert tables.destinations == (Place("काज़ा", (4,), 1, 32.2, 78.1), Place("=Camp", (2,)))
    assert tables.links == (
        Link("Depot", "काज़ा", 1, *first_link, 50, False),
        Link("Depot", "काज़ा", 2, 40, 0.5, None, False),
        Link("Depot", "=Camp", 1, 1, 1, None, True),
        Link("007", "=Camp", 1, 3, 2, None, False),
    )


@pytest.mark.parametrize("name", ["problem.json", "problem.xlsx"])
def test_a_stored_problem_opens_whole(name):
    problem = btptp.read_problem(RELEASE / name)
    assert problem.name == "Every field (illustrative)"
    check_every_field(problem, first_link=(12.5, 6))
    assert pairs(btptp.solve(problem)) == [(6, 56), (2.5, 166)]


def test_saved_work_opens_whole(tmp_path, btptp2):
    store = Store(shutil.copytree(RELEASE / "home", tmp_path / "saved"))
    session = Session(store, btptp2.draft())
    assert (session.messages, session.draft.name) == ([], "Unfinished")
    check_every_field(session.draft, first_link=("tbc", None))
    assert session.workspace.note == "Fly at first light.\nसावधान"
    assert dict(session.workspace.scenarios) == {
        "Snow": (
            Change("close", "Depot", "काज़ा", 1, "percent", 0),
            Change("time", None, None, 2, "percent", 25),
        ),
        "The rest": (
            Change("reopen", None, None, None, "percent", 0),
            Change("close source", "007", None, None, "percent", 0),
            Change("cost", None, None, None, "add", -0.5),
            Change("supply", "Depot", None, None, "set", 9),
            Change("demand", None, "=Camp", None, "percent", -50),
        ),
    }
    assert session.limits() == (Limits(5.5, 1000), [])
    assert session.choice[2:4] == (1, btptp.read_problem(RELEASE / "problem.json").digest)

    (earlier,) = store.earlier()
    assert earlier.name == "Every field (illustrative)"
    check_every_field(workspace_from(earlier.path.read_bytes()).draft, first_link=(12.5, 6))


@pytest.mark.parametrize("name", ["problem.json", "problem.xlsx", "workspace.json"])
def test_format_2_opens_whole(name):
    path = DATA / "released" / "1.1" / name
    draft = (
        workspace_from(path.read_bytes()).draft
        if name == "workspace.json"
        else btptp.read_problem(path).given
    )
    assert (draft.shortage, draft.phase2_start, draft.phase_names) == ("reachable", 2.5, ("Road", "Air"))
    assert draft.items == (Item("Rice", "t", 1), Item("=Tents", "pcs", 0.05, 0.2, 5))
    assert draft.vehicles == (
        Vehicle(1, "Truck", 2, 8, 30, 40, 1.6, 1, 2, 10, 400, True),
        Vehicle(2, "हेली", None, 3, None, 200, None, None, None, 3000),
    )
    assert draft.sources == (Place("Depot", (30.5, 50), None, 27, 85, None, (1, 2)),)
    assert draft.destinations == (
        Place("Town", (20, None), 1, 28, 85, 201),
        Place("Ridge", (4, 9), None, 27.5, 85, None, (2,)),
        Place("Lost", (None, None), access=()),
    )
    assert draft.links == (
        Link("Depot", "Town", 2, 900, None, None, True, 120, ("cost",)),
        Link("Depot", "Ridge", 2, None, 0.5),
    )


def test_format_2_scenarios_open_whole():
    saved = workspace_from((DATA / "released" / "1.1" / "workspace.json").read_bytes())
    changes = (Change("supply", value=-5, item="Rice"), Change("count", phase=1, method="add", value=1))
    assert (dict(saved.scenarios), saved.note) == ({"Less rice, more trucks": changes}, "Sign by noon.")


@pytest.mark.parametrize("name", ["problem.json", "problem.xlsx", "workspace.json"])
def test_format_3_opens_whole(name):
    path = DATA / "released" / "1.2" / name
    is_work = name == "workspace.json"
    draft = workspace_from(path.read_bytes()).draft if is_work else btptp.read_problem(path).given
    assert (draft.start, draft.add_handling) == ("2026-04-27 06:00", True)
    lorry = Vehicle(1, "Lorry", 2, 8, speed=30, handling=1, cost_per_km=2)
    assert draft.vehicles == (
        lorry._replace(base="Depot", hours=("06:00", "18:00")),
        lorry._replace(base="Yard", from_=24, overnight=False),
        Vehicle(1, "Jeep", 3, 2, speed=60, cost_per_km=0.75, cost_per_trip=10),
        Vehicle(2, "Boat", 1, 3, cost_per_day=90, hours=("20:00", "04:00"), serves=("Isle",)),
    )
    assert [place.access for place in draft.destinations] == [None, (2, "Jeep"), None]
    assert draft.links == (
        Link("Depot", "Town", 1, None, None, distance=60, adjusted=(("time", 1.25, 0.5),)),
        Link("Depot", "Farm", 1, 5, 2, trip_cost=(("Lorry", 400), ("Jeep", 50))),
        Link("Yard", "Town", 1, None, 1, trip_cost=80, vehicles=("Lorry",)),
        Link("Depot", "Isle", 2, None, 4),
    )
    assert (
        btptp.Problem.from_draft(draft).digest
        == "d1a61f64be8f83831feb22d37fe72cf848a8c59c46664b1ff9486ca2cb254c7f"
    )


def test_format_3_scenarios_open_whole():
    saved = workspace_from((DATA / "released" / "1.2" / "workspace.json").read_bytes())
    assert dict(saved.scenarios) == {"Hire": (Change("count", None, None, 1, "add", 1, kind="Lorry", row=2),)}


@pytest.mark.parametrize("release", ["1.0", "1.1"])
def test_an_earlier_format_is_still_written_as_it_was(release):
    path = DATA / "released" / release / "problem.json"
    assert problem_json(btptp.read_problem(path)).decode() == path.read_text("utf-8")
