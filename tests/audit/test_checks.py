"""For each check of the audit, a good result is corrupted and that check must fire, at the right place."""

import dataclasses
import math
from pathlib import Path

import pandas as pd
import pytest

from tests.audit.good_results import DAM, MARKETS, PD, at, copy_row, drop, edit, good, restate, with_table
from timeline.audit import audit
from timeline.audit.checks import CHECKS


def real_time(resource, time, **values):
    return (
        edit("dispatch", values, resource=resource, start=time),
        resource,
        time[0] if isinstance(time, tuple) else time,
    )


def hourly(run, resource, time, **values):
    corrupt = edit("schedules", values, run=run, resource=resource, start=time)
    return corrupt, resource, time[0] if isinstance(time, tuple) else time


def price(bus, time, **values):
    return edit("prices", values, engine="RT", bus=bus, start=time), bus, time


def flow(name, **values):
    return edit("flows", values, run=DAM, name=name, start="05:00"), name, "05:00"


def instruction(action, time, resource="gas", **values):
    return edit("commitments", values, resource=resource, action=action, start=time), resource, time


def outset(resource, **values):
    return edit("initial_conditions", values, run=PD, resource=resource), resource, "09:00"


def passes(number, resource, **values):
    return edit("dam_passes", values, resource=resource, start="11:00", **{"pass": number}), resource, "11:00"


def conduct(resource, time, run=DAM, **values):
    return edit("mitigation", values, run=run, resource=resource, start=time), resource, time


def advice(resource, time, mw):
    return (
        edit("advisories", {"energy_mw": mw}, run="RT-20250624-0720", resource=resource, start=time),
        resource,
        "07:20",
    )


def seen_at(resource, time, corruption):
    return corruption[0], resource, time


def unbalanced(result):
    changed = dataclasses.replace(result)
    changed.settlement = result.settlement.assign(amount=result.settlement.amount + 0.011)
    return changed


def overpaid(result):
    changed = dataclasses.replace(result)
    changed.guarantees = result.guarantees.assign(speed_no_load=result.guarantees.speed_no_load + 2)
    return changed


def without_flags(result):
    return with_table(result, "dispatch", result.dispatch.drop(columns="flag"))


def two_stops(result):
    for time in ("02:00", "04:00"):
        result = edit("dispatch", {"energy_mw": 0.0}, resource="chute", start=time)(result)
    return result


def never_started(result):
    result = drop("commitments", action="START")(result)
    return edit("dispatch", {"energy_mw": 0.0, "flag": "AtZero"}, resource="gas", start="24:00")(result)


