"""What a steam turbine's derate or minimum did to a pseudo-unit in an RT interval (U3, U4)."""

from collections.abc import Iterator

from timeline.explanations.offer_margin import NEAR
from timeline.explanations.real_time_interval import Moment
from timeline.results import wording as words
from timeline.simulation.roster import Row


def lost_its_steam(moment: Moment, row: Row) -> bool:
    """Whether it ran single cycle because a derate left room only for other pseudo-units."""
    if not row.plant or moment.flag(row.name) not in ("AtMLP", "EvalSD"):
        return False
    unit, whole = moment.unit(row), moment.mw(row.name)
    contested = 0 < unit.room_for[moment.interval] < len(row.plant.pseudo_units)
    return contested and whole > NEAR and whole - moment.mw(row.machine.name) < NEAR / 10


def _has_steam(moment: Moment, row: Row) -> bool:
    return bool(row.plant and moment.unit(row).combined[moment.interval]) and not lost_its_steam(moment, row)


def derate_reached(moment: Moment, row: Row) -> Iterator[str]:
    if row.plant and _has_steam(moment, row):
        name = row.plant.steam_turbine.name
        now, most = moment.dispatched(name), moment.derate(name)
        reserve = now.or_10s_mw + now.or_10n_mw + now.or_30r_mw
        if now.energy_mw + reserve >= most - 2 * NEAR:
            held = f", counting {words.mw(reserve)} of reserve" * bool(reserve > NEAR)
            yield f"{name} was at its derate of {words.mw(most)}{held}, which binds the plant's steam in all (U4)."


def minimum_reached(moment: Moment, row: Row) -> Iterator[str]:
    if row.plant and _has_steam(moment, row):
        name = row.plant.steam_turbine.name
        least = float(moment.data.known.minimum(name)[moment.interval])
        if least > 0 and moment.mw(name) <= least + 2 * NEAR:
            yield f"It had to make steam for {name}'s minimum of {words.mw(least)} (U4)."
