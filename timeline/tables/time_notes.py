"""What titles and notes say of a table's times. One that may change them, and is not understood, is a doubt."""

import re
from collections.abc import Iterable, Iterator

from timeline.tables.denials import affirmed
from timeline.tables.table import Table
from timeline.tables.time_words import OF_THE_FILE, OTHER_CLOCKS, Said, plain, words_of, zones_in

_OF_A_ZONE = re.compile(
    r"\b(?:UTC|GMT|E[SDP]T|[PMC][SDP]T|CES?T|[BA]ST|AE[SD]T|LST|HNE|HAE|TUC)\b|(?i:\b(?:utc|gmt|zulu)\b|time ?zone"
    r"|\btz\b|daylight sav|\bdst\b|america/|\((?:est|edt|ept|et|[-+]\d\d:\d\d)\)|time offset|clocks? change"
    r"|heure (?:normale|locale|avanc|de l.est)|temps universel|greenwich"
    r"|\b(?:standard|daylight|prevailing|local|eastern|toronto|universal|pacific|mountain|central|atlantic"
    rf"|{OTHER_CLOCKS}) time(?![ -](?:series|of))"
    r"|\b(?:times?|hours?|timestamps?)\W+(?:(?:are|is|in|shown|given)\W+)*"
    r"(?:local|eastern|est|edt|ept|et|[pmc]t|z|(?<=: )toronto)\b)"
)
_ZONE_NAMES = r"utc|gmt|e[sdp]t|(?:local|standard|eastern|prevailing)(?: time)?"
_DAYLIGHT = re.compile(r"\b(?:dst|daylight savings?)(?: time)?\b")
_NEGATION = re.compile(
    r"\b(?:no|not|none|non|never|without|off|false|free|exclud\w+|ignor\w+|removed|unadjusted|disabled|(?<=n )t)\b"
)
# "Add 5 hours for UTC" and "the source was in UTC" name a zone that the times may well not be in.
_ANOTHER_ZONE = re.compile(r"\b(?:(?:add|subtract) (?:\d|an |one|four|five)|behind|ahead of|was in|originally)")

_SPAN = r"(?:hours?|hr|intervals?|periods?)"
_STAMP = r"(?:times?|timestamps?|stamps?)"
# "The week ending June 30" and "a peak in hour ending 17" say nothing of the stamps.
_NO_DATE = (
    r"(?! (?:on )?(?:(?!1 24|0 23)\d|jan|feb|mar(?:ch)?\b|apr|may|jun|jul|aug|sep|oct|nov|dec|\w+day|date|midnight))"
)


def _edge_pattern(noun: str, participle: str, short: str) -> re.Pattern[str]:
    """The end of a period may be a report's, unless the sentence is about the stamps or the values."""
    of = rf"(?:{noun}) of (?:the |each |every )?(?:\w+ ){{0,2}}"
    return re.compile(
        rf"\b(?:(?:{_SPAN}|{_STAMP}(?= \w+ing))(?: are)? (?:{participle}|{noun})\b{_NO_DATE}"
        rf"|{of}(?:hours?|hr|intervals?)\b|(?:{_STAMP}|stamped|labell?ed|values?|readings?)\b.* {of}periods?\b"
        rf"|^{of}periods?(?: {_STAMP}| values| data| convention)?$|{short})"
    )


