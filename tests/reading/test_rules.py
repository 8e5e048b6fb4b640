"""Each rule of the guess, on a small sheet that needs it. All hold one problem unless they say otherwise."""

import pytest

from btptp import InputError
from btptp.reading.reader import UnansweredError
from tests.reading.support import amounts, csv_file, reading, said, tableau, upload, warnings, xlsx_file

COSTS = [[4, 7, 9], [8, 3, 6]]
PROBLEM = {"Alby": 120, "Bors": 180}, {"Kemi": 90, "Lahti": 140, "Mora": 70}, COSTS
TOP, BODY = "Kemi,Lahti,Mora", "Alby,4,7,9|Bors,8,3,6"
BARE = f",{TOP}|{BODY}"
WHOLE = f",{TOP},Supply|Alby,4,7,9,120|Bors,8,3,6,180|Demand,90,140,70"
STOCK, NEEDS = "Depot,Stock|Alby,120|Bors,180", "Town,Need|Kemi,90|Lahti,140|Mora,70"
PAIRS = "Alby,Kemi,4|Alby,Lahti,7|Alby,Mora,9|Bors,Kemi,8|Bors,Lahti,3|Bors,Mora,6"
PLAN = f",{TOP}|Alby,90,0,30|Bors,0,140,40"
ZEROS = f",{TOP}|Alby,0,0,0|Bors,0,0,0"


def margins(supply, demand, corner=""):
    return WHOLE.replace("Supply", supply).replace("Demand", demand) + f",{corner}"


