"""Spreadsheets as people lay them out and save them."""

import csv
import datetime
import io
import re

import openpyxl
import pytest

from btptp import InputError, read_problem, solve
from btptp.findings import Kind, Severity
from btptp.reading.reader import File, Upload
from btptp.samples import sample
from btptp.storage.problem_workbook import grids_template, links_template
from tests.support import BTPTP2_FRONT, LAYOUTS, pairs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

LINKS, GRIDS = ((LAYOUTS / name).read_text() for name in ("links.csv", "stacked-grids.csv"))
GOOD = [path for path in sorted(LAYOUTS.iterdir()) if not path.name.startswith(("refuse", "incomplete"))]
HEADER = "from,to,phase,cost,time,supply,demand\n"


@pytest.fixture
def read(tmp_path):
    def read(contents, **options):
        path = tmp_path / ("plan.xlsx" if contents[:2] == b"PK" else "plan.csv")
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return read_problem(path, **options)

    return read


def contents(tables):
    return sorted(tables.links), sorted(tables.sources), sorted(tables.destinations)


def book(merge=None, **sheets):
    workbook = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if merge:
        sheet.merge_cells(merge)
    workbook.save(packed := io.BytesIO())
    return packed.getvalue()


def side_by_side(text):
    blocks = [list(csv.reader(block.splitlines())) for block in text.split("\n\n")]
    rows = [
        [cell for block in blocks for cell in [*(block[k] if k < len(block) else []), *[""] * 8][:8]]
        for k in range(6)
    ]
    return "\n".join(map(",".join, rows))


@pytest.mark.parametrize("path", GOOD, ids=lambda path: path.name)
def test_every_layout_gives_btptp2(path, btptp2):
    problem = read_problem(path)
    assert contents(problem) == contents(btptp2)
    assert pairs(solve(problem)) == BTPTP2_FRONT


@pytest.mark.parametrize(
    ("name", "message"),
    [
        (
            "refuse-conflicting-supply.csv",
            "row 4, column F: the supply of S1 is “70” here, but “7” at .*row 2",
        ),
        ("refuse-text-for-cost.csv", "row 9, column D: cost is “tbc”"),
    ],
)
def test_refusals_name_the_row_and_cause(name, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read_problem(LAYOUTS / name)


def test_a_cost_only_sheet_loads_with_nothing_invented(btptp2):
    with pytest.raises(InputError, match=r"No times or phases were found in incomplete-cost-only\.csv"):
        read_problem(LAYOUTS / "incomplete-cost-only.csv")
    reading = Upload(File.at(LAYOUTS / "incomplete-cost-only.csv")).read()
    assert reading.missing == ("times", "phases")
    assert reading.draft.links == tuple(link._replace(time=None, phase=None) for link in btptp2.links)
    assert reading.draft.sources == btptp2.sources


SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16 tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "semicolons": lambda text: "sep=;\r\n" + text.replace(",", ";").replace("\n", "\r\n"),
    "all quoted": lambda text: "".join('"' + line.replace(",", '"\t"') + '"\n' for line in text.splitlines()),
    "points": lambda text: re.sub(r"\b(\d+)\b", r"\1.0", text),
    "old mac": lambda text: text.replace("\n", "\r"),
    "spaces": lambda text: text.replace(",", " ,\u00a0"),
    "title": lambda text: '"Flood plan, week 2"\nDraft\n\n' + text + "\n\nChecked on Monday\n",
    "blank rows": lambda text: text.replace("\nS2", "\n\nS2"),
    "indented": lambda text: "".join(f",,{line}\n" for line in text.splitlines()),
    "shouting": str.upper,
}


@pytest.mark.parametrize("how", SAVED_AS)
@pytest.mark.parametrize("text", [LINKS, GRIDS], ids=["links", "grids"])
def test_however_it_was_saved(read, btptp2, text, how):
    assert contents(read(SAVED_AS[how](text))) == contents(btptp2)


