"""A folder of reports, laid out as the IESO's site is. Nothing in it is ever removed, so it is an archive too."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Callable
from functools import cache
from pathlib import Path

from timeline.case.clock import EST
from timeline.ieso.server import Server
from timeline.ieso.wanted import Wanted
from timeline.ieso.xml_reports import issued_at
from timeline.results.files import replacing

SETTLED_AFTER = 2  # days: a copy fetched sooner after a day may lack its last hours
MOST_VERSIONS = 150  # Adequacy has about 120 of a day, from 34 days ahead


def _issued_by(content: bytes | None, deadline: dt.datetime) -> bool:
    issued = issued_at(content[:3000].decode("latin-1")) if content else None
    return issued is not None and issued <= deadline


class Cache:
    def __init__(self, folder: Path, server: Server) -> None:
        self.folder, self.server = folder, server
        self.files: set[Path] = set()
        """Those that were wanted, and are there."""
        self.downloaded: list[Path] = []
        self._asked: set[str] = set()

    def _store(self, path: str, content: bytes) -> None:
        (target := self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as temporary:
            temporary.write_bytes(content)
        self.downloaded.append(target)

    def has_path(self, path: str, covers: dt.date, ask: bool = True) -> bool:
        """Whether a file is here, once it has been fetched if need be."""
        target = self.folder / path
        fetched = dt.datetime.fromtimestamp(target.stat().st_mtime, EST).date() if target.exists() else dt.date.min
        if ask and (fetched - covers).days < SETTLED_AFTER and path not in self._asked:
            self._asked.add(path)
            if content := self.server.get(path):
                self._store(path, content)
        if target.exists():
            self.files.add(target)
        return target.exists()

    def has(self, wanted: Wanted, ask: bool = True) -> bool:
        return self.has_path(wanted.path, wanted.covers, ask)

    def has_version(self, wanted: Wanted, deadline: dt.datetime) -> bool:
        """Whether the last version that was issued by a deadline is here, once it has been fetched if need be."""
        kept = set(self.folder.glob(wanted.version("*").path))
        self.files |= kept
        if any(_issued_by(path.read_bytes(), deadline) for path in kept):
            return True
        content: Callable[[int], bytes | None] = cache(lambda number: self.server.get(wanted.version(number).path))
        faults = len(self.server.faults)
        if index := self.server.versions(wanted.report):
            listed = index.get(wanted.stamp, [])
            timely = listed[: bisect_left(listed, True, key=lambda number: not _issued_by(content(number), deadline))]
        else:  # each is tried in turn: the earliest expire first, so one that is missing says nothing of the next
            timely = []
            for number in filter(content, range(1, MOST_VERSIONS + 1) if self.has(wanted) else ()):
                if not _issued_by(content(number), deadline):
                    break
                timely.append(number)
        # After a fault this may not be the last, and a copy would end the search for good.
        if not timely or len(self.server.faults) > faults:
            return False
        self._store(wanted.version(timely[-1]).path, content(timely[-1]) or b"")
        self.files.add(self.downloaded[-1])
        return True
