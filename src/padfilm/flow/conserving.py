"""The pressure's gradient at the nodes, such that the flow between them conserves oil."""

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse
from padfilm.mesh.cells import Cells, SparseSum, dot
from padfilm.mesh.forms import VALUE, bilinear, partial
from padfilm.solver.banded import semidefinite_inverse

# A film's freedom to flow sideways is fill to this power. It must fade smoothly, for the coupling loop to settle, yet
# be all but gone once a fifth of the width is void.
SIDEWAYS_POWER = 12
LEAST_SIDEWAYS = 1e-4  # what streaks keep of it: without any, nothing would tie one line of nodes to the next
# The factors are those of a slightly shifted matrix, so the first pass leaves a little divergence, and two more take
# that to round-off. Further ones follow while it is above a share of the flow that the heat balance would show.
PASSES, _MOST_PASSES, _TOLERABLE = 3, 20, 1e-9


class Conserving:
    """Heat balances only if no oil is lost against any shape function of the temperature."""

    def __init__(self, cells: Cells, areas: Array, speed: Array) -> None:
        self._areas, self._forward = areas, speed / np.sqrt(dot(speed, speed))
        # ∫ v ∂w/∂x for each axis: side by side the weak divergence, and stacked the gradient at the nodes.
        forms = (bilinear(cells, partial(cells, axis), VALUE) for axis in range(len(speed)))
        slopes = [SparseSum(len(areas))([(cells.nodes, form.matrices())]) for form in forms]
        self._divergence, self._slopes = sparse.hstack(slopes, format="csr"), sparse.vstack(slopes, format="csr")
        self._adjoint, self._sizes = self._divergence.T.tocsr(), abs(self._divergence)

    def gradient(self, pressure: Array, driven: Array, conductance: Array, fill: Array) -> Array:
        """∇p, changed as little as will leave the flow fill·(driven − conductance·∇p) without divergence."""
        driven, conductance, areas = fill * driven, fill * conductance, self._areas
        gradient, adjoint = self._slopes @ pressure, self._adjoint
        if len(driven) == 2 and fill.min() < 1:
            # Streaks do not run sideways. Else the ripple from a front would draw cold oil in at their edges.
            allowed = self._sideways(np.maximum(fill**SIDEWAYS_POWER, LEAST_SIDEWAYS))
            gradient, adjoint = allowed @ gradient, allowed @ adjoint
        gradient, weighted = gradient.reshape(driven.shape) / areas, self._divergence.copy()
        weighted.data *= (conductance / areas)[weighted.indices % len(areas)]
        inverse = semidefinite_inverse(weighted @ adjoint)
        flow = (self._sizes @ (np.abs(driven) + conductance * np.abs(gradient)).ravel()).max()
        for done in range(_MOST_PASSES):
            divergence = self._divergence @ (driven - conductance * gradient).ravel()
            if done >= PASSES and np.abs(divergence).max() <= _TOLERABLE * flow:
                break
            gradient += (adjoint @ inverse(divergence)).reshape(driven.shape) / areas
        return np.asarray(gradient)

    def _sideways(self, share: Array) -> Sparse:
        """Keeps a nodal vector's part along the motion, and this share of its part across."""
        tensor = share * np.eye(2)[..., None] + (1 - share) * self._forward[:, None] * self._forward
        return sparse.block_array([[sparse.diags_array(each) for each in row] for row in tensor], format="csr")
