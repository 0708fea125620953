"""The reports that come as XML, told apart by the root's docID."""

import datetime as dt
import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from timeline.case.clock import EST, INTERVALS_PER_HOUR
from timeline.case.values import Array
from timeline.errors import InputError
from timeline.ieso.days import dam_begins
from timeline.ieso.readings import ONTARIO, VARIABLE_FUELS, Kind, Reading

_IN_CAPITALS = {"DELIVERYDATE": "DeliveryDate", "DELIVERYHOUR": "DeliveryHour"}


def issued_at(text: str) -> dt.datetime | None:
    """When a report says that it was made, from its first lines."""
    try:
        issued = dt.datetime.fromisoformat("".join(re.findall(r"CreatedAt>\s*([^<\s][^<]*)", text[:3000])[:1]).strip())
    except ValueError:
        return None
    return issued if issued.tzinfo else issued.replace(tzinfo=EST)


class _Report:
    def __init__(self, root: Element, name: str, issued: dt.datetime | None) -> None:
        self.root, self.name, self.issued = root, name, issued
        for element in root.iter():  # the IESO has two namespaces
            tag = element.tag.rpartition("}")[2]
            element.tag = _IN_CAPITALS.get(tag, tag)

    def text(self, parent: Element, path: str) -> str:
        if not (text := parent.findtext(path, "").strip()):
            raise InputError(f"{self.name}: <{parent.tag}> has no <{path.rpartition('/')[2]}>")
        return text

    def date(self, parent: Element, path: str) -> dt.date:
        text = self.text(parent, path)
        try:
            return dt.date.fromisoformat(text.removeprefix("For ")[:10])
        except ValueError:
            raise InputError(f"{self.name}: {text!r} is not a date of the form YYYY-MM-DD") from None

    @property
    def day(self) -> dt.date:
        return self.date(self.root, "*/Date" if self.root.find("*/Date") is not None else "*/DeliveryDate")

    def number(self, text: str | None, what: str) -> float:
        if not (text := (text or "").strip()):
            return math.nan
        if not re.fullmatch(r"[-+]?(\d{1,9}(\.\d*)?|\.\d+)([eE]-\d+)?", text):
            raise InputError(f"{self.name}, {what}: {text[:60]!r} is not a number")
        return float(text)

    def hour(self, text: str, what: str) -> int:
        if (hour := self.number(text, what)) not in range(1, 25):
            raise InputError(f"{self.name}, {what}: {text!r} is not an hour from 1 to 24")
        return int(hour) - 1

    def hourly(self, items: Iterable[Element], hour: str, value: str, what: str, most: int = 1) -> Array:
        """Each hour's value, or the mean of up to `most` of them."""
        found: list[list[float]] = [[] for _ in range(24)]
        for item in items:
            index = self.hour(self.text(item, hour), what)
            if not math.isnan(number := self.number(item.findtext(value), f"{what}, HE{index + 1}")):
                found[index].append(number)
            if len(found[index]) > most:
                raise InputError(f"{self.name}, {what}: HE{index + 1} is given twice")
        return np.array([sum(values) / len(values) if values else math.nan for values in found])

    def precedes_the_dam(self, date: dt.date) -> bool:
        if self.issued is None:
            raise InputError(f"{self.name}: <CreatedAt> {self.text(self.root, '*/CreatedAt')[:60]!r} is not a time")
        return self.issued <= dam_begins(date)

    def forecast(self, date: dt.date, name: str, values: Array) -> Iterator[Reading]:
        yield Reading(Kind.LATER_FORECAST, date, name, values, issued=self.issued)
        if self.precedes_the_dam(date):
            yield Reading(Kind.DAY_AHEAD_FORECAST, date, name, values, issued=self.issued)


def _generators(report: _Report) -> Iterator[Reading]:
    day, seen = report.day, set()
    for unit in report.root.iter("Generator"):
        name, fuel = report.text(unit, "GeneratorName").upper(), report.text(unit, "FuelType").lower()
        if name in seen:
            raise InputError(f"{report.name}: the generator {name} is given twice")
        seen.add(name)
        lists = {Kind.OUTPUT: "Outputs", Kind.CAPABILITY: "Capabilities"}
        if fuel in VARIABLE_FUELS:  # what this report calls their capability is the forecast
            lists |= {Kind.UNIT_FORECAST: "Capabilities", Kind.CAPABILITY: "Capacities"}
        for kind, tag in lists.items():
            yield Reading(kind, day, name, report.hourly(unit.iterfind(f"{tag}/*"), "Hour", "EnergyMW", name), fuel)


def _interties(report: _Report) -> Iterator[Reading]:
    for zone in report.root.iter("IntertieZone"):
        name = report.text(zone, "IntertieZoneName").upper()
        for kind, tag in (Kind.IMPORT, "Import"), (Kind.EXPORT, "Export"):
            yield Reading(kind, report.day, name, report.hourly(zone.iter("Schedule"), "Hour", tag, name))
        flows = report.hourly(zone.iter("Actual"), "Hour", "Flow", name, INTERVALS_PER_HOUR)
        yield Reading(Kind.FLOW, report.day, name, flows)


def _adequacy(report: _Report) -> Iterator[Reading]:
    """Demand forecasts and reserve requirements. Its schedules by fuel are the answer, and are never read."""

    def hourly(tag: str) -> Array:
        return report.hourly(report.root.iterfind(f".//{tag}/*"), "DeliveryHour", "EnergyMW", tag)

    average = hourly("AverageDemand")  # D1; the headline forecast serves only where the report gives no average
    yield from report.forecast(report.day, "demand", np.where(np.isnan(average), hourly("ForecastOntDemand"), average))
    yield from report.forecast(report.day, "peak", hourly("PeakDemand"))
    for name, tag in ("10S", "Min10MinSpinOR"), ("10T", "Min10MinOR"), ("30T", "TotalORReserve"):
        yield Reading(Kind.RESERVE, report.day, name, hourly(tag))
        if report.precedes_the_dam(report.day):
            yield Reading(Kind.DAY_AHEAD_RESERVE, report.day, name, hourly(tag))


