"""The front beside the tableau and in the orders."""

from xml.etree import ElementTree

from btptp import solve
from btptp.planning.choice import Limits
from btptp.reports.planes import small_front
from tests.support import awkwardly_named, small


def drawn(problem):
    return ElementTree.fromstring(small_front(solve(problem), 330, 240))


def test_each_plan_is_a_dot_that_gives_its_figures(btptp2):
    front, dots = solve(btptp2), drawn(btptp2).findall("circle")
    assert [dot.findtext("title") for dot in dots] == [
        f"Plan {k}: time {plan.total_time}, cost {plan.total_cost}" for k, plan in enumerate(front, 1)
    ]
    for axis in ("cx", "cy"):  # each is faster and dearer, so further left and higher
        places = [float(dot.get(axis)) for dot in dots]
        assert places == sorted(set(places), reverse=True)


def test_a_unit_that_holds_markup_stays_text():
    assert "Total cost C (<u>$</u>)" in drawn(awkwardly_named()).itertext()


def test_costs_that_no_float_tells_apart():
    links = [("S", "D", 1, 10**20, 5), ("S", "D", 2, 10**20 + 1, 1)]
    assert len(drawn(small({"S": 1}, {"D": 1}, links, require_both_phases=False)).findall("circle")) == 2


def test_the_chosen_plan_is_ringed_and_the_limits_pass_through_it(front):
    limits = Limits(front[2].total_time, front[2].total_cost)
    svg = ElementTree.fromstring(small_front(front, 310, 210, 2, limits))
    dot, (ring,) = svg.findall("circle[title]")[2], svg.findall("circle[@class='chosen']")
    assert (ring.get("cx"), ring.get("cy")) == (dot.get("cx"), dot.get("cy"))
    late, dear = (path.get("d") for path in svg.findall("path[@class='over-limit']"))
    assert f"H{dot.get('cx')}V" in late
    assert f"V{dot.get('cy')}H" in dear
    assert {"Total time", "Total cost", "This plan"} <= set(svg.itertext())
