"""A participant's offer XML over a base case. Every document here is made up."""

import json
from pathlib import Path

import pytest

from tests.case.test_costs import plant
from tests.markets import DAM_ALONE, gas, generator, hydro, market, scheduled
from timeline import InputError, load_case, simulate
from timeline.cli import main
from timeline.importers.ieso_offers import import_ieso_offers

EXAMPLES = sorted((Path(__file__).parent / "offer_xml").glob("*.xml"))
REST = generator("rest", 200, 500)
TIES = {"interties": [{"name": "NY"}, {"name": "MI"}]}


def xml(**fields):
    """A list repeats its element."""
    return "".join(
        f"<{tag}>{xml(**value) if isinstance(value, dict) else value}</{tag}>\n"
        for tag, values in fields.items()
        for value in (values if isinstance(values, list) else [values])
    )


def hour(ending, price=40, mw=200, **fields):
    return {"Hour": ending, **fields, "PriceQuantity": [{"Price": price, "Quantity": each} for each in (0, mw)]}


def document(kind, name, date="2025-06-24", **fields):
    date = {"DeliveryDate": date} if isinstance(date, str) else {"Standing": date}
    return xml(**{kind: {"Date": date, "ForebayName" if "Forebay" in kind else "ResourceName": name, **fields}})


def energy(*hours, name="gas", side="GENERATOR", **fields):
    return document("RealtimeEnergyBidSubmit", name, BidOffer=side, Hourly=list(hours) or [hour(8)], **fields)


def daily(name="gas", **fields):
    return document("DailyDispatchBidSubmit", name, **fields)


def registered(name, kind):
    return xml(ResourceSet={"Resource": {"ResourceName": name, "ResourceType": kind}})


def at_eight(value, otherwise=()):
    otherwise = list(otherwise) if otherwise == () else otherwise
    return {"00:00": otherwise, "07:00": value, "08:00": otherwise}


@pytest.fixture
def imported(tmp_path):
    """The new case's entries by name, the case itself, and the notes."""

    def run(texts, *resources, names=(), **keys):
        paths = [tmp_path / f"{number}.xml" for number in range(1, len(texts) + 1)]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text)
        case, notes = import_ieso_offers(paths, market(300, [REST, *(resources or [gas()])], **keys), dict(names))
        return {each["name"]: each for each in case.to_dict()["resources"]}, case, "\n".join(notes)

    return run


def test_a_file_that_declares_utf_16_and_is_not(imported):
    entries, _, _ = imported(['<?xml version="1.0" encoding="utf-16"?>' + energy()])
    assert entries["gas"]["offer"] == at_eight([[40, 200]])


def test_the_examples_make_a_case_that_runs(tmp_path, capsys):
    forebays = [{"name": "UPPER", "resources": ["falls"]}, {"name": "LOWER", "resources": ["rapids"]}]
    base = market(300, [REST, hydro("falls", 5, 20), hydro("rapids", 5, 30)], DAM_ALONE, forebays=forebays)
    (tmp_path / "base.json").write_text(json.dumps(base.to_dict()))
    arguments = ["import", "ieso-offers", *EXAMPLES, "--base", tmp_path / "base.json", "--out", tmp_path / "mine.yaml"]
    assert main(list(map(str, arguments))) == 0
    said, case = capsys.readouterr().out, load_case(tmp_path / "mine.yaml")
    assert case.to_dict()["resources"][-1] == {
        "name": "DEMO-LT.G1",
        "type": "non_quick_start",
        "max_mw": 250,
        "offer": at_eight([[45, 100], [55, 250]]),
        "ramp": [[250, 5, 6]],
        "real_time_ramp": at_eight([[250, 4, 6]], [[250, 5, 6]]),
        "max_daily_energy": 3000,
        "reserve_offers": {"10S": at_eight([[4, 50]])},
        "reserve_ramp": 5,
        "reserve_loading_point": 100,
        "start_up": {"hot": 4000, "warm": 6000, "cold": 9000},
        "speed_no_load": 800,
        "mlp": 100,
        "mgbrt": 4,
        "mgbdt": {"hot": 4, "warm": 10, "cold": 48},
        "max_starts": 2,
        "lead_time": {"hot": 2, "warm": 3, "cold": 5},
        "ramp_to_mlp": {"hot": [50], "warm": [20, 70], "cold": [20, 70]},
        "initial": {"hours": 10},
    }
    assert case.to_dict()["cascades"] == [{"upstream": "UPPER", "downstream": "LOWER", "lag": 2, "ratio": 1.25}]
    assert (case.forebays[0].min_daily_energy, case.forebays[0].max_daily_energy) == ((200,), (1500,))
    for field in ("ThermalState", "RampUpEnergyToMlp", "ActAsMarketParticipant"):
        assert field in said and field in case.about
    assert scheduled(simulate(case), "falls")[0] == 20


