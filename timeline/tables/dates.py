"""Dates and times as people write them. A spelling with two meanings is never guessed."""

import datetime as dt
import re
import unicodedata
from collections.abc import Collection

ORDERS = {"day_first": "dmy", "month_first": "mdy", "year_first": "ymd"}
EXCEL_EPOCH = dt.datetime(1899, 12, 30)

_MONTHS = (
    "january janvier", "february fevrier", "march mars", "april avril", "may mai", "june juin", "july juillet",
    "august aout", "september septembre", "october octobre", "november novembre", "december decembre",
)  # fmt: skip
_WEEKDAY = re.compile(r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?:lun|mar|mercre|jeu|vendre|same)di|dimanche)\b")
_TIME = re.compile(
    r"(?:^|(?<=\d)T|,?\s+)(?P<hour>\d{1,2})"
    r"(?:(?::|\s?h\s?)(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?|(?=\s*[ap]\.?m))"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?\s*(?:\(?(?P<zone>Z|UTC|GMT|[ECMP][SD]T)\)?)?"
    r"\s*(?P<offset>[-+]\d\d(?::?[0-5]\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_OFFSETS = {"Z": 0, "UTC": 0, "GMT": 0, "EST": -300, "EDT": -240, "CST": -360, "CDT": -300}
_OFFSETS |= {"MST": -420, "MDT": -360, "PST": -480, "PDT": -420}
# A spreadsheet holds 24:00 as its day number 1.
_SERIAL_ONE = re.compile(r"(?:1900-01-01|0?1/0?1/1900|1904-01-02)(?: (?:0?0:00(?::00(?:\.00\d*)?)?|12:00(?::00)? AM))?")
_COUNT = re.compile(
    r"(?:h[ebr]?|hour)?[\s_.-]*?(\d{1,5})(?:[.,]0*|:00(?::00(?:\.00\d*)?)?|\s?h)?", re.IGNORECASE | re.ASCII
)


def split_time(text: str) -> tuple[str, float | None, int | None]:
    """A cell's date part, its minutes past midnight if it has a time, and its offset from UTC if it gives one."""
    text = " ".join(text.split())
    if _SERIAL_ONE.fullmatch(text):
        return "", 1440, None
    if re.fullmatch(r"[3-7]\d{4}[.,]\d+", text):  # a spreadsheet's count of days
        days, minutes = divmod(round(float(text.replace(",", ".")) * 1440, 1), 1440)
        return str(int(days)), minutes, None
    if not (found := _TIME.search(text)):
        return text, None, None
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"].lower() == "p") if hour <= 12 else 99
    minutes = hour * 60 + int(found["minute"] or 0) + float((found["second"] or "0").replace(",", ".")) / 60
    offset = _OFFSETS.get((found["zone"] or "").upper())
    if written := (found["offset"] or "").replace(":", ""):
        offset = int(written[0] + "1") * (int(written[1:3]) * 60 + int(written[3:] or 0))
    return (text[: found.start()], minutes, offset) if minutes <= 1440 else (text, None, None)


def split_range(text: str) -> tuple[str, str] | None:
    """The two times of 00:00-01:00. The first may have a date before it, and then the second too."""
    if found := re.fullmatch(r"(\d\d?) ?[-\u2013] ?(\d\d?)", text):
        return (f"{found[1]}:00", f"{found[2]}:00") if (int(found[2]) - int(found[1])) % 24 == 1 else None
    found = re.fullmatch(
        r"(.*?(?:\d:\d\d|[ap]m))\s*(?:[-\u2013\u2014]|to)\s*(.*(?:\d:\d\d|[ap]m))", text[:80], re.IGNORECASE
    )
    return (found[1], found[2]) if found and all(split_time(part)[1] is not None for part in found.groups()) else None


def count_in(text: str) -> int | None:
    """An hour or an interval, written as 7, 7.0, HE07 or 07:00."""
    if (found := _COUNT.fullmatch(text)) and text[0] not in "-._":
        return int(found[1])
    if re.fullmatch(r"\d(?:\.\d+)?[eE]\+0?[0-2]", text, re.ASCII):  # a sheet with one number format for all
        return int(value) if (value := float(text)).is_integer() else None
    if ":" not in text and not _SERIAL_ONE.fullmatch(text):
        return None
    date, minutes, offset = split_time(text)
    drifted = minutes is not None and not date and offset is None and abs((minutes + 30) % 60 - 30) < 0.001
    return round((minutes or 0) / 60) if drifted and not text.upper().endswith("M") else None


def is_weekday(text: str) -> bool:
    return bool(_WEEKDAY.fullmatch(text.lower().rstrip(".")))


def is_time(text: str) -> bool:
    """Whether a cell is a date, a time, or both."""
    date, minutes, _ = split_time(text)
    return bool(readings(date, ORDERS)) if date else minutes is not None


def month_in(word: str) -> int:
    word = word.lower().rstrip(".")
    fitting = [index for index, names in enumerate(_MONTHS, 1) if any(name.startswith(word) for name in names.split())]
    return fitting[0] if len(word) >= 3 and len(fitting) == 1 else 0


def _date(year: str, month: int, day: str) -> dt.date | None:
    if len(year) not in (2, 4) or len(day) > 2 or not 1 <= month <= 12:
        return None
    try:
        return dt.date(int(year) + 2000 * (len(year) == 2), month, int(day))
    except ValueError:
        return None


def readings(text: str, orders: Collection[str]) -> dict[str, dt.date]:
    """The date that a text means under each order of day, month and year that can read it."""
    if re.fullmatch(r"[3-7]\d{4}", text, re.ASCII):
        return dict.fromkeys(orders, (EXCEL_EPOCH + dt.timedelta(int(text))).date())
    text = "".join(c for c in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(c))
    text = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b", "", _WEEKDAY.sub("", text))
    text = re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", text)
    parts = re.findall(r"[0-9]+|[^-/.,\s0-9]+", text)
    words = [part for part in parts if not (part.isascii() and part.isdigit())]
    if len(parts) != 3 or len(words) > 1 or max(map(len, parts)) > 10:
        return {}
    if words or len(parts[0]) == 4:
        first, last = (part for part in parts if part not in words) if words else parts[::2]
        month = month_in(words[0]) if words else int(parts[1])
        date = _date(first, month, last) if len(first) == 4 else _date(last, month, first)
        return dict.fromkeys(orders, date) if date else {}
    found = {}
    for order in orders:
        part = dict(zip(ORDERS[order], parts, strict=True))
        if date := _date(part["y"], int(part["m"]), part["d"]):
            found[order] = date
    return found
