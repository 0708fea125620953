"""What a workbook's number formats say that its values do not: a percentage, a unit or a zone."""

import html
import re
from collections.abc import Iterator, Mapping

from timeline.tables.units import is_unit

_PERCENTS = {b"9": "0%", b"10": "0.00%"}
_ZONE = re.compile(r"UTC|GMT|E[SDP]T")
_OWN_UNIT = re.compile(r"(?:(?:mwh?|\$|ca?d?\$?|h|hrs?|hours?|start|%)/?)+|mw/min", re.IGNORECASE)
_LITERAL = r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]'
_STYLED_NUMBER = re.compile(rb'<c r="([A-Z]{1,3})\d+"(?![^>]*t="[^n])[^>]*? s="(\d+)"[^>]*(?<!/)>')


def column_number(letters: bytes) -> int:
    """A is 1."""
    return int(sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])))


def _attribute(element: bytes, name: bytes) -> bytes:
    found = re.search(rb'\b%b="([^"]*)"' % name, element)
    return found[1] if found else b""


def _text(xml: bytes) -> str:
    return html.unescape(xml.decode(errors="replace"))


def _codes(parts: Mapping[str, bytes]) -> Iterator[tuple[bytes, str]]:
    """Each style's number, with its format."""
    styles = parts.get("xl/styles.xml", b"")
    formats = _PERCENTS | {
        _attribute(element, b"numFmtId"): _text(_attribute(element, b"formatCode"))
        for element in re.findall(rb"<numFmt [^>]*>", styles)
    }
    cells = re.findall(rb"<xf\b[^>]*>", styles.partition(b"<cellXfs")[2].partition(b"</cellXfs")[0])
    for style, element in enumerate(cells):
        yield b"%d" % style, formats.get(_attribute(element, b"numFmtId"), "")


def percent_styles(parts: Mapping[str, bytes]) -> set[bytes]:
    return {style for style, code in _codes(parts) if "%" in re.sub(r'".*?"|[\\_].', "", code)}


def _unit_shown(code: str) -> str:
    """Only one that the case would not assume. A comma after the digits shows thousands, so its unit is not theirs."""
    code = code.partition(";")[0]
    if re.search(r"[0#],(?![0#])", code):
        return ""
    shown = "".join("".join(found) for found in re.findall(_LITERAL, code)).strip(" -/:()")
    return shown if _ZONE.fullmatch(shown) or (is_unit(shown) and not _OWN_UNIT.fullmatch(shown)) else ""


def column_units(parts: Mapping[str, bytes]) -> dict[str, dict[int, str]]:
    """By sheet and position, the unit or zone that most of a column's numbers are shown with, as in 0 "kW"."""
    units = {style: unit for style, code in _codes(parts) if (unit := _unit_shown(code))}
    paths = {
        _attribute(element, b"Id"): "xl/" + _text(_attribute(element, b"Target")).removeprefix("/xl/")
        for element in re.findall(rb"<Relationship [^>]*>", parts.get("xl/_rels/workbook.xml.rels", b""))
    }
    sheets = {}
    for sheet in re.findall(rb"<sheet [^>]*>", parts.get("xl/workbook.xml", b"")) if units else ():
        shown: dict[bytes, list[str]] = {}
        for cell in _STYLED_NUMBER.finditer(parts.get(paths.get(_attribute(sheet, b"r:id"), ""), b"")):
            shown.setdefault(cell[1], []).append(units.get(cell[2], ""))
        usual = {column_number(letters) - 1: max(sorted(set(each)), key=each.count) for letters, each in shown.items()}
        sheets[_text(_attribute(sheet, b"name"))] = {position: unit for position, unit in usual.items() if unit}
    return sheets
