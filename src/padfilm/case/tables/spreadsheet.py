"""A table of numbers, as a spreadsheet in any country, a script or an instrument saves it."""

import contextlib
import csv
import gc
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.case.units.quantities import Measure, convert, split
from padfilm.case.units.symbols import K, scale

MOST_ROWS = 400_000
HEADINGS = "Head the columns with their names and units, such as: x (mm), h (um)."
AREA_SCAN = "as an area scan has. Export one trace along the motion, with a point in each row."
_SAMPLE = 120  # rows from which the layout is told
_MOST_ODD_CELLS = 40_000  # that need the slow, full reading of a number
_MOST_TEXTS = 2000  # lines that are no rows
_LONGEST_LINE = 2000
SEPARATORS = ";\t|, "  # commas come late, since under another separator they are decimal signs
COMMENT = re.compile(r"\s*(?!#N/A|#[A-Z/0]{3,8}[!?])(?:#+|//|%|!)\s*")  # but for a spreadsheet's errors
NUMERIC = re.compile(r"[-+−]?[.,]?\d")
_WITH_UNIT = re.compile(r"([-+]?[0-9.]{1,30}(?:[eE][-+]?[0-9]{1,3})?)\s?([^\W\d]{1,12}|[%°])")
_BEFORE_UNIT = re.compile(r" (?=[^\W\d]|[%°])(?<=\d )(?!(?i:nan|n/?a|inf|null))")
_CHUNK = 500  # cells that are tried at once
Row = list[str]
Test = Callable[[str], object]


@dataclass(frozen=True)
class Column:
    heading: str
    unit: str  # its heading's
    numbers: Array  # NaN where a cell holds none
    cells: list[str]
    units: dict[int, str]  # of the cells that have their own
    lines: Array  # each row's number in the file

    def refusal(self, row: int, reason: object) -> ValueError:
        return ValueError(f"line {self.lines[row]}: {self.cells[row][:40]!r} is refused: {reason}.")

    def converted(self, rows: Array, *measures: Measure, cure: str = HEADINGS) -> tuple[Array, Array]:
        """Some rows in SI, and which of the measures each is."""
        named = np.full(len(self.numbers), self.unit, dtype=object)
        named[list(self.units)] = list(self.units.values())
        named, factors, which = named[rows], np.ones(len(rows)), np.zeros(len(rows), dtype=int)
        zeros = np.zeros(len(rows))
        for count, unit in enumerate(dict.fromkeys(named)):
            chosen = named == unit
            try:
                if not unit or count > 20:
                    raise ValueError("its column has too many units" if unit else "it has no unit")
                factors[chosen], measure = convert(1.0, unit, *measures)
            except ValueError as reason:
                raise self.refusal(rows[chosen.argmax()], f"{reason}. {cure[:-1]}") from None
            if measure.unit == K:
                factors[chosen], zeros[chosen] = scale(unit) or (1.0, 0.0)
            which[chosen] = measures.index(measure)
        return self.numbers[rows] * factors + zeros, which


