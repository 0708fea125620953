"""K1-K4 and T5, worked by hand on the first half hour of small markets."""

import pytest
from pytest import approx

import timeline
from tests.markets import column, dispatched, gas, generator, hydro, market
from timeline.audit import audit

NO_PD = {"settings.pre_dispatch.hours": "none"}
SPARE = generator("spare", 90, 900)


def event(kind, resource, mw, at="00:05", until="00:20"):
    return {"type": f"{kind}_dispatch", "resource": resource, "mw": mw, "at": at, "until": until}


def plant(**steam):
    """Each pseudo-unit has 80 + 40 MW at MLP, 70 + 40 MW above it, and 20 MW of duct firing."""
    units = [
        {
            "name": f"P{number}",
            "offer": [[20 + 10 * number, 250]],
            "initial": {"mw": 120, "hours": 0},
            "combustion_turbine": {"name": f"CT{number}", "max_mw": 150, "mlp": 80, "mgbrt": 24},
        }
        for number in (1, 2)
    ]
    steam = {"name": "ST", "max_mw": 200, "mlp": 40, "duct_firing_mw": 40, **steam}
    return {"name": "plant", "type": "combined_cycle", "steam_turbine": steam, "pseudo_units": units}


def run(demand, resources, *events, until="00:30", set=None, **more):
    case = market(demand, resources, NO_PD | (set or {}), events=list(events), **more)
    result = timeline.Simulation(case).run_until(until).result()
    assert [str(breach) for breach in audit(result, until)] == []
    return result


def metered(result, name):
    return dispatched(result, name, "metered_mw")


def paid(result, name, item):
    return sum(column(result.settlement, "amount", resource=name, item=item))


def test_the_next_run_ramps_from_the_meter_and_the_way_back_earns_no_make_whole():
    unit = generator("unit", 30, 100, ramp=[[100, 2, 2]])
    result = run(200, [unit, SPARE], event("miss", "unit", -30, until="00:10"))
    assert dispatched(result, "unit") == [100, 100, 80, 90, 100, 100]
    assert metered(result, "unit") == [100, 70, 80, 90, 100, 100]
    assert paid(result, "unit", "rt_energy") == approx(-60 * 90 / 12) and paid(result, "unit", "rt_make_whole") == 0
    assert paid(result, "demand.main", "residual") == approx(30 * 90 / 12)  # what regulation would be paid
    own = result.statement.set_index("resource").loc["unit"]
    assert (own["energy_mwh"], own["cost"]) == (45, 45 * 30)
    assert result.summary["totals"]["production_cost"] == (570 * 30 + 630 * 90) / 12


def test_a_miss_keeps_within_what_each_unit_can_do():
    units = [
        generator("full", 10, 50),
        gas(initial={"mw": 100, "hours": 0}, mgbrt=24, offer=[[15, 110], [95, 200]]),
        gas(name="cold", offer=[[500, 200]]),
        hydro("falls", 5, 80, forbidden_regions=[[40, 70]]),
        {"name": "wind", "type": "variable", "max_mw": 99, "offer": [[0, 20], [200, 99]], "available": 25},
        {"name": "smelter", "type": "dispatchable_load", "bid": [[300, 40]]},
    ]
    misses = {"full": 20, "gas": -50, "cold": 20, "falls": -20, "wind": 20, "smelter": 15}
    result = run(400, [*units, SPARE], *(event("miss", *each) for each in misses.items()), until="00:10")
    assert [metered(result, name)[1] for name in misses] == [50, 100, 0, 70, 25, -25]
    assert result.compliance.empty
    assert "its limits allowed -10 MW" in timeline.explain(result, "gas", "00:05")


def test_charge_is_counted_on_the_meter_until_the_store_is_empty():
    store = {"name": "store", "type": "storage", "max_mw": 40, "max_mwh": 9, "discharge_efficiency": 0.8}
    store |= {"initial": {"mwh": 4}, "offer": [[500, 40]], "bid": [[-90, 40]], "end_of_day_mwh": 4}
    result = run(
        100, [store, SPARE], event("miss", "store", 24), until="00:20", set={"settings.penalties.storage_target": 1}
    )
    assert metered(result, "store") == approx([0, 24, 14.4, 0])
    assert dispatched(result, "store", "stored_mwh") == approx([4, 1.5, 0, 0])