MARGINS = {
    "one margin by an everyday word": margins("Output", "Demand"),
    "the other margin by an everyday word": margins("Supply", "Orders"),
    "neither known, and the totals agree": margins("Varasto", "Kysyntä"),
    "neither known, and the corner is their total": margins("Varasto", "Kysyntä", 300),
    "a corner with both totals": margins("Varasto", "Kysyntä", "300/300"),
    "a longer label with a known word": margins("Yearly plant capacity", "Demand at the store"),
    "both called totals": margins("Total", "Total", 300),
    "an unlabelled row": margins("Supply", ""),
    "an unlabelled column": margins("", "Demand"),
    "both unlabelled": margins("", ""),
    "the amounts in brackets": margins("RHS (supply)", "RHS (demand)"),
    "symbols": margins("a_i", "b_j"),
    "capacity at both ends": margins("Plant capacity", "Requirement"),
    "margins first": f",Supply,{TOP}|Demand,,90,140,70|Alby,120,4,7,9|Bors,180,8,3,6",
    "a blank column and row before them": f",{TOP},,Supply|Alby,4,7,9,,120|Bors,8,3,6,,180||Demand,90,140,70",
    "a label outside the names": f",,{TOP},Supply|From,Alby,4,7,9,120|,Bors,8,3,6,180|Demand,,90,140,70",
    "headings in the row above": (
        f"Mill,Buyer,,,Supply,Rent|,{TOP}|Alby,4,7,9,120,9000|Bors,8,3,6,180,700|Demand,90,140,70"
    ),
    "a list gives the other amounts": f",{TOP},Output|Alby,4,7,9,120|Bors,8,3,6,180||{NEEDS}",
    "grand totals below": f"{WHOLE}||Total supply,300|Total demand,300",
    "grand totals with no gap": f"{WHOLE}|Total supply,300|Total demand,300",
    "grand totals in one row": f"{WHOLE}||Total supply,300,Total demand,300",
    "a note below": f"{WHOLE}|All in euros",
    "fixed costs before the supply": (
        f",{TOP},Fixed cost ($),Supply|Alby,4,7,9,500,120|Bors,8,3,6,650,180|Demand,90,140,70"
    ),
    "an unknown label outside the names": (
        f",,{TOP},Varasto|Tehdas,Alby,4,7,9,120|Tehdas,Bors,8,3,6,180|Kysyntä,,90,140,70"
    ),
}
NAMES = {
    "row numbers first": f"No.,Mill,{TOP},Supply|1,Alby,4,7,9,120|2,Bors,8,3,6,180|,Demand,90,140,70",
    "row numbers that skip": f"#,Mill,{TOP},Supply|3,Alby,4,7,9,120|7,Bors,8,3,6,180|,Demand,90,140,70",
    "names in the last column": f"{TOP},Supply,|4,7,9,120,Alby|8,3,6,180,Bors|90,140,70,,Demand",
    "a column of regions too": (
        f"Mill,Region,{TOP},Supply|Alby,North,4,7,9,120|Bors,North,8,3,6,180|Demand,,90,140,70"
    ),
    "captions over groups of rows": (
        f",{TOP},Supply|North|Alby,4,7,9,120|South|Bors,8,3,6,180|Demand,90,140,70"
    ),
    "a gap after the names": f",,{TOP},Supply|Alby,,4,7,9,120|Bors,,8,3,6,180|Demand,,90,140,70",
    "a grid in two parts": f"Cost,Kemi,Lahti|Alby,4,7|Bors,8,3||Cost,Mora|Alby,9|Bors,6||{STOCK}||{NEEDS}",
}
GRIDS = {
    "zeros carry the margins": f"{BARE}||,{TOP},Supply|Alby,0,0,0,120|Bors,0,0,0,180|Demand,90,140,70",
    "an empty plan carries the margins": f"{BARE}||,{TOP},Supply|Alby,,,,120|Bors,,,,180|Demand,90,140,70",
    "a plan adds up to the amounts": f"{PLAN}||{WHOLE}",
    "a plan under a title about cost": f"Least cost|{PLAN}||Unit cost|{WHOLE}",
    "the product of two others": f"{WHOLE}||{PLAN}||Cost|,{TOP}|Alby,360,0,270|Bors,0,420,240",
    "a product of zeros": f"{WHOLE}||Shipments|{ZEROS}||Cost|{ZEROS}",
    "a copy": f"Cost|{BARE}||Cost|{WHOLE}",
    "a turned copy": f"Cost|{WHOLE}||Cost,Alby,Bors|Kemi,4,8|Lahti,7,3|Mora,9,6",
    "costs titled as a plan": f"Shipment plan|{WHOLE}",
    "an unrelated table": f"{WHOLE}||Driver,Age,Phone|Ann,34,555|Bo,51,556",
    "amounts compared with a plan's totals": (
        f"Cost|{BARE}||,{TOP},Ut|Alby,90,0,30,120,<=,120|Bors,0,140,40,180,<=,180|In,90,140,70|,=,=,=|,90,140,70"
    ),
    "a plan that ships less than the stock": (
        f"Cost|{BARE}||,{TOP},Shipped,Capacity|Alby,1,1,1,3,120|Bors,1,1,1,3,180|Received,2,2,2|Demand,90,140,70"
    ),
    "totals before the plan, and costs with no header": (
        f"Plants,Total,{TOP}|Alby,3,1,1,1|Bors,3,1,1,1||Totals:,,2,2,2||,Demands by store -->,90,140,70|"
        "Plants,Supply,Shipping costs from plant to store|Alby,120,4,7,9|Bors,180,8,3,6||"
        "Shipping:,37,12,10,15"
    ),
    "a Solver report first": (
        f"Cell,Name,Final Value,Reduced Cost|$B$2,Alby Kemi,90,0|$C$2,Alby Lahti,0,5||{WHOLE}"
    ),
    "a plan's totals by unknown words": (
        f"Cost|{BARE}||,{TOP},Tehty,Capacity|Alby,90,0,30,120,120|Bors,0,140,40,180,180|Saatu,90,140,70|Demand,90,140,70"
    ),
    "opportunity costs": f"{WHOLE}||Opportunity cost|,{TOP}|Alby,0,1,0|Bors,7,0,0",
    "reduced costs under an unknown title": f"{WHOLE}||,{TOP}|Alby,,-1,|Bors,7,,",
    "what a plan leaves": f"{WHOLE}||Depot,Excess capacity|Alby,0|Bors,0||,{TOP}|Unmet demand,0,0,0",
    "a row of fixed costs": f"Unit cost|{WHOLE}||,{TOP}|Fixed cost,500,600,700",
}
LISTS = {
    "a grid under a list": f"{STOCK}||{NEEDS}||{BARE}",
    "lists with no gap": f"{STOCK}|{NEEDS}|Cost|{BARE}",
    "lists that touch": f"Depot,Stock,Town,Need|Alby,120,Kemi,90|Bors,180,Lahti,140|,,Mora,70||{BARE}",
    "amounts in rows": f"Supply|Depot,Alby,Bors|Units,120,180||Demand|Town,{TOP}|Boxes,90,140,70||{BARE}",
    "both amounts in rows of one table": f",Alby,Bors,{TOP}|Supply,120,180|Demand,,,90,140,70||{BARE}",
    "one heading over the amounts": (
        f",Supply,,,Demand|Alby,120,,Kemi,90|Bors,180,,Lahti,140|,,,Mora,70||{BARE}"
    ),
    "one heading over the names": f"Supply,,,Demand|Alby,120,,Kemi,90|Bors,180,,Lahti,140|,,,Mora,70||{BARE}",
    "stacked under bare titles": f"Supply|Alby,120|Bors,180||Demand|Kemi,90|Lahti,140|Mora,70||{BARE}",
    "further columns of figures": f"Depot,Vans,Stock,Docks|Alby,5,120,2|Bors,6,180,4||{NEEDS}||{BARE}",
    "the same further columns in both lists": (
        "Supply|Depot,Capacity,Staff,Docks|Alby,120,5,2|Bors,180,6,4||"
        "Demand|Town,Weekly demand,Staff,Docks,Shelves (units)|Kemi,90,1,2,7|Lahti,140,3,1,8|Mora,70,2,2,5|"
        f"|{BARE}"
    ),
    "an unfamiliar heading over the amounts": f"Depot,Output|Alby,120|Bors,180||{NEEDS}||{BARE}",
    "no familiar heading at all": (
        f"Tehdas,Varasto|Alby,120|Bors,180||Kauppa,Tilaus|Kemi,90|Lahti,140|Mora,70||{BARE}"
    ),
    "one list of both": f"Label,Supply,Demand|Alby,120,0|Bors,180,0|Kemi,0,90|Lahti,0,140|Mora,0,70||{BARE}",
    "a column for the kind": (
        f"Node,Type,Quantity|Alby,plant,120|Bors,plant,180|Kemi,customer,90|Lahti,customer,140|Mora,customer,70||{BARE}"
    ),
    "needs with a minus sign": (
        f"Node,Supply/Demand|Alby,120|Bors,180|Kemi,-90|Lahti,-140|Mora,-70||From,To,Cost|{PAIRS}"
    ),
    "amounts with no names": f"{BARE}||Supply,120,180||Demand,90,140,70",
    "an unlabelled total": f"{STOCK}|,300||{NEEDS}||{BARE}",
    "a total in another language": f"{STOCK}|Yhteensä,300||{NEEDS}||{BARE}",
    "an average in another language": f"{STOCK}||{NEEDS}|Keskiarvo,100||{BARE}",
    "an objective with no gap": f"From,To,Cost|{PAIRS}||{STOCK}||{NEEDS}|Z,1290",
    "a figure after a gap": f"From,To,Cost|{PAIRS}||{STOCK}||{NEEDS}||Trucks,12",
    "names last": f"Stock,Depot|120,Alby|180,Bors||Need,Town|90,Kemi|140,Lahti|70,Mora||{BARE}",
    "unknown headings with units": (
        f"Depot,Varasto (t)|Alby,120|Bors,180||Town,Tarve (t)|Kemi,90|Lahti,140|Mora,70||{BARE}"
    ),
    "one heading in both lists": (
        f"Supply|Depot,Units per week|Alby,120|Bors,180||"
        f"Demand|Town,Units per week|Kemi,90|Lahti,140|Mora,70||{BARE}"
    ),
    "a unit over the amounts of both lists": (
        f"Supply,Tonnes|Alby,120|Bors,180||Demand,Tonnes|Kemi,90|Lahti,140|Mora,70||{BARE}"
    ),
    "a volume in tonnes": f"{STOCK}||Stop,Forecast volume (t)|Kemi,90|Lahti,140|Mora,70||{BARE}",
    "net supplies": f"Node,Net supply|Alby,120|Bors,180|Kemi,-90|Lahti,-140|Mora,-70||Tail,Head,Cost|{PAIRS}",
    "codes beside the names": f"Code,Depot,Stock|A1,Alby,120|B2,Bors,180||{NEEDS}||{BARE}",
}
LINKS = {
    "both ends headed like sources": f"Plant,Warehouse,Cost|{PAIRS}||{STOCK}||{NEEDS}",
    "an unfamiliar end": f"Depot,Clinic,Cost|{PAIRS}||{STOCK}||{NEEDS}",
    "names under a word for an amount": (
        f"Supply,Demand,Cost|{PAIRS}||{STOCK.replace('Depot', 'Supply')}||{NEEDS}"
    ),
    "no familiar heading": f"Mistä,Mihin,Hinta|{PAIRS}||{STOCK}||{NEEDS}",
    "no header": f"{PAIRS}||{STOCK}||{NEEDS}",
    "several columns about the source": (
        "depotLand,depotStreet,depotTown,to,cost|"
        + "|".join(f"Norland,{pair[0]} Street,{pair}" for pair in PAIRS.split("|"))
        + f"||{STOCK}||{NEEDS}"
    ),
    "an objective under the links": f"From,To,Cost|{PAIRS}|Z,,1290||{STOCK}||{NEEDS}",
    "a total under a name": f"From,To,Cost|{PAIRS}|Total cost,1290||{STOCK}||{NEEDS}",
    "a plan as a second list": f"From,To,Cost|{PAIRS}||From,To,Shipped|{PAIRS}||{STOCK}||{NEEDS}",
}
BOOKS = {
    "amounts outside the names": f",,90,140,70|,,{TOP}|120,Alby,4,7,9|180,Bors,8,3,6",
    "labelled amounts outside the names": f",Demand,90,140,70|Supply,,{TOP}|120,Alby,4,7,9|180,Bors,8,3,6",
    "captions in two rows": (
        f",Unit Cost,,Destination (Warehouse)|,,,{TOP}|,Source,Alby,4,7,9|,(Cannery),Bors,8,3,6|||"
        f",Shipment Quantity,,Destination (Warehouse)|,(Truckloads),,{TOP},Total Shipped,,Supply|"
        ",Source,Alby,90,0,30,120,=,120|,(Cannery),Bors,0,140,40,180,=,180|,,Total Received,90,140,70|"
        ",,,=,=,=,,,Total Cost|,,Demand,90,140,70,,,1290"
    ),
    "titles in corners, and gaps round the totals": (
        f"Unit Cost,{TOP}|{BODY}||Shipments,{TOP},,Total Out,,Supply|Alby,0,0,0,,0,=,120|"
        "Bors,0,0,0,,0,=,180||"
        "Total In,0,0,0|,=,=,=,,,,Total Cost|Demand,90,140,70,,,,0"
    ),
    "a plan titled by its products": (
        f"Cost of shipping ($ per product)|,Destinations|,{TOP}|Alby,$4,$7,$9|Bors,$8,$3,$6|"
        f"Number of products shipped|,{TOP},Total,Capacity|Alby,0,0,0,0,120|Bors,0,0,0,0,180|Total,0,0,0|"
        "Demand,90,140,70||Total cost of shipping,$0"
    ),
    "headings of two lines": (
        f",Cost per crate to the plant at|Grove,{TOP}|{BODY}||,Crates shipped,,,Crates,Crates|"
        f"Grove,{TOP},Shipped,Available|Alby,90,0,30,120,120|Bors,0,140,40,180,180|Received,90,140,70|Capacity,90,140,70"
    ),
    "a plan with other labels": f"Cost|{BARE}||Plan|,K,L,M,Supply|A,0,0,0,120|B,0,0,0,180|Demand,90,140,70",
    "a plan beside the costs, with no names of its own": (
        f",Costs,,,,Shipments|,{TOP},,{TOP},Sent,Supply|Alby,4,7,9,,90,0,30,120,120|Bors,8,3,6,,0,140,40,180,180|"
        ",,,,Demand,90,140,70"
    ),
    "grids that touch": (
        f"Cost,{TOP},Plan,{TOP}|Alby,4,7,9,Alby,0,0,0|Bors,8,3,6,Bors,0,0,0||{STOCK}||{NEEDS}"
    ),
    "an index written by a program": (
        f"Unnamed: 0,{TOP},supply|Alby,4.0,7.0,9.0,120.0|Bors,8.0,3.0,6.0,180.0|demand,90.0,140.0,70.0,NaN"
    ),
    "arcs beside a list of nodes": (
        "From,To,Ship,Unit Cost,,Nodes,Net Flow,,Supply/Demand|Alby,Kemi,90,4,,Alby,120,=,120|"
        "Alby,Lahti,0,7,,Bors,180,=,180|Alby,Mora,30,9,,Kemi,-90,=,-90|Bors,Kemi,0,8,,Lahti,-140,=,-140|"
        "Bors,Lahti,140,3,,Mora,-70,=,-70|Bors,Mora,40,6||,Total Cost,1290"
    ),
    "constraints beside the arcs": (
        "Origin,Destination,Unit cost,Flow,,Plant,Outflow,,Capacity|Alby,Kemi,4,90,,Alby,120,<=,120|"
        "Alby,Lahti,7,0,,Bors,180,<=,180|Alby,Mora,9,30|Bors,Kemi,8,0,,Region,Inflow,,Demand|"
        "Bors,Lahti,3,140,,Kemi,90,>=,90|Bors,Mora,6,40,,Lahti,140,>=,140|,,,,,Mora,70,>=,70"
    ),
    "potentials round a worked tableau": (
        f",{TOP},Supply,ui|Alby,4,7,9,120,0|Bors,8,3,6,180,-3|Demand,90,140,70,300|vj,4,6,9"
    ),
    "an objective under a caption": (
        f"Cost|{BARE}||,{TOP},Sent,,Capacity|Alby,90,0,30,120,<=,120|Bors,0,140,40,180,<=,180|"
        "Received,90,140,70|,>=,>=,>=|Demand,90,140,70||Objective to minimize|Total cost,1290"
    ),
    "constraints under captions beside the arcs": (
        "Origin,Destination,Unit cost,Flow,,Capacity constraints|Alby,Kemi,4,90,,Plant,Outflow,,Capacity|"
        "Alby,Lahti,7,0,,Alby,120,<=,120|Alby,Mora,9,30,,Bors,180,<=,180|Bors,Kemi,8,0|"
        "Bors,Lahti,3,140,,Demand constraints|Bors,Mora,6,40,,Region,Inflow,,Demand|"
        ",,,,,Kemi,90,>=,90|,,,,,Lahti,140,>=,140|,,,,,Mora,70,>=,70"
    ),
    "flow balances": (
        f"Cost|{BARE}||Node,In,Out,Net,Sign,RHS|Alby,0,120,-120,=,-120|Bors,0,180,-180,=,-180|"
        "Kemi,90,0,90,=,90|Lahti,140,0,140,=,140|Mora,70,0,70,=,70"
    ),
    "a comment and the sizes first": f"# two plants|2,3||{WHOLE}",
}
CASES = MARGINS | NAMES | GRIDS | LISTS | LINKS | BOOKS


