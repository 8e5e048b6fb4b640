"""btptp against its two peers, on the same seeded problems."""

from statistics import median

from benchmarks.measure import in_new_process, product, report, timed
from benchmarks.peers import milp_on_highs, paper_on_ortools
from benchmarks.problems import terrain, uniform

SEEDS = range(1, 6)
CASES = [(uniform, 10, 10), (uniform, 50, 50), (uniform, 200, 200), (terrain, 20, 200)]
LARGEST_FOR_MILP = 100


def main():
    rows = []
    for family, m, n in CASES:
        solvers = [product, paper_on_ortools, *([milp_on_highs] if m * n <= LARGEST_FOR_MILP else [])]
        runs = [[in_new_process(timed, solver, family, m, n, seed) for solver in solvers] for seed in SEEDS]
        for seed, (ours, *others) in zip(SEEDS, runs, strict=True):
            if any(other.front != ours.front for other in others):
                raise SystemExit(f"The fronts differ on {family.__name__} {m} × {n}, seed {seed}.")
        for position, solver in enumerate(solvers):
            own = [each[position] for each in runs]
            ratios = [each[position].seconds / each[0].seconds for each in runs]
            medians = map(median, zip(*((len(run.front), *run[1:]) for run in own), strict=True))
            rows.append(
                [
                    f"{family.__name__} {m} × {n}",
                    solver.__name__,
                    *medians,
                    median(ratios),
                    min(ratios),
                    max(ratios),
                ]
            )
    header = ["Problem", "Solver", "Plans", "Solves", "Seconds", "Peak MB", "Ratio", "Lowest", "Highest"]
    report(f"Medians of {len(SEEDS)} problems. All fronts are equal.", header, rows)


if __name__ == "__main__":
    main()
