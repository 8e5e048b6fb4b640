"""What changes from one plan to another. The plans may belong to a problem and a scenario of it."""

from btptp.model.exact import Number, difference
from btptp.model.plan import Plan
from btptp.model.records import PHASES
from btptp.planning.clock import Clock
from btptp.planning.schedule import last_arrivals
from btptp.table import Table
from btptp.text import amount, fixed, listed, percent, signed, titled

Names = tuple[str, str]


def figures_of(plan: Plan) -> list[tuple[str, Number]]:
    """Its totals, and each phase's time, cost and load, with their labels."""
    units = plan.problem.units
    figures = [
        (titled("Total time", units.time), plan.total_time),
        (titled("Total cost", units.cost), plan.total_cost),
    ]
    for phase in PHASES:
        name = plan.problem.phase_name(phase)
        figures += [
            (titled(f"{name} time", units.time), plan.phase_time(phase)),
            (titled(f"{name} cost", units.cost), plan.phase_cost(phase)),
            (titled(f"{name} load", units.quantity), plan.phase_load(phase)),
        ]
    return figures


def figure_changes(old: Plan, new: Plan, names: Names) -> Table:
    rows = [
        (label, fixed(a), fixed(b), signed(difference(b, a)), relative(a, b))
        for (label, a), (_, b) in zip(figures_of(old), figures_of(new), strict=True)
    ]
    return Table("Figures", ("Figure", *names, "Change", "Change (%)"), rows)


def relative(old: Number, new: Number) -> str:
    if old == new or not old:
        return ""
    share = abs(new - old) / old
    return ("+" if new > old else "−") + percent(share, under="<", over=">")


def shipment_changes(old: Plan, new: Plan, names: Names) -> Table:
    before, after = ({load.link.key: load.quantity for load in plan.loads()} for plan in (old, new))
    unit = old.problem.units.quantity
    rows = [
        (old.problem.phase_name(key[2]), *key[:2], a, b, difference(b, a))
        for key in before | after
        if (a := before.get(key, 0)) != (b := after.get(key, 0))
    ]
    header = ("Phase", "From", "To", *(titled(name, unit) for name in (*names, "Change")))
    return Table("Shipments that differ", header, rows)


def arrival_changes(old: Plan, new: Plan, names: Names, clock: Clock | None = None) -> Table:
    """Destinations whose last load arrives at another time, the longest extra wait first."""
    unit = old.problem.units.time
    before, after = last_arrivals(old), last_arrivals(new)
    rows = [
        (name, time, after[name], difference(after[name], time))
        for name, time in before.items()
        if name in after and after[name] != time
    ]
    rows.sort(key=lambda row: -row[3])
    later = [f"{name} (+{amount(wait, unit)})" for name, _, _, wait in rows if wait > 0]
    summary = (
        f"Waiting longer under {names[1]}: {listed(later, most=4)}."
        if later
        else f"Nobody waits longer under {names[1]}."
    )
    clock = clock or Clock(unit)
    shown = [(name, clock.cell(a), clock.cell(b), wait) for name, a, b, wait in rows]
    header = ("Destination", *map(clock.heading, names), titled("Change", unit))
    return Table("Who waits", header, shown, summary)
