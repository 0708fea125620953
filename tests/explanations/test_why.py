"""`explain --why`, worked by hand. The base unit has 400 MW at $20, and the peaker asks $60."""

import shutil
from operator import attrgetter

import numpy as np
import pytest

import timeline
from tests.markets import DAM_ALONE, Recording, gas, generator, hydro, market
from timeline.cli import main
from timeline.runs.past_runs import PastRuns

NEED = {"00:00": 400, "08:00": 550, "12:00": 400}


def case(demand, set=None, peaker=60, events=(), **keys):
    unit = gas(**{"start_up": 5000, "speed_no_load": 400, "lead_time": 2, **keys})
    resources = [generator("base", 20, 400), unit, generator("peaker", peaker, 200)]
    return market([demand], resources, set, events=list(events))


def why(source, at, name="gas"):
    return timeline.explain(source, name, at, why=True).split("\n\n")[-1]


def until(time, *arguments, **keys):
    return timeline.Simulation(case(*arguments, **keys)).run_until(time).result()


def test_a_start_not_made_missed_by_600_dollars():
    # 600 MWh cost $36,000 from the peaker, and 30,000 + 5,000 + 4 x 400 from the unit.
    assert why(until("09:00", {"actual": NEED}), "08:00").splitlines() == [
        "Why gas was off in HE9:",
        "PD-20250624-0500 decided it. With the unit on in that hour, it would have cost $600 more.",
        "What would have moved, in that run's schedule:",
        "  gas would be on from 08:00 to 12:00.",
        "  In MWh: gas +600 and peaker -600.",
        "  The price at main in that hour would be $50.00/MWh, not $60.00/MWh.",
        "With all else as it was, the decision flips at an energy offer of $49.00/MWh ($1.00/MWh lower), "
        "or at a start-up offer of $4,400 ($600 lower).",
        "PD-20250624-0600 to PD-20250624-0700 could not have had it on. The obstacle was its lead time, or its ramp "
        "to MLP, which left too little notice (C4).",
    ]


@pytest.mark.parametrize("hours_late", [1, 2, 3])
def test_every_hour_of_a_block_is_decided_by_the_last_run_that_could_start_all_of_it(hours_late):
    # Each hour of delay loses 150 x 10 of the saving, and adds an hour of 100 MW at $50 in place of $20.
    text = why(until("12:00", {"actual": NEED}, mgbrt=4), f"{8 + hours_late:02}:35")
    assert "PD-20250624-0500 decided it. With the unit on in that hour, it would have cost $600 more." in text
    assert "the decision flips at an energy offer of $49.00/MWh" in text
    late = f"from {8 + hours_late:02}:00 to {12 + hours_late}:00, costing ${600 + 4500 * hours_late:,} more"
    assert f"PD-20250624-0{5 + hours_late}00, that meant a change {late}" in text


def forecast_from(time, value):
    return [{"type": "set", "at": time, "path": "demand.main.pre_dispatch", "value": value}]


def test_a_need_that_only_later_runs_saw_and_that_outlasts_mgbrt():
    demand = {"actual": NEED, "day_ahead": 400, "pre_dispatch": 400}
    text = why(until("12:00", demand, events=forecast_from("04:30", NEED), mgbrt=1), "11:35")
    assert "PD-20250624-0500 decided it. With the unit on in that hour, it would have cost $600 more." in text


@pytest.mark.parametrize(("mgbrt", "dollars"), [(4, 600), (1, 5000 + 400 + 100 * 30)])
def test_a_run_whose_forecast_was_dropped_decided_only_the_hours_that_its_start_would_have_held(mgbrt, dollars):
    demand = {"actual": 400, "pre_dispatch": NEED}
    text = why(until("12:00", demand, events=forecast_from("05:30", 400), mgbrt=mgbrt), "11:35")
    assert f"With the unit on in that hour, it would have cost ${dollars:,} more" in text


@pytest.mark.parametrize(("carried", "run"), [("mgbrt", "DAM-20250624's first pass"), ("none", "PD-20250624-0")])
def test_a_dam_that_came_nearer_decided_if_its_commitment_would_have_bound(carried, run):
    result = until(
        "10:00", {"actual": 400, "day_ahead": NEED, "pre_dispatch": 400}, {"settings.carry_through": carried}
    )
    assert why(result, "09:35").splitlines()[1].startswith(run)


