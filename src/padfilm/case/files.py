"""Users' files: read within a size limit, and decoded however an editor saved them."""

import copy
from collections.abc import Callable, Hashable, Mapping
from importlib import resources
from pathlib import Path
from typing import Any, TypeVar, cast

from padfilm.case.encodings import decoded
from padfilm.errors import CaseError

MEGABYTE = 1_000_000
_BUNDLED = "examples:"  # before the name of a file that comes with the examples, so that a copy of one runs anywhere
Parsed = TypeVar("Parsed")


def examples() -> dict[str, str]:
    """The text of each bundled case, by name."""
    entries = (resources.files("padfilm") / "examples").iterdir()
    found = {entry.name[:-5]: entry.read_text("utf-8") for entry in entries if entry.name.endswith(".toml")}
    return dict(sorted(found.items()))


def is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def read(path: Path, megabytes: int, if_missing: str = "Check the name and the folder.") -> bytes:
    """A file's content. Raises CaseError with the reason, but without the file's name."""
    limit = megabytes * MEGABYTE
    try:
        with path.open("rb") as stream:
            # A pipe has no size to ask for, so the read is capped as well.
            size = path.stat().st_size
            content = b"" if size > limit else stream.read(limit + 1)
    except FileNotFoundError:
        raise CaseError(f"there is no such file. {if_missing}") from None
    except (OSError, ValueError) as error:
        raise CaseError(f"it cannot be read ({getattr(error, 'strerror', error)}). Name a file.") from None
    if max(size, len(content)) > limit:
        raise CaseError(f"it is larger than the limit of {megabytes} MB for such a file. Is it the right one?")
    return content


def decode(content: bytes) -> str:
    """Text with Unix line ends, for a reader that has no use for the doubt about its code page."""
    return decoded(content).text


class Attachments:
    """The files that a case names, read once from its folder and then carried with it."""

    def __init__(self, folder: Path | None, known: Mapping[str, bytes] | None = None) -> None:
        self.folder, self.known = folder, dict(known or {})
        self.used: dict[str, bytes] = {}
        self._parsed: dict[Hashable, Any] = {}
        # The case file's own values that a guess at its code page may have garbled, and what to say of them.
        self.garbled: dict[str, Any] = {}
        self.doubt = ""

    def afresh(self) -> "Attachments":
        """For another case of a sweep, which shares all that has been read but has used none of it yet."""
        other = copy.copy(self)
        other.used = {}
        return other

    def parsed(self, key: Hashable, parse: Callable[[], Parsed]) -> Parsed:
        if key not in self._parsed:
            self._parsed[key] = parse()
        return cast(Parsed, self._parsed[key])

    def get(self, name: str, megabytes: int) -> bytes:
        if name not in self.known:
            path = (self.folder or Path()) / Path(name.replace("\\", "/"))
            if name.startswith(_BUNDLED):
                path = Path(__file__).parent.parent / "examples" / Path(name.removeprefix(_BUNDLED)).name
            try:
                self.known[name] = read(path, megabytes)
            except CaseError as error:
                raise CaseError(f"{path}: {error}") from None
        self.used[name] = self.known[name]
        return self.known[name]
