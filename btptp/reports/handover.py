"""The chosen plan, with everything that the orders, the workbook and the CSV say about it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from btptp.model.exact import Number
from btptp.model.plan import Front, Plan
from btptp.model.problem import Problem
from btptp.model.records import PHASES, Units, Vehicle
from btptp.planning import choice, rounds, schedule
from btptp.planning.clock import Clock
from btptp.table import Table
from btptp.text import amount, counted, listed

_SHORTAGE = {
    "proportional": "Where stock is short, it is shared by priority and then at an equal fill rate.",
    "cheapest": "Where stock is short, the places that are dear or slow to reach go without.",
    "reachable": "Where stock is short, it is shared by priority and then evenly, among the places in reach.",
}


@dataclass(frozen=True)
class Handover:
    front: Front
    chosen: int | None
    """With none chosen, the dispatch list has every plan, and the others describe the balanced one."""
    limits: choice.Limits = choice.Limits()  # noqa: RUF009 (a tuple)
    note: str = ""
    analyses: tuple[Table, ...] = ()
    decimal_comma: bool = False
    gains: Sequence[rounds.Gain] = ()

    @property
    def position(self) -> int:
        return choice.knee(self.front) if self.chosen is None else self.chosen

    @property
    def plan(self) -> Plan:
        return self.front[self.position]

    @property
    def clock(self) -> Clock:
        problem = self.front.problem
        return Clock(problem.units.time, self.limits.start or problem.start_time)

    @property
    def warning(self) -> str:
        return choice.partial(self.front)

    @property
    def reason(self) -> str:
        return choice.reason(self.front, self.position, self.limits)

    @property
    def price_of_speed(self) -> str:
        return choice.price_of_speed(self.front, self.position)

    @property
    def bottleneck(self) -> str:
        more = rounds.what_more_would_save(self.front.problem, self.gains)
        return f"{schedule.what_holds_it_back(self.plan)} {more}".strip()

    @property
    def assumptions(self) -> list[str]:
        plan, problem = self.plan, self.front.problem
        sentences = [
            choice.how_sure(self.front, self.position),
            f"{schedule.phase_order(problem, self.clock)} {schedule.not_modelled(plan)}",
        ]
        if plan.trips:
            sentences += [_described(vehicle, problem.units, self.clock) for vehicle in problem.vehicles]
            if any(vehicle.base is None for vehicle in problem.fleet):
                who = "One with no base" if any(vehicle.base for vehicle in problem.fleet) else "Each"
                sentences.append(f"{who} starts at its first depot. Getting there is not timed or costed.")
            if problem.add_handling:
                sentences.append("Each vehicle's handling is added to the times that were typed.")
        else:
            sentences.append("Vehicles are unlimited, and costs are by the unit sent.")
            if problem.version > 2 and problem.vehicles:
                sentences.append(
                    "Each link is priced by its cheapest vehicle, full. Bases and hire are ignored."
                )
        if estimated := schedule.estimated_loads(plan):
            links = counted(len(estimated), "link")
            sentences.append(f"{links} in use with an estimated time or cost, listed at the end.")
        if any(goods.surplus < 0 for goods in problem.columns.goods):
            sentences.append(_SHORTAGE[problem.shortage])
        if problem.require_both_phases and self.front.exact:
            sentences.append("Only plans that use both phases were considered.")
        return list(filter(None, sentences))

    @property
    def closed_links(self) -> list[str]:
        """Every one, grouped so that many fit on a page."""
        problem = self.front.problem
        groups: dict[tuple[str, str], list[str]] = {}
        for phase in PHASES:
            for link in problem.links:
                if link.closed and link.phase == phase:
                    groups.setdefault((problem.phase_name(phase), link.destination), []).append(link.source)
        lines = [f"{phase} to {to} from {listed(names, len(names))}" for (phase, to), names in groups.items()]
        barred = _barred(problem)
        return lines + [f"no {who} access at {listed(names, len(names))}" for who, names in barred.items()]


def _barred(problem: Problem) -> dict[str, list[str]]:
    """The places that shut out each phase, or that let in a phase but shut out one of its kinds."""
    found: dict[str, list[str]] = {}
    for phase in PHASES:
        for place in (*problem.sources, *problem.destinations):
            if problem.can_reach(phase, place):
                shut_out = [v.name for v in problem.vehicles_in(phase) if not place.admits(v)]
            else:
                shut_out = [problem.phase_name(phase)]
            for name in dict.fromkeys(shut_out):
                found.setdefault(name, []).append(place.name)
    return found


def _described(vehicle: Vehicle[Number], units: Units, clock: Clock) -> str:
    """One row of the fleet: what it is, where and when it works, and its rates."""
    figures = (
        (vehicle.count, "available"),
        (vehicle.payload, units.quantity),
        (vehicle.volume, "m³"),
        (vehicle.speed, "km/h"),
    )
    known = [amount(value, what) for value, what in figures if value is not None]
    rates = [
        f"{amount(rate, units.cost, exactly=True)} {per}"
        for rate, per in zip(vehicle.rates, ("a km", "an hour", "a trip", "a day"), strict=True)
        if rate is not None
    ]
    parts = [", ".join(known), ", ".join(_terms(vehicle, clock)), listed(rates)]
    return f"{vehicle.name}: {'; '.join(filter(None, parts)) or 'no limits'}."


def _terms(vehicle: Vehicle[Number], clock: Clock) -> Iterator[str]:
    if vehicle.base is not None:
        yield f"based at {vehicle.base}"
    if vehicle.from_:
        yield f"free from {clock.at(vehicle.from_)}"
    if isinstance(vehicle.hours, tuple):
        yield f"works {' to '.join(vehicle.hours)}"
        yield "may stop on the way" if vehicle.stops_overnight else "at a depot by closing"
    if vehicle.serves is not None:
        yield f"serves only {listed(vehicle.serves)}" if vehicle.serves else "serves no place"
