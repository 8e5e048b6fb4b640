"""The rule for a list of links."""

from itertools import permutations
from typing import TypeAlias

from btptp.model.notation import phase_in
from btptp.reading.layout.blocks import Block, Line, distinct_pairs
from btptp.reading.layout.list_parts import surest
from btptp.reading.layout.mapping import LINK_ROLES, PHASED
from btptp.reading.layout.shapes import AMOUNT_OF, figure_role, holds_items, is_a_list_of_links, repeats
from btptp.reading.layout.survey import Survey, share
from btptp.reading.layout.units import role_by_unit
from btptp.reading.layout.vocabulary import VEHICLES, is_about_a_plan, is_total, meaning, naming, stems

Claims: TypeAlias = dict[tuple[str, int | None], list[Line]]
_ABOUT_AN_END = (
    "supply",
    "demand",
    "priority",
    *(f"{side} {axis}" for side in AMOUNT_OF for axis in ("lat", "lon")),
)


def link_list(block: Block, survey: Survey) -> None:
    if not is_a_list_of_links(block, survey):
        return
    ends = _ends(block, survey)
    lines = [line for line in block.columns if line not in ends.values()]
    claims = _claims(block, lines)
    if not any(role in LINK_ROLES for role, _ in claims) and not _by_position(block, lines, claims, survey):
        return
    _coordinates_of_the_ends(lines, claims, ends)
    _capacity_as_amount(claims, ends, survey)
    is_told = any(survey.side_named(line.keys) or naming(line.heading, side) for side, line in ends.items())
    for side, line in ends.items():
        if survey.side_named(line.keys) == side:
            reason = f"its names are those of the {side}s"
        elif naming(line.heading, side):
            reason = ""
        else:
            reason = "the first of two columns of names is taken for the sources"
        survey.add(block, line, side, reason, doubtful=not is_told and side == "source")
    for (role, phase), rivals in claims.items():
        if chosen := survey.choose(block, surest(rivals), role):
            by_heading = figure_role(chosen) in (role, "capacity", "access", "lat", "lon")
            guess = (
                "only it has such a unit" if role_by_unit(chosen.heading) else "it is the links' only figure"
            )
            reason = "" if by_heading else "it holds modes" if role == "phase" else guess
            survey.add(block, chosen, role, reason, phase=phase, doubtful=not by_heading and role != "phase")


def _ends(block: Block, survey: Survey) -> dict[str, Line]:
    """The lists of places decide; then amounts that go with a name, the headings, and the columns' order."""

    def evidence(pair: tuple[Line, ...]) -> tuple[float, bool, int, float, float]:
        sides = list(zip(pair, ("source", "destination"), strict=True))
        listed = sum(round(share(line.keys, survey.names[side]) * 2) for line, side in sides)
        headed = sum(naming(line.heading, side) for line, side in sides)
        varied = all(len(line.keys) > 1 for line in pair) or headed > 3
        crossing = sum(map(repeats, pair)) + (distinct_pairs(*pair) if len(labels) > 2 else 0)
        constant = sum(_is_constant_for(own, line) for line, side in sides for own in amounts[side])
        return listed, varied, constant, headed, crossing

    labels = [line for line in block.labels if not holds_items(line, survey)][:8]
    amounts = {
        side: [line for line in block.figures if figure_role(line) == role]
        for side, role in AMOUNT_OF.items()
    }
    if len(labels) == 2:  # a mistyped amount must not turn a plain list round
        amounts = {
            side: [] if any(naming(line.heading, side) for line in labels) else own
            for side, own in amounts.items()
        }
    return dict(zip(("source", "destination"), max(permutations(labels, 2), key=evidence), strict=True))


def _claims(block: Block, lines: list[Line]) -> Claims:
    """The columns that claim each role, in each phase."""
    roles = {line: _role(line) for line in lines}
    by_unit = {line: role_by_unit(line.heading) for line in lines if not roles[line] and line.holds_figures}
    roles |= {line: role for line, role in by_unit.items() if role and role not in roles.values()}
    roles = {line: role for line, role in roles.items() if role in (*LINK_ROLES, *_ABOUT_AN_END)}
    phases = {
        line: phase_in(line.heading) or phase_in(line.above) if role in PHASED else None
        for line, role in roles.items()
    }
    layers = set(phases.values()) - {None}
    if "phase" in roles.values() and len(layers) < 2:  # "Road time" beside a column of modes is just the time
        phases = dict.fromkeys(roles)
    elif len(layers) == 2:
        roles = {line: role for line, role in roles.items() if role != "phase"}
    elif not layers and (titled := _phase_in_titles(block)):
        phases = {line: titled if role in PHASED else None for line, role in roles.items()}
    claims: Claims = {}
    for line, role in roles.items():
        claims.setdefault((role, phases[line]), []).append(line)
    return claims


def _coordinates_of_the_ends(lines: list[Line], claims: Claims, ends: dict[str, Line]) -> None:
    """A latitude that does not say whose it is belongs to the end that it always goes with."""
    for line in (line for line in lines if figure_role(line) in ("lat", "lon") and line.holds_figures):
        sides = [side for side, names in ends.items() if _is_constant_for(line, names)]
        if len(sides) == 1:
            claims.setdefault((f"{sides[0]} {figure_role(line)}", None), [line])


def _is_constant_for(figures: Line, names: Line) -> bool:
    return round(distinct_pairs(figures, names) * names.area.size) == len(names.keys)


def _capacity_as_amount(claims: Claims, ends: dict[str, Line], survey: Survey) -> None:
    """A capacity that is the same on all of a source's links is its supply, if nothing else is."""
    for key in [key for key in claims if key[0] == "capacity" and ("supply", None) not in claims]:
        line, sources = claims[key][0], ends["source"]
        if (
            _is_constant_for(line, sources)
            and not survey.has("supply")
            and VEHICLES.isdisjoint(stems(line.heading))
        ):
            claims["supply", None] = claims.pop(key)


def _role(line: Line) -> str:
    role = figure_role(line)
    if role in ("", "access") and len(line.keys) < 9 and line.holds_modes:
        return "phase"
    if (
        role == "phase"
        and meaning(line.heading).score < 2
        and line.holds_figures
        and not line.keys <= {"1", "2"}
    ):
        return ""  # "Vehicles" or "Transport" over other numbers
    if role in ("distance", "access"):
        return {"access": "open"}.get(role, role) if line.holds_figures == (role == "distance") else ""
    is_plan = role in ("supply", "demand", "capacity") and is_about_a_plan(line.heading)
    return "" if is_plan else role


def _phase_in_titles(block: Block) -> int | None:
    return next(filter(None, map(phase_in, (*block.captions[:1], *block.phase_titles))), None)


def _by_position(block: Block, lines: list[Line], claims: Claims, survey: Survey) -> bool:
    """With no heading that we know, one of its columns of figures must be the costs."""
    figures = [line for line in lines if line in block.figures and not figure_role(line)]
    figures = [
        line
        for line in figures
        if not is_about_a_plan(line.heading)
        and not is_total(line.heading)
        and "id" not in stems(line.heading)
    ]
    if not survey.last_chance or survey.has("cost"):
        return False
    if not figures:
        survey.warn(
            block, f"{block} lists pairs of places, but none of its columns looks like their costs or times."
        )
        return False
    if line := survey.choose(block, figures, "cost"):
        claims["cost", _phase_in_titles(block)] = [line]
    survey.taken.add(block)
    return line is not None
