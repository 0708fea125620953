"""The network is one piece, and stays so after each contingency (N1)."""

from collections.abc import Iterator

from timeline.case.checks.links import doubled, listed, names_of
from timeline.case.checks.reactances import reactance_faults
from timeline.case.events import Set
from timeline.case.faults import Fault, unknown
from timeline.case.paths import bus_taken_for_position
from timeline.case.schema import Case
from timeline.case.system import Network

ZONAL_PRICE_BUS = "ONTARIO"
_TOPOLOGY = (("network", "buses"), ("network", "lines"))


def _tree(network: Network) -> dict[str, tuple[str, str, int]]:
    """For each bus that the reference reaches: the bus and the line that it is reached by, and in how many steps."""
    neighbours: dict[str, list[tuple[str, str]]] = {bus.name: [] for bus in network.buses}
    for line in network.lines:
        neighbours[line.from_bus].append((line.to_bus, line.name))
        neighbours[line.to_bus].append((line.from_bus, line.name))
    tree, queue = {network.reference: ("", "", 0)}, [network.reference]
    for bus in queue:
        for other, name in neighbours[bus]:
            if other not in tree:
                tree[other] = bus, name, tree[bus][2] + 1
                queue.append(other)
    return tree


def _radial_lines(network: Network, tree: dict[str, tuple[str, str, int]]) -> dict[str, str]:
    """The lines that lie on no loop, each with the first bus that its loss cuts off."""
    in_tree = {line: bus for bus, (_, line, _) in tree.items()}
    radial = dict(in_tree)
    for line in network.lines:
        one, other = line.from_bus, line.to_bus
        while line.name not in in_tree and one != other:
            if tree[one][2] < tree[other][2]:
                one, other = other, one
            radial.pop(tree[one][1], None)
            one = tree[one][0]
    return radial


def _connection(network: Network) -> Iterator[Fault]:
    tree = _tree(network)
    if apart := [(at, bus.name) for at, bus in listed(("network", "buses"), network.buses) if bus.name not in tree]:
        names = ", ".join(repr(name) for _, name in apart[:10]) + ", ..." * (len(apart) > 10)
        yield Fault(apart[0][0], f"no lines join {names} to the reference bus {network.reference!r}", _TOPOLOGY)
        return
    radial = _radial_lines(network, tree) if network.contingencies else {}
    for at, name in listed(("network", "contingencies"), network.contingencies):
        if name in radial:
            cause = f"losing {name!r} would cut off bus {radial[name]!r}; a contingency must leave the network whole"
            yield Fault(at, cause, _TOPOLOGY)


def _references(network: Network) -> Iterator[Fault]:
    buses, lines = (dict.fromkeys(item.name for item in items) for items in (network.buses, network.lines))
    yield from doubled(names_of(listed(("network", "buses"), network.buses)), "another bus is called {}")
    flows = [
        item for key in ("lines", "interfaces", "interties") for item in listed(("network", key), getattr(network, key))
    ]
    yield from doubled(names_of(flows), "{} is already the name of a line, interface or intertie")
    for at, bus in listed(("network", "buses"), network.buses):
        if bus.name == ZONAL_PRICE_BUS:
            yield Fault(
                at, f"{ZONAL_PRICE_BUS} names the Ontario Zonal Price in the results; call the bus something else"
            )
        for place, name in listed((*at, "substitutes"), bus.substitutes):
            yield from unknown(place, name, "bus", buses)
            if name == bus.name:
                yield Fault(place, "a bus cannot be its own substitute")
    for at, line in listed(("network", "lines"), network.lines):
        yield from unknown((*at, "from"), line.from_bus, "bus", buses)
        yield from unknown((*at, "to"), line.to_bus, "bus", buses)
        if line.from_bus == line.to_bus:
            yield Fault((*at, "to"), f"the line begins and ends at {line.to_bus!r}")
    for at, interface in listed(("network", "interfaces"), network.interfaces):
        for name, sign in interface.lines.items():
            yield from unknown((*at, "lines", name), name, "line", lines)
            if not 0 < abs(sign) <= 1:
                yield Fault((*at, "lines", name), f"must be 1 or -1, or a fraction of either, not {sign:g}")
    for at, tie in listed(("network", "interties"), network.interties):
        yield from unknown((*at, "bus"), tie.bus, "bus", buses)
    yield from doubled(outages := listed(("network", "contingencies"), network.contingencies), "{} is listed twice")
    for at, name in outages:
        yield from unknown(at, name, "line", lines)


def events_at_unloaded_buses(case: Case) -> Iterator[Fault]:
    """Only a warning, since a stored case may mean the position."""
    for at, event in listed(("events",), case.events):
        if isinstance(event, Set) and (bus := bus_taken_for_position(case.document, event.path)):
            other = case.demand[int(bus)].bus or case.network.reference
            cause = f"bus {bus!r} has no demand, so this counts along the list, to that of bus {other!r}"
            yield Fault((*at, "path"), f"{cause}; name that bus, or give bus {bus!r} a demand of 0")


def network_faults(case: Case) -> Iterator[Fault]:
    network = case.network
    faults = list(_references(network))
    yield from faults
    if not any(fault.location[:2] in _TOPOLOGY for fault in faults):
        yield from _connection(network)
        yield from reactance_faults(case)
    if network.buses[0].loss_factor:
        cause = "must be zero: the first bus is the reference, and losses are counted from it"
        yield Fault(("network", "buses", 0, "loss_factor"), cause, (("network", "buses"),))
