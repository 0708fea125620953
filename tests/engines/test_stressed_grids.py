"""N1 on random meshed grids that are short, in surplus, overloaded and cut apart: every run solves and audits clean.

STRESSED_GRIDS sets how many are simulated, beside the few that are always there.
"""

import os
import random

import pytest

import timeline
from tests.markets import generator, market
from timeline.audit import audit

ZERO_LIMIT_BINDS, SHARES_DO_NOT_SETTLE = 4, 44
SEEDS = sorted({*range(int(os.environ.get("STRESSED_GRIDS", "4"))), ZERO_LIMIT_BINDS, SHARES_DO_NOT_SETTLE})


def grid(dice):
    buses = [f"b{number}" for number in range(dice.randint(3, 5))]
    pairs = [(bus, dice.choice(buses[:place])) for place, bus in enumerate(buses) if place]
    pairs += [dice.sample(buses, 2) for _ in range(dice.randint(1, 3))]
    lines = [
        {"name": f"L{number}", "from": one, "to": other, "reactance": dice.choice([0.1, 0.2, 0.3, 0.1, 0.2, -0.041])}
        | ({"limit": dice.choice([0, 30, 60, 100, 150])} if dice.random() < 0.7 else {})
        for number, (one, other) in enumerate(pairs)
    ]
    return buses, {
        "buses": [buses[0], *({"name": bus, "loss_factor": dice.choice([0, 0, 0.05, -0.08])} for bus in buses[1:])],
        "lines": lines,
        "interties": [{"name": "NY", "bus": dice.choice(buses)}],
        "contingencies": [lines[-1]["name"]] * (dice.random() < 0.4),
    }


def resources(dice, buses):
    for number in range(dice.randint(2, 4)):
        bus, mw = dice.choice(buses), dice.choice([50, 100, 200])
        unit = generator(f"g{number}", dice.randint(5, 90), mw, bus=bus)
        unit |= {"must_run": mw / 2} if dice.random() < 0.3 else {}
        yield unit | ({"ramp": [[mw, 3, 3]]} if dice.random() < 0.3 else {})
    if dice.random() < 0.5:
        yield {"name": "x", "type": "export", "intertie": "NY", "bid": [[100, 150]]}
    if dice.random() < 0.3:
        bus = dice.choice(buses)
        yield {"name": "dl", "type": "dispatchable_load", "bus": bus, "bid": [[100, 60]], "ramp": [[60, 2, 2]]}
    if dice.random() < 0.3:
        yield {"name": "f", "type": "fixed", "bus": dice.choice(buses), "output": dice.choice([-40, 40])}
    if dice.random() < 0.3:
        yield {"name": "s", "type": "storage", "bus": dice.choice(buses), "max_mw": 30, "max_mwh": 60}
    if dice.random() < 0.3:
        yield generator("n", 0, 100, type="non_quick_start", bus=dice.choice(buses), mlp=50, start_up=500)


def events(dice, lines):
    for _ in range(dice.randint(0, 3)):
        outage = {"type": "line_outage", "line": dice.choice(lines)["name"], "at": f"00:{dice.choice([0, 5, 15]):02}"}
        outage["until"] = dice.choice(["00:20", "00:40", "01:20"])
        yield outage | ({"known_at": "2025-06-22 00:00"} if dice.random() < 0.6 else {})
    yield from ({"type": "trip", "resource": name, "at": "00:05"} for name in ("g0", "g1") if dice.random() < 0.4)
    yield {"type": "skip_run", "engine": "RT", "at": "00:15"}


@pytest.mark.parametrize("seed", SEEDS)
def test_every_run_solves_and_the_audit_is_clean(seed):
    dice, sizes = random.Random(seed), [0, 20, 80, 200]
    buses, network = grid(dice)
    units = list(resources(dice, buses))
    demand = [
        {
            "bus": bus,
            "actual": {"00:00": dice.choice(sizes), "00:10": dice.choice(sizes), "05:00": dice.choice(sizes[:3])},
        }
        for bus in dice.sample(buses, dice.randint(1, len(buses)))
    ]
    case = market(demand, units, network=network, events=list(events(dice, network["lines"])))
    result = timeline.Simulation(case).run_until("00:25").result()
    assert set(result.runs.status) == {"optimal", "skipped"}
    assert [str(breach) for breach in audit(result, until="00:25")] == []
    assert result.settlement["amount"].sum() == pytest.approx(0, abs=0.1)