def test_start_up_and_speed_no_load_keep_their_hours(imported):
    costs = {8: (3000, 100), 9: (5000, 100), 10: (5000, 300)}
    hours = [
        hour(at, StartUpOffer={"StartUpOfferHot": start}, SpeedNoLoadOffer=run) for at, (start, run) in costs.items()
    ]
    units, _, notes = imported([energy(*hours, hour(11))])
    assert units["gas"]["start_up"] == {"00:00": 3000, "08:00": 5000, "10:00": 0, "11:00": 5000}
    assert units["gas"]["speed_no_load"] == {"00:00": 100, "09:00": 300, "10:00": 0, "11:00": 300}
    assert "SpeedNoLoadOffer is given in only some" in notes and "StartUpOffer lacks some of hot" in notes


def test_soap_and_sets_are_unwrapped_whatever_their_prefix(imported):
    inner = f"<RealtimeEnergyBidSet>{energy()}{energy(name='rest')}</RealtimeEnergyBidSet>"
    inner = inner.replace("<", "<m:").replace("<m:/", "</m:")
    units, *_ = imported([f'<s:Envelope xmlns:s="a" xmlns:m="b"><s:Header/><s:Body>{inner}</s:Body></s:Envelope>'])
    assert units["gas"]["offer"] == units["rest"]["offer"] == at_eight([[40, 200]])


def test_dated_beats_standing_and_later_beats_earlier_by_hour(imported):
    cancel = document("RealtimeEnergyBidCancel", "gas", BidOffer="GENERATOR", Hourly={"Hour": 5})
    texts = [
        energy(hour(3, 30), hour(4, 30)),
        energy(hour(4, 40)),
        cancel,
        energy(hour(2, 20), hour(3, 20), date={"DayOfWeek": "TUE"}),
        energy(*(hour(each, 10) for each in range(1, 7)), date={"DayOfWeek": "ALL", "ExpiryDate": "2025-06-24"}),
        energy(hour(1, 99), date={"DayOfWeek": "MON"}),
        energy(hour(1, 99), date={"DayOfWeek": "ALL", "ExpiryDate": "2025-06-23"}),
    ]
    _, case, notes = imported(texts)
    offer = case.resources[1].offer
    assert [offer.at(12 * each) and offer.at(12 * each)[0][0] for each in range(7)] == [10, 20, 30, 40, (), 10, ()]
    assert "standing MON are outside the case's days" in notes


def test_a_day_with_no_document_keeps_the_base_case(imported):
    texts = [energy(hour(8, SpeedNoLoadOffer=5), date="2025-06-25", MaxDailyEnergyLimit=900)]
    texts += [daily(date=f"2025-06-{day}", MinGenBlockRunTime=hours) for day, hours in ((25, 6), (24, 3))]
    units, _, notes = imported(texts, gas(max_daily_energy=700, speed_no_load=9), days=2)
    offer = {"00:00": [[50, 200]], "2025-06-25 00:00": [], "2025-06-25 07:00": [[40, 200]], "2025-06-25 08:00": []}
    assert units["gas"] == gas(
        offer=offer, max_daily_energy=[700, 900], speed_no_load={"00:00": 9, "2025-06-25 00:00": 5}, mgbrt=3
    )
    assert "MinGenBlockRunTime is not the same on every day" in notes and "base case's start_up stay" in notes


