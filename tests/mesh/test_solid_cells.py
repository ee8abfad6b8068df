"""Tetrahedra and hexahedra: their rules, their refinement, and untidy meshes of them."""

from itertools import product
from math import factorial, prod

import numpy as np
import pytest
from solids import Drawing, area_vector, enclosed, sizes

from padfilm import CaseError
from padfilm.mesh.cells import batches
from padfilm.mesh.elements import ELEMENTS
from padfilm.mesh.solid import bodies, skin
from padfilm.mesh.topology import remeshed

either_shape = pytest.mark.parametrize("tetrahedra", [True, False], ids=["tetrahedra", "hexahedra"])


def layers(tetrahedra=True):
    """Two volumes that touch, each with nodes of its own."""
    drawing = Drawing().box("babbitt", (0, 0, 0), (4, 4, 1), tetrahedra=tetrahedra)
    return drawing.box("steel", (0, 0, 1), (4, 4, 5), (2, 2, 2), tetrahedra)


def block(tetrahedra=True):
    return Drawing().box("steel", (0, 0, 0), (4, 4, 4), (2, 2, 2), tetrahedra)


def refusal(drawing, **options):
    with pytest.raises(CaseError) as caught:
        drawing.read(**options)
    return str(caught.value)


@pytest.mark.parametrize(("name", "degree"), [("tetra", 2), ("tetra10", 3)])
def test_a_tetrahedrons_rule_is_exact_and_positive(name, degree):
    points, weights = ELEMENTS[name].quadrature
    assert weights.min() > 0 < min(points.min(), 1 - points.sum(axis=0).max())
    for powers in product(range(degree + 1), repeat=3):
        if sum(powers) <= degree:
            exact = prod(map(factorial, powers)) / factorial(sum(powers) + 3)
            assert (points.T**powers).prod(axis=1) @ weights == pytest.approx(exact, rel=1e-13)


@either_shape
@pytest.mark.parametrize(("order", "halved"), [(2, False), (1, True), (2, True)])
def test_raised_and_halved_cells_fill_the_solid_and_stay_joined(tetrahedra, order, halved):
    corners = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0)][: 4 - tetrahedra]
    mesh = remeshed(layers(tetrahedra).surface("face", *corners).read(), order, halved)
    steps = order * (1 + halved)
    assert mesh.size == (2 * steps + 1) ** 2 * (3 * steps + 1)
    assert sizes(mesh, mesh.regions) == pytest.approx({"babbitt": 16, "steel": 64})
    assert min(cells.determinant.min() for cells in batches(mesh.points, mesh.blocks)) > 0
    assert enclosed(mesh) == pytest.approx(80)
    face = 2 if tetrahedra else 4
    assert area_vector(mesh, mesh.boundaries["face"]) == pytest.approx([0, 0, -face])
    assert sizes(mesh, {"rest": skin(mesh, mesh.boundaries["face"])})["rest"] == pytest.approx(112 - face)


@pytest.mark.parametrize("nodes", [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]])
def test_a_tetrahedron_is_halved_along_its_shortest_diagonal(nodes):
    """Of the lines between the middles of opposite edges, two are √2 long, and the upright one 0.2."""
    points = np.array([[1, 0, 0], [-1, 0, 0], [0, 1, 0.2], [0, -1, 0.2]]) * [2**0.5, 2**0.5, 1]
    mesh = remeshed(Drawing(points, [(3, "steel", nodes)]).read(), 1, True)
    on_the_axis = np.abs(mesh.points[:2]).sum(axis=0) < 1e-12
    assert (on_the_axis[mesh.blocks[0].nodes].sum(axis=1) == 2).sum() == 4


@either_shape
def test_coincident_nodes_are_merged_and_told(tetrahedra):
    drawing, told = layers(tetrahedra), []
    drawing.points[18:] += 1e-6
    mesh = drawing.read(told)
    assert (mesh.size, len(bodies(mesh))) == (36, 1)
    assert told == ["its cells touched without sharing their nodes, so 9 that coincide were merged."]


@either_shape
@pytest.mark.parametrize(
    ("low", "high", "counts", "words"),
    [
        ((0, 0, 4), (4, 4, 5), (3, 3, 1), "touch at"),  # only the corners coincide
        ((0, 0, 4), (4, 4, 5), (4, 4, 1), "touch at"),  # all of one side's nodes do
        ((2.2, 2.3, 4), (2.5, 2.5, 5), (1, 1, 1), "touch at"),  # a boss within one facet
        ((0.1, 0, 4.0005), (4, 4, 5), (2, 2, 1), "touch at"),  # all but touching
        ((1, 1, 3), (5, 5, 7), (2, 2, 2), "overlap at"),
        ((1.1, 1.2, 1.3), (1.5, 1.5, 1.5), (1, 1, 1), "overlap at"),  # wholly within
    ],
)
def test_volumes_that_are_not_joined_are_refused(tetrahedra, low, high, counts, words):
    message = refusal(block(tetrahedra).box("boss", low, high, counts, tetrahedra))
    assert all(each in message for each in (words, '"boss"', '"steel"', "Fuse"))


def test_tetrahedra_on_hexahedra_are_not_joined():
    assert "touch at" in refusal(block(False).box("boss", (0, 0, 4), (4, 4, 5)))


