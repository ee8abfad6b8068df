from types import SimpleNamespace

import numpy as np
import pytest
from helpers import CELSIUS, COARSE, ISOVISCOUS, conserves, ordinary_thrust, solved, warned

import padfilm
from padfilm.bearing.faults import Unsettled
from padfilm.bearing.pad import flat_pads
from padfilm.bearing.results.advice import on_rupture
from padfilm.case.records import Resolution
from padfilm.kinds.thrust import Thrust

FAST_COLLAR = {"collar.specific_heat": "4.7e7 J/kg K"}


@pytest.mark.slow
def test_doubling_the_mesh_changes_little_and_the_estimate_says_so():
    found = conserves(solved("thrust"))
    fine = solved("thrust", {"mesh": {"along": 30, "width": 18, "film": 18, "solid": 8}, "model.error_estimate": False})
    for key, allowed in (("pad_peak_temperature", 0.5), ("min_film", 0.01 * found["min_film"])):
        assert abs(found[key] - fine[key]) <= found["error_estimate"][key] < allowed
    assert not found["warnings"]


def test_stiffness_is_the_finite_difference_of_the_load():
    case = padfilm.load("thrust-hydro")
    result = padfilm.solve(case)._solved.result
    thrust, mesh = case.bearing, Resolution(cells={"along": 12, "width": 12})
    pad = flat_pads(thrust.bearing, thrust.shape, mesh, thrust.domain(mesh))[0]
    reynolds, oil = pad.reynolds, result.flow.columns
    near, far = (reynolds.areas @ reynolds.solve(result.flow.gap + lift, oil).values for lift in (-1e-8, 1e-8))
    assert result.figures["stiffness"] == pytest.approx(12 * (near - far) / 2e-8, rel=1e-6)


def test_the_middle_of_a_wide_pad_is_the_plane_slider():
    wide = padfilm.solve(padfilm.load("slider", {"geometry.width": "1.6 m", "model.error_estimate": False}))
    _, y, z = wide.points.T
    middle = np.isclose(y, 0.8)
    assert wide.temperature[middle & (z == 0)] - CELSIUS == pytest.approx(55.75, abs=0.05)
    plane = solved("slider", FAST_COLLAR)
    assert wide.temperature[middle].max() == pytest.approx(plane["peak_temperature"], abs=0.1)


def test_a_narrow_sector_of_large_radius_is_the_rectangular_pad():
    ring = {"pads": 1, "inner_radius": "19.96 m", "outer_radius": "20.04 m", "arc": "0.004 rad"}
    # A fixed collar face keeps the rest of the ring out of the comparison.
    sector = solved(
        "slider-fixed-collar", {"kind": "thrust", "geometry": ring, "operation.speed": "0.75 rad/s"} | COARSE
    )
    rectangle = solved("slider-fixed-collar", {"geometry.width": "80 mm"} | COARSE)
    for key in ("load", "power_loss", "flow", "stiffness", "damping", "heat.to_pad"):
        assert sector[key] == pytest.approx(rectangle[key], rel=1e-3)
    assert sector["pad_peak_temperature"] == pytest.approx(rectangle["pad_peak_temperature"], abs=0.05)


def test_the_collar_is_cooled_over_the_whole_ring_and_in_the_grooves():
    """A collar that conducts very well has one temperature, which its cooled areas set."""
    found = solved("thrust", {"collar.conductivity": "1e7 W/mK"} | COARSE)
    ring, rims = np.pi * (0.1143**2 - 0.05715**2), 2 * np.pi * (0.1143 + 0.05715) * 0.04
    cooled = ring + rims + ring * (1 - 6 * 50 / 360)
    assert found["heat.to_collar"] == pytest.approx(
        1000 * cooled * (found["collar_peak_temperature"] - CELSIUS - 50), rel=1e-3
    )


def test_carry_over_is_a_share_of_the_trailing_edges_oil():
    """What is not carried over must take away all the heat of an adiabatic bearing."""
    solution = padfilm.solve(padfilm.load("thrust-hydro", {"operation.carry_over": 0.6}))
    found, trailing = solution.summary, solution._solved.result.field.balance.leaving["film.trailing"]
    mixed = 0.6 * found["trailing_flow"] / found["flow"] * trailing.enthalpy / trailing.capacity
    assert found["inlet_temperature"] - CELSIUS - 40 == pytest.approx(mixed, rel=1e-4)
    assert mixed > 5


