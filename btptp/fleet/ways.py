"""The quickest ways over one type of vehicle's own links, used in either direction."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from btptp.model.exact import INT64_SAFE, Integers


class Ways:
    """Each answer is None where no links join the two places."""

    def __init__(self, shape: tuple[int, int], links: Sequence[tuple[int, int, int]]) -> None:
        """`shape` counts the sources and the destinations. A link is a source, a destination and a time."""
        self._shape, self._links = shape, links
        self._never = sum(time for _, _, time in links) + 1

    def back(self, destination: int, source: int) -> int | None:
        return self._if_any(self._quickest[source, destination])

    def between_sources(self, first: int, second: int) -> int | None:
        return 0 if first == second else self._if_any((self._quickest[first] + self._quickest[second]).min())

    def _if_any(self, way: int) -> int | None:
        return int(way) if way < self._never else None

    @cached_property
    def _quickest(self) -> Integers:
        """From each source to each destination."""
        never = self._never
        times = np.full(self._shape, never, np.int64 if never < INT64_SAFE else object)
        for source, destination, time in self._links:
            times[source, destination] = time
        # A way alternates between the two sides, so Floyd and Warshall's method need only cover the smaller.
        wide = times if times.shape[0] <= times.shape[1] else times.T
        between = np.array([np.minimum((row + wide).min(axis=1), never) for row in wide], dtype=wide.dtype)
        np.fill_diagonal(between, 0)
        for via in range(len(between)):
            between = np.minimum(between, between[:, via, None] + between[via])
        quickest = np.array([(row[:, None] + wide).min(axis=0) for row in between], dtype=wide.dtype)
        return quickest if wide is times else quickest.T
