"""`btptp read`, and several files on the command line."""

import json

import pytest
from click.testing import CliRunner

from btptp.cli import main
from btptp.reading.memory import Memory
from tests.reading.support import csv_file, upload
from tests.reading.test_officers_files import FILES
from tests.reading.test_rules import OTHER, WHOLE


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("BTPTP_HOME", str(tmp_path / "home"))

    def run(*arguments, **texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_bytes(csv_file(text).data)
        return CliRunner().invoke(main, [*arguments, *(str(tmp_path / f"{name}.csv") for name in texts)])

    return run


def test_what_is_missing_is_null_and_remarks_go_to_standard_error(run):
    result = run("read", "--json", plan=WHOLE.replace(",180", ","))
    document = json.loads(result.stdout)
    assert (result.exit_code, document["format"], document["version"]) == (0, "btptp-problem", 1)
    assert document["links"][0] == {
        "source": "Alby",
        "destination": "Kemi",
        "phase": None,
        "cost": 4,
        "time": None,
    }
    assert document["sources"] == [{"name": "Alby", "supply": 120}, {"name": "Bors", "supply": None}]
    assert "Fault: plan.csv, row 3, column A: Bors has no supply." in result.stderr
    assert "Warning: No times or phases were found in plan.csv." in result.stderr


def test_without_json_it_lists_the_ranges_and_the_reasons(run):
    lines = [" ".join(line.split()) for line in run("read", plan=WHOLE).stdout.splitlines()]
    assert lines[0] == "Found 2 sources, 3 destinations and 6 links."
    assert "plan.csv E2:E3 Stock it is headed “Supply”" in lines


def test_what_it_prints_solves_like_the_files(run, tmp_path):
    (path := tmp_path / "read.json").write_text(run("read", "--json", **FILES).stdout)
    options = ("solve", "--json", "--ignore-fleet")
    plans = json.loads(run(*options, **FILES).stdout)["plans"]
    assert len(plans) > 1
    assert json.loads(run(*options, str(path)).stdout)["plans"] == plans


def test_a_question_ends_it_until_the_dashboard_has_kept_the_answer(run, tmp_path):
    text = f"{OTHER}||{WHOLE}"
    result = run("read", "--json", plan=text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "2 grids could each hold the costs" in result.stderr
    opened = upload(text)
    Memory(tmp_path / "home").keep(opened, opened.propose((("cost grid", "plan.csv, B6:D7"),)).mapping, True)
    assert json.loads(run("read", "--json", plan=text).stdout)["links"][0]["cost"] == 4
