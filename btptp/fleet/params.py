"""Everything that tunes the search. docs/method.md explains the steps that these belong to."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SearchParams:
    """Effort is in the units of `Effort`. A flow is one item on one leg, and so measures a model's size."""

    # How much to search
    effort: float = 20_000
    """The most that a problem with few flows gets."""
    flows_for_double_effort: int = 3000
    """A problem gets more for its flows, up to twice as much for this many."""
    least_effort: float = 300
    effort_per_choice: float = 50
    """A tiny problem gets only `least_effort`, and this much for each of its legs × trips."""
    sweep_share: float = 0.55
    """The part of the effort after which the sweep over deadlines gives way to refining."""
    replan_share: float = 0.08
    """The part that a search gets if it only changes one thing in a plan, such as a closure."""

    # Which deadlines to plan for
    deadline_spacing: float = 0.01
    """Times, or costs, that differ by less than this share count as alike."""
    widest_step: float = 1.25
    """A new deadline is at most this many times the slowest plan's time, or one known to be out of reach."""
    flat_promise: float = 0.05
    """What a range of deadlines is worth for its width alone, if the cost does not climb across it."""
    end_weight: float = 0.04
    """Each end of the front is refined as often as a step of this share in both time and cost."""

    # The models
    most_flows: int = 10_000
    """With more, the models get only the likeliest legs, and give no bound."""
    least_new_share: float = 0.25
    """The least part of a sample of legs that is not from its kernel."""
    chunky_below: int = 12
    """A counted item of which a trip takes fewer is kept whole even while trips are chosen."""
    dearest_cost: float = 1e4
    """Costs are cut to this many typical trips, which keeps bounds true and the solver's numbers sane."""
    lateness_price: float = 15
    """What it costs to need a type's vehicles twice over, in plans made wholly of typical trips."""
    most_coarseness: float = 10
    """A type pays more for its longer trips, up to this many times as much."""
    late_share: float = 0.005
    """A relaxation that needs more than this share of extra vehicles misses its deadline."""

    # Pricing duties
    most_priced_flows: int = 1000
    """With more, duties are not priced, and the vehicles' hours are only pooled."""
    longest_duty: int = 60
    """Nor are those of a type that has time for more trips than this. Pooled hours then lose little."""
    pricing_cells: int = 400_000
    """The most that steps of time × legs × sources may be. The steps are made coarser to fit."""
    new_duties: int = 12
    """How many duties of each type one round adds."""
    pricing_rounds: int = 40
    pricing_gap: float = 0.004
    """Pricing ends after so many rounds, or once the relaxation is within this share of its bound."""
    recent_duties: int = 200
    """How many of the duties chosen lately a new relaxation starts with."""
    split_spacing: float = 0.02
    """How finely a deadline is split between the phases, as a share of it."""
    split_share: float = 0.05
    """The part of the effort after which the choice of one split is hurried."""

    # Choosing whole trips
    dive_rounds: int = 16
    """How many times, at most, a dive rounds some trips and solves again."""
    dive_steps: int = 5
    """Each round takes this part of the legs whose trips are not whole: a fifth, say."""
    dive_pricing: int = 2
    """How many rounds of pricing follow each."""
    mip_flows: int = 90
    mip_flows_with_duties: int = 140
    """An integer search gets the legs that good plans use, and others up to this many flows. Many small
    searches beat a few large ones, but duties need more legs to be on time."""
    least_mip_share: float = 0.4
    """When refining, it gets a random share of that, from this one up."""
    rival_dives: int = 3
    price_noise: float = 0.25
    """With no duties, it also gets the legs of so many dives, at prices shaken by about this share."""
    most_mip_flows: int = 1500
    """If the legs that good plans use have more flows than this, there is no integer search."""
    mip_checks: int = 60
    """A short integer search ends once HiGHS has checked its limits this often."""
    mip_effort: float = 700
    """About what that spends."""
    mip_growth: float = 3
    longest_mip: float = 10
    """One that does not help makes the next this many times as long, up to so many short ones."""
    mip_preference: int = 4
    """When refining begins, integer searches get this many times the effort of annealing."""

    # Annealing
    moves_per_trip: int = 250
    annealing_share: float = 0.015
    """A run tries this many moves for each trip, unless it first spends this part of `effort`."""
    annealing_flows: int = 600
    """Trips may move to a sample of legs of this size."""
    epochs: int = 40
    """How often in a run the temperature, the weight of cost and the split are adjusted."""
    temperature: float = 0.03
    """At the start of a run, in mean trip times of lateness. It falls evenly to 0."""
    most_reheating: float = 6
    """A run from a finished plan starts up to this many times hotter."""
    convexity: float = 3
    """The weight of a duty's squared lateness, which spreads what is late among the vehicles."""
    haste: float = 0.15
    """What ending sooner is worth, against ending less late."""
    least_cost_weight: float = 0.05
    greatest_cost_weight: float = 30
    cost_weight_step: float = 1.4
    """A mean trip's cost starts with the weight of a mean trip time of lateness. After an epoch on time
    it grows by this factor, and after a late one it shrinks, within those two limits."""
    remembered_cuts: int = 200
    """How many lower bounds on the cost of loading are kept, to turn moves down without a solve."""

    # Tidying
    tidying_moves: int = 10
    tidying_trips: int = 20_000
    """A finished plan gets this many moves for each trip, unless they would time more trips than that."""
    priority_delay: float = 0.01
    """The share by which a plan may end later so that higher priority leaves first."""

    def budget(self, legs: int, flows: int, trips: int) -> float:
        """The effort for a problem of this size."""
        most = self.effort * min(1 + flows / self.flows_for_double_effort, 2)
        return min(self.least_effort + self.effort_per_choice * legs * trips, most)
