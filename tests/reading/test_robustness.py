"""Writing then reading changes nothing, and no file gets past the reader with a foreign error."""

import contextlib
import io
import random
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from btptp import InputError, Problem, limits, read_problem
from btptp.model.notation import label
from btptp.reading.reader import File, Upload
from btptp.storage.problem_json import problem_json
from btptp.storage.problem_workbook import problem_workbook
from tests.support import AWKWARD_NAMES, DATA, LAYOUTS

TRICKY = [
    "007",
    "1.5",
    "Total",
    "Supply",
    "-",
    "#a",
    "Cost",
    "to",
    "a",
    "A",
    "2",
    "I",
    "Air",
    "_x0041_",
    "<r>a</r>",
    "a  b",
]
names = st.one_of(
    st.sampled_from(AWKWARD_NAMES + TRICKY), st.text(max_size=6).map(lambda text: label(text, ""))
).filter(bool)
numbers = st.one_of(
    st.integers(0, 99),
    st.integers(0, 10**29),
    st.floats(0, 1e20),
    st.integers(0, 10**7).map(lambda n: n / 1000),
)


@st.composite
def problems(draw):
    def places(amount):
        chosen = draw(st.lists(names, min_size=1, max_size=3, unique=True))
        located = st.fixed_dictionaries({"lat": st.floats(-90, 90), "lon": st.floats(-180, 180)}) | st.just(
            {}
        )
        return [
            {"name": name, amount: draw(numbers) + (k == 0)} | draw(located) for k, name in enumerate(chosen)
        ]

    sources = places("supply")
    destinations = [place | {"priority": draw(st.none() | st.integers(1, 3))} for place in places("demand")]
    keys = [(s["name"], d["name"], phase) for s in sources for d in destinations for phase in (1, 2)]
    figures = st.fixed_dictionaries(
        {"cost": numbers, "time": numbers, "capacity": st.none() | numbers, "closed": st.booleans()}
    )
    links = [
        {"source": s, "destination": d, "phase": p} | draw(figures)
        for s, d, p in draw(st.lists(st.sampled_from(keys), unique=True))
    ]
    return Problem(
        sources,
        destinations,
        links,
        name=draw(names | st.just("")),
        units=draw(st.dictionaries(st.sampled_from(["quantity", "cost", "time"]), names)),
        phase_names=draw(st.lists(names, min_size=2, max_size=2, unique=True)),
        require_both_phases=draw(st.booleans()),
        shortage=draw(st.sampled_from(["proportional", "cheapest"])),
    )


def read(data, name):
    return Problem.from_draft(Upload(File(name, data)).read().draft)


@pytest.mark.usefixtures("workbooks_read_in_this_process")
@settings(max_examples=120)
@given(problems())
def test_write_then_read_is_the_identity(problem):
    assert read(problem_json(problem), "p.json") == problem
    reading = Upload(File("p.xlsx", problem_workbook(problem))).read()
    assert (reading.faults, reading.missing) == ((), ())
    assert Problem.from_draft(reading.draft) == problem


SCRAPS = [
    b"",
    b",",
    b";",
    b'"',
    b"\n",
    b"\n\n",
    b"-",
    b"1e999",
    b"null",
    b"[]",
    b"{}",
    b"true",
    b"\xff",
    b"\x00",
    b"Total",
    b"Cost",
    b"9" * 50,
    b"\\ud800",
]


def mangled(data, rng):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        scrap = rng.choice([*SCRAPS, data[rng.randrange(len(data) + 1) :][: rng.randint(1, 30)]])
        data = data[:at] + scrap + data[at + rng.choice([0, 1, 3, 20, len(scrap)]) :]
    return data


def repacked(data, change):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(
                name, change(old.read(name)) if "sheet1" in name or name == "content.xml" else old.read(name)
            )
    return packed.getvalue()


@pytest.mark.parametrize(
    "path", [*sorted(LAYOUTS.iterdir()), DATA / "cases" / "mixed-03.json"], ids=lambda path: path.name
)
def test_mangled_files_give_a_problem_or_our_own_error(path):
    rng, original, refused = random.Random(path.name), path.read_bytes(), 0
    for attempt in range(150 if path.suffix in (".csv", ".json", ".xls") else 45):
        inside = original.startswith(b"PK") and attempt % 3
        data = repacked(original, lambda xml: mangled(xml, rng)) if inside else mangled(original, rng)
        refused += 1
        with contextlib.suppress(InputError):
            assert problem_json(read(data, path.name))
            refused -= 1
    assert refused


HEAD = b'{"format": "btptp-problem", "version": 1, '


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'{"format": "btptp-problem", "version": 4}', "format version 4, but this btptp reads up to 3"),
        (b'{"format": "other", "version": 1}', "does not say"),
        (HEAD + b'"name": "a", "name": "b"}', "“name” is given twice"),
        (HEAD + b'"sources": 5}', "list of sources"),
        (HEAD + b'\n"sources": [}', "Line 2, column 13"),
        (HEAD + b'"x": ' + b"[" * 100_000, "nested more than 8 deep"),
        (HEAD + b'"x": ' + b"9" * 5000 + b"}", "thousands of digits"),
        (HEAD + b'"links": [' + b'{"destination": 1},' * 500_001 + b"]}", "500,001 links"),
        (b"from,to,phase,cost,time\n" + b"a,b,1,1,1\n" * 1_100_000, "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_malformed_or_oversized_text_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        Upload(File("file", data))


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 64 MB"):
        read_problem(tmp_path / "big.csv")


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1 << 20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read(
            repacked((LAYOUTS / "three-sheets.xlsx").read_bytes(), lambda xml: xml + b" " * (1 << 20)),
            "x.xlsx",
        )


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("three-sheets.xlsx", b'r="F4"', b'r="XFD1048576"'),
        ("links.ods", b"<table:table-row>", b'<table:table-row table:number-rows-repeated="9000000">'),
    ],
)
def test_a_small_workbook_that_spans_a_vast_sheet_is_refused(name, old, new):
    with pytest.raises(InputError, match="too large"):
        read(repacked((LAYOUTS / name).read_bytes(), lambda xml: xml.replace(old, new)), name)
