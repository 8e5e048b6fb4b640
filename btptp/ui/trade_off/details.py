"""The chosen plan in full."""

import streamlit as st

from btptp.charts import timeline
from btptp.charts.geography import CREDIT
from btptp.charts.map import map_figure
from btptp.charts.scene import scene_of
from btptp.model.exact import Number
from btptp.model.plan import Front, Load, Plan
from btptp.model.records import PHASES, Item, Link
from btptp.planning import choice, comparison, coverage, rounds, schedule
from btptp.planning.balances import balances
from btptp.planning.clock import Clock, has_clock
from btptp.planning.dispatch import movements_table
from btptp.table import Table
from btptp.text import amount, listed
from btptp.ui import show
from btptp.ui.trade_off.picker import plan_name

WIDEST_MATRIX = 60
MOST_UNFILTERED = 10
"""With more places on a side, Y and Z can be filtered."""
LEAST_COLUMNS = 6
"""A schedule gets at least the room of so many, for its heading."""


def _picked_places(plan: Plan) -> list[str]:
    names = list(dict.fromkeys([*plan.problem.names("sources"), *plan.problem.names("destinations")]))
    return st.multiselect(
        "Places",
        names,
        key="places",
        persist_state="session",
        placeholder="Filter by place",
        label_visibility="collapsed",
        width=420,
    )


def _loads(plan: Plan) -> list[Load] | None:
    """The loads at the places picked, or None if none is."""
    picked = set(_picked_places(plan))
    if not picked:
        return None
    return [load for load in plan.loads() if {load.link.source, load.link.destination} & picked]


def schedules(plan: Plan) -> None:
    """Y and Z come first, so that they show beside the front. What narrows them down is under them."""
    problem, tables = plan.problem, st.container(key="schedules")
    loads, unit = None, None
    with st.container(horizontal=True):
        if len(problem.destinations) > MOST_UNFILTERED or len(problem.sources) > MOST_UNFILTERED:
            loads = _loads(plan)
        if (item := _picked_item(plan)) is not None:
            links = {load.link.key for load in (plan.loads() if loads is None else loads)}
            loads = [load for load in schedule.item_loads(plan, item) if load.link.key in links]
            unit = problem.unit_of(item)
    if loads is None and len(problem.destinations) > MOST_UNFILTERED:
        loads = plan.loads()
    matrices = {phase: schedule.matrix_table(plan, phase, loads, unit) for phase in PHASES}
    widths = [max(len(matrix.header), LEAST_COLUMNS) for matrix in matrices.values()]
    shown = plan.loads() if loads is None else loads
    with tables:
        for column, (phase, matrix) in zip(st.columns(widths), matrices.items(), strict=True):
            with column, show.together():
                _schedule(plan, phase, matrix, [load.link for load in shown if load.link.phase == phase])
        key = ["★ marks the last to arrive."]
        if any(schedule.estimated_on(plan, load.link) for load in shown):
            key.append("≈ marks a link whose time or cost is estimated.")
        if loads is not None:
            key.append("Empty rows and columns are left out. A wide table scrolls sideways.")
        if max(widths) > WIDEST_MATRIX:
            key.append(
                f"These are the first {WIDEST_MATRIX - 2} destinations, with totals over all. Filter by place"
                " to see others."
            )
        show.line(" ".join(key), quiet=True)


def _picked_item(plan: Plan) -> Item[Number] | None:
    if len(plan.problem.items) < 2:
        return None
    names = show.distinct({None: "Total weight"} | {item: item.name for item in plan.problem.items})
    return st.selectbox(
        "Goods", names, format_func=names.__getitem__, label_visibility="collapsed", width=240
    )


