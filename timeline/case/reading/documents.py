"""Gather a case's files, tables and overrides into one piece of plain data."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from timeline import bundled
from timeline.case.faults import did_you_mean, likely
from timeline.case.paths import with_value
from timeline.case.places import Place, PlacedDict, places_in, plain
from timeline.case.reading.item_tables import with_tables
from timeline.case.reading.matpower.network import with_network_file, without_grid
from timeline.case.reading.offer_tables import with_offers
from timeline.case.reading.overlays import Document, assigned, merged, respanned
from timeline.case.reading.table_sources import TableSources, file_path, names_file
from timeline.case.reading.yaml_files import TEXT_KEYS, read_placed
from timeline.case.schema import FORMAT
from timeline.case.shapes import CASE
from timeline.case.values import shown
from timeline.errors import InputError

LONGEST_EXTENDS = 20
FILE_KEYS = ("extends", "offers")
"""Keys that bring in other files, and so are gone from a loaded case."""


def case_file(name: str, place: Place, not_itself: Path | None = None) -> Path:
    """A file, or else a bundled case of that name."""
    path, known = file_path(name, place), bundled.cases()
    try:
        if path.is_file() and not (name in known and not_itself and path.samefile(not_itself)):
            return path
        if name in known:
            return known[name]
        if path.is_dir():
            hint = f"; did you mean {path / 'case.yaml'}?" * (path / "case.yaml").is_file()
            raise InputError(f"{path}: it is a folder, not a case{hint}")
        nearby = [other.name for other in path.parent.glob("*.*") if other.suffix in (".yaml", ".yml", ".json")]
    except OSError as error:
        raise InputError(f"{str(path)[:200]}: cannot be read: {error.strerror}") from None
    guess = likely(path.name, nearby)
    hint = f"; did you mean {str(path.with_name(guess))!r}?" if guess else did_you_mean(name, known, "those are")
    raise InputError(f"{path}: there is no such file, and no bundled case of that name{hint}")


class Gatherer:
    """Faults that leave the rest readable collect in `faults`; the others are raised."""

    def __init__(self) -> None:
        self.faults: list[str] = []
        self.sources = TableSources()

    def file(self, path: Path, chain: tuple[Path, ...] = (), under: Document | None = None) -> Document:
        if path.suffix.lower() in (".csv", ".xlsx", ".xls"):
            raise InputError(f"{path}: a case is a YAML or JSON file that names its tables; `timeline init` writes one")
        data = read_placed(path, self.faults, TEXT_KEYS)
        if not isinstance(data, dict):
            found = "is empty" if data is None else f"holds {shown(data)}"
            raise InputError(f"{path}: the file {found}, but a case is a mapping with `date` and `resources`")
        return self.data(data, Place(str(path), folder=path.parent), (*chain, path), under)

    def data(
        self, data: Document, origin: Place, chain: tuple[Path, ...] = (), under: Document | None = None
    ) -> Document:
        """With `under`, the last file of the `extends` chain extends that."""
        places = {key: places_in(data).get(key, origin) for key in ("format", *FILE_KEYS)}
        if str(data.get("format")).strip().isdecimal() and len(str(data["format"])) < 9:
            data = PlacedDict(data)
            data["format"] = int(data["format"])
        if isinstance(version := data.get("format"), int | float) and version > FORMAT:
            raise InputError(
                f"{places['format']}: the case is in format {shown(version)}, but this version of timeline reads "
                f"format {FORMAT}; upgrade timeline"
            )
        own = with_network_file(with_tables(data, CASE, origin, self.sources, self.faults), origin, self.sources)
        for key in own:
            if key not in FILE_KEYS and (meant := likely(key, FILE_KEYS, 0.8)):
                raise InputError(f"{places_in(own).get(key, origin)}: {key}: unknown key; did you mean {meant!r}?")
        parent, offers = (own.pop(key, None) for key in FILE_KEYS)
        base = under if parent is None else self._parent(parent, places["extends"], chain, under)
        if base is not None:
            base = respanned(without_grid(base) if names_file(data.get("network")) else base, own)
            own = merged(base, own, base if "network" in base else own)
        return self._with_offers(own, offers, places["offers"])

    def _parent(self, name: object, place: Place, chain: tuple[Path, ...], under: Document | None) -> Document:
        if not isinstance(name, str):
            raise InputError(f"{place}: extends: write one file or one bundled case, not {shown(name)}")
        try:
            path = case_file(name, place, chain[-1] if chain else None)
        except InputError as error:
            raise InputError(f"{place}: extends: {error}") from None
        if any(path.samefile(earlier) for earlier in chain):
            raise InputError(
                f"{place}: extends: the files go round in a circle: {' > '.join(map(str, (*chain, path)))}"
            )
        if len(chain) > LONGEST_EXTENDS:
            raise InputError(f"{place}: extends: the files extend one another more than {LONGEST_EXTENDS} deep")
        return self.file(path, chain, under)

    def _with_offers(self, document: Document, offers: Any, place: Place) -> Document:
        for source in [] if offers is None else offers if isinstance(offers, list) else [offers]:
            try:
                if not names_file(source):
                    raise ValueError("write {file: offers.csv}, or a list of such tables")
                document = with_offers(document, self.sources, source, place)
            except InputError:
                raise
            except ValueError as error:
                raise InputError(f"{place}: offers: {error}") from None
        return document

    def overridden(self, document: Document, changes: Mapping[str, Any]) -> Document:
        document = respanned(document, dict(changes))
        for path, value in changes.items():
            place = Place(f"--set {path}")
            try:
                value = plain(value)
                if path == "offers":
                    document = self._with_offers(document, value, place)
                    continue
                if path == "network.file":
                    document = with_value(without_grid(document), ("network", "file"), value, place)
                else:
                    document = assigned(document, str(path), value, place)
                if isinstance(value, dict | list):
                    document = with_tables(document, CASE, place, self.sources, self.faults)
                document = with_network_file(document, place, self.sources)
            except InputError:
                raise
            except ValueError as error:
                self.faults.append(f"{place}: {error}")
        return PlacedDict(document)
