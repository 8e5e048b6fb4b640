"""`btptp solve` and `btptp closures`."""

import json
import math
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from btptp.cli.loading import load, number_in, problem_options, start_in_flag
from btptp.errors import InputError, NoPlanError
from btptp.findings import Kind, fault
from btptp.fleet.front import solve as front_of
from btptp.model.plan import Front
from btptp.model.problem import Problem
from btptp.planning import choice
from btptp.planning.balances import unmet
from btptp.planning.clock import Clock
from btptp.planning.closures import Ranking, closures
from btptp.planning.dispatch import trips_table
from btptp.planning.rounds import gains, how_busy, what_more_would_save
from btptp.planning.schedule import not_modelled
from btptp.reports.terminal import closure_json, iteration_json, plan_json, text_table
from btptp.solver.run import METHODS, Progress, run
from btptp.solver.trace import Trace

_EXPORTS = (".xlsx", ".csv", ".html")


@click.command()
@problem_options
@click.option("--ignore-fleet", is_flag=True, help="Plan by the unit, with unlimited vehicles.")
@click.option("--method", type=click.Choice(METHODS), default="fast", show_default=True)
@click.option("--deadline", metavar="T", help="Keep only the cheapest plan within this total time.")
@click.option("--budget", metavar="C", help="Keep only the fastest plan within this cost.")
@click.option("--time-limit", metavar="S", help="Stop after this many seconds, with the plans so far.")
@click.option("--out", type=click.Path(path_type=Path), help="Write a .xlsx, .csv or .html file.")
@click.option("--decimal-comma", is_flag=True, help="Write the CSV with semicolons and decimal commas.")
@click.option("--stats", is_flag=True, help="Add the sub-problems solved and the seconds taken.")
@click.option("--trace", is_flag=True, help="Add the iterations (with --method paper --json).")
def solve(
    as_json: bool,
    method: str,
    deadline: str | None,
    budget: str | None,
    time_limit: str | None,
    out: Path | None,
    stats: bool,
    trace: bool,
    ignore_fleet: bool,
    decimal_comma: bool,
    **source: Any,
) -> None:
    """Print every best plan for FILE, cheapest first."""
    if trace and not (method == "paper" and as_json):
        raise click.UsageError("--trace needs --method paper and --json.")
    if out is not None and out.suffix.lower() not in _EXPORTS:
        raise click.UsageError("--out must end in .xlsx, .csv or .html.")
    problem = load(**source)
    if out is not None and out.exists() and any(map(out.samefile, source["file"])):
        raise InputError("--out names the input file, which would be lost.")
    limits = _limits(problem, source["start"], deadline, budget)
    seconds = number_in(time_limit, "--time-limit")
    end = math.inf if seconds is None else time.monotonic() + seconds

    def stop() -> bool:
        return time.monotonic() >= end

    record = Trace(subproblems_left=math.inf, shipments_left=0) if trace else None
    with _progress_line() as progress:
        if record is not None and (ignore_fleet or not problem.has_fleet):
            front = run(problem, method, progress, stop, record)
        else:
            front = front_of(problem, method=method, progress=progress, stop=stop, ignore_fleet=ignore_fleet)

    chosen = _chosen(front, limits) if limits.any else None
    positions = range(len(front)) if not limits.any else [] if chosen is None else [chosen]
    if not front.complete:
        click.echo(choice.partial(front), err=True)
    if out is not None:
        _write(out, front, chosen, limits, decimal_comma, anything=bool(positions))
    if as_json:
        output: dict[str, Any] = {
            "complete": front.complete,
            **_exactness(front),
            "plans": [plan_json(front[k]) for k in positions],
        }
        output |= {"solves": front.solves, "seconds": front.seconds} if stats else {}
        output |= (
            {"iterations": [iteration_json(iteration) for iteration in record.iterations]} if record else {}
        )
        click.echo(json.dumps(output))
        return
    if positions:
        _print(front, positions, limits)
    if stats:
        click.echo(f"{front.solves:,} sub-problems in {front.seconds:.3f} s")