@contextlib.contextmanager
def uncollected() -> Iterator[None]:
    """The garbage collector would walk the growing rows again and again, and double the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@uncollected()
def read_columns(text: str, is_unit: Test, is_name: Test) -> list[Column]:
    """The columns that hold numbers, from below their headings. Raises ValueError."""
    if (count := text.count("\n")) > MOST_ROWS + _MOST_TEXTS:
        raise ValueError(f"it has {count:,} lines, and the limit is {MOST_ROWS:,}. Export fewer points, of one trace.")
    lines = {number: line for number, line in enumerate(text.split("\n"), 1) if line.strip()}
    remarks = {number for number, line in lines.items() if COMMENT.match(line)}
    body = [number for number in lines if number not in remarks]
    separator, usual = _layout([lines[each][:_LONGEST_LINE] for each in body[:: len(body) // _SAMPLE + 1]])
    if len(usual) > 12:
        raise ValueError(f"it has a dozen or more columns of numbers, {AREA_SCAN}")
    rows = cells_of([lines[each] for each in body], separator)
    commas = _decimal_comma(rows[:: len(rows) // (20 * _SAMPLE) + 1], usual, separator)
    read = [numbers_of([row[each] if each < len(row) else "" for row in rows], commas) for each in usual]
    held = np.isfinite([numbers for numbers, _, _ in read])
    numbered, full = np.array(body), np.asarray(held.all(axis=0))
    if not full.any():
        raise ValueError(f"no row holds a position and a value that can be read. {HEADINGS}")

    texts = sorted({*remarks, *numbered[~held.any(axis=0)].tolist()})
    texts = [each for each in texts if each < numbered[full][-1]][-_MOST_TEXTS:]
    notes = {each: lines[each] for each in texts}
    headings, below = _headings(notes, separator, usual, is_unit, is_name)
    unheaded = len(usual) > 2 and usual[0] == 0 and (not headings or len(headings[-1]) == usual[-1])
    if unheaded and are_row_names(read[0][0][full], lines[numbered[full][0]], separator):
        # R, and pandas when it prints, leave out even the empty heading of their row names.
        short, under = _headings(notes, separator, tuple(each - 1 for each in usual[1:]), is_unit, is_name)
        if short and len(short[-1]) == usual[-1]:
            headings, below = [["", *row] for row in short], under
    above = full & (numbered < below)
    if above.sum() > 2 and (np.diff(numbered[above]) == 1).sum() > 1 and np.diff(read[0][0][above]).min() > 0:
        raise ValueError(f"it holds a second table, from line {below} on. Save one trace in a file.")
    # Without headings, a spoilt first row must still not be taken for a title.
    start = int(np.searchsorted(numbered, below)) if headings else int((full | (read[0][0] == 0)).argmax())
    kept = start + np.flatnonzero(np.fromiter(map(any, rows[start:]), bool))
    wide = kept[full[kept] & (np.fromiter(map(len, rows), int)[kept] > usual[-1] + 1)]
    _check_widths([(numbered[each], rows[each]) for each in wide], usual, headings)

    place = dict(zip(kept.tolist(), range(len(kept)), strict=True)) if any(own for _, _, own in read) else {}
    return [
        Column(
            " ".join(row[column] for row in headings if column < len(row)),
            next(filter(None, (unit_of(row[column], is_unit) for row in headings[::-1] if column < len(row))), ""),
            numbers[kept],
            [cells[each] for each in kept.tolist()],
            {place[row]: unit for row, unit in own.items() if row in place},
            numbered[kept],
        )
        for column, (numbers, cells, own) in zip(usual, read, strict=True)
    ]


def counts_rows(numbers: Array) -> bool:
    """Whether these are whole numbers, as an index has however it was sorted, filtered or joined."""
    numbers = numbers[np.isfinite(numbers)]
    return bool((numbers >= 0).all() and (numbers == np.rint(numbers)).all())


def are_row_names(numbers: Array, first_row: str, separator: str) -> bool:
    """Between commas, one cell more than there are headings may also come from a decimal comma."""
    quoted = first_row.lstrip().startswith('"') and first_row.count('"') == 2
    return counts_rows(numbers) and len(np.unique(numbers)) == len(numbers) and (quoted or separator != ",")


def cells_of(lines: Sequence[str], separator: str) -> list[Row]:
    if separator != " ":
        return [_quoted(line, separator) if '"' in line else line.split(separator) for line in lines]
    joined = _BEFORE_UNIT.sub("", "\n".join(lines).replace('"', " "))
    return [line.split() for line in joined.split("\n")][: len(lines)]


def _quoted(line: str, separator: str) -> Row:
    return next(csv.reader([line[:_LONGEST_LINE]], delimiter=separator, skipinitialspace=True))


def _numeric(row: Row) -> tuple[int, ...]:
    return tuple(column for column, cell in enumerate(row) if NUMERIC.match(cell.strip().lstrip("'")))


def _layout(sample: list[str]) -> tuple[str, tuple[int, ...]]:
    """The separator under which most rows have numbers in the same two or more columns, and those columns."""
    found = []
    for rank, separator in enumerate(SEPARATORS):
        rows = cells_of(sample, separator)
        # A cell that still holds several numbers was not split by the true separator.
        whole = [
            row
            for row in rows
            if not any(
                re.search(r"\d\s*[;\t|]|\d,\d+\s+[-+]?\d+,\d|\d\s+[-+]?\d+$", each.strip())
                and NUMERIC.match(each.strip())
                for each in row
            )
        ]
        patterns = [
            each
            for each in map(_numeric, whole if separator == "," and len(whole) < len(rows) else rows)
            if len(each) > 1
        ]
        # An instrument's notes begin with a word, and may outnumber the rows of a short table.
        counts = Counter(patterns[::-1])
        found += [(count * (3 if usual[0] == 0 else 1), -rank, separator, usual) for usual, count in counts.items()]
    if not found:
        raise ValueError(f"no row holds a position and a value. {HEADINGS}")
    return max(found, key=lambda each: each[:2])[2:]


def _decimal_comma(rows: list[Row], usual: tuple[int, ...], separator: str) -> bool:
    cells = "\n".join(row[each] for row in rows if _numeric(row) == usual for each in usual)
    if re.search(r"\d,\d", cells) and re.search(r"\d\.\d", cells):
        raise ValueError("it has both commas and points in its numbers. Use one decimal sign, and no thousands mark.")
    if separator == ";" or re.search(r",(?!\d{3}\b)\d|\b0,", cells):
        return True
    if doubtful := re.search(r"\d+,\d{3}", cells):
        raise ValueError(f"the comma in {doubtful[0]} may be a decimal sign or mark thousands. Write decimal points.")
    return False


def numbers_of(cells: list[str], commas: bool) -> tuple[Array, list[str], dict[int, str]]:
    """Each cell's number, the cells, and the units of those that have one."""
    units: dict[int, str] = {}
    numbers, odd = np.empty(len(cells)), 0
    for start in range(0, len(cells), _CHUNK):
        chunk, rows = "\n".join(cells[start : start + _CHUNK]), range(start, min(start + _CHUNK, len(cells)))
        chunk = chunk.replace(",", ".") if commas else chunk
        plain = _WITH_UNIT.fullmatch(chunk.rpartition("\n")[2].strip())
        shared = plain[2] if plain and chunk.count(f"{plain[2]}\n") == len(rows) - 1 else ""
        try:
            numbers[start : rows.stop] = (
                chunk.replace("_", "?").replace(f"{shared}\n", "\n").removesuffix(shared).split("\n")
            )
            units |= dict.fromkeys(rows, split(f"1 {shared}")[1]) if shared else {}
            continue
        except ValueError:
            pass
        for row, cell in zip(rows, chunk.split("\n"), strict=True):
            cell, numbers[row] = cell.strip().lstrip("'"), math.nan
            with contextlib.suppress(ValueError):
                if NUMERIC.match(cell) and (odd := odd + 1) <= _MOST_ODD_CELLS:
                    numbers[row], unit = split(cell)
                    units |= {row: unit} if unit else {}
    if odd > _MOST_ODD_CELLS:
        raise ValueError(f"over {_MOST_ODD_CELLS:,} of its cells are not plain numbers. Write them as 12.5 or 1.25e1.")
    return numbers, cells, units


