"""Which range means what: the plain value between a file's cells and a draft.

A range of figures is read against the ranges of names that run alongside it. Costs between a column of
sources and a row of destinations are a grid; costs beside a column of each are a list.
"""

from typing import NamedTuple

from btptp.findings import Finding
from btptp.model.fields import FIELDS
from btptp.reading.sheets.sheet import Area

IGNORE = "ignore"

NAME_ROLES = {
    "source": "Sources",
    "destination": "Destinations",
    "place": "Places of either kind",
    "item": "Items",
    "vehicle": "Vehicles",
    "setting": "Settings",
}
LINK_ROLES = {
    "cost": "Costs",
    "time": "Times",
    "phase": "Phases or modes",
    "distance": "Distances",
    "capacity": "Link capacities",
    "closed": "Closed links",
    "open": "Open links",
}
PLACE_ROLES = {
    "supply": "Stock",
    "demand": "Needs",
    **{field.key: field.label for field in FIELDS["destinations"]},
    "position": "Latitude, longitude",
    "cut off": "Cut off",
    "amount": "Stock or need",
    "kind": "Kind of place",
    "source lat": "Sources' latitudes",
    "source lon": "Sources' longitudes",
    "destination lat": "Destinations' latitudes",
    "destination lon": "Destinations' longitudes",
}
ITEM_ROLES = {field.key: field.label for field in FIELDS["items"]}
VEHICLE_FIELDS = {
    {"volume": "hold", "phase": "mode"}.get(field.key, field.key): field
    for field in FIELDS["vehicles"]
    if field.key != "estimate" and field.since <= 2
}
"""By role. "volume" and "phase" are taken by items and links, and the reader decides what to estimate."""
VEHICLE_ROLES = {role: field.label for role, field in VEHICLE_FIELDS.items()}
VEHICLE_ROLES |= {"rate": "Rate", "rate per": "What the rate is per"}
GROUPS = {
    "Names": NAME_ROLES,
    "Links": LINK_ROLES,
    "Places": PLACE_ROLES,
    "Items": ITEM_ROLES,
    "Fleet": VEHICLE_ROLES,
}
ROLES = {role: label for roles in GROUPS.values() for role, label in roles.items()}
ROLES |= {"value": "Settings' values", IGNORE: "Ignored"}
PHASED = ("cost", "time", "distance", "capacity", "closed", "open", "access", "cut off")
"""The roles that a range may hold for one phase only."""


class Mark(NamedTuple):
    """One range, and what it holds."""

    sheet: int
    area: Area
    role: str
    table: int = 0
    """Figures look for their names among the marks of their own table first."""
    phase: int | None = None
    heading: str = ""
    """The texts that head it, one to a line. They may give its unit."""
    reason: str = ""
    doubtful: bool = False
    """It rests on position alone, and nobody has confirmed it."""
    turned: bool = False
    """For a grid with no names: its columns are the sources."""

    @property
    def label(self) -> str:
        return ROLES[self.role] + (f", Phase {'I' * self.phase}" if self.phase else "")


class Mapping(NamedTuple):
    marks: tuple[Mark, ...] = ()
    answers: tuple[tuple[str, str], ...] = ()
    """The key of each question that has been settled, and the option chosen."""

    def answered(self, key: str, option: str) -> "Mapping":
        return self._replace(answers=tuple((dict(self.answers) | {key: option}).items()))


class Question(NamedTuple):
    """Two or more readings are plausible, and only the user can tell."""

    key: str
    text: str
    options: dict[str, str]
    """The words for each possible answer."""
    pressing: bool = True
    """Otherwise the file can be read without an answer, leaving out what it is about."""


class Proposal(NamedTuple):
    mapping: Mapping
    questions: tuple[Question, ...] = ()
    findings: tuple[Finding, ...] = ()
    is_corrected: bool = False
    """The user has pointed at ranges, in this copy of the report or an earlier one."""
