import datetime as dt

import numpy as np
import pytest

from tests.ieso.reports import (
    BEFORE,
    DAY,
    DEMAND,
    SHARED,
    build,
    document,
    generator_xml,
    listed,
    needs_shared,
    notes_of,
    price_xml,
    resource,
    tables,
    write,
)
from timeline.errors import InputError
from timeline.ieso.notes import Notes
from timeline.ieso.readings import Kind
from timeline.ieso.reports import Reports, files_in


def without(folder, *names):
    return write(folder, {name: rows for name, rows in tables().items() if name not in names})


def read(folder, date=DAY):
    return Reports(files_in(folder), [date], Notes())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_daily_xml_gives_the_same_case_as_the_monthly_and_yearly_tables(encoding, tmp_path):
    folder = without(tmp_path / "xml", "generators", "interties")
    for date in BEFORE, DAY:
        (folder / f"{date}.xml").write_text(generator_xml(date), encoding=encoding)
    schedules = listed("Schedules", "Schedule", [200] * 24, value="Export").replace(
        "<Export>", "<Import>0</Import><Export>"
    )
    flows = "".join(listed("", "Actual", [mw] * 24, value="Flow") for mw in [200, 220] * 6)
    tie = f"<IntertieZoneName>NEW-YORK</IntertieZoneName>{schedules}<Actuals>{flows}</Actuals>"
    (folder / "ties.xml").write_text(
        document("IntertieScheduleFlow", f"<Date>{DAY}</Date><IntertieZone>{tie}</IntertieZone>")
    )
    assert build(folder).case == build(write(tmp_path / "csv", tables())).case


def test_a_report_that_stops_early(tmp_path):
    path = without(tmp_path, "generators") / "today.xml"
    path.write_text(generator_xml(DAY, hours=23))
    built = build(tmp_path)
    assert "no unit has output for HE24" in notes_of(built)
    gas = built.extras["observed"].query("name == 'gas'")["observed"]
    assert gas.isna().tolist() == [False] * 23 + [True]
    path.write_text(generator_xml(DAY, hours=14))
    with pytest.raises(InputError, match=r"today\.xml: no unit has output for HE15-24 .*stops early"):
        build(tmp_path)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text.replace("\n", '<!DOCTYPE a [<!ENTITY b "c">]>', 1), "declares XML entities"),
        (lambda text: text[:2000], "damaged or cut short"),
        (lambda text: text.replace(">880<", ">NaN<"), "DARLINGTON-G1, HE1: 'NaN' is not a number"),
        (lambda text: text.replace("<Hour>2<", "<Hour>1<"), "DARLINGTON-G1: HE1 is given twice"),
        (lambda text: text.replace("<Hour>24<", "<Hour>0<"), "'0' is not an hour"),
        (lambda text: text.replace("<FuelType>NUCLEAR", "<FuelType>"), "has no <FuelType>"),
    ],
)
def test_bad_xml_is_refused_by_name(spoil, cause, tmp_path):
    (without(tmp_path, "generators") / "units.xml").write_text(spoil(generator_xml(DAY)))
    with pytest.raises(InputError, match=rf"units\.xml.*{cause}"):
        build(tmp_path)


def test_the_highest_version_has_the_last_word(tmp_path):
    for version in 9, 10, 2:
        hours = [version] * (24 if version == 2 else 23)
        (tmp_path / f"PUB_x_v{version}.xml").write_text(price_xml("PredispHourlyOntarioZonalPrice", DAY, hours))
    assert read(tmp_path).values(Kind.PD_PRICE, DAY, "ONTARIO").tolist() == [10] * 23 + [2]


def test_real_time_prices_in_both_schemas(tmp_path):
    new = "".join(f"<ZonalPrice><Interval>{at}</Interval><LmpCap>{at}</LmpCap></ZonalPrice>" for at in range(1, 13))
    old = "".join(
        f"<RealTimePriceComponents><OntarioZonalPrice>{part}</OntarioZonalPrice>"
        + "".join(
            f"<OntarioZonalPriceInterval{at}><Interval{at}>{at * size}</Interval{at}></OntarioZonalPriceInterval{at}>"
            for at in range(1, 13)
        )
        + "</RealTimePriceComponents>"
        for part, size in (("Zonal Price", 2), ("Energy Loss Price", 0))
    )
    bodies = {
        "new": f"<DeliveryDate>{DAY}</DeliveryDate><DeliveryHour>1</DeliveryHour>{new}",
        "old": f"<DeliveryDate>For {DAY} - Hour 2</DeliveryDate>{old}",
        "part": f"<DeliveryDate>{DAY}</DeliveryDate><DeliveryHour>3</DeliveryHour>{new.replace('Cap>12<', 'Cap><')}",
    }
    for name, body in bodies.items():
        (tmp_path / name).write_text(document("RealtimeOntarioZonalPrice", body))
    np.testing.assert_equal(read(tmp_path).values(Kind.RT_PRICE, DAY, "ONTARIO")[:3], [6.5, 13, np.nan])


