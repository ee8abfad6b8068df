"""Writes a set of files into a folder: whole or not at all, and never at the cost of a user's file."""

import contextlib
import hashlib
import itertools
import json
import os
import re
import secrets
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from pathlib import Path

from padfilm.errors import CaseError

Content = bytes | Callable[[Path], None]  # or a function that writes it to a path

STOPS = tuple(getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name))
_STAGE = re.compile(r"\.padfilm-[a-z0-9_]{8}")
_ABANDONED = 3600.0  # seconds after which a staging folder counts as left behind, where no lock can tell


def check_writable(folder: Path) -> None:
    """Find out before a solve, and without leaving a trace, that its output can be written."""
    try:
        existing = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
        missing = folder.absolute().relative_to(existing.absolute())
        with tempfile.TemporaryDirectory(prefix=".padfilm-trial-", dir=existing) as trial:
            Path(trial, *(part for part in missing.parts if part != "..")).mkdir(parents=True, exist_ok=True)
        if existing == folder:
            with _alone_in(folder):
                pass
    except OSError as error:
        raise CaseError(f"--out {folder}: it cannot be written ({error.strerror}). Name another folder.") from None


def publish(folder: Path, command: str, files: Mapping[str, Content]) -> list[str]:
    """Replace what the same command last wrote there. Returns notes on any file that was moved aside.

    A hidden list holds the digest of each file written, so that a file of the user's, or one of
    ours that the user has changed, is renamed instead of replaced. The files are staged first, and their
    list last: a staging folder that has its list is whole, and the next run finishes moving it.
    A name may lie one folder deep, as "frames/field-0.vtu" does.
    """
    created = [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _alone_in(folder):
            # Not a temporary folder of tempfile's: on Windows its files would stay private to their owner.
            (stage := folder / f".padfilm-{secrets.token_hex(4)}").mkdir()
            try:
                for name, content in files.items():
                    _write(stage / name, content)
                _write(stage / "list", json.dumps({name: _digest(stage / name) for name in files}).encode())
                with uninterrupted():
                    (stage / "list").replace(listing := stage / f".padfilm-{command}.json")
                    return _swap(folder, listing)
            finally:
                _discard(stage)
    except BaseException:
        for each in created:
            with contextlib.suppress(OSError):
                each.rmdir()
        raise


@contextlib.contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Wait for any other writer, and finish or clear away what a killed one left."""
    with contextlib.ExitStack() as stack:
        locked = False
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):  # some network drives have no locks
                stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
                fcntl.flock(handle, fcntl.LOCK_EX)
                locked = True
        for stage in folder.glob(".padfilm-*"):
            if _STAGE.fullmatch(stage.name) and stage.is_dir() and not stage.is_symlink():
                lists = list(stage.glob(".padfilm-*.json"))
                if locked or time.time() - stage.stat().st_mtime > (10 if lists else _ABANDONED):
                    with uninterrupted():
                        for listing in lists:
                            _swap(folder, listing)
                    _discard(stage)
        yield


def _swap(folder: Path, listing: Path) -> list[str]:
    """Move a staged set into place, each file over the old one. Stopped at any point, it can be run again."""
    stage, wanted, ours = listing.parent, _listed(listing), _unchanged(folder, listing.name)
    names, notes = _present(stage, wanted), []

    def aside(path: Path) -> Path:
        free = (path.with_stem(f"{path.stem}-kept-{number}") for number in itertools.count(1))
        kept = next(each for each in free if not os.path.lexists(each))
        notes.append(f"{path} was not as padfilm wrote it, so it is kept as {kept.name}.")
        return kept

    def staged(prefix: str, name: str) -> Path:
        return stage / f"{prefix}-{name.replace('/', '-')}"

    for room in _rooms(folder, names):
        if os.path.lexists(room) and not _is_room(room):
            room.replace(aside(room))
        room.mkdir(exist_ok=True)
    theirs = (folder / name for name in names if name not in ours and os.path.lexists(folder / name))
    moves = [(path, aside(path)) for path in theirs]
    moves += [(stage / name, folder / name) for name in names]
    moves += [(folder / name, staged("gone", name)) for name in ours.difference(wanted)]
    spares = {folder / name: _spare(folder / name, staged("old", name)) for name in ours.intersection(names)}
    done = []
    try:
        for source, target in (*moves, (listing, folder / listing.name)):
            source.replace(target)
            done.append((source, target))
    except OSError:
        for source, target in reversed(done):
            target.replace(source)
            if target in spares:
                spares[target].replace(target)
        raise
    finally:
        for room in _rooms(folder, [*names, *ours]):
            with contextlib.suppress(OSError):  # it goes only if it is empty
                room.rmdir()
    return notes


def _rooms(folder: Path, names: Iterable[str]) -> set[Path]:
    return {(folder / name).parent for name in names if "/" in name}


def _is_room(path: Path) -> bool:
    return path.is_dir() and not path.is_symlink()


def _present(folder: Path, names: Collection[str]) -> list[str]:
    """They are looked for in the folder, since a list that names `../x` must not lead out of it."""
    rooms, entries = {name.partition("/")[0] for name in names if "/" in name}, list(folder.iterdir())
    entries += [each for room in entries if room.name in rooms and _is_room(room) for each in room.iterdir()]
    return [name for each in entries if (name := each.relative_to(folder).as_posix()) in names]


def _spare(path: Path, spare: Path) -> Path:
    spare.unlink(missing_ok=True)
    try:
        os.link(path, spare)
    except OSError:
        shutil.copy2(path, spare)
    return spare


def _discard(stage: Path) -> None:
    """Its list goes first, so that a half-removed folder is not taken for a whole one."""
    with contextlib.suppress(OSError):
        for listing in stage.glob(".padfilm-*.json"):
            listing.unlink()
        shutil.rmtree(stage)


def _write(path: Path, content: Content) -> None:
    path.parent.mkdir(exist_ok=True)
    if callable(content):
        content(path)
    else:
        path.write_bytes(content)
    with path.open("rb+") as stream:
        os.fsync(stream.fileno())  # a full disk may show only now


def _listed(listing: Path) -> dict[str, str]:
    try:
        return dict(json.loads(listing.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _unchanged(folder: Path, listing: str) -> set[str]:
    digests = _listed(folder / listing)
    present = (name for name in _present(folder, digests) if (folder / name).is_file())
    return {name for name in present if _digest(folder / name) == digests[name]}


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off an interrupt until a short piece of work is done."""
    caught: list[int] = []
    numbers = STOPS if threading.current_thread() is threading.main_thread() else ()
    handlers = {number: signal.signal(number, lambda number, _: caught.append(number)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])