@pytest.mark.parametrize("case", CASES)
def test_the_problem_is_found(case):
    read = reading(CASES[case])
    assert tableau(read.draft) == PROBLEM
    assert (read.faults, read.missing) == ((), ("times", "phases"))


@pytest.mark.parametrize(
    "text",
    [
        "4,7,9,120|8,3,6,180|90,140,70,",
        "4,7,9,120|8,3,6,180|90,140,70,300",
        "4,7,9,,120|8,3,6,,180||90,140,70",
        "Supply \\ Demand,90,140,70|120,4,7,9|180,8,3,6",
        "Demand / Supply,120,180|90,4,8|140,7,3|70,9,6",
        ",90,140,70|120,4,7,9|180,8,3,6",
        "2,3|4,7,9,120|8,3,6,180|90,140,70",
        "Capacity / Requirement,90,140,70|120,4,7,9|180,8,3,6",
        "4,7,9,120|8,3,6,180|90,140,70,0",
        "2 3|4 7 9 120|8 3 6 180|90 140 70 0",
        "2 3|120 180|90 140 70|4 7 9|8 3 6",
        "2;3|90;140;70|120;180|4;7;9|8;3;6",
        "2 3|    90 140 70|120 4 7 9|180 8 3 6",
        "120,180|90,140,70|4,7,9|8,3,6",
        "4,7,9|8,3,6||120,180||90,140,70",
        "4 7 9 120|8 3 6 180|90 140 70",
        "Cost|4,7,9|8,3,6||Supply|120,180||Demand|90,140,70",
    ],
)
def test_places_with_no_names_are_numbered_and_that_is_said(text):
    read = reading(text)
    supply, demand, costs = tableau(read.draft)
    assert ([*supply.values()], [*demand.values()], costs) == ([120, 180], [90, 140, 70], COSTS)
    assert [*supply] == ["Source 1", "Source 2"]
    assert "no names or labels" in warnings(read)


