"""The words for each moment of a walk-through: what happens, and why it is right."""

from typing import NamedTuple

from btptp.model.exact import difference
from btptp.model.records import PHASE_NAMES
from btptp.solver.diagnosis import why_infeasible
from btptp.solver.trace import Pair, Result, Status, SubProblem
from btptp.teaching.rectangles import Rectangles
from btptp.teaching.rules import BOUNDS, PHASES, box, pair, rule_of, title
from btptp.teaching.walkthrough import LISTING, Fate, Moment, dominator
from btptp.text import counted, listed, number, plain

MOST_NAMED = 4


class Row(NamedTuple):
    """A sub-problem in the iteration's table. What is not yet known is blank."""

    name: str
    rule: str
    bounds: str
    kind: str
    pair: str
    outcome: str


def explanation(moment: Moment) -> str:
    held = moment.in_hand
    if not moment.step:
        sentences = [
            f"CP0 opens every link, and gives {found(held)}.",
            *repair(held),
            "That pair is taken in hand.",
        ]
    elif moment.part == LISTING:
        sentences = _listing(moment)
    elif moment.current:
        sentences = [derivation(moment, moment.current), *([] if moment.veiled else outcome(moment))]
    else:
        sentences = ["Every major sub-problem has been examined."] if moment.veiled else _verdict(moment)
    return " ".join(sentences)


def found(result: Result) -> str:
    return f"{pair(result.pair)} with T₁ = {plain(result.time1)} and T₂ = {plain(result.time2)}"


def repair(result: Result) -> list[str]:
    if result.idle is None:
        return []
    extra = difference(result.cost, result.idle.cost)
    return [
        f"Its cheapest flow costs {number(result.idle.cost)} but leaves {PHASE_NAMES[result.idle.phase - 1]}"
        " idle, and both phases must ship.",
        f"The cheapest plan that uses both costs {f'{number(extra)} more' if extra else 'the same'}.",
    ]


def no_plan(rectangles: Rectangles, name: str, bounds: Pair) -> list[str]:
    if idle := rectangles.only_idle(bounds):
        return [
            f"{name} is M-feasible, at a cost of {number(idle.cost)}, but each of its flows leaves a"
            " phase idle.",
            "Both phases must ship, so it holds no plan.",
        ]
    return [f"{name} is not M-feasible.", why_infeasible(rectangles.problem, *bounds)]


def derivation(moment: Moment, sub: SubProblem) -> str:
    rule = rule_of(moment.walk.rectangles, moment.in_hand, sub)
    other = 1 - rule.side
    start = f"P{sub.label} {'tries' if rule.raised else 'keeps'} {rule.setting}, so a faster plan needs"
    if sub.bounds is None:
        return f"{start} {rule.condition}: no {PHASES[other]} time is that small."
    return f"{start} {rule.condition}: the largest such time is {BOUNDS[other]} = {plain(sub.bounds[other])}."


def outcome(moment: Moment) -> list[str]:
    """Of the sub-problem that the moment is about."""
    sub = moment.subproblems[moment.part - 1]
    name = title(sub)
    if sub.bounds is None:
        return [f"{name} cannot be constructed."]
    if sub.inside and not sub.major:
        return [f"{name} is minor: its plans are all in {_named(moment, sub.inside)}, so it is not solved."]
    if sub.inside:
        return [f"{name} lies inside {box(sub.inside)}, which holds no plan, so it needs no solve."]
    if sub.result is None:
        return no_plan(moment.walk.rectangles, name, sub.bounds)
    _, fate, dropped = moment.changes[-1]
    if better := dominator(sub.result.pair, moment.waiting):
        end = f"{pair(better)} dominates"
    elif fate is Fate.REPEATED:
        end = "is already in N"
    else:
        end = "joins N" + (f" and pushes out {_pairs(dropped)}, now dominated" if dropped else "")
    if sub.status is Status.REUSED:
        return [f"{name} was solved before and gave {pair(sub.result.pair)}, which {end}."]
    return [f"{name} gives {pair(sub.result.pair)}, which {end}.", *repair(sub.result)]


