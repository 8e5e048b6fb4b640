"""The orders to print: a page for the person who decides, then each source's."""

from datetime import datetime

from btptp.charts.geography import CREDIT
from btptp.charts.scene import has_coordinates, scene_of
from btptp.planning import choice, coverage, schedule
from btptp.planning.balances import unmet
from btptp.planning.orders import depots
from btptp.reports.handover import Handover
from btptp.reports.markup import render
from btptp.reports.planes import small_front
from btptp.table import Table
from btptp.text import titled


def brief(handover: Handover) -> bytes:
    front, plan, clock = handover.front, handover.plan, handover.clock
    problem, units = front.problem, front.problem.units
    positions, orders = _alternatives(handover), depots(plan, clock)
    sending = {depot.place.name for depot in orders if depot.orders}
    rows = [
        (f"{k + 1}{name and ': '}{name}", clock.cell(front[k].total_time), front[k].total_cost)
        for k, name in positions.items()
    ]
    header = (
        "Plan",
        "Last delivery" if clock.start else titled("Total time", units.time),
        titled("Cost", units.cost),
    )
    return render(
        "brief.html",
        handover=handover,
        problem=problem,
        front_svg=small_front(front, 310, 210, handover.position, handover.limits),
        alternatives=Table("Alternatives", header, rows),
        own_row=list(positions).index(handover.position),
        scene=scene_of(plan, plan.loads(), 520, 440 if len(problem.items) <= 8 else 330)
        if has_coordinates(problem)
        else None,
        credit=CREDIT,
        unmet=unmet(plan),
        goods=coverage.items_table(plan),
        closed=handover.closed_links,
        depots=orders,
        idle=[name for name in problem.names("sources") if name not in sending],
        destinations=(coverage.shares_table if problem.items else coverage.destinations_table)(plan, clock),
        estimates=schedule.estimates_table(plan),
        written=datetime.now().astimezone().strftime("%d %B %Y, %H:%M %Z"),
    ).encode()


def _alternatives(handover: Handover) -> dict[int, str]:
    """The two ends, and the plans on either side of the chosen one."""
    own, last = handover.position, len(handover.front) - 1
    names = {own - 1: "next cheaper", own + 1: "next faster"}
    names |= {k: name.lower() for name, k in choice.shortlist(handover.front).items() if k in (0, last)}
    return {k: name for k, name in sorted((names | {own: "this plan"}).items()) if 0 <= k <= last}
