"""XML read against a form, so that no element is passed over and every fault has its line."""

import datetime as dt
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import Locator

from defusedxml import DefusedXmlException, sax

from timeline.case.faults import did_you_mean
from timeline.case.values import shown
from timeline.errors import InputError

Form = Mapping[str, Any]
"""By element, a reader of its text or a form of its own. A name ends in ? if optional, * or + if it may repeat."""
# .NET declares UTF-16 in XML that it writes to a string, which is then saved as UTF-8.
_FALSE_UTF_16 = re.compile(rb"\A((?:\xef\xbb\xbf)?<\?xml [^>]*encoding=.)utf-16", re.IGNORECASE)


@dataclass
class Element:
    tag: str
    place: str
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.place}: <{self.tag[:60]}> {cause}")


class _Tree(ContentHandler):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name, self.open = name, [Element("", name)]

    def setDocumentLocator(self, locator: Locator) -> None:
        self.locator = locator

    def startElement(self, name: str, attrs: Any) -> None:
        element = Element(name.rpartition(":")[2], f"{self.name}, line {self.locator.getLineNumber()}")
        self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:
        self.open.pop()

    def characters(self, content: str) -> None:
        self.open[-1].text += content


def root_of(path: Path) -> Element:
    tree = _Tree(str(path))
    try:
        sax.parse(BytesIO(_FALSE_UTF_16.sub(rb"\1UTF-8", path.read_bytes().lstrip())), tree, forbid_dtd=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except SAXParseException as error:
        raise InputError(f"{path}, line {error.getLineNumber()}: is not XML: {error.getMessage()}") from None
    except DefusedXmlException:
        raise InputError(f"{path}: has a DOCTYPE, which no submission has") from None
    except (LookupError, ValueError) as error:
        raise InputError(f"{path}: its encoding cannot be read ({error}); save it as UTF-8") from None
    return tree.open[0].children[0]


def read(element: Element, form: Form | Callable[[str], Any]) -> Any:
    """A value, or a mapping of the elements that are there."""
    if callable(form):
        if element.children:
            raise element.fault(f"holds <{element.children[0].tag[:60]}>, where a value belongs")
        try:
            return form(element.text.strip())
        except ValueError as error:
            raise element.fault(f"is {shown(element.text.strip())}; {error}") from None
    names, found = {name.rstrip("?*+"): name for name in form}, dict[str, Any]()
    if element.text.strip():
        raise element.fault(f"holds the text {shown(element.text.strip())}, where {', '.join(names)} belong")
    for child in element.children:
        if child.tag not in names:
            raise child.fault(f"does not belong in <{element.tag}>{did_you_mean(child.tag, names)}")
        value = read(child, form[names[child.tag]])
        if names[child.tag][-1] in "*+":
            found.setdefault(child.tag, []).append(value)
        elif child.tag in found:
            raise child.fault("is given twice")
        else:
            found[child.tag] = value
    if missing := [tag for tag, name in names.items() if name[-1] not in "?*" and tag not in found]:
        raise element.fault(f"has no <{missing[0]}>")
    return found


def signed(text: str) -> float:
    if not re.fullmatch(r"[-+]?(\d{1,9}(\.\d*)?|\.\d+)", text):
        raise ValueError("write a number, with no commas or unit")
    return int(value) if (value := float(text)).is_integer() else value


def amount(text: str) -> float:
    if signed(text) < 0:
        raise ValueError("it must not be negative")
    return signed(text)


def hour(text: str) -> int:
    if not re.fullmatch(r"\+?\d{1,4}", text) or not 1 <= int(text) <= 24:
        raise ValueError("write an hour ending, from 1 to 24")
    return int(text)


def date(text: str) -> dt.date:
    """The schema lets a date carry a zone. The dispatch day is the same."""
    if not (found := re.fullmatch(r"(\d{4}-\d\d-\d\d)(Z|[-+]\d\d:\d\d)?", text)):
        raise ValueError("write a date as YYYY-MM-DD")
    return dt.date.fromisoformat(found[1])


def name(text: str) -> str:
    if not text or len(text) > 100:
        raise ValueError("write a name")
    return text


def one_of(*choices: str) -> Callable[[str], str]:
    def chosen(text: str) -> str:
        if text not in choices:
            raise ValueError(f"write one of {', '.join(choices)}")
        return text

    return chosen


def boolean(text: str) -> bool:
    return one_of("true", "false", "1", "0")(text) in ("true", "1")
