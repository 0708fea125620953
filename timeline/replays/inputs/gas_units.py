"""The currency and the unit of a table of gas prices, wherever its file states them."""

import re
from collections.abc import Sequence

from timeline.errors import InputError
from timeline.tables.denials import affirmed
from timeline.tables.units import UNITS_AND_MONEY

GJ_PER_MMBTU = 1.055056

_CURRENCIES = {
    "USD": r"\busd\b|\$ ?us\b|\(us\)|\b(u\.?s\.?|american) ?(\$|/|c\b|dollars?|cents?|funds|currency)",
    "CAD": r"\bcad\b|\b(ca?|cdn|can) ?\$|\$ ?(ca|cdn|can)\b|\bcdn\b|canadian (dollars?|cents?)",
    "another currency": r"€|£|\b(eur|euros?|gbp|pence|aud|mxn|jpy)\b",
}
_UNITS = {
    "MMBtu": r"mm ?btu|million btu|\bdth\b|de[ck]atherm",
    "GJ": r"\bgj\b|gigajoule",
    "another unit": r"m3\b|m³|m\^3|cubic|\b[mc]cf\b|\btherms?\b|[km]wh|\bmj\b",
}


def _plain(text: str) -> str:
    """In separate words, without what it denies or was converted from."""
    words = re.sub(r"(?i)(usd|cad(?=gj|mm|\b)|gj|mmbtu)|_", r" \1 ", text)
    words = affirmed(re.sub(r" +(?=[ /])|(?<=/) ", "", words), UNITS_AND_MONEY).casefold()
    return re.sub(r"from us(d|\$)|usd (?=(to|in|as) cad)", "", words)


def _stated(kinds: dict[str, str], places: Sequence[str], name: str) -> str | None:
    """What the first place that says anything says."""
    for text in places:
        found = [kind for kind, pattern in kinds.items() if re.search(pattern, _plain(text))]
        if found[1:] or (found and found[0].startswith("another")):
            raise InputError(
                f"{name}: {text[:80]!r} says {' and '.join(found)}; convert the prices to CAD or USD per MMBtu or GJ, "
                "and say which in their header, as in Price (CAD/MMBtu)"
            )
        if found:
            return found[0]
    return None


def gas_units(places: Sequence[str], name: str) -> tuple[str, str]:
    """CAD or USD, and MMBtu or GJ. `places` are the texts that may say, the nearest to the prices first."""
    unit, currency = _stated(_UNITS, places, name), _stated(_CURRENCIES, places, name)
    priced = next((text for text in places if re.search(r"(?i)¢|\$|cent|dollar|cad|usd|c(ts)? ?/", text)), "")
    per = re.search(r"(?:/|\bper )\s*[^\W\d]\w*", places[0]) if unit is None else None
    if found := per or re.search(r"¢|\bcents?\b|\b(us)?c(ts)? ?/", priced.replace("_", " "), re.IGNORECASE):
        raise InputError(f"{name}: {found[0]!r} is not understood; give the prices in CAD or USD per MMBtu or GJ")
    if currency is None and any(re.search(r"henry hub|nymex", text, re.IGNORECASE) for text in places[:-1]):
        raise InputError(f"{name}: Henry Hub is quoted in USD; add (USD) to the prices' header, or (CAD) if converted")
    return currency or "CAD", unit or "MMBtu"
