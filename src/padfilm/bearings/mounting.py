"""How a pad is held: the motions that its pivot and its load allow, and a first guess of its place."""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearings.outline import gap_on
from padfilm.case.records import Drawn, Pivot, Rectangle, Sector
from padfilm.errors import SolveError
from padfilm.mesh.layered import Plan
from padfilm.mesh.spacing import resample
from padfilm.solver.equilibrium import Support


def likely_film(outline: Rectangle | Sector, load: float, viscosity: float, speed: float) -> float:
    """An inclined plane near its best tilt carries 0.16·μUL²/h² per width, less what leaks at the sides."""
    length, width = outline.length, outline.width
    effective = 1.0 if width is None else width / (1 + 1.3 * (length / width) ** 2)
    return float(np.sqrt(0.16 * viscosity * speed * length**2 * effective / load))


def likely_ratio(shape: Drawn, pivot: Pivot | None, film: float) -> float:
    """Of greatest to least film. On a pivot it grows about e-fold for each 10 % of offset."""
    return float(np.exp(10 * pivot.along - 5) if pivot else 1 + np.ptp(shape.gap.heights) / film)


def mount(plan: Plan, shape: Drawn, pivot: Pivot | None, load: float | None, film: float) -> tuple[Support, Array]:
    """The support, and a position to start from. `film` is the likely least one, or else the given one."""
    gap, tilts = gap_on(plan, shape), _tilts(plan, shape.outline, pivot)
    position = np.zeros(len(tilts))
    if load is not None:
        position[:1] = film  # a film ratio of two
        position = np.append(film - (gap + position @ tilts).min(), position)
    elif pivot is not None:
        gap = gap - at_pivot(plan, shape.outline, pivot, gap) + film
        if gap.min() <= 0:
            raise SolveError("The pad touches the collar: its profile is deeper than film.thickness at the pivot.")
        position[0] = 0.5 * gap.min() / max(-tilts[0].min(), 0.6)
    return Support(gap, load, tilts), position


def at_pivot(plan: Plan, outline: Rectangle | Sector, pivot: Pivot, values: Array) -> float:
    """A value on the plan, at the pivot or at the middle of its line."""
    across = 0.5
    if isinstance(outline, Sector) and pivot.radius is not None:
        across = (pivot.radius - outline.inner_radius) / outline.width
    place = np.array([[pivot.along], [across]])[: len(plan.axes)]
    return float(resample(values.reshape(plan.shape), plan.axes, plan.order, list(place)).item())


def _tilts(plan: Plan, outline: Rectangle | Sector, pivot: Pivot | None) -> Array:
    """Each node's distance ahead of the pivot, and inside it, in shares of the pad."""
    if pivot is None:
        return np.zeros((0, plan.flat.shape[1]))
    if isinstance(outline, Rectangle):
        return np.array([pivot.along - plan.flat[0] / outline.length])
    (x, y), angle = plan.flat, (pivot.along - 0.5) * outline.arc
    pitch = (y * np.sin(angle) - x * np.cos(angle)) / outline.length
    if pivot.radius is None:
        return np.array([pitch])
    return np.array([pitch, (pivot.radius - x * np.sin(angle) - y * np.cos(angle)) / outline.width])
