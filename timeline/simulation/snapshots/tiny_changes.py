"""A repeat's tiny changes, which stir the choices that the market's data leaves open: ties, and the solver's gap.

Only the engines see them, and only in costs. No MW changes, so no limit that was just met is broken, and production
cost and settlement are reckoned on the offers as they were made. A change depends on the repeat, the resource's name
and the hour alone, so it is the same in every run, and in any other case that has the resource.
"""

import hashlib
from dataclasses import replace
from functools import lru_cache

import numpy as np

from engines.market.arrays import Array
from engines.market.curves import Blocks
from engines.market.snapshot import Snapshot

MOST_ADDED = 0.004  # $/MWh: more than the engines' tie-breaks, and too little to pass an offer that is a cent higher
LEAST_SHARE = 1e-5  # of a commitment's cost, so that ties are stirred even with no gap


@lru_cache(maxsize=256)
def _draws(repeat: int, names: tuple[str, ...], purpose: str | int) -> Array:
    """From -1 to 1 for each name. An even repeat mirrors the one before, so a tie between two goes both ways."""
    seeds = (f"{(repeat + 1) // 2} {purpose} {name}".encode() for name in names)
    draws = np.array([int.from_bytes(hashlib.sha256(seed).digest()[:4]) for seed in seeds]) / 2**31 - 1
    return draws if repeat % 2 else -draws


def _dearer(blocks: Blocks, draws: Array) -> Blocks:
    """Never cheaper, or free reserve would all be taken and a store would cycle for the sake of it.

    The same in every hour, or water would rush into whichever hours drew the least.
    """
    return replace(blocks, price=blocks.price + (MOST_ADDED * (1 + draws) / 2)[blocks.owner, None])


def _within_the_gap(view: Snapshot, repeat: int) -> Snapshot:
    """Each start and running hour costs more or less by up to the gap, which the solver is free to overlook."""
    if (units := view.commitment) is None:
        return view
    names = tuple(view.fleet.names[row] for row in units.rows)
    by_hour = np.column_stack([_draws(repeat, names, minute) for minute in view.horizon.starts.tolist()])
    factor = 1 + max(view.rules.gap, LEAST_SHARE) * (_draws(repeat, names, "commitment")[:, None] + by_hour) / 2
    return replace(
        view,
        commitment=replace(units, start_up=units.start_up * factor, running_cost=units.running_cost * factor),
        mitigation=view.mitigation and replace(view.mitigation, stirred=factor),
    )


def with_tiny_changes(view: Snapshot, repeat: int) -> Snapshot:
    if not repeat:
        return view
    names, reserve = view.fleet.names, view.reserve
    return replace(
        _within_the_gap(view, repeat),
        offers=_dearer(view.offers, _draws(repeat, names, "energy")),
        reserve=replace(reserve, offers=_dearer(reserve.offers, np.tile(_draws(repeat, names, "reserve"), 3))),
    )
