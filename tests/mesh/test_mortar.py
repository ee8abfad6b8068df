"""The tie between a plan and facets of their own, the cells of third order, and the halving of a solid."""

import numpy as np
import pytest
from meshed import thrust_pad

from padfilm.mesh.bisection import halving_paths
from padfilm.mesh.cells import node_areas
from padfilm.mesh.cubic import enriched
from padfilm.mesh.elements import ELEMENTS
from padfilm.mesh.layered import rectangle
from padfilm.mesh.locating import located
from padfilm.mesh.mesh import Block, Mesh
from padfilm.mesh.mortar import projection
from padfilm.mesh.solid.facets import Facets
from padfilm.mesh.topology import remeshed

PLAN = rectangle([np.array([0, 1e-5, 0.002, 0.02, 0.2, 0.6, 1]), np.array([0, 0.1, 0.7, 1])], [1.0, 1.0], 2)


def square(count, triangles):
    """Of second order, with its inner corners out of line."""
    plan = rectangle([np.linspace(0, 1, count + 1)] * 2, [1.0, 1.0], 1)
    inside = ((plan.flat > 0) & (plan.flat < 1)).all(axis=0)
    points = plan.flat + inside * np.random.default_rng(0).uniform(-0.2, 0.2, plan.flat.shape) / count
    halves = Block(ELEMENTS["triangle"], plan.block.nodes[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3))
    return remeshed(Mesh(points, {"face": (halves if triangles else plan.block,)}, {}, 1), 2, halved=False)


def quadratic(x, y, *_):
    return 1 + 2 * x - y + 3 * x * y - x**2 + 2 * y**2


@pytest.mark.parametrize(("count", "triangles"), [(1, True), (4, False), (40, True)])
def test_the_tie_keeps_fields_sums_and_moments_however_fine_either_side_is(count, triangles):
    face = square(count, triangles)
    tie = projection(PLAN, face.points, face.blocks)
    assert tie @ quadratic(*face.points) == pytest.approx(quadratic(*PLAN.flat), abs=1e-5)
    forces = np.random.default_rng(1).random(tie.shape[0])
    assert (forces @ tie).sum() == pytest.approx(forces.sum(), rel=1e-13)
    assert face.points @ (forces @ tie) == pytest.approx(PLAN.flat @ forces, rel=1e-6)


def test_an_even_flux_reaches_a_far_finer_face_evenly():
    face = square(40, triangles=True)
    due = node_areas(face.points, face.blocks)
    found = node_areas(PLAN.flat, [PLAN.block]) @ projection(PLAN, face.points, face.blocks)
    assert np.abs(found - due).max() < 0.05 * due.max()


def test_the_flux_from_beyond_rounded_corners_is_spread():
    """Along the diagonals the face is 8 % shorter, so the flux there is 19 % greater."""
    face = square(20, triangles=True)
    arms = face.points - 0.5
    reach = np.abs(arms).max(axis=0)
    points = 0.5 + arms * reach / np.maximum(np.linalg.norm(arms, 8, axis=0), 1e-9)
    found = node_areas(PLAN.flat, [PLAN.block]) @ projection(PLAN, points, face.blocks, points[:, reach > 0.499])
    due = node_areas(points, face.blocks)
    assert (found - 1.19 * due).max() < 0.1 * due.max()
    assert found.sum() == pytest.approx(1.0, rel=1e-13)


def test_places_are_found_in_slender_cells_and_beside_them():
    plan = rectangle([np.append(np.linspace(0, 0.01, 30), 1), np.array([0.0, 1.0])], [1.0, 1.0], 1)
    found = located(plan.flat, (plan.block,), np.array([[0.02, 0.005, 1.5], [0.9, 0.01, 0.5]]))
    assert found.values @ plan.flat[0] == pytest.approx([0.02, 0.005, 1.0])
    assert found.distances == pytest.approx([0, 0, 0.5], abs=1e-9)


def brick(tetrahedra, *counts):
    drawing = thrust_pad(*counts, tetrahedra=tetrahedra)
    cells = Block(ELEMENTS["tetra" if tetrahedra else "hexahedron"], drawing.cells)
    return Mesh(drawing.grid / 50, {"pad": (cells,)}, {}, 1)


@pytest.mark.parametrize("tetrahedra", [True, False])
def test_cubic_cells_share_their_nodes_and_hold_cubics(tetrahedra):
    mesh = remeshed(brick(tetrahedra, 2, 3, (0, 10)), 2, halved=False)
    richer = enriched(mesh)
    assert richer.mesh.size == 7 * 10 * 4
    assert richer.up @ quadratic(*mesh.points) == pytest.approx(quadratic(*richer.mesh.points))
    assert richer.down @ richer.mesh.points.prod(axis=0) == pytest.approx(mesh.points.prod(axis=0))
    assert node_areas(richer.mesh.points, richer.mesh.blocks) @ richer.mesh.points[0] ** 3 == pytest.approx(
        np.ptp(mesh.points, axis=1).prod() / 4
    )


def test_a_bar_is_halved_square_across():
    mesh = brick(True, 17, 3, (0, 5, 10))
    facets, sides = Facets(mesh.blocks), halving_paths(mesh.points, mesh.blocks, 1)
    assert np.not_equal(*sides[facets.owner[facets.pairs]]).sum() == 2 * 3 * 2
    assert 0.4 <= sides.mean() <= 0.6
