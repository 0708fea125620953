"""N1: shortages and surpluses on the network, islands, outages within an hour, and negative reactances. By hand."""

import numpy as np
import pytest
from pytest import approx

import timeline
from engines.market.grid import with_most_lines_out
from tests.audit.good_results import edit
from tests.markets import column, day_ahead, generator, market
from timeline.audit import audit

KNOWN = "2025-06-22 00:00"
SKIP = {"type": "skip_run", "engine": "RT", "at": "00:05"}


def line(name, **more):
    return {"name": name, "from": name[0], "to": name[1], **more}


def triangle(**ab):
    """Equal reactances: of a MW from one bus to another, two thirds go direct."""
    return {"buses": ["a", "b", "c"], "lines": [line("ab", **ab), line("ac"), line("bc")]}


def loads(**mw):
    return [{"bus": bus, "actual": each} for bus, each in mw.items()]


def outage(name, at="00:00", **more):
    return {"type": "line_outage", "line": name, "at": at, "known_at": KNOWN, **more}


def first_half_hour(demand, resources, events=(), **more):
    """A DAM, a PD run and six RT runs, one of them skipped. The audit passes."""
    case = market(demand, resources, events=[SKIP, *events], **more)
    result = timeline.Simulation(case).run_until("00:30").result()
    assert set(result.runs.engine) == {"DAM", "PD", "RT"}
    assert [str(breach) for breach in audit(result, until="00:30")] == []
    return result


def always(table, name, /, **where):
    """The one value that a column has in every engine and period."""
    (value,) = set(np.round(column(table, name, **where), 2))
    return value


def flows(result):
    return {name: always(result.flows, "mw", name=name) for name in result.flows["name"].unique()}


def violations(result):
    rows = result.violations
    return {key: always(own, "amount") for key, own in rows.groupby(["constraint", "name"], observed=True)}


def test_a_shortage_is_shared_by_load_and_a_fixed_withdrawal_is_load():
    """A quarter of all load is shed: b takes 60 and c 240."""
    pump = {"name": "pump", "type": "fixed", "bus": "c", "output": -120}
    result = first_half_hour(loads(b=80, c=200), [generator("g", 20, 300), pump], network=triangle(limit=121))
    assert flows(result) == {"ab": 120, "ac": 180, "bc": 60}
    assert violations(result) == {("under_generation", "system"): 100}
    assert always(result.prices, "lmp") == 2000


@pytest.mark.parametrize("shortcuts", [True, False])
def test_a_line_that_binds_in_a_shortage_holds_back_its_generator_and_parts_the_prices(shortcuts):
    """b and c take equal MW, so ab carries half of g's output. One more MW on ab saves 2 x (30,000 - 20)."""
    changes = {"settings.solver.shortcuts": shortcuts, "settings.rules.price_cap": 1e6}
    result = first_half_hour(loads(b=150, c=150), [generator("g", 20, 500)], network=triangle(limit=100), set=changes)
    assert flows(result) == {"ab": 100, "ac": 100, "bc": 0}
    assert violations(result) == {("under_generation", "system"): 100}
    shadow = 2 * (30_000 - 20)
    for engine in ("DAM", "PD", "RT"):
        assert column(result.flows, "shadow_price", name="ab", engine=engine)[0] == approx(shadow, abs=0.1)
        lmps = [column(result.prices, "lmp", bus=bus, engine=engine)[0] for bus in ("a", "b", "c", "ONTARIO")]
        assert lmps == approx([20, 20 + shadow * 2 / 3, 20 + shadow / 3, 30_000], abs=0.1)


def test_a_small_pocket_overloads_its_line_since_shedding_by_share_costs_more():
    network = {"buses": ["a", "b"], "lines": [line("ab", limit=90)]}
    result = first_half_hour(loads(a=900, b=100), [generator("g", 20, 2000)], network=network)
    assert violations(result) == {("transmission", "ab"): 10}


def test_shed_load_takes_its_losses_with_it():
    """110 MW at the reference bus serve 100 at b, of the 200 wanted."""
    network = {"buses": ["a", {"name": "b", "loss_factor": -0.1}], "lines": [line("ab", limit=101)]}
    result = first_half_hour(loads(b=200), [generator("g", 20, 110)], network=network)
    assert (flows(result), violations(result)) == ({"ab": 100}, {("under_generation", "system"): 110})


def test_a_surplus_goes_to_the_load_and_with_no_load_comes_off_the_output():
    units = [generator("g", 20, 90, bus="b", must_run=90), generator("h", 20, 30, bus="c", must_run=30)]
    loaded = first_half_hour(loads(b=20, c=40), units, network=triangle(limit=99))
    assert flows(loaded) == {"ab": -16.67, "ac": 16.67, "bc": 33.33}  # b gives 90 - 40
    assert violations(loaded) == {("over_generation", "system"): 60}
    idle = first_half_hour(loads(a=0), units, network=triangle(limit=1))
    assert (flows(idle), violations(idle)) == ({"ab": 0, "ac": 0, "bc": 0}, {("over_generation", "system"): 120})


