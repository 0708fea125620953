"""Which gas resources the report's units make, and what their energy costs."""

from dataclasses import dataclass, replace

import numpy as np

from timeline.case.values import Array
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import runs_of
from timeline.replays.entries.span import Span
from timeline.replays.ontario import Listed, Technology, fleet, listed_gas_unit, ontario

LONGEST_START_UP = 2  # hours
LEAST_SETTLED_HOURS = 12  # of running on earlier days, before a unit's own least output is believed
PEAKER_LOADING = 0.5  # the least at which a peaker runs, where earlier days do not show it
# (up to this part of the range above MLP, times the heat rate). The top is duct firing, or peak firing.
COST_STEPS = ((0.4, 1), (0.8, 1.05), (1, 1.25))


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
    def working_mw(self) -> float:
        """The turbine's reported output from which an hour counts as part of a run, and not as a ramp."""
        return max(self.turbine_mlp / 2 * self.commits, RUNNING_MW)

    @property
    def least_hours(self) -> tuple[float, float]:
        """Of a run, and of a stop."""
        run, stop = (self.technology.timing[key] for key in ("mgbrt", "mgbdt"))
        return run, stop["hot"] if isinstance(stop, dict) else stop

    @property
    def capability(self) -> Array:
        own = self.turbine.capability
        return (own + (self.share * self.steam.capability if self.steam else 0)) * (own >= self.turbine_mlp)


def _usual_least(before: Array) -> float | None:
    """The lower quartile of a unit's output on earlier days, away from its starts and stops."""
    settled = [mw for start, end in runs_of(before >= RUNNING_MW) for mw in before[start + 2 : max(end - 1, 0)]]
    return round(float(np.quantile(settled, 0.25)), 1) if len(settled) >= LEAST_SETTLED_HOURS else None


def _turbine(span: Span, name: str, capabilities: list[dict[str, Array]]) -> Turbine:
    capability = np.concatenate([day.get(name, np.zeros(24)) for day in capabilities])
    listed = replace(listed_gas_unit(name, capability), zone=span.zone(name, "gas"))
    usual = _usual_least(span.replay_days[0].gas_before.get(name, np.zeros(0)))
    if listed.technology == "combustion_turbine" and usual and listed.mlp / 3 < usual < 0.9 * listed.mlp:
        span.notes.add("info", name, f"its estimated MLP of {listed.mlp:g} MW is lowered to its usual {usual:g} MW")
        listed = replace(listed, mlp=usual)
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
    capabilities = [day.gas_capability for day in span.days]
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


def cost_blocks(span: Span, unit: GasUnit) -> tuple[Array, Array]:
    """$/MWh and up to MW, each by block and hour."""
    heat_rate = unit.turbine.listed.heat_rate or unit.technology.heat_rate
    fuel = heat_rate * np.repeat([replay_day.gas_price for replay_day in span.replay_days], 24)
    parts, steps = np.array(COST_STEPS if unit.commits else [(1, 1)] * len(COST_STEPS)).T
    reaches = unit.mlp + parts * (np.ceil(unit.mw) - unit.mlp) if unit.commits else parts * unit.mw
    return np.outer(steps, fuel) + unit.technology.variable_cost, np.outer(reaches, np.ones(len(fuel)))


def host_load(span: Span, unit: GasUnit) -> Array:
    """What a cogenerator gives whatever the price: its lowest hour of the day before, or else the table's."""
    if unit.turbine.listed.technology != "cogeneration":
        return np.zeros(span.clock.hours)
    usual = np.array([unit.turbine_mlp])
    lowest = [replay_day.gas_before.get(unit.name, usual)[-24:].min() for replay_day in span.replay_days]
    return np.minimum(np.repeat(lowest, 24), unit.turbine.capability)


def least_output(span: Span, unit: GasUnit) -> Array:
    """By hour, what it gives at least when it runs: its MLP, its host's load, or what it gave on earlier days."""
    if unit.commits:
        return np.full(span.clock.hours, unit.mlp)
    cogenerates = unit.turbine.listed.technology == "cogeneration"
    default = unit.turbine_mlp if cogenerates and unit.turbine_mlp else PEAKER_LOADING * unit.mw
    usual = [_usual_least(day.gas_before.get(unit.name, np.zeros(0))) or default for day in span.replay_days]
    return np.minimum(np.maximum(np.repeat(usual, 24), host_load(span, unit)), unit.mw)
