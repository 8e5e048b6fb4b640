"""One browser tab's work: the draft with its history, the chosen plan, and the jobs under way."""

import contextlib
import threading
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from btptp.errors import InputError
from btptp.jobs import Job, Watch
from btptp.model.daytime import start_text
from btptp.model.draft import Draft
from btptp.model.notation import number_fault, typed_cell
from btptp.model.plan import Front
from btptp.model.problem import Problem
from btptp.planning.choice import Limits, best_within, nearest
from btptp.planning.clock import Clock, clock_from
from btptp.samples import SAMPLES, sample
from btptp.storage.store import ConflictError, Store
from btptp.storage.workspace import Workspace
from btptp.table import Table
from btptp.text import plain

T = TypeVar("T")

UNDO_STEPS = 100
BRIEF = "brief.json"


class Choice(NamedTuple):
    deadline: str = ""
    budget: str = ""
    """Both as typed."""
    position: int = 0
    digest: str = ""
    """Of the problem that the position was picked for. With another, the limits pick the plan."""
    time: str = ""
    """The picked plan's, if it is in whole trips."""
    start: str = ""
    """Used only while the problem has no start of its own."""
    by_unit: bool = False
    """The fleet is ignored."""

    @classmethod
    def of(cls, saved: dict[str, Any]) -> "Choice":
        fields = cls._field_defaults.items()
        return cls(
            *(saved[key] if type(saved.get(key)) is type(default) else default for key, default in fields)
        )


class _Step(NamedTuple):
    workspace: Workspace
    whole: bool
    """The scenarios and the note changed too, not just the draft."""


