"""The bundled description of Ontario: the fleet table, and the figures in system.yaml."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from pydantic import Field

from timeline import bundled
from timeline.case.reading.yaml_files import read_yaml
from timeline.case.values import Array, Model
from timeline.tables import read_table

LARGEST_UNKNOWN_PEAKER = 250  # MW


class Technology(Model):
    type: str
    heat_rate: float
    variable_cost: float
    mlp_share: float = 0
    ramp_share: float = 0
    no_load_fuel: float = 0
    start_fuel: dict[str, float] = Field(default_factory=dict)
    timing: dict[str, Any] = Field(default_factory=dict)


class Link(Model):
    """A zone's one line toward Toronto."""

    toward: str
    out: float | None = None
    into: float | None = None


class Reach(Model):
    name: str
    stations: tuple[str, ...]
    lag: int = 0
    pond: float = 0


class System(Model):
    format: int
    demand_shares: dict[str, float]
    links: dict[str, Link]
    loss_factors: dict[str, float]
    interties: dict[str, str]
    default_zones: dict[str, str]
    reserve: dict[str, float]
    penalties: dict[str, Any]
    forecast_errors: dict[str, float]
    energy_costs: dict[str, float]
    technologies: dict[str, Technology]
    rivers: dict[str, tuple[Reach, ...]]


@dataclass(frozen=True)
class Listed:
    """A row of the fleet table. Numbers are zero where it gives none."""

    zone: str
    technology: str = ""
    plant: str = ""
    mw: float = 0
    mlp: float = 0
    heat_rate: float = 0


@cache
def ontario() -> System:
    return System.model_validate(read_yaml(bundled.folder() / "ontario" / "system.yaml"))


@cache
def fleet() -> dict[str, Listed]:
    table = read_table(bundled.folder() / "ontario" / "fleet.csv", ["name", "zone"])
    columns: list[Any] = [table.text(column) for column in ("zone", "technology", "plant")]
    columns += [table.numbers(column, blank=0).tolist() for column in ("mw", "mlp", "heat_rate")]
    return {name: Listed(*row) for name, *row in zip(table.text("name"), *columns, strict=True)}


def delivered(zone: str) -> float:
    """The part of a zone's MW that reaches Toronto, which is also its price as a part of Toronto's."""
    return 1 - ontario().loss_factors.get(zone, 0)


def listed_gas_unit(name: str, capability: Array) -> Listed:
    """Its row, with a technology guessed from its size if the table gives none."""
    listed = fleet().get(name, Listed(zone_of(name, "gas")))
    guess = "peaker" if capability.max() <= LARGEST_UNKNOWN_PEAKER else "combined_cycle"
    return replace(listed, technology=listed.technology or guess)


def zone_of(name: str, fuel: str) -> str:
    zones = ontario().default_zones
    return fleet()[name].zone if name in fleet() else zones.get(fuel, zones["other"])