_LOOKS_BACK = (
    r"^(?:(?:notes?|each|all|the|hourly|values?|rows?|data|figures?|is|are|averages?|averaged|means?|totals?) )+"
    rf"(?:of|over|for|covers?) the (?:preceding|previous|prior) (?:{_SPAN}|\w+ minutes)"
    rf"|(?:{_SPAN}|minutes) (?:preceding|before|prior to|(?:leading )?up to) (?:the|each|its|their) {_STAMP}\b(?! of)"
    r"|0?1 (?:00 )?(?:is |covers |means )?(?:from )?(?:00? 00|midnight) (?:to )?0?1\b"
)
_EDGES = {
    "ending": _edge_pattern(
        "end", "ending|ended", rf"(?:{_STAMP}|hours) (?:are |in )+he\b|he {_STAMP}\b|heure de fin|{_LOOKS_BACK}"
    ),
    "beginning": _edge_pattern("start|beginning", "starting|commencing", "heure de debut"),
}
_EDGE_NAMES = rf"{_SPAN}[ -](?:ending|beginning)"
_OF_THE_STAMPS = re.compile(
    r"\b(?:times|timestamps?|stamps?|stamped|labell?ed|time (?:shown|given|listed)|convention|horodatages?|heures?)\b"
)
_OF_AN_END = re.compile(r"\b(?:end(?:s|ing|ed)?|close|right|fin|terminant|hour to)\b")
_LOOKS_LIKE_AN_END = re.compile(r"\bHE\b(?! ?\d)|(?i:backward.looking)")
_EDGE_CELL = re.compile(_EDGE_NAMES, re.IGNORECASE)


def _sentences(line: str) -> list[str]:
    """A zone after a single moment, such as the time of the export, is that moment's. After a span it is the data's."""
    if not re.search(r"(?i)\bfrom\b.*\d:\d\d.*\bto\b|\d:\d\d.* (?:to|-) .*\d:\d\d|^(?:start|begin)\w*\W+\d", line):
        line = re.sub(r"\d:\d\d(?::\d\d)? ?(?:[AaPp][Mm] )?\(?[A-Z]{1,4}\b(?:[-+][\d:]+)?", "", line)
    return re.split(r"[;|]|\. ", line.replace("_", " "))


def _zones(sentence: str) -> set[str] | None:
    """The zones that a sentence puts the times in; None if it speaks of one and is not understood."""
    words = words_of(plain(sentence))
    of_the_times = re.search(r"times|stamps|zone|\ball (hours|data)|\bin (utc|gmt|e[sdp]t)", words)
    if not _OF_A_ZONE.search(sentence) or (
        OF_THE_FILE.match(words) and re.search(r"\d{4}", words) and not of_the_times
    ):
        return set()
    # Central may be a region, and CT a turbine.
    whole = re.sub(r"\b(central|pacific|atlantic|mountain)\b(?!( \w+)? time)", "", plain(sentence))
    text = re.sub(r"\b(?:utc|gmt) offset", "", affirmed(whole, _ZONE_NAMES))
    found = zones_in(text)[0]
    if _DAYLIGHT.search(words) and _NEGATION.search(words_of(text)):
        return found - {"Toronto", "EST"} or {"EST"}
    if _ANOTHER_ZONE.search(words):
        return None
    if not found and (denied := zones_in(whole)[0]) and "EST" not in denied and "offset" not in words:
        return set()
    return (found - {"CT", "MT", "PT"}) or found or None


def prose_says(lines: Iterable[str]) -> Said:
    zones, edges, doubt, edge_doubt = set[str](), set[str](), "", ""
    for sentence in (sentence.strip() for line in lines for sentence in _sentences(line[:1000])):
        found = _zones(sentence)
        zones, doubt = zones | (found or set()), doubt or sentence * (found is None)
        words = words_of(plain(affirmed(sentence, _EDGE_NAMES)))
        edges.update(edge for edge, pattern in _EDGES.items() if pattern.search(words))
        of_an_end = _OF_THE_STAMPS.search(words) and _OF_AN_END.search(words) and not re.search(r"\d{4}", words)
        edge_doubt = edge_doubt or sentence * bool(of_an_end or _LOOKS_LIKE_AN_END.search(sentence))
    return Said(zones=frozenset(zones), edges=frozenset(edges), doubt="" if zones else doubt, edge_doubt=edge_doubt)


def edge_columns(table: Table) -> Iterator[str]:
    """What the columns say that read Hour ending, or the like, on every row."""
    for position in range(len(table.headers)):
        cells = set(table.sample(position))
        if len(cells) == 1 and table.is_full(position) and _EDGE_CELL.fullmatch(text := cells.pop()):
            yield text
