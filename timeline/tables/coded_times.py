"""Times as bare numbers, or in a program's own form. They place no row, but show when the rows are out of order."""

import re

from timeline.tables.zones import DAY, EST

_DATE = r"(?:19|20)\d\d[01]\d[0-3]\d"
_RUN_TOGETHER = re.compile(rf"{_DATE}[ T_]?([0-2]\d)(?:([0-5]\d)(?:00)?)?|([0-2]\d)([0-5]\d)(?: ?- ?\d{{4}})?")
_UNIX = re.compile(r"(1\d{9})(?:000|\.0+)?")
_PART_OF_A_DAY = re.compile(r"0|1|0?[.,]\d+")
_IN_ANOTHER_FORM = re.compile(
    r"(?:(?=\D*\d\d?\D*\d+\D+\d)[\w ,./-]{5,20}?[ T_:]|(?=\d\d?h))"  # after a date
    r"(?:HE ?)?(\d\d?)(?:[:.h]?([0-5]\d)(?:[:.]?00)?|h)? ?([AP]M)?"
    r"(?: ?- ?\d\d?h| ?Z| [A-Z]{2,4})?(?: \d{4})?"
)


def _minutes(text: str) -> float | None:
    """Past midnight: from 2025062413, 1300-1400, Unix time, or a spreadsheet's 0.541667."""
    if found := _RUN_TOGETHER.fullmatch(text):
        return int(found[1] or found[3]) * 60 + int(found[2] or found[4] or 0)
    if found := _UNIX.fullmatch(text):
        return (int(found[1]) / 60 + EST) % DAY
    if found := _IN_ANOTHER_FORM.fullmatch(text):  # 2025-06-24 HE14, 24JUN2025:13:00:00, Jun 24 1:00 PM
        hour = int(found[1]) % 12 + 12 * (found[3] == "PM") if found[3] else int(found[1])
        return hour * 60 + int(found[2] or 0)
    return float(text.replace(",", ".")) * DAY if _PART_OF_A_DAY.fullmatch(text) else None


def coded_periods(texts: list[str]) -> list[int] | None:
    """Each cell's hour or interval of the day, if every one is such a time."""
    times = []
    for text in texts:
        if (minutes := _minutes(text)) is None or abs(minutes - 5 * round(minutes / 5)) > 0.1:
            return None
        times.append(round(minutes))
    length = 5 if any(minutes % 60 for minutes in times) else 60
    return [minutes // length for minutes in times] or None
