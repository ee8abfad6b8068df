"""Users' files: read within a size limit, and decoded however an editor saved them."""

import codecs
from collections.abc import Mapping
from importlib import resources
from pathlib import Path

from padfilm.errors import CaseError

MEGABYTE = 1_000_000


def examples() -> dict[str, str]:
    """The text of each bundled case, by name."""
    entries = (resources.files("padfilm") / "examples").iterdir()
    found = {entry.name[:-5]: entry.read_text("utf-8") for entry in entries if entry.name.endswith(".toml")}
    return dict(sorted(found.items()))


def read(path: Path, megabytes: int) -> bytes:
    """A file's content. Raises CaseError with the reason, but without the file's name."""
    try:
        if not path.exists():
            raise CaseError("there is no such file. Check the name and the folder.")
        if path.is_dir():
            raise CaseError("it is a folder. Name a file in it.")
        with path.open("rb") as stream:
            # A pipe has no size to ask for, so the read is capped as well.
            content = (
                b""
                if (size := path.stat().st_size) > megabytes * MEGABYTE
                else stream.read(megabytes * MEGABYTE + 1)
            )
    except (OSError, ValueError) as error:
        if isinstance(error, CaseError):
            raise
        raise CaseError(f"it cannot be read ({getattr(error, 'strerror', error)}).") from None
    if max(size, len(content)) > megabytes * MEGABYTE:
        raise CaseError(
            f"it is larger than the limit of {megabytes} MB for such a file. Is it the right one?"
        )
    return content


def decode(content: bytes) -> str:
    """Text with Unix line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252."""
    start = content[:200]
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif start.count(0) > len(start) / 4:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    raise CaseError("it is not a text file. Save it as plain text, in UTF-8.")


class Attachments:
    """The files that a case names, read once from its folder and then carried with it."""

    def __init__(self, folder: Path | None, known: Mapping[str, bytes] | None = None) -> None:
        self.folder, self.known = folder, dict(known or {})
        self.used: dict[str, bytes] = {}

    def get(self, name: str, megabytes: int) -> bytes:
        if name not in self.known:
            path = (self.folder or Path()) / Path(name.replace("\\", "/"))
            try:
                self.known[name] = read(path, megabytes)
            except CaseError as error:
                raise CaseError(f"{path}: {error}") from None
        self.used[name] = self.known[name]
        return self.known[name]
