"""Format 3 in files, on the command line and in saved work."""

import json
from dataclasses import replace
from datetime import datetime

import pytest
from click.testing import CliRunner

from btptp import InputError, Problem, read_problem
from btptp.cli import main
from btptp.cli.loading import load
from btptp.model import edits
from btptp.model.document import from_document
from btptp.model.scenario import Change, Scenario
from btptp.reading.reader import File, Upload
from btptp.storage.problem_json import problem_json
from btptp.storage.problem_workbook import problem_workbook
from btptp.storage.store import Store
from btptp.storage.workspace import Workspace, workspace_bytes, workspace_from
from btptp.ui.session import Session
from tests.support import mixed, valley

EVENING = datetime(2026, 5, 1, 19, 30)


@pytest.mark.parametrize("name", ["Jeep", "Road", "2", "none", "A; b, c: d", "[1]", "=4x4 only"])
def test_any_name_reads_back(name):
    scenario = Scenario("x", (Change("cost", value=10), Change("time", method="add", value=1)))
    draft = scenario.applied_to(Problem(**mixed(add_handling=True))).draft()
    draft = replace(draft, links=(draft.links[0]._replace(vehicles=("Jeep",)), *draft.links[1:]))
    for table, old in (("vehicles", "Jeep"), ("destinations", "Isle"), ("sources", "Yard")):
        draft = edits.with_cells(draft, table, [(old, "name", name)])
    for file in (File("a.json", problem_json(draft)), File("a.xlsx", problem_workbook(draft))):
        reading = Upload(file).read()
        assert (reading.draft, reading.findings) == (draft, ())
    assert workspace_from(workspace_bytes(Workspace(draft))).draft == draft


def test_version_3_is_written_only_when_needed():
    two_trucks = valley(vehicles=valley()["vehicles"][:1] * 2)
    documents = [valley(), valley(start="2026-04-27 06:00"), valley(add_handling=True), two_trucks]
    problems = [Problem(**document) for document in documents]
    assert [json.loads(problem_json(problem))["version"] for problem in problems] == [2, 3, 3, 3]
    assert len({problem.digest for problem in problems}) == 4


def test_a_scenario_for_one_kind_needs_version_3():
    for change, version in (
        (Change("count", phase=1), 2),
        (Change("count", phase=1, kind="Truck", row=1), 3),
    ):
        work = Workspace(from_document(valley()), (Scenario("x", (change,)),))
        data = workspace_bytes(work)
        assert (json.loads(data)["version"], b'"kind"' in data) == (version, version == 3)
        assert workspace_from(data) == work


def written(tmp_path, document, version=3):
    path = tmp_path / "problem.json"
    path.write_text(json.dumps({"format": "btptp-problem", "version": version} | document))
    return path


def test_version_2_ignores_later_keys_with_a_warning(tmp_path):
    document = valley()
    document["vehicles"][0]["base"] = "Nowhere"
    with pytest.warns(UserWarning, match="“base” is ignored, because the file says version 2"):
        assert read_problem(written(tmp_path, document, 2)) == Problem(**valley())


def test_a_column_that_format_2_ignored_still_is():
    link = {"source": "Depot", "destination": "Town", "phase": 1}
    assert Problem(**valley(links=[link | {"vehicle": "any"}])) == Problem(**valley(links=[link]))
    with pytest.raises(InputError, match="Did you mean “vehicles”"):
        Problem(**mixed(links=[link | {"vehicle": "Jeep"}]))


@pytest.mark.parametrize(
    ("document", "flag", "start"),
    [
        (mixed(), "2026-05-01 19:30", EVENING),
        (mixed(start=None), "2026-05-01 19:30", EVENING),
        (mixed(), "09:00", datetime(2026, 4, 27, 9)),
        (valley(), "2026-05-01 19:30", None),
    ],
)
def test_the_start_flag_changes_a_problem_that_has_or_needs_a_start(tmp_path, document, flag, start):
    assert load([written(tmp_path, document)], False, None, None, None, None, flag).start_time == start


def test_the_command_line_shows_the_problem_s_own_clock(tmp_path):
    result = CliRunner().invoke(main, ["solve", str(written(tmp_path, mixed())), "--ignore-fleet"])
    assert "27 Apr 13:00" in result.output


def test_a_saved_start_joins_the_problem_only_when_hours_do(tmp_path):
    draft = from_document(valley())
    session = Session(Store(tmp_path), draft)
    session.set_start("2026-05-01 19:30")
    session = Session(Store(tmp_path), draft)
    assert (session.draft, session.clock.start) == (draft, EVENING)
    session.edit(lambda draft: edits.with_cells(draft, "vehicles", [("Truck", "hours", "6-18")]))
    assert session.problem.start_time == EVENING


def test_typing_a_start_changes_a_problem_that_needs_one(tmp_path):
    session = Session(Store(tmp_path), from_document(mixed(start=None)))
    assert session.problem is None
    for text in ("1 May 2026 19:30", "soon", ""):
        session.set_start(text)
        assert (session.problem.start_time, session.clock.start) == (EVENING, EVENING)
    assert [tone for tone, _ in session.messages] == ["error", "error"]
    assert session.start == "1 May 2026 19:30"
