"""Writes a set of files into a folder: whole or not at all, and never at the cost of a user's file."""

import contextlib
import hashlib
import itertools
import json
import os
import signal
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from padfilm.errors import CaseError

Content = bytes | Callable[[Path], None]  # or a function that writes it to a path


def check_writable(folder: Path) -> None:
    """Find out before a solve, and without leaving a trace, that its output can be written."""
    try:
        existing = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
        missing = folder.absolute().relative_to(existing.absolute())
        with tempfile.TemporaryDirectory(prefix=".padfilm-", dir=existing) as trial:
            Path(trial, *(part for part in missing.parts if part != "..")).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CaseError(f"--out {folder}: it cannot be written ({error.strerror}). Name another folder.") from None


def publish(folder: Path, command: str, files: Mapping[str, Content]) -> list[str]:
    """Replace what the same command last wrote there. Returns notes on any file that was moved aside.

    A hidden list holds the digest of each file written, so that a file of the user's, or one of
    ours that the user has changed, is renamed instead of replaced.
    """
    created = [each for each in (folder, *folder.parents) if not each.exists()]
    listing = f".padfilm-{command}.json"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".padfilm-", dir=folder) as temporary:
            stage = Path(temporary)
            for name, content in files.items():
                _write(stage / name, content)
            _write(stage / listing, json.dumps({name: _digest(stage / name) for name in files}).encode())
            ours = _unchanged(folder, listing)
            with _uninterrupted():
                return _swap(folder, stage, [*files, listing], ours)
    except BaseException:
        for each in created:
            with contextlib.suppress(OSError):
                each.rmdir()
        raise


def _swap(folder: Path, stage: Path, names: list[str], ours: set[str]) -> list[str]:
    moves, notes = [(folder / name, stage / f"old-{name}") for name in ours], []
    for name in names:
        if name not in ours and os.path.lexists(path := folder / name):
            free = (path.with_stem(f"{path.stem}-kept-{number}") for number in itertools.count(1))
            moves.append((path, next(each for each in free if not os.path.lexists(each))))
            notes.append(f"{path} was not as padfilm wrote it, so it is kept as {moves[-1][1].name}.")
    done = []
    try:
        for source, target in (*moves, *((stage / name, folder / name) for name in names)):
            source.replace(target)
            done.append((source, target))
    except OSError:
        for source, target in reversed(done):
            target.replace(source)
        raise
    return notes


def _write(path: Path, content: Content) -> None:
    if callable(content):
        content(path)
    else:
        path.write_bytes(content)
    with path.open("rb+") as stream:
        os.fsync(stream.fileno())  # a full disk may show only now


def _unchanged(folder: Path, listing: str) -> set[str]:
    try:
        digests = dict(json.loads((folder / listing).read_bytes()))
    except (OSError, ValueError, TypeError):
        return set()
    present = (each for each in folder.iterdir() if each.name in digests and each.is_file())
    return {listing, *(each.name for each in present if _digest(each) == digests[each.name])}


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off an interrupt until the few renames are done."""
    caught: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {number: signal.signal(number, lambda number, _: caught.append(number)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])
