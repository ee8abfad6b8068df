"""The whole thrust bearing, beyond the closed forms of `padfilm verify`."""

import tomllib

import meshio
import numpy as np
import pytest
from helpers import CELSIUS, conserves, refusal, solved, warned

import padfilm

TINY = {"mesh": {"along": 6, "width": 4, "film": 4, "solid": 3}, "model.error_estimate": False}
THREE = TINY | {"geometry.pads": 3, "operation.load": "25 kN"}
QUICK = {"mesh": {"along": 8, "width": 6}, "model.error_estimate": False}
FIXED = {"pad.pivot": None, "film": {"depth": "40 um", "land": "20 %"}}


def each(found, key):
    return np.array([pad[key] for pad in found["pads"]])


@pytest.mark.parametrize("name", ["thrust-elastic", "thrust-bath"])
def test_pads_that_hardly_differ_are_the_equal_ones(name):
    equal, ring = solved(name, THREE), conserves(solved(name, THREE | {"operation.misalignment": "1e-9 rad"}))
    assert ring["unknowns"] > 2.9 * equal["unknowns"] * 0.95
    for key in (
        "min_film",
        "pad_peak_temperature",
        "power_loss",
        "flow",
        "stiffness",
        "heat.to_collar",
        "synchronous.czz",
    ):
        assert ring[key] == pytest.approx(equal[key], rel=2e-4)


def test_each_pad_takes_its_oil_from_the_one_before_and_all_share_the_collar():
    solution = padfilm.solve(padfilm.load("thrust", THREE | {"pad.heights": ["10 um", "0 um", "0 um"]}))
    found, pads = conserves(solution.summary), solution._solved.result.pads
    trailing, entering = (
        [getattr(pad.field.balance, way)[name] for pad in pads]
        for way, name in (("leaving", "film.trailing"), ("entering", "film.leading"))
    )
    expected = [0.6 * trailing[index - 1].enthalpy / entering[index].capacity for index in range(3)]
    assert each(found, "inlet_temperature") - CELSIUS - 45 == pytest.approx(expected, rel=1e-4)
    collars = [pad.field.temperature[pad.faces[1].nodes] for pad in pads]
    assert collars[0] == pytest.approx(collars[2], abs=1e-9)
    assert (found["worst_pad"], found["min_film"], each(found, "load").sum()) == (
        1,
        each(found, "min_film")[0],
        pytest.approx(25e3),
    )
    assert "is pad 1" in str(found)


@pytest.mark.parametrize("pads", [{}, FIXED, {"pad.pivot.radius": None}], ids=["point", "fixed", "line"])
def test_turning_the_misalignment_turns_the_answer(pads):
    case = QUICK | pads | {"operation.carry_over": 0.5, "oil": {"grade": 46}, "operation.misalignment": "0.15 mm/m"}
    first, turned = (
        conserves(solved("thrust-misaligned", case | {"operation.misalignment_direction": f"{angle} deg"}))
        for angle in (10, 70)
    )
    assert each(turned, "peak_temperature") == pytest.approx(np.roll(each(first, "peak_temperature"), 1), abs=1e-3)
    assert turned["moment"] == pytest.approx(first["moment"], rel=1e-5)
    assert np.ptp(each(first, "load")) > 3e3


def test_levelling_links_share_the_load_and_resist_no_tilt():
    found = solved("thrust-misaligned", QUICK | {"pad.equalised": True, "pad.heights": [f"{n} um" for n in range(6)]})
    aligned = solved("thrust-misaligned", QUICK | {"operation.misalignment": None})["coefficients"][0]
    assert each(found, "load") == pytest.approx(50e3 / 6)
    assert found["coefficients"][0]["kzz"] == pytest.approx(aligned["kzz"], rel=1e-4)
    assert abs(found["coefficients"][0]["kaa"]) < 1e-4 * aligned["kaa"]


