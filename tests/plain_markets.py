"""Small markets in round numbers, as a newcomer writes them: prices tie, and limits are only just met."""

import random

from tests.markets import DATE

PRICES = (0, 5, 10, 20, 20, 30, 30, 50, 90)
LOADS = (100, 200, 200, 250, 300, 300, 400, 500)


def _offer(draw, mw):
    if draw.random() < 0.5:
        return [[draw.choice(PRICES), mw]]
    low, high = sorted(draw.choices(PRICES, k=2))
    return [[low, draw.choice([step for step in (10, 50, 100, 200, 300, 400) if step < mw][-3:])], [high, mw]]


def _load(draw, on_the_hour):
    hours = sorted(draw.sample(range(1, 24), draw.randint(0, 3)))
    times = ["00:00", *(f"{hour:02}:{0 if on_the_hour else draw.choice((0, 15, 30, 30)):02}" for hour in hours)]
    return {time: draw.choice(LOADS) for time in times}


def _generator(draw, name, kind, sizes):
    mw = draw.choice(sizes)
    return {"name": name, "type": kind, "max_mw": mw, "offer": _offer(draw, mw)}


def _hydro(draw, name):
    unit = _generator(draw, name, "hydro", (20, 50, 100, 100, 200))
    if draw.random() < 0.6:
        unit["max_daily_energy"] = draw.choice((100, 240, 300, 480, 600, 1200))
    if draw.random() < 0.2:
        unit["min_daily_energy"] = min(draw.choice((100, 240, 480)), unit.get("max_daily_energy", 480))
    if draw.random() < 0.3:
        unit["must_run"] = draw.choice((10, 20, {"00:00": 0, "18:00": 20, "21:00": 0}))
    return unit


def _store(draw, name):
    mwh = draw.choice((100, 200, 400))
    store = {"name": name, "type": "storage", "max_mw": draw.choice((50, 100)), "max_mwh": mwh}
    store["initial"] = {"mwh": draw.choice((0, mwh // 2, mwh))}
    if draw.random() < 0.3:
        store["end_of_day_mwh"] = draw.choice((0, mwh // 2, mwh))
    if draw.random() < 0.3:
        store["charge_efficiency"] = draw.choice((0.8, 0.9))
    return store


def _slow_unit(draw, name):
    unit = _generator(draw, name, "non_quick_start", (100, 200))
    unit |= {"mlp": 50, "mgbrt": draw.choice((1, 4)), "mgbdt": 2, "start_up": draw.choice((0, 1000))}
    return unit | draw.choice(({}, {}, {"max_daily_energy": 600}, {"ramp": [[unit["max_mw"], 2, 2]]}))


def _add(draw, market, kind):
    resources = market["resources"]
    name = f"{kind}{len(resources)}"
    if kind == "river":
        resources += [_hydro(draw, f"upper{len(resources)}"), _hydro(draw, f"lower{len(resources)}")]
        link = {
            "upstream": resources[-2]["name"],
            "downstream": resources[-1]["name"],
            "lag": draw.choice((0, 0, 1, 2)),
        }
        market["cascades"] = [
            link | {"ratio": draw.choice((1, 1, 0.5, 2)), "pondage_mwh": draw.choice((0, 0, 50, 100))}
        ]
    elif kind == "import":
        market["network"] = {"interties": [{"name": "tie", "import_limit": draw.choice((50, 100, 300))}]}
        resources.append({"name": name, "type": "import", "intertie": "tie", "offer": _offer(draw, 300)})
    elif kind == "peaker":
        resources.append(_generator(draw, name, "quick_start", (100, 200)) | draw.choice(({}, {"must_run": 50})))
    else:
        resources.append({"hydro": _hydro, "store": _store, "slow": _slow_unit}[kind](draw, name))


def _add_reserve(draw, market, from_stores):
    product = draw.choice(("10S", "30R"))
    market["reserve"] = {product.replace("R", "T"): draw.choice((50, 100))}
    for resource in market["resources"]:
        able = resource["type"] != "import" and (from_stores or resource["type"] != "storage")
        if resource["name"] == "gen" or (able and draw.random() < 0.6):
            resource["reserve_offers"] = {product: [[draw.choice((0, 5, 5, 10)), min(100, resource["max_mw"])]]}


def is_foreseen(seed):
    """Whether forecasts are right and flat within each hour, with no ramps, commitments or reserve from a store."""
    return seed % 2 == 0


def plain_market(seed, solver="scipy"):
    draw, foreseen = random.Random(seed), is_foreseen(seed)
    demand = {"actual": _load(draw, on_the_hour=foreseen or draw.random() < 0.5)}
    if not foreseen and draw.random() < 0.7:
        demand |= dict.fromkeys(draw.choice((["day_ahead"], ["day_ahead", "pre_dispatch"])), _load(draw, True))
    market = {
        "name": f"plain {seed}",
        "date": DATE,
        "demand": [demand],
        "resources": [_generator(draw, "gen", "quick_start", (400, 500, 800, 800))],
        "settings": {"solver": {"name": solver, **({"gap": 0} if foreseen else {})}},
    }
    size = draw.randint(2, 4)
    while (places := size - len(market["resources"])) > 0:
        kinds = [
            "hydro",
            "store",
            "store",
            "import",
            "peaker",
            *["river"] * 3 * (places > 1),
            *["slow"] * (not foreseen),
        ]
        _add(draw, market, draw.choice(kinds))
    if draw.random() < 0.3:
        _add_reserve(draw, market, from_stores=not foreseen)
    if not foreseen and draw.random() < 0.2:
        market["resources"][0]["ramp"] = [[market["resources"][0]["max_mw"], 10, 10]]
    return market
