"""A problem as far as it has been filled in."""

from dataclasses import dataclass, replace
from functools import cached_property

from btptp.findings import Finding
from btptp.model import faults, legs
from btptp.model.fleet_faults import size_faults
from btptp.model.records import Cell, Link, Place, Side, Vehicle
from btptp.model.tables import Tables


@dataclass(frozen=True, repr=False)
class Draft(Tables[Cell]):
    def with_places(self, side: Side, places: tuple[Place[Cell], ...]) -> "Draft":
        return replace(self, sources=places) if side == "sources" else replace(self, destinations=places)

    @cached_property
    def all_links(self) -> tuple[Link[Cell], ...]:
        """The listed links in their order, with estimates filled in, and then the unlisted estimates."""
        return legs.all_links(self) if self.is_estimable else self.links

    @cached_property
    def left_out(self) -> dict[Vehicle[Cell], list[Link[Cell]]]:
        """The links that a vehicle goes without, only for want of a figure."""
        return legs.left_out(self) if self.is_estimable else {}

    @property
    def is_estimable(self) -> bool:
        return not self.structure_faults and not any(size_faults(self))

    @cached_property
    def structure_faults(self) -> tuple[Finding, ...]:
        """Faults in names and in what links join. Editing never makes one, and cannot mend one."""
        return tuple(faults.structure_faults(self))

    @cached_property
    def faults(self) -> tuple[Finding, ...]:
        """Everything that keeps this draft from being a problem. A link's row is its place in `all_links`."""
        if too_large := tuple(size_faults(self)):
            return too_large
        cells = (*self.structure_faults, *faults.cell_faults(self, self.all_links))
        return cells or tuple(faults.emptiness(self))
