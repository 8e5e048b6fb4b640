"""The chosen plan, with everything that the orders, the workbook and the CSV say about it."""

from collections.abc import Sequence
from dataclasses import dataclass

from btptp.model.exact import Number
from btptp.model.plan import Front, Plan
from btptp.model.records import PHASES, Vehicle
from btptp.planning import choice, rounds, schedule
from btptp.planning.clock import NOT_MODELLED, Clock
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
        return self.limits.clock(self.front.problem.units)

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
            f"{schedule.phase_order(problem, self.clock)} {NOT_MODELLED}",
        ]
        if plan.trips:
            vehicles = [_described(vehicle, problem.units.quantity) for vehicle in problem.vehicles]
            sentences.append(" ".join(vehicles))
            sentences.append("Each starts at its first depot. Getting there is not timed or costed.")
        else:
            sentences.append("Vehicles are unlimited, and costs are by the unit sent.")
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
        return [
            f"{phase} to {to} from {listed(names, len(names))}" for (phase, to), names in groups.items()
        ] + [
            f"no {problem.phase_name(phase)} access at {listed(names, len(names))}"
            for phase in PHASES
            if (
                names := [
                    p.name
                    for p in (*problem.sources, *problem.destinations)
                    if not problem.can_reach(phase, p)
                ]
            )
        ]


def _described(vehicle: Vehicle[Number], unit: str) -> str:
    figures = (
        (vehicle.count, "available"),
        (vehicle.payload, unit),
        (vehicle.volume, "m³"),
        (vehicle.speed, "km/h"),
    )
    known = [amount(value, what) for value, what in figures if value is not None]
    return f"{vehicle.name}: {', '.join(known) or 'no limits'}."
