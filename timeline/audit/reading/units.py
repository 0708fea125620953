"""What each resource did in some periods, beside what it offered and was able to do."""

from typing import Any

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.curves import ENDLESS, NetRamp, Prices, Ramp, offered_mw
from timeline.audit.reading.known_data import Member
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.reference_levels import energy_as_used
from timeline.audit.reading.regions import EXACT, Regions
from timeline.audit.reading.tables import Vector
from timeline.audit.rules.steam_limits import derate_pseudo_units
from timeline.case.resources import Fixed, PriceResponsiveLoad, Storage, Variable

PRODUCTS = {"10S": "or_10s", "10N": "or_10n", "30R": "or_30r"}
WITHDRAWS = {"dispatchable_load", "price_responsive_load", "export", "virtual_demand"}


class Unit:
    """A resource or a pseudo-unit. `mw` counts a load's consumption as positive; storage's is signed."""

    def __init__(self, periods: Periods, member: Member) -> None:
        self.member, self.spec, self.name = member, member.spec, member.spec.name
        spec, intervals = self.spec, periods.intervals[:, 0]
        self.kind = getattr(spec, "type", "pseudo_unit")
        self.sign = -1 if self.kind in WITHDRAWS else 1
        self.mw = self.sign * periods.output("energy_mw", self.name)
        self.reserve = np.array([periods.output(f"{column}_mw", self.name) for column in PRODUCTS.values()])
        self.held = self.reserve.sum(axis=0)
        self.made = self.mw if periods.hourly else self.sign * periods.record.metered(self.name, periods.span)
        self.before = periods.earlier(self.made, self._initial_mw(periods))
        self.meters = {member.physical.name, *([member.plant.steam_turbine.name] if member.plant else [])}
        ramp = NetRamp if isinstance(spec, Storage) else Ramp
        self.ramp = ramp.daily(spec) if periods.hourly else ramp.real_time(spec, intervals)
        self.ramps = bool(getattr(spec, "ramp", None) or (not periods.hourly and getattr(spec, "real_time_ramp", None)))
        size = getattr(spec, "max_mw", None)
        size = ENDLESS if size is None else size
        steps = getattr(spec, "bid" if self.sign < 0 else "offer", None)
        self.own_curve = Prices(steps, intervals, size)
        self.curve = energy_as_used(member, self.own_curve, intervals, periods.mitigated(self.name, "energy"))
        self.regions = Regions(periods, member.plant, spec) if member.plant else None

        limit = np.minimum(size, offered_mw(steps, periods.intervals, size))
        if isinstance(spec, Variable) and spec.available:
            available = periods.forecast(spec.available, spec.weather)
            if spec.weather == "solar" != spec.fuel:  # version 0.1.0 knew only that spelling
                as_wind = periods.forecast(spec.available, "wind")
                available = np.where(periods.predates("0.2.0")[:, None], as_wind, available)
            limit = np.minimum(limit, np.maximum(available, 0))
        least = np.maximum(periods.fine(getattr(spec, "must_run", None), 0), periods.minimum(self.name)).mean(axis=1)
        limit = periods.derated(self.name, limit)
        self.most, lowest = limit.mean(axis=1), limit.min(axis=1)
        if self.regions:
            self.most, lowest = np.minimum([self.most, lowest], self.regions.most)
            least = np.maximum(least, self.regions.least)
        self.least = np.minimum(least, self.most)
        self.mlp: Any = self.regions.widths[0] if self.regions else np.full(periods.size, getattr(spec, "mlp", 0.0))
        self.out = np.zeros(periods.size, dtype=bool)
        self.on: Vector = np.ones(periods.size, dtype=bool)
        """Whether it is dispatchable: for a non-quick-start unit, committed or under AtMLP."""
        if member.commits:
            self.out = lowest < np.maximum(self.mlp - EXACT, EXACT)
            self.most = np.where(self.out, 0.0, self.most)
            self.forced_off = periods.during(member.aliases, "force_decommitment")
            self.flag: Vector = periods.output("flag", self.name) if not periods.hourly else None
            self.on = periods.output("committed", self.name) == 1 if periods.hourly else self.flag == "AtMLP"
        self.able = self.most
        """`most`, before its ST's derate is shared out or a verbal dispatch holds it."""
        self.at_mlp: Vector = self.on & ~(self.mw < self.mlp - MW)
        """O3: whether it may give reserve. Under EvalSD it may while RT keeps it there."""
        if member.commits and not periods.hourly:
            kept = (self.flag == "EvalSD") & ~self.forced_off & (self.mw > np.maximum(self.mlp - MW, 0))
            self.at_mlp = self.at_mlp | kept
        self.fixed = self._fixed(periods)
        """Its MW where no run of the period's engine can move it, else NaN."""
        self.charge_most = self._charge_most(periods) if isinstance(spec, Storage) else 0.0
        self.tied = np.zeros(periods.size, dtype=bool)
        """Whether a daily limit may hold it, in a way that its shadow price does not show."""
        self.told = np.zeros(periods.size, dtype=bool)
        """Whether a verbal dispatch holds it (K4)."""
        self.late = np.zeros(periods.size, dtype=bool)
        """Whether a late start that its hourly run knew of may hold it down."""
        self.steam_profile = np.zeros(periods.size)
        """The ST's part of a pseudo-unit's ramp-up energy (U6)."""
        self.needs_energy = np.zeros(periods.size, dtype=bool)
        """Whether its 10S would have to fall with its energy (O4)."""
        self.intertie_full = np.zeros(periods.size, dtype=bool)
        """Whether its intertie, or in RT the plan, may leave it no room for more reserve (N3)."""
        self.energy_left: Vector = np.full(periods.size, np.inf)
        """The MWh that could back its reserve."""

    def _initial_mw(self, periods: Periods) -> Any:
        if periods.hourly:
            return self.sign * periods.initial("mw", self.name)
        if periods.span.start:
            return self.sign * periods.record.metered(self.name, periods.span.start - 1)
        return periods.record.midnight_mw(self.name)

    def _fixed(self, periods: Periods) -> Vector:
        if isinstance(self.spec, Fixed):
            output = periods.forecast(self.spec.output)
            return (np.sign(output) * periods.derated(self.name, abs(output))).mean(axis=1)
        if isinstance(self.spec, PriceResponsiveLoad):
            load = periods.derated(self.name, periods.forecast(self.spec.load)).mean(axis=1)
            return np.where(periods.is_dam, np.nan, load)
        return np.where(self.kind.startswith("virtual") & ~periods.is_dam, 0.0, np.nan)

    def _charge_most(self, periods: Periods) -> Vector:
        size = self.spec.max_mw if self.spec.max_charge_mw is None else self.spec.max_charge_mw
        bid = offered_mw(self.spec.bid, periods.intervals, size)
        return periods.derated(self.name, np.minimum(size, bid)).mean(axis=1)

    def gaps(self, periods: Periods) -> list[tuple[Any, Any]]:
        """H1: the ranges of output in which it may not stay."""
        gaps: list[tuple[Any, Any]] = list(getattr(self.spec, "forbidden_regions", ()))
        if getattr(self.spec, "min_hourly_output", None) is not None:
            gaps.append((0.0, periods.mean(self.spec.min_hourly_output, 0)))
        return gaps

    def below_gaps(self, periods: Periods, mw: Vector) -> Vector:
        """The highest level at or under `mw` at which it may stay."""
        gaps = self.gaps(periods)
        for low, high in gaps * len(gaps):  # ranges may overlap, so falling out of one can land in another
            mw = np.where((mw > low) & (mw < high - EXACT), low, mw)
        return mw


Units = dict[str, Unit]


def units_of(periods: Periods) -> Units:
    units = {name: Unit(periods, member) for name, member in periods.members.items() if not member.is_turbine}
    derate_pseudo_units(periods, units)
    return units
