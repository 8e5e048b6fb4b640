"""The search in whole trips: its time, its memory, and its plans beside a plain MILP's at equal time."""

import argparse
import math
import time

import numpy as np

from benchmarks.measure import in_new_process, peak_megabytes, report
from benchmarks.plain_milp import plain_milp
from benchmarks.problems import relief
from btptp import read_problem, solve

DEADLINES = 5
MOST_SECONDS = 120
SIZES = [(2, 20), (20, 200), (40, 2160)]
"""Sources and destinations. Each has ten times the places of the one before."""


def searched(make, *arguments):
    """A row of the first table, and the front's (time, cost) pairs."""
    problem, first_plans = make(*arguments), []
    started = time.perf_counter()

    def note(progress):
        if progress.plans:
            first_plans.append(time.perf_counter() - started)

    front = solve(problem, progress=note, stop=lambda: time.perf_counter() - started > MOST_SECONDS)
    sizes = [len(problem.legs), len(front[0].trips), len(front)]
    name = problem.name if front.complete else f"{problem.name}, stopped"
    row = [name, *sizes, first_plans[0], front.seconds, front[0].gap, peak_megabytes()]
    return row, [(plan.total_time, plan.total_cost) for plan in front], front.seconds


def compare(problem, ours, seconds):
    """The deadlines run evenly from btptp's cheapest plan to its fastest. The peer gets them, and 5% less."""
    deadlines = sorted(set(np.linspace(ours[0][0], ours[-1][0], DEADLINES).tolist()), reverse=True)
    asked = [math.inf, *deadlines[1:], *(0.95 * deadline for deadline in deadlines[1:])]
    fronts = ours, plain_milp(problem, asked, seconds)
    rows = [[deadline, *(cheapest_within(front, deadline) for front in fronts)] for deadline in deadlines]
    report(problem.name, ["Deadline", "btptp", "Plain MILP"], rows)


def cheapest_within(front, deadline):
    return min((round(cost) for hours, cost in front if hours <= deadline), default=None)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", nargs="*", help="problem files; without any, generated problems of three sizes"
    )
    parser.add_argument("--peer", action="store_true", help="also give each file to the plain MILP")
    options, rows = parser.parse_args(), []
    for path in options.files:
        row, points, seconds = in_new_process(searched, read_problem, path)
        rows.append(row)
        if options.peer:
            compare(read_problem(path), points, seconds)
    for size in () if options.files else SIZES:
        rows.append(in_new_process(searched, relief, *size)[0])
    header = ["Problem", "Legs", "Trips", "Plans", "First plan (s)", "Whole search (s)", "Gap", "Peak MB"]
    report("Whole trips", header, rows)


if __name__ == "__main__":
    main()
