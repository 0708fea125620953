"""What a header says about time, before any cell is looked at."""

import re
import unicodedata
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
    "time": "time times datetime timestamp timestamps stamp horodatage dttm temps zeit",
    "period": "period periode slot",
    "ending": "end ends ending ended fin finissant terminant to until till stop finish he eop eoh eoi bis thru ende",
    "beginning": "start starts starting begin begins beginning beg commencing from debut hb",
    "delivery": "delivery livraison",
    "filler": "trade trading market operating opr dispatch settlement of the at in on and de du d l a se h s "
    "number no num index id ieso ontario hourly iso excel format tz naive am pm text serial zone",
}
_VOCABULARY = {word for words in _MEANINGS.values() for word in words.split()}
_JOINED_TOO = "hr of dt ts utc gmt est edt ept local"
_JOINABLE = {word for word in _VOCABULARY if len(word) > 2} | set(_JOINED_TOO.split())
_BEFORE_A_ZONE = re.compile(r"h[eb](?=utc|gmt|e[sdp]t)")
OF_THE_FILE = re.compile(
    r"\b(creat|issu|publi|updat|modif|revis|retriev|download|export|generated|print|submit|extract|enter|saved|as of"
    r"|run\b|version|vintage)"
)
# Asides that say where a time came from or how it is typed, and so nothing of its zone or edge.
_HARMLESS = re.compile(
    r"source|meter(ed|ing)?|scada|ems|historian|logger|actuals?|forecasts?|record(ed)?|measured|observed|readings?"
    r"|raw|original|rounded|approx|required|optional|input|key|label|string|values?|data|sorted|ascending|descending"
)
_EDGE_DOUBTS = (
    r"clos(e|ing)|mid(dle|point)?|cent(re|er)e?d?|preceding|previous|prior|past|through|right|trailing|wall|not"
)
# A place or a clock that may keep a zone of its own.
OTHER_CLOCKS = (
    r"ottawa|montreal|quebec|york|ny|winnipeg|manitoba|calgary|edmonton|alberta|vancouver|halifax|regina|chicago"
    r"|houston|denver|london|paris|clock|civil|summer|l[dp]?t|ut|tu"
)

_DOUBTS = re.compile(f"{_EDGE_DOUBTS}|{OTHER_CLOCKS}")

_OFFSET = re.compile(r"(?:utc|gmt) ?([-+]) ?(\d\d?)(?::?([0-5]\d))?(?!\d)")
_OFFSET_IN_WORDS = re.compile(r"\b(?:(?:utc|gmt|time|tz) offset|time ?zone)(?: \(?hours\)?)?[:= ]+([-+]\d|0\b)")
# In order: each phrase is taken out once found. The last is weak, so that "local time (EST)" is EST.
_ZONE_PHRASES = (
    ("Toronto", r"est edt|edt est|heure de l est|(est )?eastern time us canada"),
    (
        "EST",
        r"(no|not|non|without|ignores?|ignoring|never)( \w+){0,2} (dst|daylight( savings?)?)|(dst|daylight savings?"
        r"( time)?)( is)? (not|ignored)( \w+)?|((eastern|local) )?(standard|std)|heure normale( de l est)?|est|lst|hne",
    ),
    ("UTC", r"utc|gmt|zulu|z|(coordinated )?universal|universel( coordonne)?|tuc|greenwich( mean)?"),
    ("Toronto", r"america (toronto|new york|montreal)|(us|canada) eastern|ept|edt|hae|(eastern )?prevailing"),
    ("Toronto", r"(eastern )?daylight( savings?)?|dst|heure avancee"),
    ("", r"toronto|eastern|locale?|et"),
)
_OTHER_ZONES = re.compile(
    r"\b([pmcan][sdp]t|[cew]es?t|[bijkh]st|a[ecw][sd]t|nz[sd]t|ak[sd]t|(?:pacific|mountain|central|atlantic)"
    r"(?: standard| daylight| prevailing)?|(?:europe|asia|australia|america) (?!toronto|new york|montreal)\w+|[pmc]t)\b"
)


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
    edge_doubt: str = ""
    """A note that may say that the times end their periods."""

    @property
    def about_the_file(self) -> bool:
        """When it was made, and not when its values hold."""
        return bool(OF_THE_FILE.search(self.unknown))


def plain(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.replace("\u2212", "-").replace("\u2013", "-"))
    text = "".join(character for character in text if not unicodedata.combining(character))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    text = re.sub(r"\b(?:[a-z]\.){2,}", lambda initials: initials[0].replace(".", "") + " ", text)
    text = re.sub(r"\bh/e\b", "he", re.sub(r"(?<=[a-z])(?=utc\b)", " ", text))
    text = re.sub(r"\b(\d) hours behind (?:utc|gmt)", r"utc-\1", re.sub(r"\b(utc|gmt) minus ", "utc-", text))
    text = _OFFSET_IN_WORDS.sub(lambda found: "utc" + "+" * found[1].startswith("0") + found[1], text)
    return re.sub(r"\((?=[-+]\d\d:?\d\d\))|(?:time|stamp)s? ?(?=[-+]\d\d:?[03]0$)", r"\g<0> utc", text)


@lru_cache(maxsize=4096)
def _apart(word: str) -> tuple[str, ...] | None:
    """The words of time that are run together in this one. The longest may not fit, as in time|start."""
    for length in range(min(len(word), 12), 1, -1):
        first, rest = word[:length], word[length:]
        known = first in _JOINABLE or (length == 2 and _BEFORE_A_ZONE.match(word))
        if known and (others := _apart(rest) if rest else ()) is not None:
            return (first, *others)
    return None


def words_of(text: str) -> str:
    """Words with a space between, those that were run together included."""
    return " ".join(" ".join(_apart(word) or [word]) for word in re.findall(r"[^\W\d_]{1,60}|\d+", text))


def zones_in(text: str) -> tuple[set[str], str]:
    """The zones that a plain text names, and its other words."""
    zones = set()
    for sign, hours, minutes in _OFFSET.findall(text):
        name = f"UTC{sign}{int(hours):02}:{minutes or '00'}"
        zones.add("UTC" if name.endswith("00:00") else "EST" if name == "UTC-05:00" else name)
    words = words_of(_OFFSET.sub(" ", text))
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
    text = re.sub(r"\b(?:[ymd]{1,4}[-/. ]){2}[ymd]{1,4}t?|yyyymmdd|\bh?h:?mm(?::?ss)?\b", " ", plain(header[:200]))
    zones, words = zones_in(text)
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
    aside = "" if zones else words_of(aside.casefold())
    doubts = [word for word in unknown if word in aside.split() or _DOUBTS.fullmatch(word)]
    doubts = [word for word in doubts if not _HARMLESS.fullmatch(word)]
    edges = frozenset(meanings & set(EDGES))
    return Said(frozenset(meanings - {"filler"}), frozenset(zones), edges, " ".join(unknown), " ".join(doubts))


def date_order_in(header: str) -> str | None:
    """The order that a header spells out, as in Date (dd/mm/yyyy)."""
    found = re.search(r"\b([dmy])\1{0,3}[-/. ]([dm])\2{0,2}[-/. ][dy]{1,4}\b", header.casefold())
    return {"dm": "day_first", "md": "month_first", "ym": "year_first"}.get(found[1] + found[2]) if found else None
