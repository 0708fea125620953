"""Writes the bundled Ontario day with several copies of every resource: python -m benchmarks.enlarge COPIES CASE."""

import sys
from typing import Any

from timeline.case.reading.loading import load_case
from timeline.case.writing.saving import save_case

NAMES = ("name", "upstream", "downstream", "resources")
PRICE_STEP = 0.004  # between copies, so that they are neither one unit ten times over nor all tied


def _scaled(value: Any, factor: float) -> Any:
    """Every number in some plain data, multiplied."""
    if isinstance(value, dict):
        return {key: _scaled(item, factor) for key, item in value.items()}
    if isinstance(value, list):
        return [_scaled(item, factor) for item in value]
    return value if isinstance(value, str) else value * factor


def _copied(value: Any, number: int, key: str = "") -> Any:
    if key in ("offer", "bid"):
        return [[round(price * (1 + PRICE_STEP * number), 3), mw] for price, mw in value]
    if isinstance(value, dict):
        return {name: _copied(item, number, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_copied(item, number, key) for item in value]
    return f"{value} {number + 1}" if key in NAMES else value


def enlarged(document: dict[str, Any], copies: int) -> dict[str, Any]:
    """The same zones and lines, with `copies` times the resources, demand, reserve and limits."""
    network = _scaled(document["network"], copies) | {"buses": document["network"]["buses"]}
    network["interfaces"] = [
        scaled | {"lines": interface["lines"]}
        for scaled, interface in zip(network["interfaces"], document["network"]["interfaces"], strict=True)
    ]
    return {
        **document,
        **{key: _scaled(document[key], copies) for key in ("demand", "reserve")},
        **{
            key: [_copied(entry, number) for number in range(copies) for entry in document[key]]
            for key in ("resources", "forebays", "cascades")
        },
        "events": [event | {"value": _scaled(event["value"], copies)} for event in document["events"]],  # of demand
        "network": network,
    }


if __name__ == "__main__":
    save_case(load_case(enlarged(load_case("ontario").to_dict(), int(sys.argv[1]))), sys.argv[2])
