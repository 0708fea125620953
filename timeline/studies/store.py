"""A study's folder. Each finished job leaves a record named for the digest of its case, which a restart looks for."""

import re
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from timeline.errors import InputError
from timeline.results.files import FORMAT, in_known_format, read_json, replacing, write_json
from timeline.results.manifest import MANIFEST
from timeline.studies.members import Member
from timeline.studies.worker import Answer
from timeline.summaries.outcomes import OUTCOMES

MARK = "study.json"
MEMBERS = "members"
RECORDS = "records"


@dataclass(frozen=True)
class Store:
    out: Path
    keeps_folders: bool

    def _record(self, member: Member) -> Path:
        return self.out / RECORDS / f"{member.job.digest}.json"

    def finished(self, member: Member) -> dict[str, Any] | None:
        """Its record, unless it failed, or lacks something that is now wanted."""
        try:
            record = read_json(self._record(member))
        except InputError:
            return None
        in_known_format(record, self._record(member))
        if record.get("status") != "done" or not record.keys() >= {*OUTCOMES, "folder", "breaches", "statement"}:
            return None
        if not (record["folder"] and (self.out / record["folder"] / MANIFEST).exists()):
            return None if self.keeps_folders else {**record, "folder": ""}
        return record

    def keep(self, member: Member, answer: Answer) -> dict[str, Any]:
        """The record goes last, so a kill on the way only means that the member is run again."""
        words = "-".join(re.findall(r"[a-z0-9]+", member.factors["variant"].lower()))[:30]
        folder = f"{MEMBERS}/{words or 'member'}-{member.job.digest[:10]}" if answer.files else ""
        for name in sorted(answer.files, key=lambda name: name == MANIFEST):
            path = self.out / folder / name
            if not path.resolve().is_relative_to((self.out / folder).resolve()):
                raise InputError(f"a worker sent the file {name!r}, which lies outside its run folder")
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as temporary:
                temporary.write_bytes(zlib.decompress(answer.files[name]))
        record = {
            "format": FORMAT,
            "status": "failed" if answer.error else "done",
            **{name: value if value == value else None for name, value in answer.outcomes.items()},  # JSON has no NaN
            "breaches": answer.breaches,
            "folder": folder,
            "error": answer.error,
            "statement": answer.statement,
            "scorecard": answer.scorecard,
        }
        self._record(member).parent.mkdir(parents=True, exist_ok=True)
        write_json(self._record(member), record)
        return record
