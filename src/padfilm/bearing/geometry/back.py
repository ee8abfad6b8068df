"""A pad's back, where its pivot or its springs act."""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.meshed import BACK
from padfilm.bearing.geometry.outline import Outline
from padfilm.case.records import Pivot
from padfilm.mesh.cells import batches, node_areas
from padfilm.mesh.frames import Frame
from padfilm.mesh.layered import quadratics


def back_areas(domain: Domain) -> Array:
    """At the plan's nodes. Where the back has a shape of its own, they have its area, centroid and second moments."""
    plan = domain.plan
    areas = node_areas(plan.flat, [plan.block])
    if domain.attached is None:
        return areas
    facets = batches(domain.mesh.points, domain.mesh.boundaries[BACK])
    moments, shapes = (
        sum((quadratics(plan, each.x) * each.dx).sum(axis=(1, 2)) for each in facets),
        quadratics(plan, plan.flat),
    )
    return np.asarray(areas * (np.linalg.solve(shapes * areas @ shapes.T, moments) @ shapes))


def from_pivot(points: Array, outline: Outline, pivot: Pivot, frame: Frame) -> Array:
    """How far some points of the flat mesh lie from the pivot's axis, along the motion and across it, in space."""
    plan = outline.plan([np.array([pivot.along]), np.array([pivot.across or 0.5])], 1)
    (x, y), place = outline.velocity(plan)[:, 0], np.vstack([plan.flat, [0.0]])
    axes = frame.basis(place)[:, :2, 0] @ np.array([[x, -y], [y, x]]) / np.hypot(x, y)
    return np.asarray(axes.T @ (frame.points(points) - frame.points(place)))
