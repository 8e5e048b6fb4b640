"""The fields of places, items and vehicles, each described once. Names and amounts are not among them."""

import keyword
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, TypeAlias

from btptp.model.estimates import DETOUR
from btptp.model.field_types import (
    Access,
    Adjustments,
    Degrees,
    FieldType,
    Hours,
    Names,
    Numeric,
    Phase,
    Positive,
    Prices,
    Rank,
    Source,
    Text,
    Whole,
    YesNo,
)
from btptp.model.records import OVERNIGHT, PHASES, Cell, Item, Place, Units, Vehicle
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
    return "is missing, and is needed to plan its trips" if vehicle.needs_trips else _to_estimate(vehicle)


def _to_price(vehicle: Vehicle[Cell]) -> str | None:
    has_no_rate = vehicle.estimate and all(rate is None for rate in vehicle.rates)
    return (
        "is missing; it or a cost per hour, trip or day is needed to estimate links" if has_no_rate else None
    )


_DEGREES = "In decimal degrees. Coordinates are used for the map and for estimated links."
_RATES = "An estimated cost needs at least one rate, and a payload."

NAME = Field("name", "Name", Text(), since=1)
_OF_A_PLACE = (
    Field("lat", "Latitude", Degrees(90), _DEGREES, _to_locate, since=1),
    Field("lon", "Longitude", Degrees(180), _DEGREES, _to_locate, since=1),
    Field(
        "access",
        "Access",
        Access(),
        "The phases or kinds of vehicle that can serve this place. Blank means all.",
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
    Field(
        "phase",
        "Phase",
        Phase(),
        "A phase may have several rows, each with a count. Name a second row of Lorry “Lorry (2)”.",
        _always,
    ),
    Field("count", "Count", Whole(), "How many there are. Blank means no limit.", asked=PHASES),
    Field(
        "payload",
        "Payload",
        Positive("quantity"),
        "The most weight that one trip carries.",
        _to_load,
        asked=PHASES,
    ),
    Field(
        "speed",
        "Speed",
        Positive("speed"),
        "Its average speed. An estimated time needs it.",
        _to_estimate,
        asked=PHASES,
    ),
    Field(
        "base", "Base", Source(), "The source where it is parked. Blank: where it is first needed.", since=3
    ),
    Field(
        "hours", "Hours", Hours(), "When it may move, such as 06:00-18:00. Blank means at any hour.", since=3
    ),
    Field("handling", "Handling", Numeric("time"), "Time added to each trip, for loading and unloading."),
    Field("cost_per_km", "Cost per km", Numeric("cost"), _RATES, _to_price, asked=(1,)),
    Field("cost_per_hour", "Cost per hour", Numeric("cost"), _RATES, asked=(2,)),
    Field(
        "cost_per_trip", "Cost per trip", Numeric("cost"), "Added to the other rates, out and back.", since=3
    ),
    Field(
        "cost_per_day",
        "Cost per day",
        Numeric("cost"),
        "Paid for each date from its first departure to its last arrival.",
        since=3,
    ),
    Field(
        "estimate",
        "Estimate links",
        YesNo(blank=False),
        "With yes, every pair within range with no link in this phase gets one, from its coordinates.",
    ),
    Field("volume", "Volume", Positive("volume"), "The most room that one trip has. Blank means no limit."),
    Field(
        "range", "Range", Positive("distance"), "The furthest that it goes, one way. Blank means no limit."
    ),
    Field("detour", "Detour", Positive(), "The way travelled divided by the straight line.", by_phase=DETOUR),
    Field(
        "from", "Available from", Numeric("time"), "It does nothing until this long after the start.", since=3
    ),
    Field(
        "overnight",
        "Stops overnight",
        YesNo(blank=None),
        "With no, a trip and the way back must fit in one day's hours.",
        since=3,
        by_phase=OVERNIGHT,
    ),
    Field(
        "serves",
        "Serves only",
        Names("destinations"),
        "The only destinations that it may go to, with ; between them. Blank means all.",
        since=3,
    ),
)
TRIP_COST = Field(
    "trip_cost",
    "Cost per trip",
    Prices(),
    "Out and back: one price, or one for each kind, as in Lorry: 420; 4x4: 110.",
    since=3,
)
LINK_KINDS = Field("vehicles", "Only these kinds", Names(), "With ; between them. Blank means all.", since=3)
OF_A_LINK = (TRIP_COST, LINK_KINDS, Field("adjusted", "Adjusted", Adjustments(), since=3))
"""Those that concern kinds of vehicle. A link's other fields are plain cells."""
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
