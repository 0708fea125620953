"""Each kind of event, against a DAM commitment from 03:00 that PD extends to 09:00."""

import pytest

from tests.simulation.day import committed_hours, flags, issued, output, planned_by, runs, scripted, starts

COMMIT = "-1d 12:30 COMMIT day_ahead 03:00-07:00"
NOTICE = "00:20 START day_ahead 03:00-07:00"


def after(stop, dam="03:00-09:00", **event):
    on_gas = {} if event.keys() & {"engine", "path"} else {"resource": "gas"}
    return scripted(dam=dam, events=[on_gas | event]).run_until(stop)


def test_a_trip_ignores_the_ramp_rate():
    simulation = after("05:00", type="trip", at="04:35")
    assert flags(simulation)[2:] == ["03:00 AtMLP", "04:35 AtZero"]
    assert list(output(simulation).items())[-2:] == [("02:55", 100), ("04:35", 0)]


def test_an_outage_known_to_the_dam_moves_the_start():
    # Back at 04:00, it needs 20 minutes to reach MLP.
    simulation = after("00:00", type="trip", at="01:00", until="04:00", known_at="2025-06-23 08:00")
    assert issued(simulation) == ["-1d 12:30 COMMIT day_ahead 05:00-09:00"]


@pytest.mark.parametrize(("mw", "flag"), [(100, "AtMLP"), (99, "AtZero")])
def test_r5_a_derate_below_mlp_is_an_outage(mw, flag):
    assert after("04:05", type="derate", at="04:00", max_mw=mw).flags == {"gas": flag}


def test_r5_a_minimum_is_approached_at_full_rate():
    simulation = after("05:00", type="minimum", at="04:00", until="04:30", min_mw=160)
    moves = {"04:00": 125, "04:05": 150, "04:10": 160, "04:30": 135, "04:35": 110, "04:40": 100}
    assert dict(list(output(simulation).items())[5:]) == moves


@pytest.mark.parametrize("event", [{"type": "force_commitment"}, {"type": "minimum", "min_mw": 100}])
def test_the_operator_commits_a_unit_that_no_run_wants(event):
    simulation = after("09:05", dam=None, at="04:00", until="09:00", known_at="00:35", **event)
    assert issued(simulation) == [
        "00:35 COMMIT operator 04:00-09:00",
        "01:20 START operator 04:00-09:00",
        "08:20 DECOM economic 09:00",
    ]
    assert flags(simulation) == ["00:00 AtZero", "03:40 SU", "04:00 AtMLP", "09:00 EvalSD"]


def test_the_operator_cannot_shorten_the_lead_time_or_mgbrt():
    simulation = after("08:05", dam=None, type="force_commitment", at="01:10", until="05:00")
    assert issued(simulation)[0] == "01:10 COMMIT operator 04:00-08:00"
    assert flags(simulation)[2:] == ["04:00 AtMLP", "08:00 EvalSD"]


def test_force_commitment_withdraws_a_confirmed_decommitment():
    simulation = after("11:05", type="force_commitment", at="08:45", until="11:00")
    assert issued(simulation)[-4:] == [
        "08:20 DECOM economic 09:00",
        "08:45 CANCEL economic 09:00",
        "08:45 COMMIT operator 08:45-11:00",
        "10:20 DECOM economic 11:00",
    ]
    assert flags(simulation)[2:] == ["03:00 AtMLP", "11:00 EvalSD"]


def test_force_decommitment_overrides_mgbrt_and_keeps_the_unit_off_until_it_ends():
    simulation = after("08:05", dam="03:00-12:00", type="force_decommitment", at="04:10", until="07:00")
    assert issued(simulation)[2:] == [
        "04:10 CANCEL day_ahead 03:00-07:00",
        "04:10 DECOM operator 04:10",
        "05:20 START stand_alone 08:00-12:00",
    ]
    assert flags(simulation)[3:] == ["04:10 EvalSD", "04:15 SD", "04:30 AtZero", "07:40 SU", "08:00 AtMLP"]


