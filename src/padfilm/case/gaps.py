"""The film's thickness along the pad: parallel, tapered, taper-land, step or tabulated."""

import math
from dataclasses import replace
from itertools import pairwise

from padfilm.case import quantities as q
from padfilm.case.files import decode
from padfilm.case.records import Gap
from padfilm.case.spreadsheet import read_columns
from padfilm.case.table import Table

_UNREAD = Gap((0.0, 1.0), (math.nan, math.nan))
_MOST_POINTS = 20_000


def read_gap(film: Table, along: q.Measure, span: float, floats: bool, pivoted: bool, sprung: bool) -> Gap:
    """The gap over a pad whose length or arc is `span`. If it `floats` on a load, only the shape counts."""
    if "profile" in film:
        gap = _tabulated(film, along, span, floats)
    elif any(key in film for key in ("inlet_thickness", "outlet_thickness", "depth", "shape", "land")):
        gap = _shaped(film, along, span, floats)
    elif floats:
        if not pivoted and not sprung:
            film.refuse("depth", "a flat pad that cannot tilt carries no load. Give its taper's depth, or a pad.pivot.")
        gap = Gap((0.0, 1.0), (0.0, 0.0))
    elif "thickness" in film:
        gap = Gap((0.0, 1.0), (film.quantity("thickness", q.FILM),) * 2)
    else:
        cure = "the film at the pivot" if pivoted else "a thickness, or an inlet_thickness and an outlet_thickness"
        film.refuse("thickness", f'it is missing. Give {cure}, such as "30 um"; or give operation.load.')
        gap = _UNREAD
    if floats and "thickness" in film:
        film.refuse("thickness", "operation.load sets the film's thickness. Give one of the two.")
    for key in ("inlet_thickness", "outlet_thickness"):
        if pivoted and key in film:
            film.refuse(key, "a pivoted pad finds its own tilt. Give operation.load, or film.thickness at the pivot.")
    return replace(gap, heights=tuple(height - min(gap.heights) for height in gap.heights)) if floats else gap


def _shaped(film: Table, along: q.Measure, span: float, floats: bool) -> Gap:
    shape = film.choice("shape", ("taper", "taper-land", "step"), "taper-land" if "land" in film else "taper")
    if "inlet_thickness" in film or ("outlet_thickness" in film and "depth" not in film):
        inlet, outlet = film.quantity("inlet_thickness", q.FILM), film.quantity("outlet_thickness", q.FILM)
        for key in ("thickness", "depth"):
            if key in film:
                film.refuse(key, "inlet_thickness and outlet_thickness already give the gap. Remove it, or them.")
    else:
        outlet = (
            0.0 if floats else film.quantity("outlet_thickness" if "outlet_thickness" in film else "thickness", q.FILM)
        )
        inlet = outlet + film.quantity("depth", q.FILM.or_zero)
    if shape in ("taper", ""):
        return Gap((0.0, 1.0), (inlet, outlet))
    edge = 1 - film.share("land", along, span)
    if shape == "step":
        return Gap((0.0, edge, edge, 1.0), (inlet, inlet, outlet, outlet))
    return Gap((0.0, edge, 1.0), (inlet, outlet, outlet))


def _tabulated(film: Table, along: q.Measure, span: float, floats: bool) -> Gap:
    raw = film.raw("profile")
    position, height = replace(along, zero=True, usual=(0, math.inf)), q.FILM.or_zero if floats else q.FILM
    if isinstance(raw, str):
        content = film.file("profile", raw, megabytes=5)
        if content is None:
            return _UNREAD
        try:
            rows = read_columns(decode(content), (position, q.SHARE), height)
        except ValueError as reason:
            film.refuse("profile", f"{raw}: {reason}")
            return _UNREAD
    elif isinstance(raw, list) and all(isinstance(row, list) and len(row) == 2 for row in raw):
        rows = [
            (
                *film.measured(f"profile[{index}]", x, position, *([q.SHARE] if "%" in str(x) else [])),
                film.measured(f"profile[{index}]", h, height)[0],
            )
            for index, (x, h) in enumerate(raw[: _MOST_POINTS + 1])
        ]
    else:
        film.refuse("profile", 'give the name of a CSV file, or pairs such as [["0 mm", "54 um"], ["80 mm", "30 um"]].')
        return _UNREAD

    shares = [x if measure is q.SHARE else x / span for x, measure, _ in rows]
    if not 2 <= len(rows) <= _MOST_POINTS:
        film.refuse("profile", f"it must have from 2 to {_MOST_POINTS:,} points. Add or thin out its rows.")
    elif any(after < before for before, after in pairwise(shares)):
        film.refuse(
            "profile", "its positions do not ascend. List them from the leading edge, each before its thickness."
        )
    elif shares[0] > 1e-3 or abs(shares[-1] - 1) > 1e-3:
        reach = f"{shares[0]:.1%} to {shares[-1]:.1%}"
        film.refuse("profile", f"it runs from {reach} of the pad. Let it run from edge to edge, and check its units.")
    elif not math.isnan(sum(shares)):
        shares = [(x - shares[0]) / (shares[-1] - shares[0]) for x in shares]
        return Gap(tuple(shares), tuple(h for _, _, h in rows))
    return _UNREAD
