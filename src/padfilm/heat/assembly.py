"""The one heat assembler."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import add

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Coefficient, Sparse
from padfilm.heat import forms
from padfilm.heat.problem import FILM, INLET, LOWER_FACE, UPPER_FACE, Film, Medium, Pool, Problem, Step
from padfilm.mesh.cells import Cells, batches, dot
from padfilm.mesh.forms import VALUE, Derivative, Form, along, partial
from padfilm.mesh.mesh import nodes_of
from padfilm.solver.linear import Operator
from padfilm.solver.mirror import ALIKE, Mirror
from padfilm.solver.sums import Unsummed

Term = tuple[Form, Array, float]  # with its cells' loads, and the heat that they make
Passage = tuple[str, Cells, Array]  # an opening's facets with ρc u·n, or a fed film's cells with what they lose


@dataclass(frozen=True)
class System:
    """operator(rise) = load"""

    operator: Operator
    load: Array
    generated: float = 0.0  # the heat that its media make
    passages: tuple[Passage, ...] = ()  # a film's

    def surplus(self, rise: Array) -> Array:
        """The heat left over at each node."""
        return np.asarray(self.load - self.operator.times(rise))


class Assembler:
    """Assembles the solids once, and the film as often as it changes."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._leaders, mesh = _leaders(problem), problem.mesh
        self._facets = {name: list(batches(mesh.points, mesh.boundaries[name])) for name in problem.walls}
        self.solids = self._sum(self._solid_terms(), lazily=False)
        self.bath_load = np.zeros(problem.mesh.size)  # for each kelvin of the bath's rise
        for cells, h, _, _ in (
            each for name, wall in problem.walls.items() if wall.in_bath for each in self.wall(name)
        ):
            self.bath_load += cells.scatter(forms.source(cells, h), problem.mesh.size)
        self.held: dict[str, Array] = {}  # the nodes that each wall holds at its temperature
        self._known, self.free, self.spread = self._constraints()
        grid = mesh.grid if mesh.gridded == mesh.size else None
        # Of the unknowns, if the mesh is its own image across the pad's middle.
        mirrored = grid is not None and len(grid) == 3 and _even(problem.mesh.points.reshape(-1, *grid))
        self.mirror = Mirror.across(grid).among(self.free) if grid and mirrored else None

    @property
    def unknowns(self) -> int:
        return self.problem.mesh.size if self.spread is None else int(self.spread.shape[1])

    def unknowns_at(self, nodes: Array) -> Array:
        """The unknown of each node, or one of those that it is tied to; −1 for one that is held."""
        if self.spread is None:
            return nodes
        rows = self.spread[nodes]
        return np.where(np.diff(rows.indptr) > 0, np.append(rows.indices, 0)[rows.indptr[:-1]], -1)

    def bath(self, film: Film | None) -> float:
        """Its rise above the datum."""
        return 0.0 if film is None or film.bath_temperature is None else film.bath_temperature - self.problem.datum

    def film(self, film: Film) -> System:
        """The film's equations, one for each node of the mesh."""
        passages, size = self.passages(film), self.problem.mesh.size
        system = replace(self._sum(self._film_terms(film, passages), lazily=True), passages=passages)
        if not (pools := list(self.pools(film))):
            return system
        diagonal, load = np.zeros(size), system.load.copy()
        for pool in pools:
            diagonal[pool.nodes] += pool.conductance
            load[pool.nodes] += pool.conductance * self.pool_rise(film, pool)
        return replace(system, operator=system.operator + Operator.of(sparse.diags_array(diagonal).tocsr()), load=load)

    def pool_rise(self, film: Film, pool: Pool) -> Array:
        return np.asarray(_at_nodes(film.entering(pool.opening), film.points, pool.nodes) - self.problem.datum)

    def pools(self, film: Film) -> Iterator[Pool]:
        """Without the nodes that a wall holds."""
        for pool in self.problem.lands(film).pools:
            yield replace(pool, nodes=pool.nodes[self.unknowns_at(pool.nodes) >= 0])

    @cached_property
    def cooling(self) -> float:
        """The heat that the cooled walls take as all warms by one kelvin."""
        return float(sum(cells.integral(h) for name in self.problem.walls for cells, h, _, _ in self.wall(name, 0.0)))

    @cached_property
    def capacity(self) -> Sparse:
        """The heat that each node takes up as each warms by one kelvin."""
        problem, size = self.problem, self.problem.mesh.size
        parts = [
            _matrices(forms.storage(cells, medium.capacity * cells.at(problem.weights.get(name, 1.0))), self._leaders)
            for name, medium in problem.solids.items()
            for cells in batches(problem.mesh.points, problem.mesh.regions[name])
        ]
        return Unsummed.of_cells(parts, (size, size)).between() if parts else sparse.csr_array((size, size))

    def storing(self, step: Step) -> list[System]:
        """The solids' term of a step in time, for each film. Its surplus is the heat that they give up."""
        operator = Operator.of(step.rate * self.capacity)
        return [System(operator, operator.times(before - self.problem.datum)) for before in step.before]

    def system(self, film: System | None, bath: float, storing: System | None = None) -> System:
        """At the nodes, for the unknown part of the rise, with the bath at a rise above the datum."""
        solids = self.solids
        if storing is not None:
            solids = System(solids.operator + storing.operator, solids.load + storing.load)
        if film is not None:
            solids = System(solids.operator + film.operator, solids.load + film.load + bath * self.bath_load)
        return System(solids.operator, solids.surplus(self._known)) if self._known.any() else solids

    def rise(self, unknowns: Array) -> Array:
        """The rise above the datum at every node."""
        return unknowns if self.spread is None else np.asarray(self.spread @ unknowns + self._known)

    def passages(self, film: Film) -> tuple[Passage, ...]:
        lands, convection, found = self.problem.lands(film), film.medium.convection, []
        if convection is not None:
            for name, facets in lands.openings.items():
                found += [(name, each, dot(convection(each), each.normal)) for each in batches(film.points, facets)]
        if film.feed is not None:
            found += [(FILM, each, -film.feed(each)) for each in batches(film.points, lands.cells)]
        return tuple(found)

    def wall(self, name: str, bath: float = 0.0) -> Iterator[tuple[Cells, Array, Array, Array]]:
        """A wall's facets, with its heat-transfer coefficient, ambient rise and heat flux."""
        problem, wall = self.problem, self.problem.walls[name]
        for cells in self._facets[name]:
            weight = cells.at(problem.weights.get(name, 1.0))
            ambient = cells.at(bath) if wall.in_bath else cells.at(wall.ambient) - problem.datum
            yield cells, weight * cells.at(wall.heat_transfer), ambient, weight * cells.at(wall.heat_flux)

    def _solid_terms(self) -> Iterator[Term]:
        problem = self.problem
        for name, medium in problem.solids.items():
            for cells in batches(problem.mesh.points, problem.mesh.regions[name]):
                yield _medium_term(cells, medium, problem.weights.get(name, 1.0))
        for name in problem.walls:
            for cells, h, ambient, flux in self.wall(name):
                form, load = forms.exchange(cells, h, ambient)
                yield form, load + forms.source(cells, flux), 0.0

    def _film_terms(self, film: Film, passages: Iterable[Passage]) -> Iterator[Term]:
        problem = self.problem
        if film.feed is None:
            for cells in batches(film.points, problem.lands(film).cells):
                yield _medium_term(cells, film.medium, 1.0)
        for name, cells, outflow in passages:
            inflow = np.maximum(-outflow, 0), cells.at(film.entering(name)) - problem.datum
            if name == FILM:
                yield _medium_term(cells, film.medium, 1.0, inflow)
            elif problem.pinned_inlet is None:
                yield *forms.exchange(cells, *inflow), 0.0

    def _sum(self, terms: Iterable[Term], lazily: bool) -> System:
        size, leaders = self.problem.mesh.size, self._leaders
        load, parts, kept, generated = np.zeros(size), [], [], 0.0
        for form, loads, heat in terms:
            generated += heat
            np.add.at(load, form.cells.nodes.ravel(), loads.ravel())
            if lazily:
                kept.append(form)
            else:
                parts.append(_matrices(form, leaders))
        if not lazily:
            return System(Operator.of(Unsummed.of_cells(parts, (size, size)).between()), load, generated)
        nodes = np.concatenate([form.cells.nodes.ravel() for form in kept])

        def times(rise: Array) -> Array:
            return np.bincount(nodes, np.concatenate([form.times(rise).ravel() for form in kept]), size)

        def matrix(left: Sparse | None, right: Sparse | None) -> Sparse:
            return Unsummed.of_cells((_matrices(each, leaders) for each in kept), (size, size)).between(left, right)

        return System(Operator(times, matrix), load, generated)

    def _constraints(self) -> tuple[Array, Array, Sparse | None]:
        """The known part of the rise, the nodes that are unknowns, and the matrix that adds those to it."""
        problem, mesh = self.problem, self.problem.mesh
        fixed = [
            (name, nodes_of(mesh.boundaries[name]), wall.temperature)
            for name, wall in problem.walls.items()
            if wall.temperature is not None
        ]
        if problem.pinned_inlet is not None:
            # As in Bai's paper, the two corners belong to the solids and stay free.
            faces = nodes_of(mesh.boundaries[UPPER_FACE] + mesh.boundaries[LOWER_FACE])
            fixed.append((INLET, np.setdiff1d(nodes_of(mesh.boundaries[INLET]), faces), problem.pinned_inlet))
        known, free = np.zeros(mesh.size), np.ones(mesh.size, dtype=bool)
        if not fixed and problem.ties is None:
            return known, free, None
        ties = sparse.eye_array(mesh.size, format="csr") if problem.ties is None else problem.ties
        for name, wall_nodes, temperature in fixed:
            leaders = np.unique(ties[wall_nodes].indices)
            self.held[name] = nodes = leaders[free[leaders]]
            known[nodes] = _at_nodes(temperature, mesh.points, nodes) - problem.datum
            free[nodes] = False
        free &= ties.diagonal() != 0
        return ties @ known, free, ties.tocsc()[:, np.flatnonzero(free)].tocsr()


