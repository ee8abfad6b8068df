"""Pads from mesh files, against the references and against their layered twins."""

import numpy as np
import pytest
from helpers import CELSIUS, COARSE, ROOT, conserves, refusal, solved, warned
from meshed import INNER, OUTER, at_depth, journal_pad, thrust_pad

import padfilm
from padfilm.bearing.effects.meshed_body import MortarTies
from padfilm.bearing.equilibrium.inertia import inertia

FILMS = ("pivot_film", "min_film", "max_film", "power_loss")
TEMPERATURES = ("pad_peak_temperature", "sensor_temperature", "collar_peak_temperature", "inlet_temperature")
RIGID = {"model.deformation": False}
WATER = {"heat_transfer": "5000 W/(m^2*K)", "ambient": "30 degC"}
# Finer toward the rim, where a lining rounds off.
GRADED = thrust_pad([0, 2, 9, 17, 25, 33, 41, 48, 50], [INNER, 60, 75, 97, 111.5, OUTER], tetrahedra=False)


def meshed(drawing, folder):
    return {"pad.layers": None, "pad.mesh": drawing.saved(folder)}


def matches(found, expected, share=0.02, kelvins=0.6):
    for key, value in expected.items():
        tolerance = {"abs": kelvins} if key.endswith("temperature") else {"rel": share}
        assert found[key] == pytest.approx(value, **tolerance), key


def twins(name, changes, own, keys=(), **tolerances):
    layered, found = solved(name, changes), solved(name, changes | own)
    matches(
        found, {key: layered[key] for key in (*FILMS, *TEMPERATURES, *keys) if key in layered["units"]}, **tolerances
    )
    assert found["heat.imbalance"] < 1e-6


@pytest.mark.parametrize("file", [None, pytest.param("pad-plain.inp", marks=pytest.mark.slow)])
def test_thrust_cad_meets_its_reference(file):
    found = conserves(solved("thrust-cad", {"pad.mesh.file": str(ROOT / "tests" / "data" / file)} if file else None))
    temperatures = CELSIUS + np.array([80.42, 70.78, 59.75, 51.93])
    matches(found, dict(zip(FILMS + TEMPERATURES, (48.94e-6, 27.64e-6, 100.56e-6, 7295, *temperatures), strict=True)))
    assert found["warnings"] == []
    assert found["load"] == pytest.approx(50e3)


def test_thrust_duct_meets_its_reference():
    found = conserves(solved("thrust-duct", {"limits": {"heat.boundaries.duct": "< 1.7 kW"}}))
    temperatures = {"pad_peak_temperature": CELSIUS + 77.74, "sensor_temperature": CELSIUS + 64.46}
    matches(found, {"pivot_film": 47.47e-6, "min_film": 23.15e-6, "power_loss": 7740} | temperatures)
    assert found["heat.boundaries.duct"] == pytest.approx(1752, rel=0.03)
    assert not found["within_limits"]


@pytest.mark.parametrize(
    ("tetrahedra", "changes"),
    [
        (True, {}),
        pytest.param(
            False,
            {"operation.speed": "-4000 rpm", "pad.pivot": {"position": "40 %", "diameter": "20 mm"}},
            marks=pytest.mark.slow,
        ),
        pytest.param(True, {"model.deformation": False, "operation.misalignment": "0.1 mrad"}, marks=pytest.mark.slow),
    ],
)
def test_a_journals_pad_matches_its_layered_twin(tmp_path, tetrahedra, changes):
    own = {
        "pad.thickness": None,
        "pad.material": None,
        "pad.mesh": journal_pad(8, 3, tetrahedra=tetrahedra).turned(150).saved(tmp_path),
    }
    own |= {} if tetrahedra else dict.fromkeys(("geometry.diameter", "geometry.length", "geometry.arc"))
    keys = ("eccentricity", "hot_clearance", "synchronous.kxx", "synchronous.cyy")
    twins("journal-fillon", COARSE | changes, own, keys)