def test_a_plants_documents_go_to_its_pseudo_unit_and_turbines(imported):
    texts = [
        energy(hour(8, mw=150), name="A.PSU", side="PSEUDO-UNIT", ThermalState="HOT"),
        daily("CT1", SingleCycleMode="true", MinLoadingPoint=60, MinGenBlockDownTime=down(2, 8, 30)),
        daily("ST", MinLoadingPoint=[20, 45], MinGenBlockRunTime=4),
    ]
    units, _, notes = imported(texts, plant(), names={"A.PSU": "PSU1"})
    first, steam = units["plant"]["pseudo_units"][0], units["plant"]["steam_turbine"]
    assert (first["offer"], first["initial"], steam["mlp"]) == (at_eight([[40, 150]]), {"hours": 2}, [20, 45])
    assert (first["combustion_turbine"]["mlp"], first["combustion_turbine"]["single_cycle"]) == (60, True)
    assert "MinGenBlockRunTime is left out, since type steam turbine has no key for it: ST" in notes


def down(*hours):
    return {f"MinGenBlockDownTime{state}": each for state, each in zip(("Hot", "Warm", "Cold"), hours, strict=True)}


def test_a_trade_at_two_tie_points_is_two_resources(imported):
    hours = hour(8, TiePoint="NYSI", NercTag="x1"), hour(9, 30, TiePoint="MI", CapacityTransaction="true")
    reserve = hour(9, 2, 50, TiePoint="MI", ReserveLoadPoint=0)
    texts = [
        energy(*hours, name="buy", side="INJECTION"),
        document("OperatingReserveBidSubmit", "buy", BidOffer="INJECTION", ReserveClass="30R", Hourly=reserve),
    ]
    units, _, notes = imported(texts, names={"NYSI": "NY"}, network=TIES)
    assert (units["buy"]["intertie"], units["buy"]["offer"]) == ("NY", at_eight([[40, 200]]))
    assert (units["buy.MI"]["intertie"], units["buy.MI"]["offer"]["08:00"]) == ("MI", [[30, 200]])
    assert units["buy.MI"]["reserve_offers"]["30R"]["08:00"] == [[2, 50]]
    assert "NercTag is left out" in notes and "CapacityTransaction is left out" in notes


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ([energy(name="new", side="LOAD")], {"type": "dispatchable_load", "bid": at_eight([[40, 200]])}),
        ([energy(name="new", side="PRICE-RESPONSIVE-LOAD")], {"load": at_eight(200, 0)}),
        ([energy(hour(8, VirtualZoneName="far"), name="new", side="VIRTUAL-LOAD")], {"bus": "far"}),
        ([energy(name="new"), registered("new", "QS_OTHER")], {"type": "quick_start", "max_mw": 200}),
        ([energy(hour(8, ForecastQuantity=70), name="new")], {"type": "variable", "available": at_eight(70, 200)}),
        (
            [
                energy(hour(8, HourlyMustRun=9), name="new"),
                daily("new", ForbiddenRegion={"LowerBound": 20, "UpperBound": 30}),
            ],
            {"type": "hydro", "must_run": at_eight(9, 0), "forbidden_regions": [[20, 30]]},
        ),
        (
            [document("ScheduleBidSubmit", "new", ScheduleType="NONDLOAD", Hourly={"Hour": 8, "Quantity": 12.5})],
            {"type": "fixed", "output": at_eight(-12.5, 0)},
        ),
    ],
)
def test_a_resource_that_the_base_case_lacks_is_added(imported, texts, expected):
    network = {"buses": ["main", "far"], "lines": [{"name": "L", "from": "far", "to": "main"}]}
    units, _, notes = imported(texts, network=network)
    assert {key: units["new"][key] for key in expected} == expected
    assert "Not in the base case, so added" in notes