def test_water_missed_in_the_last_interval_of_an_hour_is_a_breach_of_the_cascade():
    river = [hydro("falls", 5, 60), hydro("rapids", 5, 60), SPARE]
    links = [{"upstream": "falls", "downstream": "rapids"}]
    result = run(300, river, event("miss", "rapids", -24, "00:55", "01:00"), until="01:00", cascades=links)
    assert column(result.violations, "amount", engine="RT", constraint="cascade") == [2]


def test_the_deadband_widens_with_the_dispatch_and_its_edge_complies():
    misses = event("miss", "big", -20), event("miss", "big", -1, at="00:10", until="00:15")
    result = run(1000, [generator("big", 30, 1200)], *misses, until="00:20")
    assert result.compliance[["dispatch_mw", "metered_mw", "deadband_mw"]].to_numpy().tolist() == [[1000, 979, 20]]


def test_a_steam_turbines_miss_is_shared_by_the_room_above_mlp():
    # P1 makes 100 MW of steam and P2 60, which is 60 and 20 above their MLP steam.
    result = run(425, [plant()], event("miss", "ST", -40), event("miss", "CT2", 50), until="00:10")
    assert [metered(result, name)[1] for name in ("ST", "CT1", "CT2", "P1", "P2")] == [120, 150, 150, 220, 200]
    assert column(result.compliance, "name") == ["CT2", "ST"]


def test_a_slow_unit_is_made_whole_for_the_way_there_and_back():
    dear = generator("dear", 60, 100, ramp=[[100, 4, 4]])
    result = run(100, [generator("base", 20, 200), dear], event("verbal", "dear", 50, until="00:25"), until="00:40")
    assert dispatched(result, "dear") == [0, 20, 40, 50, 50, 30, 10, 0]
    assert set(column(result.prices, "lmp", engine="RT")) == {20}
    assert paid(result, "dear", "rt_make_whole") == approx(200 * (60 - 20) / 12, abs=0.01)


def test_no_make_whole_is_paid_on_mw_that_were_not_made():
    events = (
        event("verbal", "dear", 50),
        event("miss", "dear", -20),
        {"type": "skip_run", "engine": "RT", "at": "00:10"},
    )
    result = run(100, [generator("base", 20, 200), generator("dear", 60, 100)], *events)
    assert metered(result, "dear") == [0, 30, 30, 30, 0, 0]
    assert paid(result, "dear", "rt_make_whole") == approx(3 * 30 * 40 / 12)


@pytest.mark.parametrize(
    "told, levels",
    [
        ({"CT2": 115}, [250, 175]),  # 35 of its 70 MW above MLP, and so 20 of its 40 MW of steam
        ({"ST": 100}, [175, 120]),
        ({"plant": 400}, [250, 150]),
        ({"plant": 400, "CT2": 150}, [170, 230]),
        ({"plant": 100}, [120, 120]),
    ],
)
def test_a_turbine_or_a_station_is_taken_to_its_mw(told, levels):
    result = run(600, [plant(), SPARE], *(event("verbal", *each) for each in told.items()), until="00:15")
    assert [dispatched(result, name)[1] for name in ("P1", "P2")] == approx(levels)
    warned = [each["message"] for each in result.summary["warnings"]]
    assert ["hold it at 240.0 MW" in each for each in warned] == [True] * (told == {"plant": 100})


def test_hydro_crosses_a_forbidden_region_at_its_ramp_rate_and_stops_at_the_nearer_edge():
    falls = hydro("falls", 5, 100, forbidden_regions=[[40, 80]], ramp=[[100, 3, 3]])
    result = run(300, [falls, SPARE], event("verbal", "falls", 50, until="01:00"), until="00:35")
    assert dispatched(result, "falls") == approx([100, 85, 70, 55, 40, 40, 40])
    assert paid(result, "falls", "rt_make_whole") == approx(270 * (90 - 5) / 12, abs=0.01)


