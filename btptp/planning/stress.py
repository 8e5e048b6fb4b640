"""The chance that each plan is on time when link times slip."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from btptp.fleet.delays import Stretch, delayed_total
from btptp.fleet.fleet import Fleet
from btptp.fleet.replay import timetable_of
from btptp.model.exact import Number, fraction
from btptp.model.plan import Front, Plan
from btptp.model.records import PHASES
from btptp.model.trips import TripPlan
from btptp.planning.choice import figures
from btptp.planning.clock import Clock
from btptp.table import Table
from btptp.text import number, percent, titled

Floats: TypeAlias = NDArray[np.float64]


class Slip(NamedTuple):
    phase1_percent: Number
    phase2_percent: Number
    runs: int = 10_000
    seed: int = 1


class Risk(NamedTuple):
    on_time: float
    median: float
    percentile_90: float


def risks(plans: Sequence[Plan], deadline: Number, slip: Slip) -> Iterator[Risk]:
    """One plan at a time. A link slips alike in every plan, so differences between plans are not noise."""

    @lru_cache(maxsize=2000)
    def draws(link: int) -> Floats:
        return np.random.default_rng([slip.seed, link]).random(slip.runs)

    def stretch(link: int, phase: int) -> Floats:
        return 1 + slip[phase - 1] / 100 * draws(link)

    fleet = None
    for plan in plans:
        if isinstance(plan, TripPlan):
            fleet = fleet or Fleet(plan.problem)
            totals = delayed_total(fleet, timetable_of(plan), stretch)
        else:
            totals = _total_by_the_unit(plan, stretch)
        # Totals are in whole time steps, so with no slip they compare with the deadline exactly.
        per_unit = plan.columns.time_scale.per_unit
        median, high = np.quantile(totals, [0.5, 0.9]) / per_unit
        yield Risk(float((totals <= float(fraction(deadline) * per_unit)).mean()), float(median), float(high))


def _total_by_the_unit(plan: Plan, stretch: Stretch) -> Floats:
    columns, total = plan.columns, np.zeros(1)
    for phase in PHASES:
        start = total if columns.phase2_start is None or phase == 1 else float(columns.phase2_start)
        for link in (link for link in plan.links if columns.phase[link] == phase):
            total = np.maximum(total, start + float(columns.time[link]) * stretch(link, phase))
    return total


def cheapest_reliable(found: Sequence[Risk], confidence: float) -> int | None:
    return next((position for position, risk in enumerate(found) if risk.on_time >= confidence), None)


def assumptions(front: Front, slip: Slip) -> str:
    first, second = (f"{number(slip[phase - 1])}% for {front.problem.phase_name(phase)}" for phase in PHASES)
    sentences = [
        f"Each link runs late by a share of its time drawn evenly between zero and {first}, or {second}.",
        "Links are taken to slip independently; one storm that delays them all would be worse.",
    ]
    if not front.exact:
        sentences.append("A delay carries on to that vehicle's later trips.")
    if not front.exact and any(vehicle.window for vehicle in front.problem.vehicles):
        sentences.append("A trip that it pushes past closing time goes on, or leaves, at the next opening.")
    return " ".join([*sentences, f"{slip.runs:,} seeded runs."])


def stress_table(
    front: Front,
    chosen: int,
    deadline: Number,
    confidence: float,
    found: Sequence[Risk],
    start: datetime | None = None,
) -> Table:
    units = front.problem.units
    rows = [
        (
            k + 1,
            plan.total_time,
            plan.total_cost,
            round(100 * risk.on_time, 2),
            round(risk.median, 2),
            round(risk.percentile_90, 2),
        )
        for k, (plan, risk) in enumerate(zip(front, found, strict=False))
    ]
    times = (titled(label, units.time) for label in ("Median time", "90th percentile"))
    header = ("Plan", titled("Planned time", units.time), titled("Cost", units.cost), "On time (%)", *times)
    whole = len(found) == len(front)
    sentences = [] if whole else [f"Partial: stopped after {len(found):,} of {len(front):,} plans."]
    if chosen < len(found):
        sentences.append(
            f"Plan {chosen + 1} arrives {Clock(units.time, start).within(deadline)} in"
            f" {percent(found[chosen].on_time)} of runs."
        )
        if front[chosen].total_time == deadline and found[chosen].on_time < 1:
            sentences.append("It has no time to spare.")
    safe = cheapest_reliable(found, confidence)
    if safe is not None:
        sentences.append(
            f"The cheapest plan that is on time with {percent(confidence)} confidence is plan {safe + 1} "
            f"({figures(front[safe])}), on time in {percent(found[safe].on_time)}."
        )
    elif whole:
        best = percent(max(risk.on_time for risk in found))
        sentences.append(
            f"No plan on the front is on time with {percent(confidence)} confidence; the best reaches {best}."
        )
    risky = chosen < len(found) and found[chosen].on_time < confidence
    return Table("On-time chance", header, rows, " ".join(sentences), risky)