def test_every_hour_of_a_shutdown_not_made_is_decided_by_the_run_that_could_begin_it():
    # Two hours at MLP cost 2 x (100 x 30 + 400), and a restart $7,800: $1,000 more, or $5 on each of 200 MWh.
    demand = {"actual": {"00:00": 550, "04:00": 300, "06:00": 550}}
    text = why(until("06:00", demand, peaker=90, start_up=7800, mgbdt=2, lead_time=0, initial={"mw": 150}), "05:35")
    assert "PD-20250624-0300 decided it. With the unit off in that hour, it would have cost $1,000 more." in text
    assert "the decision flips at an energy offer of $55.00/MWh" in text


def test_an_extension_flips_where_the_start_itself_would():
    # The last hour saves 150 x 15 - 400, or $12.33 a MWh. But the whole block saves only $2,400, or $4 a MWh.
    text = why(until("12:00", {"actual": NEED, "day_ahead": 400}, peaker=65), "11:35")
    assert "PD-20250624-0500 decided it. With the unit off in that hour, it would have cost $1,850 more." in text
    assert "the decision flips at an energy offer of $54.00/MWh" in text
    assert "PD-20250624-1000, that meant a change from 11:00 to 12:00, costing $1,850 more and flipping only" in text


def test_a_start_and_the_offer_that_would_have_lost_it():
    # At $65 the peaker costs $39,000, so the start saves $2,400. Starting an hour later saves 150 x 15 - 400 less.
    result = until("10:00", {"actual": NEED, "day_ahead": 400}, peaker=65, mgbrt=3)
    text = why(result, "09:00")
    assert "PD-20250624-0500 decided it. With the unit off in that hour, it would have cost $2,400 more." in text
    assert "gas would be off from 08:00 to 12:00." in text
    assert "energy offer of $54.00/MWh ($4.00/MWh higher), or at a start-up offer of $7,400 ($2,400 higher)" in text
    assert "PD-20250624-0600 to PD-20250624-0800 could not have had it off" in text
    assert "an earlier commitment: the START (stand-alone, cold) for 08:00 to 11:00" in text
    assert "it would have cost $1,850 more" in why(result, "08:00")


@pytest.fixture(scope="module")
def running():
    demand = {"actual": {"00:00": 550, "03:00": 400}}
    return until("06:00", demand, initial={"mw": 150, "hours": 1}, mgbdt=3, lead_time=0)


def test_an_extension(running):
    # The last hour of need: 150 x (60 - 50) - 400. It flips at 50 + 1,100 / 150.
    text = why(running, "02:00")
    assert "PD-20250624-0100 decided it. With the unit off in that hour, it would have cost $1,100 more." in text
    assert "flips at an energy offer of $57.33/MWh ($7.33/MWh higher)." in text


def test_a_decommitment(running):
    # Its MLP would replace $20 energy: 100 x 30 + 400. Below $20 it would run at 200 MW, so 400 / 200 under that.
    text = why(running, "03:00")
    assert "PD-20250624-0200 decided it. With the unit on in that hour, it would have cost $3,400 more." in text
    assert "In MWh: base -100 and gas +100." in text
    assert "flips at an energy offer of $18.00/MWh ($32.00/MWh lower)." in text


def test_mgbdt_and_mgbrt_leave_no_choice(running):
    text = why(running, "04:00")
    assert "PD-20250624-0200 decided it. With the unit on in that hour, it would have cost $6,800 more." in text
    assert "PD-20250624-0300 could not have had it on. The obstacle was MGBDT: it left MLP at 03:00" in text
    assert "No run had a choice." in why(running, "00:00") and "MGBRT" in why(running, "00:00")


@pytest.mark.parametrize(
    "keys, at, obstacle",
    [
        ({"max_starts": 0}, "08:00", "its limit on starts"),
        ({"initial": {"mw": 200}, "ramp": [[200, 1, 1]]}, "01:00", "stop before 02:00 (R4)"),
        ({"events": [{"type": "trip", "resource": "gas", "at": "08:00"}]}, "08:00", "an outage kept it off"),
        (
            {"events": [{"type": "trip", "resource": "gas", "at": "01:00", "known_at": "2025-06-23 00:00"}]},
            "00:00",
            "an outage, which would cut its MGBRT short",
        ),
        (
            {
                "events": [
                    {"type": "force_commitment", "resource": "gas", "at": "08:00", "known_at": "2025-06-23 00:00"}
                ]
            },
            "08:00",
            "the operator",
        ),
    ],
)
def test_the_rule_that_made_it_impossible(keys, at, obstacle):
    text = why(timeline.simulate(case({"actual": NEED}, DAM_ALONE, **keys)), at)
    assert obstacle in text and "would have cost" not in text


