"""The columns of a logger's file. Unlike a trace it may hold clock times, words, many channels and empty cells."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import numpy as np

from padfilm.arrays import Array
from padfilm.case.tables import spreadsheet as sheet
from padfilm.case.tables.spreadsheet import COMMENT, NUMERIC, Column, Row
from padfilm.case.units import quantities as q

HEADINGS = "Head the columns with their names and units, such as: time (s), speed (rpm)."
MOST_ROWS = 1_000_000
_SAMPLE = 400  # rows from which the layout is told
_HEADING_ROWS = 4  # names and units may have rows of ranges or channel numbers below them
_MONTH = r"(?:[^\W\d]{3,9}\.?,? ){1,2}"
_CLOCK = r"\d{1,4}:\d\d?(?::\d\d?)?(?:[.,:]\d+)? ?(?:[AP]\.?M\.?)? ?(?:[A-Z]{1,4})? ?(?:[-+]\d\d?(?::?\d\d)?)?"
_DATE = rf"(?:{_MONTH})?\d{{1,4}}[-./ ] ?\w{{1,9}}[-./ ] ?\d{{2,4}}|{_MONTH}\d\d?,? \d{{4}}"
STAMP = re.compile(rf"(?i)(?:(?:{_DATE}|\d{{8}}|\d+ days?|{_MONTH} ?\d\d?)(?:[T_ -]|, )\s*)?{_CLOCK}|{_DATE}")
_COMPACT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)[T_]?([0-2]\d)([0-5]\d)([0-5]\d(?:\.\d+)?Z?)")  # 20260324T120307
_NUMBER = re.compile(r"[-+−]?(?:\d{1,3}(?:[\s'’]\d{3})+|\d*)[\d.,]*\d\.?(?:[eE][-+]?\d+)? ?(?:[^\d\s,;|][^\s,;|]*)?")
TIME_NAME = re.compile(
    r"(?i)time|zeit|(?<![a-z])(?:date|datum|elapsed|epoch|unix|utc|stamp|temps|heure|tiempo|tempo|hora|fecha|tijd|tid)"
    r"(?![a-z])|时间|時間|時刻|время|^\s*t(?![a-z0-9])(?!_[a-z]{3})"
)
_NO_NUMBER = re.compile(r"(?i)|nan|n/?a|null|none|-+|#.*|[-+]?inf\w*")
_MEASURES = [each for each in vars(q).values() if isinstance(each, q.Measure)]


@dataclass(frozen=True)
class Abscissa:
    """What the rows of a file run along."""

    noun: str
    name: re.Pattern[str]  # by which its heading is known
    headings: str  # what to tell one whose file has none


TIMES = Abscissa("a time", TIME_NAME, HEADINGS)


@dataclass(frozen=True, eq=False)
class Channel:
    """A column, whose numbers are read only if it is wanted."""

    place: int  # counted from 1
    name: str
    below: str  # its cell in the row of units
    log: "Log"

    @property
    def heading(self) -> str:
        return f"{self.name} {self.below}".strip()

    @property
    def label(self) -> str:
        return f'"{self.name[:40]}"' if self.name else f"column {self.place}"

    @cached_property
    def cells(self) -> list[str]:
        return self._cells_in(self.log.rows)

    def _cells_in(self, rows: list[Row]) -> list[str]:
        at = self.place - 1
        cells = [row[at].strip().lstrip("'") if at < len(row) else "" for row in rows]
        return [_COMPACT.sub(r"\1T\2:\3:\4", each) for each in cells] if _COMPACT.fullmatch(cells[0]) else cells

    @cached_property
    def sample(self) -> list[str]:
        """Some cells that are not empty. Those of a sparse channel may lie between the rows that are tried first."""
        some = self._cells_in(self.log.rows[:: len(self.log.rows) // _SAMPLE + 1])
        filled = [each for each in some if not _NO_NUMBER.fullmatch(each)]
        filled = filled or [each for each in self.cells if each and not _NO_NUMBER.fullmatch(each)]
        return filled[:: len(filled) // _SAMPLE + 1]

    @cached_property
    def stamped(self) -> bool:
        """Whether it holds dates or clock times."""
        return 2 * sum(map(is_stamp, self.sample)) > len(self.sample)

    @cached_property
    def numeric(self) -> bool:
        return not self.stamped and any(map(NUMERIC.match, self.sample))

    @cached_property
    def unit(self) -> str:
        """As its headings give it, or else its first number."""
        below = self.below.strip("()[] ")
        headed = q.split(f"1 {below}")[1] if is_unit(below) else _unit_in(self.name)
        if len(self.name) == 1 and not below and not all(map(is_unit, filter(None, self.log.names))):
            headed = ""  # n, F and T are symbols
        first = next(filter(NUMERIC.match, self.sample), "") if not self.stamped else ""
        own = re.sub(r"^[-+−]?[\d.,\s'’]+(?:[eE][-+]?\d+)?", "", first)
        return q.split(f"1 {own}")[1] if is_unit(own) else headed

    @cached_property
    def column(self) -> Column:
        """Raises ValueError."""
        rows = [row for row, cell in enumerate(self.cells) if NUMERIC.match(cell)]
        text = self._with_points("\n".join([self.cells[each] for each in rows]))
        numbers = np.full(len(self.cells), np.nan)
        numbers[rows], _, units = sheet.numbers_of(text.split("\n") if rows else [], commas=False)
        own = {rows[row]: unit for row, unit in units.items()}
        return Column(self.heading, self.unit, numbers, self.cells, own, self.log.lines)

    def _with_points(self, text: str) -> str:
        """Without marks of thousands, and with decimal points. Its own cells tell which is which, or the others'."""
        text = re.sub(r"(?<=\d)(?:[^\S\n]|['’])(?=\d{3})", "", text.replace("−", "-"))
        if "," not in text and "." not in text:
            return text
        sign = _decimal_sign(text) or self.log.decimal_sign
        if not sign and (doubtful := re.search(r"\d+([.,])\d{3}", text)):
            # A logger gives every number its decimals, but a mark of thousands is only in the large ones.
            sign, separator = doubtful[1], self.log.separator
            mixed = re.search(r"(?m)^[-+]?[1-9]\d{0,2}(?![\d.,])", text)
            if (sign == "," and (mixed or separator != ";")) or (sign == "." and mixed and separator == ";"):
                one, other = doubtful[0].replace(sign, ""), doubtful[0].replace(",", ".").rstrip("0").rstrip(".")
                raise ValueError(
                    f"in {self.label}, {doubtful[0]} may mean {one} or {other}. Save it without marks of thousands, "
                    "and with decimal points."
                )
        mark = "." if sign == "," else ","
        if odd := re.search(rf"(?m)^.*[{mark}](?!\d{{3}}(?!\d))\d.*", text):
            line = self.log.lines[next((n for n, cell in enumerate(self.cells) if cell == odd[0]), 0)]
            raise ValueError(f"line {line}: {odd[0][:40]!r} has another decimal sign than its column. Use one.")
        return text.replace(mark, "").replace(",", ".")


