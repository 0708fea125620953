"""Small invented reports in the IESO's layouts. Supply is 50 MW short of demand in every hour."""

import copy
import csv
import datetime as dt
from pathlib import Path

import pytest

from timeline.ieso.days import days_from
from timeline.ieso.notes import Notes
from timeline.ieso.reports import files_in
from timeline.replays.building import build_replay
from timeline.replays.inputs.gas_prices import GasPrices
from timeline.replays.parameters import Parameters

SHARED = Path(__file__).resolve().parents[3] / "shared" / "ieso"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the IESO's reports are not part of the project")

DAYS = [dt.date(2025, 7, day) for day in (14, 15, 16)]
BEFORE, DAY, AFTER = DAYS
ZONES = ["Northwest", "Northeast", "Ottawa", "East", "Toronto", "Essa", "Bruce", "Southwest", "Niagara", "West"]
PARAMETERS = Parameters(
    heat_rate=6,
    daily_slope=1.5,
    hourly_slope=2,
    peak_premium=0.2,
    scarcity=200,
    memory=0.4,
    hydro_swing=0.5,
    midnight_carry=0.7,
)


def peaking(night, day):
    return [day if 8 <= hour < 20 else night for hour in range(24)]


UNITS = {  # fuel, capability, output
    "DARLINGTON-G1": ("NUCLEAR", [870] * 24, [880] * 24),
    "BECK2": ("HYDRO", [1500] * 24, peaking(900, 1200)),
    "ABKENORA": ("HYDRO", [11] * 24, [15] * 24),
    "HALTONHILLS-LT.G1": ("GAS", [230] * 24, peaking(140, 200)),
    "HALTONHILLS-LT.G2": ("GAS", [230] * 24, peaking(0, 150)),
    "HALTONHILLS-LT.G3": ("GAS", [299] * 24, peaking(70, 160)),
    "YORKCGS-G1": ("GAS", [233] * 24, [0] * 24),
    "K2WIND": ("WIND", [270] * 24, [100] * 24),
}
EXPORT, FLOW, SHORT = 200, 210, 50
DEMAND = peaking(1945, 2545)  # 2,105 and 2,705 of output, less the flow, and 50 more


def units(changes=None):
    return copy.deepcopy({name: list(unit) for name, unit in (UNITS | (changes or {})).items()})


def titled(title, header, rows):
    return [[f"\\\\{title}"], ["\\\\Created at 2025-08-01 07:30:13"], ["\\\\For 2025"], *header, *rows]


def generator_rows(by_day):
    rows = []
    for date, listed in by_day.items():
        for name, (fuel, capability, output) in listed.items():
            lines = {"Capability": capability}
            if fuel in ("WIND", "SOLAR"):
                lines = {"Available Capacity": capability, "Forecast": [110] * 24}
            rows += [[date, name, fuel, what, *mw, ""] for what, mw in (lines | {"Output": output}).items()]
    header = ["Delivery Date", "Generator", "Fuel Type", "Measurement", *(f"Hour {hour}" for hour in range(1, 25))]
    return titled("Generator Output Capability Month Report", [header], rows)


def tables(today=None, days=DAYS):
    """Each report as rows. `today` replaces the units of the day that is replayed."""
    hours = [(date, hour + 1, mw) for date in days for hour, mw in enumerate(DEMAND)]
    ties = [["", "", *["NEW-YORK"] * 3, *["Total"] * 3], ["Date", "Hour", *["Imp", "Exp", "Flow"] * 2]]
    return {
        "generators": generator_rows({date: today if today and date == DAY else UNITS for date in days}),
        "demand": titled(
            "Hourly Demand Report",
            [["Date", "Hour", "Market Demand", "Ontario Demand"]],
            [[date, hour, mw + EXPORT, mw] for date, hour, mw in hours],
        ),
        "zonal": titled(
            "Hourly Zonal Demand Report",
            [["Date", "Hour", "Ontario Demand", *ZONES]],
            [[date, hour, 9999, *(1100 if zone == "Toronto" else 100 for zone in ZONES)] for date, hour, _ in hours],
        ),
        "interties": titled("Intertie Report", ties, [[date, hour, *[0, EXPORT, FLOW] * 2] for date, hour, _ in hours]),
        "prices": [
            ["date", "hour_ending", "market", "location", "price"],
            *([date, hour, "DAM", "ONTARIO", round(mw / 50 + date.day - 14, 2)] for date, hour, mw in hours),
            *([date, hour, "RT", "TORONTO", 30.25] for date, hour, _ in hours),
        ],
    }


