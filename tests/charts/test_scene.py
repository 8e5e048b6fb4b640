import math

import pytest

from btptp import Problem
from btptp.charts.geography import land
from btptp.charts.scene import scene_of
from btptp.model.estimates import great_circle
from btptp.solver.run import run
from tests.support import valley


def on_land(lon, lat):
    """By the crossings of a ray, in a view two degrees wide."""

    def inside(ring):
        edges = zip(ring.tolist(), [*ring[1:].tolist(), ring[0].tolist()], strict=True)
        return (
            sum(
                (y > lat) != (v > lat) and lon < x + (lat - y) * (u - x) / (v - y) for (x, y), (u, v) in edges
            )
            % 2
        )

    return any(map(inside, land(lon - 1, lat - 1, lon + 1, lat + 1)))


@pytest.mark.parametrize(
    ("lon", "lat", "expected"),
    [
        (85.3, 27.7, True),
        (47.5, -18.9, True),
        (49.9, -18.9, False),
        (-72.3, 18.9, True),
        (178, -17.8, True),
        (185, 66.5, True),
        (181, -14, False),
    ],
)
def test_land_and_sea_are_where_they_belong(lon, lat, expected):
    assert on_land(lon, lat) == expected


@pytest.mark.parametrize("lons", [(85, 86, 85.5), (179.5, -179.5, 180)])
def test_the_scale_and_the_proportions_are_true(lons):
    document = valley()
    places = [*document["sources"], *document["destinations"]]
    for place, lat, lon in zip(places, (60, 60, 60.4), lons, strict=True):
        place |= {"lat": lat, "lon": lon}
    plan = run(Problem(**document))[0]
    scene = scene_of(plan, plan.loads(), 600, 400)
    for line in scene.loads:
        km = great_circle(*((place.lat, place.lon) for place in plan.problem.ends(line.link)))
        assert math.dist(line.start, line.end) / scene.scale_length * scene.scale_km == pytest.approx(
            km, rel=0.02
        )


def test_places_show_whether_they_are_served():
    document = valley()
    document["destinations"][0]["demand"]["Rice"] = 99
    document["destinations"][1]["access"] = []
    document["destinations"].append({"name": "Unknown", "access": []})
    plan = run(Problem(**document))[0]
    scene = scene_of(plan, plan.loads(), 600, 400)
    assert ([mark.state for mark in scene.marks], scene.unplaced) == (
        ["source", "short", "cut off"],
        ["Unknown"],
    )