def _variable_forecast(report: _Report) -> Iterator[Reading]:
    """Embedded wind and solar are left out: they are already netted from demand."""
    for owner in report.root.iter("OrganizationData"):
        if report.text(owner, "OrganizationType").upper() != "MARKET PARTICIPANT":
            continue
        for fuel in owner.iter("FuelData"):
            name = report.text(fuel, "FuelType").lower()
            for day in fuel.iterfind("ResourceData[ZoneName='OntarioTotal']/EnergyForecast"):
                values = report.hourly(day.iter("ForecastInterval"), "ForecastHour", "MWOutput", name)
                yield from report.forecast(report.date(day, "ForecastDate"), name, values)


def _hourly_prices(report: _Report, kind: Kind) -> Iterator[Reading]:
    prices = report.hourly(report.root.iter("HourlyPriceComponents"), "PricingHour", "ZonalPrice", "ZonalPrice")
    yield Reading(kind, report.day, ONTARIO, prices)


def _intervals_of_hour(report: _Report, texts: Iterable[str | None]) -> Array:
    """A day of intervals, with one hour filled. Before March 2026 the hour stood in "For 2025-07-12 - Hour 21"."""
    written = report.root.findtext("*/DeliveryHour") or report.text(report.root, "*/DeliveryDate").split()[-1]
    hour = report.hour(written, "DeliveryHour")
    values = [report.number(text, f"HE{hour + 1}") for text in texts]
    if len(values) > INTERVALS_PER_HOUR:
        raise InputError(f"{report.name}: HE{hour + 1} has {len(values)} intervals")
    day = np.full((24, INTERVALS_PER_HOUR), np.nan)
    day[hour, : len(values)] = values
    return day


def _real_time_prices(report: _Report) -> Iterator[Reading]:
    """An hour has a price only once all its intervals have one."""
    old = report.root.find(".//RealTimePriceComponents[OntarioZonalPrice='Zonal Price']")
    if old is None:
        texts = [price.findtext("LmpCap") for price in report.root.iter("ZonalPrice")]
    else:
        texts = [old.findtext(f".//Interval{interval + 1}") for interval in range(INTERVALS_PER_HOUR)]
    yield Reading(Kind.RT_PRICE, report.day, ONTARIO, _intervals_of_hour(report, texts).mean(axis=1))


def _zones(report: _Report) -> Iterator[tuple[str, Element]]:
    for zone in report.root.iter("TransactionZone"):
        yield report.text(zone, "ZoneName").upper().removesuffix(":HUB"), zone


def _day_ahead_zone_prices(report: _Report) -> Iterator[Reading]:
    for name, zone in _zones(report):
        hours = zone.iterfind("Components[PriceComponent='Zonal Price']/DeliveryHour")
        yield Reading(Kind.DAM_PRICE, report.day, name, report.hourly(hours, "Hour", "LMP", name))


def _real_time_zone_prices(report: _Report) -> Iterator[Reading]:
    for name, zone in _zones(report):
        texts = [interval.findtext("ZonalPrice") for interval in zone.iter("IntervalPrice")]
        yield Reading(Kind.RT_PRICE, report.day, name, _intervals_of_hour(report, texts).mean(axis=1))


def _real_time_totals(report: _Report) -> Iterator[Reading]:
    path = "MQ[MarketQuantity='ONTARIO DEMAND']/EnergyMW"
    texts = [interval.findtext(path) for interval in report.root.iter("IntervalEnergy")]
    yield Reading(Kind.FIVE_MINUTE_DEMAND, report.day, ONTARIO, _intervals_of_hour(report, texts).ravel())


_READERS: dict[str, Callable[[_Report], Iterator[Reading]]] = {
    "GenOutputCapability": _generators,
    "IntertieScheduleFlow": _interties,
    "Adequacy2": _adequacy,
    "Adequacy3": _adequacy,
    "VGForecastSummary": _variable_forecast,
    "DAHourlyOntarioZonalPrice": lambda report: _hourly_prices(report, Kind.DAM_PRICE),
    "PredispHourlyOntarioZonalPrice": lambda report: _hourly_prices(report, Kind.PD_PRICE),
    "RealtimeOntarioZonalPrice": _real_time_prices,
    "DAHourlyZonal": _day_ahead_zone_prices,
    "RealtimeZonalEnergyPrices": _real_time_zone_prices,
    "RealtimeTotals": _real_time_totals,
}


def read_xml_report(text: str, name: str, dates: Collection[dt.date]) -> list[Reading] | None:
    """None if the document is no report that a replay uses."""
    dated = re.findall(r"(?i)[<:](?:Delivery)?Date>(?:For )?(\d{4}-\d\d-\d\d)", text[:3000])[:1]
    dated = dated or re.findall(r"ForecastDate>(\d{4}-\d\d-\d\d)", text)
    if dated and not set(dated) & set(map(str, dates)):  # a folder may hold years of daily files
        return []
    try:
        root = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError(f"{name}: the file declares XML entities, which are not allowed") from None
    except ParseError as error:
        raise InputError(f"{name}: the XML is damaged or cut short: {error}") from None
    if (reader := _READERS.get(root.get("docID", ""))) is None:
        return None
    return [reading for reading in reader(_Report(root, name, issued_at(text))) if reading.date in dates]
