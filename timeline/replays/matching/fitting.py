"""The whole fit, worked out from the conditions for an economic dispatch."""

import copy

import numpy as np

from timeline.case.reading.loading import load_case
from timeline.replays.entries.span import Entry
from timeline.replays.matching.case_arrays import CaseArrays, by_hour, entries_by_name
from timeline.replays.matching.commitment_offers import CommitmentPrices, fit_commitment
from timeline.replays.matching.energy_offers import fit_supply
from timeline.replays.matching.forecasts import cleared_at, set_forecast
from timeline.replays.matching.limits import ease_commitment_limits, ease_outages, ease_output_limits, ease_steam
from timeline.replays.matching.operating_point import operating_point
from timeline.replays.matching.price_scale import price_of
from timeline.replays.matching.shared_limits import ease_cascades, ease_daily_energy, ease_lines, ease_reserve
from timeline.replays.matching.targets import Targets
from timeline.replays.matching.writing import write_curves


def fitted(estimated: Entry, targets: Targets) -> Entry:
    """A replay's case with the limits, offers and forecasts under which the market reaches the targets."""
    document = copy.deepcopy(estimated)
    data = CaseArrays(load_case(document))
    for ease in ease_output_limits, ease_outages, ease_steam, ease_commitment_limits:
        ease(document, data, targets.outputs)
        data = CaseArrays(load_case(document))
    point = operating_point(data, targets.outputs, targets.real_time)
    for ease_shared in ease_daily_energy, ease_cascades, ease_lines, ease_reserve:
        ease_shared(document, data, point)

    supply = fit_supply(data, point, targets.real_time, targets.day_ahead)
    # PD foresees neither a spike nor the DAM's mistake. If it expected more than RT asks, RT would hoard water.
    pre_dispatch = np.minimum(price_of(supply.up.anchor), targets.day_ahead)
    prices = CommitmentPrices(targets.day_ahead, pre_dispatch, supply.up.price(supply.up.plateau))
    for unit in data.units:
        fit_commitment(data, unit, supply.thermal, point, prices)
    for curves in supply.thermal, supply.hydro, supply.variable:
        write_curves(entries_by_name(document), data, curves)

    error = by_hour(data.net_load("pre_dispatch") - data.net_load("actual"))
    set_forecast(document, data, "pre_dispatch", np.minimum(supply.mw_at(targets.day_ahead), 0) - error)
    set_forecast(document, data, "day_ahead", cleared_at(document, data, targets.day_ahead))
    return document