@dataclass(frozen=True, eq=False)
class Log:
    rows: list[Row]
    lines: Array  # each row's number in the file
    names: Row
    units: Row
    separator: str

    @cached_property
    def channels(self) -> list[Channel]:
        return [Channel(n, *each, self) for n, each in enumerate(zip(self.names, self.units, strict=True), 1)]

    @cached_property
    def decimal_sign(self) -> str:
        cells = (cell.strip() for row in self.rows[:: len(self.rows) // _SAMPLE + 1] for cell in row)
        return _decimal_sign("\n".join(each for each in cells if _is_datum(each) and not is_stamp(each)))


@cache
def is_unit(word: str) -> bool:
    for measure in _MEASURES if word else ():
        try:
            return bool(q.parse(f"1 {word}", measure))
        except ValueError:
            continue
    return False


def is_stamp(cell: str) -> bool:
    return bool(STAMP.fullmatch(cell)) and not re.fullmatch(r"[1-9]\d{0,2}(?:[. ]\d{3})+|\d+\.\w+ \d+|[\d ]+", cell)


def _unit_in(heading: str) -> str:
    """Besides a trace's forms: flow_L/min, flow / L/min, and a unit in brackets before further words."""
    tails = [heading[each.end() :] for each in re.finditer(r"[\s_/,]+", heading)][-4:]
    bracketed = re.findall(r"[(\[]([^()\[\]]{1,30})[)\]]", heading)
    words = [*bracketed[::-1], *(each for each in [heading, *tails] if "/" in each and " " not in each)]
    found = next((q.split(f"1 {each.strip()}")[1] for each in words if is_unit(each.strip())), "")
    return found or sheet.unit_of(heading, is_unit)


def _decimal_sign(text: str) -> str:
    """The sign that stands where no mark of thousands could, more often than the other; empty if neither does."""
    counts = {
        sign: len(
            re.findall(rf"[{sign}](?:(?!\d{{3}}(?![\deE]))\d|(?<=\b0.)|(?<=\d{{4}}.)|(?<={other}\d{{3}}.))", text)
        )
        for sign, other in ((".", ","), (",", r"\."))
    }
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ""


def _is_datum(cell: str) -> bool:
    cell = cell.strip().lstrip("'")
    return len(cell) < 60 and bool(_NUMBER.fullmatch(cell) or is_stamp(cell))


@sheet.uncollected()
def read_log(text: str, along: Abscissa = TIMES) -> Log:
    """Raises ValueError."""
    if (count := text.count("\n")) > MOST_ROWS:
        raise ValueError(f"it has {count:,} lines, and the limit is {MOST_ROWS:,}. Export fewer, or a shorter stretch.")
    lines = {number: line for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|"')}
    body = [number for number, line in lines.items() if not COMMENT.match(line)]
    separator = _separator([lines[each] for each in body[:: len(body) // _SAMPLE + 1]], along)
    rows = sheet.cells_of([lines[each] for each in body], separator)
    lead, width, start = _first_row(rows, along)
    above = [line for number, line in lines.items() if number < body[start]][-_HEADING_ROWS:]
    rows, body = rows[start:], body[start:]
    if not text.endswith("\n") and len(rows) > 2 and len(rows[-1]) < min(map(len, rows[-3:-1])):
        del rows[-1], body[-1]  # the logger stopped within it
    names, units = _headings(above, separator, width, along)
    if names and len(names) == width - 1 and (shifted := _one_short(rows, lines[body[0]], separator)):
        names, units = [*[""] * shifted[0], *names], [*[""] * shifted[0], *units]
        rows = shifted[1]
    width = len(names) or max(map(len, rows))
    kept = [n for n, row in enumerate(rows) if len(row) > lead and NUMERIC.match(row[lead].lstrip("' "))]
    if len(kept) < len(rows):
        kept = _without_headings(rows, body, names, units, set(kept), along)
    for row in (each for each in kept if len(rows[each]) > width and NUMERIC.match(rows[each][width].strip())):
        raise ValueError(f"line {body[row]} has more numbers than headings. Is a decimal comma splitting one?")
    return Log([rows[n] for n in kept], np.array(body)[kept], names or [""] * width, units or [""] * width, separator)


def _separator(sample: list[str], along: Abscissa) -> str:
    """The one under which most rows hold two data, and fewest a cell that still holds several."""

    def score(separator: str) -> int:
        total = 0
        for row in sheet.cells_of(sample, separator):
            data = list(map(_is_datum, row))
            spoilt = any(NUMERIC.match(cell.strip()) and not datum for cell, datum in zip(row, data, strict=True))
            if sum(data) > 1 or (any(data) and not all(map(str.strip, row))):
                total += 2 - spoilt
        return total

    scores = {each: score(each) for each in sheet.SEPARATORS}
    if not any(scores.values()):
        raise ValueError(f"no row holds {along.noun} and a value. {along.headings}")
    # Spaces also part a date from its time, and commas the digits of a number, so they must be clearly better.
    return next(each for each, found in scores.items() if found >= 0.75 * max(scores.values()))


def _first_row(rows: list[Row], along: Abscissa) -> tuple[int, int, int]:
    """The first column that always holds a datum, the usual count of cells, and the first row of data."""
    sample = [row for row in rows[:: len(rows) // _SAMPLE + 1] if any(map(_is_datum, row))]
    sample = [row for row in sample if sum(map(_is_datum, row)) > 1] or sample
    counts = Counter(place for row in sample for place, cell in enumerate(row) if _is_datum(cell))
    usual = sorted(place for place, count in counts.items() if 2 * count > len(sample))
    if not usual:
        raise ValueError(f"its rows do not keep to columns. {along.headings}")
    lead = usual[0]
    width = Counter(len(row) for row in sample[::-1]).most_common(1)[0][0]

    def leads(row: Row) -> bool:
        return len(row) > max(lead, 1) and _is_datum(row[lead])

    def whole(row: Row) -> bool:
        cells = [row[each].strip() for each in usual if each < len(row)]
        return (
            leads(row) and sum(map(_is_datum, row)) > 1 and all(_is_datum(c) or _NO_NUMBER.fullmatch(c) for c in cells)
        )

    start = next((n for n, row in enumerate(rows) if whole(row) and len(row) > usual[-1]), None)
    if start is None:
        raise ValueError(f"no row holds {along.noun} and a value. {along.headings}")

    def lacks_its_time(row: Row) -> bool:
        if len(row) <= usual[-1] or along.name.search(row[lead]) or is_unit(row[lead].strip()):
            return False
        return len(usual) > 1 and all(_is_datum(row[each]) for each in usual[1:])

    while start and (leads(rows[start - 1]) or lacks_its_time(rows[start - 1])):
        start -= 1
    return lead, width, start


def _headings(above: Sequence[str], separator: str, width: int, along: Abscissa) -> tuple[Row, Row]:
    """The names and the units, of equal length. Both are empty if the file has none."""

    def parted(line: str) -> Row:
        line = line[found.end() :] if (found := COMMENT.match(line)) and line[found.end() :][:1] != separator else line
        ways = [sheet.cells_of([line], each)[0] for each in dict.fromkeys(separator + sheet.SEPARATORS) if each != " "]
        if separator != " " and len(ways[0]) > 1:
            return [each.strip() for each in ways[0]]
        ways += sheet.spaced_headings(line) if separator == " " or found else []
        return [each.strip() for each in min(ways, key=lambda row: (len(row) < 2, abs(len(row) - width)))]

    def holds_units(row: Row) -> bool:
        bare = [each.strip("()[] ") for each in row]
        count = sum(map(is_unit, bare))
        name = along.name if count < 2 else TIME_NAME  # "crank angle" may also stand among units
        return bool(count) and not any(name.search(each) or _is_named(each) for each in bare)

    rows = [parted(line) for line in above]
    for names, units in reversed(list(pairwise(rows))):
        if separator == " " and len(units) < len(names):  # clock times have no unit
            units = [*[""] * (len(names) - len(units)), *units]
        units = [*units, *[""] * (len(names) - len(units))]
        covered = all(name or not unit for name, unit in zip(names[1:], units[1:], strict=False))
        if holds_units(units) and len(names) > 1 and covered and not any(units[len(names) :]):
            return names, units[: len(names)]
    named = [row for row in rows if len(row) > 1 and any(row[1:]) and not any(map(_is_datum, row[1:2]))]
    names = next((row for row in named[::-1] if any(map(along.name.search, row))), named[-1] if named else [])
    return names, [""] * len(names)


def _is_named(cell: str) -> bool:
    """Whether it is a name with a unit after it."""
    return not is_unit(cell) and bool(re.search(r"\w[\s_]*[(\[]", cell))


def _one_short(rows: list[Row], first: str, separator: str) -> tuple[int, list[Row]] | None:
    """Rows with a cell more than the headings: how many empty headings go first, and the rows."""
    if separator == " " and all(map(is_stamp, rows[0][:2])):
        return 0, [[" ".join(row[:2]), *row[2:]] for row in rows]
    cells = [row[0].strip() for row in rows[:_SAMPLE]]
    if rows[0][-1].strip() and all(map(str.isdecimal, cells)):
        return (1, rows) if sheet.are_row_names(np.array(cells, dtype=float), first, separator) else None
    return None


def _without_headings(
    rows: list[Row], lines: list[int], names: Row, units: Row, data: set[int], along: Abscissa
) -> list[int]:
    """A logger that starts again repeats its headings. Other headings begin another table."""

    def squeezed(row: Row) -> str:
        return "".join("".join(row).split())

    known = squeezed(names), squeezed(units)
    kept, last = [], max(data, default=0)
    for number, row in enumerate(rows):
        cells = [] if number in data else [each.strip() for each in row if each.strip()]
        if number in data or any(map(_is_datum, row)):
            kept.append(number)
        elif number < last and len(cells) > 1 and along.name.search(cells[0]) and squeezed(cells) not in known:
            raise ValueError(f"it holds a second table, from line {lines[number]} on. Save one table in a file.")
    return kept
