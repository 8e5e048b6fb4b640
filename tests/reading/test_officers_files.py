"""Stock, needs, items and a fleet, in the shapes and languages that officers have them. All made up."""

from dataclasses import replace

import pytest

from btptp import InputError, Problem, read_problem
from btptp.model.records import Item, Place, Vehicle
from btptp.reading.reader import File, UnansweredError
from btptp.reading.relief import wants_a_vehicle, with_vehicles
from btptp.solver.run import run
from btptp.storage.problem_workbook import relief_template
from tests.reading.support import amounts, csv_file, reading, said, warnings, xlsx_file

ITEMS = (Item("Rice", "t", 1), Item("Tents", "pcs", 0.025))
SOURCES = (Place("Alto", (40, 300), None, 10.5, 20.25), Place("Bajo", (2.5, 100), None, 10.75, 20.5))
DESTINATIONS = (
    Place("Cima", (12, 150), None, 11, 20, None, (2,)),
    Place("Duna", (20, 90), None, 11.25, 20.75),
    Place("Eira", (5, 60), None, 10.25, 21),
)
VEHICLES = (
    Vehicle(1, "Truck", 4, 8, None, 40, None, 1.5, 2, estimate=True),
    Vehicle(2, "Helicopter", 1, 3, None, 200, None, 0.5, None, 3000, estimate=True),
)
FILES = {
    "stock": "Warehouse,Lat,Lon,Rice (t),Tents (pcs)|Alto,10.5,20.25,40,300|Bajo,10.75,20.5,2.5,100",
    "needs": (
        "Village,Lat,Lon,Rice (t),Tents (pcs),Road access|"
        "Cima,11,20,12,150,no|Duna,11.25,20.75,20,90,yes|Eira,10.25,21,5,60,yes"
    ),
    "items": "Item,Unit weight (kg)|Tents,25",
    "fleet": (
        "Vehicle,Number,Payload (t),Speed (km/h),Loading time (h),Cost per km (USD),Cost per hour (USD)|"
        "Truck,4,8,40,1.5,2,|Helicopter,1,3,200,0.5,,3000"
    ),
}
DEPOTS = "Warehouse,Latitude,Longitude|Alto,10.5,20.25|Bajo,10.75,20.5"
VILLAGES = "Village,Latitude,Longitude,Road access|Cima,11,20,no|Duna,11.25,20.75,yes|Eira,10.25,21,yes"


def changed(name, *pairs):
    text = FILES[name]
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return {name: text}


