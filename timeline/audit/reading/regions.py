"""U2-U4: a pseudo-unit's three regions, period by period."""

import numpy as np

from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.case.resources import CombinedCycle, PseudoUnit

EXACT = 1e-9
ONLINE = ("AtMLP", "EvalSD")


def _claim(periods: Periods, unit: PseudoUnit) -> Vector:
    """U3: 0 if it is running, 1 on its way up or down, 2 if it is neither."""
    if periods.hourly:
        return np.where(periods.output("committed", unit.name) == 1, 0, 2)
    flag, begin = periods.output("flag", unit.name), periods.span.start
    online = np.isin(flag, ONLINE)
    before = periods.axis.outputs.get("flag", unit.name, begin - 1) in ONLINE if begin else unit.initial.is_online
    return np.where(online & periods.earlier(online, before), 0, np.where(flag == "AtZero", 2, 1))


def _ahead(periods: Periods, plant: CombinedCycle, unit: PseudoUnit) -> Vector:
    """How many pseudo-units have a better claim on the ST than this one, while it runs."""
    own, ahead = _claim(periods, unit), np.zeros(periods.size)
    for other in plant.pseudo_units:
        if not other.combustion_turbine.single_cycle:
            claim = _claim(periods, other)
            ahead += (claim < own) | ((claim == own) & (other.name < unit.name))
    return ahead * (own < 2)


class Regions:
    """`ct` and `st` hold each turbine's MW in the MLP, dispatchable and duct-firing regions, by region and period."""

    def __init__(self, periods: Periods, plant: CombinedCycle, unit: PseudoUnit) -> None:
        turbine, steam, share = unit.combustion_turbine, plant.steam_turbine, plant.share(unit)
        ct_limit = periods.derated(turbine.name, turbine.max_mw).min(axis=1)
        by_share = periods.predates("0.2.0")  # an ST's limits were then split among its pseudo-units
        st_limit = np.where(by_share, share, 1.0) * periods.derated(steam.name, steam.max_mw).min(axis=1)
        st_range = share * (steam.max_mw - steam.duct_firing_mw) - steam.mlp[0]
        self.combined = (st_limit >= max(steam.mlp[0] - EXACT, EXACT)) & (not turbine.single_cycle)
        self.crowded = st_limit < len(plant.pseudo_units) * max(steam.mlp[0], *sum(steam.ramp_to_mlp.each(), ()), 0)
        self.crowded &= periods.during([steam.name], "derate") & ~by_share
        """Where a derate may leave no room for its MLP steam, or for its ST's ramp-up energy."""
        if self.crowded.any():
            self.combined &= ~self.crowded | (st_limit >= (_ahead(periods, plant, unit) + 1) * steam.mlp[0] - EXACT)
        self.ct = np.outer([turbine.mlp, turbine.max_mw - turbine.mlp, 0], np.ones(periods.size))
        self.st = np.outer([steam.mlp[0], max(st_range, 0), share * steam.duct_firing_mw], self.combined)
        self.widths = self.ct + self.st
        self.tops = np.cumsum(self.widths, axis=0)
        self.ct_limit = ct_limit
        by_ct = np.where(ct_limit < turbine.max_mw, self._highest(self.ct[:2], ct_limit), np.inf)
        self.most = np.minimum(by_ct, self._highest(self.st, st_limit))
        self.most[(ct_limit < turbine.mlp - EXACT) | (ct_limit <= 0)] = 0
        ct_least, st_least = (periods.minimum(part.name).mean(axis=1) for part in (turbine, steam))
        self.least = np.maximum(self._lowest(self.ct, ct_least), self._lowest(self.st, share * st_least * by_share))

    def _highest(self, parts: Vector, limit: Vector) -> Vector:
        """The most that the pseudo-unit gives while a turbine stays within a limit."""
        left = limit - (np.cumsum(parts, axis=0) - parts)
        filled = np.where(parts > 0, np.clip(left / parts, 0, 1), left >= -EXACT)
        return (filled * self.widths[: len(parts)]).sum(axis=0)

    def _lowest(self, parts: Vector, least: Vector) -> Vector:
        """The least that the pseudo-unit gives for a turbine to give as much, or all that it can."""
        left = np.minimum(least, parts.sum(axis=0)) - (np.cumsum(parts, axis=0) - parts)
        filled = np.where(parts > 0, np.clip(left / parts, 0, 1), left > EXACT)
        return (filled * self.widths).sum(axis=0)

    def steam(self, mw: Vector) -> Vector:
        """The ST's part of an output that fills the regions in order."""
        inside = np.clip(mw - (self.tops - self.widths), 0, self.widths)
        return (inside * np.where(self.widths > 0, self.st / self.widths, 0)).sum(axis=0)