def test_persistence_carries_the_present_error_forward():
    demand = [{"actual": {"00:00": 110, "00:15": 300}, "pre_dispatch": {"00:00": 100, "00:10": 150}}]
    wind = {"name": "wind", "type": "variable", "max_mw": 99}
    wind["available"] = {"actual": 20, "pre_dispatch": {"00:00": 50, "00:10": 60, "00:15": 10}}
    settings = {"settings.real_time": {"look_ahead": 4, "advisories": "all", "foresight": "persistence"}}
    result = run(demand, [wind, SPARE], until="00:05", set=settings)
    assert dispatched(result, "spare") == [90]
    assert column(result.advisories, "energy_mw", resource="wind") == [20, 30, 0]
    assert column(result.advisories, "energy_mw", resource="spare") == [90, 130, 160]
    assert "still knows what is coming" in market(100, [SPARE], settings).warnings[0]


def test_a_restored_or_forked_run_goes_on_alike_and_compare_finds_the_meter():
    unit = generator("unit", 30, 100, ramp=[[100, 5, 5]])
    events = [event("miss", "unit", -20), event("verbal", "unit", 60, "00:10", "00:25")]
    case = market(200, [unit, SPARE], NO_PD | {"settings.real_time.advisories": "unit"}, events=events)
    simulation = timeline.Simulation(case).run_until("00:15")
    restored, fork = timeline.Simulation.restore(case, [simulation.checkpoint()]), simulation.fork()
    fork.add_event(event("miss", "spare", 5, "00:20", "00:25"))
    whole, again, other = (each.run_until("00:30").result() for each in (simulation, restored, fork))
    for table in ("dispatch", "advisories", "compliance"):
        assert len(getattr(whole, table)) and getattr(whole, table).equals(getattr(again, table))
    first = timeline.compare(whole, other).parting
    assert (first.resource, first.a, first.b) == ("spare", "its meter reads 140 MW", "its meter reads 145 MW")


@pytest.mark.parametrize(
    "change, words",
    [
        ({"events": [event("verbal", "P1", 200)]}, "never to a pseudo-unit (K4); name CT1 or ST, or the station plant"),
        ({"events": [event("verbal", "plnt", 200)]}, "did you mean 'plant'"),
        ({"events": [event("verbal", "store", 5)]}, "is storage, which cannot be held"),
        ({"events": [event("miss", "P2", 5)]}, "meters are on physical units (K1); name CT2 or ST"),
        ({"events": [event("miss", "plant", 5)]}, "name CT1, CT2, ST"),
        ({"events": [event("miss", "steady", 5)]}, "is fixed, which RT does not dispatch"),
        ({"events": [event("miss", "ST", 5, "00:01", "00:04")]}, "would change nothing"),
        ({"events": [{"type": "revoke_aggregation", "aggregate": "x", "at": "01:00"}]}, "no compliance aggregate 'x'"),
        ({"compliance_aggregates": [{"name": "x", "resources": ["P1"]}]}, "judged on physical units"),
        ({"compliance_aggregates": [{"name": "x", "resources": ["plant", "ST"]}]}, "'ST' is already in a compliance"),
        ({"compliance_aggregates": [{"name": "plant", "resources": ["CT1"]}]}, "already the name of a resource"),
        ({"settings": {"real_time": {"advisories": ["CT3"]}}}, "there is no resource 'CT3'"),
        ({"settings": {"real_time": {"advisories": True}}}, "write all, none or a list"),
        (
            {"events": [{"type": "set", "path": "settings.real_time.advisories", "value": "CT3", "at": "01:00"}]},
            "there is no resource 'CT3'",
        ),
    ],
)
def test_what_is_refused(change, words):
    others = [
        {"name": "steady", "type": "fixed", "output": 5},
        {"name": "store", "type": "storage", "max_mw": 5, "max_mwh": 5},
    ]
    with pytest.raises(timeline.InputError) as refusal:
        market(100, [plant(), *others], **change)
    assert words in str(refusal.value)
