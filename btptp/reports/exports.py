"""The chosen plan as a workbook and as CSV, and the writer for each kind of file."""

from collections.abc import Callable, Sequence

from btptp.model.records import PHASES
from btptp.planning import choice, coverage, dispatch, rounds, schedule
from btptp.planning.balances import leftovers
from btptp.planning.comparison import figures_of
from btptp.reports.brief import brief
from btptp.reports.handover import Handover
from btptp.storage.problem_workbook import problem_tables
from btptp.storage.text_table import csv_bytes
from btptp.storage.xlsx import EXCEL_COLUMNS, summable, workbook
from btptp.table import Table
from btptp.text import titled

LARGEST_FULL_MATRIX = 200_000


def plan_workbook(handover: Handover) -> bytes:
    plan, problem, clock = handover.plan, handover.front.problem, handover.clock
    m, n = len(problem.sources), len(problem.destinations)
    loads = None if m * n <= LARGEST_FULL_MATRIX and n < EXCEL_COLUMNS - 2 else plan.loads()
    matrices = [schedule.matrix_table(plan, phase, loads) for phase in PHASES]
    inputs = [table._replace(title=f"Input {table.title.lower()}") for table in problem_tables(problem)]
    by_depot = sorted(plan.trips, key=lambda trip: (problem.rows["sources"][trip.source], trip.departs))
    extras = [
        dispatch.trips_table(plan, clock, by_depot),
        rounds.vehicles_table(plan, clock),
        coverage.items_table(plan),
        schedule.estimates_table(plan),
    ]
    tables = [
        _summary(handover),
        choice.plans_table(handover.front, clock),
        *(matrix for matrix in matrices if len(matrix.header) <= EXCEL_COLUMNS),
        dispatch.dispatch_table(plan, clock),
        coverage.destinations_table(plan, clock),
        coverage.sources_table(plan),
        *(table for table in extras if table.rows and problem.version > 1),
        *handover.analyses,
    ]
    captions = {
        matrix.title: f"{problem.phase_name(p)}: schedule {matrix.title}"
        for p, matrix in zip(PHASES, matrices, strict=True)
    }
    subject = f"{problem.name or 'Transport plan'}, plan {handover.position + 1}"
    return workbook([*map(summable, tables), *inputs], subject, captions)


def dispatch_csv(handover: Handover) -> bytes:
    """The chosen plan's movements, or with none chosen, every plan's."""
    front = handover.front
    positions = range(len(front)) if handover.chosen is None else [handover.chosen]
    caveats = []
    if not front.complete:
        caveats.append("partial front")
    if not front.exact:
        caveats.append("not proven best")
    status = {"Status": "; ".join(caveats)} if caveats else {}
    rows: list[Sequence[object]] = []
    for position in positions:
        table = dispatch.csv_table(front[position], handover.clock)
        rows += [(position + 1, *row, *status.values()) for row in table.rows]
    header = ("Plan", *table.header, *status)
    return csv_bytes([header, *rows], handover.decimal_comma)


WRITERS: dict[str, Callable[[Handover], bytes]] = {
    ".html": brief,
    ".xlsx": plan_workbook,
    ".csv": dispatch_csv,
}


def _summary(handover: Handover) -> Table:
    plan, problem, clock = handover.plan, handover.front.problem, handover.clock
    rows: list[tuple[str, str | float | None]] = [
        ("Problem", problem.name),
        ("Chosen plan", handover.position + 1),
        ("Plans on the front", len(handover.front)),
        ("Start", clock.stamp(0)),
        ("Last delivery", clock.at(plan.total_time) if clock.start else None),
        *figures_of(plan),
        (clock.heading("Deadline"), clock.cell(handover.limits.deadline)),
        (titled("Budget", problem.units.cost), handover.limits.budget),
        *(
            (titled(f"Part of the cost for {what}", problem.units.cost), cost)
            for what, cost in rounds.overheads(plan).items()
        ),
        ("Reason", handover.reason),
        ("Price of speed", handover.price_of_speed),
        ("What holds it back", handover.bottleneck),
        ("Left over or unmet", leftovers(plan)),
        *(("Closed", links) for links in handover.closed_links),
        *(("Assumption", sentence) for sentence in handover.assumptions),
        ("Note", handover.note),
    ]
    return Table(
        "Summary", ("Item", "Value"), [row for row in rows if row[1] not in (None, "")], handover.warning
    )
