"""U9, N3, N5: each resource's own price, and reserve over an intertie."""

import pytest
from pytest import approx

import timeline
from tests.markets import column, day_ahead, dispatched, generator, market, scheduled, until
from tests.report.cases import at
from timeline.audit import audit

NO_PD = {"settings.pre_dispatch.hours": "none", "settings.real_time.look_ahead": 1}


def buy(price, mw, **more):
    return {"name": "buy", "type": "import", "intertie": "NY", "offer": [[price, mw]], **more}


def sell(price, mw, **more):
    return {"name": "sell", "type": "export", "intertie": "NY", "bid": [[price, mw]], **more}


def tie(**limits):
    return {"interties": [{"name": "NY", **limits}]}


def paid(result, resource, item):
    return sum(column(result.settlement, "amount", resource=resource, item=item))


def test_both_sides_of_a_full_intertie_trade_at_its_price_and_load_gets_the_rent():
    result = day_ahead(400, [generator("gen", 50, 500), buy(20, 300), sell(30, 40)], network=tie(import_limit=100))
    assert [scheduled(result, name, "lmp")[0] for name in ("gen", "buy", "sell")] == [50, 20, 20]
    assert (paid(result, "buy", "dam_energy"), paid(result, "sell", "dam_energy")) == (24 * 140 * 20, -24 * 40 * 20)
    assert paid(result, "demand.main", "residual") == approx(24 * 100 * 30)
    assert not result.settlement["item"].str.contains("make_whole").any()
    assert result.audit() == []
    assert [at(result.plot.own_price(), line, "12:00") for line in ("DAM", "DAM at main")] == [20, 50]


def test_a_full_export_limit_raises_the_price():
    result = day_ahead(100, [generator("gen", 50, 500), sell(80, 300)], network=tie(export_limit=100))
    assert set(scheduled(result, "sell", "lmp")) == {80}


def test_a_limit_that_holds_nothing_back_makes_no_congestion():
    result = day_ahead(400, [generator("gen", 50, 500), buy(20, 100)], network=tie(import_limit=100))
    assert set(scheduled(result, "buy", "lmp")) == {50}


def test_the_nisl_is_in_the_price():
    """Imports climb 100 MW an hour to 250. While the NISL holds them back, their own offer is at the margin."""
    network = {**tie(), "nisl": 100, "initial_net_import": 0}
    result = day_ahead(400, [generator("gen", 50, 500), buy(20, 250)], network=network)
    assert scheduled(result, "buy")[:4] == approx([100, 200, 250, 250])
    assert scheduled(result, "buy", "lmp")[:4] == [20, 20, 50, 50]
    assert result.audit() == []


def test_a_shortage_in_ontario_does_not_hide_the_interties_price():
    result = day_ahead(700, [generator("gen", 50, 500), buy(20, 300)], network=tie(import_limit=100))
    assert (scheduled(result, "gen", "lmp")[0], scheduled(result, "buy", "lmp")[0]) == (2000, 20)


def test_rt_carries_the_plans_congestion_over_even_when_it_is_skipped():
    demand = [{"actual": {"00:00": 400, "00:10": 700}, "day_ahead": 400}]
    events = [
        {"type": "derate", "resource": "buy", "max_mw": 40, "at": "00:10"},
        {"type": "skip_run", "engine": "RT", "at": "00:15"},
    ]
    resources = [generator("gen", 50, 500), generator("peaker", 90, 500), buy(20, 300)]
    result = until("00:20", demand, resources, network=tie(import_limit=100), events=events, set=NO_PD)
    assert dispatched(result, "buy", "lmp") == [20, 20, 60, 20]  # the skipped run has the plan's prices
    assert paid(result, "buy", "rt_energy") == approx(-60 * (60 + 20) / 12)
    assert audit(result, "00:20") == []
    told = timeline.explain(result, "buy", "00:10")
    assert "the price at the intertie NY in DAM-20250624 was $20.00/MWh" in told
    assert "import limit of 100 MW" in told
    assert "made its price $60.00/MWh" in told


def test_runs_that_differ_only_in_an_interties_price_part_there():
    a, b = (
        day_ahead(400, [generator("gen", 50, 500), buy(each, 300)], network=tie(import_limit=100)) for each in (20, 25)
    )
    parting = timeline.compare(a, b).parting
    assert (parting.resource, parting.b) == ("buy", "energy is priced at $25.00/MWh at its intertie from 00:00")


def holder():
    return generator("gen", 50, 500, reserve_offers={"10N": [[40, 100]]})


def test_an_imports_reserve_takes_room_on_the_intertie():
    """A MW of the limit saves $39 as reserve, and only $30 as energy."""
    resources = [holder(), buy(20, 300, reserve_offers={"10N": [[1, 100]]})]
    events = [{"type": "set", "path": "network.interties.NY.import_limit", "value": 80, "at": "00:10"}]
    events += [{"type": "skip_run", "engine": "RT", "at": "00:05"}]
    more = {"network": tie(import_limit=100), "reserve": {"10T": 60}, "events": events, "set": NO_PD}
    result = until("00:15", 400, resources, **more)
    assert (scheduled(result, "buy")[0], scheduled(result, "buy", "or_10n_mw")[0]) == approx((40, 60))
    assert dispatched(result, "buy", "or_10n_mw") == approx([60, 60, 40])
    assert dispatched(result, "gen", "or_10n_mw") == approx([0, 0, 20])
    assert result.violations.empty
    assert audit(result, "00:15") == []


def test_an_export_gives_no_more_reserve_than_it_could_cut():
    resources = [holder(), sell(80, 30, reserve_offers={"10N": [[1, 100]]})]
    result = until("00:05", 100, resources, network=tie(), reserve={"10T": 60}, set=NO_PD)
    assert scheduled(result, "sell", "or_10n_mw")[0] == dispatched(result, "sell", "or_10n_mw")[0] == approx(30)
    assert audit(result, "00:05") == []


def test_a_trade_cannot_offer_synchronised_reserve():
    with pytest.raises(timeline.InputError, match=r"10S.*only 10N and 30R"):
        market(100, [buy(20, 100, reserve_offers={"10S": [[1, 10]]})], network=tie())


def test_a_pseudo_unit_is_priced_by_the_region_that_it_is_in():
    """The CT's bus is at $50, the ST's at $45. The ST has 48 of the MLP's 128 MW, 27 of the next 97, and the rest."""
    unit = {"name": "PSU", "offer": {"00:00": [[60, 250]], "01:00": [[10, 200]], "02:00": [[10, 250]]}}
    unit |= {"initial": {"mw": 128, "hours": 0}}
    unit |= {"combustion_turbine": {"name": "CT", "max_mw": 150, "mlp": 80, "mgbrt": 4}}
    steam = {"name": "ST", "bus": "far", "max_mw": 100, "mlp": [48], "duct_firing_mw": 25}
    plant = {"name": "plant", "type": "combined_cycle", "steam_turbine": steam, "pseudo_units": [unit]}
    buses, line = ["main", {"name": "far", "loss_factor": 0.1}], {"name": "L", "from": "far", "to": "main"}
    result = day_ahead(400, [generator("gen", 50, 500), plant], network={"buses": buses, "lines": [line]})
    assert scheduled(result, "PSU")[:3] == approx([128, 200, 250])
    assert scheduled(result, "PSU", "lmp")[:3] == approx([50 - 5 * 48 / 128, 50 - 5 * 27 / 97, 45], abs=1e-3)
    assert (scheduled(result, "CT", "lmp")[0], scheduled(result, "ST", "lmp")[0]) == (50, 45)
    assert result.audit() == []