def row(moment: Moment, part: int) -> Row:
    sub = moment.subproblems[part - 1]
    rule = rule_of(moment.walk.rectangles, moment.in_hand, sub)
    start = f"P{sub.label}", f"{rule.setting}, {rule.condition}", box(sub.bounds) if sub.bounds else "none"
    if sub.bounds is None:
        return Row(*start, "", "", "cannot be constructed")
    if not moment.sorted_out:
        return Row(*start, "", "", "")
    if sub.inside and not sub.major:
        return Row(*start, "minor", "", f"inside {_named(moment, sub.inside)}")
    if part > moment.examined:
        return Row(*start, "major", "", "")
    if sub.inside:
        return Row(*start, "major", "", f"no plan: inside {box(sub.inside)}")
    if sub.result is None:
        idle = moment.walk.rectangles.only_idle(sub.bounds)
        return Row(*start, "major", "", "no plan: a phase stays idle" if idle else "not M-feasible")
    notes = ["reused"] if sub.status is Status.REUSED else ["repaired"] if sub.result.idle else []
    fate = moment.changes[part].fate
    if better := dominator(sub.result.pair, moment.waiting):
        notes.append(f"{'dominated' if fate is Fate.DOMINATED else 'pushed out'} by {pair(better)}")
    else:
        notes.append("joins N" if fate is Fate.JOINS else "already in N")
    return Row(*start, "major", pair(sub.result.pair), ", ".join(notes))


def _listing(moment: Moment) -> list[str]:
    held, total = moment.in_hand, plain(moment.in_hand.total_time)
    start = f"In hand is {found(held)}."
    points = sum(moment.walk.rectangles.points_under(held.total_time))
    if not points:
        return [start, f"No two times add up to less than {total}, so no sub-problem can be constructed."]
    sentences = [
        start,
        f"A faster plan must lie under the line T₁ + T₂ = {total}, and the rectangles cover every possible"
        f" point there ({points:,} in all).",
    ]
    if moment.sorted_out:
        majors = [f"P{sub.label}" for sub in moment.subproblems if sub.major]
        verb, them = ("is", "it") if len(majors) == 1 else ("are", "them")
        sentences.append(f"{listed(majors, most=8)} {verb} major: no other rectangle contains {them}.")
    return sentences


def _verdict(moment: Moment) -> list[str]:
    held = pair(moment.in_hand.pair)
    if not moment.waiting:
        first, second = map(len, moment.walk.rectangles.levels)
        return [
            "No major sub-problem holds a plan, so nothing is faster (Theorem 2).",
            f"So {held} is non-dominated, and the front is complete with"
            f" {counted(len(moment.confirmed), 'pair')}.",
            f"That took {counted(len(moment.solved) + 1, 'solve')}, of at most {first} × {second} ="
            f" {first * second:,}.",
        ]
    best = moment.waiting[0]
    if moment.iteration.confirmed:
        sentences = [
            f"Every faster plan lies in a major rectangle, and costs at least {number(best[1])}, which is"
            f" more than {number(moment.in_hand.cost)}.",
            f"So {held} is non-dominated (Theorem 1).",
        ]
    else:
        sentences = [f"{pair(best)} is faster and costs the same.", f"So {held} is dominated (Lemma 1)."]
    if dropped := tuple(gone for change in moment.changes for gone in change.dropped):
        sentences.append(f"{_pairs(dropped)} left N, dominated.")
    return [*sentences, f"The cheapest pair in N, {pair(best)}, is taken in hand next."]


def _named(moment: Moment, bounds: Pair) -> str:
    return title(next(sub for sub in moment.subproblems if sub.bounds == bounds))


def _pairs(pairs: tuple[Pair, ...]) -> str:
    return listed([pair(each) for each in pairs], most=MOST_NAMED)
