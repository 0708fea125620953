"""Each resource in one market is held by a different limit. A large unit at $50 sets the price."""

import pytest

import timeline
from tests.engines import test_decommitted as decommitted
from tests.engines import test_handover as handover
from tests.markets import gas, generator
from tests.simulation.day import scripted
from timeline.cli import main


def unit(name, price, kind="quick_start", **keys):
    return {"name": name, "type": kind, "max_mw": 100, "offer": [[price, 100]], **keys}


def pseudo_unit(number, **keys):
    turbine = {"name": f"CT{number}", "max_mw": 100, "mlp": 50, "mgbrt": 24, "mgbdt": 2}
    return {"name": f"PSU{number}", "initial": {"mw": 75, "hours": 0}, "combustion_turbine": turbine, **keys}


RESOURCES = [
    {"name": "marginal", "type": "quick_start", "max_mw": 5000, "offer": [[50, 5000]]},
    unit("full", 10),
    unit("short offer", 10, offer=[[10, 60]]),
    unit("dear", 90),
    unit("stepped", 10, offer=[[10, 40], [80, 100]]),
    unit("derated", 10),
    unit("tripped", 10),
    unit("climbing", 10, ramp=[[100, 1, 1]], initial={"mw": 0}),
    unit("falling", 90, ramp=[[100, 1, 1]], initial={"mw": 100}),
    unit("must run", 90, must_run=30),
    unit("spare", 10, reserve_offers={"10S": [[1, 40]]}),
    unit("wind", 0, "variable", available=35),
    unit("rough", 0, "hydro", offer=[[10, 45], [80, 100]], forbidden_regions=[[40, 70]]),
    unit("pond", 10, "hydro", max_daily_energy=600),
    unit("dry", 10, "hydro", max_daily_energy=0),
    unit("at mlp", 90, "non_quick_start", mlp=60, mgbrt=24, initial={"mw": 60, "hours": 0}),
    unit("resting", 10, "non_quick_start", mlp=60, mgbdt=30, initial={"hours": 0}),
    {"name": "nuclear", "type": "fixed", "output": 200},
    {"name": "mill", "type": "dispatchable_load", "bid": [[500, 20], [30, 50]]},
    {"name": "pump", "type": "price_responsive_load", "bid": [[20, 50]], "load": 15},
    {"name": "buy", "type": "import", "intertie": "NY", "offer": [[20, 300]]},
    {"name": "sell", "type": "export", "intertie": "MI", "bid": [[70, 25], [40, 60]]},
    {"name": "virtual", "type": "virtual_supply", "offer": [[5, 10]]},
    unit("battery", 60, "storage", max_mwh=100, bid=[[0, 100]]),
    {
        "name": "plant",
        "type": "combined_cycle",
        "steam_turbine": {"name": "ST", "max_mw": 100, "mlp": 25},
        "pseudo_units": [pseudo_unit(1, offer=[[10, 150]]), pseudo_unit(2, offer=[[90, 150]])],
    },
]


@pytest.fixture(scope="module")
def result():
    case = {
        "date": "2025-06-24",
        "demand": [{"actual": 3000}],
        "reserve": {"10S": 25},
        "resources": RESOURCES,
        "network": {"interties": [{"name": "NY", "import_limit": 80}, {"name": "MI"}]},
        "events": [
            {"type": "derate", "resource": "derated", "max_mw": 70, "at": "00:10"},
            {"type": "trip", "resource": "tripped", "at": "00:10"},
            {"type": "derate", "resource": "CT1", "max_mw": 80, "at": "00:10"},
            {"type": "skip_run", "engine": "RT", "at": "00:20"},
        ],
    }
    return timeline.Simulation(timeline.load_case(case)).run_until("00:25").result()


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        (
            "marginal",
            ["its offer was at the margin", "offer at that output was $50.00/MWh; the RT price at main was $50"],
        ),
        ("full", ["was at 100 MW", "limited by its capacity of 100 MW"]),
        ("short offer", ["limited by the end of its offer, at 60 MW"]),
        ("dear", ["not economic to produce anything", "offer for the first MW was $90.00/MWh"]),
        ("stepped", ["not economic to produce more", "$10.00/MWh for the last MW and $80.00/MWh for the next"]),
        ("derated", ["limited by its derate to 70 MW", "DAM-20250624 planned 100 MW. That was the standing plan"]),
        ("tripped", ["limited by a trip"]),
        ("climbing", ["was at 20 MW", "rising at its full ramp rate, from 15 MW"]),
        ("falling", ["was at 80 MW", "falling at its full ramp rate, from 85 MW"]),
        ("must run", ["must-run or minimum of 30 MW"]),
        ("spare", ["was at 75 MW, and held 25 MW of 10S", "held back for 25 MW of reserve"]),
        ("wind", ["limited by the 35 MW that was available"]),
        ("rough", ["was at 40 MW", "Just above lay its forbidden region from 40 to 70 MW"]),
        ("pond", ["plus a shadow price of $40.00/MWh", "RT-20250624-0015 put on its daily energy limit"]),
        ("dry", ["used 0 MWh of its daily limit of 0 MWh"]),
        ("at mlp", ["flag was AtMLP, since 00:00", "held at its MLP of 60 MW", "No commitment covered this interval"]),
        ("resting", ["flag was AtZero", "RT cannot start it", "back before 2025-06-25 06:00"]),
        ("nuclear", ["self-scheduled"]),
        ("mill", ["took 20 MW", "not economic to take more", "bid was $500.00/MWh for the last MW and $30.00/MWh"]),
        ("pump", ["took 15 MW", "trades only in the DAM", "bid for the first MW was $20.00/MWh"]),
        ("buy", ["fixed from the standing plan", "intertie NY was at its import limit of 80 MW"]),
        ("sell", ["took 25 MW", "more of its bid was not economic"]),
        ("virtual", ["was at 0 MW", "planned 10 MW", "whole offer was scheduled"]),
        ("battery", ["not economic to produce anything", "not economic to take anything"]),
        # CT1 has 30 of its 50 MW above MLP left, so the PSU has 75 + 3/5 of 75 MW.
        ("CT1", ["CT1 was at 80 MW", "80 MW on CT1 and 40 MW on ST", "120 MW left by the outage or derate of CT1"]),
        ("PSU2", ["50 MW on CT2 and 25 MW on ST", "held at its MLP of 75 MW"]),
        ("ST", ["ST was at 65 MW", "steam part of PSU1 and PSU2", "derate of CT1", "held at its MLP of 75 MW"]),
    ],
)
def test_what_limited_it(result, name, phrases):
    text = timeline.explain(result, name, "00:17")
    assert text.startswith("From 00:15 to 00:20 EST on 2025-06-24 (HE1)")
    for phrase in phrases:
        assert phrase in text
    assert "no limit" not in text.lower()


