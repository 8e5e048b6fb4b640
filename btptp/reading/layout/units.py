"""Units as headings give them, and their sizes."""

import re
from fractions import Fraction
from functools import lru_cache

from btptp import limits
from btptp.model.exact import fraction, tidy
from btptp.model.notation import CURRENCIES, MODES, TIME_UNITS, minutes_in, narrowed, words
from btptp.model.records import Cell
from btptp.reading.layout.vocabulary import roles_in


def _sizes(table: dict[str, str]) -> dict[str, Fraction]:
    return {word: Fraction(size) for size, names in table.items() for word in names.split()}


TONNES = _sizes(
    {
        "1": "t mt tm tn ton tons tonne tonnes tonelada toneladas",
        "1/1000": "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes kilogramo kilogramos",
        "1/1000000": "g gram grams gramme grammes gramos",
        "0.00045359237": "lb lbs pounds",
    }
)
HOURS = {word: Fraction(minutes_in(word) or 0, 60) for word in TIME_UNITS}
KILOMETRES = _sizes(
    {
        "1": "km kms kilometre kilometres kilometer kilometers kilometro kilometros",
        "1/1000": "m metres meters metros",
        "1.609344": "mi mile miles millas",
        "1.852": "nm nmi",
    }
)
SIZES = {
    "weight": TONNES,
    "time": HOURS,
    "distance": KILOMETRES,
    "volume": _sizes({"1": "m3 cbm", "1/1000": "l litre litres liter liters litros dm3", "1/1000000": "cm3"}),
    "speed": _sizes({"1": "km/h kmh kph", "1.609344": "mph", "1.852": "kt kts kn knots noeuds nudos"}),
}
_COUNTED = (
    "pc pcs piece pieces unit units unite unites u ud uds und unid unidad unidades pieza piezas pzas ea "
    "each no nos qty number nombre items"
)
PIECES = {"", *_COUNTED.split()}

_SAME_CURRENCY = {"$": "usd", "us$": "usd", "€": "eur", "£": "gbp", "₹": "inr", "rs": "inr", "rs.": "inr"}
_BRACKET = re.compile(r"[(\[]\s*(?:in |en )?([^()\[\]/]{1,20}?)\s*(?:(?:/| p[eao]r ).*?)?[)\]]")
_PER = re.compile(r"(?:/|\bp[eao]r\b) ?(?:metric )?([^\W\d_]+)")


@lru_cache(maxsize=1024)
def size_of(unit: str, measure: str) -> Fraction | None:
    """In tonnes, hours, km, m³ or km/h."""
    spelling = "km/h" if unit.lower() == "km/h" else "".join(words(unit))
    return SIZES[measure].get(spelling.removeprefix("metric"))


def unit_of(heading: str, measure: str) -> str:
    """The unit that "Cost (USD/t)", "time_min" or "Stock [kg]" gives, on the first line that has one.

    `measure` is one of `SIZES`, "cost", or "quantity", which may be a count of anything.
    """
    return next(filter(None, (_unit(line, measure) for line in narrowed(heading).splitlines())), "")


def _unit(heading: str, measure: str) -> str:
    brackets = [
        unit
        for unit in _BRACKET.findall(heading)
        if not unit.lower().startswith(("per ", "par ", "por ", "phase")) and unit.lower() not in MODES
    ]
    if measure == "cost":
        signs = re.findall(r"[$€£₹¥]", heading)
        named = [word.upper() for word in words(heading) if word in CURRENCIES]
        return next(iter([*brackets, *named, *signs]), "")
    if measure == "quantity":
        brackets = [unit for unit in brackets if not roles_in(unit).keys() & {"supply", "demand"}]
        return brackets[-1] if brackets else _unit(heading, "weight")
    outside = re.findall(r"km/h|[cd]?m[3³]|[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    # Outside brackets, a lone letter is a unit in "Stock t" and "time_h", but not in "Camp D".
    last = [word for word in outside[1:][-1:] if word in ("t", "h")]
    candidates = [*brackets, *last, *(word for word in reversed(outside) if len(word) > 1)]
    return next((unit for unit in candidates if size_of(unit, measure)), "")


def role_by_unit(heading: str) -> str | None:
    """Of a heading whose words are not known, such as "Laufzeit (h)" or "Frachtsatz (€/t)"."""
    if any(size_of(unit, "time") for unit in _BRACKET.findall(narrowed(heading))):
        return "time"
    return "cost" if has_a_currency(heading) and size_of(charged_per(heading), "weight") else None


def charged_per(heading: str) -> str:
    """What "Cost per kg" or "Rate (USD/trip)" is charged by."""
    found = _PER.search(heading.lower().replace("_", " "))
    return found[1] if found else ""


def same_currency(first: str, second: str) -> bool:
    return len({_SAME_CURRENCY.get(unit.casefold(), unit.casefold()) for unit in (first, second)}) == 1


def same_count(first: str, second: str) -> bool:
    """Whether two units that are not weights count the same things. "pcs" may stand for any of them."""
    one, other = (" ".join(words(unit)) for unit in (first, second))
    return one.removesuffix("s") == other.removesuffix("s") or one in PIECES or other in PIECES


def is_unit(text: str) -> bool:
    """Such as "(kg)", "USD" or "h", in a row under the header."""
    if not text:
        return False
    if re.fullmatch(r"-|[(\[][^\d]{1,20}3?[)\]]|[$€£₹¥]", text):
        return True
    parts = text.lower().split("/")
    return all(
        part in CURRENCIES
        or part in PIECES
        or part in "$€£"
        or any(size_of(part, measure) for measure in SIZES)
        for part in parts
    )


def gives_a_unit(title: str) -> bool:
    """Such as "Stock (t)", but not "Stock (draft)"."""
    return is_unit(unit_of(title, "quantity") or unit_of(title, "cost"))


def has_a_currency(heading: str) -> bool:
    return bool(re.search(r"[$€£₹¥]", heading)) or not set(CURRENCIES).isdisjoint(words(heading))


def is_a_unit_of_goods(unit: str) -> bool:
    """Weights, litres, and anything that is counted, such as "bags". Not "km", "%" or "USD"."""
    if size_of(unit, "weight") or size_of(unit, "volume") or " ".join(words(unit)) in PIECES - {""}:
        return True
    is_plural = bool(
        re.fullmatch(r"(\d+ ?kg )?[^\W\d]{2,}s|kit|set|box|bag|sac|carton|roll", unit, re.IGNORECASE)
    )
    return is_plural and not is_unit(unit)


def scaled(cell: Cell, scale: Fraction | int) -> Cell:
    """Text, and numbers too large to be valid, stay as they are."""
    if scale == 1 or not isinstance(cell, int | float) or abs(cell) > limits.LARGEST_NUMBER:
        return cell
    return tidy(float(fraction(cell) * scale))
