"""Numbers, names and phases as people write them, in a file or in a grid."""

import re
import unicodedata
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from btptp import limits
from btptp.errors import InputError
from btptp.model.exact import Number, tidy
from btptp.model.records import Cell
from btptp.text import number, plain, quoted

DecimalMark: TypeAlias = Literal[".", ","]

UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_DASHES = ("-", "--", "---", "–", "—", "−")
NO_ROUTE = frozenset(
    {*_DASHES, "x", "×", "m", "n/a", "na", "none", "no route", "∞", "inf", "closed", "blocked"}
)

_TIME_UNITS = {
    "h": "h hr hrs hour hours heure heures hora horas",
    "min": "min mins minute minutes minuto minutos",
    "days": "d day days jour jours dia dias día días",
}
_MINUTES = {"min": 1, "h": 60, "days": 1440}
TIME_UNITS = {word: unit for unit, words in _TIME_UNITS.items() for word in words.split()}
_CURRENCIES = "usd eur gbp inr npr pkr bdt chf cad aud jpy cny kes ngn zar mga xof xaf brl php rs ar kr zł"
CURRENCIES = _CURRENCIES.split()
_MEASURES = ["t", "mt", "kg", "ton", "tons", "tonne", "tonnes", "unit", "units", "pcs"]

_SIGN = r"(?:[a-z]{0,2}\$|[¢-¥\u20a0-\u20bf])"
_CURRENCY = rf"{_SIGN}|(?:{'|'.join(CURRENCIES)})\.?"
_FIGURE = re.compile(
    rf"(?P<sign>[-+−]?)\s*(?P<before>{_CURRENCY})?\s*(?P<late>[-−]?)(?P<digits>[.,]?\d[\d.,'’ ]*?)"
    rf"(?P<exponent>e[-+]?\d{{1,3}})?\s*(?P<after>{_CURRENCY}|{'|'.join([*TIME_UNITS, *_MEASURES])})?",
    re.IGNORECASE,
)
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_PLAIN = re.compile(r"[0-9]{1,9}(?:\.(?:[0-9]{1,2}|[0-9]{4,6}))?")
_DURATION = re.compile(
    r"(\d+):([0-5]\d)(?::([0-5]\d))?(?: ?h)?|(\d+) ?h(?:rs?)? ?([0-5]?\d) ?(?:m|mins?)?", re.IGNORECASE
)
_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{3}})+|[1-9]\d?(?:{0}\d\d)+{0}\d{{3}}"
_FORMS = {
    mark: re.compile(rf"(\d*|{_GROUPED.format(group)})(?:[{mark}](\d*))?")
    for mark, group in ((".", "[,'’ ]"), (",", "[.'’ ]"))
}

_WORD, _WORD_BREAK = re.compile(r"[^\W_]+"), re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Za-z])(?=\d)")
_FIRST = (
    "road roads truck trucks lorry lorries land ground surface overland "
    "routier routiere camion camions terrestre carretera carreteras camiones"
)
_SECOND = (
    "air helicopter helicopters heli chopper plane airplane aircraft airlift airdrop flight flights "
    "aerien aerienne avion avions helicoptere helicopteres helico aire aereo aerea helicoptero helicopteros"
)
MODES = {word: phase for phase, words in enumerate((_FIRST, _SECOND), 1) for word in words.split()}
_AROUND_A_PHASE = {"phase", "fase", "ph", "p", "stage", "by", "par", "por", "via", "voie"}
_NUMERALS = {"1": 1, "i": 1, "one": 1, "first": 1, "2": 2, "ii": 2, "two": 2, "second": 2}
PHASE_WORDS = frozenset({*MODES, *_NUMERALS, *_AROUND_A_PHASE, "route"})


class Figure(NamedTuple):
    """What some text means with a decimal point and with a decimal comma. None where it means nothing."""

    with_point: Number | None
    with_comma: Number | None
    unit: str = ""

    @property
    def ambiguous(self) -> bool:
        return self.with_point != self.with_comma and None not in (self.with_point, self.with_comma)

    @property
    def mark(self) -> DecimalMark | None:
        """The decimal mark that this text proves its author uses."""
        return "," if self.with_point is None else "." if self.with_comma is None else None

    def value(self, mark: DecimalMark | None) -> Number | None:
        if self.ambiguous:
            return None if mark is None else self.with_point if mark == "." else self.with_comma
        return self.with_comma if self.with_point is None else self.with_point


