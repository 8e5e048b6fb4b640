"""Pictures for link closures and slipping times."""

from collections.abc import Sequence

from btptp import palette
from btptp.charts.base import Spec, axis, category_axis, figure, hover, phase_bar, points, short, text
from btptp.charts.front import cost_axis
from btptp.model.plan import Front
from btptp.model.records import PHASES
from btptp.planning.closures import Ranking
from btptp.planning.stress import Risk, cheapest_reliable
from btptp.text import amount, percent

MOST_BARS = 18


def closures_figure(ranking: Ranking) -> Spec:
    """A link that the deadline or a delivery depends on has no price, so it gets a mark and not a bar."""
    problem, unit = ranking.plan.problem, ranking.plan.problem.units.cost
    top = ranking.ranked()[:MOST_BARS]
    shown = [closure for closure, _ in top]
    extras = {
        row: max(extra, 0) for row, (c, extra) in enumerate(top) if extra is not None and not c.undelivered
    }
    data = []
    for phase in PHASES:
        own = {row: extra for row, extra in extras.items() if shown[row].link.phase == phase}
        hovers = [
            hover(problem.link_name(shown[row].link), f"{amount(extra, unit)} more without it")
            for row, extra in own.items()
        ]
        data.append(
            phase_bar(problem, phase)
            | {
                "y": list(own),
                "x": list(own.values()),
                "width": 0.75,  # or each phase's bars would be as thick as the rows between them
                "hovertext": hovers,
                "showlegend": True,
            }
        )
    vital = [(0, row) for row in range(len(shown)) if row not in extras]
    cross = {"symbol": "x", "size": 10, "color": palette.ALERT}
    words = {
        "text": [f" {text(shown[row].loss(ranking.plan))}" for _, row in vital],
        "textposition": "middle right",
        "textfont": {"color": palette.ALERT},
    }
    data.append(points(vital, "markers+text", marker=cross, cliponaxis=False, **words))
    names = [f"{short(c.link.source, 13)} → {short(c.link.destination, 13)}" for c in shown]
    most = max(extras.values(), default=0) or 1
    x = axis("Extra cost without the link", unit, range=[-0.03 * most, 1.05 * most])
    return figure(data, 90 + 20 * max(len(shown), 6), x, category_axis(names), barmode="overlay")


def stress_figure(front: Front, chosen: int, confidence: float, found: Sequence[Risk]) -> Spec:
    units = front.problem.units
    spots = [(plan.total_cost, 100 * risk.on_time) for plan, risk in zip(front, found, strict=False)]
    hovers = [
        hover(
            f"Plan {k + 1}",
            f"On time in {percent(risk.on_time)} of runs",
            f"Cost: {amount(plan.total_cost, units.cost)}",
            f"Median: {amount(round(risk.median, 2), units.time)}",
            f"90th percentile: {amount(round(risk.percentile_90, 2), units.time)}",
        )
        for k, (plan, risk) in enumerate(zip(front, found, strict=False))
    ]
    marker, line = (
        {"color": palette.NEUTRAL, "size": 9 if len(spots) <= 40 else 6},
        {"color": palette.NEUTRAL, "width": 1},
    )
    ring = {
        "size": 20,
        "color": palette.tint(palette.CHOSEN, 0.3),
        "line": {"color": palette.CHOSEN, "width": 3},
    }
    data = [points(spots, "lines+markers", marker=marker, line=line, hovertext=hovers, name="Plans")]
    data.append(points(spots[chosen : chosen + 1], marker=ring, name=f"Chosen: plan {chosen + 1}"))
    if (safe := cheapest_reliable(found, confidence)) is not None:
        star = {"symbol": "star", "size": 16, "color": palette.CANDIDATE}
        data.append(
            points([spots[safe]], marker=star, name=f"Cheapest at {percent(confidence)}: plan {safe + 1}")
        )
    level = {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": 100 * confidence,
        "y1": 100 * confidence,
    }
    shapes = [level | {"line": {"color": palette.CANDIDATE, "dash": "dot", "width": 1.5}}]
    return figure(
        data, 350, cost_axis(units), axis("Chance of being on time", "%", range=[-7, 107]), shapes=shapes
    )