def write(folder, reports, cell=str, encoding="utf-8", **dialect):
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in reports.items():
        with (folder / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, **dialect).writerows([cell(value) for value in row] for row in rows)
    return folder


def build(folder, first=DAY, last=None, gas=4, pinned=False, seed=None):
    notes = Notes()
    return build_replay(
        files_in(folder), days_from(first, last or first), GasPrices(gas, notes), PARAMETERS, notes, pinned, seed
    )


def resource(built, name):
    return next(entry for entry in built.case["resources"] if entry["name"] == name)


def notes_of(built, level="warning"):
    notes = built.extras["data_notes"]
    return "\n".join(f"{row.subject}: {row.note}" for row in notes[notes["level"] == level].itertuples())


def document(name, body, created="2025-07-16T00:16:40"):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<Document docID="{name}" xmlns="http://www.ieso.ca/schema">'
        f"<DocHeader><CreatedAt>{created}</CreatedAt></DocHeader><DocBody>{body}</DocBody></Document>"
    )


def listed(outer, item, values, hour="Hour", value="EnergyMW"):
    items = "".join(f"<{item}><{hour}>{at}</{hour}><{value}>{mw}</{value}></{item}>" for at, mw in enumerate(values, 1))
    return f"<{outer}>{items}</{outer}>" if outer else items


def generator_xml(date, reported=UNITS, hours=24):
    body = ""
    for name, (fuel, capability, output) in reported.items():
        body += (
            f"<Generator><GeneratorName>{name}</GeneratorName><FuelType>{fuel}</FuelType>"
            + listed("Outputs", "Output", output[:hours])
            + listed("Capabilities", "Capability", ([110] * 24 if fuel == "WIND" else capability)[:hours])
            + listed("Capacities", "AvailCapacity", capability[:hours])
            + "</Generator>"
        )
    return document("GenOutputCapability", f"<Date>{date}</Date><Generators>{body}</Generators>")


def price_xml(name, date, prices, created="2025-07-14T12:31:00"):
    hours = listed("", "HourlyPriceComponents", prices, "PricingHour", "ZonalPrice")
    return document(name, f"<DeliveryDate>{date}</DeliveryDate>{hours}", created)


def zonal_xml(date, prices):
    """DAHourlyZonal, with each zone's price flat through the day."""

    def component(name, price):
        hours = listed("", "DeliveryHour", [price] * 24, value="LMP")
        return f"<Components><PriceComponent>{name}</PriceComponent>{hours}</Components>"

    zones = "".join(
        f"<TransactionZone><ZoneName>{zone}:HUB</ZoneName>"
        f"{component('Energy Loss Price', 1)}{component('Zonal Price', price)}</TransactionZone>"
        for zone, price in prices.items()
    )
    return document("DAHourlyZonal", f"<DeliveryDate>{date}</DeliveryDate>{zones}")


def real_time_xml(date, hour, price, zone=None):
    """An hour of RealtimeOntarioZonalPrice, or with a zone of RealtimeZonalEnergyPrices."""
    when = f"<DeliveryDate>{date}</DeliveryDate><DeliveryHour>{hour}</DeliveryHour>"
    if zone is None:
        return document(
            "RealtimeOntarioZonalPrice", when + listed("", "ZonalPrice", [price] * 12, "Interval", "LmpCap")
        )
    intervals = listed("", "IntervalPrice", [price] * 12, "Interval", "ZonalPrice")
    body = f"<ZonalPrices><TransactionZone><ZoneName>{zone}:HUB</ZoneName>{intervals}</TransactionZone></ZonalPrices>"
    return document("RealtimeZonalEnergyPrices", when.upper() + body)
