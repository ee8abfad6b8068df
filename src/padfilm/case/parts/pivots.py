"""How a pivot yields: as a spring, as a ball by Hertz's law, or as both in series."""

import math
from collections.abc import Callable
from dataclasses import replace

from padfilm.case.parts.solids import read_backing
from padfilm.case.records import Ball, Pivot
from padfilm.case.table import Table
from padfilm.case.units import quantities as q

_BALL = replace(q.LENGTH, example="50 mm")


def with_yielding(pad: Table, pivot: Pivot, solid: Callable[[], Table] | None = None) -> Pivot:
    """`solid` gives the table of the pad's backing, where that is not the pad's own."""
    table = pad.table("pivot")
    pivot = replace(pivot, stiffness=table.optional("stiffness", q.STIFFNESS))
    if "ball" not in table:
        if "socket" in table:
            table.refuse("socket", "it needs a ball. Give pad.pivot.ball, that ball's diameter.")
        return pivot
    ball, socket = table.quantity("ball", _BALL), table.optional("socket", _BALL) or math.inf
    if socket <= ball:
        table.refuse("socket", "it must be larger than pad.pivot.ball. Give both as diameters; a flat seat needs none.")
        return pivot
    backing = read_backing(solid() if solid else pad, "the ball and its seat")
    compliance = 2 * (1 - backing.poisson_ratio**2) / backing.youngs_modulus
    return replace(pivot, ball=Ball(ball, 0.5 / (1 / ball - 1 / socket), compliance))