def test_a_skipped_run_is_not_given_an_economic_reason(result):
    text = timeline.explain(result, "marginal", "00:20")
    assert "RT-20250624-0020 was skipped" in text
    assert "at the margin" not in text


@pytest.mark.parametrize(
    ("speed_no_load", "phrase"),
    [
        (1900, "stays only while it saves the system more"),
        (2100, "$2,100 an hour too (`leaves_at_a_loss`), and took it"),
    ],
)
def test_a_unit_that_leaves_at_a_loss(speed_no_load, phrase):
    result = decommitted.released(300, [generator("base", 30, 400), decommitted.owner(speed_no_load)], "01:10")
    assert phrase in timeline.explain(result, "gas", "01:00")
    assert "speed-no-load" not in timeline.explain(result, "gas", "00:30")


def test_a_unit_that_is_kept_on_or_started_again_for_tomorrow():
    units = [handover.running(start_up=17_000), gas(name="nimble", offer=[[40, 200]], initial={"mw": 200})]
    result = handover.night([handover.BASE, *units], 800, until="00:10")
    assert "DAM-20250625 needs it from 2025-06-25 00:00. A run keeps" in timeline.explain(result, "gas", "21:00")
    assert "T11" not in timeline.explain(result, "gas", "2025-06-25 00:05")
    for at in "23:00", "2025-06-25 00:05":
        assert "so it was started again for 2025-06-25 00:00 (T11)" in timeline.explain(result, "nimble", at)


def test_a_late_start():
    late = {"type": "late_start", "resource": "gas", "at": "00:30", "minutes": 58}
    result = scripted(dam=["03:00-07:00", "10:00-14:00"], events=[late]).run_until("10:00").result()
    for at in "03:10", "03:50":
        assert "at 03:00, but a late start put that back by 60 minutes, to 04:00" in timeline.explain(result, "gas", at)
    for at in "02:00", "04:00", "09:50":
        assert "late start" not in timeline.explain(result, "gas", at)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    reject = {"type": "reject_decommitment", "resource": "gas", "at": "12:00"}
    simulation = scripted(pd={"09:00": "07:00-13:00", "00:00": "07:00-11:00"}, events=[reject])
    return str(simulation.run().save(tmp_path_factory.mktemp("explain") / "run"))


@pytest.mark.parametrize(
    ("at", "phrases"),
    [
        ("06:45", ["flag was SU, since 06:40", "given notice of that start at 04:20", "start-up path"]),
        (
            "12:05",
            [
                "DAM-20250624 committed it at 2025-06-23 12:30: COMMIT (day-ahead, cold) for 07:00 to 11:00.",
                "PD-20250624-1100 extended it at 11:20",
                "Next: PD-20250624-1200 released it at 12:20",
                "PD-20250624-0000 to PD-20250624-0800 (9 runs) planned 0 MW.",
                "PD-20250624-0900 to PD-20250624-1100 (3 runs) planned 100 MW, committed. The last was the standing",
            ],
        ),
        ("13:25", ["from 13:00. The operator never confirmed it", "had yet to confirm it, and did at 13:30"]),
        ("14:10", ["flag was SD, since 14:05", "PD-20250624-1300 released it at 13:20", "extended 2 times"]),
        ("15:00", ["left MLP at 14:00", "back before 16:00"]),
    ],
)
def test_which_run_did_what_and_when(folder, at, phrases):
    text = timeline.explain(folder, "gas", at)
    for phrase in phrases:
        assert phrase in text


@pytest.mark.parametrize(
    ("resource", "at", "status", "said"),
    [
        ("gas", "11:25", 0, "Its flag was AtMLP"),
        ("gass", "11:25", 2, "did you mean 'gas'"),
        ("gas", "noon", 2, "'noon' is not a time"),
        ("gas", "24:00", 2, "outside the run"),
    ],
)
def test_the_command(folder, capsys, resource, at, status, said):
    assert main(["explain", folder, resource, "--at", at]) == status
    assert said in "".join(capsys.readouterr())
