"""The case's resources as the engines' rows. They are sorted by name, so the input's order never matters (V6)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engines.market.grid import Grid
from engines.market.snapshot import Fleet
from timeline.case.resources import CombinedCycle, Storage
from timeline.case.schema import Case

WITHDRAWING = ("dispatchable_load", "price_responsive_load", "export", "virtual_demand", "charging")
COMMITTED = ("non_quick_start", "pseudo_unit")


@dataclass(frozen=True)
class Row:
    name: str
    type: str
    """The resource's, or `pseudo_unit`, or `charging` for a store's second row."""
    fuel: str
    bus: str
    spec: Any
    plant: CombinedCycle | None = None

    @property
    def machine(self) -> Any:
        """Where the run times and the MLP are stated: a pseudo-unit's CT, else the resource itself."""
        return self.spec.combustion_turbine if self.plant else self.spec


def rows_of(case: Case) -> list[Row]:
    rows = []
    for resource in case.resources:
        bus = case.bus_of(resource)
        if isinstance(resource, CombinedCycle):
            for unit in resource.pseudo_units:
                rows.append(
                    Row(unit.name, "pseudo_unit", resource.fuel, unit.combustion_turbine.bus or bus, unit, resource)
                )
            continue
        rows.append(Row(resource.name, resource.type, resource.fuel, bus, resource))
        if isinstance(resource, Storage):
            rows.append(Row(resource.name, "charging", resource.fuel, bus, resource))
    return sorted(rows, key=lambda row: (row.name, row.type == "charging"))


def by_name(items: Any) -> list[Any]:
    return sorted(items, key=lambda item: item.name)


def grid_of(case: Case) -> Grid:
    network = case.network
    buses = [network.buses[0], *by_name(network.buses[1:])]
    lines, interfaces = by_name(network.lines), by_name(network.interfaces)
    bus = {each.name: index for index, each in enumerate(buses)}
    line = {each.name: index for index, each in enumerate(lines)}
    signs = [[interface.lines.get(name, 0.0) for name in line] for interface in interfaces]
    return Grid(
        buses=tuple(bus),
        loss_factor=np.array([each.loss_factor for each in buses], dtype=float),
        substitutes=tuple(tuple(bus[name] for name in each.substitutes) for each in buses),
        limits=tuple(each.name for each in (*lines, *interfaces)),
        ends=np.array([(bus[each.from_bus], bus[each.to_bus]) for each in lines], dtype=int).reshape(-1, 2),
        reactance=np.array([each.reactance for each in lines], dtype=float),
        interfaces=np.array(signs, dtype=float).reshape(len(interfaces), len(lines)),
        contingencies=tuple(sorted({line[name] for name in network.contingencies})),
        interties=tuple(sorted(tie.name for tie in network.interties)),
    )


class Roster:
    """What no event changes: which rows there are, and where."""

    def __init__(self, case: Case) -> None:
        self.rows = rows_of(case)
        self.grid = grid = grid_of(case)
        self.index = {row.name: index for index, row in enumerate(self.rows) if row.type != "charging"}
        self.fleet = Fleet(
            names=tuple(row.name for row in self.rows),
            types=tuple(row.type for row in self.rows),
            sign=np.array([-1.0 if row.type in WITHDRAWING else 1.0 for row in self.rows]),
            bus=np.array([grid.buses.index(row.bus) for row in self.rows]),
            intertie=np.array(
                [
                    grid.interties.index(row.spec.intertie) if row.type in ("import", "export") else -1
                    for row in self.rows
                ]
            ),
        )
        self.units = self._of_type(*COMMITTED)
        self.pseudo_units = self._of_type("pseudo_unit")
        self.stores = self._of_type("storage")
        self.hydro = self._of_type("hydro")
        self.variable = self._of_type("variable")
        self.trades = self._of_type("import", "export")
        self.day_ahead_only = self._of_type("virtual_supply", "virtual_demand", "price_responsive_load")
        self.price_responsive = self._of_type("price_responsive_load")
        self.self_scheduled = self._of_type("fixed", "price_responsive_load")
        plants = [plant for row in self.rows if (plant := row.plant)]
        self.steam_bus = np.array(
            [grid.buses.index(each.steam_turbine.bus or case.bus_of(each)) for each in plants], dtype=int
        )

    def _of_type(self, *types: str) -> Any:
        return np.flatnonzero(self.fleet.of_type(*types))
