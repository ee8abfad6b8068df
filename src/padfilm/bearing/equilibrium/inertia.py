"""A pad's mass in its own motions."""

from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.face import at_pivot
from padfilm.bearing.pad import Pad
from padfilm.case.records import Pivot
from padfilm.elasticity.supports import rigid_motions
from padfilm.heat.problem import UPPER_FACE
from padfilm.mesh.cells import node_areas
from padfilm.mesh.mesh import nodes_of


def inertia(pad: Pad, motions: Array) -> Array:
    """M = ∫ρ uᵢ·uⱼ, where u is how the pad's body moves in each motion. Zero unless every density is known."""
    layers, mesh = pad.domain.layers[pad.bearing.pad.name], pad.domain.solid_mesh
    if not (len(motions) and layers and all(layer.density for layer in layers.values())):
        return np.zeros((len(motions),) * 2)
    masses = sum((layer.density or 0.0) * node_areas(mesh.points, mesh.regions[name]) for name, layer in layers.items())
    displacements = _displacements(pad, motions)
    return np.asarray(np.einsum("ian,jan,n->ij", displacements, displacements, masses))


def _displacements(pad: Pad, motions: Array) -> Array:
    """The rigid motion that moves the face so, with no sliding or spin at the pivot: (motion, axis, node)."""
    domain, pivot = pad.domain, pad.bearing.pivot or Pivot(0.5, 0.5)
    plan, size = domain.plan, domain.mesh.size
    face, back = nodes_of(domain.mesh.boundaries[UPPER_FACE]), size + np.arange(len(domain.gap))
    # The plan once more, as deep as the pivot, stands for a back of any shape.
    points = np.hstack([domain.mesh.points, np.vstack([plan.flat, domain.gap + pad.bearing.depth])])
    domain = replace(domain, mesh=replace(domain.mesh, points=points))
    # The six rigid motions, each as its parts along the motion, across it, and normal to the face.
    rigid = np.array([domain.flattened(each.T) for each in rigid_motions(domain.solid_mesh.points, revolved=False)])
    along, across, normal = rigid.swapaxes(0, 1)

    # What each does: one row a condition, and one column a rigid motion.
    lifts_face = normal[:, face].T
    slides_pivot = np.array([[at_pivot(plan, pivot, each[back]) for each in part] for part in (along, across)])
    spins = along[:, back] @ (plan.shares[1] - 0.5)

    wanted = np.vstack([motions.T, np.zeros((3, len(motions)))])
    amounts = np.linalg.lstsq(np.vstack([lifts_face, slides_pivot, spins]), wanted)[0]
    return np.asarray(np.einsum("rm,ran->man", amounts, rigid[..., :size]))
