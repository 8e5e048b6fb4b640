"""Rules for what each grid holds. A title proposes; the evidence can overrule it; a tie is asked about."""

from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple, TypeAlias

from btptp.model.notation import phase_in
from btptp.reading.layout.find_grids import Grid
from btptp.reading.layout.grid_evidence import (
    are_parts,
    is_a_copy,
    is_of_workings,
    is_related,
    is_sparse,
    why_a_plan,
    why_a_product,
)
from btptp.reading.layout.mapping import IGNORE, LINK_ROLES
from btptp.reading.layout.shapes import figure_role, is_a_grid, unexplained
from btptp.reading.layout.survey import Survey, share
from btptp.reading.layout.units import role_by_unit, size_of
from btptp.reading.layout.vocabulary import amount_in, grid_role, is_plain_title, meaning
from btptp.reading.sheets.sheet import distinct
from btptp.text import listed, quoted

MOST_COMPARED = 24
UNTITLED, UNUSED = "untitled", "unused"


class Verdict(NamedTuple):
    role: str
    reason: str = ""
    title: str = ""
    phase: int | None = None
    strength: int = 0
    """2 for its own title, 1 for its sheet's or for what its cells are, 0 for its position."""


Verdicts: TypeAlias = dict[Grid, Verdict]


def judge(grids: Sequence[Grid], survey: Survey) -> Verdicts:
    verdicts = {grid: _by_title(grid) or _by_cells(grid) or Verdict(UNTITLED) for grid in grids}
    for rule in (
        _plans_and_products,
        _route_beside_air,
        _copies,
        _rivals,
        _ones_and_twos,
        _costs_with_no_title,
    ):
        rule(verdicts, survey)
    return {
        grid: own._replace(role=IGNORE) if own.role in ("plan", "spend") else own
        for grid, own in verdicts.items()
    }


def _with_role(verdicts: Verdicts, *roles: str) -> list[Grid]:
    return [grid for grid, verdict in verdicts.items() if verdict.role in roles]


def _by_title(grid: Grid) -> Verdict | None:
    block = grid.block
    own, margins = (
        (grid.corner, *block.captions, *grid.groups),
        {m.heading for m in grid.beside if m.holds_figures},
    )
    for position, title in enumerate((*own, *block.sheet_titles)):
        role = grid_role(title)
        if role and title not in margins and (role != "capacity" or meaning(title).role == "capacity"):
            phases = map(phase_in, (title, grid.corner, *block.captions[:1], *block.phase_titles))
            phase = None if role == "phase" else next(filter(None, phases), None)
            return Verdict(role, f"it is titled {quoted(title)}", title, phase, 1 + (position < len(own)))
    for title in (grid.corner, *block.captions[:1], *block.sheet_titles[:1]):
        if role := role_by_unit(title):
            return Verdict(role, f"only the unit in {quoted(title)} says what it holds", title)
    return None


def _by_cells(grid: Grid) -> Verdict | None:
    body, sheet = grid.body, grid.block.sheet
    if body.holds_words:
        return Verdict("phase", "it holds modes", strength=1) if body.holds_modes else Verdict(UNUSED)
    units = {found.unit for code in distinct(sheet.codes[grid.area.slices]) if (found := sheet.figures[code])}
    roles = (role for role in ("time", "distance") if units and all(size_of(unit, role) for unit in units))
    return next((Verdict(role, f"its cells are {role}s", strength=1) for role in roles), None)


def _plans_and_products(verdicts: Verdicts, survey: Survey) -> None:
    """A grid titled as an input is a plan only if another could be the costs instead."""
    grids = list(verdicts)[:MOST_COMPARED]
    plans = {grid: why for grid in verdicts if (why := why_a_plan(grid, grids, survey))}
    shapes = [sorted(g.area.shape) for g in _with_role(verdicts, "cost", UNTITLED) if g not in plans]
    factors = [grid for grid in grids if grid in plans or verdicts[grid].role == "plan" or is_sparse(grid)]
    for grid, (role, *_) in verdicts.items():
        if grid in plans and (
            role not in LINK_ROLES or (role == "cost" and sorted(grid.area.shape) in shapes)
        ):
            verdicts[grid] = Verdict(IGNORE, plans[grid])
        if role not in ("time", "phase") and grid in grids and (why := why_a_product(grid, factors, grids)):
            verdicts[grid] = Verdict(IGNORE, why)


def _route_beside_air(verdicts: Verdicts, _: Survey) -> None:
    """Beside "Avion", "Route" is French for the road."""
    flown = {own.role for own in verdicts.values() if own.phase == 2}
    for grid, own in verdicts.items():
        if own.role in flown and own.phase is None and "route" in map(str.casefold, grid.block.titles):
            verdicts[grid] = own._replace(phase=1)


def _copies(verdicts: Verdicts, _: Survey) -> None:
    """Of two grids with the same figures, the one with the better title and margins stays."""

    def worth(grid: Grid) -> tuple[int, bool, int]:
        return verdicts[grid].strength, all(grid.keys), sum(bool(amount_in(m.heading)) for m in grid.margins)

    for grid, copy in permutations(list(verdicts)[:MOST_COMPARED], 2):
        kept, other = verdicts[grid], verdicts[copy]
        is_alike = (
            kept.role != IGNORE and other.role in (kept.role, UNTITLED) and other.phase in (kept.phase, None)
        )
        if is_alike and worth(grid) >= worth(copy) and is_a_copy(copy, grid):
            verdicts[copy] = Verdict(IGNORE, f"it is a copy of {grid}")