@pytest.mark.parametrize(
    "last", ["D", "T", "H", "M", "X", "I", "N", "kg", "Price", "Long Beach", "Supply Bay", "7"]
)
def test_a_place_may_be_called_like_a_unit_or_a_heading(last):
    text = f",Cost,,,Capacity|Plant,A,B,{last}|Alby,4,7,9,120|Bors,8,3,6,180|Demand,90,140,70"
    assert tableau(reading(text).draft) == (PROBLEM[0], {"A": 90, "B": 140, last: 70}, COSTS)


@pytest.mark.parametrize("gap", ["|", "||"])
def test_a_plain_title_announces_a_grid_whatever_its_names(gap):
    grids = {"Phase": ("II,I,I", "I,I,II"), "Time": ("1,2,3", "1,2,1"), "Cost": ("4,7,9", "8,3,6")}
    text = gap.join(
        f"{title},101,Weight Town,M|7,{first}|Item Bay,{second}" for title, (first, second) in grids.items()
    )
    draft = reading(text).draft
    assert (draft.names("sources"), draft.names("destinations")) == (
        ["7", "Item Bay"],
        ["101", "Weight Town", "M"],
    )
    assert [link[2:5] for link in draft.links[:2]] == [(2, 4, 1), (1, 7, 2)]


