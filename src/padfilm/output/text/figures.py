"""A result's figures, ready to show: the main ones, the rest, and those that form tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from padfilm.output.text.display import digits, supported
from padfilm.output.view import Readout, Solved

MOST_MAIN = 9
_NO_HEAT = 1e-7  # of the heat generated: what round-off and the iteration leave of an insulated solid's
_SLIGHT_RISE = 2.0  # K: below it, temperatures take two more decimals


@dataclass(frozen=True)
class Line:
    key: str
    label: str
    value: str
    error: str
    unit: str
    when: str = ""  # the moment of the value, in a history or an orbit


@dataclass(frozen=True)
class Grid:
    title: str
    columns: list[tuple[str, str]]  # each one's name and unit
    rows: list[tuple[str, list[tuple[str, str]]]]  # each one's name, and its values with their errors
    note: str


@dataclass(frozen=True)
class Listing:
    main: list[Line]
    further: list[Line]
    heat: list[Line]
    grids: list[Grid]


def listing(solved: Solved) -> Listing:
    """Each figure is in one place only."""
    figures, view = solved.result.figures, solved.view
    alike = solved.result.worst_pad is None
    keys = [key for key in {**figures, **view.worded} if solved.meanings[key].shown]
    lines = {key: line(solved.readout, key) for key in keys if not (alike and key.startswith("pads["))}
    for key, other in view.echoes.items():
        if key in lines and other in lines and lines[key].value == lines[other].value:
            del lines[key]
    main = [lines.pop(key) for key in [each for each in view.headline if each in lines][:MOST_MAIN]]
    cells = [lines.pop(key) for key in list(lines) if solved.meanings[key].cell]
    # The backflow is no part of the sum, so it must not stand among the parts.
    heat = sorted((lines.pop(key) for key in list(lines) if key.startswith("heat.")), key=_is_backflow)
    return Listing(main, list(lines.values()), heat, list(_grids(solved, cells)))


def line(readout: Readout, key: str) -> Line:
    meaning = readout.meanings[key]
    label = readout.label(key)
    if key in readout.worded:
        return Line(key, label, readout.worded[key], "", "")
    value, unit = readout.figures[key], readout.display[meaning.measure]
    if key == "heat.imbalance":
        return Line(key, label, f"{value:.0e}" if 0 < value < 1e-3 else digits(value, 2), "", "of it")
    if key.startswith("heat.") and abs(value) < _NO_HEAT * abs(readout.figures["heat.generated"]):
        return Line(key, label, "0", "", unit.name)
    return Line(key, label, *rounded(readout, key, unit(value)), unit.name)


def rounded(readout: Readout, key: str, shown: float) -> tuple[str, str]:
    """An amount in the unit of a figure, to the digits that the figure's error allows, and that error."""
    figures, measure = readout.figures, readout.meanings[key].measure
    rise = figures.get("peak_temperature", 0.0) - figures.get("min_temperature", 0.0)
    finest = (-2 if rise > _SLIGHT_RISE else -4) if measure == "temperature" else None
    return supported(shown, readout.errors.get(key, 0.0) / readout.display[measure].size, finest)


def _is_backflow(each: Line) -> bool:
    return each.key == "heat.backflow"


def _grids(solved: Solved, cells: Sequence[Line]) -> Iterator[Grid]:
    """An item of a list is called by its frequency if it has one, and else by its number."""
    names = {each.key.rpartition(".")[0]: f"at {each.value} Hz" for each in cells if each.key.endswith("].frequency")}
    found: dict[str, dict[tuple[str, str], dict[str, Line]]] = {}
    for each in cells:
        if (cell := solved.meanings[each.key].cell) and not each.key.endswith("].frequency"):
            title, row, column = cell
            name = names.get(each.key.rpartition(".")[0], row)
            found.setdefault(title, {}).setdefault((row, name), {})[column] = each
    for title, rows in found.items():
        units = {column: each.unit for row in rows.values() for column, each in row.items()}
        texts = [
            (name, [(row[each].value, row[each].error) if each in row else ("", "") for each in units])
            for (_, name), row in rows.items()
        ]
        yield Grid(title, list(units.items()), list(_merged(texts)), solved.view.notes.get(title, ""))


def _merged(rows: Sequence[tuple[str, list[tuple[str, str]]]]) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Numbered rows that follow each other and are alike, as one."""
    for (_, cells), alike in groupby(rows, lambda row: (row[0].isdigit() or row[0], row[1])):
        names = [name for name, _ in alike]
        yield " to ".join(dict.fromkeys((names[0], names[-1]))), cells
