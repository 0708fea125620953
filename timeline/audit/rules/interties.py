"""N3: each intertie's limits on energy and reserve, and the net interchange scheduling limit."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import PRODUCTS, Unit, Units
from timeline.audit.rules.flow_rows import check_row
from timeline.audit.rules.reserve import STEP
from timeline.case.clock import HOUR


def check_interties(periods: Periods, units: Units) -> dict[str, Vector]:
    """Also says in which periods a limit may be holding each intertie's trades."""
    network = periods.case.network
    traders = [unit for unit in units.values() if unit.kind in ("import", "export")]
    total, tight = np.zeros(periods.size), {}
    for tie in network.interties:
        own, none = [unit for unit in traders if unit.spec.intertie == tie.name], np.zeros(periods.size)
        net, reserve = sum((unit.sign * unit.mw for unit in own), none), sum((unit.held for unit in own), none)
        inward, outward = periods.mean(tie.import_limit, np.inf), periods.mean(tie.export_limit, np.inf)
        beyond = np.maximum(net + reserve - inward, -net - outward)
        for unit in own:
            unit.intertie_full = (net + reserve > inward - 2 * STEP) | (not periods.hourly)
            _check_planned_reserve(periods, unit)
        periods.excess["intertie", tie.name] = np.maximum(beyond, 0)
        tight[tie.name], total = beyond > -2 * STEP, total + net
        if tie.name in periods.axis.flows.index:
            check_row(periods, tie.name, True, net, inward, outward, reserve)
    if network.nisl is not None and periods.hourly and network.interties:
        initial = sum(unit.sign * unit.before for unit in traders)
        given = np.nan if network.initial_net_import is None else network.initial_net_import
        change = abs(total - periods.earlier(total, np.where(periods.start == 0, given, initial)))
        beyond = change - periods.mean(network.nisl, np.inf)
        periods.excess["nisl", "system"] = np.where((periods.start == 0) & np.isnan(given), 0.0, np.maximum(beyond, 0))
        held = beyond > -2 * STEP
        planned = sum((periods.handed_over("energy_mw", unit.name) for unit in traders), np.zeros(periods.size))
        toward_plan = ~np.isnan(planned)  # T11
        tight = {name: own | held | periods.later(held, toward_plan) for name, own in tight.items()}
    elif network.nisl is not None and network.interties:  # T11: between two dispatched hours
        beyond = abs(total - sum(unit.sign * unit.before for unit in traders)) - periods.mean(network.nisl, np.inf)
        beyond = np.where((periods.start > 0) & (periods.start % HOUR == 0), np.maximum(beyond, 0), 0.0)
        periods.excess["nisl", "system"] = np.where(periods.predates("0.2.0"), np.nan, beyond)
    return tight


def _check_planned_reserve(periods: Periods, unit: Unit) -> None:
    for (product, column), mw in zip(PRODUCTS.items(), unit.reserve, strict=True):
        if not periods.hourly and mw.any():
            most = np.nan_to_num(periods.record.planned(f"{column}_mw", unit.name, periods.plan))
            periods.breach("interchange_reserve", unit.name, mw > most + MW, mw=mw, product=product, most=most)