def test_a_forecast_is_only_the_dams(imported):
    wind = generator("wind", 0, 200, type="variable", available=50)
    units, *_ = imported([energy(hour(8, ForecastQuantity=70), name="wind")], wind)
    assert units["wind"]["available"] == {"actual": 50, "day_ahead": at_eight(70, 50)}


def test_a_must_run_commits_a_non_quick_start_unit_in_the_dam(imported):
    hours = [hour(each, 300, HourlyMustRun=120 * (each in (8, 9))) for each in range(1, 25)]
    _, case, _ = imported([energy(*hours)], set=DAM_ALONE)
    assert scheduled(simulate(case), "gas")[6:10] == [0, 120, 120, 0]


def test_whatever_is_not_carried_is_named(imported):
    reserve = hour(8, 2, 50, ReserveLoadPoint=80)
    texts = [
        energy(hour(8, MinHourlyOutput=5, Reason="X"), MinDailyEnergyLimit=9, MaxDailyEnergyLimitReason="Y"),
        document("OperatingReserveBidSubmit", "gas", BidOffer="GENERATOR", ReserveClass="10N", Hourly=reserve),
        document("ScheduleBidSubmit", "new", ScheduleType="SELFGEN", Hourly={"Hour": 8, "ZeroPrice": 1, "Quantity": 1}),
        daily(SingleCycleMode="false", OtherReason="fuel"),
        document("ForebayBidSubmit", "UPPER", MaxDailyEnergyLimit=5),
        "<BilateralBidSubmit/>",
        energy(name="mill", side="LOAD"),
        registered("mill", "HOURLY_DEMAND_RESPONSE"),
    ]
    units, _, notes = imported(texts)
    fields = (
        "MinHourlyOutput Reason MinDailyEnergyLimit MaxDailyEnergyLimitReason ZeroPrice SingleCycleMode OtherReason"
    )
    assert all(f"\n{field} is left out" in notes for field in fields.split())
    for words in ("ReserveLoadPoint of 10N", "MaxDailyEnergyLimit left out", "BilateralBidSubmit", "demand response"):
        assert words in notes
    assert "mill" not in units


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (energy(hour(8), hour(8)), r"1.xml, line \d+: <Hourly> repeats hour 8"),
        (energy(hour(0)), "<Hour> is '0'; write an hour ending"),
        (energy(hour(8, "1,000")), "<Price> is '1,000'; write a number"),
        (energy(hour(8, SpeedNoLoad=5)), "<SpeedNoLoad> does not belong in <Hourly>; did you mean 'SpeedNoLoadOffer'"),
        (energy({"Hour": 8}), "<Hourly> has no <PriceQuantity>"),
        (energy(hour(8, 2500)), "1.xml, line 1: resources.gas.offer: at 07:00: the price 2500 is outside"),
        (energy(hour(8, mw=60)), "1.xml, line 1: .*short of the MLP of 100"),
        (daily(MinGenBlockDownTime=down(9, 8, 30)), "1.xml, line 1: .*mgbdt: must not fall"),
        (energy(date="2025-07-01"), "the documents are for 2025-07-01, but the base case is of 2025-06-24"),
        (energy(name="gaz"), "has no 'gaz', and its documents do not tell its type; .* did you mean 'gas'"),
        (energy(name="P1", side="PSEUDO-UNIT"), "does not say which plant"),
        (energy(side="LOAD"), "gas is LOAD, but the case's gas is non_quick_start"),
        (energy(hour(8, TiePoint="PQ"), name="buy", side="INJECTION"), "has no intertie 'PQ'"),
        (energy()[:-9], r"1.xml, line \d+: is not XML"),
        ("<BidProcessingStatus/>", "<BidProcessingStatus> is not a submission"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "has a DOCTYPE"),
    ],
)
def test_faults_name_their_place(imported, text, said):
    with pytest.raises(InputError, match=said):
        imported([text])


def test_a_map_that_nothing_uses_is_refused(imported):
    with pytest.raises(InputError, match="--map G2: no document"):
        imported([energy()], names={"G2": "rest"})
