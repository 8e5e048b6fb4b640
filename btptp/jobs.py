"""Long work on a background thread, which can be watched and stopped."""

import threading
import weakref
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

T = TypeVar("T")


@dataclass
class Watch:
    """What the work and its owner both see."""

    share: float = 0.0
    status: str = ""
    partial: Any = None
    stopped: threading.Event = field(default_factory=threading.Event)

    def collect(self, items: Iterable[T], expected: int, noun: str) -> list[T]:
        """The items produced before a stop."""
        done = []
        for item in items:
            done.append(item)
            self.share, self.status = min(len(done) / expected, 1), f"{len(done):,} of {expected:,} {noun}"
            if self.stopped.is_set():
                break
        return done


class Job(Generic[T]):
    """The work is asked to stop once nothing refers to its job, as when a browser tab has gone."""

    def __init__(self, work: Callable[[Watch], T]) -> None:
        self.watch = watch = Watch()
        self._finished = finished = threading.Event()
        self._outcome: list[T | Exception] = []
        outcome = self._outcome

        def run() -> None:
            try:
                outcome.append(work(watch))
            except Exception as error:
                outcome.append(error)
            finally:
                finished.set()

        weakref.finalize(self, watch.stopped.set)
        threading.Thread(target=run, daemon=True).start()

    def done(self, wait: float = 0) -> bool:
        return self._finished.wait(wait)

    def result(self) -> T:
        """Waits for the work, and raises what it raised."""
        self._finished.wait()
        if isinstance(self._outcome[0], Exception):
            raise self._outcome[0].with_traceback(None)
        return self._outcome[0]
