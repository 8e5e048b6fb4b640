"""Plans in whole trips against a plain MILP. Give problem files, or none for the built-in problems."""

import math
import sys
import time

import numpy as np

from benchmarks.measure import in_new_process, peak_megabytes, report
from benchmarks.plain_milp import plain_milp
from benchmarks.problems import relief
from btptp import Problem, read_problem, solve
from tests.support import ONE_KIND_EACH

DEADLINES = 5


def compared(problem):
    """The deadlines run evenly from btptp's cheapest plan to its fastest. The peer gets them, and 5% less."""
    front = solve(problem)
    ends = front[0].total_time, front[-1].total_time
    deadlines = sorted({*np.linspace(*ends, DEADLINES).round(1).tolist()[1:-1], *ends}, reverse=True)
    asked = [math.inf, *deadlines[1:], *(0.95 * deadline for deadline in deadlines[1:])]
    ours = [(plan.total_time, plan.total_cost) for plan in front]
    results = [ours, *(plain_milp(problem, asked, factor * front.seconds) for factor in (1, 10))]
    rows = [
        [
            str(deadline),
            *(min((round(c) for t, c in found if t <= deadline), default=None) for found in results),
        ]
        for deadline in deadlines
    ]
    report(
        f"{problem.name}: {front.seconds:.1f} s",
        ["Deadline", "btptp", "MILP, equal time", "MILP, ten times"],
        rows,
    )


def large(phase2_start):
    problem, times = relief(20, 200, 5, 1, phase2_start=phase2_start), []
    started = time.perf_counter()
    front = solve(problem, progress=lambda _: times.append(time.perf_counter() - started))
    return [
        str(phase2_start),
        len(front),
        len(front[0].trips),
        times[0],
        times[-1],
        front[0].gap,
        peak_megabytes(),
    ]


def main(paths):
    nepal = read_problem(ONE_KIND_EACH)
    built_in = [nepal, Problem.from_draft(nepal.draft(name="Nepal, air from hour 6", phase2_start=6))]
    for problem in map(read_problem, paths) if paths else built_in:
        compared(problem)
    if not paths:
        header = ["Phase II starts", "Plans", "Trips", "First plan (s)", "Whole search (s)", "Gap", "Peak MB"]
        report("20 × 200 with five items", header, [in_new_process(large, start) for start in (None, 4)])


if __name__ == "__main__":
    main(sys.argv[1:])