def test_a_shortage_greater_than_the_load_falls_on_the_exports():
    """RT must keep the 200 MW export with 60 MW of supply: b is shed whole, and the export gets the 60."""
    network = triangle(limit=150) | {"interties": [{"name": "NY", "bus": "c"}]}
    resources = [generator("g", 20, 400), {"name": "sell", "type": "export", "intertie": "NY", "bid": [[90, 200]]}]
    derate = {"type": "derate", "resource": "g", "max_mw": 60, "at": "00:00"}
    network["lines"][1]["limit"] = 155  # loaded in the plan, so RT states it
    result = first_half_hour(loads(b=50), resources, [derate], network=network)
    rows = result.flows.query("engine == 'RT'")
    assert [always(rows, "mw", name=name) for name in ("ab", "ac", "bc")] == [20, 40, 20]
    assert always(result.violations, "amount", engine="RT") == 190


def test_an_island_shares_its_own_shortage_with_no_loss_factors_and_is_billed_for_what_it_got():
    buses = ["a", {"name": "b", "loss_factor": 0.05}, {"name": "c", "loss_factor": -0.08}]
    network = {"buses": buses, "lines": [line("ab"), line("bc", limit=31)]}
    units = [generator("g", 30, 500), generator("diesel", 300, 40, bus="b")]
    result = first_half_hour(loads(a=200, b=25, c=75), units, [outage("ab")], network=network)
    assert (flows(result), violations(result)) == ({"ab": 0, "bc": 30}, {("under_generation", "b"): 60})
    assert [always(result.prices, part, bus="c") for part in ("lmp", "loss")] == [30, 0]
    statement = result.statement.set_index("resource").loc[["demand.a", "demand.b", "demand.c"]]
    assert statement["energy_mwh"].tolist() == [-100, -5, -15]
    assert statement["energy_revenue"].tolist() == [-3000, -150, -450]
    assert statement["residual"].tolist() == [0, 0, 0]


def test_the_audit_refuses_flows_that_leave_the_shortage_at_the_reference_bus():
    network = {"buses": ["a", "b"], "lines": [line("ab")]}
    result = first_half_hour(loads(b=300), [generator("g", 20, 100)], network=network)
    wrong = edit("flows", {"mw": 300.0}, engine="RT", start="00:10")(result)
    assert [breach.check for breach in audit(wrong, until="00:30")] == ["flow"]


@pytest.mark.parametrize(
    ("first", "second", "out"),
    [
        ("x...", "..x.", [True, False]),
        ("x...", "..xx", [False, True]),
        ("xxx.", "..xx", [True, True]),
        ("....", "...x", [False, True]),
    ],
)
def test_a_period_takes_the_outages_of_one_of_its_intervals(first, second, out):
    in_service = np.array([[mark == "." for mark in each] for each in (first, second)])
    assert (~with_most_lines_out(in_service)).tolist() == out


def test_outages_that_do_not_overlap_cut_nothing_off_in_an_hourly_run():
    """HE6 has ac out, which lasts longer, so all of c's 90 MW go round by b."""
    events = [outage("bc", "05:00", until="05:10"), outage("ac", "05:30", until="06:00")]
    result = day_ahead(loads(c=90), [generator("g", 20, 500)], network=triangle(), events=events)
    assert column(result.flows, "mw", hour_ending=6) == [90, 0, 90]
    assert (len(result.violations), result.audit()) == (0, [])


def test_a_series_capacitor_draws_flow_and_is_no_short_cut_to_a_substitute():
    """By c the path is 0.25 - 0.2, so it carries two thirds. From d, a is 0.15 away, and b and c further."""
    lines = [line("ab", limit=30), line("ac", reactance=0.25), line("cb", reactance=-0.2)]
    lines += [line("da", reactance=0.15), line("dc", reactance=0.16)]
    network = {"buses": ["b", "a", "c", "d"], "lines": lines}
    units = [generator("cheap", 20, 500, bus="a"), generator("dear", 50, 500)]
    result = first_half_hour(loads(b=200), units, [outage("da"), outage("dc")], network=network)
    assert flows(result) == {"ab": 30, "ac": 60, "cb": 60, "da": 0, "dc": 0}
    assert always(result.prices, "lmp", bus="d") == 20


def parallel(*reactances, **more):
    lines = [line(f"ab{number}", reactance=each) for number, each in enumerate(reactances)]
    return {"buses": ["a", "b"], "lines": lines, **more}


@pytest.mark.parametrize(
    ("network", "events", "said"),
    [
        (parallel(0), [], "lines.ab0.reactance: must be at least 1e-06 from zero"),
        (triangle(reactance=-0.2), [], "lines.ab.reactance: cancels the rest of its loop"),
        (parallel(0.1, -0.1, 0.3, contingencies=["ab2"]), [], "contingencies.*with 'ab2' out, .* of 'ab1' cancels"),
        (parallel(0.1, -0.1, 0.3), [outage("ab2")], "events.0: with 'ab2' out"),
        (parallel(0.1, -0.1, 0.3, 0.4, contingencies=["ab3"]), [outage("ab2")], "'ab2' and 'ab3' .one as a cont"),
        (parallel(0.1, -0.1, 0.3), [outage("ab2"), outage("ab0", known_at="00:00")], "with 'ab2' out"),
    ],
)
def test_reactances_that_leave_the_flows_undefined_are_refused(network, events, said):
    with pytest.raises(timeline.InputError, match=said):
        market(9, [generator("g", 1, 9)], network=network, events=events)


def test_outages_that_would_be_singular_only_together_may_follow_each_other():
    events = [outage("ab2", until="05:30"), outage("ab3", "05:30")]
    result = day_ahead(loads(b=9), [generator("g", 1, 9)], network=parallel(0.1, -0.1, 0.3, 0.4), events=events)
    assert column(result.flows, "mw", hour_ending=6) == [36, -36, 0, 9]