@pytest.mark.parametrize("title", ["{},", "{}|,"], ids=["in the corner", "above"])
@pytest.mark.parametrize(
    ("source", "destination"), [("Mode", "Mora"), ("Alby", "Mode"), ("Alby", "Distance")]
)
def test_a_place_may_be_called_like_a_title(title, source, destination):
    grids = {"Time": ("1,2,3", "1,2,1"), "Cost": ("4,7,9", "8,3,6"), "Phase": ("II,I,I", "I,I,II")}
    text = "||".join(
        f"{title.format(name)}Kemi,Lahti,{destination}|{source},{first}|Bors,{second}"
        for name, (first, second) in grids.items()
    )
    draft = reading(text).draft
    assert (tableau(draft)[2], draft.links[2][:5]) == (COSTS, (source, destination, 1, 9, 3))


def test_places_may_all_be_called_demand():
    text = ",Demand 1,Demand 2,Demand 3,Supply|Alby,4,7,11,120|Bors,8,3,11,180|Demand,90,140,230"
    assert tableau(reading(text).draft)[1:] == (
        {"Demand 1": 90, "Demand 2": 140, "Demand 3": 230},
        [[4, 7, 11], [8, 3, 11]],
    )


def test_grand_totals_under_another_grid_are_not_its_margins():
    text = f"Cost|{WHOLE}||Time,{TOP}|Alby,1,2,3|Bors,4,5,6|Total supply,300|Total demand,300"
    assert tableau(reading(text).draft) == PROBLEM