@either_shape
def test_separate_bodies_are_read_and_can_be_parted(tetrahedra):
    drawing = layers(tetrahedra).box("steel", (4.05, 0, 0), (6.05, 4, 1), tetrahedra=tetrahedra)
    mesh = drawing.surface("face", *[(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0)][: 4 - tetrahedra]).read()
    first, second = bodies(mesh)
    assert sizes(first, first.regions) == pytest.approx({"babbitt": 16, "steel": 64})
    assert sizes(second, second.regions) == pytest.approx({"steel": 8})
    assert (first.size, list(first.boundaries), second.size, list(second.boundaries)) == (36, ["face"], 18, [])


@either_shape
@pytest.mark.parametrize("every", [1, 3])
def test_mirrored_cells_are_turned(tetrahedra, every):
    drawing, told = block(tetrahedra), []
    for _, _, nodes in drawing.elements[::every]:
        nodes[:] = nodes[1::-1] + nodes[2:] if tetrahedra else nodes[4:] + nodes[:4]
    mesh = drawing.read(told)
    assert sizes(mesh, mesh.regions) == pytest.approx({"steel": 64})
    assert len(told) == (every > 1)


@pytest.mark.parametrize(
    ("tetrahedra", "centre", "words"),
    [
        (True, (2.1, 2.2, 4.5), "it is tangled at ("),
        (True, (2, 2, 4), "is flat"),
        (False, (3.9, 3.9, 3.9), "its cell at (3.2375, 3.2375, 3.2375)"),
        (True, (2, np.nan, 2), "not finite"),
    ],
)
def test_a_stray_node_is_refused(tetrahedra, centre, words):
    drawing = block(tetrahedra)
    drawing.points[drawing.node(2, 2, 2)] = centre
    assert words in refusal(drawing)


def test_a_collapsed_hexahedron_is_refused_by_name():
    drawing = Drawing().box("steel", (0, 0, 0), (1, 1, 1), (1, 1, 1), False)
    nodes = drawing.elements[0][2]
    nodes[3], nodes[7] = nodes[2], nodes[6]
    assert "collapsed to a prism" in refusal(drawing)


@pytest.mark.parametrize(("bulge", "least", "most"), [(-0.1, -0.1, -0.1), (0.3, 0.15, 0.25), (2.0, None, None)])
def test_a_curved_edge_is_kept_unless_it_folds_its_cell(bulge, least, most):
    """With an edge's node moved by b into the cell, the Jacobian at that edge's end is 1 − 4b."""
    drawing = Drawing(ELEMENTS["tetra10"].nodes.T.copy(), [(3, "steel", [*range(8), 9, 8])])
    drawing.points[4, 1] = bulge
    if least is None:
        assert "folded by the nodes on its edges" in refusal(drawing)
    else:
        mesh = drawing.read(told := [])
        assert least <= mesh.points[1, 4] <= most
        assert ("straightened" in "".join(told)) == (bulge > 0)


def test_a_body_that_is_there_twice_counts_once():
    mesh = block().box("steel", (0, 0, 0), (4, 4, 4), (2, 2, 2)).read(told := [])
    assert sizes(mesh, mesh.regions) == pytest.approx({"steel": 64})
    assert '48 cells of "steel" were there twice, and count once.' in told


def regrouped(**groups):
    """The block's 8 cubes, in groups by their numbers."""
    drawing = block(False)
    cubes = [nodes for _, _, nodes in drawing.elements]
    drawing.elements = [(3, name.strip("_"), cubes[each]) for name, own in groups.items() for each in own]
    return drawing


@pytest.mark.parametrize(
    ("groups", "known", "volumes"),
    [
        ({"_": range(8)}, (), {"pad": 64}),
        ({"all": range(8), "a": range(2), "b": range(2, 8)}, (), {"a": 16, "b": 48}),
        ({"all": range(8), "a": range(2)}, ("all", "a"), {"a": 16, "all": 48}),
        ({"body": range(8), "steel": range(8)}, ("steel",), {"steel": 64}),
        ({"probe": [1, 2], "a": range(2), "b": range(2, 8)}, ("a", "b"), {"a": 16, "b": 48}),
    ],
)
def test_sets_of_cells_become_volumes(groups, known, volumes):
    mesh = regrouped(**groups).read(known=known)
    assert sizes(mesh, mesh.regions) == pytest.approx(volumes)


@pytest.mark.parametrize(
    ("groups", "words"),
    [
        ({"a": range(3), "b": range(2, 8)}, '1 of its cells are in both the volumes "a" and "b", as at (1, 3, 1)'),
        ({"a": range(8), "b": range(8)}, "8 of its cells are in both"),
        ({"a": range(7), "_": [7]}, "1 of its cells are in no named volume, as at (3, 3, 3)"),
    ],
)
def test_cells_in_two_volumes_or_none_are_refused(groups, words):
    assert words in refusal(regrouped(**groups), known=("a", "b"))


def test_an_inner_surface_is_left_out_and_told():
    mesh = layers().surface("bond", (0, 0, 1), (2, 0, 1), (2, 2, 1)).read(told := [])
    assert not mesh.boundaries
    assert 'its surface "bond" lies inside the solid' in told[-1]


def test_a_surface_off_the_cells_and_a_mesh_without_cells_are_refused():
    drawing = block().surface("face", (0, 0, 0), (4, 0, 0), (4, 4, 0))
    assert 'facets of its surface "face" belong to no cell' in refusal(drawing)
    drawing.elements = drawing.elements[-1:]
    assert "no tetrahedra or hexahedra" in refusal(drawing)
