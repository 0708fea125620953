"""Spreads the bundled day over a made-up meshed grid: python -m benchmarks.nodal BUSES_A_ZONE CONTINGENCIES CASE.json.

With 100 and 100 it has the real market's size: 1,000 buses and about 1,950 lines.
"""

import json
import random
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import timeline


def _scaled(series: Any, share: float) -> Any:
    if isinstance(series, dict):
        return {time: mw * share for time, mw in series.items()}
    return [mw * share for mw in series] if isinstance(series, list) else series * share


def _spread(event: dict[str, Any], loaded: dict[str, list[str]]) -> list[dict[str, Any]]:
    """A revision of a zone's demand becomes one for each of its loaded buses."""
    if not event.get("path", "").startswith("demand."):
        return [event]
    _, zone, key = event["path"].split(".")
    value = _scaled(event["value"], 1 / len(loaded[zone]))
    return [{**event, "path": f"demand.{bus}.{key}", "value": value} for bus in loaded[zone]]


def nodal_case(size: int, contingencies: int) -> dict[str, Any]:
    chance = random.Random(1)
    case = timeline.load_case("ontario").to_dict()
    network = case["network"]
    zones = [bus if isinstance(bus, dict) else {"name": bus} for bus in network["buses"]]
    buses, lines = list(zones), []
    for zone in zones:
        names = [zone["name"]] + [f"{zone['name']}-{number}" for number in range(1, size)]
        buses += [{**zone, "name": name} for name in names[1:]]
        for here in range(1, size):
            near, far = chance.randrange(max(0, here - 8), here), 0 if here % 10 == 0 else chance.randrange(here)
            for there in {near, far}:
                ends = {"name": f"{names[here]}/{there}", "from": names[here], "to": names[there]}
                lines.append({**ends, "reactance": round(chance.uniform(0.01, 0.05), 4), "limit": 900})
    ways_out = Counter(line["from"] for line in lines)
    meshed = [line["name"] for line in lines if ways_out[line["from"]] > 1]
    network.update(buses=buses, lines=network["lines"] + lines, contingencies=chance.sample(meshed, contingencies))
    for resource in case["resources"]:
        if resource["type"] not in ("import", "export"):
            resource["bus"] = f"{resource.get('bus', zones[0]['name'])}-{chance.randrange(1, size)}"
    loaded = {
        zone["bus"]: [f"{zone['bus']}-{number}" for number in chance.sample(range(1, size), size // 2)]
        for zone in case["demand"]
    }
    case["demand"] = [
        {key: bus if key == "bus" else _scaled(value, 1 / (size // 2)) for key, value in zone.items()}
        for zone in case["demand"]
        for bus in loaded[zone["bus"]]
    ]
    case["events"] = [each for event in case.get("events", ()) for each in _spread(event, loaded)]
    for area in case["reserve"]["areas"]:
        area["buses"] = [bus["name"] for bus in buses if bus["name"].split("-")[0] in area["buses"]]
    return case


if __name__ == "__main__":
    Path(sys.argv[3]).write_text(json.dumps(nodal_case(int(sys.argv[1]), int(sys.argv[2])), default=str))
