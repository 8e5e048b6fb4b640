"""Splits what a leg carries into the loads of its trips."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

Cargo: TypeAlias = tuple[int, ...]
"""The steps of each item."""
FINENESSES = (1, 10, 100, 1000)
"""Goods measured by weight are loaded in the coarsest of these parts of a step that will do."""


class Size(NamedTuple):
    """One step of an item."""

    weight: int
    volume: int
    coarsest: int
    """For goods measured by weight, the steps in the problem's own step. 0 for a counted item."""


class Hold(NamedTuple):
    """What one trip can take, on the scales of `Size`. None means no limit."""

    payload: int | None
    volume: int | None

    def room_for(self, size: Size, weight: float = 0, volume: float = 0, trips: int = 1) -> float:
        """How many more steps fit, beside what is already aboard. Infinite if nothing limits them."""
        by_weight = math.inf if self.payload is None else (trips * self.payload - weight) // size.weight
        if self.volume is None or not size.volume:
            return max(by_weight, 0)
        return max(min(by_weight, (trips * self.volume - volume) // size.volume), 0)


def fewest_trips(cargo: Sequence[int], sizes: Sequence[Size], hold: Hold) -> int:
    """A lower bound, from the weight, the volume and each item alone."""
    weight, volume = _measure(cargo, sizes)
    needs = [(weight, hold.payload), (volume, hold.volume)]
    needs += [
        (steps, int(min(hold.room_for(s), steps))) for steps, s in zip(cargo, sizes, strict=True) if steps
    ]
    return max(1, *(-(-total // each) for total, each in needs if each))


def loads(cargo: Sequence[int], sizes: Sequence[Size], hold: Hold) -> list[Cargo]:
    """As few as these simple rules can manage, and as round as that number of trips allows."""
    trips = fewest_trips(cargo, sizes, hold)
    if trips == 1:
        return [tuple(cargo)]
    order = sorted(
        (k for k, steps in enumerate(cargo) if steps),
        key=lambda k: (sizes[k].coarsest > 0, hold.room_for(sizes[k])),
    )
    while True:
        for mixed in (False, True):
            for fineness in FINENESSES if any(sizes[k].coarsest for k in order) else (1,):
                packing = _Packing(trips, sizes, hold, fineness)
                if packing.take(cargo, order, mixed):
                    return [tuple(load) for load in packing.loads if any(load)]
        trips += 1 + trips // 50


def _measure(cargo: Sequence[int], sizes: Sequence[Size]) -> tuple[int, int]:
    pairs = list(zip(cargo, sizes, strict=True))
    return sum(steps * size.weight for steps, size in pairs), sum(
        steps * size.volume for steps, size in pairs
    )


class _Packing:
    def __init__(self, trips: int, sizes: Sequence[Size], hold: Hold, fineness: int) -> None:
        self.sizes, self.hold = sizes, hold
        self.grain = [max(size.coarsest // fineness, 1) for size in sizes]
        self.loads = [[0] * len(sizes) for _ in range(trips)]
        self.weights, self.volumes = [0] * trips, [0] * trips

    def take(self, cargo: Sequence[int], order: Sequence[int], mixed: bool) -> bool:
        """One item after another keeps loads simple. `mixed` puts dense and bulky goods in every load."""
        left, trips = list(cargo), range(len(self.loads))
        for item in order:
            share = cargo[item] // len(trips) // self.grain[item] * self.grain[item]
            for trip in trips if mixed else ():
                left[item] -= self._add(trip, item, share)
        for item in order:
            for trip, most in self._turns(item, left[item], mixed):
                if left[item]:
                    left[item] -= self._add(trip, item, min(left[item], most))
        return not any(left)

    def _turns(self, item: int, steps: int, mixed: bool) -> Iterator[tuple[int, int]]:
        trips = range(len(self.loads))
        if mixed:
            roomiest = sorted(trips, key=lambda trip: -self._room(trip, item))
            yield from ((trip, self.grain[item]) for trip in roomiest)
        yield from ((trip, steps) for trip in trips)

    def _room(self, trip: int, item: int) -> float:
        return self.hold.room_for(self.sizes[item], self.weights[trip], self.volumes[trip])

    def _add(self, trip: int, item: int, steps: int) -> int:
        if steps > (room := self._room(trip, item)):
            steps = int(room) // self.grain[item] * self.grain[item]
        self.loads[trip][item] += steps
        self.weights[trip] += steps * self.sizes[item].weight
        self.volumes[trip] += steps * self.sizes[item].volume
        return steps
