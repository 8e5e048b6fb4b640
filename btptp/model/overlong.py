"""Places that are cut off because no vehicle could get there and back within its day."""

from collections.abc import Iterator

from btptp.findings import Finding, Kind, Location, Severity
from btptp.model.legs import Leg
from btptp.model.problem import Problem
from btptp.model.records import NOUN, SIDES
from btptp.text import amount


def overlong_findings(problem: Problem) -> Iterator[Finding]:
    """One for each such place with a stock or a need, naming the row of the fleet with the shortest trip.

    It is a fault for a destination, unless the shortage rule lets the others be served without it.
    """
    if all(vehicle.window is None or vehicle.stops_overnight for vehicle in problem.vehicles):
        return
    fitting, overlong = (
        [leg for leg in legs if problem.fleet[leg.row].count != 0]
        for legs in (problem.legs, problem.overlong_legs)
    )
    for side in SIDES:
        reached = {getattr(problem.links[leg.link], NOUN[side]) for leg in fitting}
        shortest: dict[str, Leg] = {}
        for leg in sorted(overlong, key=lambda leg: leg.time):
            shortest.setdefault(getattr(problem.links[leg.link], NOUN[side]), leg)
        is_fault = side == "destinations" and problem.shortage != "reachable"
        for place in problem.places(side):
            if place.name in shortest and place.name not in reached and any(place.amounts):
                leg = shortest[place.name]
                yield Finding(
                    Kind.BOTTLENECK,
                    Severity.FAULT if is_fault else Severity.WARNING,
                    f"{place.name} is cut off: {_cause(problem, leg)}",
                    Location("vehicles", (leg.row,), "hours"),
                )


def _cause(problem: Problem, leg: Leg) -> str:
    hours = " to ".join(problem.fleet[leg.row].hours or ())
    return (
        f"{problem.vehicle_title(leg.row)} takes {amount(leg.time, problem.units.time or 'h')} each way on"
        f" {problem.links[leg.link].route}, so it cannot be back within its hours, {hours}, and it may not"
        " stop overnight."
    )
