"""What a meshed pad's walls may hide."""

import numpy as np
import pytest
from helpers import COARSE, ROOT, solved, warned
from meshed import Drawing, thrust_pad

import padfilm
from padfilm.mesh.solid import read_solid
from padfilm.mesh.topology import remeshed

WATER = {"boundaries": {"duct": {"heat_transfer": "5000 W/m2K", "ambient": "30 C"}}}
DRILLED = ROOT / "meshes" / "drilled-pad.toml"


def warnings_of(folder, drawing, changes=None):
    return " ".join(padfilm.load("thrust-cad", {"pad.mesh": drawing.saved(folder)} | (changes or {})).warnings)


@pytest.mark.slow
def test_ducts_of_flat_facets_are_told_and_the_estimate_covers_their_heat(tmp_path):
    """The drilled pad without the nodes on its edges."""

    def duct(x, y, z):
        aside = np.min([np.abs(y * np.cos(each) - x * np.sin(each)) for each in np.radians([11, 25, 39])], axis=0)
        return (np.hypot(aside, z - 10) < 4.01).all(axis=1)

    mesh = remeshed(read_solid(DRILLED.with_suffix(".msh").read_bytes(), ".msh", bytes.decode), 1, halved=False)
    volumes = np.repeat(list(mesh.regions), [len(block.nodes) for block in mesh.blocks])
    surfaces = {"face": lambda x, y, z: (z < 0.01).all(axis=1), "back": lambda x, y, z: (z > 27.99).all(axis=1)}
    cells = np.vstack([block.nodes for block in mesh.blocks])
    flat = Drawing(mesh.points, mesh.points, cells, volumes, surfaces | {"duct": duct}).saved(tmp_path)
    curved, faceted = (solved(DRILLED, {"model.deformation": False} | each) for each in ({}, {"pad.mesh": flat}))
    heat = "heat.boundaries.duct"
    assert warned(faceted, "creases")
    assert 0.02 * curved[heat] < curved[heat] - faceted[heat] < faceted[f"error_estimate.{heat}"]


def test_curved_ducts_and_milled_ones_draw_no_warning():
    assert not padfilm.load(DRILLED).warnings
    assert not padfilm.load("thrust-duct").warnings


def test_a_sealed_cavity_is_told_unless_it_has_a_condition(tmp_path):
    def inside(angle, radius, depth):
        return (abs(angle - 25) < 9) & (abs(radius - 85.7) < 15) & (abs(depth - 7) < 5.1)

    hollow = thrust_pad().without(inside)
    assert "sealed cavity" in warnings_of(tmp_path, hollow)
    assert "sealed cavity" not in warnings_of(tmp_path, hollow.named(duct=lambda *at: inside(*at).all(axis=1)), WATER)
    assert "sealed cavity" not in warnings_of(tmp_path, thrust_pad())


def test_springs_do_not_act_on_walls_that_are_named_with_the_back(tmp_path):
    bed = COARSE | {"pad.pivot": None, "pad.support": {"stiffness": "2 N/mm^3"}, "film.depth": "40 um"}
    plain = thrust_pad(along=4, across=3)
    wrapped = plain.named(back=lambda angle, radius, depth: (depth >= 12).all(axis=1))
    first, second = (solved("thrust-cad", bed | {"pad.mesh": each.saved(tmp_path)}) for each in (plain, wrapped))
    for key in ("min_film", "synchronous.kzz"):
        assert second[key] == pytest.approx(first[key], rel=1e-6)