def test_reject_decommitment_holds_for_its_whole_span():
    simulation = after("11:05", type="reject_decommitment", at="08:00", until="10:00")
    assert simulation.ledger.query("action == 'DECOM'")["confirmed"].notna().tolist() == [False, False, True]
    assert flags(simulation)[2:] == ["03:00 AtMLP", "11:00 EvalSD"]


def test_a_late_start_still_completes_its_mgbrt():
    simulation = after("08:05", dam="03:00-07:00", type="late_start", at="02:00", minutes=30)
    assert flags(simulation) == ["00:00 AtZero", "03:10 SU", "03:30 AtMLP", "08:00 EvalSD"]
    assert issued(simulation) == [COMMIT, NOTICE, "06:20 EXTEND extension 07:00-08:00", "07:20 DECOM economic 08:00"]


def test_a_failed_start_is_cancelled_and_pd_tries_again():
    # The first run to know of it publishes at 03:20, so two hours' notice gives 06:00.
    simulation = after("06:05", type="fail_start", at="02:00")
    assert issued(simulation)[2:] == ["02:40 CANCEL day_ahead 03:00-07:00", "03:20 START stand_alone 06:00-10:00"]
    assert starts(simulation) == ["06:00 cold"]


def test_skip_run_with_no_end_skips_one_run_and_with_one_all_in_its_span():
    def skipped(**span):
        rows = after("04:25", type="skip_run", engine="PD", **span).result().runs
        return rows.query("status == 'skipped'")["started"].dt.hour.tolist()

    assert skipped(at="00:30") == [1]
    assert skipped(at="01:00", until="04:00") == [1, 2, 3]


def test_a_delayed_run_issues_its_instructions_late():
    simulation = after("09:15", type="delay_run", engine="PD", at="08:00", minutes=35)
    assert runs(simulation, "PD")[8] == ("08:00", "08:55", "09:00", 15)
    assert issued(simulation)[-1] == "08:55 DECOM economic 09:00"
    assert flags(simulation)[3] == "09:05 EvalSD"


def test_a_delay_that_is_foreseen_hands_the_decision_to_the_run_before():
    simulation = after("09:05", type="delay_run", engine="PD", at="08:00", known_at="05:00", minutes=50)
    assert issued(simulation)[-1] == "07:20 DECOM economic 09:00"


def test_a_run_that_publishes_after_its_first_hour_began_cannot_release_the_unit_for_that_hour():
    simulation = after("10:05", type="delay_run", engine="PD", at="08:00", minutes=50)
    assert issued(simulation)[-1] == "09:20 DECOM economic 10:00"
    assert flags(simulation)[2:] == ["03:00 AtMLP", "10:00 EvalSD"]


def test_a_delayed_dam_commits_late():
    simulation = after("00:00", type="delay_run", engine="DAM", at="2025-06-23 08:00", minutes=150)
    assert issued(simulation) == ["-1d 15:00 COMMIT day_ahead 03:00-07:00"]


def test_set_can_change_the_calendar_midway():
    simulation = after("06:25", type="set", path="settings.pre_dispatch.hours", value=[6], at="02:30")
    assert [run[0] for run in runs(simulation, "PD")] == ["00:00", "01:00", "02:00", "06:00"]


def test_set_can_lengthen_a_lead_time_midway():
    longer = {"type": "set", "path": "resources.gas.lead_time", "value": 5, "at": "01:00"}
    simulation = scripted(dam=None, pd={"00:00": "05:00-12:00"}, events=[longer]).run_until("01:25")
    assert committed_hours(simulation, "PD-20250624-0000")[0] == 5
    assert committed_hours(simulation, planned_by(simulation, 8))[0] == 7
    assert issued(simulation) == ["01:20 START stand_alone 07:00-11:00"]


def test_a_line_outage_moves_the_flow_for_its_span():
    lines = [{"name": name, "from": "main", "to": "town"} for name in ("L1", "L2")]
    simulation = scripted(
        demand=[{"bus": "town", "actual": 500}],
        network={"buses": ["main", "town"], "lines": lines},
        events=[{"type": "line_outage", "line": "L1", "at": "00:05", "until": "00:15"}],
    ).run_until("00:20")
    flows = simulation.result().flows.query("engine == 'RT' and name == 'L2'")
    assert flows["mw"].tolist() == [250, 500, 500, 250]
