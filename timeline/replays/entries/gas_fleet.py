"""Which gas resources the report's units make, and what they offer energy at."""

from dataclasses import dataclass, replace

import numpy as np

from timeline.case.values import Array
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import runs_of
from timeline.replays.entries.span import Span
from timeline.replays.expected_price import gas_capability
from timeline.replays.ontario import Listed, Technology, fleet, ontario, zone_of

LARGEST_UNKNOWN_PEAKER = 250  # MW
LONGEST_START_UP = 2  # hours
RECENT_HOURS = 48
RECENT_DISCOUNT = 0.08  # of cost, for a unit that ran in all the recent hours: the table's heat rates are guesses
USUAL_LOADING = 0.85


@dataclass(frozen=True)
class Turbine:
    """A unit as the report lists it."""

    name: str
    listed: Listed
    capability: Array

    @property
    def mw(self) -> float:
        return round(max(self.listed.mw, float(self.capability.max())), 1)


@dataclass(frozen=True)
class GasUnit:
    """What makes an offer: a turbine alone, or a combustion turbine with its share of a steam turbine."""

    turbine: Turbine
    steam: Turbine | None = None
    share: float = 0

    @property
    def name(self) -> str:
        return f"{self.turbine.name} PSU" if self.steam else self.turbine.name

    @property
    def technology(self) -> Technology:
        technologies = ontario().technologies
        return technologies.get(self.turbine.listed.technology, technologies["combined_cycle"])

    @property
    def commits(self) -> bool:
        return self.technology.type == "non_quick_start"

    @property
    def mw(self) -> float:
        return self.turbine.mw + (self.share * self.steam.mw if self.steam else 0)

    @property
    def turbine_mlp(self) -> float:
        return self.turbine.listed.mlp or round(self.technology.mlp_share * self.turbine.mw, 1)

    @property
    def mlp(self) -> float:
        return self.turbine_mlp + (self.steam.listed.mlp if self.steam else 0)

    @property
    def capability(self) -> Array:
        own = self.turbine.capability
        return (own + (self.share * self.steam.capability if self.steam else 0)) * (own >= self.turbine_mlp)


def _turbine(span: Span, name: str, capabilities: list[dict[str, Array]]) -> Turbine:
    capability = np.concatenate([day.get(name, np.zeros(24)) for day in capabilities])
    listed = fleet().get(name, Listed(zone_of(name, "gas")))
    if not listed.technology:
        listed = replace(
            listed, technology="peaker" if capability.max() <= LARGEST_UNKNOWN_PEAKER else "combined_cycle"
        )
    # The report shows a unit that is on its way up as capable of less than its MLP. That is no outage.
    for start, end in runs_of((capability > 0) & (capability < listed.mlp)):
        if end - start <= LONGEST_START_UP and end < len(capability) and capability[end]:
            capability[start:end] = capability[end]
            span.notes.add("info", name, f"its capability below MLP at {span.time(start)} is taken for a start-up")
    # A steam turbine's MLP is an estimate. Left as it is, a lower capability would read as an outage (U3).
    lowest = round(float(capability[capability.round(1) > 0].min(initial=np.inf)), 1)
    if listed.technology == "steam_turbine" and lowest < listed.mlp:
        span.notes.add("info", name, f"its estimated MLP of {listed.mlp:g} MW is lowered to its {lowest:g} MW")
        listed = replace(listed, mlp=lowest)
    return Turbine(name, listed, capability)


def gas_units(span: Span) -> list[GasUnit]:
    """A plant is modelled by pseudo-units only if the report lists all of it."""
    capabilities = [gas_capability(day) for day in span.days]
    turbines = {name: _turbine(span, name, capabilities) for name in span.names(lambda day: day.gas)}
    units = []
    for turbine in turbines.values():
        plant = [name for name, listed in fleet().items() if listed.plant and listed.plant == turbine.listed.plant]
        if not set(plant) <= set(turbines):
            note = "the report lists only part of the plant, so its turbines are modelled as unrelated units"
            span.notes.add("warning", turbine.listed.plant, note)
        if not plant or not set(plant) <= set(turbines):
            units.append(GasUnit(turbine))
        elif turbine.listed.technology == "combustion_turbine":
            steam = next(turbines[name] for name in plant if turbines[name].listed.technology == "steam_turbine")
            units.append(GasUnit(turbine, steam, 1 / (len(plant) - 1)))
    return units


def energy_cost(span: Span, unit: GasUnit) -> Array:
    """$/MWh, by hour."""
    heat_rate, costs = unit.turbine.listed.heat_rate or unit.technology.heat_rate, []
    for replay_day in span.replay_days:
        recent = replay_day.gas_before.get(unit.turbine.name, np.zeros(1))[-RECENT_HOURS:] >= RUNNING_MW
        discount = RECENT_DISCOUNT * recent.mean() * unit.commits
        costs.append((heat_rate * replay_day.gas_price + unit.technology.variable_cost) * (1 - discount))
    return np.repeat(costs, 24)


def host_load(span: Span, unit: GasUnit) -> Array:
    """What a cogenerator gives whatever the price: its lowest hour of the day before, or else the table's."""
    if unit.turbine.listed.technology != "cogeneration":
        return np.zeros(span.clock.hours)
    usual = np.array([unit.turbine_mlp])
    lowest = [replay_day.gas_before.get(unit.name, usual)[-24:].min() for replay_day in span.replay_days]
    return np.minimum(np.repeat(lowest, 24), unit.turbine.capability)


def markup(span: Span, units: list[GasUnit]) -> Array:
    """By hour, the expected price over the cost of the unit that the expected gas output makes marginal."""
    costs, capabilities = np.array([(energy_cost(span, unit), unit.capability) for unit in units]).transpose(1, 2, 0)
    need = np.concatenate([day.gas for day in span.expectations]) - sum(host_load(span, unit) for unit in units)
    marginal = []
    for hour, order in enumerate(np.argsort(costs, kind="stable")):
        order = order[capabilities[hour, order] > 0] if capabilities[hour].any() else order
        sizes = USUAL_LOADING * capabilities[hour, order]
        marginal.append(np.interp(need[hour], np.cumsum(sizes) - sizes / 2, costs[hour, order]))
    return span.price / np.array(marginal)
