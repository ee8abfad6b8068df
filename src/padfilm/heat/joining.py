"""One system from the equations of several films: with ties, a shared runner and, if they allow it, a mirror."""

from collections.abc import Sequence
from functools import partial, reduce
from operator import add

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse
from padfilm.heat.assembly import Assembler, System
from padfilm.mesh.mesh import Mesh
from padfilm.solver.linear import LinearSolver, Operator
from padfilm.solver.mirror import Mirror
from padfilm.solver.ordering import Dissection, dissection, solid_paths
from padfilm.solver.sums import between

# By dimension and order: how many of a grid's last halvings are left out, as small dense fronts do not pay.
_UNSPLIT = {(2, 1): 0, (2, 2): 0, (3, 1): 7, (3, 2): 6}
_UNSPLIT_OTHERS = 3  # and of cells that form no grid
_LOPSIDED = 1e-7  # of the largest heat at a node: a tenth of what the coupling loop would notice


class Lopsided(Exception):
    """The equations are not their own mirror image."""


class Joined:
    """Each film has its own copy of the solids, but for what the problem shares."""

    def __init__(self, assembler: Assembler, count: int, mirror: Mirror | None) -> None:
        """`mirror` is that of one film's unknowns."""
        mesh, spread = assembler.problem.mesh, assembler.spread
        self._of_nodes = Mirror.across(mesh.grid) if mirror and mesh.grid else None
        places = _places(assembler, count, mirror)
        size = int(places.max(initial=-1)) + 1
        self._places = places if mirror is None else places[:, mirror.place]
        if mirror is not None:
            spread = mirror.spread if spread is None else spread @ mirror.spread
        ordering = None if mesh.grid is None else partial(_dissection, mesh, spread, places, mirror is not None)
        self.linear = LinearSolver(ordering, len(mesh.points) == 3)
        self._last: Array | None = None
        self._spreads: list[tuple[Sparse, Sparse]] = []  # for each film, from the whole system to its nodes and back
        if count > 1 or spread is not None:
            own = sparse.eye_array(mesh.size, format="csr") if spread is None else spread
            for each in places:
                spread = sparse.csr_array((own.data, each[own.indices], own.indptr), (mesh.size, size))
                self._spreads.append((spread, spread.T.tocsr()))

    def solve(self, systems: Sequence[System], rough: bool, accuracy: float = 0.0) -> Array:
        """The unknowns of each film, from its equations at the nodes. It starts from the last answer."""
        system = self._joined(systems) if self._spreads else systems[0]
        self._last = self.linear.solve(system.operator, system.load, self._last, rough, accuracy)
        if self._of_nodes is not None and not rough:  # a matrix that is built from both sides no longer tells
            system.operator.times(self._last)
        return np.asarray(self._last[self._places])

    def start_from(self, unknowns: Array) -> None:
        """Those of each film, in place of the last answer."""
        self._last = np.zeros(self._places.max(initial=-1) + 1)
        self._last[self._places] = unknowns

    def response(self, heat: Array) -> Array:
        """By the last factors, which may be stale. Both are at the nodes, (film, node), of a problem with ties."""
        found = self.linear.roughly(sum(gather @ own for (_, gather), own in zip(self._spreads, heat, strict=True)))
        return np.array([spread @ found for spread, _ in self._spreads])

    def _joined(self, systems: Sequence[System]) -> System:
        # The functions below hold no `self`: such a cycle would keep the factors alive after the solve.
        parts = [(each.operator, *own) for each, own in zip(systems, self._spreads, strict=True)]
        loads, mirror = np.array([each.load for each in systems]), self._of_nodes
        if mirror is not None and not mirror.holds(loads, _LOPSIDED):
            raise Lopsided

        def gathered(heat: Array) -> Array:
            return np.asarray(sum(gather @ each for (_, _, gather), each in zip(parts, heat, strict=True)))

        def times(x: Array) -> Array:
            heat = np.array([operator.times(spread @ x) for operator, spread, _ in parts])
            if mirror is not None and not mirror.holds(heat, _LOPSIDED) and np.isfinite(heat).all():
                raise Lopsided
            return gathered(heat)

        def matrix(left: Sparse | None, right: Sparse | None) -> Sparse:
            return between(left, reduce(add, (each.between(gather, spread) for each, spread, gather in parts)), right)

        return System(Operator(times, matrix), gathered(loads))


def _dissection(mesh: Mesh, spread: Sparse | None, places: Array, halved: bool) -> Dissection:
    grid, order = mesh.grid, mesh.order
    assert grid is not None
    if halved and spread is not None:  # the cells of the near side, and any that the mirror's plane cuts
        half = np.arange(mesh.size).reshape(grid)[:, : order * -(-(grid[1] - 1) // (2 * order)) + 1]
        grid, spread = half.shape, spread[half.ravel()]
    others = tuple(block for block in mesh.blocks if block.nodes[0, 0] >= mesh.gridded)
    further = solid_paths(mesh.points, others, _UNSPLIT_OTHERS) if others else None
    return dissection(grid, order, spread, _UNSPLIT[len(grid), order], further).joined(places)


def _places(assembler: Assembler, count: int, mirror: Mirror | None) -> Array:
    """The number in the whole system of each film's unknowns, or of the near ones: (film, unknown)."""
    problem, size = assembler.problem, assembler.unknowns if mirror is None else len(mirror.near)
    places = np.arange(count * size, dtype=np.int32).reshape(count, size)
    if problem.shared is None or count == 1:
        return places
    shared = assembler.unknowns_at(problem.shared)
    shared = shared[shared >= 0] if mirror is None else mirror.place[shared[shared >= 0]]
    places[:, shared] = places[0, shared]
    return np.unique(places, return_inverse=True)[1].reshape(count, size).astype(np.int32)
