"""Features that are laid over a finished random market.

Each draws from a stream of its own, so a seed's other data are the same with it and without it.
"""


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


FEATURES = {each.__name__: each for each in (intertie_reserve, store_ramps, mitigation)}
CHANCES = {"intertie_reserve": 0.6, "store_ramps": 0.6, "mitigation": 0.3}
"""By feature, the part of all markets that have it."""
