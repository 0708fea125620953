"""The units that a header, a title or a cell states."""

import re
from collections.abc import Iterable

from timeline.tables.denials import affirmed

_PREFIXES = {"k": 0.001, "kilo": 0.001, "m": 1, "mega": 1, "g": 1000, "giga": 1000, "t": 1e6, "tera": 1e6}
_POWER = re.compile(
    r"(?<![a-z/])(?:([kmgt])w(?:[ep]|[ad]c)?|(kilo|mega|giga|tera) ?watts?)"
    r"[- ]?(h|hrs?|hours?|heures?)?(?![a-z])"
)
_SIZE = re.compile(r"\d[\d,.]*[ -]?(?:[kmgt]wh?|%)(?![a-z])")  # the 2 GW of a name is no unit
_THOUSANDS = re.compile(
    r"(?<![\d,.])(?:['\u2019]?000s?\b|x ?1,?000\b|1,?000s\b)|[(\[]1,?000 ?mw"
    r"|(?:in |\()thousands\b|thousands? (?:of )?(?:mw|mega)|10\^3 ?mw|mw ?/ ?1,?000"
)
_SHARE = re.compile(
    r"%|\b(?:per ?cent(?:age)?|pct|p\.?u|per unit|(?:capacity|load) factors?|cf|fraction|normali[sz]ed)\b|\(0-1\)"
)
_SHARE_IN_PROSE = re.compile(
    r"\(%\)|\b(?:in|as|are|units?:?) (?:an? )?(?:%|per ?cent|per unit|p\.u|fractions?\b|capacity factor)"
    r"|^(?:hourly |wind |solar )*(?:(?:%|per ?cent(?:age)?) of|capacity factors?$)"
)
_OTHER = re.compile(
    r"[(\[] ?(w|wh|watts?|[km]var?|[gmt]j|mmbtu|hp|k?a|k?v|m/s|m3/s|cms) ?[)\]]"
    r"|\b(?:[km]var?|watts)\b|(?:\bin|units?:) wh?$"
)
UNITS_AND_MONEY = r"[kmgt]wh?|(?:kilo|mega|giga)watts?|usd|cad|(?:us|ca?) ?\$|(?:u\.?s\.?|canadian) dollars|gj|mmbtu"
_FOREIGN_MONEY = re.compile(
    r"\bus ?\$|\$ ?us\b|\busd\b|\b(?:u\.?s\.?|american) ?(?:dollars?|funds|\$)|\beur(?:os?)?\b|€|£|\bgbp\b"
)
_SMALL_MONEY = re.compile(
    r"¢|(?<!per )\bcents?\b|\bc ?/ ?kwh|(?:/|per) ?[kg]wh?\b|\bk\$|\$ ?k\b|\$ ?['\u2019]?000|\$ ?m\b"
    r"|(?:thousand|million)s? of (?:\w+ )?dollars"
)
_ONE_UNIT = (
    r"(?:[kmgt]wh?|w|(?:kilo|mega|giga)watts?|%|p\.?u\.?|h|hrs?|hours?|mins?|minutes?|days?|start|mmbtu|gj|m3|mcf"
    r"|(?:us|ca?|k)? ?\$|cad|usd|¢|cents?|€|°? ?c)"
)
_UNIT = re.compile(rf"[(\[]?(?:in )?{_ONE_UNIT}(?: ?(?:/|per) ?{_ONE_UNIT})*[)\]]?", re.IGNORECASE)


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text))


def without_unit(header: str) -> str:
    found = re.fullmatch(r"(.+?)\s*([(\[].+[)\]])", header)
    return found[1] if found and is_unit(found[2]) else header


def _plain(text: str) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[kKMG][Ww]h?\b)|(?<=[A-Z]{3})(?=[KG]WH?\b)|_", " ", text[:1000])
    return affirmed(text, UNITS_AND_MONEY).casefold()


def power_in(text: str, shares: bool = True) -> tuple[str, float | None] | None:
    """The unit of power or energy that a text states, and the factor to MW or MWh if there is one."""
    text = _plain(text)
    if _THOUSANDS.search(text) and not re.search(r"s of (\w+ )?dollars", text):
        return "thousands", 1000
    text = _SIZE.sub("", text)
    found = [(_PREFIXES[short or long], bool(hours)) for short, long, hours in _POWER.findall(text)]
    share = _SHARE.search(text) if shares else None
    if found and not (share and re.search(r"(%|cent|fraction) (of|peak)", text)):
        factor, hours = min(found, key=lambda unit: (unit[0] != 1, unit[1]))
        return {0.001: "kW", 1: "MW", 1000: "GW", 1e6: "TW"}[factor] + "h" * hours, factor
    other = share or _OTHER.search(text)
    return (other[0].strip("()[] "), None) if other else None


def power_stated(header: str, prose: Iterable[str]) -> tuple[str, float | None] | None:
    """What a column's header states, or else the table's titles and notes. There, any mention of MW counts."""
    if found := power_in(header):
        return found
    stated = [power_in(line, shares=bool(_SHARE_IN_PROSE.search(line.casefold()))) for line in prose]
    return min(filter(None, stated), key=lambda unit: (unit[1] != 1, unit[0]), default=None)


def other_rate(header: str) -> tuple[str, float | None] | None:
    """A ramp rate that is not by the minute."""
    found = re.search(r"[kmg]w ?(?:/|per) ?(?:h|hr|hour|s|sec|second|interval|\d+[ -]?min\w*)\b", header, re.IGNORECASE)
    return (found[0], None) if found else None


def other_money(header: str, prose: Iterable[str]) -> str | None:
    """A currency or a scale other than Canadian dollars, in a column's header or else in the titles and notes."""
    for text in (header, " ".join(prose)):
        text = _plain(text)
        canadian = re.search(r"\bcad\b|\bca?\$|canadian", text)
        if found := _SMALL_MONEY.search(text) or (None if canadian else _FOREIGN_MONEY.search(text)):
            return found[0].upper()
        if canadian:
            break
    return None