def test_the_sensor_reads_the_field_at_its_place():
    uniform = {
        "mesh": {"along": 8, "width": 4, "film": 4, "solid": 3, "spacing": "uniform"},
        "model.error_estimate": False,
    }
    solution = padfilm.solve(padfilm.load("thrust", {"pad.sensor_depth": "28 mm"} | uniform))
    x, y, z = solution.points.T
    column = np.isclose(np.hypot(x, y), 0.05715 * 1.75) & np.isclose(np.degrees(np.arctan2(x, y)), 12.5)
    assert solution.summary["sensor_temperature"] == pytest.approx(solution.temperature[column][z[column].argmax()])


@pytest.mark.parametrize(
    "changes",
    [
        {"pad.pivot.radius": None},
        {"pad.pivot.angle": "25 deg", "pad.crown": "10 um"},
        {"pad.pivot": None, "film": {"depth": "40 um", "land": "10 deg"}},
        {"pad.pivot": None, "film": {"depth": "25 um", "land": "30 %", "shape": "step"}},
    ],
    ids=["line pivot", "crowned central pivot", "taper-land", "step"],
)
def test_each_pad_carries_its_load_and_the_same_film_gives_it_back(changes):
    coarse = COARSE | {"mesh": {"along": 12, "width": 6, "film": 5, "solid": 3}}
    found = conserves(solved("thrust", changes | coarse))
    film = {"operation.load": None, "film.thickness": f"{found.get('pivot_film', found['min_film'])} m"}
    assert [found["load"], solved("thrust", changes | coarse | film)["load"]] == pytest.approx([50e3, 50e3], rel=2e-3)


def test_a_crowned_pad_ruptures_and_keeps_its_oil():
    crowned = {"pad": {"crown": "150 um"}, "operation.load": None, "film.thickness": "60 um"}
    found = solved("thrust-hydro", crowned | ISOVISCOUS)
    assert warned(conserves(found), "ruptures")
    assert found["load"] > 0


@pytest.mark.parametrize(("key", "value", "words"), [("angle", "15 deg", "ahead"), ("radius", "80 mm", "pivot.radius")])
def test_a_misplaced_pivot_has_no_equilibrium(key, value, words):
    with pytest.raises(padfilm.SolveError, match=words):
        solved("thrust", {f"pad.pivot.{key}": value})


def test_a_fast_film_on_an_insulating_face_converges():
    conserves(solved("thrust", {"operation.speed": "12000 rpm", "pad.layers[0].material": "PEEK"}))


def test_a_coarse_mesh_that_fails_does_not_hide_a_solution(monkeypatch):
    def solve(bearing, resolution, *rest, solve=Thrust.solve):
        if resolution.cells["along"] < 12:
            raise Unsettled
        return solve(bearing, resolution, *rest)

    monkeypatch.setattr(Thrust, "solve", solve)
    found = solved("thrust-hydro")
    assert found["min_film"] == pytest.approx(78.2e-6, rel=0.007)
    assert found["error_estimate.min_film"] > 0


@pytest.mark.parametrize("seed", [0, 1, 3, 4])
@pytest.mark.slow
def test_ordinary_bearings_converge_and_conserve(seed):
    changes = ordinary_thrust(seed)
    assert conserves(solved("thrust", changes))["load"] == pytest.approx(float(changes["operation.load"][:-2]))


@pytest.mark.parametrize(("material", "swings"), [("PEEK", True), ("steel", False)])
def test_a_collar_whose_face_would_swing_is_told(material, swings):
    """The swing goes as 1/√(kρc), and that root is twenty times smaller in PEEK."""
    found = solved("thrust", {"collar.material": material, "operation.speed": "1500 rpm"} | COARSE)
    assert warned(found, "may swing") == swings


@pytest.mark.parametrize(("ruptured", "told"), [([1], None), ([50], "5.0%"), ([40, *[0] * 9], "0.4%")])
def test_a_rupture_is_told_unless_it_is_slight_on_every_pad(ruptured, told):
    """Of a thousand nodes with equal areas."""
    flows = [SimpleNamespace(fill=np.where(np.arange(1000) < each, 0.9, 1.0)) for each in ruptured]
    assert [each.split()[5] for each in on_rupture(flows, np.ones(1000))] == [told] * bool(told)
