"""The chosen plan in full."""

import heapq

import streamlit as st

from btptp.charts import flows, timeline
from btptp.charts.geography import CREDIT
from btptp.charts.map import map_figure
from btptp.charts.scene import has_coordinates, scene_of
from btptp.model.plan import Front, Load, Plan
from btptp.model.records import PHASES
from btptp.planning import choice, comparison, coverage, rounds, schedule
from btptp.planning.balances import balances
from btptp.planning.clock import Clock
from btptp.planning.dispatch import movements_table
from btptp.table import Table
from btptp.text import amount, listed
from btptp.ui import show
from btptp.ui.trade_off.picker import plan_name

WIDEST_MATRIX = 60
MOST_LINES_WITHOUT_A_MAP = 100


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
    problem = plan.problem
    with st.container(horizontal=True):
        loads, item = _loads(plan), None
        if len(problem.items) > 1:
            names = show.distinct({None: "Total weight"} | {item: item.name for item in problem.items})
            item = st.selectbox(
                "Goods", names, format_func=names.__getitem__, label_visibility="collapsed", width=240
            )
    if item is not None:
        wanted = None if loads is None else {load.link.key for load in loads}
        loads = [
            load for load in schedule.item_loads(plan, item) if wanted is None or load.link.key in wanted
        ]
    with show.together():
        for phase in PHASES:
            _schedule(plan, phase, loads, None if item is None else problem.unit_of(item))


def _schedule(plan: Plan, phase: int, loads: list[Load] | None, unit: str | None) -> None:
    problem = plan.problem
    used = [load for load in (plan.loads() if loads is None else loads) if load.link.phase == phase]
    time = amount(plan.phase_time(phase), problem.units.time)
    show.heading(
        f"{problem.phase_name(phase)}: schedule {schedule.SCHEDULE_NAMES[phase]}, time T{phase} = {time}"
    )
    if not used:
        show.line(
            "Nothing ships in this phase" + (" for this choice." if loads is not None else "."), quiet=True
        )
        return
    compact = loads is not None or len(problem.destinations) > 10
    matrix = schedule.matrix_table(plan, phase, used if compact else None, unit)
    marks = {(link.source, link.destination): "≈ " for link, _, _ in used if link.estimated}
    show.line(
        "★ marks the last to arrive."
        + (" ≈ marks a link whose time or cost is estimated." if marks else "")
        + (" Empty rows and columns are left out." if compact else "")
        + (" Scroll sideways for more." if len(matrix.header) > 16 else ""),
        quiet=True,
    )
    if len(matrix.header) > WIDEST_MATRIX:
        show.line(
            f"These are the first {WIDEST_MATRIX - 2} destinations, with totals over all. Filter by place"
            " to see others.",
            quiet=True,
        )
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
    problem, mapped, loads = plan.problem, has_coordinates(plan.problem), _loads(plan)
    loads = plan.loads() if loads is None else loads
    hint = "Thicker lines carry more; hover over the middle of one for its load."
    if mapped:
        scene = scene_of(plan, loads, *((350, 430) if show.is_phone() else (1200, 560)), margin=900)
        show.chart(map_figure(plan, scene), "Map of the shipments")
        unplaced = f" No coordinates, so not shown: {listed(scene.unplaced)}." if scene.unplaced else ""
        show.line(f"{hint} Drag to zoom.{unplaced} {CREDIT}", quiet=True)
        return
    if len(loads) > MOST_LINES_WITHOUT_A_MAP:
        shown = f"The {MOST_LINES_WITHOUT_A_MAP} largest of {len(loads):,} shipments."
        show.line(f"{shown} Filter by place to see others.", quiet=True)
        loads = heapq.nlargest(MOST_LINES_WITHOUT_A_MAP, loads, key=lambda load: load.quantity)
    with st.container(width=410 if show.is_phone() else 960):
        if loads:
            show.chart(flows.columns_figure(problem, loads), "Sources joined to the destinations they serve")
        else:
            show.line("Nothing ships at these places.")
    show.line(f"{hint} Give the places coordinates to see a map.", quiet=True)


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
