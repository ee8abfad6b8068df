"""Users' text stays text: it cannot steer a terminal or run in a spreadsheet."""

import csv
import io
import json
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any


def printable(text: str) -> str:
    """The text with control characters, other than line breaks, written out."""
    unsafe = ("Cc", "Cf", "Cs")
    return "".join(ascii(c)[1:-1] if c != "\n" and unicodedata.category(c) in unsafe else c for c in text)


def one_line(text: str) -> str:
    return printable(" ".join(text.split()))


def as_json(document: Any) -> str:
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def as_csv(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    def inert(cell: Any) -> Any:
        if not isinstance(cell, str):
            return cell
        cell = one_line(cell)
        return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell

    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([inert(cell) for cell in row] for row in (header, *rows))
    return stream.getvalue().encode()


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