SHORT = {"constraint": "under_generation", "start": "18:30"}
CORRUPTIONS = {
    "thermal": [
        ("missing_column", (without_flags, "", None)),
        ("bad_cell", real_time("base", "02:00", energy_mw=math.nan)),
        ("missing_row", (drop("schedules", run=PD, resource="gas", start="12:00"), "gas", "12:00")),
        ("stray_row", (copy_row("dispatch", {}, resource="base", start="02:00"), "base", "02:00")),
        ("label", real_time("PSU", "02:00", pseudo_unit=False)),
        ("label", real_time("base", "02:00", hour_ending=2)),
        ("run_missing", (drop("runs", run=PD), "", "08:00")),
        ("day_ahead_timing", (edit("runs", {"periods": 23}, run=DAM), "", None)),
        ("pre_dispatch_timing", (edit("runs", {"published": "08:00"}, run=PD), "", "08:00")),
        ("real_time_timing", (edit("runs", {"periods": 1}, run="RT-20250624-0805"), "", "08:05")),
        ("skipped_run", (edit("runs", {"status": "optimal"}, run="PD-20250624-0300"), "", "03:00")),
        ("gap", (edit("runs", {"gap": 0.02}, run=PD), "", "08:00")),
        ("initial_mw", outset("base", mw=100.0)),
        ("initial_state", outset("gas", online=True)),
        ("initial_state", outset("PSU", since="01:00")),
        ("initial_counter", outset("PSU", starts=0)),
        ("capacity", real_time("base", "12:00", energy_mw=300.1)),
        ("ramp_up", real_time("gas", "10:00", energy_mw=110.1)),
        ("ramp_down", real_time("gas", "12:00", energy_mw=139.9)),
        ("first_hour", hourly(DAM, "gas", "10:00", energy_mw=160.1)),
        ("last_hour", seen_at("gas", "16:00", hourly(DAM, "gas", "15:00", energy_mw=160.1))),
        ("below_mlp", hourly(PD, "gas", "12:00", energy_mw=99.9)),
        ("below_mlp", real_time("gas", "12:00", energy_mw=99.9)),
        ("run_time", hourly(DAM, "gas", ("13:00", "15:00"), committed=False)),
        ("run_time", real_time("gas", ("13:55", "15:55"), flag="SD")),
        ("down_time", seen_at("gas", "20:00", hourly(PD, "gas", ("16:00", "18:00"), committed=True))),
        ("down_time", seen_at("gas", "20:00", real_time("gas", ("16:00", "18:00"), flag="AtMLP"))),
        ("starts", (restate("resources.gas.max_starts", 1), "gas", "20:00")),
        ("thermal_state", hourly(DAM, "gas", "10:00", thermal_state="hot")),
        ("thermal_state", real_time("gas", "20:00", thermal_state="cold")),
        ("lead_time", instruction("START", "20:00", issued="18:20")),
        ("lead_time", hourly("PD-20250624-0000", "gas", "02:00", committed=True, thermal_state="cold")),
        ("lead_time", (restate("resources.gas.real_time_ramp", [[200, 0.1, 2]]), "gas", "10:00")),
        ("down_time", (restate("resources.gas.real_time_ramp", [[200, 2, 0.5]]), "gas", "20:00")),
        ("ramp_profile", hourly(DAM, "gas", "09:00", energy_mw=0.0)),
        ("commitment_dropped", hourly(PD, "gas", "13:00", committed=False)),
        ("commitment_dropped", real_time("gas", "13:00", flag="EvalSD")),
        ("carry_through", (restate("settings.carry_through", "schedule"), "gas", "14:00")),
        ("carry_through", (restate("settings.carry_through", "none"), "gas", "10:00")),
        ("issue_time", instruction("EXTEND", "15:00", issued="14:25")),
        ("issue_time", instruction("EXTEND", "15:00", issued="12:20")),
        ("issue_time", instruction("START", "20:00", issued="12:20")),
        ("against_plan", (edit("commitments", {"action": "DECOM"}, resource="gas", start="15:00"), "gas", "15:00")),
        ("not_instructed", (drop("commitments", resource="gas", start="20:00"), "gas", "20:00")),
        ("not_instructed", (drop("commitments", resource="gas", start="15:00"), "gas", "15:00")),
        ("not_instructed", (drop("commitments", resource="gas", action="DECOM"), "gas", "16:00")),
        ("instruction_span", instruction("START", "20:00", end="22:00")),
        ("uninstructed_start", (drop("commitments", resource="gas", start="20:00"), "gas", "20:00")),
        ("confirmation", instruction("DECOM", "16:00", confirmed="15:20")),
        ("unconfirmed_shutdown", instruction("DECOM", "16:00", confirmed=pd.NaT)),
        ("ignored_decommitment", real_time("gas", "16:00", flag="AtMLP")),
        (
            "cancellation",
            (
                copy_row("commitments", {"action": "CANCEL", "reason": ""}, resource="gas", start="20:00"),
                "gas",
                "20:00",
            ),
        ),
        ("flag", real_time("gas", "02:00", flag="")),
        ("flag_order", real_time("gas", "12:00", flag="AtZero")),
        ("flag_output", real_time("gas", "09:30", energy_mw=45.0)),
        ("reserve_offline", real_time("gas", "09:30", or_10s_mw=5.0)),
        ("reserve_offline", hourly(DAM, "gas", "09:00", or_10s_mw=5.0)),
        ("turbine_energy", hourly(DAM, "ST", "12:00", energy_mw=40.0)),
        ("turbine_energy", real_time("ST", "05:40", energy_mw=10.0)),
        ("turbine_reserve", real_time("CT", "08:00", or_10s_mw=10.0)),
        ("turbine_state", real_time("CT", "08:00", flag="SU")),
        ("turbine_commitment", instruction("COMMIT", "06:00", "ST", mw=60.0)),
        ("turbine_commitment", (drop("commitments", resource="CT", action="COMMIT"), "PSU", "06:00")),
        ("second_pass", passes(2, "gas", committed=False)),
        ("third_pass", passes(3, "gas", energy_mw=120.0)),
        ("guarantee_hours", (overpaid, "gas", "00:00")),
        ("books", (unbalanced, "", None)),
    ],
    "system": [
        ("minimum", real_time("slow", "05:00", energy_mw=9.9)),
        ("ramp_up", hourly(DAM, "slow", "05:00", energy_mw=40.1)),
        ("initial_counter", outset("falls", energy_mwh=999.0)),
        ("initial_counter", outset("battery", stored_mwh=99.0)),
        ("reserve_offer", real_time("cheap", "05:00", or_30r_mw=1.0)),
        ("reserve_ramp", hourly(DAM, "mid", "05:00", or_10n_mw=31.0)),
        ("reserve_room", real_time("mid", "05:00", energy_mw=571.0)),
        ("loading_point", real_time("mid", "05:00", energy_mw=24.0)),
        ("reserve_energy", hourly(DAM, "falls", "23:00", or_30r_mw=5.0)),
        ("forbidden_region", hourly(PD, "chute", "12:00", energy_mw=20.0)),
        ("forbidden_region", real_time("chute", "12:00", energy_mw=20.0)),
        ("hydro_starts", (two_stops, "chute", "04:05")),
        ("daily_limit", seen_at("falls", "08:00", real_time("falls", ("00:00", "08:00"), energy_mw=60.0))),
        (
            "daily_minimum",
            (
                restate("resources.slow", {"name": "slow", "type": "hydro", "max_mw": 80, "min_daily_energy": 1500}),
                "slow",
                "23:55",
            ),
        ),
        ("cascade_broken", seen_at("rapids", "12:55", real_time("rapids", ("12:00", "12:55"), energy_mw=61.0))),
        ("storage_missed", real_time("battery", "23:55", energy_mw=0.0, stored_mwh=19.0)),
        ("flow", flow("L1", mw=90.0)),
        ("flow_limit", flow("L1", limit=120.0)),
        ("idle_shadow_price", flow("L2", shadow_price=3.0)),
        ("substitute_price", price("spur", "12:30", lmp=5.0)),
        ("interchange", real_time("buy", "05:00", energy_mw=30.0)),
        ("undispatched", real_time("steady", "05:00", energy_mw=19.0)),
        ("stored_energy", real_time("battery", "05:00", stored_mwh=1.234)),
        ("storage_limits", hourly(DAM, "battery", "05:00", stored_mwh=41.0)),
        ("unreported_violation", (drop("violations", **SHORT), "system", "18:30")),
        ("unreported_violation", seen_at("L1", "05:00", real_time("cheap", "05:00", energy_mw=151.0))),
        ("unreported_violation", seen_at("NY", "05:00", hourly(DAM, "buy", "05:00", energy_mw=41.0))),
        ("unreported_violation", seen_at("system", "05:00", real_time("mid", "05:00", or_30r_mw=9.0))),
        ("unreported_violation", seen_at("falls to rapids", "09:00", hourly(PD, "rapids", "09:00", energy_mw=61.0))),
        ("unreported_violation", seen_at("battery", "23:00", hourly(DAM, "battery", "23:00", stored_mwh=19.0))),
        ("unreported_violation", (restate("resources.falls.max_daily_energy", 479), "falls", "23:00")),
        ("invented_violation", (copy_row("violations", {"constraint": "nisl"}, **SHORT), "system", "18:30")),
        ("penalty", (edit("violations", {"penalty": 2000.0}, **SHORT), "system", "18:30")),
        ("offer_passed_over", seen_at("mid", "05:00", price("main", "05:00", lmp=40.1))),
        ("offer_above_price", seen_at("cheap", "05:00", price("north", "05:00", lmp=4.9))),
        ("reserve_passed_over", seen_at("mid", "05:00", price("main", "05:00", or_30r=2.1))),
        ("reserve_above_price", seen_at("mid", "05:00", price("main", "05:00", or_10s=5.9))),
        ("shortage_price", price("main", "18:30", lmp=1000.0)),
        ("price_parts", price("north", "05:00", congestion=0.0)),
        ("price_part", price("north", "05:00", loss=0.0, congestion=-35.0)),
        ("price_part", price("spur", "05:00", lmp=41.0, congestion=1.0)),
        ("resource_price", real_time("mid", "05:00", lmp=41.0)),
        ("resource_price", real_time("mid", "05:00", lmp=math.nan)),
        ("intertie_price", real_time("buy", "05:00", lmp=40.0)),
        ("offer_passed_over", hourly(DAM, "buy", "05:00", lmp=40.0)),
        ("interchange_reserve", real_time("buy", "05:00", or_10n_mw=1.0)),
        ("zonal_price", price("ONTARIO", "05:00", lmp=40.0)),
        ("price_range", price("main", "18:30", lmp=30000.0)),
        ("reserve_price_order", price("spur", "05:00", or_10n=1.0)),
    ],
    "steam": [
        ("steam_derate", real_time("ST", "03:00", energy_mw=141.0)),
        ("steam_derate", real_time("ST", "03:00", or_10s_mw=1.0)),
        ("steam_derate", hourly(DAM, "ST", "03:00", energy_mw=141.0)),
        ("steam_derate", (restate("events.0.max_mw", 139), "ST", "02:00")),
        ("steam_minimum", (restate("events.2.min_mw", 101), "ST", "08:00")),
        ("turbine_energy", (restate("events.1.max_mw", 80), "CT2", "04:00")),
        ("pseudo_unit_price", real_time("P1", "03:00", lmp=99.0)),
        ("ramp_down", real_time("P2", "02:30", energy_mw=120.0)),
    ],
    "night": [
        ("stopped_for_good", (restate("resources.gas.mgbdt", 5), "gas", "20:00")),
        ("intertie_price", hourly(DAM, "buy", "05:00", lmp=20.0)),
        ("not_back", (never_started, "gas", "24:00")),
        ("ramp_profile", hourly("PD-20250624-1900", "gas", "23:00", energy_mw=20.0)),
        ("unreported_violation", (restate("network.nisl", 49), "system", "24:00")),
    ],
    "lingering": [
        ("reserve_offline", real_time("gas", "13:00", energy_mw=99.0)),
        ("kept_at_a_loss", (restate("resources.gas.leaves_at_a_loss", True), "gas", "08:00")),
    ],
    "pocket": [
        ("not_constrained", conduct("near", "10:00", congestion=24.0)),
        ("not_constrained", conduct("near", "10:00", condition="narrow")),
        ("not_constrained", (restate("settings.mitigation.enabled", False), "near", "10:00")),
        ("conduct_passed", conduct("near", "10:00", reference=50.0)),
        ("conduct_passed", (restate("settings.mitigation.broad.energy_dollars", 300), "dear", "10:00")),
        ("conduct_missed", (drop("mitigation", run=DAM), "dear", "13:00")),
        ("impact", conduct("dear", "13:00", mitigated=True)),
        ("impact", conduct("near", "10:00", lmp_as_offered=109.0)),
        ("mitigation_kept", conduct("near", "10:00", PD, condition="committed")),
        ("mitigation_kept", (drop("mitigation", run=PD, resource="gas"), "gas", "20:00")),
        ("offer_above_price", conduct("near", "10:00", PD, mitigated=False)),
        ("offer_passed_over", seen_at("near", "10:00", price("pocket", "10:00", lmp=300.0))),
        ("stray_row", conduct("near", "10:00", item="reserve")),
    ],
    "station": [
        ("metered", real_time("base", "10:00", metered_mw=399.0)),
        ("metered", real_time("CT1", "10:00", metered_mw=150.0)),
        ("metered", real_time("ST", "10:00", metered_mw=139.0)),
        ("ramp_up", seen_at("PSU1", "10:05", real_time("PSU1", "10:00", metered_mw=190.0))),
        ("compliance_missing", (restate("events.2.at", "10:30"), "CT1", "10:30")),
        ("compliance_invented", (restate("events.2.at", "11:30"), "CT1", "11:00")),
        ("compliance_row", (restate("settings.rules.deadband_mw", 16), "CT2", "11:00")),
        ("verbal_dispatch", (restate("events.3.mw", 149), "CT2", "13:05")),
        ("verbal_dispatch", (restate("events.4.mw", 301), "station", "16:05")),
        ("verbal_reserve", real_time("PSU2", "13:30", or_10s_mw=1.0)),
        ("advisory_ramp", advice("PSU1", "07:30", 21.0)),
        ("advisory_split", advice("ST", "07:50", 66.0)),
        ("advisory_steam", seen_at("PSU1", "07:20", advice("CT1", "07:40", 40.0))),
        ("missing_row", (drop("advisories", run="RT-20250624-0720", resource="ST"), "ST", "07:20")),
    ],
    "late": [
        ("counted_on_late", hourly(PD, "gas", "10:00", energy_mw=100.0)),
        ("below_mlp", hourly(PD, "gas", "12:00", energy_mw=99.0)),
    ],
}
CASES = [(market, check, *rest) for market, listed in CORRUPTIONS.items() for check, rest in listed]


@pytest.mark.parametrize("market", MARKETS)
def test_the_good_results_are_clean(market):
    assert [str(breach) for breach in audit(good(market))] == []


@pytest.mark.parametrize(("market", "check", "corrupt", "resource", "time"), CASES, ids=[case[1] for case in CASES])
def test_the_check_fires(market, check, corrupt, resource, time):
    found = [breach for breach in audit(corrupt(good(market))) if breach.check == check]
    assert any(breach.resource == resource and (time is None or breach.time == at(time)) for breach in found), found


def test_no_check_lacks_a_corruption():
    assert {case[1] for case in CASES} == set(CHECKS)


def test_the_manual_lists_every_check():
    manual = (Path(__file__).parents[2] / "docs" / "reference" / "audit.md").read_text(encoding="utf-8")
    assert [check for check in CHECKS if f"`{check}`" not in manual] == []
