"""Users' text stays text: it cannot steer a terminal or run in a spreadsheet."""

import json
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

_SPELLINGS = dict(
    zip("µ°±²³·×√−–→…", ("u", "deg", "+/-", "^2", "^3", "*", "x", "sqrt ", "-", "-", "->", "..."), strict=True)
)


def printable(text: str) -> str:
    """The text with control characters, other than line breaks, written out."""
    unsafe = ("Cc", "Cf", "Cs")
    return "".join(ascii(c)[1:-1] if c != "\n" and unicodedata.category(c) in unsafe else c for c in text)


def one_line(text: str) -> str:
    return printable(" ".join(text.split()))


def as_json(document: Any) -> str:
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def as_csv(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    def inert(cell: Any) -> str:
        if not isinstance(cell, str):
            return "" if cell is None else str(cell)
        # Where the separator is a semicolon, a spreadsheet begins a cell after each one, whatever the quotes say.
        text = re.sub(r"""(^|;)(?=[ "]*[-=+@])""", r"\1'", one_line(cell))
        return '"' + text.replace('"', '""') + '"' if re.search('[,;"]', text) else text

    text = "".join(",".join(map(inert, row)) + "\n" for row in (header, *rows))
    # Without the mark Excel takes UTF-8 for its own code page. Plain ASCII needs none, and is easier for scripts.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def spelled_out(error: UnicodeError) -> tuple[str, int]:
    """An error handler for streams of a narrow encoding."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    plain = unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    greek = re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(sign, ""))
    return _SPELLINGS.get(sign) or (greek[1].lower() if greek else plain or ascii(sign)[1:-1]), error.start + 1


def columns(rows: Sequence[Sequence[str]], left: Sequence[int] = (0,)) -> str:
    """Rows as aligned text: the columns named go to the left, and all others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if index in left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )
