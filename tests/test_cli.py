import csv
import json
import socket
import subprocess
import sys

import pytest
from click.testing import CliRunner

from btptp import Problem
from btptp.cli import main
from btptp.storage.problem_json import problem_json
from btptp.ui import launcher
from tests.support import BTPTP2_FRONT, LAYOUTS, ROOT, small, valley

FILE = ROOT / "sample_data" / "btptp-2.json"


def btptp(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def solved(*arguments):
    result = btptp("solve", FILE, "--json", *arguments)
    assert result.exit_code == 0
    return json.loads(result.stdout)


def figures(output):
    return [(plan["total_time"], plan["total_cost"]) for plan in output["plans"]]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], BTPTP2_FRONT),
        (["--method", "paper"], BTPTP2_FRONT),
        (["--deadline", "8.5"], [(8, 225)]),
        (["--deadline", "8,5", "--allow-idle-phase"], [(8, 223)]),
        (["--budget", "220"], [(9, 217)]),
        (["--deadline", "12", "--budget", "220"], [(12, 214)]),
        (["--time-limit", "600"], BTPTP2_FRONT),
    ],
)
def test_solve(flags, expected):
    output = solved(*flags)
    assert (figures(output), output["complete"]) == (expected, True)


def test_the_table():
    lines = btptp("solve", FILE).stdout.splitlines()
    assert [tuple(map(int, line.split()[1:3])) for line in lines[1:]] == BTPTP2_FRONT


def test_the_same_bytes_on_every_run(monkeypatch):
    outputs = set()
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        outputs.add(
            subprocess.check_output(
                [
                    sys.executable,
                    "-m",
                    "btptp",
                    "solve",
                    ROOT / "sample_data" / "himachal-winter.json",
                    "--json",
                ]
            )
        )
    assert len(outputs) == 1


def test_a_time_limit_gives_a_labelled_partial_front(tmp_path):
    result = btptp("solve", FILE, "--json", "--time-limit", "0", "--out", tmp_path / "plan.csv")
    assert (result.exit_code, json.loads(result.stdout)) == (0, {"complete": False, "plans": []})
    assert "Partial front" in result.stderr
    assert "was not written" in result.stderr


def test_out_writes_the_plans_or_the_chosen_plan(tmp_path):
    def costs(*flags):
        btptp("solve", FILE, "--out", tmp_path / "out.csv", *flags)
        totals = {}
        for row in csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()):
            totals[row["Plan"]] = totals.get(row["Plan"], 0) + int(row["Cost"])
        return list(totals.values())

    assert costs() == [cost for _, cost in BTPTP2_FRONT]
    assert costs("--deadline", 8) == [225]
    btptp("solve", FILE, "--budget", 230, "--out", tmp_path / "out.html")
    assert "The fastest plan that costs at most 230." in (tmp_path / "out.html").read_text("utf-8")


def test_closures_cover_the_plan_that_solve_gives():
    found = json.loads(btptp("closures", FILE, "--deadline", 9, "--json").stdout)["closures"]
    shipments = solved("--deadline", 9)["plans"][0]["shipments"]
    assert sorted(tuple(entry.values())[:3] for entry in found) == sorted(
        tuple(entry.values())[:3] for entry in shipments
    )


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["solve", "absent.json"], 2, "cannot be read"),
        (["solve", ROOT], 2, "cannot be read"),
        (["solve", LAYOUTS / "incomplete-cost-only.csv"], 2, "No times or phases"),
        (["solve", FILE, "--deadline", "nan"], 2, "--deadline is “nan”"),
        (["solve", FILE, "--budget", "-1"], 2, "--budget is negative"),
        (["solve", FILE, "--trace"], 2, "--trace needs"),
        (["solve", FILE, "--out", "plan.pdf"], 2, "--out must end"),
        (["solve", FILE, "--out", ROOT / "absent" / "plan.csv"], 2, "cannot be written"),
        (["solve", LAYOUTS / "links.csv", "--out", LAYOUTS / "links.csv"], 2, "names the input file"),
        (["app", "absent.json"], 2, "cannot be read"),
        (["solve", FILE, "--deadline", "6"], 3, "1 past the deadline"),
        (["closures", FILE, "--deadline", "6"], 3, "1 past the deadline"),
    ],
)
def test_failures_have_a_status_and_a_message(arguments, status, message):
    result = btptp(*arguments)
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


def test_no_plan(tmp_path):
    (tmp_path / "p.json").write_bytes(problem_json(small({"S": 1}, {"D": 1}, [("S", "D", 1, 1, 1)])))
    assert btptp("solve", tmp_path / "p.json").exit_code == 3
    assert btptp("solve", tmp_path / "p.json", "--allow-idle-phase").exit_code == 0


def test_a_named_port_that_is_busy_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = btptp("app", "--port", port := taken.getsockname()[1])
    assert result.exit_code == 2
    assert f"port {port}" in result.stderr


def test_a_busy_port_gives_way_to_the_next(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(launcher, "FIRST_PORT", port := taken.getsockname()[1])
        assert port < launcher._free_port("127.0.0.1", None) < port + 100


def test_items_shortfalls_and_overrides(tmp_path):
    document = valley(shortage="proportional")
    document["destinations"][0]["access"] = []
    (path := tmp_path / "p.json").write_bytes(problem_json(Problem(**document)))
    refused = btptp("solve", path, "--ignore-fleet")
    assert (refused.exit_code, "--shortage reachable" in refused.stderr) == (3, True)
    flags = ("--ignore-fleet", "--shortage", "reachable", "--phase2-start", "2:30")
    assert "Cut off, with no open link from any stock: Town." in btptp("solve", path, *flags).stdout
    (plan,) = json.loads(btptp("solve", path, *flags, "--json").stdout)["plans"]
    assert (plan["total_time"], plan["cut_off"]) == (2.8, ["Town"])
    assert [(sent["item"], sent["quantity"]) for sent in plan["shipments"]] == [("Rice", 4), ("Tents", 9)]
    assert plan["shortfalls"][1] == {"destination": "Town", "item": "Tents", "quantity": 41}
    assert btptp("solve", path, *flags, "--method", "paper").exit_code == 2


def test_a_start_gives_clock_times_and_a_timetable(tmp_path):
    (path := tmp_path / "p.json").write_bytes(problem_json(Problem(**valley())))
    printed = btptp("solve", path, "--start", "2026-04-27 06:00", "--deadline", "28 Apr 03:00").stdout
    assert all(text in printed for text in ("28 Apr 02:42", "Truck 2", "not proven best", "One more Truck"))
    assert "--start is “04/27”" in btptp("solve", path, "--start", "04/27").stderr
    assert json.loads(btptp("closures", path, "--deadline", 30, "--json").stdout)["exact"] is False
