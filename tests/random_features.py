"""Features that are laid over a finished random market.

Each draws from a stream of its own, so a seed's other data are the same with it and without it.
"""

GENERATORS = ("quick_start", "non_quick_start", "hydro", "variable")


def intertie_reserve(draw, case):
    for unit in case["resources"]:
        if unit["type"] in ("import", "export") and draw.chance(0.8):
            classes = draw.random.sample(["10N", "30R"], draw.between(1, 2))
            unit["reserve_offers"] = {name: draw.curve(draw.between(5, 60), 0, 6) for name in classes}
            unit |= draw.maybe(0.3, reserve_ramp=draw.pick([1, 3]))


def store_ramps(draw, case):
    def ramp():
        return [[40, draw.pick([0.2, 0.5, 2, 8]), draw.pick([0.2, 0.5, 2, 8])]]

    for unit in case["resources"]:
        if unit["type"] == "storage":
            unit |= draw.maybe(0.85, ramp=ramp()) | draw.maybe(
                0.3, real_time_ramp=draw.pick([ramp(), draw.steps(ramp)])
            )


def _costs(draw, commits):
    costs = draw.maybe(0.85, energy=draw.pick([draw.between(-5, 40), draw.curve(draw.between(20, 250), 0, 60)]))
    if commits:
        costs |= draw.maybe(0.7, start_up=draw.pick([draw.by_state([0, 150, 900]), draw.series(0, 900)]))
        costs |= draw.maybe(0.7, speed_no_load=draw.series(0, 200))
    return costs


def _load_pocket(draw, case):
    """A bus that its one line cannot always supply, with units that ask more than they cost."""
    network = case["network"]
    network["buses"].append({"name": "pocket"})
    network["lines"].append({"name": "feeder", "from": draw.pick(draw.buses), "to": "pocket", "limit": 50})
    case["demand"].append({"bus": "pocket", "actual": draw.load(70)} | draw.maybe(0.6, day_ahead=draw.load(60)))
    units = [{"name": "local", "type": "quick_start", "max_mw": 90, **draw.generates(90, 30, 400, limited=0)}]
    if draw.chance(0.6):
        keys = draw.starts(70, 15) | draw.commits(15, 60) | draw.generates(70, 30, 300)
        units.append({"name": "local-gas", "type": "non_quick_start", **keys})
    case["resources"] += [unit | {"bus": "pocket"} for unit in units]


def mitigation(draw, case):
    if len(draw.buses) == 1 or draw.chance(0.5):
        _load_pocket(draw, case)
    for unit in case["resources"]:
        if unit["type"] == "combined_cycle":
            for holder in (unit, unit["pseudo_units"][0]):
                holder |= draw.maybe(0.7, costs=_costs(draw, commits=True))
        elif "offer" in unit and unit["type"] != "virtual_supply":
            unit |= draw.maybe(0.75, costs=_costs(draw, commits=unit["type"] == "non_quick_start"))
    others = [bus["name"] for bus in case["network"]["buses"][1:]]
    area = {"name": "narrow", "buses": draw.random.sample(others, draw.between(1, len(others)))}
    settings = {"enabled": draw.chance(0.9)} | draw.maybe(0.6, narrow_areas=[area])
    settings |= draw.maybe(0.3, broad={"congestion": 5, "energy_percent": 20, "impact_dollars": 10}, exempt_price=0)
    case["settings"]["mitigation"] = settings
    if not settings["enabled"] or draw.chance(0.15):
        at, value = draw.time(draw.random.randrange(0, draw.days * 1440, 5)), not settings["enabled"]
        case["events"].append({"at": at, "type": "set", "path": "settings.mitigation.enabled", "value": value})


def _physical_units(case, *types):
    names = [unit["name"] for unit in case["resources"] if unit["type"] in types]
    for plant in (unit for unit in case["resources"] if unit["type"] == "combined_cycle"):
        names += [
            plant["steam_turbine"]["name"],
            *(unit["combustion_turbine"]["name"] for unit in plant["pseudo_units"]),
        ]
    return names


def _a_while(draw):
    """Some reach midnight, where water and charge are reckoned."""
    at = draw.pick([1380, *(draw.random.randrange(0, draw.days * 1440, every) for every in (60, 5, 5, 5))])
    return {"at": draw.time(at)} | draw.maybe(0.9, until=draw.time(at + draw.pick([5, 35, 60, 120, 245, 480])))


def _aggregate(draw, case, name, units):
    taken = {unit for aggregate in case.setdefault("compliance_aggregates", []) for unit in aggregate["resources"]}
    if len(free := [unit for unit in units if unit not in taken]) < 2:
        return []
    case["compliance_aggregates"].append(
        {"name": name, "resources": draw.random.sample(free, draw.between(2, min(len(free), 4)))}
    )
    return [name]


def verbal_dispatch(draw, case):
    stations = [unit["name"] for unit in case["resources"] if unit["type"] == "combined_cycle"]
    stations += _aggregate(draw, case, "station", _physical_units(case, *GENERATORS))
    units = _physical_units(case, *GENERATORS, "dispatchable_load")
    for _ in range(draw.between(2, 5)):
        name = draw.pick(stations if stations and draw.chance(0.35) else units)
        mw = draw.pick([0, *(draw.between(5, most) for most in (60, 120, 300 if name in stations else 120))])
        case["events"].append({"type": "verbal_dispatch", "resource": name, "mw": mw, **_a_while(draw)})


def missed_dispatch(draw, case):
    units = _physical_units(case, *GENERATORS, "dispatchable_load", "storage")
    _aggregate(draw, case, "site", units)
    for _ in range(draw.between(2, 6)):
        mw = draw.pick([-60, -20, -15, -2, 2, 16, 40])
        case["events"].append({"type": "miss_dispatch", "resource": draw.pick(units), "mw": mw, **_a_while(draw)})
    for aggregate in case["compliance_aggregates"]:
        case["events"].append({"type": "revoke_aggregation", "aggregate": aggregate["name"], **_a_while(draw)})
    if draw.chance(0.3):
        case["events"].append({"type": "set", "path": "settings.rules.deadband_mw", "value": 1, **_a_while(draw)})


def _real_time_setting(draw, case, key, value):
    if draw.chance(0.8):
        case["settings"]["real_time"][key] = value
    else:
        case["events"].append({"type": "set", "path": f"settings.real_time.{key}", "value": value, **_a_while(draw)})


def advisories(draw, case):
    names = sorted({*(unit["name"] for unit in case["resources"]), *_physical_units(case)})
    _real_time_setting(draw, case, "advisories", draw.pick(["all", draw.random.sample(names, min(len(names), 2))]))


def persistence(draw, case):
    _real_time_setting(draw, case, "foresight", "persistence")


FEATURES = {
    each.__name__: each
    for each in (intertie_reserve, store_ramps, mitigation, verbal_dispatch, missed_dispatch, advisories, persistence)
}
CHANCES = {
    "intertie_reserve": 0.6,
    "store_ramps": 0.6,
    "mitigation": 0.3,
    "verbal_dispatch": 0.35,
    "missed_dispatch": 0.35,
    "advisories": 0.3,
    "persistence": 0.3,
}
"""By feature, the part of all markets that have it."""
