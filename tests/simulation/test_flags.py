"""The five RT flags, and pseudo-units' starts."""

import timeline
from tests.simulation.day import ONLINE, flags, issued, market, output, scripted, starts
from timeline.testing import ScriptedEngines


def test_su_climbs_through_each_ramp_range():
    # 20 minutes to 40 MW at 2 MW/min, then 10 minutes to 100 MW at 6.
    simulation = scripted(dam="03:00-07:00", gas={"ramp": [[40, 2, 2], [200, 6, 6]]}).run_until("03:05")
    assert flags(simulation) == ["00:00 AtZero", "02:30 SU", "03:00 AtMLP"]
    assert list(output(simulation).values()) == [0, 10, 20, 30, 40, 70, 100]


def test_su_begins_in_the_latest_interval_that_will_do():
    simulation = scripted(dam="03:00-07:00", gas={"ramp": [[200, 8, 8]]}).run_until("03:05")
    assert output(simulation) == {"00:00": 0, "02:45": 40, "02:50": 80, "02:55": 100}


def test_evalsd_lasts_while_rt_keeps_the_unit_and_sd_falls_at_full_rate():
    gas = {"initial": ONLINE, "ramp": [[200, 5, 8]]}
    simulation = scripted(dam="00:00-02:00", keep="02:00-02:35", gas=gas).run_until("03:00")
    assert flags(simulation) == ["00:00 AtMLP", "02:00 EvalSD", "02:40 SD", "02:50 AtZero"]
    assert output(simulation) == {"00:00": 100, "02:35": 60, "02:40": 20, "02:45": 0}


def test_ramp_rates_bind_under_evalsd():
    simulation = scripted(dam=None, gas={"initial": {"mw": 150, "hours": 10}}).run_until("01:00")
    assert flags(simulation) == ["00:00 EvalSD", "00:15 SD", "00:30 AtZero"]
    assert list(output(simulation).values()) == [125, 100, 75, 50, 25, 0]


def test_a_unit_that_rt_kept_can_be_extended_with_no_new_start():
    simulation = scripted(dam="00:00-02:00", keep="02:00-04:00", pd={"03:00": "04:00-06:00"}, gas={"initial": ONLINE})
    simulation.run_until("06:05")
    assert issued(simulation)[2:] == [
        "01:20 DECOM economic 02:00",
        "03:20 EXTEND extension 04:00-05:00",
        "04:20 EXTEND extension 05:00-06:00",
        "05:20 DECOM economic 06:00",
    ]
    # Once it is extended, leaving would break MGBDT before 04:00.
    assert flags(simulation) == ["00:00 AtMLP", "02:00 EvalSD", "03:20 AtMLP", "06:00 EvalSD"]
    assert starts(simulation) == []


def test_evalsd_ends_once_leaving_would_break_mgbdt():
    # 04:00 is the last interval from which it could rest two hours before 06:00.
    simulation = scripted(dam=["00:00-02:00", "06:00-10:00"], keep="02:00-04:05", gas={"initial": ONLINE})
    simulation.run_until("07:00")
    assert flags(simulation) == ["00:00 AtMLP", "02:00 EvalSD", "04:05 AtMLP"]
    assert starts(simulation) == []


def test_u7_u8_a_plant_starts_its_cts_first_and_commits_its_st_by_their_number():
    def unit(number):
        turbine = {"name": f"CT{number}", "max_mw": 150, "mlp": 80, "mgbrt": 4, "mgbdt": 2, "lead_time": 1}
        return {"name": f"PSU{number}", "ramp": [[200, 6, 6]], "combustion_turbine": turbine}

    steam = {"name": "ST", "max_mw": 120, "mlp": [40, 70], "sync_after": 10}
    case = market(
        others=[{"name": "plant", "type": "combined_cycle", "steam_turbine": steam, "pseudo_units": [unit(1), unit(2)]}]
    )
    engines = ScriptedEngines(case, day_ahead={"PSU1": "02:00-06:00", "PSU2": "04:00-08:00"})
    simulation = timeline.Simulation(case, engines).run_until("02:05")
    commits = simulation.ledger.query("resource == 'ST' and action == 'COMMIT'")
    assert [(row.start.hour, row.end.hour, row.mw) for row in commits.itertuples()] == [
        (2, 4, 40),
        (4, 6, 70),
        (6, 8, 40),
    ]
    assert issued(simulation, "CT1") == issued(simulation, "PSU1")
    assert flags(simulation, "CT1") == ["00:00 AtZero", "01:40 SU", "02:00 AtMLP"]
    assert output(simulation, "PSU1") == {"00:00": 0, "01:40": 30, "01:45": 60, "01:50": 90, "01:55": 120}
    assert output(simulation, "ST") == {"00:00": 0, "01:50": 30, "01:55": 40}


def test_u7_an_st_that_trips_as_the_start_ends_gives_no_steam_before_it_synchronises():
    turbine = {"name": "CT", "max_mw": 150, "mlp": 80, "mgbrt": 4}
    plant = {"name": "plant", "type": "combined_cycle", "pseudo_units": []}
    plant["pseudo_units"].append({"name": "PSU", "ramp": [[200, 3, 3]], "combustion_turbine": turbine})
    plant["steam_turbine"] = {"name": "ST", "max_mw": 50, "mlp": 40, "sync_after": 20}
    trip = {"type": "trip", "resource": "ST", "at": "02:00", "known_at": "2025-06-22 00:00"}
    case = market(others=[plant], events=[trip])
    simulation = timeline.Simulation(case, ScriptedEngines(case, day_ahead={"PSU": "02:00-06:00"})).run_until("02:05")
    assert flags(simulation, "CT") == ["00:00 AtZero", "01:30 SU", "02:00 AtMLP"]
    assert output(simulation, "ST") == {"00:00": 0, "01:50": 25, "01:55": 30, "02:00": 0}