def figure(text: str, durations: bool = False) -> Figure | None:
    """Reads "1 234,5 €" or "$1,234.50", and with `durations` also "5:30" as hours."""
    if len(text) > 60:
        return None
    text = narrowed(text)
    if _PLAIN.fullmatch(text):
        return Figure(whole := int(text), whole) if text.isdigit() else Figure(tidy(float(text)), None)
    text = " ".join(text.split())
    if durations and (clock := _DURATION.fullmatch(text)):
        hours, minutes, seconds = (
            int(part or 0) for part in (clock[1] or clock[4], clock[2] or clock[5], clock[3])
        )
        value = tidy((hours * 3600 + minutes * 60 + seconds) / 3600)
        return Figure(value, value, "h")
    found = _FIGURE.fullmatch(text)
    if found is None or (found["before"] and found["after"]) or (found["sign"] and found["late"]):
        return None
    sign = "-" if found["late"] or found["sign"] in ("-", "−") else ""
    point, comma = (_value(sign, found["digits"], found["exponent"] or "", mark) for mark in ".,")
    if point is None and comma is None:
        return None
    unit = found["before"] or found["after"] or ""
    return Figure(point, comma, TIME_UNITS.get(unit.lower(), unit))


def narrowed(text: str) -> str:
    """With the full-width digits, letters and brackets of East Asian keyboards as ordinary ones."""
    return text if text.isascii() else text.translate(_NARROW)


def _value(sign: str, digits: str, exponent: str, mark: str) -> Number | None:
    form = _FORMS[mark].fullmatch(digits)
    if form is None:
        return None
    whole = re.sub(r"\D", "", form[1])
    exact = Decimal(f"{sign}{whole or 0}.{form[2] or 0}{exponent}")
    return int(exact) if exact == exact.to_integral_value() else tidy(exact)


def typed_cell(text: str | None, time_unit: str | None = None) -> Cell:
    """What was typed into a grid. Text that is not clearly one number is kept as text, never guessed at.

    Grids show a decimal point, so "1.234" has one. `time_unit` is given for a time, and "90 min" is converted
    to it. "5:30" needs hours, since in minutes it could mean two things.
    """
    text = " ".join((text or "").split())
    if not text:
        return None
    found = figure(text, durations=time_unit is not None)
    if found is None or (found.ambiguous and "," in text):
        return text
    value, own = found.value("."), TIME_UNITS.get((time_unit or "h").lower())
    if value is None or found.unit not in _TIME_UNITS or found.unit == own:
        return value
    return (
        tidy(value * _MINUTES[found.unit] / _MINUTES[own]) if time_unit and own and ":" not in text else text
    )


def minutes_in(time_unit: str) -> int | None:
    """None for a unit that btptp does not know. With no unit named, times are taken to be hours."""
    return _MINUTES.get(TIME_UNITS.get((time_unit or "h").lower(), ""))


def shown_cell(cell: Cell) -> str:
    """The inverse of `typed_cell`."""
    return "" if cell is None else cell if isinstance(cell, str) else plain(cell)


def number_fault(cell: Cell, low: float = 0, high: float = limits.LARGEST_NUMBER) -> str | None:
    if cell is None:
        return "is missing"
    if isinstance(cell, str):
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
            return f"is {quoted(cell)}, which could be {cell.replace(',', '')} or {cell.replace(',', '.')}"
        return f"is {quoted(cell)}, which is not a plain number"
    if low <= cell <= high:
        return None
    if abs(cell) > limits.LARGEST_NUMBER:
        return "is too large (the limit is 1e30)"
    if low == 0:
        return f"is negative ({number(cell)})"
    return f"is {number(cell)}, outside {low} to {high}"


def label(value: object, what: str) -> str:
    """A name as it is kept: on one line, and trimmed."""
    if not isinstance(value, str) and tidy(value) is None:
        raise InputError(f"{what} is missing." if value is None else f"{what} must be text.")
    text = UNPRINTABLE.sub(" ", str(value)).strip()
    if len(text) > limits.NAME_LENGTH:
        raise InputError(f"{what}, {quoted(text)}, is longer than {limits.NAME_LENGTH} characters.")
    return text


def words(text: str) -> list[str]:
    """Lower-case words without accents, split at punctuation, digits and camelCase."""
    bare = _WORD_BREAK.sub(" ", text)
    if not bare.isascii():
        bare = "".join(c for c in unicodedata.normalize("NFKD", bare) if not unicodedata.combining(c))
    return _WORD.findall(bare.casefold())


def folded(text: str) -> str:
    """Without capitals, accents or punctuation, unless that would leave nothing."""
    return " ".join(words(text)) or text


def phase_of(text: str) -> int | None:
    """1 or 2 for "II", "Phase-1", "by road" and the like."""
    if (found := figure(text)) is not None:
        return next((phase for phase in (1, 2) if found.value(None) == phase and not found.unit), None)
    rest = [word for word in words(text) if word not in _AROUND_A_PHASE]
    if rest == ["route"]:  # French for a road; in a longer text, it is more often English
        return 1
    phases = {_NUMERALS.get(word) or MODES.get(word) for word in rest}
    return phases.pop() if len(phases) == 1 else None


def phase_in(title: str) -> int | None:
    """The phase that a title such as "Air costs" or "Phase II" names."""
    own = words(title[:200])
    phases = {MODES[word] for word in own if word in MODES}
    numerals = re.findall(r"\b(?:phase|fase) (1|2|ii|i)\b", " ".join(own))
    phases |= {1 if numeral in ("1", "i") else 2 for numeral in numerals}
    return phases.pop() if len(phases) == 1 else None
