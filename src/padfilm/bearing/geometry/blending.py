"""A slight mixing in the plane of a recessed film, where hot oil and cold run side by side.

The film conducts only across its gap, so nothing else would damp the ripple beside such a jump, nor tie the nodes
within a sliver to their neighbours. That vanishes as the cells shrink.
"""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.flow.film import Flow
from padfilm.mesh.layered import Plan
from padfilm.mesh.spacing import resample

# Over the pad's length, a jump spreads over about the square root of this many spacings of the nodes.
SPREADING = 1.0
# Where an averaged film's net flow stops, its oil still runs both ways, and mixes over this share of a spacing.
STAGNANT_MIXING = 1.0


def blending(domain: Domain, flow: Flow, sliding_speed: Array, length: float, diffusivity: float) -> Array:
    """Along each axis of the plan, (axis, node of the mesh). `length` is the pad's, and `diffusivity` the oil's."""
    spacings = _spacings(domain.plan)[..., None]
    net = np.linalg.norm(flow.profiles.stream[..., -1], axis=0) / flow.gap
    if not domain.averaged:
        speeds = flow.fill[:, None] * np.linalg.norm(flow.profiles.velocity, axis=0)
        return domain.spread(SPREADING * speeds * spacings**2 / length)
    stopped = np.maximum(flow.fill * sliding_speed / 4 - net, 0)
    found = SPREADING * net[:, None] * spacings**2 / length + STAGNANT_MIXING * stopped[:, None] * spacings
    # With no net flow u = U(1 − η)(1 − 3η), whose two streams carry heat along as if by a diffusivity U²h²/105α
    # (Taylor's dispersion). Without it, the oil at a point of stagnation would grow hotter on every finer mesh.
    reach = np.minimum(sliding_speed * flow.gap**2 / diffusivity, length)
    found[0, :, 0] += 4 * stopped * reach / 105
    return np.asarray(found[..., 0] @ domain.from_plan.T)


def _spacings(plan: Plan) -> Array:
    """Between the nodes along each axis, (axis, node). A sliver takes those of the cells beside it."""
    every = (slice(None, None, plan.order),) * len(plan.shape)
    found = []
    for axis in range(len(plan.shape)):
        sizes = np.linalg.norm(np.diff(plan.points[(slice(None), *every)], axis=axis + 1), axis=0) / plan.order
        sizes = np.moveaxis(sizes, axis, 0)
        larger = np.maximum(np.concatenate([sizes[:1], sizes]), np.concatenate([sizes, sizes[-1:]]))
        found.append(resample(np.moveaxis(larger, 0, axis), plan.cuts, 1, plan.axes).ravel())
    return np.array(found)
