"""Pads that bend, beyond the reference bearings of `padfilm verify`."""

import re

import numpy as np
import pytest
from helpers import COARSE, DATA, ISOVISCOUS, conserves, elastic_thrust, refusal, solved, warned

import padfilm
from padfilm.output.text.display import supported

STEEL = {"pad.material": "steel"}
UNWARMED = {"pad.expansion": "0 1/K"}


def test_a_stiff_pad_that_does_not_expand_is_the_rigid_one():
    stiff = STEEL | UNWARMED | {"pad.youngs_modulus": "1e9 GPa", "pad.pivot.width": "10 mm"}
    assert solved("slider-tilting", stiff)["min_film"] == pytest.approx(solved("slider-tilting")["min_film"], rel=1e-5)


def test_the_deflection_adds_to_a_crown_and_the_given_film_holds_at_the_pivot():
    case = STEEL | {"pad.pivot.width": "10 mm", "pad.crown": "3 um", "operation.load": None, "film.thickness": "45 um"}
    solution = padfilm.solve(padfilm.load("slider-tilting", case))
    result = solution._solved.result
    x, face = result.domain.plan.flat[0], result.faces[0].nodes
    rest = result.flow.gap - 3e-6 * (x / 0.04 - 1) ** 2 - result.bent.displacement[1, face]
    assert np.ptp(rest - np.polyval(np.polyfit(x, rest, 1), x)) < 1e-4 * solution.summary["crown"]
    assert solution.summary["pivot_film"] == pytest.approx(45e-6)


def test_a_stiff_pad_on_springs_tilts_by_its_moment():
    stiff = STEEL | UNWARMED | {"pad.youngs_modulus": "1e7 GPa", "pad.support": {"stiffness": "2000 N/mm^3"}}
    found = solved("slider", ISOVISCOUS | stiff)
    moment = found["load"] * (found["centre_of_pressure"] - 0.5) * 0.08
    opening = moment / (2e12 * 0.08**3 / 12) * 0.04
    assert [found["min_film"] - 30e-6, 54e-6 - found["max_film"]] == pytest.approx([opening, opening], rel=1e-3)


def test_a_thin_bonded_lining_yields_as_a_confined_layer():
    lining = {"pad.material": "PEEK", "pad.thickness": "0.5 mm", "pad.support": "bonded"}
    result = padfilm.solve(padfilm.load("slider", ISOVISCOUS | UNWARMED | lining))._solved.result
    confined = 3.7e9 * (1 - 0.38) / ((1 + 0.38) * (1 - 2 * 0.38))
    assert result.bent.displacement[1].max() == pytest.approx(
        result.figures["peak_pressure"] * 0.5e-3 / confined, rel=0.01
    )


@pytest.mark.parametrize("support", ["bonded", {"stiffness": "300 N/mm^3"}])
def test_an_imported_pad_bends_as_the_built_in_one(support):
    held = STEEL | {"pad.support": support, "collar.specific_heat": "4.7e7 J/kg K"}
    drawn = {"geometry": None, "film": None, "pad.thickness": None, "collar.thickness": None}
    imported = solved("slider", held | drawn | {"mesh": {"unit": "mm", "file": str(DATA / "slider-triangles.msh")}})
    built = solved("slider", held)
    assert imported["load"] == pytest.approx(built["load"], rel=5e-3)
    assert imported["min_film"] == pytest.approx(built["min_film"], rel=0.01)
    assert abs(built["load"] / solved("slider")["load"] - 1) > 0.02


def test_a_collar_dishes_away_from_the_pads_toward_its_rim():
    line = COARSE | {"pad.pivot.radius": None, "model.deformation": True, "collar.support": "bore"}
    result = padfilm.solve(padfilm.load("thrust", line))._solved.result
    sag = -result.bent.displacement[2, result.faces[1].nodes].reshape(result.domain.plan.shape)
    assert sag[0, 0] == pytest.approx(0, abs=1e-12)
    assert 1e-6 < sag[0, -1] < 2e-5
    at_pivot = result.domain.plan.at(result.flow.gap, (0.6, 1.0)) - result.domain.plan.at(result.flow.gap, (0.6, 0.0))
    assert at_pivot == pytest.approx(sag[0, -1], rel=1e-3)