def _rivals(verdicts: Verdicts, survey: Survey) -> None:
    for role, phase in dict.fromkeys(
        (own.role, own.phase) for own in verdicts.values() if own.role in LINK_ROLES
    ):
        _keep_one(
            [grid for grid in _with_role(verdicts, role) if verdicts[grid].phase == phase],
            role,
            verdicts,
            survey,
        )


def _keep_one(rivals: list[Grid], role: str, verdicts: Verdicts, survey: Survey) -> list[Grid]:
    """Or all, if they are parts of one. The evidence chooses, or else the user."""
    if all(are_parts(*pair) for pair in permutations(rivals[:MOST_COMPARED], 2)):
        return rivals
    evidence = {
        grid: (
            min(grid.area.shape) > 1,
            not is_of_workings(grid),
            is_related(grid, survey),
            verdicts[grid].strength,
        )
        for grid in rivals
    }
    kept = best = [grid for grid in rivals if evidence[grid] == max(evidence.values())]
    if len(best) > 1:
        text = f"{len(best)} grids could each hold the {role}s: {listed([*map(str, best)])}. Which is it?"
        options = {
            str(grid): f"{grid} {quoted(_title(grid))}" if _title(grid) else str(grid) for grid in best
        }
        answer = survey.ask(f"{role} grid {verdicts[best[0]].phase or ''}".strip(), text, options)
        if kept := [grid for grid in best if str(grid) == answer]:
            survey.rejected_sheets |= {grid.block.sheet_number for grid in best} - {
                kept[0].block.sheet_number
            }
    verdicts |= {grid: Verdict(UNUSED) for grid in rivals if grid not in kept}
    return kept


def _title(grid: Grid) -> str:
    return next(iter(grid.block.captions), grid.corner)


def _ones_and_twos(verdicts: Verdicts, survey: Survey) -> None:
    found = [grid for grid in _with_role(verdicts, UNTITLED) if grid.body.keys == {"1", "2"}]
    if len(found) == 1 < len(verdicts) and not _with_role(verdicts, "phase") and not survey.has("phase"):
        verdicts[found[0]] = Verdict("phase", "it holds only 1s and 2s")


def _costs_with_no_title(verdicts: Verdicts, survey: Survey) -> None:
    """A textbook's tableau has no title, or one that says something else."""
    if _with_role(verdicts, "cost") or survey.has("cost") or survey.has_open_questions:
        return
    rivals = [grid for grid in _with_role(verdicts, UNTITLED) if _could_be_costs(grid, survey)]
    if not rivals and not survey.has("vehicle"):
        if distances := _with_role(verdicts, "distance"):
            _ask_about_distances(distances, verdicts, survey)
            return
        mistitled = _with_role(verdicts, "spend", "plan", "profit", "capacity")
        rivals = [grid for grid in mistitled if _could_be_costs(grid, survey)]
    asked = len(survey.questions)
    for grid in _keep_one(rivals, "cost", verdicts, survey):
        if verdicts[grid].role == "profit":
            title = quoted(verdicts[grid].title)
            survey.warn(
                grid.block, f"{grid} is titled {title}, but btptp finds the least cost, not the most profit."
            )
        is_chosen, phase = (
            len(survey.questions) > asked,
            phase_in(_title(grid)) if len(_title(grid).split()) < 3 else None,
        )
        reason = "you chose it" if is_chosen else "no grid is titled as the costs, and no other could be"
        verdicts[grid] = Verdict("cost", reason, "", phase, int(is_chosen))


def _could_be_costs(grid: Grid, survey: Survey) -> bool:
    block, known = grid.block, survey.names["source"] | survey.names["destination"]
    if not grid.body.holds_figures or (grid.down and all(map(is_plain_title, grid.down.texts))):
        return False
    if min(grid.area.shape) == 1:
        return grid.area.size > 1 and is_a_grid(block, survey) and all(grid.keys)
    is_of_other_places = bool(known) and all(grid.keys) and not any(share(keys, known) for keys in grid.keys)
    return not is_of_other_places and (
        is_a_grid(block, survey) or 2 * len(unexplained(block)) >= len(block.figures)
    )


def _ask_about_distances(distances: list[Grid], verdicts: Verdicts, survey: Survey) -> None:
    """Textbooks minimise distance. An officer, with items or coordinates, has still to name a vehicle."""
    is_located = any(figure_role(line) == "lat" for block in survey.blocks for line in block.figures)
    if len(distances) == 1 and not survey.has("item") and not is_located:
        options = {"cost": "Take them for the costs", "distance": "Estimate costs and times from a vehicle"}
        text = f"{distances[0]} holds distances, and no grid holds costs. Are the distances the costs?"
        if survey.ask("distances", text, options) == "cost":
            verdicts[distances[0]] = Verdict("cost", "you said so", strength=2)