@click.command("closures")
@problem_options
@click.option("--ignore-fleet", is_flag=True, help="Plan by the unit, with unlimited vehicles.")
@click.option("--deadline", metavar="T", required=True, help="The total time that must still be met.")
def closures_command(as_json: bool, deadline: str, ignore_fleet: bool, **source: Any) -> None:
    """Price the loss of each link in the cheapest plan within the deadline."""
    problem = load(**source)
    limits = _limits(problem, source["start"], deadline, None)
    limit = limits.deadline or 0
    met = False

    def watch(progress: Progress) -> None:
        nonlocal met
        met = bool(progress.plans) and progress.plans[-1].total_time <= limit

    in_trips = problem.has_fleet and not ignore_fleet
    front = front_of(problem) if in_trips else run(problem, "fast", watch, lambda: met)
    plan = front[_chosen(front, limits) or 0]
    with click.progressbar(
        closures(plan, limit), len(plan.links), file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:
        ranking = Ranking(plan, limit, plan.total_cost, list(bar), limits.start)
    if as_json:
        found = [closure_json(closure) for closure, _ in ranking.ranked()]
        click.echo(json.dumps({"closures": found, **_exactness(front)}))
    else:
        table = ranking.table()
        click.echo(f"{table.summary}\n\n{text_table(table)}")


def _exactness(front: Front) -> dict[str, bool]:
    """The JSON has this key only in whole trips."""
    return {} if front.exact else {"exact": False}


def _limits(problem: Problem, start: str | None, deadline: str | None, budget: str | None) -> choice.Limits:
    clock = Clock(problem.units.time, problem.start_time or start_in_flag(start, problem))
    try:
        within = None if deadline is None else clock.deadline(deadline)
    except InputError as error:
        raise InputError(f"--deadline {error}.") from None
    if deadline is not None and within is None:
        raise InputError("--deadline is missing.")
    return choice.Limits(within, number_in(budget, "--budget"), clock.start)


def _print(front: Front, positions: Sequence[int], limits: choice.Limits) -> None:
    """The plans as a table. One plan in whole trips also gets its timetable."""
    problem, plan, clock = front.problem, front[positions[0]], limits.clock(front.problem.units)
    table = choice.plans_table(front, clock, symbols=True)
    parts = [text_table(table._replace(rows=[table.rows[k] for k in positions]), rounded=problem.version > 1)]
    if plan.trips and len(positions) == 1:
        timetable = text_table(trips_table(plan, clock, plan.trips), rounded=True)
        busy = how_busy(plan)
        if front.complete:
            busy += f" {what_more_would_save(problem, list(gains(plan)))}"
        parts += [timetable, choice.how_sure(front, positions[0]), busy]
    elif plan.trips:
        parts += [f"{table.summary} Give a --deadline or a --budget to see one plan's timetable."]
    if problem.version > 1 and (short := unmet(plan)):
        parts += [f"In plan {positions[0] + 1}: {short}" if problem.shortage == "cheapest" else short]
    if plan.trips or clock.start:
        parts.append(not_modelled(plan))
    click.echo("\n\n".join(parts))


def _chosen(front: Front, limits: choice.Limits) -> int | None:
    """None only if the search stopped before finding a plan that fits."""
    chosen = choice.best_within(front, limits)
    if chosen is None and front.complete:
        raise NoPlanError.because(fault(Kind.OUTSIDE_LIMITS, choice.nothing_fits(front, limits)))
    return chosen


def _write(
    out: Path, front: Front, chosen: int | None, limits: choice.Limits, decimal_comma: bool, anything: bool
) -> None:
    from btptp.reports.exports import WRITERS
    from btptp.reports.handover import Handover

    if not anything:
        click.echo(f"{out} was not written: no plan was found in time.", err=True)
        return
    try:
        out.write_bytes(
            WRITERS[out.suffix.lower()](Handover(front, chosen, limits, decimal_comma=decimal_comma))
        )
    except OSError as error:
        raise InputError(f"{out} cannot be written: {error.strerror}.") from None


@contextmanager
def _progress_line() -> Iterator[Callable[[Progress], None] | None]:
    """One line on a terminal, redrawn a few times a second and wiped at the end."""
    if not sys.stderr.isatty():
        yield None
        return
    due = time.monotonic() + 0.3

    def show(progress: Progress) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.1
            line = (
                f"\r{progress.share:4.0%}  {len(progress.plans):,} plans so far, {progress.solves:,}"
                " sub-problems"
            )
            click.echo(line, err=True, nl=False)

    try:
        yield show
    finally:
        click.echo("\r" + " " * 60 + "\r", err=True, nl=False)
