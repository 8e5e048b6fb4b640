"""The tabs of the Method page."""

import streamlit as st

from btptp.charts.flows import columns_figure
from btptp.reports.markup import part
from btptp.reports.planes import pair_plane
from btptp.samples import sample
from btptp.teaching.theory import CLAIMS, DOMINANCE, Claim
from btptp.teaching.walkthrough import Walkthrough
from btptp.ui import show
from btptp.ui.panel import panel
from btptp.ui.session import Session

_FORMULATION = r"""
Source $i$ holds $a_i$ and destination $j$ needs $b_j$. Each link has a unit cost $c_{ij}$ and a time
$t_{ij}$ that does not depend on its load, and belongs to Phase I or Phase II. Links of one phase run in
parallel, and Phase II starts when Phase I ends. A plan is a schedule $Y$ on Phase-I links and a schedule
$Z$ on Phase-II links, in whole steps:

$$\min\;(S_T,\,C) \quad S_T = T_1 + T_2 \quad C = \sum_{i,j} c_{ij}\,(y_{ij} + z_{ij})$$

$$T_1 = \max\{t_{ij} : y_{ij} > 0\} \qquad T_2 = \max\{t_{ij} : z_{ij} > 0\}$$

$$\sum_j (y_{ij} + z_{ij}) = a_i \quad \sum_i (y_{ij} + z_{ij}) = b_j \quad Y, Z \ge 0$$

The paper also requires both phases to ship: $Y \ne 0$ and $Z \ne 0$.
"""
_GLOSSARY = """
- **CMTP**: the cost-minimising transportation problem. **CP0** is the one with every link open.
- **Sub-problem [a,b]**: the CMTP on Phase-I links with time at most *a* and Phase-II links with time at
  most *b*. It is a rectangle in the $(T_1, T_2)$ plane.
- **M-feasible**: it has a flow that uses no blocked link. The paper blocks a link with a huge cost M.
  It holds a **plan** if such a flow also uses both phases, where that is required.
- **Major**: no other sub-problem of the iteration contains it. The rest are **minor**, and are not solved.
- **Non-dominated**: no plan is as good in both time and cost, and better in one. These pairs are the front.
- **N**: the pairs found that nothing yet dominates, waiting to be taken in hand.
"""
_DEPARTURES = """
- **An optimum that leaves a phase idle is repaired, not discarded.** Discarding it can skip a point of the
  front, such as (12, 28) in the example *The both-phases trap*.
- **Blocked links are removed.** No M is large enough for all data, so it is only drawn.
- **BTPTP 2 follows the paper's data table.** Step 2 of its illustration prints BTPTP 1's matrices.
- **P4.1 [2,12] of BTPTP 1 cannot be constructed** at the sum 14, since 2 + 12 is not below 14.
- **A P4.1 that repeats P2 is left out**, in BTPTP 2's first two iterations.
- **The both-phases rule can be lifted.** BTPTP 2 then has (8, 223) for (8, 225), and gains (6, 245).
- **The other pages use a faster search** that reaches the same front with fewer sub-problems.
"""


def credit() -> None:
    st.markdown(
        "The problem and its algorithm are from Prabhjot Kaur, Kalpana Dahiya and Vanita Verma of Panjab "
        "University, *Bi-objective Two Phase Transportation Problem*."
    )


def problem(session: Session) -> None:
    walk = session.job("method", None, lambda _: Walkthrough.of(sample("btptp-2"))).result()
    formulation, network, front = st.columns([9, 6, 8], gap="medium")
    with formulation:
        show.heading("Formulation")
        st.markdown(_FORMULATION)
    with network:
        if plan := walk.iterations[0].in_hand.plan:
            show.heading("The cheapest plan of BTPTP 2")
            show.line(
                f"The solid links run first and take T₁ = {plan.phase1_time}. Then the dashed ones take T₂ ="
                f" {plan.phase2_time}."
            )
            show.chart(
                columns_figure(plan.problem, plan.loads()),
                "Three sources serve five destinations in two phases",
            )
    with front:
        _claim(DOMINANCE)
        plane = pair_plane(walk.at(len(walk.iterations)), 330, 285)
        panel("front-of-example", part("planes.pair_plane_of", plane, walk.problem.units))


def claims() -> None:
    for first in range(0, len(CLAIMS), 3):
        for column, claim in zip(st.columns(3, border=True), CLAIMS[first : first + 3], strict=False):
            with column:
                _claim(claim)


def reference() -> None:
    glossary, departures = st.columns(2, gap="large")
    with glossary:
        show.heading("Glossary")
        st.markdown(_GLOSSARY)
    with departures:
        show.heading("Where btptp departs from the paper")
        st.markdown(_DEPARTURES)


def _claim(claim: Claim) -> None:
    st.markdown(f"**{claim.name}**  \n{claim.text}")
    label = f":primary[{show.label(claim.shown_by)} →]"
    st.page_link("pages/iterations.py", label=label, query_params=claim.query)