def test_a_rigid_pad_estimates_its_crown_and_names_the_key():
    (warning,) = solved("thrust", COARSE | {"model.deformation": None})["warnings"]
    bent = padfilm.solve(padfilm.load("thrust-elastic", COARSE))._solved.result.bent
    assert 0.5 < 1e-6 * float(re.search(r"about (\S+) µm", warning)[1]) / np.ptp(bent.thermal) < 2
    assert "pad.pivot.diameter" in warning
    found = solved("thrust-elastic", COARSE | {"model.deformation": False})
    assert ("crown" in found, found["warnings"], "bending" in found["effects"]["left_out"]) == (False, [], True)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("thrust-elastic", {"pad.pivot.diameter": "56 mm"}, "pad.pivot.diameter: it does not fit"),
        ("thrust-elastic", {"pad.pivot.radius": None}, "pad.pivot.diameter: this pivot is a line"),
        ("slider-tilting", STEEL | {"pad.pivot.width": "75 mm"}, "pad.pivot.width: it does not fit"),
        ("slider-tilting", {"pad.pivot.width": "10 mm"}, "pad.youngs_modulus: it is missing"),
        ("thrust-elastic", {"pad.layers[0].poisson_ratio": 0.5}, "pad.layers[0].poisson_ratio"),
        ("thrust-elastic", {"pad.support": "bonded"}, "pad.support: this pad rests on its pivot"),
        ("slider", {"pad.support": "glued"}, "pad.support"),
        ("thrust", {"model.deformation": True}, "Give pad.pivot.diameter"),
        ("thrust-hydro", {"model.deformation": True}, "the averaged model has no solids"),
    ],
)
def test_a_support_that_cannot_be_is_refused_by_key(name, changes, words):
    assert words in refusal(name, changes)


def test_the_averaged_model_says_that_it_ignores_a_support():
    assert warned(solved("thrust-hydro", {"pad.pivot.diameter": "0.1 m"}), "no solids to bend")


@pytest.mark.parametrize(
    "text", ["12e-6 1/K", "12e-6/K", "12 ppm/°C", "12 µm/(m·K)", "12×10⁻⁶ K⁻¹", "6.66666667 µin/in/°F"]
)
def test_expansion_as_datasheets_write_it(text):
    pad = padfilm.load("slider", {"pad.expansion": text}).bearing.bearing.pad
    assert pad.layers[0].elastic.expansion == pytest.approx(12e-6)


@pytest.mark.parametrize("seed", [0, 1, 2, 24])  # the last needs continuation
def test_ordinary_elastic_bearings_converge_and_conserve(seed):
    changes = elastic_thrust(seed)
    assert conserves(solved("thrust-elastic", changes | COARSE))["load"] == pytest.approx(
        float(changes["operation.load"][:-2])
    )


def test_a_pad_that_touches_says_at_what_load():
    with pytest.raises(padfilm.SolveError, match=r"The pad touches\. At \d+% of the load"):
        solved("slider-tilting", STEEL | {"pad.pivot.width": "10 mm", "operation.speed": "0.01 m/s"})


@pytest.mark.parametrize(
    ("value", "error", "shown"),
    [
        (22.448, 0.0086, ("22.45", "± 0.01")),
        (7341.0, 12.0, ("7340", "± 20")),
        (83.813, 0.15, ("83.8", "± 0.2")),
        (0.12344, 1e-7, ("0.1234", "")),
        (3.14159e10, 2e8, ("3.14e+10", "± 2e+08")),
    ],
)
def test_a_figure_ends_where_its_error_begins(value, error, shown):
    assert supported(value, error) == shown