class Session:
    def __init__(self, store: Store, start: Draft) -> None:
        self.store = store
        self.workspace = Workspace(start)
        self.messages: list[tuple[str, str]] = []
        """A tone and a text, each to be shown once."""
        self.conflict = False
        self.save_failure = ""
        self.past: deque[_Step] = deque(maxlen=UNDO_STEPS)
        self.future: deque[_Step] = deque(maxlen=UNDO_STEPS)
        self.lock = threading.RLock()  # a new run of a page may begin before the old one has stopped
        self._jobs: dict[str, tuple[Hashable, Job[Any]]] = {}
        self._built: tuple[Draft, Problem] | None = None
        self.load()
        self.choice = Choice.of(store.recall())
        self.for_brief: dict[str, tuple[str, Table]] = {}
        """The what-if results that the user chose to print, each with the question that it answers."""
        with contextlib.suppress(TypeError, ValueError):
            self.for_brief = {
                slot: (key, Table(*table)) for slot, (key, table) in store.recall(BRIEF).items()
            }

    @property
    def draft(self) -> Draft:
        return self.workspace.draft

    @property
    def problem(self) -> Problem | None:
        """None while the draft has faults."""
        draft, built = self.draft, self._built
        if draft.faults:
            return None
        if built is None or built[0] is not draft:
            built = self._built = draft, Problem.from_draft(draft)
        return built[1]

    @property
    def is_a_sample(self) -> bool:
        return any(self.workspace == Workspace(sample(key).draft()) for key in SAMPLES)

    def edit(self, change: Callable[[Draft], Draft]) -> bool:
        """False, with a message, if the change is refused."""
        with self.lock:
            try:
                draft = self._with_a_start(change(self.draft))
            except InputError as error:
                self.messages.append(("error", f"{error} Nothing was changed."))
                return False
            if draft != self.draft:
                self._advance(self.workspace._replace(draft=draft), whole=False)
            return True

    def change_settings(self, **settings: Any) -> None:
        self.edit(lambda draft: replace(draft, **settings))

    @property
    def start(self) -> str:
        """As the Start box shows it."""
        own = self.draft.start_time
        return _in_words(own) if own else self.draft.start or self.choice.start

    def set_start(self, text: str) -> None:
        """It goes into the problem if that has a start or needs one, and otherwise into the choice."""

        def started(draft: Draft) -> Draft:
            try:
                start = clock_from(text, draft.units.time, draft.start_time).start
            except InputError as error:
                raise InputError(f"The start {error}.") from None
            if start is None and any(vehicle.hours for vehicle in draft.vehicles):
                raise InputError("The vehicles have hours, so the problem needs a start.")
            self.choose(start="", digest="")
            return replace(draft, start=start_text(start) if start else None)

        if self.draft.start is not None or self.draft.needs_start:
            self.edit(started)
            return
        with contextlib.suppress(InputError):  # written in full, so that "06:00" is the same day tomorrow
            if start := clock_from(text, self.draft.units.time).start:
                text = _in_words(start)
        self.choose(start=text, digest="")

    def _with_a_start(self, draft: Draft) -> Draft:
        """A problem that comes to need a start takes the one in the choice."""
        if draft.needs_start and draft.start is None:
            with contextlib.suppress(InputError):
                if start := clock_from(self.choice.start, draft.units.time).start:
                    return replace(draft, start=start_text(start))
        return draft

    def open(self, workspace: Workspace, keep_limits: bool = False) -> None:
        """Replaces everything. What was there joins the earlier work, unless it was an untouched sample."""
        if not self.is_a_sample:
            self._on_disk(lambda: self.store.keep(self.workspace, self.choice._asdict()))
        if keep_limits:
            workspace = workspace._replace(draft=self._with_a_start(workspace.draft))
        self._advance(workspace, whole=True)
        if not keep_limits:
            self.choose(**Choice.of(self.store.choice_kept_with(workspace))._asdict())

    def annotate(self, **changes: Any) -> None:
        """Changes the scenarios or the note."""
        self.workspace = self.workspace._replace(**changes)
        self.save()

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def load(self) -> None:
        self.conflict = False
        try:
            self.workspace = self.store.load() or self.workspace
        except InputError as error:
            self.messages.append(("warning", str(error)))
        except OSError as error:
            self.save_failure = error.strerror or str(error)

    def save(self, overrule: bool = False) -> None:
        self.conflict = False
        self._on_disk(lambda: self.store.save(self.workspace, overrule))

    def limits(self) -> tuple[Limits, list[str]]:
        """The limits that could be read, and what is wrong with the others."""
        faults, unit, typed = [], self.draft.units.time, self.choice
        clock, deadline, budget = Clock(unit), None, typed_cell(typed.budget)
        try:
            clock = clock_from(self.start, unit)
        except InputError as error:
            faults.append(f"The start {error}, so it is ignored.")
        try:
            deadline = clock.deadline(typed.deadline)
        except InputError as error:
            faults.append(f"The deadline {error}, so it is ignored.")
        if budget is not None and (cause := number_fault(budget)):
            faults.append(f"The budget {cause}, so it is ignored.")
            budget = None
        return Limits(deadline, None if isinstance(budget, str) else budget, clock.start), faults

    @property
    def clock(self) -> Clock:
        return self.limits()[0].clock(self.draft.units)

    def chosen(self, front: Front) -> int:
        """A front in whole trips improves, so there a pick means the cheapest plan that is as fast."""
        picked = self.choice.digest == front.problem.digest
        if picked and front.exact and not self.choice.time and 0 <= self.choice.position < len(front):
            return self.choice.position
        time = typed_cell(self.choice.time)
        as_fast = best_within(front, Limits(time)) if picked and isinstance(time, int | float) else None
        if as_fast is not None and not front.exact:
            return as_fast
        limits, _ = self.limits()
        position = best_within(front, limits)
        return nearest(front, limits) if position is None else position

    def pick(self, front: Front, position: int, **changes: Any) -> None:
        time = "" if front.exact else plain(front[position].total_time)
        self.choose(position=position, digest=front.problem.digest, time=time, **changes)

    def choose(self, **changes: Any) -> None:
        self.choice = self.choice._replace(**changes)
        with contextlib.suppress(OSError):
            self.store.remember(self.choice._asdict())

    def put_in_brief(self, slot: str, entry: tuple[str, Table] | None) -> None:
        others = {name: kept for name, kept in self.for_brief.items() if name != slot}
        self.for_brief = others | ({slot: entry} if entry else {})
        with contextlib.suppress(OSError):
            self.store.remember(self.for_brief, BRIEF)

    def job(self, slot: str, key: Hashable, work: Callable[[Watch], T]) -> Job[T]:
        """The slot's job if it is for this key. Otherwise that one is stopped, and a new one starts."""
        with self.lock:
            if not self.has_job(slot, key):
                self.drop_job(slot)
                self._jobs[slot] = key, Job(work)
            return self._jobs[slot][1]

    def has_job(self, slot: str, key: Hashable) -> bool:
        return slot in self._jobs and self._jobs[slot][0] == key

    def drop_job(self, slot: str) -> None:
        if dropped := self._jobs.pop(slot, None):
            dropped[1].watch.stopped.set()

    def _advance(self, workspace: Workspace, whole: bool) -> None:
        self.past.append(_step(self.workspace, whole))
        self.future.clear()
        self.workspace = workspace
        self.save()

    def _travel(self, origin: deque[_Step], trail: deque[_Step]) -> None:
        with self.lock:
            if origin:
                workspace, whole = origin.pop()
                trail.append(_step(self.workspace, whole))
                self.workspace = workspace if whole else self.workspace._replace(draft=workspace.draft)
                self.save()

    def _on_disk(self, action: Callable[[], None]) -> None:
        try:
            action()
            self.save_failure = ""
        except ConflictError:
            self.conflict = True
        except OSError as error:
            self.save_failure = error.strerror or str(error)


def _in_words(start: datetime) -> str:
    return f"{start.day} {start:%b %Y %H:%M}"


def _step(workspace: Workspace, whole: bool) -> _Step:
    """A copy of the draft shares its rows, and leaves its cached indexes behind."""
    return _Step(workspace._replace(draft=replace(workspace.draft)), whole)
