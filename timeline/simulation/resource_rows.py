"""The engines' rows as the resources that the tables show."""

from typing import Any

import numpy as np

from engines.market.arrays import Array
from engines.market.schedule import Schedule
from timeline.simulation.market_data.roster import Roster


class ResourceRows:
    """The rows of the tables: a store's two are one, and a pseudo-unit's CT and ST have their own."""

    def __init__(self, roster: Roster) -> None:
        entries: dict[str, tuple[str, str, bool]] = {}
        level: list[tuple[str, int, float]] = []
        steam: list[tuple[str, int, float]] = []
        for index, row in enumerate(roster.rows):
            entries[row.name] = row.fuel, row.bus, row.plant is not None
            level.append((row.name, index, roster.fleet.sign[index]))
        for place, index in enumerate(roster.pseudo_units):
            row = roster.rows[index]
            assert row.plant is not None
            ct, st = row.machine.name, row.plant.steam_turbine.name
            entries[ct], entries[st] = (
                (row.fuel, row.bus, False),
                (row.fuel, roster.grid.buses[roster.steam_bus[place]], False),
            )
            level.append((ct, index, 1.0))
            steam += [(ct, place, -1.0), (st, place, 1.0)]
        self.names = sorted(entries)
        self.fuel, self.bus, self.pseudo_unit = zip(*(entries[name] for name in self.names), strict=True)
        position = {name: place for place, name in enumerate(self.names)}
        self.level = [(position[name], index, sign) for name, index, sign in level]
        self.steam = [(position[name], unit, sign) for name, unit, sign in steam]
        self.own_row = np.full(len(self.names), -1)
        """The engine row whose flag, start and shadow price a resource shows; none for an ST."""
        for place, index, _ in reversed(self.level):
            self.own_row[place] = index
        self.stores = [position[roster.rows[index].name] for index in roster.stores]
        buses = {name: place for place, name in enumerate(roster.grid.buses)}
        self._bus = [buses[name] for name in self.bus]
        self._rows = {position[name]: index for name, index in roster.index.items()}
        self.steam_turbines = [(place, roster.pseudo_units[unit]) for place, unit, sign in self.steam if sign > 0]

    def mw(self, level: Array, steam: Array, signed: bool) -> Array:
        values = np.zeros((len(self.names), level.shape[1]))
        for place, index, sign in self.level:
            values[place] += level[index] * (sign if signed else 1)
        for place, unit, sign in self.steam:
            values[place] += steam[unit] * sign
        return values

    def energy(self, schedule: Schedule) -> Array:
        return self.mw(schedule.level, schedule.steam[0], signed=True)

    def lmp(self, schedule: Schedule) -> Array:
        """U9, N5. A turbine has its bus's; a schedule of the first release has none."""
        lmp = schedule.prices[0, self._bus].astype(float)
        if schedule.lmp_adder is None:
            return lmp * np.nan
        lmp[list(self._rows)] += schedule.lmp_adder[list(self._rows.values())]
        return lmp

    def own(self, values: Any, absent: Any) -> Any:
        return np.where((self.own_row >= 0)[:, None], values[self.own_row], absent)
