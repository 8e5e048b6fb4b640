"""Everything that tunes the search. docs/method.md explains the steps that these belong to."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SearchParams:
    """Effort is counted in units of about a millisecond's work; see `Effort`."""

    effort: float = 18_500
    """The most that a whole search may spend."""
    least_effort: float = 300
    effort_per_choice: float = 50
    """A small problem gets `least_effort`, and this much for each of its legs × trips."""
    sweep_share: float = 0.6
    """The part of the effort for the first sweep over deadlines."""
    mip_effort: float = 700
    mip_growth: int = 3
    longest_mip: int = 10
    mip_preference: int = 2
    most_reheating: float = 6
    widest_step: float = 1.25
    flows_for_double_effort: int = 2500
    least_deadline_spacing: float = 0.05
    least_mip_share: float = 0.4
    flat_promise: float = 0.05
    end_weight: float = 0.04
    annealing_flows: int = 600
    tidying_moves: int = 10
    tidying_trips: int = 20_000
    deadline_spacing: float = 0.01
    """A deadline within this share of one already tried is not tried."""
    replan_share: float = 0.08
    """The part of the effort for a search that changes one thing in a plan, such as a closure."""

    late_share: float = 0.005
    lateness_price: float = 15
    """What it costs the models to need a fleet twice over, in plans made wholly of the dearest trips."""
    dearest_cost: float = 1e4
    """Costs are cut to this many typical trips, which keeps bounds true and the solver's numbers sane."""
    most_flows: int = 10_000
    """With more flows (items × legs) than this, the models see only the likeliest legs."""
    chunky_below: int = 12
    """A counted item of which a trip takes fewer is kept whole even while trips are chosen."""

    most_priced_flows: int = 1000
    """With more flows, duties are not priced, and the vehicles' hours are only pooled."""
    pricing_cells: int = 400_000
    """The most that time steps × legs × sources may be when pricing. Time is made coarser to fit."""
    longest_duty: int = 60
    """Nor are the duties of a type that has time for more trips than this. Pooled hours then lose little."""
    new_duties: int = 12
    """How many duties of each type one round of pricing adds."""
    pricing_rounds: int = 40
    pricing_gap: float = 0.004
    """Pricing ends when the relaxation is within this share of its bound."""
    split_spacing: float = 0.02
    """How finely a deadline is split between the phases, as a share of it."""
    split_share: float = 0.08
    """The part of the effort that the choice of one split may take."""

    recent_duties: int = 200
    dive_pricing: int = 2
    dive_steps: int = 5
    dive_rounds: int = 16
    """How many times a dive rounds some trips up and solves again."""
    mip_flows: int = 200
    """An integer search gets the legs that good plans use, and others up to this many flows."""
    most_mip_flows: int = 1500
    """If those first legs alone have more flows than this, there is no integer search."""
    mip_checks: int = 60
    """An integer search ends once HiGHS has checked its limits this often."""

    moves_per_trip: int = 250
    """The length of a run of annealing."""
    annealing_share: float = 0.02
    """The part of the effort that one run may take."""
    epochs: int = 40
    """How often in a run the temperature, the weight of cost and the split are adjusted."""
    temperature: float = 0.03
    """At the start of a run, in mean trip times of lateness. It falls evenly to 0."""
    convexity: float = 3
    haste: float = 0.15
    """What ending sooner is worth, against ending less late."""
    cost_weights: tuple[float, float, float] = (0.05, 1, 30)
    """The least, first and greatest weight of a mean trip's cost against a mean trip time of lateness."""
    cost_weight_step: float = 1.4
    """That weight grows by this factor in an epoch that ends on time, and otherwise shrinks by it."""
    remembered_cuts: int = 200
    """How many lower bounds on the cost of loading are kept, to turn moves down without a solve."""

    priority_delay: float = 0.01
    """The share by which a phase may end later so that higher priority leaves first."""
