"""What the both-phases rule costs in time, against the same problem without it."""

from statistics import median

from benchmarks.measure import report
from benchmarks.problems import dear_air, equal_costs, with_rule
from benchmarks.speed import CASES, SEEDS
from btptp import solve

COSTS = {"as drawn": lambda problem: problem, "air always dearer": dear_air, "all equal": equal_costs}


def ratio(problem):
    """The two take turns, so that a busy moment on the computer slows both."""
    ruled = with_rule(problem)
    return median(solve(ruled).seconds / solve(problem).seconds for _ in range(5))


def main():
    rows = []
    for family, m, n in CASES[1:]:
        for name, priced in COSTS.items():
            problems = [priced(family(m, n, seed)) for seed in SEEDS]
            ratios = list(map(ratio, problems))
            rows.append([f"{family.__name__} {m} × {n}", name, median(ratios), max(ratios)])
    report(
        f"With the rule ÷ without, over {len(SEEDS)} problems",
        ["Problem", "Costs", "Median", "Highest"],
        rows,
    )


if __name__ == "__main__":
    main()