def test_coordinates_in_a_list_of_links_go_with_the_end_that_they_follow():
    rows = [f"{pair},{len(pair.split(',')[1])}.{ord(pair[5])},{ord(pair[5])}" for pair in PAIRS.split("|")]
    draft = reading(f"From,To,Cost,Lat,Lon|{'|'.join(rows)}").draft
    assert (draft.sources[0].lat, draft.destinations[0][3:5]) == (None, (4.75, 75))


def test_a_blank_last_cell_is_no_route_where_the_amounts_are_elsewhere():
    read = reading(f"{STOCK}||{NEEDS}||,{TOP}|Alby,4,7,9|Bors,8,3,")
    assert tableau(read.draft)[2] == [[4, 7, 9], [8, 3, None]]


def test_a_reading_by_position_and_unused_numbers_are_warned_about():
    read = reading(f"{WHOLE}||Driver,Age,Phone|Ann,34,555|Bo,51,556")
    assert "B2:D3 is read as the costs by its position" in warnings(read)
    assert "4 numbers in B7:C8 (“Age” and “Phone”) are not used" in warnings(read)
    assert not warnings(reading(f"Cost|{WHOLE}"))


def test_every_guess_keeps_its_reason():
    marks = upload(GRIDS["the product of two others"]).propose().mapping.marks
    reasons = {str(mark.area): mark.reason for mark in marks}
    assert reasons["E2:E3"] == "it is headed “Supply”"
    assert "add up to the stock or the needs" in reasons["B7:D8"]
    assert reasons["B12:D13"] == "it is B2:D3 times the plan in B7:D8"


