"""Long work on a background thread, which can be watched and stopped."""

import atexit
import os
import threading
import time
import weakref
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

T = TypeVar("T")

FIRST_TURN, TURN = 0.7, 0.2
"""Seconds. The first needs no waiting for, so short jobs never queue."""


class _Turns:
    """Long jobs take turns, first come first served, and leave a core free for drawing pages."""

    def __init__(self, at_once: int) -> None:
        self._free, self._waiting, self._lock = at_once, deque[threading.Event](), threading.Lock()

    def take(self) -> None:
        with self._lock:
            if self._free:
                self._free -= 1
                return
            self._waiting.append(turn := threading.Event())
        turn.wait()

    def give(self) -> None:
        with self._lock:
            if self._waiting:
                self._waiting.popleft().set()
            else:
                self._free += 1


_turns = _Turns(max((os.cpu_count() or 1) - 1, 1))


@dataclass
class Watch:
    """What the work and its owner both see."""

    share: float = 0.0
    status: str = ""
    partial: Any = None
    stopped: threading.Event = field(default_factory=threading.Event)
    _due: float = field(default_factory=lambda: time.monotonic() + FIRST_TURN)
    _has_turn: bool = False

    def should_stop(self) -> bool:
        """The work calls this often. Once its turn is over, it waits here for the next."""
        if time.monotonic() > self._due and not self.stopped.is_set():
            self.rest()
            _turns.take()
            self._has_turn, self._due = True, time.monotonic() + TURN
        return self.stopped.is_set()

    def rest(self) -> None:
        """Gives up the turn, before waiting for something else."""
        if self._has_turn:
            self._has_turn = False
            _turns.give()

    def collect(self, items: Iterable[T], expected: int, noun: str) -> list[T]:
        """The items produced before a stop."""
        done = []
        for item in items:
            done.append(item)
            self.share, self.status = min(len(done) / expected, 1), f"{len(done):,} of {expected:,} {noun}"
            if self.should_stop():
                break
        return done


_watches: weakref.WeakKeyDictionary[threading.Thread, Watch] = weakref.WeakKeyDictionary()


@atexit.register
def _stop_all() -> None:
    """Python ends a thread abruptly when it exits, which aborts the process if a native solver is running."""
    running = dict(_watches)
    for watch in running.values():
        watch.stopped.set()
    for thread in running:
        thread.join()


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
                watch.rest()
                finished.set()

        weakref.finalize(self, watch.stopped.set)
        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        _watches[thread] = watch

    def done(self, wait: float = 0) -> bool:
        return self._finished.wait(wait)

    def result(self) -> T:
        """Waits for the work, and raises what it raised."""
        self._finished.wait()
        if isinstance(self._outcome[0], Exception):
            raise self._outcome[0].with_traceback(None)
        return self._outcome[0]
