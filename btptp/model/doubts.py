"""Data that is valid but probably not what was meant, with the change that would mend it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from btptp.model.draft import Draft
from btptp.model.estimates import (
    excess,
    great_circle,
    has_tiny_rates,
    lengths,
    lost_in_rounding,
    point_of,
    unlisted,
)
from btptp.model.exact import Number, tidy
from btptp.model.fields import FIELDS, TableName
from btptp.model.records import PHASES, SIDES, Cell, Link, Place, Side, Vehicle, each, rows_with
from btptp.text import counted, listed, number, plain


class Doubt(NamedTuple):
    text: str
    remedy: str = ""
    """Empty if no one change would mend it."""
    mend: Callable[[Draft], Draft] = lambda draft: draft


def doubts(draft: Draft) -> Iterator[Doubt]:
    live = [link for link in draft.links if not link.closed]
    all_times = set(each("time", live))
    costs, times = _stand_ins(set(each("cost", live))), _stand_ins(all_times)
    if suspects := [
        live[row] for row in sorted(rows_with("cost", costs, live) | rows_with("time", times, live))
    ]:
        yield Doubt(
            f"{listed([number(value) for value in sorted(costs | times)])} may stand for “no route” on "
            f"{counted(len(suspects), 'link')} ({listed([link.route for link in suspects], most=3)}). "
            "As it is, plans may use them.",
            "Close those links",
            partial(_closed, costs=costs, times=times),
        )
    odd = [time for time in all_times if isinstance(time, float) and round(time, 8) != time]
    if odd and draft.units.time == "h" and all(abs(time * 60 - round(time * 60)) < 1e-6 for time in odd):
        yield Doubt(
            "Times such as 5:20 are rounded to nine decimal places of an hour, so two totals that should tie "
            "can differ in the last place. In minutes they are exact.",
            "Convert the times to minutes",
            _in_minutes,
        )
    for vehicle in draft.vehicles if draft.units.quantity == "t" else ():
        if isinstance(vehicle.payload, int | float) and vehicle.payload >= 500:
            lighter = vehicle._replace(payload=tidy(vehicle.payload / 1000))
            yield Doubt(
                f"{vehicle.name} has a payload of {number(vehicle.payload)} t. It may have been typed in kg.",
                f"Divide the payload of {vehicle.name} by 1,000",
                partial(_with_row, table="vehicles", old=vehicle, new=lighter),
            )
    yield from _fleet_doubts(draft)
    for side, place in _swapped(draft):
        mended = place._replace(lat=place.lon, lon=place.lat)
        yield Doubt(
            f"{place.name} lies far from every other place. Its latitude and longitude may be swapped.",
            f"Swap them for {place.name}",
            partial(_with_row, table=side, old=place, new=mended),
        )
    if not draft.units.time and (draft.needs_start or any(vehicle.speed for vehicle in draft.vehicles)):
        yield Doubt(
            "No unit of time is named, so times are taken to be in hours.",
            "Name the unit “h”",
            lambda draft: replace(draft, units=draft.units._replace(time="h")),
        )


def _fleet_doubts(draft: Draft) -> Iterator[Doubt]:
    for row, vehicle in enumerate(draft.vehicles):
        name = draft.vehicle_title(row)
        if links := draft.left_out.get(vehicle):
            yield Doubt(
                f"{name} is not used on {counted(len(links), 'link')}"
                f" ({listed([link.route for link in links], most=3)}), where it has no time or no cost, and"
                " none can be estimated."
            )
        if vehicle.phase in PHASES and has_tiny_rates(vehicle) and _rounds_to_nothing(draft, row):
            yield Doubt(
                f"The rates of {name} are so small that some estimated costs would round to 0. Those keep"
                " three digits, and the others are rounded coarsely. Check the rates, or use a smaller"
                " unit of cost."
            )


def _rounds_to_nothing(draft: Draft, row: int) -> bool:
    if not draft.is_estimable or excess(draft):
        return False
    vehicle = draft.vehicles[row]
    links = [link for link in draft.links if link.phase == vehicle.phase and link.cost is None]
    km = [lengths(draft, vehicle, [link for link in links if link.price_for(vehicle.name) is None])]
    km += [reach.km for reach in unlisted(draft) if reach.row == row]
    return bool(lost_in_rounding(vehicle, np.concatenate(km)).any())


def _stand_ins(cells: set[Cell]) -> set[Number]:
    """Values such as 99999 or 1e8 that tower over all the others."""
    values = {cell for cell in cells if isinstance(cell, int | float)}
    suspects = {value for value in values if value >= 999 and re.fullmatch(r"9+|10{3,}", plain(value))}
    ordinary = max(values - suspects, default=0)
    return {value for value in suspects if ordinary and value >= 10 * ordinary}


def _swapped(draft: Draft) -> list[tuple[Side, Place[Cell]]]:
    """Places over 1,000 km from the middle, which swapping would bring ten times as near. At most three."""
    located = [(side, p, point) for side in SIDES for p in draft.places(side) if (point := point_of(p))]
    if len(located) < 3:
        return []
    points = np.array([point for *_, point in located], dtype=float)
    middle = np.median(points, axis=0)
    now, swapped = great_circle(middle, points), great_circle(middle, points[:, ::-1])
    suspects = np.flatnonzero((now > 1000) & (10 * swapped < now) & (abs(points[:, 1]) <= 90))
    return [located[k][:2] for k in suspects[:3]]


def _with_row(draft: Draft, table: TableName, old: object, new: object) -> Draft:
    changes: dict[str, Any] = {table: tuple(new if row == old else row for row in getattr(draft, table))}
    return replace(draft, **changes)


def _closed(draft: Draft, costs: set[Number], times: set[Number]) -> Draft:
    links = (
        link._replace(closed=True) if link.cost in costs or link.time in times else link
        for link in draft.links
    )
    return replace(draft, links=tuple(links))


def _in_minutes(draft: Draft) -> Draft:
    def minutes(hours: Cell) -> Cell:
        return tidy(round(hours * 60, 6)) if isinstance(hours, int | float) else hours

    def converted(vehicle: Vehicle[Cell]) -> Vehicle[Cell]:
        fields = [field for field in FIELDS["vehicles"] if field.type.measure == "time"]
        times: dict[str, Any] = {field.attribute: minutes(field.of(vehicle)) for field in fields}
        return vehicle._replace(**times)

    def retimed(link: Link[Cell]) -> Link[Cell]:
        adjusted = tuple(
            own._replace(added=tidy(round(own.added * 60, 6)) or 0) if own.measure == "time" else own
            for own in link.adjusted
        )
        return link._replace(time=minutes(link.time), adjusted=adjusted)

    return replace(
        draft,
        links=tuple(map(retimed, draft.links)),
        vehicles=tuple(map(converted, draft.vehicles)),
        phase2_start=minutes(draft.phase2_start),
        units=draft.units._replace(time="min"),
    )