SHAPES = {
    "a column for each item": {},
    "a row for each item": {
        "stock": (
            "Item,Warehouse,Quantity,Unit|Rice,Alto,40,t|Tents,Alto,300,pcs|Rice,Bajo,2500,kg|"
            "Tents,Bajo,100,pcs"
        ),
        "depots": DEPOTS,
    },
    "rows grouped under their place": {
        "stock": (
            "Depot,Lat,Lon,Commodity,In stock|Alto,10.5,20.25,Rice (t),40|,,,Tents,300|Subtotal,,,,340|"
            "Bajo,10.75,20.5,Rice (t),2.5|,,,Tents,100"
        )
    },
    "needs a row for each item": {
        "needs": (
            "Village,Item,Qty needed,UoM|Cima,Rice,12,MT|Cima,Tent,150,pieces|Duna,Rice,20,MT|"
            "Duna,Tent,90,pieces|"
            "Eira,Rice,5,MT|Eira,Tent,60,pieces"
        ),
        "villages": VILLAGES,
    },
    "a column for each place": {
        "stock": "Item,Unit,Alto,Bajo,Total|Rice,t,40,2.5,42.5|Tents,pcs,300,100,400",
        "depots": DEPOTS,
    },
    "one list of all coordinates": {
        "stock": "Warehouse,Rice (t),Tents (pcs)|Alto,40,300|Bajo,2.5,100",
        "needs": "Village,Rice (t),Tents (pcs),Cut off|Cima,12,150,yes|Duna,20,90,|Eira,5,60,no",
        "places": (
            "Name,Lat,Long|Duna,11.25,20.75|Alto,10.5,20.25|Bajo,10.75,20.5|Cima,11,20|Eira,10.25,21|Faro,1,1"
        ),
    },
    "kilograms": changed("stock", "Rice (t)", "Rice (kg)", ",40,", ",40000,", "2.5,100", "2500,100"),
    "units outside brackets": changed(
        "stock", "Rice (t)", "Rice kg", ",40,", ",40000,", "2.5,100", "2500,100"
    ),
    "a row of units": changed(
        "stock", "Rice (t),Tents (pcs)", "Rice,Tents|,,,kg,pcs", ",40,", ",40000,", "2.5,100", "2500,100"
    ),
    "amounts in the headings": changed("stock", "Rice (t),Tents", "Stock: Rice (t),Tents in stock")
    | changed("needs", "Rice", "Rice needed"),
    "other columns": changed(
        "needs",
        "Village,",
        "No.,District,Village,",
        "Cima,",
        "1,Hill,Cima,",
        "Duna,",
        "2,Hill,Duna,",
        "Eira,",
        "3,Vale,Eira,",
    ),
    "a title and totals": {"stock": f"Stock on day 3||{FILES['stock']}|Total,,,42.5,400"},
    "a column of totals": changed("stock", "(pcs)", "(pcs),Total (t)", "300", "300,47.5", "100", "100,5"),
    "access in words": changed(
        "needs", "Road access", "Access", "no|", "Air only|", "yes|", "Road and air|", "yes", "both"
    ),
    "a road's status": changed("needs", "Road access", "Road status", "no|", "Blocked|", "yes", "Open"),
    "exponents": changed("stock", "10.75", "1.075E+01"),
    "degrees and minutes": changed("stock", "10.5,20.25", "10°30'N,20°15'E"),
    "coordinates in one cell": changed(
        "stock", "Lat,Lon", "GPS", "10.5,20.25", '"10.5, 20.25"', "10.75,20.5", '"10.75, 20.5"'
    ),
    "a list of nothing but positions": {
        "stock": "Warehouse,Rice (t),Tents (pcs)|Alto,40,300|Bajo,2.5,100",
        "depots": 'Depot,Coordinates|Alto,"10.50, 20.25"|Bajo,"10.75, 20.50"',
    },
    "a list of nothing but degrees": {
        "stock": "Warehouse,Rice (t),Tents (pcs)|Alto,40,300|Bajo,2.5,100",
        "depots": "Depot,Lat,Lon|Alto,10°30'N,20°15'E|Bajo,10°45'N,20°30'E",
    },
    "a question over the count": changed("fleet", "Number", "How many"),
    "weights in tonnes": {"items": "Commodity,Unit,Weight (t)|Rice,t,1|Tents,pcs,0.025"},
    "kilograms and minutes in the fleet": changed(
        "fleet",
        "Payload (t)",
        "Capacity (kg)",
        "time (h)",
        "time (min)",
        "8,40,1.5",
        "8000,40,90",
        "3,200,0.5",
        "3000,200,30",
    ),
    "other figures in the fleet": changed(
        "fleet",
        "Vehicle,",
        "No.,Vehicle,Fuel (l/km),Phone number,",
        "Truck,",
        "1,Truck,0.4,555,",
        "Helicopter,",
        "2,Helicopter,3,556,",
    ),
    "full-width brackets and digits": changed(
        "needs", "(t)", "\uff08t\uff09", "11.25", "\uff11\uff11.25", ",21,", ",2.1E+01,"
    ),
    "one column of rates": {
        "fleet": (
            "Type,Available,Payload (t),Speed (km/h),Turnaround (h),Rate (USD),Per|"
            "Truck,4,8,40,1.5,2,km|Helicopter,1,3,200,0.5,3000,flight hour"
        )
    },
    "rates as units": changed("fleet", "Cost per km (USD)", "USD/km", "Cost per hour (USD)", "USD/h"),
    "a column for each vehicle": {
        "fleet": (
            ",Truck,Helicopter|Number,4,1|Payload (t),8,3|Speed (km/h),40,200|Handling (h),1.5,0.5|"
            "Cost per km (USD),2,|Cost per hour (USD),,3000"
        )
    },
}
LANGUAGES = {
    "French": {
        "Stocks": "Entrepôt,Latitude,Longitude,Rice (tonnes),Tents (pcs)",
        "Besoins": "Localité,Latitude,Longitude,Rice (tonnes),Tents (pcs),Accessible par la route",
        "Articles": "Article,Poids (kg)",
        "Flotte": (
            "Véhicule,Nombre,Capacité (t),Vitesse moyenne (km/h),Temps de chargement (h),Coût au km "
            "(USD),Coût horaire (USD)"
        ),
    },
    "Spanish": {
        "Existencias": "Almacén,Latitud,Longitud,Rice (toneladas),Tents (pcs)",
        "Necesidades": "Comunidad,Latitud,Longitud,Rice (toneladas),Tents (pcs),Acceso por carretera",
        "Artículos": "Artículo,Peso unitario (kg)",
        "Flota": (
            "Vehículo,Cantidad,Carga útil (t),Velocidad (km/h),Tiempo de carga (h),Costo por km "
            "(USD),Costo por hora (USD)"
        ),
    },
}


