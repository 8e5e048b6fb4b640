"""Times as officers read them: on the clock once a start is set, and otherwise counted from the start."""

import math
import re
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from btptp.errors import InputError
from btptp.model.exact import Number, tidy
from btptp.model.notation import minutes_in, number_fault, typed_cell
from btptp.text import amount, quoted, titled

LONGEST_IN_DAYS = 3660

_TIME = r"(?P<hour>[01]?\d|2[0-3]):(?P<minute>[0-5]\d)"
_DATE = r"(?P<iso>\d{4}-\d\d?-\d\d?)|(?P<day>\d\d?) (?P<month>[a-z]{3,9})\.?(?: (?P<year>\d{4}))?"
_MOMENT = re.compile(rf"(?:(?:{_DATE})(?:,? |t))?{_TIME}")
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905


class Clock(NamedTuple):
    unit: str = ""
    start: datetime | None = None

    def moment(self, time: float) -> datetime | None:
        """To the nearest minute. None without a start, or for a time too far off to mean a date."""
        minutes = round(time * (minutes_in(self.unit) or 0))
        if self.start is None or minutes > LONGEST_IN_DAYS * 1440:
            return None
        return self.start + timedelta(minutes=minutes)

    def at(self, time: Number) -> str:
        moment = self.moment(time)
        return amount(time, self.unit) if moment is None else f"{moment.day} {moment:%b %H:%M}"

    def stamp(self, time: Number) -> str:
        """The date and time as a spreadsheet reads them. Empty if there is no such moment."""
        moment = self.moment(time)
        return f"{moment:%Y-%m-%d %H:%M}" if moment else ""

    def within(self, time: Number) -> str:
        return f"{'by' if self.moment(time) else 'within'} {self.at(time)}"

    def heading(self, label: str) -> str:
        return label if self.start else titled(label, self.unit)

    def cell(self, time: Number | None) -> str | Number | None:
        return self.at(time) if self.start and time is not None else time

    def nights(self, end: Number, latitude: Number | None) -> list[tuple[float, float]]:
        """From sunset to sunrise, up to `end`. The sun is taken to be highest at 12:00."""
        if self.start is None or self.moment(end) is None:
            return []
        per_hour, found = 60 / (minutes_in(self.unit) or 60), []
        first_noon = 12 - self.start.hour - self.start.minute / 60
        for day in range(-1, math.ceil(end / per_hour / 24) + 1):
            date = (self.start + timedelta(days=day)).timetuple().tm_yday
            tilt = math.radians(-23.44 * math.cos(2 * math.pi * (date + 10) / 365))
            half_day = (
                math.acos(min(max(-math.tan(math.radians(latitude or 0)) * math.tan(tilt), -1), 1))
                * 12
                / math.pi
            )
            dusk, dawn = ((first_noon + 24 * day + hours) * per_hour for hours in (half_day, 24 - half_day))
            if max(dusk, 0) < min(dawn, end):
                found.append((max(dusk, 0), min(dawn, end)))
        return found

    def ticks(self, low: float, high: float, most: int = 6) -> list[float]:
        """Times that fall on round hours of the clock."""
        if self.start is None or self.moment(high) is None:
            return []
        unit = minutes_in(self.unit) or 60
        steps = (5, 15, 30, *(60 * hours for hours in (1, 2, 3, 6, 12)), *(1440 * 2**k for k in range(12)))
        step = next(step for step in steps if (high - low) * unit / step <= most)
        offset = 60 * self.start.hour + self.start.minute
        first, last = (
            math.ceil((max(low, 0) * unit + offset) / step),
            math.floor((high * unit + offset) / step),
        )
        return [(k * step - offset) / unit for k in range(first, last + 1)]

    def deadline(self, text: str) -> Number | None:
        """A length of time, or with a start, a time on the clock. Raises `InputError` with the fault."""
        if self.start is not None and (moment := _moment(text, self.start, ahead=True)):
            if moment < self.start:
                raise InputError(f"is {quoted(text)}, which is before the start")
            return tidy((moment - self.start).total_seconds() / 60 / (minutes_in(self.unit) or 60))
        cell = typed_cell(text, self.unit)
        if isinstance(cell, str) and _MOMENT.fullmatch(text.strip().casefold()) and self.start is None:
            raise InputError(f"is {quoted(text)}, a time on the clock, but no start is set")
        if cell is not None and (cause := number_fault(cell)):
            raise InputError(cause)
        return None if isinstance(cell, str) else cell


def has_clock(unit: str) -> bool:
    """Whether a problem names a unit of time that a clock can count."""
    return bool(unit) and minutes_in(unit) is not None


def clock_from(start: str, unit: str, now: datetime | None = None) -> Clock:
    """Raises `InputError` with the fault. A date or a year that is left out is the nearest to `now`."""
    if not start.strip():
        return Clock(unit)
    if minutes_in(unit) is None:
        raise InputError(f"needs times in h, min or days, not {quoted(unit)}")
    if (moment := _moment(start, now or datetime.now(), ahead=False)) is None:
        raise InputError(f"is {quoted(start)}, not a date and time such as 27 Apr 06:00 or 2026-04-27 06:00")
    return Clock(unit, moment)


def _moment(text: str, near: datetime, ahead: bool) -> datetime | None:
    """With no date, it is on the day of `near`; or if `ahead`, the first such time after it."""
    found = _MOMENT.fullmatch(" ".join(text.casefold().split()))
    if found is None:
        return None
    time = int(found["hour"]), int(found["minute"])
    if found["iso"]:
        dates = [tuple(map(int, found["iso"].split("-")))]
    elif found["day"]:
        months = [k for k, name in enumerate(_MONTHS, 1) if name.startswith(found["month"])]
        years = [int(found["year"])] if found["year"] else range(near.year - 1, near.year + 2)
        dates = [(year, month, int(found["day"])) for year in years for month in months]
    else:
        moment = datetime(near.year, near.month, near.day, *time)
        return moment + timedelta(days=int(ahead and moment <= near))
    moments = []
    for year, month, day in dates:
        with suppress(ValueError):
            moments += [datetime(year, month, day, *time)] if 1900 < year < 9000 else []
    return min(moments, key=lambda moment: abs(moment - near), default=None)