def test_a_pivot_is_a_spring_in_series_with_the_film():
    case = QUICK | {"operation.misalignment": None}
    rigid, soft = (
        solved("thrust-misaligned", case | more)["coefficients"] for more in ({}, {"pad.pivot.stiffness": "0.4 kN/um"})
    )
    for one, other in zip(rigid, soft, strict=True):
        omega = 2 * np.pi * one["frequency"]
        expected = 1 / (1 / complex(one["kzz"], omega * one["czz"]) + 1 / (6 * 4e8))
        assert complex(other["kzz"], omega * other["czz"]) == pytest.approx(expected, rel=1e-5)


def test_a_pads_inertia_is_that_of_its_body():
    """So fast that the film is rigid, the collar feels only the pivots' springs and the pads' mass."""
    case = TINY | {
        "pad.pivot.stiffness": "10 N/um",
        "dynamics.frequencies": ["2 kHz"],
        "oil.viscosity": "3 Pa*s",
        "oil.law": "constant",
    }
    (found,) = solved("thrust", case | {"operation.load": None, "film.thickness": "5 um", "operation.speed": "1 rpm"})[
        "coefficients"
    ]
    mass = np.radians(50) / 2 * (0.1143**2 - 0.05715**2) * (0.002 * 7400 + 0.026 * 7850)
    assert found["kzz"] == pytest.approx(6 * (1e7 - mass * (4000 * np.pi) ** 2), rel=2e-3)


@pytest.mark.parametrize("pads", [{}, {"pad.pivot.angle": "50 %", "pad.crown": "8 um"}], ids=["flat", "crowned"])
def test_a_pad_that_unloads_is_a_result(pads):
    found = conserves(solved("thrust-misaligned", QUICK | pads | {"pad.heights": ["0 um"] * 5 + ["-400 um"]}))
    assert warned(found, "Pad 6 is unloaded")
    assert each(found, "load").sum() == pytest.approx(50e3)


@pytest.mark.parametrize(
    "changes", [FIXED, {"operation.load": None, "film.thickness": "40 um"}], ids=["loaded", "given"]
)
def test_a_tilt_that_would_touch_is_named(changes):
    with pytest.raises(padfilm.SolveError, match=r"touch.*operation\.misalignment"):
        solved("thrust-misaligned", QUICK | changes | {"operation.misalignment": "30 mrad"})


def test_heights_of_the_wrong_length_are_refused():
    assert "pad.heights: it has 2 values, but geometry.pads is 6" in refusal(
        "thrust", {"pad.heights": ["1 um", "2 um"]}
    )


def test_the_files_hold_every_pad_and_the_coefficients_for_ross(tmp_path):
    solution = padfilm.solve(padfilm.load("thrust-misaligned", QUICK))
    solution.write(tmp_path)
    assert {"ring", "pads", "coefficients"} <= set(solution.plots)
    for name in ("field.vtu", "film.vtu"):
        grid = meshio.read(tmp_path / name)
        assert set(np.concatenate(grid.cell_data["pad"])) == {1, 2, 3, 4, 5, 6}
        assert grid.point_data["temperature"].max() == pytest.approx(solution.summary["peak_temperature"])
    (run,) = tomllib.loads((tmp_path / "ross-bearing.toml").read_text()).values()
    assert run["speed"] == pytest.approx([100 * np.pi]) and run["frequency"][1] == pytest.approx(100 * np.pi)
    assert run["kzz"] == [[each["kzz"] for each in solution.summary["coefficients"]]]

    padfilm.sweep(solution.case, {"operation.speed": ["3000 rpm", "1500 rpm"]}, jobs=1, out=tmp_path / "sweep")
    (swept,) = tomllib.loads((tmp_path / "sweep" / "ross-bearing.toml").read_text()).values()
    assert [*swept["speed"], *swept["czz"][1]] == pytest.approx([50 * np.pi, 100 * np.pi, *run["czz"][0]], rel=1e-5)