def check(read):
    draft = read.draft
    assert (draft.items, draft.vehicles) == (ITEMS, VEHICLES)
    assert (draft.sources, draft.destinations) == (SOURCES, DESTINATIONS)
    assert (draft.units, draft.phase_names) == (("t", "USD", "h"), ("Road", "Air"))
    assert (draft.shortage, draft.require_both_phases, read.missing, read.faults) == (
        "reachable",
        False,
        (),
        (),
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_several_files(shape):
    check(reading(**FILES | SHAPES[shape]))


@pytest.mark.parametrize("shape", SHAPES)
def test_one_sheet_of_stacked_tables(shape):
    check(
        reading("||".join(f"{title.capitalize()}|{text}" for title, text in (FILES | SHAPES[shape]).items()))
    )


def test_tables_with_no_titles_are_told_apart_by_their_headings():
    check(reading("||".join(FILES.values())))


@pytest.mark.parametrize("language", LANGUAGES)
def test_one_workbook_in_another_language(language):
    texts = zip(LANGUAGES[language].items(), FILES.values(), strict=True)
    sheets = {
        title: f"{header}|{text.partition('|')[2]}".replace(
            ",yes", ",sí" if language == "Spanish" else ",oui"
        )
        for (title, header), text in texts
    }
    read = reading(xlsx_file(**sheets))
    check(read)
    assert not warnings(read)


def test_what_is_assumed_is_reported():
    text = said(reading(**FILES))
    for note in (
        "can be reached",
        "need not use both phases",
        "so they are estimated for Truck",
        "kg is converted to t",
    ):
        assert note in text


def test_settings_may_say_otherwise():
    draft = reading(**FILES, settings="Setting,Value|Shortage rule,cheapest|Phase II starts at,6").draft
    assert (draft.shortage, draft.phase2_start, draft.require_both_phases) == ("cheapest", 6, False)


def test_needs_follow_from_people():
    needs = "Region,Lat,Lon,People affected|Cima,11,20,1001|Duna,11.25,20.75,40"
    items = "Item,Weight (kg),Volume (l),People per unit|Rice,50,60,10|Tents,25,200,5"
    problem = Problem.from_draft(reading(**FILES | {"needs": needs, "items": items}).draft)
    assert problem.items == (Item("Rice", "t", 1, 1.2, 200), Item("Tents", "pcs", 0.025, 0.2, 5))
    assert amounts(problem.destinations) == {"Cima": (6, 201), "Duna": (1, 8)}


@pytest.mark.parametrize(
    ("roads", "figures"),
    [
        ("From,To,Distance (km)|Alto,Duna,80|Bajo,Eira,40", [(40, 3.5, 80), (20, 2.5, 40)]),
        ("From,To,Miles|Alto,Duna,50|Bajo,Eira,25", [(40.23, 3.5, 80.4672), (20.12, 2.5, 40.2336)]),
        ("From,To,Km,Time (min)|Alto,Duna,80,120|Bajo,Eira,40,", [(40, 120, 80), (20, 150, 40)]),
        ("Distance (km),Cima,Duna,Eira|Alto,-,80,|Bajo,,,40", [(40, 3.5, 80), (20, 2.5, 40)]),
    ],
)
def test_roads_with_only_a_distance(roads, figures):
    problem = Problem.from_draft(reading(**FILES, roads=roads).draft)
    assert [(link.cost, link.time, link.distance) for link in problem.links if link.phase == 1] == figures
    assert [vehicle.estimate for vehicle in problem.vehicles] == [False, True]


def test_roads_with_only_a_time_and_no_coordinates():
    read = reading(
        stock="Depot,Stock (t)|Alto,40",
        needs="Village,Need (kg)|Duna,20000|Eira,5000",
        roads="From,To,Driving time|Alto,Duna,90 min|Alto,Eira,4 h|Alto,Faro,1 h",
        fleet=FILES["fleet"].rpartition("|")[0],
    )
    problem = Problem.from_draft(read.draft)
    assert [link[2:5] for link in problem.links] == [(1, 30, 1.5), (1, 80, 4)]
    assert amounts(problem.destinations) == {"Duna": 20, "Eira": 5}
    assert "what Truck covers in that time" in warnings(read)
    assert "no demand listed are left out: “Faro”" in warnings(read)


def test_a_misspelt_end_of_a_road_is_refused():
    with pytest.raises(InputError, match=r"row 3, column B: “Eiraa” is not among .* Is it “Eira”"):
        reading(**FILES, roads="From,To,Km|Alto,Duna,80|Bajo,Eiraa,40")


def test_several_kinds_for_one_phase_are_left_out_until_one_is_chosen():
    files = FILES | {"fleet": FILES["fleet"] + "|Pickup,9,1,60,0.5,1,"}
    read = reading(**files)
    assert read.draft.vehicles == VEHICLES[1:]
    assert "several kinds of vehicle for Phase I: Truck and Pickup" in warnings(read)
    assert reading(**files, answers={read.questions[0].key: "Truck"}).draft.vehicles == VEHICLES


def test_an_unfamiliar_vehicle_is_placed_by_its_speed_or_asked_about():
    files = FILES | changed("fleet", "Truck", "Mule", "Helicopter", "Bell 212")
    assert [vehicle.name for vehicle in reading(**files).draft.vehicles] == ["Bell 212"]
    assert [vehicle[:2] for vehicle in reading(**files, answers={"phase of mule": "1"}).draft.vehicles] == [
        (1, "Mule"),
        (2, "Bell 212"),
    ]


@pytest.mark.parametrize(
    ("change", "question", "answer"),
    [
        (changed("items", " (kg)", ""), "in kilograms or in tonnes", "kg"),
        (
            changed("needs", "no|", "on foot|"),
            "does “on foot” mean that the place can be reached by road",
            "no",
        ),
    ],
)
def test_what_could_mean_two_things_is_asked(change, question, answer):
    with pytest.raises(UnansweredError, match=question) as asked:
        reading(**FILES | change)
    check(reading(**FILES | change, answers={asked.value.questions[0].key: answer}))


def test_a_list_that_does_not_say_which_side_it_is_of():
    text = changed("stock", "Warehouse", "Where")["stock"]
    with pytest.raises(UnansweredError, match="are these amounts stock, or needs") as asked:
        reading(text)
    assert reading(text, answers={asked.value.questions[0].key: "source"}).draft.sources == SOURCES


def test_an_item_is_counted_or_weighed_throughout():
    with pytest.raises(
        InputError, match=r"needs\.csv, row 2, column D: Rice is in “bags” here, but in “t” at stock"
    ):
        reading(**FILES | changed("needs", "Rice (t)", "Rice (bags)"))


def test_an_item_with_no_weight_is_a_fault_not_a_guess():
    draft = reading(**{name: text for name, text in FILES.items() if name != "items"}).draft
    assert [str(fault) for fault in draft.faults] == ["Item Tents: weight is missing."]


def test_batches_are_added_up_and_that_is_said():
    stock = SHAPES["a row for each item"]["stock"].replace(
        "Tents,Alto,300", "Tents,Alto,100,pcs|Tents,Alto,200"
    )
    read = reading(**FILES | {"stock": stock, "depots": DEPOTS})
    check(read)
    assert "“Tents” is listed more than once for Alto" in warnings(read)


def test_yes_and_no_under_an_unfamiliar_heading_are_not_silently_lost():
    read = reading(**FILES | changed("needs", "Road access", "Bridge"))
    assert "column F: the yes and no under “Bridge” are not used" in warnings(read)


def test_part_of_a_counted_item_is_warned_about():
    assert "“1.5” is read as 1.5 pcs" in warnings(reading(**FILES | changed("stock", "300", "1.5")))


def test_a_list_that_has_lost_its_names_is_not_taken_for_a_grid():
    read = reading(**FILES | changed("fleet", "Vehicle,", "", "Truck,", "", "Helicopter,", ""))
    assert "fleet.csv, A1:F3 is not read, since it has no column of names" in warnings(read)


def test_a_need_that_no_stock_matches_is_warned_about():
    assert "No source has any Maize" in warnings(reading(**FILES | changed("needs", "Rice", "Maize")))


def test_lists_of_places_alone_wait_for_a_vehicle():
    read = reading(**{name: text for name, text in FILES.items() if name != "fleet"})
    assert (read.missing, wants_a_vehicle(read.draft)) == (("links",), True)
    draft = with_vehicles(read.draft, [vehicle._replace(estimate=False) for vehicle in VEHICLES])
    assert replace(draft, name="", units=("t", "USD", "h")) == replace(reading(**FILES).draft, name="")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_read_problem_takes_several_paths(tmp_path):
    for name, text in FILES.items():
        (tmp_path / f"flood-{name}.csv").write_bytes(csv_file(text).data)
    problem = read_problem(*sorted(tmp_path.iterdir()))
    assert (problem.name, problem.sources, len(problem.links)) == ("flood", SOURCES, 10)


def test_the_template_reads_back_with_nothing_to_warn_of():
    read = reading(File("template.xlsx", relief_template()))
    assert (warnings(read), read.questions, read.draft.faults) == ("", (), ())
    assert amounts(read.draft.sources) == {"Main depot": (40, 1500), "West depot": (20, 600)}
    assert len(run(Problem.from_draft(read.draft))) > 1


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        (changed("needs", "5,60,yes", "5,60,yes|Total,,,73,300,"), "total of 73, but D2:D4 adds up to 37."),
        (changed("needs", "5,60,yes", "5,60,yes|Total,,,37,300,"), ""),
        (
            changed("needs", "Road access", "Remarks", ",no", ",road cut", "90,yes", "90,", "60,yes", "60,"),
            "says “road cut”, but remarks close no link",
        ),
        (
            changed("fleet", "(USD)|", "(USD),Based at|", "2,|", "2,,Bajo|", "3000", "3000,Alto"),
            "names “Bajo”, but where a vehicle is based is not used",
        ),
    ],
)
def test_what_would_otherwise_pass_unremarked(files, warning):
    found = warnings(reading(**FILES | files))
    assert warning in found if warning else not found


