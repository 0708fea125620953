"""A pseudo-unit's regions, and the translation between it and its turbines (U2-U5)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engines.market.arrays import TOLERANCE, Array
from engines.market.snapshot import SteamShares


def room_for(st_limit: Array, st_mlp: Array | float) -> Array:
    """U3: how many pseudo-units' MLP steam fits under the ST's limit."""
    return np.where(st_limit > 0, np.floor((st_limit + 1e-9) / np.maximum(st_mlp, 1e-12)), 0)


@dataclass(frozen=True)
class Turbines:
    """One CT and its share of the ST."""

    ct_max: float
    ct_mlp: float
    st_max: float
    st_mlp: float
    """With one CT."""
    duct_firing: float
    share: float
    single_cycle: bool

    def regions(self, ct_limit: Array, st_limit: Array) -> tuple[Array, Array]:
        """U2-U4: the width of each region, and the ST's fraction of it, if it had the derated ST to itself."""
        ct_range = self.ct_max - self.ct_mlp
        st_range = max(0.0, self.share * (self.st_max - self.duct_firing) - self.st_mlp)
        ct_limit, steam_limit = np.minimum(ct_limit, self.ct_max), np.minimum(st_limit, self.share * self.st_max)
        combined = (room_for(st_limit, self.st_mlp) > 0) & (not self.single_cycle)
        ct_left = np.maximum(ct_limit - self.ct_mlp, 0)
        usable = np.minimum(
            ct_left / ct_range if ct_range else 1.0, (steam_limit - self.st_mlp) / st_range if st_range else 1.0
        ).clip(0, 1)
        duct = np.maximum(steam_limit - self.st_mlp - st_range, 0) * (ct_limit >= self.ct_max)
        mlp = self.ct_mlp + self.st_mlp * combined
        width = np.array([mlp, np.where(combined, usable * (ct_range + st_range), ct_left), duct * combined])
        ratios = [self.st_mlp / (self.ct_mlp + self.st_mlp or 1), st_range / (ct_range + st_range or 1), 1.0]
        return width, np.outer(ratios, combined)

    @cached_property
    def whole(self) -> tuple[Array, Array]:
        """The regions with nothing derated."""
        return self.regions(np.array([np.inf]), np.array([np.inf]))

    def level_for(self, ct_minimum: Array, width: Array, steam: Array) -> Array:
        """U4: the lowest level that gives the CT its minimum."""
        part = 1 - steam
        before = np.cumsum(width * part, axis=0) - width * part
        taken = np.minimum(np.divide(ct_minimum - before, part, out=np.zeros_like(part), where=part > 0), width)
        return np.where(taken > 0, np.cumsum(width, axis=0) - width + taken, 0).max(axis=0)


def steam_part(shares: SteamShares, level: Array) -> Array:
    """The ST's MW when each pseudo-unit fills its regions, in order, up to a level."""
    start = np.cumsum(shares.width, axis=0) - shares.width
    return (shares.steam * np.minimum(np.maximum(level - start, 0), shares.width)).sum(axis=0)


def by_turbine(shares: SteamShares, steam: Array) -> Array:
    """Each ST's total of what its pseudo-units make."""
    return np.equal.outer(np.arange(len(shares.most)), shares.turbine).astype(float) @ steam


def shared_out(shares: SteamShares, low: Array, high: Array, steam: Array, sparing: bool = False) -> Array:
    """The highest levels from `low` to `high` at which each ST makes at most `steam`; or the lowest that make as much.

    A plant's pseudo-units fill each region together, in proportion, so duct firing comes last and goes first (U4).
    """
    level = np.where(shares.has_steam | sparing, low, high)
    for top, ratio in zip(np.cumsum(shares.width, axis=0), shares.steam, strict=True):
        step = np.maximum(np.minimum(high, top) - level, 0) * shares.has_steam
        wanted, gives = steam - by_turbine(shares, steam_part(shares, level)), by_turbine(shares, step * ratio)
        for_nothing = (wanted > (TOLERANCE if sparing else -TOLERANCE)).astype(float)
        level = level + step * np.divide(wanted, gives, out=for_nothing, where=gives > 0).clip(0, 1)[shares.turbine]
    return level


def translate(shares: SteamShares, running: Array, reserve: Array, steam_ramp_up: Array | float) -> Array:
    """The ST's part of energy, then of each reserve class, stacked above the energy in class order (U5, U6)."""
    if not len(shares.rows):
        return np.zeros((4, 0, running.shape[1]))
    levels = np.cumsum(np.concatenate([running[None, shares.rows], reserve[:, shares.rows]]), axis=0)
    parts = np.diff([steam_part(shares, level) for level in levels], axis=0, prepend=0)
    parts[0] += steam_ramp_up
    return parts
