"""The fields of places, items and vehicles, each described once. Names and amounts are not among them."""

import keyword
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, TypeAlias

from btptp.model.estimates import DETOUR
from btptp.model.field_types import (
    Access,
    Degrees,
    FieldType,
    Numeric,
    Phase,
    Positive,
    Rank,
    Text,
    Whole,
    YesNo,
)
from btptp.model.records import PHASES, Cell, Item, Place, Units, Vehicle
from btptp.model.tables import Tables
from btptp.text import titled

TableName: TypeAlias = Literal["sources", "destinations", "items", "vehicles"]

_FIXED_UNITS = {"distance": "km", "volume": "m³", "speed": "km/h"}


class Field(NamedTuple):
    key: str
    """Its name in the problem file, in an edit and in a fault's location."""
    label: str
    type: FieldType
    help: str = ""
    need: Callable[[Any], str | None] = lambda _: None
    """Says what is wrong with a row that leaves it blank. Its type checks a value that is given."""
    since: int = 2
    """The first version of the problem file that has it."""
    by_phase: Mapping[Cell, object] | None = None
    """What a blank stands for, in a vehicle of each phase."""
    asked: tuple[int, ...] = ()
    """The phases whose vehicle is asked for it, when the files list no fleet."""

    @property
    def attribute(self) -> str:
        return f"{self.key}_" if keyword.iskeyword(self.key) else self.key

    def of(self, row: object) -> Any:
        return getattr(row, self.attribute)

    def shown(self, tables: Tables[Cell], row: object) -> str:
        return self.type.shown(tables, self.of(row))

    def unit(self, units: Units) -> str:
        return (_FIXED_UNITS | units._asdict()).get(self.type.measure, "")

    def title(self, units: Units) -> str:
        """A column's title: "Payload (t)", or for a rate, "USD per km"."""
        if self.type.measure == "cost":
            return self.label.replace("Cost", units.cost or "Cost")
        return titled(self.label, self.unit(units))


def _always(_: object) -> str:
    return "is missing"


def _to_locate(place: Place[Cell]) -> str | None:
    return None if place.lat is None and place.lon is None else "is missing"


def _to_estimate(vehicle: Vehicle[Cell]) -> str | None:
    return "is missing, and is needed to estimate links" if vehicle.estimate else None


def _to_load(vehicle: Vehicle[Cell]) -> str | None:
    return _to_estimate(vehicle) if vehicle.count is None else "is missing, and is needed to plan its trips"


def _to_price(vehicle: Vehicle[Cell]) -> str | None:
    has_no_rate = vehicle.estimate and vehicle.cost_per_hour is None
    return "is missing; it or a cost per hour is needed to estimate links" if has_no_rate else None


_DEGREES = "In decimal degrees. Coordinates are used for the map and for estimated links."
_RATES = "An estimated cost needs at least one of the two rates, and a payload."

NAME = Field("name", "Name", Text(), since=1)
_OF_A_PLACE = (
    Field("lat", "Latitude", Degrees(90), _DEGREES, _to_locate, since=1),
    Field("lon", "Longitude", Degrees(180), _DEGREES, _to_locate, since=1),
    Field(
        "access",
        "Access",
        Access(),
        "The phase that can serve this place; its other links are closed. Blank means both.",
    ),
)
_OF_A_DESTINATION = (
    Field("people", "People", Numeric(), "A blank need is the people divided by the item's people per unit."),
    Field("priority", "Priority", Rank(), "Priority 1 is served first when stock is short.", since=1),
    *_OF_A_PLACE,
)
_OF_AN_ITEM = (
    Field("unit", "Unit", Text(), "What its stock and need are counted in, such as t or pcs."),
    Field("weight", "Weight of one unit", Positive("quantity"), "Links are paid for by weight.", _always),
    Field(
        "volume",
        "Volume of one unit",
        Numeric("volume"),
        "Needed only if a vehicle fills up before it is too heavy.",
    ),
    Field(
        "people_per_unit",
        "People per unit",
        Positive(),
        "How many people one unit serves. It fills in blank needs.",
    ),
)
_OF_A_VEHICLE = (
    Field("phase", "Phase", Phase(), "Each phase has one kind of vehicle.", _always),
    Field("count", "Count", Whole(), "How many there are. Blank means no limit.", asked=PHASES),
    Field(
        "payload",
        "Payload",
        Positive("quantity"),
        "The most weight that one trip carries.",
        _to_load,
        asked=PHASES,
    ),
    Field("volume", "Volume", Positive("volume"), "The most room that one trip has. Blank means no limit."),
    Field(
        "speed",
        "Speed",
        Positive("speed"),
        "Its average speed. An estimated time needs it.",
        _to_estimate,
        asked=PHASES,
    ),
    Field("detour", "Detour", Positive(), "The way travelled divided by the straight line.", by_phase=DETOUR),
    Field("handling", "Handling", Numeric("time"), "Time added to each trip, for loading and unloading."),
    Field("cost_per_km", "Cost per km", Numeric("cost"), _RATES, _to_price, asked=(1,)),
    Field("cost_per_hour", "Cost per hour", Numeric("cost"), _RATES, asked=(2,)),
    Field(
        "range", "Range", Positive("distance"), "The furthest that it goes, one way. Blank means no limit."
    ),
    Field(
        "estimate",
        "Estimate links",
        YesNo(blank=False),
        "With yes, every pair within range with no link in this phase gets one, from its coordinates.",
    ),
)
FIELDS: dict[TableName, tuple[Field, ...]] = {
    "sources": _OF_A_PLACE,
    "destinations": _OF_A_DESTINATION,
    "items": _OF_AN_ITEM,
    "vehicles": _OF_A_VEHICLE,
}
"""In the order in which they are shown."""
LATEST = max(field.since for fields in FIELDS.values() for field in fields)


@cache
def stored_fields(table: TableName, version: int = LATEST) -> tuple[Field, ...]:
    """The name and the fields that a version of the problem file has, in the order of their record."""
    order = {"items": Item._fields, "vehicles": Vehicle._fields}.get(table, Place._fields)
    fields = {field.attribute: field for field in (NAME, *FIELDS[table]) if field.since <= version}
    return tuple(fields[attribute] for attribute in order if attribute in fields)


def heading(key: str) -> str:
    """What the problem workbook and the faults call a field. Stored workbooks hold it, unlike a label."""
    return {"lat": "Latitude", "lon": "Longitude"}.get(key, key.replace("_", " ").capitalize())