OTHER = f",{TOP}|Alby,1,5,2|Bors,3,3,9"
QUESTIONS = {
    "two untitled grids": (f"{OTHER}||{WHOLE}", "2 grids could each hold the costs", "plan.csv, B6:D7"),
    "two titled grids": (f"Cost|{WHOLE}||Cost|{OTHER}", "2 grids could each hold", "plan.csv, B3:D4"),
    "distances alone": (f"Miles|{WHOLE}", "Are the distances the costs", "cost"),
    "two columns of stock": (
        f"Depot,Stock May,Stock June|Alby,1,120|Bors,2,180||{NEEDS}||Cost|{BARE}",
        "column B .* and column C .* each look like the supply",
        "column C (“Stock June”)",
    ),
    "unheaded numbers that would fit": (
        f"Cost|{BARE}||{NEEDS}||||||||||Varasto|120|180",
        "Nothing is headed as the supply, but the numbers in plan.csv, A20:A21 would fit",
        "plan.csv, A20:A21",
    ),
    "only a plan's margins would fit": (
        f"Cost|{BARE}||{NEEDS}||,{TOP},Varasto|Alby,90,0,30,120|Bors,0,140,40,180",
        "Nothing is headed as the supply, but the numbers in plan.csv, E12:E13 would fit",
        "plan.csv, E12:E13",
    ),
    "the corner against a margin of capacities": (
        f"Source,{TOP}|{BODY}|Capacity,90,140,70||Tehdas,Output|Alby,120|Bors,180",
        "the margin “Capacity” and the corner disagree",
        "rows",
    ),
    "a part of the cost and the whole": (
        "From,To,Linehaul cost,Total cost per unit|"
        + "|".join(pair[:-1] + "2," + pair[-1] for pair in PAIRS.split("|"))
        + f"||{STOCK}||{NEEDS}",
        "each look like the cost",
        "column D (“Total cost per unit”)",
    ),
    "the corner against the margin": (
        f"Source,{TOP}|{BODY}|Supply,90,140,70||Depot,Output|Alby,120|Bors,180".replace(
            "||Depot", "||Tehdas"
        ),
        "the margin “Supply” and the corner disagree",
        "rows",
    ),
}


@pytest.mark.parametrize("case", QUESTIONS)
def test_two_plausible_readings_are_asked_about(case):
    text, question, answer = QUESTIONS[case]
    with pytest.raises(UnansweredError, match=question) as asked:
        reading(text)
    assert tableau(reading(text, answers={asked.value.questions[0].key: answer}).draft) == PROBLEM


def test_choosing_one_of_two_problems_leaves_the_other_sheet_alone():
    other = "Cost,X,Y|P,1,2|Q,3,4||Depot,Stock|P,5|Q,6||Town,Need|X,7|Y,4"
    book = xlsx_file(First=other, Second=f"Cost|{WHOLE}")
    read = reading(book, answers={"cost grid": "Sheet “Second”, B3:D4"})
    assert tableau(read.draft) == PROBLEM
    assert "Sheet “First”: 8 numbers" in warnings(read)


def test_untitled_grids_of_clock_times_and_of_phases():
    draft = reading(
        f"{WHOLE}||,{TOP}|Alby,1:30,2:00,3:00|Bors,4:00,5:00,26:15||,{TOP}|Alby,1,2,1|Bors,2,2,1"
    ).draft
    assert tableau(draft, "time")[2] == [[1.5, 2, 3], [4, 5, 26.25]]
    assert tableau(draft, "phase")[2] == [[1, 2, 1], [2, 2, 1]]


