"""Values that contradict each other. `set` events are checked by the same code, from the minute they hold."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from timeline.case.clock import INTERVAL
from timeline.case.faults import Fault, did_you_mean
from timeline.case.places import Location
from timeline.case.resources import (
    CombinedCycle,
    DispatchableLoad,
    Export,
    Hydro,
    Import,
    NonQuickStart,
    PseudoUnit,
    Starts,
    Storage,
)
from timeline.case.schema import Case
from timeline.case.system import Forebay, Reserve
from timeline.case.values import THERMAL_STATES, Array, Forecasts, States

Faults = Iterator[Fault]
ROUNDING = 1e-6
LONGEST_PROFILE = 24


def _above(at: Location, key: str, value: float | None, other: str, limit: float | None) -> Faults:
    if value is not None and limit is not None and value > limit + ROUNDING:
        yield Fault((*at, *key.split(".")), f"{value:g} is above {other}, which is {limit:g}", ((*at, other),))


def _below(at: Location, key: str, value: float | None, other: str, limit: float) -> Faults:
    if value is not None and value < limit - ROUNDING:
        yield Fault((*at, *key.split(".")), f"{value:g} is below {other}, which is {limit:g}", ((*at, other),))


def _profile(at: Location, profiles: States[tuple[float, ...]], max_mw: float) -> Faults:
    yield from _above(at, "ramp_to_mlp", max(sum(profiles.each(), ()), default=0), "max_mw", max_mw)
    if (hours := max(map(len, profiles.each()))) > LONGEST_PROFILE:
        yield Fault((*at, "ramp_to_mlp"), f"has {hours} hours, but may have at most {LONGEST_PROFILE}")


def _starts(at: Location, unit: Starts) -> Faults:
    yield from _above(at, "mlp", unit.mlp, "max_mw", unit.max_mw)
    yield from _profile(at, unit.ramp_to_mlp, unit.max_mw)
    if any(before > after for before, after in pairwise(unit.mgbdt.each())):
        hours = ", ".join(f"{state} {value:g}" for state, value in zip(THERMAL_STATES, unit.mgbdt.each(), strict=True))
        yield Fault((*at, "mgbdt"), f"must not fall from hot to warm to cold (C3), but is {hours}")


def _daily_energy(at: Location, holder: Hydro | Forebay) -> Faults:
    for least, most in zip(holder.min_daily_energy or (), holder.max_daily_energy or (), strict=False):
        if least > most:
            yield from _above(at, "min_daily_energy", least, "max_daily_energy", most)
            return


def _forbidden_regions(at: Location, unit: Hydro) -> Faults:
    reached = 0.0
    for index, (low, high) in enumerate(unit.forbidden_regions):
        place, region = (*at, "forbidden_regions", index), f"[{low:g}, {high:g}]"
        if low >= high:
            yield Fault(place, f"{region} must go from a lower MW to a higher one")
        elif low < reached:
            yield Fault(place, f"{region} begins below {reached:g}, where the one before it ends; list them in order")
        elif high > unit.max_mw:
            yield Fault(place, f"{region} ends above max_mw, which is {unit.max_mw:g}", ((*at, "max_mw"),))
        reached = max(low, high)


class ValueChecks:
    """Checks the values that hold from a minute on. The state at midnight matters only before the first interval."""

    def __init__(self, case: Case, minute: int = 0) -> None:
        self.case = case
        self.first = max(minute, 0) // INTERVAL
        self.at_midnight = minute <= 0

    def _first(self, wrong: Any) -> tuple[int, str] | None:
        """The first interval at which something is wrong, and words for its time."""
        found = np.flatnonzero(wrong[self.first :]) + self.first
        always = len(found) == len(wrong)
        return (found[0], f" at {self.case.clock.label(found[0] * INTERVAL)}" * (not always)) if len(found) else None

    def _series_above(self, at: Location, key: str, series: Array | None, max_mw: float) -> Faults:
        if series is not None and (found := self._first(series > max_mw + ROUNDING)):
            cause = f"{series[found[0]]:g}{found[1]} is above max_mw, which is {max_mw:g}"
            yield Fault((*at, key), cause, ((*at, "max_mw"),))

    def forecasts(self, at: Location, forecasts: Forecasts | None, hint: str = "") -> Faults:
        for key in ("actual", "day_ahead", "pre_dispatch", "peak"):
            series = getattr(forecasts, key, None)
            if series is not None and (found := self._first(series < 0)):
                yield Fault((*at, key), f"must not be negative, but is {series[found[0]]:g}{found[1]}{hint}")

    def _committed(
        self, at: Location, unit: NonQuickStart | PseudoUnit, mlp: float, most: float, on: Location
    ) -> Faults:
        if mlp > most:
            return
        steps = (
            zip(unit.offer.starts, (*unit.offer.starts[1:], np.inf), unit.offer.values, strict=True)
            if unit.offer
            else ()
        )
        for start, end, curve in steps:
            if curve and end > self.first and curve[-1][1] < mlp - ROUNDING:
                when = f" from {self.case.clock.label(start * INTERVAL)}" * bool(start)
                cause = f"ends at {curve[-1][1]:g} MW{when}, short of the MLP of {mlp:g}; for no offer at all, write []"
                yield Fault((*at, "offer"), cause, (on,))
                break
        initial = unit.initial
        if not self.at_midnight:
            return
        if initial.mw > most + ROUNDING:
            yield Fault((*at, "initial", "mw"), f"{initial.mw:g} is above the unit's maximum of {most:g}", (on,))
        elif initial.mw > 0 and not initial.is_online:
            yield Fault((*at, "initial", "online"), f"is false, but mw is {initial.mw:g}")
        elif initial.is_online and initial.mw < mlp - ROUNDING:
            cause = f"{initial.mw:g} is below the MLP of {mlp:g}; at midnight a unit is offline, or at MLP or more"
            yield Fault((*at, "initial", "mw"), cause, (on, (*at, "initial")))

    def _plant(self, at: Location, plant: CombinedCycle) -> Faults:
        steam, steam_at = plant.steam_turbine, (*at, "steam_turbine")
        faults = [
            *_above(steam_at, "duct_firing_mw", steam.duct_firing_mw, "max_mw", steam.max_mw),
            *_above(steam_at, "mlp", max(steam.mlp), "max_mw", steam.max_mw),
        ]
        if (total := sum(map(plant.share, plant.pseudo_units))) > 1 + ROUNDING:
            cause = f"the steam shares add up to {total:g}, which is more than the whole steam turbine"
            faults.append(Fault((*at, "pseudo_units"), cause, ((*at, "pseudo_units"),)))
        yield from faults
        yield from _profile(steam_at, steam.ramp_to_mlp, steam.max_mw)
        if any(before > after for before, after in pairwise(steam.mlp)):
            yield Fault((*steam_at, "mlp"), "must not fall as more combustion turbines run")
        for index, unit in enumerate(plant.pseudo_units):
            unit_at, turbine, share = (*at, "pseudo_units", index), unit.combustion_turbine, plant.share(unit)
            yield from _starts((*unit_at, "combustion_turbine"), turbine)
            if faults or turbine.mlp > turbine.max_mw:
                continue
            if (part := share * (steam.max_mw - steam.duct_firing_mw)) < steam.mlp[0] - ROUNDING:
                cause = (
                    f"its share of the steam turbine without duct firing is {share:g} x ({steam.max_mw:g} - "
                    f"{steam.duct_firing_mw:g}) = {part:g} MW, less than the one-CT MLP of {steam.mlp[0]:g} (U2)"
                )
                yield Fault((*unit_at, "steam_share"), cause, (at,))
                continue
            combined = not turbine.single_cycle
            mlp, most = turbine.mlp + combined * steam.mlp[0], turbine.max_mw + combined * share * steam.max_mw
            yield from self._committed(unit_at, unit, mlp, most, at)

    def _storage(self, at: Location, unit: Storage) -> Faults:
        hourly = unit.real_time_ramp.values if unit.real_time_ramp else ()
        for key, curves in ("ramp", (unit.ramp,)), ("real_time_ramp", hourly):
            if any(len(curve or ()) > 1 for curve in curves):
                cause = "has several ranges, but a store has one up and one down rate, for all of its net output"
                yield Fault((*at, key), f"{cause}; write [[{unit.max_mw:g}, up, down]]")
        if unit.min_mwh > unit.max_mwh:
            yield from _above(at, "min_mwh", unit.min_mwh, "max_mwh", unit.max_mwh)
            return
        for key, level in ("initial.mwh", unit.initial.mwh), ("end_of_day_mwh", unit.end_of_day_mwh):
            yield from _above(at, key, level, "max_mwh", unit.max_mwh)
            yield from _below(at, key, level, "min_mwh", unit.min_mwh)

    def resource(self, at: Location, unit: Any) -> Faults:
        for key in ("must_run", "min_hourly_output"):
            yield from self._series_above(at, key, getattr(unit, key, None), getattr(unit, "max_mw", 0))
        for key in ("available", "load"):
            yield from self.forecasts((*at, key), getattr(unit, key, None))
        if isinstance(unit, CombinedCycle):
            yield from self._plant(at, unit)
        elif isinstance(unit, Storage):
            yield from self._storage(at, unit)
        elif isinstance(unit, NonQuickStart):
            yield from _starts(at, unit)
            yield from self._committed(at, unit, unit.mlp, unit.max_mw, (*at, "mlp"))
            for key in ("first_hour_max_mw", "last_hour_max_mw"):
                yield from _below(at, key, getattr(unit, key), "mlp", unit.mlp)
        elif self.at_midnight and hasattr(unit, "initial"):
            yield from _above(at, "initial.mw", unit.initial.mw, "max_mw", unit.max_mw)
            if isinstance(unit, DispatchableLoad) and unit.max_mw is None:
                most = max((curve[-1][1] for curve in unit.bid.values if curve), default=0)
                yield from _above(at, "initial.mw", unit.initial.mw, "the end of its bid", most)
        if isinstance(unit, Import | Export) and unit.reserve_offers.or_10s is not None:
            yield Fault((*at, "reserve_offers", "10S"), f"an {unit.type} may offer only 10N and 30R (N3)")
        if isinstance(unit, Hydro):
            yield from _forbidden_regions(at, unit)
            yield from _daily_energy(at, unit)

    def _reserve(self, reserve: Reserve) -> Faults:
        for index, area in enumerate(reserve.areas):
            at = ("reserve", "areas", index)
            classes = list(zip(("10S", "10T", "30T"), area.min.each(), area.max.each(), strict=True))
            for place, (name, least, _) in enumerate(classes):
                for wider, _, most in classes[place:]:  # O1: each class counts towards the wider ones
                    if least is not None and most is not None and (found := self._first(least > most + ROUNDING)):
                        cause = (
                            f"{least[found[0]]:g}{found[1]} is above the area's {wider} maximum of {most[found[0]]:g}"
                        )
                        yield Fault((*at, "min", name), cause)
                        break

    def _settings(self) -> Faults:
        settings = self.case.settings
        if settings.day_ahead.run_at > settings.day_ahead.publish_at:
            at: Location = ("settings", "day_ahead")
            yield Fault((*at, "publish_at"), "is before run_at", ((*at, "run_at"), (*at, "publish_at")))
        if settings.rules.price_floor >= settings.rules.price_cap:
            at = ("settings", "rules")
            cause = f"{settings.rules.price_floor:g} must be below price_cap, which is {settings.rules.price_cap:g}"
            yield Fault((*at, "price_floor"), cause, ((*at, "price_cap"), (*at, "price_floor")))
        if not settings.real_time.enabled and (self.case.days > 1 or settings.pre_dispatch.hours):
            cause = (
                "can be false only with `days: 1` and `pre_dispatch.hours: none`: later runs start from RT's dispatch"
            )
            yield Fault(("settings", "real_time", "enabled"), cause, (("settings", "pre_dispatch"),))
        if (name := settings.solver.name) not in ("scipy", "highs") and (cause := self._solver_fault(name)):
            yield Fault(("settings", "solver", "name"), cause)

    def _solver_fault(self, name: str) -> str:
        from cvxpy.reductions.solvers import defines  # slow to import, so only for another solver

        installed = [solver.lower() for solver in defines.installed_solvers()]
        if name not in installed:
            known = name.upper() in (*defines.SOLVER_MAP_CONIC, *defines.SOLVER_MAP_QP)
            cause = f"the solver {name!r} is not installed; these are: {', '.join(installed)}"
            return cause if known else f"there is no solver {name!r}{did_you_mean(name, installed)}"
        commits = any(isinstance(unit, NonQuickStart | CombinedCycle) for unit in self.case.resources)
        if commits and name.upper() not in defines.MI_SOLVERS:
            return f"{name} cannot solve mixed-integer problems, which committing a unit needs; use scipy or highs"
        return ""

    def part(self, at: Location) -> Faults:
        """One resource, demand entry or forebay, or the reserve or the settings."""
        key, case = at[0], self.case
        if key == "resources":
            yield from self.resource(at, case.resources[int(at[1])])
        elif key == "demand":
            yield from self.forecasts(at, case.demand[int(at[1])], "; enter an injection as a `fixed` resource")
        elif key == "forebays":
            yield from _daily_energy(at, case.forebays[int(at[1])])
        elif key == "reserve":
            yield from self._reserve(case.reserve)
        elif key == "settings":
            yield from self._settings()


def value_faults(case: Case) -> Faults:
    checks = ValueChecks(case)
    for key in ("resources", "demand", "forebays"):
        for index in range(len(getattr(case, key))):
            yield from checks.part((key, index))
    yield from checks.part(("reserve",))
    yield from checks.part(("settings",))
