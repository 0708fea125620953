"""A MATPOWER case's buses and branches as a DC network (N1), and `network: {file: ...}` in a case."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from timeline.case.places import Place, PlacedDict, PlacedList, places_in
from timeline.case.reading.matpower.matrices import MatpowerFile, Matrix, read_matpower
from timeline.case.reading.overlays import Document, merged
from timeline.case.reading.table_sources import TableSources, file_path, names_file
from timeline.case.shapes import CASE
from timeline.case.system import LEAST_REACTANCE
from timeline.case.values import LARGEST_NUMBER, shown
from timeline.errors import InputError

REFERENCE, ISOLATED = 3, 4  # bus types
FULL_TURN = 360  # degrees; an angle limit of this size is none
_BRANCH_COLUMNS = ("BR_X", "TAP", "SHIFT", "RATE_A", "RATE_C", "ANGMIN", "ANGMAX", "BR_STATUS")


class MatpowerGrid:
    """The buses that lines in service join to the reference, named by their numbers, and those lines."""

    def __init__(self, file: MatpowerFile) -> None:
        self.changes: dict[str, list[str]] = defaultdict(list)
        """What could not be carried over as it was: each cause, with the buses or lines that it touches."""
        self._file, bus = file, file.matrix("bus")
        if not len(bus):
            raise InputError(f"{file.path}: mpc.bus has no rows")
        self.row_of: dict[str, int] = {}
        for row, name in enumerate(bus.bus_names("BUS_I")):
            if self.row_of.setdefault(name, row) != row:
                raise bus.fault(row, f"row {self.row_of[name] + 1} is bus {name} too")
        self._types = dict(zip(self.row_of, bus.column("BUS_TYPE"), strict=True))
        lines = list(self._lines_in_service(file.matrix("branch")))
        self.joined = self._main_grid([line for line, _ in lines])
        self.buses, self.lines = PlacedList(), PlacedList()
        for name in self.joined:
            self.buses.put(len(self.buses), name, bus.places[self.row_of[name]])
        for line, place in lines:
            if line["from"] in self.joined:
                self.lines.put(len(self.lines), line, place)
        if isinstance(links := file.fields.get("dcline"), Matrix) and len(links):
            self.changes["DC lines are left out"] += (f"row {row + 1}" for row in range(len(links)))

    def buses_in(self, matrix: Matrix, column: str) -> list[str]:
        names = matrix.bus_names(column)
        for row, name in enumerate(names):
            if name not in self.row_of:
                raise matrix.fault(row, f"{column} is {name}, but mpc.bus has no such bus")
        return names

    def _lines_in_service(self, branch: Matrix) -> Iterator[tuple[dict[str, Any], Place]]:
        circuits: Counter[tuple[str, str]] = Counter()
        pairs = zip(self.buses_in(branch, "F_BUS"), self.buses_in(branch, "T_BUS"), strict=True)
        rows = zip(pairs, branch.places, *map(branch.column, _BRANCH_COLUMNS), strict=True)
        for ends, place, x, tap, shift, rating, emergency, least_angle, most_angle, status in rows:
            circuits[ends] += 1  # those out of service too, so that an outage renames no other
            name = " to ".join(ends) + f" ({circuits[ends]})" * (circuits[ends] > 1)
            if status <= 0 or ISOLATED in map(self._types.get, ends) or ends[0] == ends[1]:
                self.changes["Branches that are out of service, or join no two buses, are left out"].append(name)
                continue
            if shift:
                self.changes["Phase shifts are left out, which changes the flows on their loops"].append(name)
            if abs(reactance := float(f"{x * (tap or 1):.12g}")) < LEAST_REACTANCE:
                self.changes[f"A reactance too near zero becomes {LEAST_REACTANCE:g}"].append(name)
                reactance = LEAST_REACTANCE
            limits = self._limits(name, reactance, rating, emergency, (most_angle, -least_angle))
            yield {"name": name, "from": ends[0], "to": ends[1], "reactance": reactance, **limits}, place

    def _limits(
        self, name: str, reactance: float, rating: float, emergency: float, degrees: tuple[float, float]
    ) -> dict[str, float]:
        """A rating of zero is none. In a DC power flow, a limit on the angle across a line is one on its MW."""
        each_way = [rating := min(rating or math.inf, LARGEST_NUMBER)] * 2
        if min(degrees) < 0:
            self.changes["Angle limits that force a flow are left out"].append(name)
        elif any(degrees):
            for way, angle in enumerate(degrees if reactance > 0 else degrees[::-1]):
                if angle < FULL_TURN:
                    each_way[way] = min(rating, round(self._base_mva() * math.radians(angle) / abs(reactance), 4))
        if min(each_way) < rating:
            self.changes["An angle limit that is tighter than the rating becomes the limit in MW"].append(name)
        limits = {"limit": each_way[0]} if min(each_way) < LARGEST_NUMBER else {}
        if each_way[1] != each_way[0]:
            limits["reverse_limit"] = each_way[1]
        if emergency and emergency != rating:
            limits["emergency_limit"] = min(emergency, LARGEST_NUMBER)
        return limits

    def _base_mva(self) -> float:
        base = self._file.matrix("baseMVA")
        if base.values.size != 1 or not 0 < base.values.item() < math.inf:
            raise InputError(f"{self._file.path}: mpc.baseMVA must be one number above zero")
        return base.values.item()

    def _main_grid(self, lines: list[dict[str, Any]]) -> dict[str, None]:
        """The reference bus, then the rest of its island. Of several islands with one, the largest is taken."""
        neighbours = defaultdict(list)
        for line in lines:
            neighbours[line["from"]].append(line["to"])
            neighbours[line["to"]].append(line["from"])
        references = [name for name, kind in self._types.items() if kind == REFERENCE]
        if not references:
            self.changes["No bus has type 3, so the reference is the first of the largest island"] = []
        reached_from: dict[str, str] = {}
        for reference in references or self._types:
            queue = [] if reference in reached_from else [reference]
            reached_from.setdefault(reference, reference)
            for name in queue:
                new = {other: reference for other in neighbours[name] if other not in reached_from}
                reached_from |= new
                queue += new
        reference = Counter(reached_from.values()).most_common(1)[0][0]
        joined = dict.fromkeys([reference, *(name for name in self._types if reached_from.get(name) == reference)])
        if apart := [name for name in self._types if name not in joined]:
            self.changes["Buses that are cut off from the reference are left out, with all that is on them"] = apart
        return joined


def with_network_file(document: Document, place: Place, sources: TableSources) -> Document:
    """A case whose `network` names a file, with that file's buses and lines under the network's other keys."""
    if not names_file(document.get("network")):
        return document
    own = PlacedDict(document["network"])
    place, name = places_in(own).get("file", place), own.pop("file")
    if not isinstance(name, str) or not name.lower().endswith((".m", ".mat")):
        raise InputError(
            f"{place}: network.file: name a MATPOWER case (.m or .mat), not {shown(name)}; "
            "a table goes under `buses` or `lines`"
        )
    try:
        grid = MatpowerGrid(read_matpower(path := file_path(name, place)))
    except InputError as error:
        raise InputError(f"{place}: network.file: {error}") from None
    counts = f"{len(grid.buses):,} buses and {len(grid.lines):,} lines, with bus {grid.buses[0]} as the reference"
    changes = (cause + f" ({len(names):,})" * bool(names) for cause, names in grid.changes.items())
    sources.tell(f"{path}: " + ". ".join([counts, *changes]))
    document = PlacedDict(document)
    document["network"] = merged({"buses": grid.buses, "lines": grid.lines}, own, document, CASE.part({}, "network"))
    return document


def without_grid(document: Document) -> Document:
    """A file gives a whole grid, so the buses and lines of the case under it make way."""
    document = PlacedDict(document)
    if isinstance(document.get("network"), dict):
        document["network"] = network = PlacedDict(document["network"])
        for key in network.keys() & {"buses", "lines"}:
            network.drop(key)
    return document
