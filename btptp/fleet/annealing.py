"""Simulated annealing on a timetable, towards the cheapest one within a deadline."""

import math
from typing import NamedTuple

from btptp.fleet.duty import Duty
from btptp.fleet.highs import Positions
from btptp.fleet.load_cost import LoadCost
from btptp.fleet.model import Context
from btptp.fleet.neighbours import Change, Neighbours
from btptp.fleet.timetable import Timetable, trip_counts
from btptp.fleet.window import Window

_FEW_TRIPS = 10
"""With fewer, there are so few timetables that a run is shorter still."""
_IMPOSSIBLE = 1000
"""The lateness, in mean trip times, that stands for a move which fits in no day."""


class Visited(NamedTuple):
    time: int
    cost: float
    timetable: Timetable


class _Score(NamedTuple):
    """Of one duty."""

    cost: float
    strain: float
    """Its lateness, and a little for its length, in mean trip times."""
    overrun: int
    """The working time by which it ends late. Negative if it is early."""
    end: float


_IDLE = _Score(0, 0, 0, 0)


class Annealer:
    """The energy is the duties' strain plus a weight times the cost. The weight adapts to lateness."""

    def __init__(
        self, context: Context, start: Timetable, window: Window, legs: Positions, cost_unit: int, seed: int
    ) -> None:
        """Trips may move to any of `legs`, which include those of `start`."""
        self.fleet, self.params, self.effort = fleet, _, _ = context
        self.window, self.cost_unit = window, cost_unit
        counts = trip_counts(start)
        self.trips = sum(counts.values())
        self.loads = LoadCost(context, legs, cost_unit, counts)

        self.rows: list[int] = []
        self.duties: list[Duty] = []
        self.mean_time: dict[int, float] = {}
        for row in sorted(set(fleet.row[legs].tolist()), key=lambda row: (fleet.types[row].phase, row)):
            own = [duty for duty in start if fleet.row[duty[0]] == row]
            vehicles = min(fleet.types[row].count or math.inf, sum(map(len, own)) + 2)
            self.rows += [row] * int(vehicles)
            self.duties += own + [()] * (int(vehicles) - len(own))
            times = [fleet.figures[leg].time for duty in own for leg in duty] or fleet.time[legs].tolist()
            self.mean_time[row] = sum(times) / len(times) or 1
        self.phases = [fleet.types[row].phase for row in self.rows]
        self.first_of_phase2 = self.phases.count(1)
        self.neighbours = Neighbours(fleet, legs.tolist(), self.rows, self.duties, seed)
        second = [fleet.types[row] for row in self.mean_time if fleet.types[row].phase == 2]
        self.is_round_the_clock = all(
            v.hours.length == v.hours.day and v.base is None and not v.available_from for v in second
        )
        """Phase II then takes the same time whenever it starts."""
        self.mean_length = self.trips / len(start)

        self.best: list[Visited] = []
        """Every timetable met that no other met has beaten."""
        self._set_window(window)
        self.mean_cost = (self._cost() if self._cost() < math.inf else 0) / self.trips or 1 / self.trips
        self.cost_weight = dict.fromkeys((1, 2), 1.0)
        self._remember()

    def run(self, temperature: float) -> list[Visited]:
        params, effort = self.params, self.effort
        moves = params.moves_per_trip * min(self.trips, self.trips**2 / _FEW_TRIPS) / params.epochs
        allowance = params.annealing_share * params.effort / params.epochs
        for epoch in range(params.epochs):
            if effort.stop():
                break
            self._run_epoch(math.ceil(moves), allowance, temperature * (1 - (epoch + 1) / params.epochs))
            self._adjust_cost_weights()
            if self.fleet.phases_take_turns and 3 * epoch >= params.epochs:
                self._adjust_split()
            self.neighbours.refresh()
        return self.best

    def _run_epoch(self, moves: int, allowance: float, temperature: float) -> None:
        """Once half of its allowance is spent, routes are left alone, since changing them takes solves."""
        neighbours, effort, random = self.neighbours, self.effort, self.neighbours.random
        everything, started = neighbours.reorderings + neighbours.reroutings, effort.spent
        self._note_vehicles()
        for _ in range(moves):
            effort.count_move()
            spent = effort.spent - started
            if spent > allowance:
                break
            may_solve = spent < allowance / 2
            vehicle = neighbours.pick(self.late if self.late and random() < 0.5 else self.busy)
            kinds = everything if may_solve else neighbours.reorderings
            change = kinds[int(random() * len(kinds))](vehicle, int(random() * len(self.duties[vehicle])))
            if change is not None:
                self._try(change, -temperature * math.log(1 - random()), may_solve)

    def _try(self, change: Change, threshold: float, may_solve: bool) -> None:
        """Makes the change if it adds less than `threshold` to the energy."""
        first, first_duty, second, second_duty, removed, added = change
        new, old = self._score(first_duty), self.scores[first]
        other_new = other_old = _IDLE
        if second != first:
            other_new, other_old = self._score(second_duty), self.scores[second]
        elif first_duty == self.duties[first]:
            return
        weight = (
            min(self.cost_weight[self.phases[first]], self.cost_weight[self.phases[second]]) / self.mean_cost
        )
        strain = new.strain + other_new.strain - old.strain - other_old.strain
        allowance = (threshold - strain) / weight - (new.cost + other_new.cost - old.cost - other_old.cost)
        if allowance + self.loads.cost < 0:
            return
        if self.loads.is_affected(removed, added):
            if not may_solve or not self.loads.change(removed, added, allowance):
                return
        elif allowance < 0:
            return
        for vehicle, duty, score in ((second, second_duty, other_new), (first, first_duty, new)):
            self.duties[vehicle], self.scores[vehicle] = duty, score
            self.ends[vehicle], self.costs[vehicle] = score.end, score.cost
        self._note_vehicles()
        self._remember()

    def _score(self, duty: Duty) -> _Score:
        if not duty:
            return _IDLE
        if (score := self._known.get(duty)) is None:
            row = self.fleet.row.item(duty[0])
            vehicle, (opens, closes) = self.fleet.types[row], self._limits[row]
            timing = vehicle.timing(duty, self.window.begins(vehicle))
            self.effort.count_trips(1, len(duty))
            overrun, length = timing.worked - closes, (timing.worked - opens) / self.mean_time[row]
            lateness = max(overrun, 0) / self.mean_time[row]
            strain = lateness * (1 + self.params.convexity * lateness) + _IMPOSSIBLE * timing.impossible
            strain += self.params.haste * length * length / (4 * self.mean_length)
            end = math.inf if timing.impossible else timing.end
            score = self._known[duty] = _Score(timing.cost / self.cost_unit, strain, overrun, end)
        return score

    def _set_window(self, window: Window) -> None:
        self.window = window
        self._known: dict[Duty, _Score] = {}
        self._limits = {row: window.worked(self.fleet.types[row]) for row in self.mean_time}
        self.scores = [self._score(duty) for duty in self.duties]
        self.ends, self.costs = [score.end for score in self.scores], [score.cost for score in self.scores]

    def _note_vehicles(self) -> None:
        self.busy = [vehicle for vehicle, duty in enumerate(self.duties) if duty]
        self.late = [vehicle for vehicle in self.busy if self.scores[vehicle].overrun > 0]
        self.effort.count_trips(1, len(self.duties) // 2)

    def _cost(self) -> float:
        return round(sum(self.costs) + self.loads.cost, 7)

    def _of_phase(self, phase: int) -> list[int]:
        return [v for v, duty in enumerate(self.duties) if duty and self.phases[v] == phase]

    def _end(self, phase: int) -> float:
        return max(
            self.ends[: self.first_of_phase2] if phase == 1 else self.ends[self.first_of_phase2 :], default=0
        )

    def _remember(self) -> None:
        """Phase II is scored from the split, but really starts when Phase I ends."""
        cost, time = self._cost(), self._end(1)
        to_beat = min((seen.time for seen in self.best if seen.cost <= cost), default=math.inf)
        if time >= to_beat or self._end(2) == math.inf:
            return
        if self.fleet.columns.phase2_start is not None or not self._end(2):
            time = max(time, self._end(2))
        elif self.is_round_the_clock:
            time += self._end(2) - self.window.phase2_begins
        elif time < self.window.phase2_begins or self._end(2) < to_beat:
            begin = int(time)
            for duty in (self.duties[vehicle] for vehicle in self._of_phase(2)):
                self.effort.count_trips(1, len(duty))
                time = max(time, self.fleet.type_of(duty[0]).timing(duty, begin).end)
        else:
            return
        if time < to_beat:
            self.best = [seen for seen in self.best if seen.time < time or seen.cost < cost]
            self.best.append(Visited(int(time), cost, [duty for duty in self.duties if duty]))

    def _adjust_cost_weights(self) -> None:
        least, greatest = self.params.least_cost_weight, self.params.greatest_cost_weight
        for phase, weight in self.cost_weight.items():
            is_late = any(self.phases[vehicle] == phase for vehicle in self.late)
            step = 1 / self.params.cost_weight_step if is_late else self.params.cost_weight_step
            self.cost_weight[phase] = min(max(weight * step, least), greatest)

    def _adjust_split(self) -> None:
        """Shares the time that is lacking, or left over, between the phases at random."""
        end, deadline = self._end(1), self.window.deadline
        if not self._of_phase(1) or not self._of_phase(2) or end == math.inf:
            return
        self._set_window(Window(int(end), int(end), deadline))
        overrun = max(self.scores[vehicle].overrun for vehicle in self._of_phase(2))
        overrun = max(overrun, -int(end) // 10)
        split = min(max(int(end) - round(overrun * self.neighbours.random()), 0), deadline)
        self._set_window(Window(split, split, deadline))
