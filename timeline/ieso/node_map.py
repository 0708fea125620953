"""The IESO's zone for each pricing node, and from that the zone of a unit in the generator report."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from timeline.ieso.readings import ZONES
from timeline.tables import Table

HEADERS = ("ENTITY_NAME", "RESOURCE_TYPE", "ZONE_NAME")
SHORTEST_PREFIX = 6  # letters; fewer are shared by unrelated places, as NORTH is

_KIND_OF_PLANT = re.compile(r"(BESS|BATTERY|STORAGE|ENERGY|CENTRE|SOLAR|WIND|FARM|RSVC|C?GS|WGS|CTS|[SW]F)+$")


@dataclass(frozen=True)
class Node:
    zone: str
    is_load: bool


def _station(name: str) -> str:
    """GOREWAY BESS, GOREWAY-G2 and GOREWAY-LT.LFJ are all at GOREWAY."""
    letters = re.sub(r"[^A-Z0-9]", "", re.sub(r"[-.(].*", "", name.upper()))
    return _KIND_OF_PLANT.sub("", letters) or letters


def _begin_alike(one: str, other: str) -> bool:
    return min(len(one), len(other)) >= SHORTEST_PREFIX and (one.startswith(other) or other.startswith(one))


class NodeMap:
    def __init__(self) -> None:
        self.nodes: dict[str, Node] = {}

    def read(self, table: Table) -> None:
        names, kinds, zones = ([text.upper() for text in table.text(header)] for header in HEADERS)
        table.refuse(
            [
                f"{table.where(row, 'ZONE_NAME')}: {zone!r} is none of {', '.join(ZONES)}"
                for row, zone in enumerate(zones)
                if zone and zone not in ZONES
            ]
        )
        rows = zip(names, kinds, zones, strict=True)
        self.nodes |= {name: Node(zone, kind == "LOAD") for name, kind, zone in rows if zone}

    def zone_of(self, unit: str) -> str | None:
        """The two reports name a station differently. The closest matches count, and only if they agree."""
        station = _station(unit)
        matches: tuple[Callable[[str], bool], ...] = (
            lambda node: node == unit,
            lambda node: _station(node) == station,
            lambda node: _begin_alike(_station(node), station),
        )
        for match in matches:
            found = [node for name, node in self.nodes.items() if match(name)]
            if zones := {node.zone for node in found if not node.is_load} or {node.zone for node in found}:
                return zones.pop() if len(zones) == 1 else None
        return None
