"""The time that each phase is allowed."""

from collections.abc import Iterable
from typing import NamedTuple

from btptp.fleet.duty import VehicleType
from btptp.fleet.fleet import Fleet
from btptp.model.trips import TripPlan

NO_DEADLINE = 10**80
"""Later than any time that the limits on figures allow. It stays a whole number, as all times are."""


class Window(NamedTuple):
    """In the fleet's steps of time. The phases may overlap, as they do when Phase II has its own start."""

    phase1_ends: int
    phase2_begins: int
    deadline: int

    @classmethod
    def of(cls, fleet: Fleet, deadline: int, earliest_split: int, latest_split: int) -> "Window":
        """The window that holds every plan within the deadline whose Phase I ends between the two splits."""
        start = fleet.columns.phase2_start
        return (
            cls(latest_split, earliest_split, deadline) if start is None else cls(deadline, start, deadline)
        )

    @classmethod
    def widest(cls, fleet: Fleet, deadline: int) -> "Window":
        return cls.of(fleet, deadline, 0, deadline)

    @classmethod
    def split_at(cls, fleet: Fleet, deadline: int, split: int) -> "Window":
        """With Phase I ending at `split`, if Phase II waits for it."""
        split = min(max(split, 0), deadline)
        return (
            cls.of(fleet, deadline, split, split) if fleet.phases_take_turns else cls.widest(fleet, deadline)
        )

    def without_overlap(self, fleet: Fleet) -> "Window":
        """If Phase II waits for Phase I, each keeps its length, and the deadline moves."""
        overlap = self.phase1_ends - self.phase2_begins
        if not fleet.phases_take_turns or overlap == self.deadline:
            return self
        return Window(self.phase1_ends, self.phase1_ends, self.deadline + overlap)

    def begins(self, vehicle: VehicleType) -> int:
        return 0 if vehicle.phase == 1 else self.phase2_begins

    def ends(self, vehicle: VehicleType) -> int:
        return self.phase1_ends if vehicle.phase == 1 else self.deadline

    def worked(self, vehicle: VehicleType) -> tuple[int, int]:
        """The working times at which the window opens and closes for a vehicle."""
        begins = max(self.begins(vehicle), vehicle.available_from)
        return vehicle.hours.worked(begins), vehicle.hours.worked(self.ends(vehicle))

    def admits(self, fleet: Fleet, leg: int) -> bool:
        """Whether a trip on this leg could arrive in time."""
        vehicle, figures = fleet.type_of(leg), fleet.figures[leg]
        opens, closes = self.worked(vehicle)
        return max(opens, vehicle.ready[figures.source]) + figures.time <= closes


def windows_near(fleet: Fleet, deadline: int, plans: Iterable[TripPlan]) -> list[Window]:
    """Those that leave one or the other phase of one of the plans as long as it is."""
    splits = set()
    for plan in plans:
        _, ends = plan.phase_span(1)
        splits |= {ends, ends + deadline - plan.point.time}
    return [*dict.fromkeys(Window.split_at(fleet, deadline, split) for split in sorted(splits))]
