"""Loading, the cover rows and pricing, each on its own."""

import math
import random
from itertools import product

import numpy as np
import pytest

from btptp import Problem
from btptp.fleet.effort import Effort
from btptp.fleet.fleet import Fleet
from btptp.fleet.loading import Hold, Size, fewest_trips, loads
from btptp.fleet.model import Context, rounded_cover
from btptp.fleet.params import SearchParams
from btptp.fleet.pricing import Moves, Pricer
from btptp.fleet.window import Window
from tests.fleet.replay import random_fleet

BULK = Size(1, 0, 1000)


@pytest.mark.parametrize(("tonnes", "expected"), [(9, [3, 3, 3]), (10, [3.5, 3.5, 3]), (3.5, [3.5])])
def test_loads_are_as_round_as_the_trips_allow(tonnes, expected):
    assert [load[0] / 1000 for load in loads([int(1000 * tonnes)], [BULK], Hold(3500, None))] == expected


def test_dense_and_bulky_goods_share_trips():
    sizes, hold = [Size(10, 1, 0), Size(1, 10, 0)], Hold(110, 110)
    assert loads([30, 30], sizes, hold) == [(10, 10)] * 3


def fits(load, sizes, hold):
    weight, volume = (sum(n * size[k] for n, size in zip(load, sizes, strict=True)) for k in (0, 1))
    return weight <= hold.payload and volume <= (hold.volume or volume)


def fewest_possible(cargo, sizes, hold):
    every = [load for load in product(*(range(n + 1) for n in cargo)) if fits(load, sizes, hold)]
    left, trips = {tuple(cargo)}, 0
    while (0, 0, 0) not in left:
        left, trips = (
            {
                tuple(max(a - b, 0) for a, b in zip(rest, load, strict=True))
                for rest in left
                for load in every
            },
            trips + 1,
        )
    return trips


def test_loads_add_up_and_fit_and_are_nearly_always_the_fewest():
    rng, extra = random.Random(1), []
    for case in range(300):
        sizes = [Size(rng.randint(1, 400), rng.randint(0, 60), rng.choice([0, 0, 10])) for _ in range(3)]
        cargo = [rng.randint(1, 5 if case % 2 else 60) for _ in sizes]
        hold = Hold(rng.randint(400, 1200), rng.choice([None, 200]))
        found = loads(cargo, sizes, hold)
        assert list(map(sum, zip(*found, strict=True))) == cargo
        assert all(fits(load, sizes, hold) for load in found)
        assert len(found) >= fewest_trips(cargo, sizes, hold)
        extra += [len(found) - fewest_possible(cargo, sizes, hold)] if case % 2 else []
    assert max(extra) <= 1
    assert sum(extra) <= 0.05 * len(extra)


def test_a_cover_row_holds_for_all_trips_that_carry_the_need_and_cuts_off_fractions():
    payloads, need = np.array([8, 3, 1.5]), 22
    for hold in payloads:
        weights, least = rounded_cover(payloads / hold, np.full(3, need / hold)), math.ceil(need / hold)
        for trips in product(range(4), range(9), range(16)):
            assert payloads @ trips < need or weights @ trips >= least - 1e-9
        assert (weights * need / payloads).min() < least


@pytest.mark.parametrize("seed", range(12))
def test_pricing_finds_the_duty_that_earns_most(seed):
    """Against every duty of up to five trips, in a window too short for more."""
    rng, document = random.Random(seed), random_fleet(seed, size=2, most=3)
    for row in (*document["links"], *document["vehicles"]):
        row |= {"time": 2 + row["time"] / 4} if "time" in row else {"cost_per_day": None}
    fleet = Fleet(Problem(**document))
    context, hour = Context(fleet, SearchParams(), Effort(bool)), fleet.columns.time_scale.per_unit
    window = Window(20 * hour, 3 * hour, 23 * hour)
    for vehicle in fleet.types:
        legs = [leg for leg, figures in vehicle.legs.items() if figures.source in vehicle.ready]
        if not legs:
            continue
        prices, unit = {leg: rng.uniform(-1, 3) for leg in legs}, 20 * fleet.columns.cost_scale.per_unit
        earnings = [0]
        for duty in (duty for trips in range(1, 6) for duty in product(legs, repeat=trips)):
            timing = vehicle.timing(duty, window.begins(vehicle))
            if timing.end <= window.ends(vehicle) and not timing.impossible:
                earnings.append(sum(map(prices.get, duty)) - vehicle.empty_cost * sum(timing.empty) / unit)
        pricer = Pricer(Moves(context, vehicle, legs, unit), window, step=1)
        profit, duties = pricer.best(np.array([*prices.values()]), wage=0)
        assert profit == pytest.approx(max(earnings))
        assert [sum(map(prices.get, duty)) - cost for duty, cost in duties[:1]] == pytest.approx(
            [profit][: len(duties)]
        )
