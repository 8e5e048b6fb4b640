"""Times of day, working hours and the start, as a problem holds them."""

import re
from datetime import datetime

MINUTES_IN_A_DAY = 1440

_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-4])(?:[:h.]([0-5]\d)(?::00)?)?")
_START = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)[ T](\d\d?):(\d\d)(?::00)?")


def minute_of(text: str) -> int | None:
    """The minute of the day that "06:30" or "6" names, up to "24:00"."""
    found = _TIME_OF_DAY.fullmatch(text.strip())
    if found is None:
        return None
    minute = 60 * int(found[1]) + int(found[2] or 0)
    return minute if minute <= MINUTES_IN_A_DAY else None


def hours_in(text: str) -> tuple[str, str] | None:
    """The opening and the closing in "6:00-18:00", each as HH:MM."""
    minutes = [minute_of(part) for part in re.split(r"[-–—]|\bto\b", text)]
    times = [f"{minute // 60:02}:{minute % 60:02}" for minute in minutes if minute is not None]
    return (times[0], times[1]) if len(times) == len(minutes) == 2 else None


def window_of(hours: tuple[str, str]) -> tuple[int, int]:
    """The opening minute of the day, and the length in minutes."""
    opens, closes = (minute_of(text) or 0 for text in hours)
    return opens % MINUTES_IN_A_DAY, (closes - opens) % MINUTES_IN_A_DAY


def start_in(text: str) -> datetime | None:
    """None unless the text is a whole date and time, such as "2026-04-27 06:00"."""
    found = _START.fullmatch(text.strip())
    if found is None:
        return None
    year, month, day, hour, minute = map(int, found.groups())
    try:
        return datetime(year, month, day, hour, minute) if 1900 < year < 9000 else None
    except ValueError:
        return None


def start_text(start: datetime) -> str:
    return f"{start:%Y-%m-%d %H:%M}"
