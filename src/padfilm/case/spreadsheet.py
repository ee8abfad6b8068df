"""Positions and thicknesses from a CSV file, as a spreadsheet in any country saves it."""

import csv
import re
from collections.abc import Sequence

from padfilm.case.quantities import Measure, convert, split

_HEADINGS = "Head the two columns with their names and units, such as: x (mm), h (um)."
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[^;\t|]*")
_POSITION = re.compile(r"(?i)(x|θ|theta|pos|position|distance|angle)(?![a-z])")
_THICKNESS = re.compile(r"(?i)(h|gap|film|thickness|height)(?![a-z])")
Rows = dict[int, dict[int, str]]  # the cells that are not empty, by line and column


def read_columns(text: str, along: Sequence[Measure], across: Measure) -> list[tuple[float, Measure, float]]:
    """Each row's position, which of the measures that is, and its thickness. Raises ValueError."""
    # Commas come late, since under another separator they are decimal signs.
    splits = {separator: _rows(text, separator) for separator in ";\t|, "}
    separator, rows = max(splits.items(), key=lambda each: sum(len(_numeric(row)) > 1 for row in each[1].values()))
    # A bare zero opens the data too, so that a spoilt first row is not taken for a title.
    start = next((line for line, row in rows.items() if len(_numeric(row)) > 1 or "0" in row.values()), None)
    if start is None:
        raise ValueError(f"no row holds a position and a thickness. {_HEADINGS}")
    headings = [row for line, row in rows.items() if line < start]
    data = {line: row for line, row in rows.items() if line >= start and not next(iter(row.values())).startswith("#")}
    columns = _columns(headings, data)
    units = [_unit(headings, column, each) for column, each in zip(columns, (along, [across]), strict=True)]

    cells = [row.get(column, "") for row in data.values() for column in columns]
    if all(any(re.search(rf"\d[{mark}]\d", cell) for cell in cells) for mark in ",."):
        raise ValueError("it has both commas and points in its numbers. Use one decimal sign, and no thousands mark.")
    decimal_comma = separator == ";" or any(re.search(r",(?!\d{3}\b)\d|\b0,", cell) for cell in cells)

    def value(line: int, which: int, measures: Sequence[Measure]) -> tuple[float, Measure]:
        cell = data[line].get(columns[which], "")
        try:
            number, unit = split(cell, decimal_comma)
            if not (unit or units[which]):
                raise ValueError("it has no unit")
            return convert(number, unit or units[which], *measures)
        except ValueError as reason:
            raise ValueError(f"line {line}: {cell[:40]!r} is refused: {reason}. {_HEADINGS}") from None

    return [(*value(line, 0, along), value(line, 1, [across])[0]) for line in data]


def _rows(text: str, separator: str) -> Rows:
    reader = csv.reader(text.split("\n"), delimiter=separator, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip().lstrip("'") for cell in row]) for row in reader]
    except csv.Error:
        return {}
    return {line: {column: cell for column, cell in enumerate(row) if cell} for line, row in rows if any(row)}


def _numeric(row: dict[int, str]) -> list[int]:
    return [column for column, cell in row.items() if _NUMERIC.fullmatch(cell)]


def _columns(headings: list[dict[int, str]], data: Rows) -> list[int]:
    """The columns of position and thickness: by their headings, or else the only two that hold numbers."""
    usual = max(map(_numeric, data.values()), key=[_numeric(row) for row in list(data.values())[:50]].count)
    for line, row in data.items():
        if not set(_numeric(row)) <= set(usual):
            raise ValueError(f"line {line} has more numbers than the others. Is a decimal comma splitting one?")
    named = [
        {column for row in headings if len(row) > 1 for column in usual if name.match(row.get(column, ""))}
        for name in (_POSITION, _THICKNESS)
    ]
    width = max((max(row) for row in headings if len(row) > 1), default=max(usual))
    if max(usual) > width:
        raise ValueError("its rows have more cells than its headings. Is a decimal comma splitting the numbers?")
    if [len(each) for each in named] == [1, 1]:
        return [min(each) for each in named]
    if len(usual) != 2:
        raise ValueError(f"it is not clear which columns hold the position and the thickness. {_HEADINGS}")
    return usual


def _unit(headings: list[dict[int, str]], column: int, measures: Sequence[Measure]) -> str:
    """The unit that ends a heading: x (mm), x [mm], x / mm, x_mm, or mm alone in a second row."""
    for heading in reversed([row[column] for row in headings if len(row) > 1 and column in row]):
        bracketed = re.search(r"[(\[]([^()\[\]]+)[)\]]\s*$", heading)
        try:
            unit = split("1 " + (bracketed[1] if bracketed else re.split(r"[\s_/,]", heading)[-1]))[1]
            convert(1.0, unit, *measures)
        except ValueError:
            continue
        return unit
    return ""