@pytest.mark.parametrize("schema", ["Adequacy2", "Adequacy3"])
def test_the_dam_sees_only_forecasts_made_before_it_began(schema, tmp_path):
    write(tmp_path, tables())
    for created, extra in (f"{BEFORE}T09:00:00", 100), (f"{DAY}T23:00:00", 20):
        parts = {"ForecastOntDemand": [mw + extra for mw in DEMAND], "TotalORReserve": [1500 + extra] * 24}
        body = "".join(listed(tag, "Demand", values, "DeliveryHour") for tag, values in parts.items())
        (tmp_path / f"{extra}.xml").write_text(document(schema, f"<DeliveryDate>{DAY}</DeliveryDate>{body}", created))
    wind = f"<ForecastDate>{DAY}</ForecastDate>" + listed("", "ForecastInterval", [55] * 24, "ForecastHour", "MWOutput")
    body = (
        "<OrganizationData><OrganizationType>MARKET PARTICIPANT</OrganizationType><FuelData><FuelType>Wind</FuelType>"
        f"<ResourceData><ZoneName>OntarioTotal</ZoneName><EnergyForecast>{wind}</EnergyForecast></ResourceData>"
        "</FuelData></OrganizationData>"
    )
    (tmp_path / "wind.xml").write_text(document("VGForecastSummary", body, f"{BEFORE}T08:55:00"))
    built = build(tmp_path)
    toronto = built.case["demand"][0]
    first = [toronto[key][0] for key in ("actual", "pre_dispatch", "day_ahead")]
    assert first == pytest.approx([0.55 * 1945, 0.55 * 1965, 0.55 * 2045], abs=0.06)
    assert built.case["reserve"] == {"10S": 237, "10T": 945, "30T": 1600}
    assert "another 30T requirement in HE1-24" in notes_of(built, "info")
    assert resource(built, "K2WIND")["available"] == {"actual": 100, "pre_dispatch": 110, "day_ahead": 55}


@needs_shared
@pytest.mark.parametrize(
    ("file", "date", "kind", "name", "index", "value"),
    [
        ("PUB_Adequacy2_20250228.xml", "2025-02-28", Kind.LATER_FORECAST, "peak", 0, 15734),
        ("PUB_Adequacy2_20250228.xml", "2025-02-28", Kind.RESERVE, "10S", 0, 250),
        ("PUB_DAHourlyOntarioZonalPrice_20260528.xml", "2026-05-28", Kind.DAM_PRICE, "ONTARIO", 0, 17.76),
        ("PUB_GenOutputCapability.xml", "2024-02-14", Kind.OUTPUT, "BRUCEA-G1", 0, 806),
        ("PUB_IntertieScheduleFlow_20170630.xml", "2017-06-30", Kind.EXPORT, "MANITOBA", 0, 0),
        ("PUB_PredispHourlyOntarioZonalPrice_20261014_v1.xml", "2026-10-14", Kind.PD_PRICE, "ONTARIO", 0, 39.33),
        ("PUB_RealtimeOntarioZonalPrice_2026100101_v12.xml", "2026-10-01", Kind.RT_PRICE, "ONTARIO", 0, 30.39),
        ("PUB_RealtimeTotals_2026092808_v12.xml", "2026-09-28", Kind.FIVE_MINUTE_DEMAND, "ONTARIO", 84, 16087.9),
    ],
)
def test_published_samples(file, date, kind, name, index, value):
    date = dt.date.fromisoformat(date)
    reports = Reports(SHARED.glob(f"samples/*/{file}"), [date], Notes())
    assert reports.values(kind, date, name)[index] == pytest.approx(value, abs=0.01)


@needs_shared
def test_the_published_solar_forecast_starts_at_its_first_hour():
    date = dt.date(2025, 2, 28)
    reports = Reports(SHARED.glob("samples/raw/PUB_VG*"), [date], Notes())
    assert np.isfinite(reports.values(Kind.LATER_FORECAST, date, "solar")).tolist() == [False] * 9 + [True] * 15
    assert not reports.readings(Kind.DAY_AHEAD_FORECAST, date)