def test_dollars_within_the_gap_are_said_to_be():
    # 0.5% of 9,600 MWh at $20 and 600 at $60.
    result = timeline.simulate(case({"actual": NEED}, {**DAM_ALONE, "settings.solver.gap": 0.005}))
    assert "within the run's gap of 0.50%, or $1,140" in why(result, "08:00")


def test_a_start_for_reliability_is_weighed_in_its_own_pass():
    # Without it the peak is 50 MW short for an hour, at $30,000. With it: 5,000 + 2 x (400 + 100 x 50).
    demand = {"actual": 400, "peak": {"00:00": 400, "08:00": 650, "09:00": 400}}
    text = why(timeline.simulate(case(demand, DAM_ALONE)), "08:00")
    assert "DAM-20250624's reliability pass (D2) decided it" in text and "$1,484,200 more" in text
    assert "under_generation would be violated by 50 MWh more" in text


def test_a_turbine_or_a_plant_answers_for_its_pseudo_units():
    turbine = {"name": "CT", "max_mw": 120, "mlp": 60}
    unit = {"name": "PSU", "offer": [[50, 200]], "start_up": 5000, "speed_no_load": 400, "combustion_turbine": turbine}
    steam = {"name": "ST", "max_mw": 80, "mlp": 40}
    plant = {"name": "plant", "type": "combined_cycle", "steam_turbine": steam, "pseudo_units": [unit]}
    result = timeline.simulate(
        market(NEED, [generator("base", 20, 400), plant, generator("peaker", 60, 200)], DAM_ALONE)
    )
    (text,) = {why(result, "09:00", name) for name in ("PSU", "CT", "ST", "plant")}
    assert "Why PSU was off in HE10" in text and "$600 more" in text
    assert "No run commits peaker" in why(result, "09:00", "peaker")


def test_a_folder_gives_the_same_with_its_checkpoints_and_without(tmp_path, capsys):
    folder = tmp_path / "run"
    assert main(["run", "three-units", "--out", str(folder), "--quiet", "--no-report", "--no-audit"]) == 0
    text = why(folder, "12:00")
    assert "PD-20250624-1100 decided it" in text
    (folder / "checkpoints" / "hour-0005.json.gz").write_text("damaged")
    assert why(folder, "12:00") == text
    shutil.rmtree(folder / "checkpoints")
    assert main(["explain", str(folder), "gas", "--at", "12:00", "--why"]) == 0
    assert " ".join(text.split()) in " ".join(capsys.readouterr().out.split())


def test_a_walk_through_the_tables_finds_the_snapshot_that_the_run_had():
    store = {"name": "battery", "type": "storage", "max_mw": 20, "max_mwh": 60, "charge_efficiency": 0.9}
    resources = [hydro("falls", 5, 100, max_daily_energy=900), hydro("rapids", 5, 100), store, gas(lead_time=0)]
    resources += [generator("peaker", 90, 500)]
    demand = [{"actual": {"00:00": 150, "00:40": 420, "02:20": 200}, "day_ahead": 200}]
    links, skipped = [{"upstream": "falls", "downstream": "rapids", "lag": 1}], {"type": "skip_run", "engine": "RT"}
    engines, events = Recording(), [{**skipped, "at": "01:55", "until": "02:10"}]
    simulation = timeline.Simulation(market(demand, resources, cascades=links, events=events), engines)
    past = PastRuns(simulation.run_until("02:30").result(), None, 300)
    for had in (each for each in reversed(engines.snapshots) if each.horizon.hourly):
        found = past.snapshot(had.run)
        for part in "initial", "energy_limits.most", "stores.initial", "cascades.in_transit", "commitment.may_start":
            np.testing.assert_allclose(*map(attrgetter(part), (found, had)), atol=1e-3, err_msg=f"{had.run} {part}")
