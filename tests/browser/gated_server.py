"""`btptp`, but while its home holds a file named GATE, every search waits at its second plan for Stop."""

import time

from btptp.cli import main
from btptp.fleet.front import solve
from btptp.storage.store import home
from btptp.ui import fronts

GATE = "gate"


def gated_solve(problem, *, progress, stop, **options):
    def report_and_wait(found):
        progress(found)
        while len(found.plans) >= 2 and (home() / GATE).exists() and not stop():
            time.sleep(0.02)

    return solve(problem, progress=report_and_wait, stop=stop, **options)


if __name__ == "__main__":
    fronts.solve = gated_solve
    main()