@pytest.mark.parametrize(
    "text",
    [
        LINKS.replace("\n", "\n#loc+from,#loc+to,#x,#value,#y,#a,#b\n", 1),
        LINKS + "Total,,,151,69,,\n",
        LINKS.replace("\nS2,D1", "\nS1 total,,,45,19,,\nS2,D1"),
        LINKS.replace(
            "source,destination,phase,cost,time,supply,demand",
            "Origin,Camp,Mode,unitCost,Lead time,Stock,Needs",
        ),
        LINKS.replace("Phase-II", "Helicopter").replace("Phase-I", "truck"),
        LINKS.replace("\nS1,D", "\n,D").replace("\n,D1", "\nS1,D1"),
        LINKS.replace("S2,D3", "s2,d3"),
        LINKS.replace("\n", "\n,,,(USD),h,t,t\n", 1),
        GRIDS.replace("Supply\n", "Supply,Remarks\n,(USD),(USD),(USD),(USD),(USD),(t)\n").replace(
            "8,7\n", "8,7,bridge out\n"
        ),
        side_by_side(GRIDS),
        GRIDS.replace("\n\n", "\n"),
        GRIDS.replace("\n,D1", ",D1"),
        GRIDS.replace("\n,D1", "\nSource,D1"),
        GRIDS.replace("\n,D1", "\n,Destinations\n,D1"),
        GRIDS.replace("S3,4,5,8,3,8", "S3,4,5,8,3,8\nTotal,11,14,16,13,15"),
    ],
    ids=[
        *[
            "hashtags",
            "total",
            "subtotal",
            "synonyms",
            "modes",
            "merged labels",
            "capitals",
            "units row",
            "remarks",
        ],
        *["side by side", "no gaps", "titles in corners", "corner labels", "merged captions", "grid total"],
    ],
)
def test_however_it_was_laid_out(read, btptp2, text):
    assert contents(read(text)) == contents(btptp2)


def test_solver_sheets_may_keep_amounts_beside_the_shipments(read):
    text = (
        "Unit cost\n,A,B\nP,1,2\nQ,3,4\n\nShipments\n,A,B,,Total"
        " out,,Supply\nP,0,0,,0,<=,5\nQ,0,0,,0,<=,6\n\nTotal"
        " in,0,0\n,=,=\nDemand,7,4\n\nTime\n,A,B\nP,5,6\nQ,7,8\n\nPhase\n,A,B\nP,1,2\nQ,2,1\n"
    )
    problem = read(text)
    assert [link[2:5] for link in problem.links] == [(1, 1, 5), (2, 2, 6), (2, 3, 7), (1, 4, 8)]
    assert [place.amounts[0] for place in (*problem.sources, *problem.destinations)] == [5, 6, 7, 4]


def test_road_and_air_may_have_their_own_columns_sheets_or_grids(read):
    expected = [("S", "A", 1, 1, 9), ("S", "A", 2, 5, 2), ("S", "B", 2, 6, 3)]
    places = {"Depots": [["Name", "Stock"], ["S", 2]], "Camps": [["Name", "Need"], ["A", 1], ["B", 1]]}
    wide = "from,to,road cost,road time,air cost,air time,supply,demand\nS,A,1,9,5,2,2,1\nS,B,,,6,3,2,1\n"
    header = ["From", "To", "Cost", "Time"]
    sheets = book(Road=[header, ["S", "A", 1, 9]], Air=[header, ["S", "A", 5, 2], ["S", "B", 6, 3]], **places)
    values = {"Road cost": [1, "-"], "Road time": [9, "-"], "Air cost": [5, 6], "Air time": [2, 3]}
    grids = book(**{name: [[None, "A", "B"], ["S", *cells]] for name, cells in values.items()}, **places)
    for file in (wide, sheets, grids):
        assert sorted(link[:5] for link in read(file).links) == expected


