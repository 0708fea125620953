"""What a steam turbine's derate or minimum did to a pseudo-unit in an RT interval (U3, U4)."""

from collections.abc import Iterator

from timeline.explanations.offer_margin import NEAR
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.results import wording
from timeline.simulation.market_data.roster import Row


def lost_its_steam(rt: RealTimeInterval, row: Row) -> bool:
    """Whether it ran single cycle because a derate left room only for other pseudo-units."""
    if not row.plant or rt.flag(row.name) not in ("AtMLP", "EvalSD"):
        return False
    unit, whole = rt.unit(row), rt.mw(row.name)
    contested = 0 < unit.room_for[rt.interval] < len(row.plant.pseudo_units)
    return contested and whole > NEAR and whole - rt.mw(row.machine.name) < NEAR / 10


def _has_steam(rt: RealTimeInterval, row: Row) -> bool:
    return bool(row.plant and rt.unit(row).combined[rt.interval]) and not lost_its_steam(rt, row)


def derate_reached(rt: RealTimeInterval, row: Row) -> Iterator[str]:
    if row.plant and _has_steam(rt, row):
        name = row.plant.steam_turbine.name
        now, most = rt.dispatched(name), rt.derate(name)
        reserve = now.or_10s_mw + now.or_10n_mw + now.or_30r_mw
        if now.energy_mw + reserve >= most - 2 * NEAR:
            held = f", counting {wording.mw(reserve)} of reserve" * bool(reserve > NEAR)
            yield f"{name} was at its derate of {wording.mw(most)}{held}, which binds the plant's steam in all (U4)."


def minimum_reached(rt: RealTimeInterval, row: Row) -> Iterator[str]:
    if row.plant and _has_steam(rt, row):
        name = row.plant.steam_turbine.name
        least = float(rt.data.known.minimum(name)[rt.interval])
        if least > 0 and rt.mw(name) <= least + 2 * NEAR:
            yield f"It had to make steam for {name}'s minimum of {wording.mw(least)} (U4)."