FIXED = {"pad.pivot": None, "film": {"depth": "40 um"}}
JACKED = {"recesses": [{"diameter": "15 mm", "along": "60 %", "across": "87 mm", "feed": {"flow": "0.5 L/min"}}]}
FEATURES = {
    "backward": {"operation.speed": "-3000 rpm", "pad.pivot.angle": "20 deg", "pad.sensor_depth": "6 mm"},
    "line": {"pad.pivot": {"angle": "30 deg", "width": "8 mm"}, "pad.back": {"temperature": "50 degC"}},
    "dishing": {"collar.support": "bore", "operation.supply_flow": "30 L/min", "pad.walls.ambient": "bath"},
    "bed": FIXED | {"pad.support": {"stiffness": "2 N/mm^3"}},
    "bonded": FIXED | {"pad.support": "bonded"},
    "jacked": JACKED | RIGID,
    "ball": {"pad.pivot.ball": "100 mm"} | RIGID,
    "unequal": {"operation.misalignment": "0.1 mrad"} | RIGID,
    "averaged": {"model.film_temperature": "averaged"},
}


@pytest.mark.parametrize(
    "feature", [pytest.param(each, marks=[pytest.mark.slow] * (each in ("unequal", "dishing"))) for each in FEATURES]
)
def test_each_feature_matches_the_layered_twin(tmp_path, feature):
    keys = ("pivot_deflection", "bath_temperature", "moment", "synchronous.kzz", "synchronous.kaa")
    twins("thrust-elastic", COARSE | FEATURES[feature], meshed(GRADED, tmp_path), keys, kelvins=0.2)


def test_a_rigid_pad_is_warned_of_its_crown_as_its_twin_is(tmp_path):
    def crown(own):
        (warning,) = (
            each
            for each in solved("thrust-elastic", COARSE | {"pad.pivot.diameter": None} | own)["warnings"]
            if "a crown of about" in each
        )
        return float(warning.split("a crown of about ")[1].split()[0])

    assert crown(meshed(thrust_pad(), tmp_path)) == pytest.approx(crown({}), rel=0.03)


def result(name, changes):
    return padfilm.solve(padfilm.load(name, changes))._solved.result


def test_force_and_moments_reach_a_faceted_pad_to_round_off(tmp_path):
    found = result("thrust", COARSE | meshed(thrust_pad(4, 2), tmp_path))
    pad, domain = found.pad, found.domain
    forces, due = MortarTies(pad).force(found.flow.pressure)[2], pad.reynolds.areas * found.flow.pressure
    assert forces.sum() == pytest.approx(due.sum(), rel=1e-12)
    assert domain.attached.pad.mesh.points[:2] @ forces == pytest.approx(domain.plan.flat @ due, rel=1e-11)


def masses(pad):
    return inertia(pad, np.vstack([np.ones_like(pad.gap), pad.mount.tilts]))


def test_a_pads_inertia_is_its_twins(tmp_path):
    layered, found = (masses(result("thrust", COARSE | own).pad) for own in ({}, meshed(thrust_pad(12), tmp_path)))
    assert found == pytest.approx(layered, rel=0.01, abs=0.002)


def test_mass_springs_and_pivot_follow_the_real_back(tmp_path):
    """Half of the back is cut away, to 12 mm."""
    stepped = thrust_pad(10, tetrahedra=False).without(lambda angle, _, depth: (angle < 25) & (depth > 12))
    own, area = COARSE | meshed(stepped, tmp_path), np.radians(50) / 2 * (OUTER**2 - INNER**2) * 1e-6
    pad = result("thrust-elastic", own | RIGID | {"pad.pivot": {"radius": "87 mm", "angle": "30 deg"}}).pad
    assert masses(pad)[0, 0] == pytest.approx(area * (0.002 * 7400 + 0.018 * 7850), rel=0.005)
    assert pad.bearing.depth == pytest.approx(0.028)

    bed = result("thrust-elastic", own | FIXED | {"pad.support": {"stiffness": "2000 N/mm^3"}}).pad.mount
    assert bed.springs[0, 0] == pytest.approx(2e12 * area / 2, rel=0.005)
    assert "pad.pivot: it lies off" in refusal("thrust-elastic", own | {"pad.pivot.angle": "10 deg"})
    assert "pad.pivot.diameter: only" in refusal("thrust-elastic", own | {"pad.pivot.angle": "27 deg"})
    assert "pad.sensor_depth: at 20" in refusal(
        "thrust-elastic", own | {"operation.speed": "-3000 rpm", "pad.sensor_depth": "20 mm"}
    )