def _schedule(plan: Plan, phase: int, matrix: Table, links: list[Link[Number]]) -> None:
    time = amount(plan.phase_time(phase), plan.problem.units.time)
    show.heading(f"{plan.problem.phase_name(phase)}: schedule {matrix.title}, time T{phase} = {time}")
    if not links:
        show.line("Nothing here ships in this phase.", quiet=True)
        return
    marks = {(link.source, link.destination): "≈ " for link in links if schedule.estimated_on(plan, link)}
    for link in schedule.slowest_links(plan, phase):
        marks[link.source, link.destination] = "★ ≈ " if (link.source, link.destination) in marks else "★ "
    show.part("matrix", matrix, marks, phase, WIDEST_MATRIX)


def timetable(plan: Plan, clock: Clock) -> None:
    show.chart(timeline.timetable_figure(plan, clock), "Each vehicle's trips, in time")
    key = "Each row names a vehicle and where it starts; each bar, where it goes. ≈ marks an estimated link."
    most = timeline.MOST_ROWS // 2
    if any(len(use.shares) > most for use in rounds.uses(plan)):
        key += f" The first {most} vehicles of each kind are drawn; the table has them all."
    show.line(key, quiet=True)
    show.table(rounds.vehicles_table(plan, clock))


def dispatch(plan: Plan, clock: Clock) -> None:
    show.table(movements_table(plan, clock, _picked_places(plan)), most_rows=25)


def arrivals(plan: Plan, clock: Clock) -> None:
    left, right = st.columns([9, 11])
    with left:
        show.chart(timeline.timeline_figure(plan, clock), "When each destination's loads are on their way")
        if len({load.link.destination for load in plan.loads()}) > timeline.MOST_ROWS:
            show.line(f"The {timeline.MOST_ROWS} that wait longest. The table has them all.", quiet=True)
    with right:
        if plan.problem.items:
            show.table(coverage.shares_table(plan, clock), most_rows=18)
            show.small_table(coverage.items_table(plan))
        else:
            show.table(coverage.destinations_table(plan, clock), most_rows=18)
        if any(balance.rest for balance in balances(plan, "sources")):
            show.table(coverage.sources_table(plan), most_rows=8)


def picture(plan: Plan) -> None:
    loads = _loads(plan)
    size = (350, 430) if show.is_phone() else (1200, 560)
    scene = scene_of(plan, plan.loads() if loads is None else loads, *size, margin=900)
    show.chart(map_figure(plan, scene), "Map of the shipments")
    hints = ["Thicker lines carry more; hover over the middle of one for its load. Drag to zoom."]
    if scene.unplaced:
        hints.append(f"No coordinates, so not shown: {listed(scene.unplaced)}.")
    show.line(" ".join([*hints, CREDIT]), quiet=True)


def has_dispatch_list(plan: Plan) -> bool:
    """Whether it would say more than Y and Z do: vehicles, items, times on a clock, or what they cut off."""
    problem = plan.problem
    is_wide = len(problem.destinations) > MOST_UNFILTERED
    return bool(plan.trips or problem.items or has_clock(problem.units.time) or is_wide)


def compare(front: Front, chosen: int, clock: Clock) -> None:
    if len(front) == 1:
        show.line("There is only one plan, so there is nothing to compare.")
        return
    defaults = (0 if chosen else choice.knee(front) or 1, chosen)
    first, second = (
        column.selectbox(
            label,
            range(len(front)),
            default,
            lambda k: plan_name(front, k),
            key=f"{label}-{front.key}-{chosen}",
        )
        for column, label, default in zip(st.columns(2), ("From", "To"), defaults, strict=True)
    )
    names = (f"Plan {first + 1}", f"Plan {second + 1}")
    old, new = front[first], front[second]
    waits = comparison.arrival_changes(old, new, names, clock)
    show.note(waits.summary, "aside")
    left, right = st.columns([9, 11])
    with left:
        show.small_table(comparison.figure_changes(old, new, names))
        changes(waits, "Every last load arrives at the same time.")
    with right:
        changes(comparison.shipment_changes(old, new, names), "No shipment differs.")


def changes(table: Table, if_none: str) -> None:
    show.heading(table.title)
    if table.rows:
        show.table(table)
    else:
        show.line(if_none, quiet=True)