def test_a_grid_of_unfamiliar_modes_is_asked_about():
    text = f"Cost|{WHOLE}||Mode|,{TOP}|Alby,mule,mule,boat|Bors,boat,mule,boat"
    draft = reading(text, answers={"phase of mule": "1", "phase of boat": "2"}).draft
    assert (tableau(draft, "phase")[2], draft.phase_names) == ([[1, 1, 2], [2, 1, 2]], ("Mule", "Boat"))


def test_a_capacity_that_goes_with_the_source_is_its_supply():
    rows = [f"{pair},{120 if 'Alby' in pair else 180}" for pair in PAIRS.split("|")]
    draft = reading(f"From,To,Cost,Capacity|{'|'.join(rows)}||{NEEDS}").draft
    assert (tableau(draft), {link.capacity for link in draft.links}) == (PROBLEM, {None})


def test_a_unit_says_what_an_unknown_heading_is():
    rows = "|".join(f"{pair},{pair[-1]}0" for pair in PAIRS.split("|"))
    links = reading(f"From,To,Frachtsatz (€/t),Laufzeit (h)|{rows}||{STOCK}||{NEEDS}")
    grids = reading(xlsx_file(Frete=WHOLE, Outra=f"Prazo (dias)|,{TOP}|Alby,40,70,90|Bors,80,30,60"))
    for read in (links, grids):
        assert (tableau(read.draft), tableau(read.draft, "time")[2]) == (
            PROBLEM,
            [[40, 70, 90], [80, 30, 60]],
        )
        assert "is read as the times" in warnings(read)


def test_stock_below_zero_is_a_fault_where_it_is_not_a_need():
    read = reading(f"Depot,Stock|Alby,-120|Bors,180||{NEEDS}||From,To,Cost|{PAIRS}")
    assert "supply is negative" in read.faults[0]


def test_a_sheet_called_route_is_the_road_only_beside_one_of_flights():
    book = {"Route": f"Cost|{WHOLE}", "Avion": f"Cost|{OTHER}"}
    assert [link.phase for link in reading(xlsx_file(**book)).draft.links] == [1] * 6 + [2] * 6
    assert "phases" in reading(xlsx_file(Route=book["Route"])).missing


def test_profits_are_not_silently_minimised():
    assert "least cost, not the most profit" in warnings(reading(f"Profit per unit|{WHOLE}"))


def test_files_of_costs_supplies_and_demands():
    draft = reading(costs=BARE, supply="Alby,120|Bors,180", demand=f"{TOP}|90,140,70").draft
    assert tableau(draft) == PROBLEM


def test_series_as_pandas_writes_them():
    read = reading(costs=BARE, supply=",0|Alby,120|Bors,180", demand=",0|Kemi,90|Lahti,140|Mora,70")
    assert tableau(read.draft) == PROBLEM


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            f"From,To,Cost|{PAIRS}|Kemi,Mora,1||{STOCK}||{NEEDS}",
            "row 8, column A: “Kemi” .* does not send goods on",
        ),
        (f"{STOCK}|Cork,40||{NEEDS}||Cost|{BARE}", "the cost grid lacks “Cork”"),
        (f"{STOCK}|Alby,5||{NEEDS}||{BARE}", "row 4, column A: the source “Alby” is listed twice"),
        (f"Supply,120,180,5,5||{NEEDS}||{BARE}", "4 columns do not match the 2 sources"),
        ("Some figures|7", "nothing says what its numbers are, from plan.csv, row 2, column A"),
    ],
)
def test_a_refusal_names_the_cause_and_the_cell(text, cause):
    with pytest.raises(InputError, match=cause):
        reading(text)


def test_a_first_figure_that_is_a_word_is_a_fault_not_a_header():
    read = reading(f"Depot,Stock|Alby,tbc|Bors,180||{NEEDS}||Cost|{BARE}")
    assert amounts(read.draft.sources) == {"Alby": "tbc", "Bors": 180}
    assert "row 2, column B: supply is “tbc”" in said(read)


def test_a_listed_place_that_no_link_joins_is_warned_about():
    assert "No link joins “Cork”" in warnings(reading(f"From,To,Cost|{PAIRS}||{STOCK}|Cork,40||{NEEDS}"))


def test_a_lone_file_s_name_gives_no_phase():
    assert reading(csv_file(f"From,To,Cost|{PAIRS}||{STOCK}||{NEEDS}", "air.csv")).missing == (
        "times",
        "phases",
    )
