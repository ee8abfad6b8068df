"""The film's thickness along the pad: parallel, tapered, taper-land, step or tabulated."""

import math

import numpy as np

from padfilm.case.records import Gap
from padfilm.case.table import Table
from padfilm.case.tables.surfaces import extended
from padfilm.case.tables.traces import read_trace
from padfilm.case.units import quantities as q

SHAPE_KEYS = ("profile", "inlet_thickness", "outlet_thickness", "depth", "shape", "land")
_UNREAD = Gap((0.0, 1.0), (math.nan, math.nan))
_LOST = 0.05  # of the pad, that rows without a value may take from each end


def read_gap(film: Table, along: q.Measure, span: float, floats: bool, pivoted: bool, shaped: bool) -> Gap:
    """The gap over a pad whose length or arc is `span`. If it `floats` on a load, only the shape counts.

    A pad may be `shaped` by other keys: a crown, a surface, springs that let it tilt, or its asperities.
    """
    if any(key in film for key in SHAPE_KEYS):
        gap = read_shape(film, along, span, floats)
    elif floats:
        if not pivoted and not shaped:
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
    return gap


def read_shape(film: Table, along: q.Measure, span: float, floats: bool) -> Gap:
    return (_tabulated if "profile" in film else _shaped)(film, along, span, floats)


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
    if (trace := read_trace(film, "profile", [(along, span)], heights=False)) is None:
        return _UNREAD
    x, h = trace.shares, trace.values
    if x[0] > 1 - _LOST and (np.diff(x) <= 0).all():  # listed from the trailing edge
        x, h = x[::-1], h[::-1]
    short = max(abs(x[0]), abs(x[-1] - 1))
    if (np.diff(x) < 0).any():
        film.refuse(
            "profile", "its positions do not ascend. List them from the leading edge, each before its thickness."
        )
    elif short > (_LOST if trace.note else 1e-3):
        reach = f"{x[0]:.1%} to {x[-1]:.1%} of the pad"
        film.refuse("profile", f"it runs from {reach}. {trace.note}Let it run from edge to edge, and check its units.")
    elif h.min() < 0 or (h.min() == 0 and not floats):
        film.refuse("profile", "a gap must be above zero. If these are heights of the face, give them as pad.surface.")
    else:
        if h.max() < q.FILM.usual[0]:
            film.warn("profile", "its gap is unusually small. Check the numbers and their unit.")
        if short > 1e-3:
            film.warn("profile", f"{trace.note}The rest is extended to the edges.")
            inside = (x > 0) & (x < 1)
            h = np.concatenate([[extended(x, h, 0.0)], h[inside], [extended(x, h, 1.0)]]).clip(h.min() / 2)
            x = np.concatenate([[0], x[inside], [1]])
        x = (x - x[0]) / (x[-1] - x[0])
        return film.findings.files.parsed((x.tobytes(), h.tobytes()), lambda: Gap(tuple(x.tolist()), tuple(h.tolist())))
    return _UNREAD