def _even(points: Array) -> bool:
    """Whether a grid's lines along its first axis are as long as their images across the second."""
    lengths = np.linalg.norm(np.diff(points, axis=1), axis=0).sum(axis=0)
    return bool(np.allclose(lengths, lengths[::-1], rtol=ALIKE, atol=0))


def _leaders(problem: Problem) -> Array | None:
    """The node that each is equal to. One that is a mean of several stands for itself."""
    if (ties := problem.ties) is None:
        return None
    own = np.arange(ties.shape[0], dtype=ties.indices.dtype)
    return np.where(np.diff(ties.indptr) == 1, ties.indices[ties.indptr[:-1]], own)


def _matrices(form: Form, leaders: Array | None) -> tuple[Array, Array, Array]:
    """The cells' rows, columns and matrices. Nodes that are tied alike in all cells are merged into their leader.

    The matrix is then a ninth as large, and the same once the ties are applied.
    """
    nodes = form.cells.nodes
    if leaders is not None:
        tied = leaders[nodes]
        _, first, groups = np.unique(tied[:, 0], return_index=True, return_inverse=True)
        if len(first) < len(nodes) and (tied[first[groups]] == tied).all():
            return tied[first], tied[first], form.matrices(tuple(groups.tolist()))
    return nodes, nodes, form.matrices()


