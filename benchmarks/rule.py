"""What the both-phases rule costs in time, against the same problem without it."""

from statistics import median

from benchmarks.measure import report
from benchmarks.problems import dear_air, equal_costs, with_rule
from benchmarks.speed import CASES, SEEDS
from btptp import solve

COSTS = {"as drawn": lambda problem: problem, "air always dearer": dear_air, "all equal": equal_costs}


def seconds(problem):
    return min(solve(problem).seconds for _ in range(3))


def main():
    rows = []
    for family, m, n in CASES[1:]:
        for name, priced in COSTS.items():
            problems = [priced(family(m, n, seed)) for seed in SEEDS]
            ratios = [seconds(with_rule(problem)) / seconds(problem) for problem in problems]
            rows.append([f"{family.__name__} {m} × {n}", name, median(ratios), max(ratios)])
    report(
        f"With the rule ÷ without, over {len(SEEDS)} problems",
        ["Problem", "Costs", "Median", "Highest"],
        rows,
    )


if __name__ == "__main__":
    main()
