"""When a timetable ends if its links run late: the rules of `duty.py`, for many simulated runs at once."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from btptp.fleet.duty import Duty
from btptp.fleet.fleet import Fleet
from btptp.fleet.timetable import Timetable
from btptp.model.records import PHASES

Floats: TypeAlias = NDArray[np.float64]
Stretch: TypeAlias = Callable[[int, int], Floats]
"""For a link and its phase, the factor on its time in each run."""


def delayed_total(fleet: Fleet, timetable: Timetable, stretch: Stretch) -> Floats:
    """The total time in each run, in the fleet's steps."""
    total, start = np.zeros(1), fleet.columns.phase2_start
    for phase in PHASES:
        begin = total if phase == 1 or start is None else np.full(1, float(start))
        for duty in timetable:
            if fleet.type_of(duty[0]).phase == phase:
                total = np.maximum(total, _delayed_end(fleet, duty, begin, stretch))
    return total


def _delayed_end(fleet: Fleet, duty: Duty, begin: Floats, stretch: Stretch) -> Floats:
    """A delay stretches the empty move after its trip too. One too long for any day leaves at opening."""
    vehicle = fleet.type_of(duty[0])
    opens, length, day = map(float, vehicle.hours)
    days, rest = np.divmod(begin - opens, day)
    now = np.maximum(
        days * length + np.minimum(rest, length), float(vehicle.ready[vehicle.legs[duty[0]].source])
    )
    for leg, following in zip(duty, duty[1:] + duty[-1:], strict=True):
        factor, time = stretch(fleet.link.item(leg), vehicle.phase), vehicle.legs[leg].time
        outing = float(time + vehicle.move(leg, vehicle.legs[following].source)) * factor
        if vehicle.must_fit_day:
            left = -now % length
            now = np.where(outing > left, now + left, now)
        departs, arrives = now, now + float(time) * factor
        now = now + outing
    nights = np.maximum(np.ceil(arrives / length) - 1, departs // length)
    end: Floats = opens + arrives + nights * (day - length)
    return end
