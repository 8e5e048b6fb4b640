"""Shows the rules one figure for each pair, where a box or a cell has more, and widens their marks again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from btptp.model.notation import phase_in
from btptp.reading.layout.find_boxes import Boxes, find_boxes, role_of
from btptp.reading.layout.mapping import IGNORE, LINK_ROLES, Mark, Question
from btptp.reading.sheets.halves import half_of
from btptp.reading.sheets.sheet import Area, Sheet
from btptp.text import quoted

_KEY = "place of the cost in a box"


class Unboxing:
    def __init__(self, sheets: Sequence[Sheet], answers: Mapping[str, str]) -> None:
        self.sheets, self.questions = [half_of(sheet, sheet.area, 0) for sheet in sheets], list[Question]()
        self._found: list[tuple[int, Boxes, tuple[int, int]]] = []
        for number, sheet in enumerate(self.sheets):
            codes = None
            for boxes in find_boxes(sheet):
                codes = sheet.codes.copy() if codes is None else codes
                cost = self._place_of_the_cost(boxes, answers)
                self._found.append((number, boxes, cost))
                _keep_one_figure(replace(sheet, codes=codes.T if boxes.is_turned else codes), boxes, cost)
                self.sheets[number] = replace(sheet, codes=codes)

    def _place_of_the_cost(self, boxes: Boxes, answers: Mapping[str, str]) -> tuple[int, int]:
        rows = ("Upper ", "Lower ") if len(boxes.bands[0]) > 1 else ("",)
        sides = ("left", "right")
        named = {f"{rows[y]}{sides[x]}".capitalize(): (y, x) for y, x in boxes.fullest if not boxes.labels}
        if len(named) > 1 and not self.questions:
            text = f"{boxes.sheet}, {boxes.area} has several figures for each pair. Which is the cost?"
            self.questions.append(Question(_KEY, text, {name: name for name in named}))
        return named.get(answers.get(_KEY, ""), boxes.fullest[0])

    @property
    def grids(self) -> list[tuple[int, Area]]:
        """With their names and margins."""
        return [(number, own.area.turned if own.is_turned else own.area) for number, own, _ in self._found]

    def restored(self, marks: Sequence[Mark]) -> tuple[Mark, ...]:
        for number, boxes, cost in self._found:
            marks = [
                part
                for mark in marks
                for part in (_parts(mark, boxes, cost) if mark.sheet == number else [mark])
            ]
        return tuple(marks)


def _keep_one_figure(sheet: Sheet, boxes: Boxes, cost: tuple[int, int]) -> None:
    """In the first cell of each box. The label of that figure becomes the tableau's title."""
    codes, lefts = sheet.codes, boxes.lefts
    for band in boxes.bands:
        rows = slice(band.start, band.stop)
        for left in lefts:
            box = codes[rows, left : left + lefts.step]
            own = box[min(cost[0], len(band) - 1), cost[1]]
            kept = own or (box.max() if band is boxes.bands[-1] else 0)  # a margin's may be anywhere
            box[:], box[0, 0] = 0, kept
        for column in (lefts.start - 1, *boxes.margins):
            codes[rows, column], codes[band.start, column] = 0, codes[rows, column].max()
    for left in lefts:
        codes[boxes.header, left + 1 : left + lefts.step] = 0
    if boxes.labels:
        title = codes[boxes.header + 1, lefts.start + cost[1]]
        header, labels = codes[boxes.header], codes[boxes.header + 1]
        for column in boxes.margins:
            header[column] = header[column] or labels[column]
        labels[lefts.start - 1 : boxes.margins.stop] = 0
        if not phase_in(boxes.labels[cost[1]]):
            header[lefts.start - 1] = title


def _parts(mark: Mark, boxes: Boxes, cost: tuple[int, int]) -> Iterator[Mark]:
    area = mark.area.turned if boxes.is_turned else mark.area
    if not area.shared_with(boxes.area).size:
        yield mark
        return
    bottom = next((band.stop for band in boxes.bands if area.bottom - 1 in band), area.bottom)
    right = next((left + boxes.lefts.step for left in boxes.lefts if area.right - 1 == left), area.right)
    whole = mark._replace(area=area._replace(bottom=bottom, right=right))
    for part in _columns(whole, boxes, cost) if mark.role in LINK_ROLES else [whole]:
        yield part._replace(area=part.area.turned if boxes.is_turned else part.area)


def _columns(whole: Mark, boxes: Boxes, cost: tuple[int, int]) -> Iterator[Mark]:
    other = whole._replace(role=IGNORE, reason="it is beside the cost in a box", heading="", doubtful=False)
    for column in whole.area.columns:
        area = whole.area._replace(left=column, right=column + 1)
        place = (column - boxes.lefts.start) % boxes.lefts.step
        if not boxes.labels:
            is_first = area.left < whole.area.left + boxes.lefts.step
            own = whole._replace(doubtful=whole.doubtful and is_first) if place == cost[1] else other
            yield own._replace(area=area)
        elif role := role_of(label := boxes.labels[place], whole.role):
            yield whole._replace(
                area=area,
                role=role,
                phase=None if role == "phase" else phase_in(label) or whole.phase,
                heading="\n".join([label, *[whole.heading] * (role == whole.role)]),
                reason=f"it is headed {quoted(label)}",
                doubtful=False,
            )
    rows = (row for band in boxes.bands for row in band if row - band.start != cost[0])
    for row in (row for row in rows if row in whole.area.rows):
        yield other._replace(area=Area.of(range(row, row + 1), whole.area.columns))
