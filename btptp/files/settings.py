"""The Settings sheet of the problem workbook."""

from btptp.errors import InputError
from btptp.files.blocks import SettingsBlock
from btptp.files.problem_json import FORMAT, VERSION, check_version
from btptp.files.sheet import Spot
from btptp.files.values import flag
from btptp.model.document import from_document
from btptp.model.draft import Draft, Tables
from btptp.model.records import Cell, Units


def settings_rows(tables: Tables[Cell]) -> list[tuple[str, Cell]]:
    return [
        ("Format", FORMAT),
        ("Version", VERSION),
        ("Name", tables.name),
        *((f"Unit of {measure}", unit) for measure, unit in tables.units._asdict().items()),
        ("Name of Phase I", tables.phase_names[0]),
        ("Name of Phase II", tables.phase_names[1]),
        ("Both phases must ship", "yes" if tables.require_both_phases else "no"),
        ("Shortage rule", tables.shortage),
    ]


def read_settings(block: SettingsBlock) -> Draft:
    """A draft that has the settings and nothing else."""
    key, value = block.columns[:2]
    spots = {block.sheet.text(row, key).casefold(): Spot(block.sheet, row, value) for row in block.rows}
    spots = {name: spot for name, spot in spots.items() if spot.raw != ""}
    text = {name: spot.text for name, spot in spots.items()}
    if "version" in text:
        check_version(int(text["version"]) if text["version"].isdecimal() else text["version"], VERSION)
    document = {
        "name": text.get("name"),
        "units": {measure: text.get(f"unit of {measure}") for measure in Units._fields},
        "phase_names": [text.get("name of phase i", ""), text.get("name of phase ii", "")],
        "require_both_phases": "both phases must ship" not in spots or flag(spots["both phases must ship"]),
        "shortage": text.get("shortage rule", "proportional").casefold(),
    }
    try:
        return from_document(document | {"sources": [], "destinations": [], "links": []})
    except InputError as error:
        raise InputError(f"{block}: {error}") from None
