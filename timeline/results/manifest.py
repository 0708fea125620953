"""Which files in a run folder are ours, and whether the run has finished. Nothing else there is ever touched."""

import contextlib
import errno
import hashlib
import re
import shutil
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from pydantic import BaseModel, ValidationError

from timeline.case.reading.loading import load_case
from timeline.case.schema import Case
from timeline.case.writing.saving import save_case
from timeline.errors import InputError, Notice
from timeline.results.columns import Kind
from timeline.results.files import FORMAT, PARTIAL, in_known_format, read_json, write_json, write_text

MANIFEST = "manifest.json"
UNFINISHED = "UNFINISHED.txt"
CASE = "case.yaml"
SUMMARY = "summary.json"
EVENTS = "events.jsonl"
REPORT = "report.html"
CHECKPOINTS = "checkpoints"
CHECKPOINT_NAME = re.compile(rf"hour-\d+\.json\.gz(?:{re.escape(PARTIAL)})?")
_KIND = "timeline run"
_LOCK = ".timeline.lock"
_NO_LOCKS = (errno.ENOLCK, errno.ENOTSUP, errno.EOPNOTSUPP, errno.ENOSYS)
_NOTICE = "This run has not finished. If it is no longer going, `timeline resume` with this folder's path goes on.\n"


@dataclass(frozen=True)
class Output:
    """How a run is saved and checked."""

    format: str = "csv"
    audit: bool = True
    report: bool = True
    first: tuple[tuple[str, str], ...] = ()
    """The owners, plants and resources that the summary and the report put first, each as its level and name."""


class Manifest(BaseModel):
    """What manifest.json holds. A file is listed before it is written, so a kill never leaves one unlisted."""

    format: int = FORMAT
    kind: str = _KIND
    output: Output = Output()
    files: list[str] = []
    case_files: dict[str, str] = {}
    """The case's files, each with its digest: checkpoints hold only for the case that made them."""
    table_files: dict[str, str] = {}
    """Each table's file with its digest, so that one that a spreadsheet has saved again can be named."""
    columns: dict[str, dict[str, Kind]] = {}
    extras: list[str] = []
    inputs: dict[str, dict[str, Kind]] = {}
    """Tables given before the simulation, such as a replay's observations, which a resume or a branch needs again."""
    branch: dict[str, Any] | None = None


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