def _medium_term(cells: Cells, medium: Medium, weight: Coefficient, feed: tuple[Array, Array] | None = None) -> Term:
    share = cells.at(weight)
    k, phi = share * medium.conducts(cells), share * cells.at(medium.heating)
    axes = range(cells.inverse.shape[1])[-1 if medium.parabolized else 0 :]
    slopes = [partial(cells, axis) for axis in axes]
    terms = [(forms.conduction(cells, k, slopes), forms.source(cells, phi))]
    if feed is not None:
        terms.append(forms.exchange(cells, *feed))
    if medium.blending is not None:
        terms.append((forms.blending(cells, cells.at(medium.blending)), np.zeros(())))
    if medium.convection is not None:
        rho_c_u, none = share * medium.convection(cells), np.zeros(())
        carried = along(cells, rho_c_u)
        terms.append((forms.convection(cells, carried), none))
        if medium.mixing is not None and medium.mixing[cells.nodes].any():
            terms.append((forms.mixing(cells, carried, rho_c_u, cells.at(medium.mixing)), none))
        if medium.stabilised:
            (rate, entering), further = feed or (none, none), Derivative({}) if feed is None else feed[0] * VALUE
            if medium.eddy is not None:  # −∇k·∇T
                rises = cells.gradient(medium.eddy)
                further = sum((-k * rises[axis] * slope for axis, slope in zip(axes, slopes, strict=True)), further)
            terms.append(forms.streamline(cells, carried, k, slopes, further, rate, phi + rate * entering))
    return reduce(add, (form for form, _ in terms)), reduce(add, (load for _, load in terms)), cells.integral(phi)


def _at_nodes(coefficient: Coefficient, points: Array, nodes: Array) -> Array:
    if isinstance(coefficient, np.ndarray):
        return np.asarray(coefficient[nodes])
    return np.asarray(coefficient(*points[:, nodes]) if callable(coefficient) else coefficient)
