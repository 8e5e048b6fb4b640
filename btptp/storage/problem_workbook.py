"""A problem as a workbook or as CSV, in layouts that the reader takes back."""

from collections.abc import Sequence

from btptp.model.document import format_of
from btptp.model.fields import FIELDS, OF_A_LINK, TableName, heading, stored_fields
from btptp.model.records import AMOUNT, LINK_FIELDS, SIDES, Cell, Link
from btptp.model.tables import Tables
from btptp.storage.problem_json import FORMAT
from btptp.storage.text_table import csv_bytes
from btptp.storage.xlsx import workbook
from btptp.table import Table

SETTINGS_HEADER = ("Setting", "Value")


def problem_tables(tables: Tables[Cell]) -> list[Table]:
    """Each format adds columns or sheets to those of the one before."""
    given, version = tables.given, format_of(tables)
    names = [*FIELDS] if version > 1 else SIDES
    lists = [_list(given, name, version) for name in names]
    return [_links(given, version), *lists, Table("Settings", SETTINGS_HEADER, _settings_rows(given))]


def _cell(value: Cell | tuple[object, ...]) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return " and ".join(map(str, value)) or "none"
    return value


def _links(tables: Tables[Cell], version: int) -> Table:
    rows = [
        [
            None if cell is False or cell == () else _cell(cell)
            for cell in link[: len(LINK_FIELDS[min(version, 2)])]
        ]
        for link in tables.links
    ]
    if version > 2:
        for row, link in zip(rows, tables.links, strict=True):
            row += [field.type.written(tables, field.of(link)) for field in OF_A_LINK]
    return Table("Links", [*map(heading, LINK_FIELDS[version])], rows)


def _list(tables: Tables[Cell], name: TableName, version: int) -> Table:
    """The sheet of the sources, destinations, items or vehicles. A place's amounts follow its name."""
    fields, records = stored_fields(name, version), getattr(tables, name)
    header = [heading(field.key) for field in fields]
    rows = [[_cell(field.type.written(tables, field.of(record))) for field in fields] for record in records]
    if name == "sources" or name == "destinations":
        amount = heading(AMOUNT[name])
        header[1:1] = [f"{amount}: {item.name}" for item in tables.items] or [amount]
        for row, place in zip(rows, records, strict=True):
            row[1:1] = place.amounts
    return Table(name.capitalize(), header, rows)


def _settings_rows(tables: Tables[Cell]) -> list[tuple[str, Cell]]:
    return [
        ("Format", FORMAT),
        ("Version", format_of(tables)),
        ("Name", tables.name),
        *((f"Unit of {measure}", unit) for measure, unit in tables.units._asdict().items()),
        ("Name of Phase I", tables.phase_names[0]),
        ("Name of Phase II", tables.phase_names[1]),
        ("Both phases must ship", "yes" if tables.require_both_phases else "no"),
        ("Shortage rule", tables.shortage),
        *([] if tables.phase2_start is None else [("Phase II starts at", tables.phase2_start)]),
        *([] if tables.start is None else [("Start", tables.start)]),
        *([("Add handling", "yes")] if tables.add_handling else []),
    ]


def problem_workbook(tables: Tables[Cell]) -> bytes:
    return workbook(problem_tables(tables))


def relief_template() -> bytes:
    """Stock, needs, items and a fleet, as an officer would list them."""
    places = ("Latitude", "Longitude", "Rice (t)", "Tarpaulins (pcs)")
    fleet = (
        "Number",
        "Payload (t)",
        "Speed (km/h)",
        "Loading time (h)",
        "Cost per km (USD)",
        "Cost per hour (USD)",
    )
    sheets: list[tuple[str, Sequence[str], Sequence[Sequence[Cell]]]] = [
        (
            "Stock",
            ("Warehouse", *places),
            [("Main depot", 27.70, 85.36, 40, 1500), ("West depot", 27.68, 84.43, 20, 600)],
        ),
        (
            "Needs",
            ("Village", *places, "Road access"),
            [
                ("River town", 27.91, 84.89, 24, 800, "yes"),
                ("Hill market", 28.00, 84.63, 18, 600, "yes"),
                ("High ridge", 28.20, 84.74, 6, 300, "no"),
            ],
        ),
        ("Items", ("Item", "Unit weight (kg)"), [("Tarpaulins", 4)]),
        (
            "Fleet",
            ("Vehicle", *fleet),
            [("Truck", 6, 8, 30, 1, 1.8, None), ("Helicopter", 1, 3.5, 200, 0.5, None, 3200)],
        ),
    ]
    return workbook(Table(*sheet, "Illustrative figures: overwrite them with your own.") for sheet in sheets)


def grids_template(example: Tables[Cell]) -> bytes:
    """Cost, time and phase grids. The example must have one link on every pair."""
    links = {(link.source, link.destination): link for link in example.links}
    across = example.names("destinations")

    def grid(field: str) -> list[list[Cell]]:
        return [
            [name, *(getattr(links[name, to], field) for to in across)] for name in example.names("sources")
        ]

    costs = [[*row, *place.amounts] for row, place in zip(grid("cost"), example.sources, strict=True)]
    demands = ["Demand", *(place.amounts[0] for place in example.destinations), None]
    others = [Table(field.capitalize(), ("", *across), grid(field)) for field in ("time", "phase")]
    return workbook([Table("Cost", ("", *across, "Supply"), [*costs, demands]), *others])


def links_template(example: Tables[Cell]) -> bytes:
    supply, demand = (
        {place.name: place.amounts[0] for place in side} for side in (example.sources, example.destinations)
    )
    rows = [(*link[:5], supply[link.source], demand[link.destination]) for link in example.links]
    return csv_bytes([(*map(heading, Link._fields[:5]), "Supply", "Demand"), *rows])
