"""What a header or a title says about time, before any cell is looked at."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

EDGES = ("beginning", "ending")

_MEANINGS = {
    "date": "date dates day jour",
    "year": "year yr annee",
    "month": "month mois",
    "hour": "hour hours hr hrs heure heures he hb",
    "minute": "minute minutes",
    "interval": "interval intervalle",
    "time": "time times datetime timestamp timestamps stamp horodatage",
    "period": "period periode slot",
    "ending": "end ends ending ended fin finissant terminant to until till stop finish he eop eoh eoi bis",
    "beginning": "start starts starting begin begins beginning beg commencing from debut hb",
    "delivery": "delivery livraison",
    "filler": "trade trading market operating opr dispatch settlement of the at in on and de du d l a se h s "
    "number no num index id ieso ontario hourly iso excel format tz naive am pm text serial zone",
}
_VOCABULARY = {word for words in _MEANINGS.values() for word in words.split()}
_JOINED = "|".join(sorted({word for word in _VOCABULARY if len(word) > 2} | {"hr", "of"}, key=len, reverse=True))
_JOINED += "|utc|gmt|est|edt|ept|local|h[eb](?=utc|gmt|e[sdp]t)"
_OF_THE_FILE = re.compile(
    r"\b(creat|issu|publi|updat|modif|revis|retriev|download|export|generated|print|submit|extract|enter|saved|as of"
    r"|run\b|version|vintage)"
)
# Asides that say where a time came from or how it is typed, and so nothing of its zone or edge.
_HARMLESS = re.compile(
    r"source|meter(ed|ing)?|scada|ems|historian|logger|actuals?|forecasts?|record(ed)?|measured|observed|readings?"
    r"|raw|original|rounded|approx|required|optional|input|key|label|string|values?|data|sorted|ascending|descending"
)
_EDGE_DOUBTS = re.compile(
    r"\b(clos(e|ing)|mid(dle|point)?|cent(re|er)e?d?|preceding|previous|prior|past|through|right|trailing|wall|not)\b"
)

_OFFSET = re.compile(r"(?:utc|gmt) ?([-+]) ?(\d\d?)(?::?([0-5]\d))?(?!\d)")
# In order: each phrase is taken out once found. The last is weak, so that "local time (EST)" is EST.
_ZONE_PHRASES = (
    ("Toronto", r"est edt|edt est|(est )?eastern time us canada"),
    (
        "EST",
        r"(no|not|non|without|ignores?|ignoring|never)( \w+){0,2} (dst|daylight( savings?)?)|(dst|daylight savings?"
        r"( time)?)( is)? (not|ignored)( \w+)?|((eastern|local) )?(standard|std)|heure normale( de l est)?|est|lst|hne",
    ),
    ("UTC", r"utc|gmt|zulu|z|(coordinated )?universal|greenwich( mean)?"),
    ("Toronto", r"america (toronto|new york|montreal)|(us|canada) eastern|ept|edt|hae|(eastern )?prevailing"),
    ("Toronto", r"(eastern )?daylight( savings?)?|dst|heure avancee"),
    ("", r"toronto|eastern|locale?|et"),
)
_OTHER_ZONES = re.compile(
    r"\b([pmcan][sdp]t|[cew]es?t|[bijkh]st|a[ecw][sd]t|nz[sd]t|ak[sd]t|(?:pacific|mountain|central|atlantic)"
    r"(?: standard| daylight| prevailing)?|(?:europe|asia|australia|america) (?!toronto|new york|montreal)\w+|[pmc]t)\b"
)
_ZONE_IN_PROSE = re.compile(
    r"\b(?:UTC|GMT|E[SDP]T|[PMC][SDP]T|CES?T|[BA]ST|AE[SD]T|LST|HNE|HAE)\b|(?i:\b(?:utc|gmt|zulu)\b|time ?zone|\btz\b"
    r"|daylight sav|\bdst\b|america/|\((?:est|edt|ept|et)\)|heure (?:normale|locale|avanc)"
    r"|(?:standard|daylight|prevailing|local|eastern|toronto|universal|pacific|mountain|central|atlantic) time"
    r"|greenwich"
    r"|\b(?:times?|hours?|timestamps?)\W+(?:(?:are|is|in|shown|given)\W+)*(?:local|eastern|est|edt|ept|et|[pmc]t)\b)"
)
_SPAN = r"(?:hours?|hr|intervals?|periods?)"
_STAMP = r"(?:times?|timestamps?|stamps?)"
# "The week ending June 30" and "a peak in hour ending 17" say nothing of the stamps.
_NO_DATE = r"(?! (?:on )?(?:(?!1 24|0 23)\d|jan|feb|mar(?:ch)?\b|apr|may|jun|jul|aug|sep|oct|nov|dec|\w+day))"


def _edge_in_prose(noun: str, participle: str, short: str) -> re.Pattern[str]:
    return re.compile(
        rf"\b(?:(?:{_SPAN}|{_STAMP}(?= \w+ing))(?: are)? (?:{participle}|{noun})\b{_NO_DATE}"
        rf"|(?:{noun}) of (?:the |each |every )?(?:\w+ ){{0,2}}{_SPAN}\b|{short})"
    )


_LOOKS_BACK = (
    r"^(?:(?:notes?|each|all|the|hourly|values?|rows?|data|figures?|is|are|averages?|averaged|means?|totals?) )+"
    rf"(?:of|over|for|covers?) the (?:preceding|previous|prior) (?:{_SPAN}|\w+ minutes)"
    rf"|(?:{_SPAN}|minutes) (?:preceding|before|prior to|(?:leading )?up to) (?:the|each|its|their) {_STAMP}\b(?! of)"
)
_EDGES_IN_PROSE = {
    "ending": _edge_in_prose(
        "end", "ending|ended", rf"(?:times|hours) (?:are |in )+he\b|he {_STAMP}\b|heure de fin|{_LOOKS_BACK}"
    ),
    "beginning": _edge_in_prose("start|beginning", "starting|commencing", "heure de debut"),
}


@dataclass(frozen=True)
class Said:
    meanings: frozenset[str] = frozenset()
    zones: frozenset[str] = frozenset()
    """EST, UTC, Toronto, an offset such as UTC-04:00, or a zone that cannot be read."""
    edges: frozenset[str] = frozenset()
    unknown: str = ""
    """The words that are not about time, or not understood."""
    doubt: str = ""
    """Those of them that may change what the times mean."""

    @property
    def about_the_file(self) -> bool:
        """When it was made, and not when its values hold."""
        return bool(_OF_THE_FILE.search(self.unknown))


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.replace("\u2212", "-").replace("\u2013", "-"))
    text = "".join(character for character in text if not unicodedata.combining(character))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    text = re.sub(r"\b(?:[a-z]\.){2,}", lambda initials: initials[0].replace(".", "") + " ", text)
    return re.sub(r"(?<=[a-z])(?=utc\b)", " ", re.sub(r"\((?=[-+]\d\d:?\d\d\))", "(utc", text))


def _words(text: str) -> str:
    """Words with a space between, those that were run together included."""
    words = re.findall(r"[^\W\d_]+|\d+", text)
    apart = (re.findall(_JOINED, word) for word in words)
    return " ".join(
        " ".join(parts) if "".join(parts) == word else word for word, parts in zip(words, apart, strict=True)
    )


def _zones(text: str) -> tuple[set[str], str]:
    """The zones that a plain text names, and its other words."""
    zones = set()
    for sign, hours, minutes in _OFFSET.findall(text):
        name = f"UTC{sign}{int(hours):02}:{minutes or '00'}"
        zones.add("UTC" if name.endswith("00:00") else "EST" if name == "UTC-05:00" else name)
    words = _words(_OFFSET.sub(" ", text))
    if zones == {"EST"} and "eastern time us canada" in words:  # Windows' name for Toronto time
        zones.clear()
    if not zones:
        zones.update(name.upper() for name in _OTHER_ZONES.findall(words))
    words = _OTHER_ZONES.sub("", words)
    for zone, phrase in _ZONE_PHRASES:
        words, found = re.subn(rf"\b(?:{phrase})\b", "", words)
        if found and (zone or not zones):
            zones.add(zone or "Toronto")
    return zones - {"Toronto"} if "UTC-04:00" in zones else zones, words


@lru_cache(maxsize=4096)
def header_says(header: str) -> Said:
    text = re.sub(r"\b(?:[ymd]{1,4}[-/. ]){2}[ymd]{1,4}t?|yyyymmdd|\bh?h:?mm(?::?ss)?\b", " ", _plain(header[:200]))
    zones, words = _zones(text)
    meanings = {meaning for meaning, known in _MEANINGS.items() if set(words.split()) & set(known.split())}
    unknown = [word for word in words.split() if word not in _VOCABULARY and not word.isdigit()]
    if re.search(r"\b0?0 (to )?23\b", words):
        meanings = meanings - {"ending"} | {"beginning"} if " to " in words else meanings | {"beginning"}
    elif re.search(r"\b0?1 to (24|12|288)\b", words):
        meanings -= {"ending"}
    if re.search(r"\b\d+ min", words):
        meanings, unknown = meanings - {"minute"}, [word for word in unknown if word not in ("min", "mins")]
    # Brackets after a time hold its zone or convention, and so do capitals such as HKT.
    aside = " ".join([*re.findall(r"[(\[](.*?)[)\]]", text), *re.findall(r"(?<=[a-z][ _])[A-Z]{2,4}T\b", header)])
    aside = "" if zones else _words(aside.casefold())
    doubts = [word for word in unknown if word in aside.split() or _EDGE_DOUBTS.fullmatch(word)]
    doubts = [word for word in doubts if not _HARMLESS.fullmatch(word)]
    edges = frozenset(meanings & set(EDGES))
    return Said(frozenset(meanings - {"filler"}), frozenset(zones), edges, " ".join(unknown), " ".join(doubts))


def prose_says(lines: Iterable[str]) -> Said:
    """What titles and notes say of a table's times. The time at which the file was made says nothing of them."""
    zones, edges, doubt = set[str](), set[str](), ""
    for line in lines:
        if not re.search(r"(?i)\bfrom\b.*\d:\d\d.*\bto\b", line := line[:1000]):  # that is the data's own span
            line = re.sub(r"\d:\d\d(?::\d\d)? ?(?:[AaPp][Mm] )?\(?[A-Z]{1,4}\b(?:[-+][\d:]+)?", "", line)
        for sentence in re.split(r"[;|]|\. ", line.replace("_", " ")):
            words = _words(_plain(sentence))
            edges.update(edge for edge, pattern in _EDGES_IN_PROSE.items() if pattern.search(words))
            if (
                _OF_THE_FILE.match(words)
                and re.search(r"\d{4}", words)
                and not re.search(r"times|stamps|zone|\bin (utc|gmt|e[sdp]t)", words)
            ):
                continue
            if _ZONE_IN_PROSE.search(sentence):
                # Central may be a region, and CT a turbine.
                text = re.sub(r"\b(central|pacific|atlantic|mountain)\b(?!( \w+)? time)", "", _plain(sentence))
                found = _zones(text)[0]
                zones |= (found - {"CT", "MT", "PT"}) or found
                doubt = doubt or ("" if found else sentence.strip())
    return Said(zones=frozenset(zones), edges=frozenset(edges), doubt="" if zones else doubt)


def date_order_in(header: str) -> str | None:
    """The order that a header spells out, as in Date (dd/mm/yyyy)."""
    found = re.search(r"\b([dmy])\1{0,3}[-/. ]([dm])\2{0,2}[-/. ][dy]{1,4}\b", header.casefold())
    return {"dm": "day_first", "md": "month_first", "ym": "year_first"}.get(found[1] + found[2]) if found else None
