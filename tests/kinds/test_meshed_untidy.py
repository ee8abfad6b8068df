"""Pads as users draw them: each is solved rightly, or refused by its true cause."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import COARSE, refusal, solved, warned
from meshed import INNER, OUTER, at_depth, journal_pad, thrust_pad

import padfilm
from padfilm.kinds.pad_mesh import file

PAD, SHOE = thrust_pad(5, 3, (0, 2, 28)), journal_pad(8, 3)
FINE = thrust_pad(np.arange(0, 51, 2.5), 12, (0, 1, 2, 28), tetrahedra=False)
MIDDLE = (INNER + OUTER) / 2


def thrust(drawing, folder):
    return "thrust-cad", COARSE | {"pad.mesh": drawing.saved(folder)}


def journal(drawing, folder):
    return "journal-fillon", COARSE | {"pad.thickness": None, "pad.material": None, "pad.mesh": drawing.saved(folder)}


def refused(case, changes=None):
    return refusal(case[0], case[1] | (changes or {}))


def remarks(case, changes=None):
    return " ".join(padfilm.load(case[0], case[1] | (changes or {})).warnings)


def test_a_pad_may_stand_anywhere_and_on_either_side_of_its_face(tmp_path):
    """Its leading side alone is cooled, so a mirror image would differ."""
    cooled = PAD.named(leading=lambda angle, *_: (angle == 0).all(axis=1))
    water = {"boundaries.leading": {"temperature": "30 degC"}}

    def solution(drawing):
        name, changes = thrust(drawing, tmp_path)
        found = padfilm.solve(padfilm.load(name, changes | water))._solved
        result, attached = found.result, found.result.domain.attached
        drawn = 1e3 * found.placed(result.domain.mesh.points[:, attached.nodes])
        assert np.abs(drawn[:, :, None] - drawing.points[:, None]).sum(axis=0).min(axis=0).max() < 1e-9
        assert result.field.temperature[attached.nodes][attached.pad.mesh.points[0] < -0.047].max() < 304
        return [result.figures[key] for key in ("min_film", "heat.boundaries.leading", "crown")]

    plain = solution(cooled)
    for other in (cooled.turned(93), cooled.turned(180), cooled.moved(lambda x, y, z: (-x, y, 40 - z)).turned(-50)):
        assert solution(other) == pytest.approx(plain, rel=1e-4)


def test_a_mirror_image_that_runs_backward_is_the_same(tmp_path):
    """With a hole off the middle, a cut corner and one cooled side."""
    drawing = thrust_pad([0, 3, 12, 22, 35, 50], [INNER, 61, 80, 95, OUTER], (0, 2, 28), tetrahedra=False)
    drawing = drawing.without(lambda a, r, d: (a < 3) & (r < 61) | (abs(a - 17) < 5) & (abs(r - 88) < 7) & (d < 2))
    drawing = drawing.named(side=lambda angle, *_: (angle == 0).all(axis=1))

    def figures(drawing, speed, along, pivot):
        name, changes = thrust(drawing, tmp_path)
        recess = {"along": [f"{each} deg" for each in along], "across": ["80 mm", "95 mm"], "depth": "20 um"}
        changes |= {"operation.speed": speed, "pad.pivot.angle": pivot, "recesses": [recess]}
        found = solved(name, changes | {"boundaries.side": {"temperature": "30 degC"}})
        return [found[key] for key in ("min_film", "heat.boundaries.side", "crown")]

    backward = figures(drawing.moved(lambda x, y, z: (-x, y, z)), "-3000 rpm", (28, 38), "20 deg")
    assert backward == pytest.approx(figures(drawing, "3000 rpm", (12, 22), "30 deg"), rel=1e-3)


def lifted(drawing, height):
    return replace(drawing, points=drawing.points + np.outer([0, 0, 1], height(*drawing.grid)))


THRUST_FAULTS = {
    'has no surface "face"': PAD.named(face=None, film=at_depth(0)),
    'has no surface "back", on which pad.pivot acts': PAD.named(back=None),
    '"back" does not look away': PAD.named(back=lambda angle, *_: (angle == 0).all(axis=1)),
    '"face" is not flat, but departs from that by 9.6': lifted(PAD, lambda angle, _, d: 0.01 * (angle / 25 - 1) ** 2),
    '"face" is not flat, but departs from that by 50': lifted(FINE, lambda angle, _, d: 0.05 * (angle < 10)),
    "its face is square to y, but the shaft's axis must be z": PAD.moved(lambda x, y, z: (x, -z, y)),
    "its face is square to (0, -0.00": PAD.moved(lambda x, y, z: (x, y, z + 0.002 * y)),
    "not a sector around the z axis": PAD.moved(lambda x, y, z: (x, y - 20, z)),
    "not a sector around the z axis,": PAD.moved(lambda x, y, z: (x, y - MIDDLE, z)),
    "its face is not a sector": FINE.without(lambda angle, radius, _: (angle > 30) & (radius > 95)),
    "a ring of 6 pads": sum((PAD.turned(60 * each) for each in range(1, 6)), PAD),
    "2 bodies that are not joined": PAD + PAD.moved(lambda x, y, z: (x, y, z + 40)).named(face=None),
    "if it shows a whole ring": thrust_pad(np.linspace(0, 350, 40), 2, (0, 2, 28)),
    "pad.mesh.unit: in it": PAD.moved(lambda *place: np.array(place) / 1000),
    "if that is wrong, so is pad.mesh.unit": PAD.moved(lambda *place: np.array(place) / 25.4),
    'regions.lining: it is missing: the volume "lining"': thrust_pad(lining="lining"),
    "a hole around": FINE.without(lambda a, r, d: (abs(a - 30) < 5) & (abs(r - MIDDLE) < 5) & (d < 1)),
}


@pytest.mark.parametrize("cause", THRUST_FAULTS)
def test_a_thrust_pad_is_refused_by_its_cause(tmp_path, cause):
    assert cause in refused(thrust(THRUST_FAULTS[cause], tmp_path))


JOURNAL_FAULTS = {
    "runs along x, but the shaft's axis must be z": SHOE.moved(lambda x, y, z: (z, x, y)),
    "lies at x = 10, y = 0,": SHOE.moved(lambda x, y, z: (x + 10, y, z)),
    '"face" is not round': SHOE.moved(lambda x, y, z: (x * (1 + 1e-5 * z), y * (1 + 1e-5 * z), z)),
    '"face" is flat': PAD,
    "looks away from its axis": SHOE.named(face=at_depth(20), back=at_depth(0)),
    "a ring of 4 pads": sum((SHOE.turned(90 * each) for each in range(1, 4)), SHOE),
    "geometry.diameter: it contradicts": SHOE.moved(lambda x, y, z: (1.1 * x, 1.1 * y, z)),
    "Check pad.mesh.unit": SHOE.moved(lambda *place: np.array(place) / 10),
    "not a patch of a cylinder": SHOE.moved(lambda x, y, z: (x, y, z + 0.2 * y)),
}


@pytest.mark.parametrize("cause", JOURNAL_FAULTS)
def test_a_journals_pad_is_refused_by_its_cause(tmp_path, cause):
    assert cause in refused(journal(JOURNAL_FAULTS[cause], tmp_path))


def test_a_journals_pad_may_be_drawn_with_its_preload(tmp_path):
    machined = SHOE.turned(-37.5).moved(lambda x, y, z: (1.003 * x - 0.07, 1.003 * y, z - 35))
    assert remarks(journal(machined, tmp_path)) == ""


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"geometry.outer_radius": "120 mm"}, "geometry.outer_radius: it contradicts"),
        ({"geometry.arc": "45 deg"}, "in which it is 50 deg"),
        ({"geometry.pads": 8}, "so 8 such pads overlap"),
        ({"pad.thickness": "28 mm"}, "pad.thickness: pad.mesh takes its place"),
        ({"pad.leading": "insulated"}, "pad.leading: a meshed pad has no such side"),
        ({"pad.mesh.unit": None}, "pad.mesh.unit: it is missing"),
        ({"pad.mesh.file": "none.msh"}, "pad.mesh.file: none.msh: there is no such file"),
        ({"pad.mesh.names.fase": "face"}, "pad.mesh.names.fase: it maps nothing. Did you mean face?"),
        ({"pad.mesh.names.bronze": "body"}, 'has no volume "body"'),
        ({"regions.stel.material": "steel"}, "Did you mean steel?"),
        ({"boundaries.duct": "insulated"}, 'boundaries.duct: examples:pad-plain.msh has no surface "duct"'),
        ({"boundaries.face": "insulated"}, "boundaries.face: in examples:pad-plain.msh it is part of the face"),
        ({"boundaries.back": "insulated", "pad.back": "insulated"}, "shares facets with pad.back"),
    ],
)
def test_keys_that_do_not_fit_the_mesh_are_refused(changes, cause):
    assert cause in refusal("thrust-cad", changes)


def test_keys_that_agree_are_accepted_and_a_surface_without_one_is_told():
    agreeing = {"geometry.inner_radius": "2.25 in", "geometry.outer_radius": "114 mm", "geometry.arc": "50 deg"}
    assert padfilm.load("thrust-cad", agreeing).warnings == ()
    assert 'surface "duct" is not under [boundaries]' in remarks(("thrust-duct", {"boundaries": None}))
    assert "not swapped" in remarks(("thrust-cad", {"pad.mesh.names": {"face": "back", "back": "face"}}))


def test_coarse_chords_are_told_and_distorted_cells_hold_a_sensor(tmp_path):
    """A chord of 17° misses its arc by 114.3 mm × (1 − cos 8.5°)."""
    coarse = thrust_pad([0, 8, 25, 42, 50], [INNER, 68, 103, OUTER], tetrahedra=False)
    assert "miss the pad's arcs by up to 1.3 mm" in remarks(thrust(coarse, tmp_path), {"pad.sensor_depth": "6 mm"})
    assert "miss the pad's arcs" in remarks(journal(journal_pad(4, 2), tmp_path))


def test_sizes_are_limited(monkeypatch):
    monkeypatch.setattr(file, "MOST_IN_ALL", 30_000)
    assert "where each of 6 pads is solved is 5,000" in refusal("thrust-cad", {"operation.misalignment": "0.1 mrad"})
    monkeypatch.setattr(file, "MOST_ON_FACE", 600)
    assert "its face has 675 nodes" in refusal("thrust-cad")
    monkeypatch.setattr(file, "MOST_NODES", 5000)
    assert "6,742 nodes once its cells are of second order, and the limit is 5,000" in refusal("thrust-cad")


def test_chamfers_and_cut_corners_are_said_and_change_little(tmp_path):
    rigid = {"model.deformation": False}
    plain = thrust_pad([0, 0.5, 2.5, 15, 35, 47.5, 50], [INNER, 60, 75, 97, 111.5, OUTER], (0, 2, 28))
    expected = solved("thrust-cad", thrust(plain, tmp_path)[1] | rigid)

    name, changes = thrust(plain.without(lambda angle, radius, _: (angle > 47.5) & (radius > 111.5)), tmp_path)
    found = solved(name, changes | rigid)
    assert warned(found, "rounded or cut corners. The film keeps its own, and so is 0.2% larger")
    assert found["min_film"] == pytest.approx(expected["min_film"], rel=2e-3)
    assert found["heat.imbalance"] < 1e-6

    chamfered = lifted(plain, lambda angle, _, depth: 0.7 * (angle == 0) * (depth == 0))
    flat = chamfered.named(face=lambda angle, _, depth: ((depth == 0) & (angle > 0)).all(axis=1))
    for drawing in (chamfered, flat):  # whether the chamfer is part of the named face or not
        case = padfilm.load(*thrust(drawing, tmp_path))
        assert "chamfered or rounded edges" in " ".join(case.warnings)
        assert np.degrees(case.bearing.sector.arc) == pytest.approx(49.5)


def test_a_rounded_corner_changes_a_bending_pad_little(tmp_path):
    plain = thrust_pad([0, 4, 15, 35, 46, 50], [INNER, 63, 75, 97, 108, OUTER], (0, 2, 28))
    rounded = replace(plain, points=plain.points.copy())
    corner = (plain.grid[0] == 50) & (plain.grid[1] == INNER)
    rounded.points[:2, corner] += [[-0.7], [3.0]]
    expected, found = (solved(*thrust(each, tmp_path)) for each in (plain, rounded))
    assert warned(found, "rounded or cut corners")
    assert found["pad_peak_temperature"] == pytest.approx(expected["pad_peak_temperature"], abs=0.6)
    assert found["min_film"] == pytest.approx(expected["min_film"], rel=0.02)


@pytest.mark.slow
def test_a_pocket_that_matches_a_recess_takes_its_pressure_on_its_floor(tmp_path):
    """A pocket of 0.1 mm hardly weakens the pad, so it bends as one that is whole."""
    whole = thrust_pad(
        [0, 3, 15, 25, 35, 47, 50], [INNER, 60, 72, 86, 100, 111.5, OUTER], (0, 0.1, 2, 28), "steel", False
    )
    pocket = whole.without(
        lambda angle, radius, depth: (abs(angle - 25) < 10) & (abs(radius - 86) < 14) & (depth < 0.1)
    )
    recess = {"along": ["15 deg", "35 deg"], "across": ["72 mm", "100 mm"], "feed": {"flow": "1 L/min"}}
    changes = {"recesses": [recess], "pad.pivot.angle": "27 deg"}
    expected, found = (solved("thrust-cad", thrust(each, tmp_path)[1] | changes) for each in (whole, pocket))
    assert warned(found, "holes that match [[recesses]]")
    assert found["crown"] == pytest.approx(expected["crown"], rel=0.03)
    assert "a hole around" in refused(thrust(pocket, tmp_path), {"recesses": [recess | {"pads": [1, 2]}]})
    assert "a hole around" in refused(thrust(pocket, tmp_path), {"recesses": [recess | {"along": ["5 deg", "25 deg"]}]})