@pytest.mark.parametrize(
    ("row", "figures"),
    [
        ("S;D;1;23,4;5:30;1.200;1.200", (23.4, 5.5, 1200)),
        ("S;D;1;1.234,50 €;0,125;1 200;1 200", (1234.5, 0.125, 1200)),
        ("S;D;1;$1,234.50;26:15:00;1,200;1200", (1234.5, 26.25, 1200)),
        ('S,D,1,"23,4",2,"1.200",1200', (23.4, 2, 1200)),
        ('S,D,1,1.125,2h30,"1,200",1200', (1.125, 2.5, 1200)),
    ],
)
def test_numbers_follow_the_file_s_own_convention(read, row, figures):
    problem = read((HEADER.replace(",", ";") if ";" in row else HEADER) + row)
    assert (*problem.links[0][3:5], problem.sources[0].amounts[0]) == figures


def test_an_ambiguous_number_is_asked_about(read):
    text = HEADER.replace(",", ";") + "S;D;1;1.200;5;3;3"
    with pytest.raises(InputError, match=r"row 2, column D: “1\.200” could be 1\.2 or 1200"):
        read(text)
    assert read(text, decimal_mark=",").links[0].cost == 1200


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "S,D,1,23,4,5,3,3", "row 2 has 8 cells, but its header has 7"),
        (HEADER + "S,D,1,2,5,3,3\nS,E,1,2,5,,\nS,F,1,23,4,5,,", "row 4 has 8 cells"),
        (HEADER + "S,D,boat,2,5,3,3", "is “boat” Phase I or Phase II"),
        (HEADER + "S,D,1,$2,5,3,3\nS,D,2,€2,5,3,3", "“€” here, but in “\\$”"),
        (HEADER + "S,D,1,2,5 h,3,3\nS,D,2,2,30 min,3,3\nS,E,1,2,4,3,1", "row 4, column E: “4” has no unit"),
        (HEADER + "S,D,1,2,5,3,3\nS,D,I,4,5,3,3", "row 3.*already given at .*row 2"),
        (HEADER + "S,D,1,2,5,3,3\nS,D,2,,5,3,3", "row 3, column D: S → D has no cost"),
        (HEADER + "S,,1,2,5,3,3", "row 2, column B: the destination has no name"),
        (HEADER + "S,D,1,-2,5,3,3", "row 2, column D: cost is negative"),
        (HEADER + '"S,D,1,2,5,3,3\nS,D,2,2,5,3,3', "quotation mark"),
        (
            "from,to,phase,cost,unit cost,time\nS,D,1,2,3,4",
            "column D .* and column E .* each look like the cost",
        ),
        (GRIDS.replace("S3,4,5,8,3,8\n", ""), "time grid lacks “S3”"),
        (GRIDS.replace("S3,4,5", "S4,4,5"), "row 12, column A: “S4” is not among the sources"),
        (GRIDS.replace("S3,4,5", "S3,,5"), "S3 → D1 has no time"),
        (GRIDS.replace("12,8\n", "12,\n"), "row 4, column A: S2 has no supply"),
        (GRIDS.replace("Time", "Costs"), "2 grids could each hold the costs: .*B3:F5 and .*B10:F12"),
        ("Dear all,\nplease find the plan attached.", "No links were found"),
        (LINKS.replace("S1", "Dépôt").encode() + b"\xe9", "UTF-8, but line 17 has a byte that is not"),
        ("", "is empty"),
    ],
)
def test_what_is_wrong_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("mark", ["", "-", "—", "n/a"])
def test_a_blank_or_dash_is_no_route(read, mark):
    assert ("S2", "D3") not in {
        link[:2] for link in read(GRIDS.replace("S2,11,10,13", f"S2,11,10,{mark}")).links
    }


def test_codes_stay_text_and_stand_ins_are_warned_about(read):
    with pytest.warns(UserWarning, match="99,999 may stand for “no route”"):
        problem = read(HEADER + "007,1.10,1,2,5,3,3\n007,1.10,2,99999,5,3,3")
    assert problem.links[0][:2] == ("007", "1.10")


@pytest.mark.parametrize(
    ("name", "encoding"), [("Dépôt Müller", "cp1252"), ("Центральный склад Москва", "cp1251")]
)
def test_legacy_code_pages(read, name, encoding):
    assert read(LINKS.replace("S1", name).encode(encoding)).sources[0].name == name


