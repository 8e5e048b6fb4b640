"""How much a search has done, and whether it must end."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Effort:
    """Work is counted, not timed, so that every run does the same.

    A unit is about a millisecond. Each `count_` method holds the rates at which its work was measured to run.
    """

    stop: Callable[[], bool]
    budget: float = 0
    spent: float = 0
    solves: int = 0

    @property
    def is_over(self) -> bool:
        return self.spent >= self.budget or self.stop()

    def count_simplex(self, pivots: int, nonzeros: int) -> None:
        self.solves += 1
        self.spent += 0.5 + nonzeros / 2500 + pivots * (0.02 + nonzeros / 110_000)

    def count_mip(self, pivots: int, nonzeros: int) -> None:
        self.solves += 1
        self.spent += 10 + nonzeros / 30 + pivots * 0.27

    def count_arrays(self, calls: int, cells: int) -> None:
        """Calls to NumPy or LEMON, and the cells that they cover."""
        self.spent += calls / 150 + cells / 80_000

    def count_move(self) -> None:
        """One change that annealing tries."""
        self.spent += 0.03

    def count_trips(self, duties: int, trips: int) -> None:
        """Duties that were tried, and trips that were timed."""
        self.spent += duties / 80 + trips / 400
