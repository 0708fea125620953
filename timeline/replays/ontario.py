"""The bundled description of Ontario: the fleet table, and the figures in system.yaml."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from pydantic import Field

from timeline import bundled
from timeline.case.reading.yaml_files import read_yaml
from timeline.case.values import Model
from timeline.tables import read_table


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


class System(Model):
    format: int
    demand_shares: dict[str, float]
    links: dict[str, Link]
    interties: dict[str, str]
    default_zones: dict[str, str]
    reserve: dict[str, float]
    penalties: dict[str, Any]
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


def zone_of(name: str, fuel: str) -> str:
    zones = ontario().default_zones
    return fleet()[name].zone if name in fleet() else zones.get(fuel, zones["other"])