def test_a_misspelt_name_that_doubles_the_stock_is_warned_about(read):
    with pytest.warns(UserWarning, match="“Shimal” is on one row only.*“Shimla”, misspelt"):
        read(LINKS.replace("S1", "Shimla").replace("Shimla,D3", "Shimal,D3"))


def with_column(heading, cell):
    header, *rows = LINKS.splitlines()
    return "\n".join([f"{header},{heading}", *(f"{row},{cell}" for row in rows)])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (LINKS.replace("cost", "Cost per trip (Rs)"), "each unit sent, not of a trip"),
        (with_column("Vehicle capacity", 20), "the most that the link carries in all its trips"),
        (
            with_column("Remarks", "ROAD CLOSED"),
            "row 2, column H says “ROAD CLOSED”, but remarks close no link",
        ),
    ],
    ids=["cost per trip", "vehicle capacity", "closed in a remark"],
)
def test_what_the_model_cannot_honour_is_warned_about(read, text, warning):
    with pytest.warns(UserWarning, match=warning):
        read(text)


@pytest.mark.parametrize("heading", ["Cost per kg (Rs)", "Cost (Rs/kg)", "cost_per_kg"])
def test_a_cost_is_converted_to_the_unit_of_the_stock(read, heading):
    text = LINKS.replace("cost", heading)
    assert read(text.replace("supply", "Stock (kgs)")).units.quantity == "kgs"
    assert read(text.replace("supply", "Stock (kgs)")).links[0].cost == 10
    assert read(text.replace("supply", "Stock (t)")).links[0].cost == 10_000


def test_priorities_in_words(read):
    assert {place.priority for place in read(with_column("Priority", "Medium")).destinations} == {2}


def test_an_unknown_place_is_matched_to_a_likely_one(read):
    with pytest.raises(InputError, match=r"“Barpetta” is not among .* Is it “Barpeta”"):
        read(GRIDS.replace("D1", "Barpeta", 1).replace("D1", "Barpetta"))


def test_an_encoding_can_be_named(read):
    assert read(LINKS.replace("S1", "Łódź").encode("cp1250"), encoding="cp1250").sources[0].name == "Łódź"


def test_time_cells_and_merged_cells(read):
    rows = [
        HEADER.strip().split(","),
        ["S", "A", "Road", 1, datetime.time(5, 30), 2, 1],
        [None, "B", None, 1, datetime.timedelta(hours=30), 2, 1],
    ]
    assert [link[:5] for link in read(book(merge="C2:C3", Links=rows)).links] == [
        ("S", "A", 1, 1, 5.5),
        ("S", "B", 1, 1, 30),
    ]


@pytest.mark.parametrize("cell", ["#N/A", "=B9*2", datetime.date(2024, 5, 3), True])
def test_broken_cells_are_not_taken_for_no_route(read, cell):
    grid = [[None, "A", "B", "Supply"], ["S", 1, cell, 2], ["Demand", 1, 1]]
    others = {name: [[None, "A", "B"], ["S", 1, 2]] for name in ("Time", "Phase")}
    with pytest.raises(InputError, match="Sheet “Cost”, row 2, column C: cost is"):
        read(book(Cost=grid, **others))


@pytest.mark.parametrize("template", [grids_template, links_template])
def test_templates_read_back(read, template):
    assert sorted(read(template(sample("shortage"))).links) == sorted(sample("shortage").links)


def test_findings_have_a_kind_a_severity_and_a_cell():
    reading = Upload(
        File("x.csv", LINKS.replace("S2,D3", "s2,D3").replace(",13,5,", ",tbc,5,").encode())
    ).read()
    assert [(found.kind, found.severity, found.where) for found in reading.findings] == [
        (Kind.ASSUMED, Severity.NOTE, ("x.csv", (8,), 0)),
        (Kind.INVALID, Severity.FAULT, ("x.csv", (8,), 3)),
    ]
    assert [(found.kind, found.where) for found in reading.draft.faults] == [
        (Kind.INVALID, ("links", (7,), "cost"))
    ]
