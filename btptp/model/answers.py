"""Yes or no, a phase, and how a place is reached, in the words that a file and a grid both accept."""

import re
from collections.abc import Mapping

from btptp.model.notation import folded, phase_in, phase_of, words
from btptp.model.records import PHASES, Cell

YES = {"yes", "y", "true", "1", "x", "oui", "o", "si", "ja", "vrai", "verdadero", "wahr"}
NO = {"no", "n", "false", "0", "-", "non", "nein", "faux", "falso", "falsch"}
SHUT = {"closed", "blocked", "cut", "cut off", "impassable", "inactive", "inaccessible", "inaccesible"}
SHUT |= {"ferme", "fermee", "coupe", "coupee", "bloque", "bloquee", "impraticable"}
SHUT |= {"cerrado", "cerrada", "cortado", "cortada", "bloqueado", "bloqueada"}
PASSABLE = {"open", "ok", "passable", "active", "accessible", "accesible"}
PASSABLE |= {"ouvert", "ouverte", "praticable", "abierto", "abierta", "transitable"}
PASSABLE |= {"habilitado", "habilitada"}
NONE = {"none", "aucun", "ninguno"}
ONLY = re.compile(r"\b(?:only|seulement|uniquement|s[oó]lo|solamente|[uú]nicamente)\b", re.IGNORECASE)

_BOTH = {"both", "all", "any", "les deux", "tous", "ambos", "ambas"}
_NEGATIONS = NO | SHUT | {"not", "sin", "pas", "sans"}
_BETWEEN_PHASES = re.compile(r"[,/+&;]| (?:and|or|et|ou|y|o) ", re.IGNORECASE)


def yes_or_no(text: str) -> bool | None:
    """None if the text says neither."""
    word = folded(text)
    return word in YES if word in YES or word in NO else None


def typed_phase(text: str, own_words: Mapping[str, int]) -> Cell:
    """1 or 2, or else the text. `own_words` are the problem's names for its phases."""
    text = " ".join(text.split())
    return own_words.get(text.casefold()) or phase_of(text) or text or None


def access_in(text: str, own_words: Mapping[str, int]) -> tuple[int, ...] | None:
    """The phases that can serve a place, or None if the text does not say. A yes or no is about Phase I."""
    word = folded(text)
    if isinstance(phase := typed_phase(text, own_words), int):
        return (phase,)
    if word in _BOTH or word in YES or word in PASSABLE:
        return PHASES
    if word in NO or word in SHUT:
        return (2,)
    if word in NONE or word == "neither":
        return ()
    named = {_phase_named(part, own_words) for part in _BETWEEN_PHASES.split(text)}
    return None if None in named else tuple(phase for phase in PHASES if phase in named)


def _phase_named(text: str, own_words: Mapping[str, int]) -> int | None:
    """The phase of "II only" or "gravel road". There is none in "no road"."""
    if isinstance(phase := typed_phase(ONLY.sub("", text), own_words), int):
        return phase
    return phase_in(text) if _NEGATIONS.isdisjoint(words(text)) else None