@dataclass
class Folder:
    path: Path
    manifest: Manifest = field(default_factory=Manifest)

    @classmethod
    def open(cls, path: Path) -> "Folder":
        if not path.is_dir():
            raise InputError(f"{path}: " + ("is a file, not a run folder" if path.exists() else "no such folder"))
        if not (path / MANIFEST).exists():
            raise InputError(f"{path}: is not a run folder: it has no {MANIFEST}")
        if (data := read_json(path / MANIFEST)).get("kind") != _KIND:
            raise InputError(f"{path}: is not a run folder: its {MANIFEST} describes something else")
        try:
            return cls(path, Manifest.model_validate(in_known_format(data, path / MANIFEST)))
        except ValidationError as error:
            fault = error.errors()[0]
            raise InputError(f"{path / MANIFEST}: {'.'.join(map(str, fault['loc']))}: {fault['msg']}") from None

    @property
    def finished(self) -> bool:
        return not (self.path / UNFINISHED).exists()

    def record(self) -> None:
        write_json(self.path / MANIFEST, self.manifest.model_dump(mode="json"))

    def claim(self, names: Iterable[str]) -> None:
        """List files that are about to be written."""
        names = set(names)
        self.refuse_to_overwrite(names)
        self.manifest.files = sorted({*self.manifest.files, *names})
        self.record()

    def refuse_to_overwrite(self, names: Iterable[str]) -> None:
        others = [self.path / name for name in sorted(names) if name not in self.manifest.files]
        if faults := [
            f"{path}: timeline did not write this, so will not replace it; move it, or choose another folder"
            for path in others
            if path.exists() or path.is_symlink()
        ]:
            raise InputError(*faults)

    def own_files(self) -> Iterator[Path]:
        """Our files that are there, but for the manifest and the mark. No entry can lead out of the folder."""
        root = self.path.resolve()
        listed = [self.path / (name + ending) for name in self.manifest.files for ending in ("", PARTIAL)]
        saved = [path for path in self.path.glob(f"{CHECKPOINTS}/*") if CHECKPOINT_NAME.fullmatch(path.name)]
        for path in listed + saved:
            if (
                path.name not in (MANIFEST, UNFINISHED)
                and path.parent.resolve().is_relative_to(root)
                and path.is_file()
            ):
                yield path

    def unchanged_case(self) -> Case:
        """The case, for going on from a checkpoint."""
        if not self.manifest.case_files:
            raise InputError(f"{self.path}: the run was stopped before its case was saved; run it again with --force")
        for name, digest in self.manifest.case_files.items():
            path = self.path / name
            if not path.is_file() or _digest(path) != digest:
                raise InputError(
                    f"{path}: has been changed or removed since the run, so the run's past no longer follows from "
                    f"it; put it back, or simulate the changed case from the start with `timeline run`"
                )
        return load_case(self.path / CASE)


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep a second writer out. The system lets go of the lock however the process ends."""
    lock = FileLock(path / _LOCK, timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(f"{path}: another process is still writing to this folder") from None
    except (NotImplementedError, OSError) as error:  # some network drives have no locks
        if isinstance(error, OSError) and error.errno not in _NO_LOCKS:
            raise
        warnings.warn(f"{path}: this drive has no file locks, so see that no other run writes here", Notice, 1)
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            (path / _LOCK).unlink()
        lock.release()


def check_destination(path: Path, force: bool) -> None:
    """Refuse a folder that is in use before any work is done."""
    if (nearest := next(place for place in (path, *path.absolute().parents) if place.exists())).is_file():
        raise InputError(f"{nearest}: is a file, not a folder")
    if force or not path.exists() or not any(path.iterdir()):
        return
    if (path / UNFINISHED).exists():
        raise InputError(f"{path}: holds an unfinished run; go on with `timeline resume`, or replace it with --force")
    if (path / MANIFEST).exists():
        raise InputError(f"{path}: already holds a run; choose another folder, or replace it with --force")
    raise InputError(f"{path}: is not empty; choose another folder, or use --force to write beside what is there")


def _replace_contents(path: Path, staged: Folder) -> None:
    try:
        old = Folder.open(path)
    except InputError:
        old = Folder(path)
    old.refuse_to_overwrite(staged.manifest.files)
    leaving = list(old.own_files())
    # Until the last line the manifest lists both runs' files and no case, so a kill leaves nothing to misread.
    Folder(path, Manifest(files=sorted({*old.manifest.files, *staged.manifest.files}))).record()
    (staged.path / UNFINISHED).replace(path / UNFINISHED)
    for file in leaving:
        file.unlink(missing_ok=True)
    for file in list(staged.own_files()):
        target = path / file.relative_to(staged.path)
        target.parent.mkdir(parents=True, exist_ok=True)
        file.replace(target)
    (staged.path / MANIFEST).replace(path / MANIFEST)


@contextlib.contextmanager
def begin(
    path: Path, case: Case, manifest: Manifest, force: bool, prepare: Callable[[Folder], None] | None = None
) -> Iterator[Folder]:
    """Make a folder that is marked unfinished and holds all that a resume needs, and keep it locked.

    It is put together aside first, so a failure on the way costs nothing that was there before.
    """
    check_destination(path, force)
    exists = path.exists()
    staged = Folder((path if exists else path.parent) / f".timeline-{uuid.uuid4().hex[:8]}{PARTIAL}", manifest)
    with contextlib.ExitStack() as held:
        try:
            staged.path.mkdir(parents=True)
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from None
        try:
            written = save_case(case, staged.path / CASE)
            manifest.case_files = {file.relative_to(staged.path).as_posix(): _digest(file) for file in written}
            fixed = (MANIFEST, UNFINISHED, SUMMARY, EVENTS, REPORT, CHECKPOINTS)
            manifest.files = sorted({*manifest.files, *manifest.case_files, *fixed})
            write_text(staged.path / UNFINISHED, _NOTICE)
            if prepare:
                prepare(staged)
            staged.record()
            if not exists:
                staged.path.rename(path)
            held.enter_context(locked(path))
            if exists:
                _replace_contents(path, staged)
        finally:
            shutil.rmtree(staged.path, ignore_errors=True)
        yield Folder(path, manifest)
