"""Two columns of quantities from a CSV file, as a spreadsheet in any country saves it."""

import csv
import re
from collections.abc import Sequence

from padfilm.case.quantities import Measure, convert, split

_HEADINGS = "Head the two columns with their units, such as: x (mm), h (um)."
_STARTS_AS_NUMBER = re.compile(r"[-+−]?[.,]?\d")
Row = tuple[int, list[str]]  # line number, cells


def read_columns(text: str, first: Sequence[Measure], second: Measure) -> list[tuple[float, Measure, float]]:
    """Each row's first value, which of the measures that is, and its second value. Raises ValueError."""
    lines = text.split("\n")
    # Commas come last, since under another separator they are decimal signs.
    splits = [(separator, _rows(lines, separator)) for separator in (";", "\t", "|", ",", " ")]
    separator, rows = max(splits, key=lambda each: sum(map(_is_data, each[1])))
    start = next((index for index, row in enumerate(rows) if _is_data(row)), None)
    if start is None:
        raise ValueError("no row holds just two numbers. Give a position and a thickness in each, and no other column.")
    headings = [cells for _, cells in rows[:start] if len(cells) == 2]
    data = [row for row in rows[start:] if not row[1][0].startswith("#")]

    cells = [cell for _, row in data for cell in row]
    commas, points = (any(re.search(rf"\d[{mark}]\d", cell) for cell in cells) for mark in ",.")
    if commas and points:
        raise ValueError("it has both commas and points in its numbers. Use one decimal sign, and no thousands mark.")
    decimal_comma = separator == ";" or any(re.search(r",(?!\d{3}\b)\d|\b0,", cell) for cell in cells)

    def value(line: int, cell: str, column: int, measures: Sequence[Measure]) -> tuple[float, Measure]:
        try:
            number, unit = split(cell.lstrip("'"), decimal_comma)
            return convert(number, unit or units[column] or _no_unit(), *measures)
        except ValueError as reason:
            raise ValueError(f"line {line}: {cell[:40]!r} is refused: {reason}. {_HEADINGS}") from None

    units = [_unit([row[column] for row in headings], each) for column, each in enumerate((first, [second]))]
    result = []
    for line, row in data:
        if len(row) != 2:
            raise ValueError(f"line {line} does not hold just a position and a thickness. Mend or remove it.")
        result.append((*value(line, row[0], 0, first), value(line, row[1], 1, [second])[0]))
    return result


def _no_unit() -> str:
    raise ValueError("it has no unit")


def _rows(lines: list[str], separator: str) -> list[Row]:
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        rows = [(reader.line_num, [cell.strip() for cell in row if cell.strip()]) for row in reader]
    except csv.Error:
        return []
    return [row for row in rows if row[1]]


def _is_data(row: Row) -> bool:
    """Two cells that begin as numbers; or a bare number first, so that a spoilt first row is not taken for a title."""
    cells = [cell.lstrip("'") for cell in row[1]]
    if len(cells) != 2 or any(re.search("[;\t|]", cell) for cell in cells):
        return False
    return all(map(_STARTS_AS_NUMBER.match, cells)) or re.fullmatch("0+([.,]0*)?", cells[0]) is not None


def _unit(headings: list[str], measures: Sequence[Measure]) -> str:
    """The unit that ends a heading: x (mm), x [mm], x / mm, x_mm, or mm alone in a second row."""
    for heading in reversed(headings):
        bracketed = re.search(r"[(\[]([^()\[\]]+)[)\]]\s*$", heading)
        word = bracketed[1] if bracketed else re.split(r"[\s_/,]", heading)[-1]
        try:
            unit = split(f"1 {word}")[1]
            convert(1.0, unit or _no_unit(), *measures)
        except ValueError:
            continue
        return unit
    return ""
