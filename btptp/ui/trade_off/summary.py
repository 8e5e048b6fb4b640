"""The chosen plan in a few figures and sentences."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from btptp.findings import Kind
from btptp.jobs import Job, Watch
from btptp.model.plan import Front
from btptp.model.problem import Problem
from btptp.planning import choice, rounds, schedule
from btptp.planning.balances import left_over, unmet
from btptp.text import counted
from btptp.ui import show, solving
from btptp.ui.following import follow
from btptp.ui.fronts import remembered_front
from btptp.ui.session import Session

T = TypeVar("T")


def summary(session: Session, front: Front) -> None:
    chosen, (limits, faults) = session.chosen(front), session.limits()
    plan, problem, clock = front[chosen], front.problem, session.clock
    with show.together():
        show.part("headline", plan, clock)
        for fault in faults:
            show.note(fault, "error")
        if choice.best_within(front, limits) is None:
            show.note(choice.nothing_fits(front, limits), "warning")
        else:
            price = choice.price_of_speed(front, chosen) * (len(front) > 1 or limits.any)
            sentences = f"{choice.reason(front, chosen, limits)} {price}".strip()
            show.note(sentences, "answer" if limits.admit(plan) else "warning")
        if short := unmet(plan):
            show.note(short, "warning")
        show.line(schedule.what_holds_it_back(plan))
    if plan.trips and front.complete:
        _once_done(
            gains_job(session, front),
            "Working out what one more vehicle would save…",
            lambda found: show.line(rounds.what_more_would_save(problem, found)),
        )
    estimates = len(schedule.estimated_loads(plan))
    small_print = [
        choice.how_sure(front, chosen),
        "The fleet is ignored: these times assume unlimited vehicles." * (front.exact and problem.has_fleet),
        f"It rests on {counted(estimates, 'estimated link')}: see Estimates." * bool(estimates),
        schedule.phase_order(problem, clock),
        schedule.not_modelled(plan) if plan.trips or clock.start else "",
        left_over(plan) * (not problem.items),
    ]
    show.line(" ".join(filter(None, small_print)), quiet=True)


def gains_job(session: Session, front: Front) -> Job[list[rounds.Gain]]:
    chosen = session.chosen(front)
    return session.job(
        "gains", (front.key, chosen), lambda watch: list(rounds.gains(front[chosen], watch.should_stop))
    )


def _once_done(job: Job[T], meanwhile: str, draw: Callable[[T], None]) -> None:
    if job.done(wait=0.1):
        draw(job.result())
    else:
        follow(job.done, lambda: show.line(meanwhile, quiet=True))


def rule_notice(session: Session, front: Front) -> None:
    """What the both-phases rule costs, if anything, and a way to lift it."""
    if not (front.exact and front.complete and front.problem.require_both_phases):
        return
    chosen, (limits, _) = session.chosen(front), session.limits()

    def unruled(watch: Watch) -> Front:
        return remembered_front(Problem.from_draft(front.problem.draft(require_both_phases=False)), watch)

    def draw(free: Front) -> None:
        if price := choice.price_of_rule(front, chosen, free, limits):
            words, remedy = st.columns([7, 2], gap="xsmall", vertical_alignment="center")
            with words:
                show.note(price, "warning" if choice.best_within(front, limits) is None else "aside")
            with remedy:
                solving.offer_remedy(session, Kind.IDLE_PHASE)

    job = session.job("without the rule", front.problem.digest, unruled)
    _once_done(job, "Checking whether the both-phases rule costs anything…", draw)