def test_a_journals_housing_holds_the_pivot_on_the_real_back(tmp_path):
    ribbed = journal_pad(15, 2, (0, 12, 20, 30)).without(lambda angle, _, depth: (abs(angle - 37.5) > 8) & (depth > 12))
    case = padfilm.load("journal-fillon", {"pad.thickness": None, "pad.mesh": ribbed.saved(tmp_path)})
    assert case.bearing.housing.radius == pytest.approx(0.080, rel=2e-3)


def test_named_surfaces_and_volumes_take_their_own_conditions(tmp_path):
    """A flux into the back is known, and a named part of it takes its share."""
    half = lambda angle, _, depth: ((depth == 28) & (angle <= 25)).all(axis=1)  # noqa: E731
    drawing = thrust_pad(lining="Body 1").named(face=None, Top=at_depth(0), heater=half)
    own = COARSE | RIGID | meshed(drawing, tmp_path) | {"pad.mesh.names": {"face": "top", "lining": "body 1"}}
    own |= {"regions.lining": {"material": "babbitt", "walls": "insulated"}, "regions.steel.conductivity": "45 W/(m*K)"}
    found = solved("thrust-elastic", own | {"boundaries": {"Heater": {"heat_flux": "10 kW/m^2"}}, "pad.back": WATER})
    area = 3 * np.sin(np.radians(50 / 6)) / 2 * (OUTER**2 - INNER**2) * 1e-6
    assert found["heat.boundaries.heater"] == pytest.approx(-6 * 1e4 * area)
    assert found["heat.imbalance"] < 1e-6
    assert "ignored" not in found


def test_the_estimate_covers_a_coarse_pad_and_names_its_file(tmp_path):
    """Against the reference of thrust-elastic."""
    found = solved("thrust-cad", {"pad.mesh": thrust_pad(4, 3, (0, 2, 28)).saved(tmp_path)})
    for key, reference in {"min_film": 27.64e-6, "max_film": 100.56e-6, "sensor_temperature": CELSIUS + 70.78}.items():
        assert 1 < found[f"error_estimate.{key}"] / abs(found[key] - reference) < 3, key
    assert warned(found, "pad.mesh.file is too coarse")
    assert not warned(found, "Give more cells under [mesh]")


@pytest.mark.slow
@pytest.mark.parametrize("wall", [WATER, {"temperature": "30 degC"}])
def test_the_estimate_covers_a_ducts_heat(tmp_path, wall):
    """Its cells are short enough along the arcs for both meshes to have nearly one shape."""

    def ducted(split):
        angles, radii = np.linspace(0, 50, 10 * split + 1), np.linspace(INNER, OUTER, 2 * split + 1)
        depths = np.interp(np.arange(4 * split + 1) / split, range(5), (0, 2, 8, 16, 28))
        drawing = thrust_pad(angles, radii, depths).without(lambda a, _, d: (abs(a - 35) < 5) & (abs(d - 12) < 4))
        drawing = drawing.named(duct=lambda a, _, d: ((abs(a - 35) < 5.01) & (abs(d - 12) < 4.01)).all(axis=1))
        changes = {"pad.mesh": drawing.saved(tmp_path), "boundaries.duct": wall, "mesh.along": 15}
        return solved("thrust-duct", changes | {"model.error_estimate": split == 1})

    coarse, fine = ducted(1), ducted(3)
    for key in ("heat.boundaries.duct", "pad_peak_temperature", "sensor_temperature"):
        assert abs(coarse[key] - fine[key]) < coarse[f"error_estimate.{key}"], key


@pytest.mark.slow
def test_a_sweep_carries_the_file_to_its_workers(tmp_path):
    own = COARSE | RIGID | meshed(thrust_pad(4, 2), tmp_path) | {"boundaries.back": WATER}
    case = padfilm.load("thrust-elastic", own)
    (tmp_path / "pad.msh").unlink()
    swept = padfilm.sweep(case, {"operation.load": ["50 kN", "60 kN"]}, jobs=2)
    assert swept["points"][0]["results"]["heat"]["boundaries"]["back"] == pytest.approx(
        padfilm.solve(case).summary["heat.boundaries.back"], rel=1e-4
    )
