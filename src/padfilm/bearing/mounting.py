"""How a pad is held: the motions that its pivot and its load allow, and a first guess of its place."""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium import Support
from padfilm.bearing.outline import Drawn, Outline, gap_on
from padfilm.case.records import Pivot
from padfilm.errors import SolveError
from padfilm.mesh.cells import node_areas
from padfilm.mesh.layered import Plan


def likely_film(outline: Outline, load: float, viscosity: float, speed: float) -> float:
    """An inclined plane near its best tilt carries 0.16·μUL²/h² per width, less what leaks at the sides."""
    length, width = outline.length, outline.width
    effective = 1.0 if width is None else width / (1 + 1.3 * (length / width) ** 2)
    return float(np.sqrt(0.16 * viscosity * speed * length**2 * effective / load))


def likely_ratio(shape: Drawn, pivot: Pivot | None, film: float) -> float:
    """Of greatest to least film. On a pivot it grows about e-fold for each 10 % of offset."""
    return float(np.exp(10 * pivot.along - 5) if pivot else 1 + shape.gap.depth / film)


def mount(
    plan: Plan, shape: Drawn, pivot: Pivot | None, load: float | None, film: float, bed: float | None
) -> tuple[Support, Array]:
    """The support, and a position to start from. `film` is the likely least one, or else the given one."""
    gap = gap_on(plan, shape)
    tilts = np.zeros((0, len(gap))) if pivot is None else shape.outline.tilts(plan, pivot)
    if bed is not None:
        return on_bed(plan, shape.outline, gap, load, film, bed)
    position = np.zeros(len(tilts))
    if load is not None:
        position[:1] = film  # a film ratio of two
        position = np.append(film - (gap + position @ tilts).min(), position)
    elif pivot is not None:
        gap = gap - at_pivot(plan, pivot, gap) + film
        if gap.min() <= 0:
            raise SolveError("The pad touches the collar: its profile is deeper than film.thickness at the pivot.")
        position[0] = 0.5 * gap.min() / max(-tilts[0].min(), 0.6)
    return Support(gap, load, tilts), position


def on_bed(
    plan: Plan, outline: Outline, gap: Array, load: float | None, film: float, bed: float
) -> tuple[Support, Array]:
    """A pad on springs tilts about its centroid, as far as they let it."""
    areas, tilts = node_areas(plan.flat, [plan.block]), outline.tilts(plan, Pivot(0.5, 0.5))
    tilts = tilts - np.average(tilts, axis=1, weights=areas)[:, None]
    position = np.zeros(len(tilts))
    position[0] = max(film / 2 - np.ptp(gap), 0)
    if load is not None:
        position = np.append(film - (gap + position @ tilts).min(), position)
    return Support(gap, load, tilts, bed), position


def at_pivot(plan: Plan, pivot: Pivot, values: Array) -> float:
    """A value on the plan, at the pivot or at the middle of its line."""
    return plan.at(values, (pivot.along, 0.5 if pivot.across is None else pivot.across))
