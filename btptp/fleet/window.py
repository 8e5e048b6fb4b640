"""The time that each phase is allowed."""

from typing import NamedTuple

from btptp.fleet.duty import VehicleType
from btptp.fleet.fleet import Fleet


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
