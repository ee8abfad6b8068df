"""The short text of one result, in the report's order: the verdict, the bearing, the main figures, the detail."""

import textwrap
from collections.abc import Iterator, Sequence

import numpy as np

from padfilm.output.text.figures import Grid, Line, Listing
from padfilm.output.text.plain import columns, one_line
from padfilm.output.text.verdict import Judgement
from padfilm.output.view import Solved

WIDTH = 100
_NARROWEST = 12  # to which a last column is wrapped


def text_parts(
    solved: Solved, verdict: Judgement, shown: Listing, remarks: Sequence[str], effects: Sequence[str]
) -> Iterator[str]:
    """`remarks` follow the main figures."""
    case = solved.case
    yield f"{one_line(case.title)}\n{verdict_text(verdict)}"
    yield _wrapped(solved.data, (0, 1))
    # Aligned as one table, of which each group takes its own rows.
    cells = [_cells(each) for each in (*shown.main, *shown.further, *shown.heat)]
    rows = iter(columns(cells, (0, 2, 3, 4)).splitlines())
    main, further, heat = ([next(rows) for _ in group] for group in (shown.main, shown.further, shown.heat))
    yield "\n".join([*main, *map(paragraph, filter(None, remarks))]).strip()
    yield "\n".join(further)
    yield "\n".join(heat)
    yield from map(grid_text, shown.grids)
    size = f"{case.kind}, {solved.result.field.unknowns:,} unknowns"
    size += "; ± is the estimated mesh error, not that of the model or the inputs" * case.error_estimate
    yield "\n".join([*map(paragraph, effects), size])


def paragraph(text: str) -> str:
    return textwrap.fill(text, WIDTH, subsequent_indent="  ", break_long_words=False)


def _cells(line: Line) -> tuple[str, ...]:
    return line.label, line.value, line.error, line.unit, line.when


def verdict_text(found: Judgement) -> str:
    timed = any(each.when for each in found.rows)
    heads = ("Result", "Limit", *(("Worst", "At") if timed else ("Value",)), "Margin", "", "Source")
    rows = [
        (each.label, each.limit, each.value, *[each.when] * timed, each.margin, each.status, each.source)
        for each in found.rows
    ]
    table = ["", _wrapped([heads, *rows], (0, 1, 4 + timed, 5 + timed))] if rows else []
    return "\n".join([paragraph(found.headline), *table, *map(paragraph, found.notes)])


def _wrapped(rows: Sequence[Sequence[str]], left: Sequence[int]) -> str:
    """As columns, of which the last takes the room that is left."""
    taken = sum(max(map(len, column)) + 2 for column in list(zip(*rows, strict=True))[:-1])
    return columns(
        [
            [*([""] * len(first) if index else first), part]
            for *first, last in rows
            for index, part in enumerate(textwrap.wrap(last, max(WIDTH - taken, _NARROWEST)))
        ],
        left,
    )


def grid_text(grid: Grid, head: int = WIDTH) -> str:
    """In as few equal pieces as fit the width. The columns' names are wrapped at `head` letters."""
    wrapped = [textwrap.wrap(name, head, break_long_words=False) for name, _ in grid.columns]
    height = max(map(len, wrapped))
    names, stripes = [grid.title, *[""] * height, *(name for name, _ in grid.rows)], []
    for index, (lines, (_, unit)) in enumerate(zip(wrapped, grid.columns, strict=True)):
        heads = [*lines, *[""] * (height - len(lines)), unit]
        cells = [row[index] for _, row in grid.rows]
        room = max(len(error) for _, error in cells)
        stripes.append([*heads, *(f"{value} {error:{room}}" if room else value for value, error in cells)])
    for count in range(1, len(stripes) + 1):
        pieces = [
            columns(list(zip(names, *(stripes[index] for index in piece), strict=True)))
            for piece in np.array_split(range(len(stripes)), count)
        ]
        if all(len(each) <= WIDTH for piece in pieces for each in piece.splitlines()):
            break
    return "\n".join(["\n\n".join(pieces), paragraph(grid.note)]).rstrip()
