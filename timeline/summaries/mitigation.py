"""Whose offers were tested for market power, and for how long they were mitigated (M1-M4)."""

from typing import Any

import numpy as np

from timeline.case.events import Set
from timeline.case.mitigation import OUR_THRESHOLDS
from timeline.results.result_tables import ResultTables
from timeline.results.wording import MITIGATED_ITEMS, counted, figure, joined, rounded
from timeline.settlement.markets import Market, markets_of


def _is_ever_on(result: ResultTables) -> bool:
    sets = (event for event in result.case.events if isinstance(event, Set))
    return result.case.settings.mitigation.enabled or any(
        event.path == "settings.mitigation.enabled" and event.value for event in sets
    )


def _hours(market: Market, name: str) -> float:
    return rounded(np.any([market.mitigated(name, item) for item in MITIGATED_ITEMS], axis=0) @ market.hours)


def mitigation_summary(result: ResultTables) -> dict[str, Any]:
    """The summary's `mitigation` key; nothing if it is off."""
    if not _is_ever_on(result):
        return {}
    rows, resources = result.rows("mitigation").frame(["resource", "item", "mitigated"]), {}
    markets = markets_of(result) if len(rows) else ()
    for name, own in rows.groupby(rows["resource"].astype(str)):
        used = [item for item in MITIGATED_ITEMS if any(market.mitigated(name, item).any() for market in markets)]
        dam, rt = (_hours(market, name) for market in markets)
        resources[name] = {"failed_conduct": len(own), "items": used, "dam_hours": dam, "rt_hours": rt}
    return {"mitigation": {"note": OUR_THRESHOLDS, "resources": resources}}


def mitigation_lines(summary: dict[str, Any]) -> list[str]:
    """A line for each resource that failed a conduct test, the longest mitigated first."""
    resources, lines = summary["mitigation"]["resources"], []
    for name, own in sorted(resources.items(), key=lambda pair: -pair[1]["dam_hours"] - pair[1]["rt_hours"]):
        if own["items"]:
            items = joined([MITIGATED_ITEMS[item] for item in own["items"]])
            in_rt = f" and {figure(own['rt_hours'])} h of RT" * ("RT" in summary["runs"])
            lines.append(f"{name}: {items} at reference levels in {figure(own['dam_hours'])} h of the DAM{in_rt}")
        else:
            lines.append(f"{name}: failed {counted(own['failed_conduct'], 'conduct test')}, but settled as offered")
    return lines