def _headings(
    texts: dict[int, str], separator: str, usual: tuple[int, ...], is_unit: Test, is_name: Test
) -> tuple[list[Row], int]:
    """The last line that heads the columns, with the one above if it holds only units; and the line below it."""

    def marks(row: Row) -> tuple[int, int]:
        cells = [row[each] for each in usual if each < len(row)]
        while len(cells) > 2 and not cells[0]:  # an index has no heading
            del cells[0]
        if len(cells) < 2 or not all(cells[:2]):
            return 0, 0
        return sum(bool(unit_of(each, is_unit)) for each in cells), sum(bool(is_name(each)) for each in cells)

    def parted(line: str) -> Row:
        """A heading may be a comment, hold spaces, and be separated otherwise than the numbers."""
        line = line[:_LONGEST_LINE]
        line = line[found.end() :] if (found := COMMENT.match(line)) and separator not in found[0].strip() else line
        ways = [_quoted(line, each) for each in dict.fromkeys(separator + SEPARATORS) if each != " "]
        if separator == " " or found:
            ways += [way for way in spaced_headings(line) if len(way) > usual[-1]]
        return max(
            ([each.strip() for each in way] for way in ways),
            key=lambda row: (marks(row)[0], -abs(len(row) - usual[-1] - 1) * (separator == " "), marks(row)[1]),
        )

    for number in reversed(texts):
        row = parted(texts[number])
        units, names = marks(row)
        if max(units, names) > bool(COMMENT.match(texts[number])):
            only_units = units and all(
                is_unit(row[each].strip("()[] ")) for each in usual if each < len(row) and row[each].strip("-")
            )
            return [*([parted(texts[number - 1])] if only_units and number - 1 in texts else []), row], number + 1
    return [], 0


def spaced_headings(line: str) -> list[Row]:
    """The ways to part headings that are separated by spaces, and may hold some."""
    words = re.findall(r'"[^"]*"|\S+(?: ?/ ?\S+| ?[(\[][^()\[\]]*[)\]])?', line)
    pairs = [" ".join(words[at : at + 2]) for at in range(0, len(words), 2)]
    spaced = [re.split(r"\s\s+", line.strip()), re.split(r"(?<=[)\]])\s+", line.strip()), words, pairs]
    return [[each.strip('"') for each in way] for way in spaced]


def _check_widths(rows: list[tuple[int, Row]], usual: tuple[int, ...], headings: list[Row]) -> None:
    if headings and usual[-1] >= max(map(len, headings)):
        raise ValueError(
            "its rows have more cells than its headings. Is a decimal comma splitting the numbers? "
            "If the first column counts the rows, give it a heading too."
        )
    for line, row in rows:
        if len(row) > usual[-1] + 1 and NUMERIC.match(row[usual[-1] + 1].strip()):
            raise ValueError(f"line {line} has more numbers than the others. Is a decimal comma splitting one?")


def unit_of(heading: str, is_unit: Test) -> str:
    """The unit that ends a heading: x (mm), x [mm], x / mm, x_mm, R's x..mm., or mm alone in a second row."""
    bracketed = re.search(r"(?:[(\[]|\.\.)([^()\[\]]{1,30})[)\].]\s*$", heading[-200:])
    word = (bracketed[1] if bracketed else re.split(r"[\s_/,]", heading[-200:].strip())[-1]).strip()
    word = "angstrom" if word == "A" and heading.strip() != "A" else word
    return split(f"1 {word}")[1] if is_unit(word) else ""
