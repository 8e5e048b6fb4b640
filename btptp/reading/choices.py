"""Reads cells that hold one of a few words: yes or no, a phase, a priority, or how a place is reached."""

import re
from collections.abc import Mapping

from btptp.errors import InputError
from btptp.model.answers import NONE, ONLY, PASSABLE, SHUT, access_in, yes_or_no
from btptp.model.notation import MODES, figure, folded, narrowed, phase_of, words
from btptp.model.records import PHASE_NAMES, PHASES, Cell
from btptp.reading.ledger import Ledger
from btptp.reading.sheets.sheet import Spot
from btptp.text import quoted

PHASE_OPTIONS = {str(phase): name for phase, name in zip(PHASES, PHASE_NAMES, strict=True)}
RANKS = {
    word: rank
    for rank, names in enumerate(
        ("high haute elevee alta", "medium moyenne media", "low basse faible baja"), 1
    )
    for word in names.split()
}
_PART = r"(\d+(?:[.,]\d+)?) ?"
_DEGREES = re.compile(
    rf"([-−+NSEWO]?) ?{_PART}(?:[°º] ?(?:{_PART}['\u2032’] ?(?:{_PART}(?:\"|\u2033|'')?)?)?)? ?([NSEWO]?)",
    re.I,
)


class Phases:
    def __init__(self, ledger: Ledger, own_words: Mapping[str, int]) -> None:
        self.ledger, self.own_words = ledger, own_words
        self.names: dict[int, set[str]] = {phase: set() for phase in PHASES}
        self.by_vehicles: set[int] = set()
        """The phases of vehicles that are known to drive or to fly."""

    def phase(self, spot: Spot) -> Cell:
        """A word that is not yet explained stays as it is."""
        if not (text := spot.text):
            return None
        phase = self.own_words.get(text.casefold()) or phase_of(text)
        if phase is None:
            question = (
                f"{spot}: is {quoted(text)} Phase I or Phase II? Write 1 or 2, I or II, or road or air."
            )
            phase = int(self.ledger.ask(f"phase of {text.casefold()}", question, PHASE_OPTIONS) or 0)
        if not phase:
            return text
        self.names[phase].add(text)
        return phase

    def name(self, phase: int) -> str:
        """The file's own word for a phase, if it has just one that is more than a numeral."""
        if not self.names[phase] and phase in self.by_vehicles:
            return ("Road", "Air")[phase - 1]
        names = {text.capitalize() for text in self.names[phase]}
        name = names.pop() if len(names) == 1 else ""
        spelled = words(name)
        is_word = len(spelled) == 1 and spelled[0].isalpha()
        return name if is_word and (spelled[0] in (*MODES, "route") or phase_of(name) is None) else ""


def flag(spot: Spot) -> bool:
    if (answer := yes_or_no(spot.text)) is None:
        raise InputError(f"{spot}: {quoted(spot.text)} is neither yes nor no.")
    return answer


def is_shut(spot: Spot, yes_means_shut: bool) -> bool:
    word = folded(spot.text)
    if not word or word in SHUT or word in PASSABLE:
        return word in SHUT
    return flag(spot) == yes_means_shut


def barred_phases(spot: Spot, role: str, phase: int | None, ledger: Ledger) -> set[int]:
    """The phases that cannot serve a place. A yes or no is about the road, unless the range has a phase."""
    word = folded(spot.text)
    if word in NONE:
        return {phase or 1}
    if not word or word in SHUT or word in PASSABLE or yes_or_no(spot.text) is not None:
        return {phase or 1} if is_shut(spot, role == "cut off") else set()
    if role == "access" and (named := access_in(spot.text, {})) is not None:
        if named == (1,) and not ONLY.search(spot.text):
            ledger.warn(
                f"Access {quoted(spot.text)} is read as by road only. Write “both” to allow flights.", spot
            )
        return set(PHASES).difference(named)
    mode = "air" if phase == 2 else "road"
    question = (
        f"{spot}: does {quoted(spot.text)} mean that the place can be reached by {mode}? Write yes or no."
    )
    answer = ledger.ask(f"{mode} access {word}", question, {"yes": "Yes", "no": "No"})
    return {phase or 1} if answer == "no" else set()


def coordinate(text: str) -> Cell:
    """Degrees from "27.7", "27,7", "18.9 S" or "27°42'N"."""
    found = _DEGREES.fullmatch(narrowed(text))
    if found is None:
        plain = figure(text)
        return plain.value("," if "," in text else ".") if plain and not plain.unit else text
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.groups()[1:4])
    is_negative = bool({found[1].upper(), found[5].upper()} & set("-−SWO"))
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if is_negative else 1)