def test_people_in_need_are_people():
    needs = "Village,Lat,Lon,People in need|Cima,11,20,500"
    draft = reading(**FILES | {"needs": needs, "items": "Item,Weight (kg),People per unit|Tents,25,5"}).draft
    assert (draft.destinations[0].people, draft.destinations[0].amounts) == (500, (None, None))


def test_access_by_road_alone_is_said_to_bar_flights():
    read = reading(**FILES | changed("needs", "Road access", "Access", ",no", ",Air only", "yes", "Road"))
    assert [place.access for place in read.draft.destinations] == [(2,), (1,), (1,)]
    assert "“Road” is read as by road only" in said(read)


def test_the_totals_of_items_are_not_checked_against_the_whole_stock():
    assert "adds up to" not in said(reading(**FILES | SHAPES["a column for each place"]))


def test_one_list_of_sites_with_a_column_for_their_role():
    sites = "Site,Role,Rice (t),Tents (pcs)|Alto,Warehouse,40,300|Cima,Camp,12,150|Duna,Drop zone,20,90"
    files = {"sites": sites, "items": FILES["items"]}
    with pytest.raises(InputError, match="is a “Drop zone” a source or a destination"):
        reading(**files)
    draft = reading(answers={"side of drop zone": "destinations"}, **files).draft
    assert [place[:2] for place in draft.sources] == [("Alto", (40, 300))]
    assert [place[:2] for place in draft.destinations] == [("Cima", (12, 150)), ("Duna", (20, 90))]
