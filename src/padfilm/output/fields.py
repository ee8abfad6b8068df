"""A solution's fields at the mesh's nodes, for the VTK file and the plots."""

from functools import partial

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.results.result import Result
from padfilm.flow.film import curl
from padfilm.heat.problem import FILM, Medium
from padfilm.mesh.cells import Cells, node_means
from padfilm.mesh.locating import located
from padfilm.mesh.mesh import nodes_of


def magnification(result: Result) -> float:
    """A round factor that makes the film up to a third as thick as it is long."""
    if result.domain is None:
        return 1.0
    plan = result.domain.plan
    length = np.linalg.norm(plan.points[:, -1] - plan.points[:, 0], axis=0).mean()
    return round_factor(length / 3 / _film_below(result).max())


def round_factor(wanted: float) -> float:
    """The next round number down, and at least 1."""
    wanted = max(wanted, 1.0)
    decade = 10 ** np.floor(np.log10(wanted))
    return float(decade * max(step for step in (1, 2, 3, 5) if step * decade <= wanted * (1 + 1e-9)))


def warp(result: Result, magnification: float) -> Array:
    """The displacement that stretches the film and lifts what lies on it."""
    vector = np.zeros_like(result.field.points)
    below = _film_below(result)
    vector[-1] = (magnification - 1) * below
    if result.domain is not None and (attached := result.domain.attached) is not None:  # it is drawn untilted
        vector[-1, attached.nodes] += below[attached.nodes] - attached.height
    return vector


def section_heights(result: Result) -> Array:
    """Of the nodes, with the film stretched. A deep recess has no depth of its own, so it is left flat."""
    factor, pad = magnification(result), result.pad
    heights = result.field.points[-1] + warp(result, factor)[-1]
    if pad is not None:
        heights -= factor * pad.domain.eta * (pad.domain.from_plan @ (pad.face.depth * pad.face.in_deep))
    return np.asarray(heights)


def _film_below(result: Result) -> Array:
    domain, points = result.domain, result.field.points
    if domain is None:
        return np.zeros(points.shape[1])
    below = domain.eta * (domain.from_plan @ domain.gap) + points[-1] - domain.mesh.points[-1]
    if (attached := domain.attached) is not None and result.flow is not None:
        plan = domain.plan
        below[attached.nodes] = located(plan.flat, (plan.block,), points[:2, attached.nodes]).values @ result.flow.gap
    return np.asarray(below)


@np.errstate(divide="ignore", invalid="ignore")  # cells that meet on a shaft's axis have no volume there
def heat_flux(result: Result, in_film: bool) -> Array:
    """The conducted flux −k∇T in the solids, or in the film, where only its part across the gap is modelled."""
    field, mesh = result.field, result.field.problem.mesh
    flux, points = np.zeros_like(field.points), field.points if in_film else mesh.points
    media = {FILM: field.film.medium} if in_film and field.film else field.problem.solids

    def conducted(medium: Medium, cells: Cells) -> Array:
        vector = -medium.conducts(cells) * cells.gradient(field.rise)
        vector[: -1 if medium.parabolized else 0] = 0.0
        return np.asarray(vector)

    for name, medium in media.items():
        nodes = nodes_of(mesh.regions[name])
        flux[:, nodes] = np.nan_to_num(
            node_means(points, mesh.regions[name], partial(conducted, medium)), posinf=0, neginf=0
        )[:, nodes]
    return flux if in_film or result.domain is None else result.domain.flattened(flux)


def flow_fields(result: Result) -> dict[str, Array]:
    """Pressure, velocity and viscosity; zero in the solids."""
    domain, flow, points = result.domain, result.flow, result.field.points
    if domain is None or flow is None:
        return {}
    velocity = np.zeros((3, points.shape[1]))
    along = domain.spread(flow.profiles.velocity)
    if domain.circumference is not None:
        velocity[2] = along[0]
    else:
        stream = domain.spread(flow.profiles.stream)
        velocity[: len(along)] = along
        across = node_means(points, domain.mesh.regions[FILM], lambda cells: curl(cells, stream))[-1]
        # The faces let no oil through, whatever the cells beside them average to.
        velocity[len(along)] = np.nan_to_num(across) * ((domain.eta > 0) & (domain.eta < 1))
    everywhere = np.ones_like(flow.columns.viscosity)
    return {
        "pressure": np.maximum(domain.spread(flow.pressure[:, None] * everywhere), 0),
        "velocity": velocity,
        "viscosity": domain.spread(flow.columns.viscosity),
        "film_thickness": domain.spread(flow.nominal_gap[:, None] * everywhere),
        **({} if flow.touch is None else {"contact_pressure": contact_pressure(result)}),
    }


def contact_pressure(result: Result) -> Array:
    """The asperities', through the film and on its faces."""
    assert result.domain is not None and result.flow is not None
    return result.domain.spread(result.flow.contact[:, None] * np.ones_like(result.flow.columns.viscosity))


def shown_film(result: Result) -> Array:
    """At the plan's nodes. It is NaN in recesses that are deep, or so deep that they would hide the lands."""
    assert result.flow is not None
    gap, pad = result.flow.nominal_gap, result.pad
    if pad is None:
        return gap
    return np.where(pad.face.in_deep | (pad.face.depth > 4 * np.abs(gap - pad.face.depth).max()), np.nan, gap)
