import numpy as np
import pytest
from helpers import CELSIUS, ISOVISCOUS, conserves, ordinary_slider, solved, warned
from scipy.integrate import quad
from scipy.optimize import brentq

import padfilm

MU, SPEED, LENGTH, RHO_C = 0.03, 15.0, 0.08, 860 * 2000


def load_between(gap, flow, start, end, breaks=None):
    """∫p dx of a whole film that has no pressure at either end, by parts."""
    return -quad(lambda x: x * 12 * MU * (SPEED * gap(x) / 2 - flow) / gap(x) ** 3, start, end, points=breaks)[0]


@pytest.mark.parametrize("ratio", [1.2, 3, 5])
def test_the_inclined_plane_with_and_without_backflow(ratio):
    found, h = conserves(solved("slider", ISOVISCOUS | {"film.inlet_thickness": f"{30 * ratio} um"})), 30e-6
    load = 6 * MU * SPEED * (LENGTH / h / (ratio - 1)) ** 2 * (np.log(ratio) - 2 * (ratio - 1) / (ratio + 1))
    friction = MU * SPEED * LENGTH / h * (4 * np.log(ratio) / (ratio - 1) - 6 / (ratio + 1))
    peak = 1.5 * MU * SPEED * LENGTH / h**2 * (ratio - 1) / (ratio * (ratio + 1))
    expected = [
        load,
        friction * SPEED,
        peak,
        SPEED * h * ratio / (ratio + 1),
        2 * load / SPEED * LENGTH / (h * (ratio - 1)),
    ]
    assert [found[key] for key in ("load", "power_loss", "peak_pressure", "flow", "damping")] == pytest.approx(
        expected, rel=1e-3
    )
    assert found["min_temperature"] > 45 + CELSIUS - 0.1


@pytest.mark.parametrize(
    ("film", "gap"),
    [
        ({"film.shape": "step", "film.land": "25 %"}, lambda x: 54e-6 if x < 0.06 else 30e-6),
        ({"film.land": "20 mm"}, lambda x: np.interp(x, [0, 0.06], [54e-6, 30e-6])),
        (
            {"film": {"profile": [["0 mm", "70 um"], ["60 mm", "50 um"], ["60 mm", "35 um"], ["80 mm", "30 um"]]}},
            lambda x: (
                np.interp(x, [0, 0.06], [70e-6, 50e-6]) if x < 0.06 else np.interp(x, [0.06, 0.08], [35e-6, 30e-6])
            ),
        ),
    ],
    ids=["step", "taper-land", "tabulated"],
)
def test_other_gaps_against_direct_integration(film, gap):
    second, third = (quad(lambda x, n=n: gap(x) ** -n, 0, LENGTH, points=[0.06])[0] for n in (2, 3))
    flow, found = SPEED / 2 * second / third, conserves(solved("slider", ISOVISCOUS | film))
    assert [found["flow"], found["load"]] == pytest.approx([flow, load_between(gap, flow, 0, LENGTH, [0.06])], rel=1e-3)
    assert not warned(found, "ruptures")


def test_a_diverging_outlet_ruptures_where_pressure_and_gradient_vanish():
    def gap(x):
        return 30e-6 + 40e-6 * (2 * x / LENGTH - 1) ** 2

    end = brentq(lambda end: quad(lambda x: (gap(x) - gap(end)) / gap(x) ** 3 / 1e9, 0, end)[0], LENGTH / 2, LENGTH)
    found = conserves(solved("slider", ISOVISCOUS | {"film": {"thickness": "30 um"}, "pad.crown": "40 um"}))
    flow = SPEED * gap(end) / 2
    assert [found["flow"], found["load"]] == pytest.approx([flow, load_between(gap, flow, 0, end)], rel=1e-3)
    assert found["min_film"] == pytest.approx(30e-6, rel=1e-4)
    assert warned(found, "ruptures")


def test_a_ruptured_film_reforms_with_only_the_oil_that_it_had():
    def gap(x):
        return np.interp(x, [0, 0.02, 0.08], [36e-6, 60e-6, 30e-6])

    profile = [["0 mm", "36 um"], ["20 mm", "60 um"], ["80 mm", "30 um"]]
    found, flow = conserves(solved("slider", ISOVISCOUS | {"film": {"profile": profile}})), SPEED * 36e-6 / 2
    start = brentq(lambda start: quad(lambda x: (gap(x) - 36e-6) / gap(x) ** 3 / 1e9, start, LENGTH)[0], 0.02, 0.068)
    assert [found["flow"], found["load"]] == pytest.approx([flow, load_between(gap, flow, start, LENGTH)], rel=5e-3)


def test_a_diverging_gap_carries_nothing():
    found = conserves(solved("slider", ISOVISCOUS | {"film.inlet_thickness": "20 um"}))
    assert (found["load"], found["peak_pressure"]) == (0, 0)
    assert warned(found, "ruptures")


def test_a_parallel_gap_is_couette_flow():
    found = conserves(solved("slider", ISOVISCOUS | {"film": {"thickness": "30 um"}, "model.deformation": False}))
    assert (found["load"], found["warnings"]) == (0, [])
    assert found["power_loss"] == pytest.approx(MU * SPEED**2 * LENGTH / 30e-6)


def test_a_load_finds_the_film_that_carries_it():
    found = solved("slider-fixed-collar", {"film": {"depth": "24 um"}, "operation.load": "285.53 kN/m"})
    assert found["min_film"] == pytest.approx(30e-6, rel=1e-3)


def test_a_film_at_the_pivot_finds_the_load():
    loaded = solved("slider-tilting")
    found = solved("slider-tilting", {"operation.load": None, "film.thickness": f"{loaded['pivot_film']} m"})
    assert found["load"] == pytest.approx(280.487e3, rel=1e-3)


def test_carry_over_mixes_the_outlet_into_the_inlet():
    found = conserves(solved("slider-insulated", ISOVISCOUS | {"operation.carry_over": "75 %"}))
    once = found["power_loss"] / (RHO_C * found["flow"])
    assert found["outlet_temperature"] - 45 - CELSIUS == pytest.approx(once / (1 - 0.75), rel=1e-4)
    assert "carry-over" in str(found)


def test_layers_conduct_in_series():
    """A thin pad conducts straight through, so it acts as a face with its layers' resistance."""
    layers = [{"material": "PEEK", "thickness": "20 um"}, {"conductivity": "0.05 W/mK", "thickness": "10 um"}]
    layered = solved("slider", {"pad": {"layers": layers, "back": {"temperature": "45 C"}}})
    face = solved(
        "slider", {"pad": {"face": {"heat_transfer": f"{1 / (20e-6 / 0.25 + 10e-6 / 0.05)} W/m2K", "ambient": "45 C"}}}
    )
    assert layered["heat.to_pad"] == pytest.approx(face["heat.to_pad"], rel=1e-3)


def test_a_very_fast_collar_reaches_the_reference_limit():
    found = solved("slider", {"collar.specific_heat": "4.7e7 J/kg K"})
    assert [found["load"], found["heat.to_collar"]] == pytest.approx([280.49e3, 215.0], rel=5e-4)
    assert found["collar_peak_temperature"] - CELSIUS == pytest.approx(55.75, abs=0.01)


def largest_zigzag(values):
    steps = np.lib.stride_tricks.sliding_window_view(np.diff(values), 3)
    return np.abs(steps[(steps[:, :-1] * steps[:, 1:] < 0).all(axis=1)]).min(axis=1).max(initial=0)


@pytest.mark.parametrize(
    ("speed", "turbulent"), [(0.01, False), (0.3, False), (1, False), (15, False), (300, False), (300, True)]
)
def test_the_moving_collar_has_no_wiggles_at_any_speed(speed, turbulent):
    solution = padfilm.solve(padfilm.load("slider", {"operation.speed": f"{speed} m/s", "model.turbulence": turbulent}))
    face = solution.temperature[solution.points[:, 1] == 0]
    rise = conserves(solution.summary)["peak_temperature"] - 45 - CELSIUS
    if turbulent:
        # Turbulent fresh oil chills the face in a step. The one cell before a step may ring, but must make no peak.
        assert face[-2] - face[:-2].max() < 1e-3 * rise
        face = face[:-2]
    assert largest_zigzag(face) < 1e-3 * rise
    assert solution.summary["min_temperature"] > 45 + CELSIUS - 0.02 * rise


def test_falling_viscosity_lets_a_central_pivot_carry_load():
    adiabatic = {"pad": {"face": "insulated", "pivot": {"position": "50 %"}}, "collar": {"face": "insulated"}}
    found = conserves(solved("slider-tilting", adiabatic))
    assert found["max_film"] > found["min_film"] > 10e-6


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pad.pivot.position": "30 %"}, "ahead of the centre of pressure"),
        ({"pad.pivot.position": "50 %"} | ISOVISCOUS, "ahead of the centre of pressure"),
        ({"pad.pivot.position": "53 %"}, "ahead of the centre of pressure"),
        ({"pad.pivot.position": "97 %"}, "edge touches"),
        ({"operation.load": "50 MN/m"}, "below 1 µm"),
        ({"operation.speed": "2 mm/s", "pad.pivot.position": "60 %"}, "below 1 µm"),
    ],
)
def test_no_equilibrium_ends_with_its_cause(changes, words):
    with pytest.raises(padfilm.SolveError, match=words):
        solved("slider-tilting", changes)


def test_an_unconverged_state_is_not_a_result(monkeypatch):
    monkeypatch.setattr("padfilm.bearing.coupling._ITERATIONS", 2)
    with pytest.raises(padfilm.SolveError, match="still disagree"):
        solved("slider")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {
                "operation.speed": "80 m/s",
                "film.inlet_thickness": "400 um",
                "film.outlet_thickness": "200 um",
                "model.turbulence": False,
            },
            "laminar",
        ),
        ({"operation.supply_temperature": "-5 C"}, "far outside"),
        ({"operation.speed": "80 m/s", "pad.material": "babbitt"}, "babbitt"),
    ],
)
def test_warns_outside_the_models_range(changes, words):
    assert warned(solved("slider", changes), words)
    assert not solved("slider")["warnings"]


@pytest.mark.parametrize("seed", range(12))
def test_ordinary_sliders_converge_and_conserve_heat(seed):
    changes = ordinary_slider(seed)
    assert conserves(solved("slider-tilting", changes))["load"] == pytest.approx(float(changes["operation.load"][:-4]))


def test_a_wavy_profile_keeps_its_least_film_and_an_honest_estimate():
    x = np.linspace(0, LENGTH, 401)
    h = 54e-6 - 3e-4 * x + 4e-6 * np.sin(2 * np.pi * x / 0.005)
    wavy = {"film": {"profile": [[f"{a} m", f"{b} m"] for a, b in zip(x, h, strict=True)]}}
    wavy |= ISOVISCOUS | {"model.film_temperature": "averaged"}
    fine = np.linspace(0, LENGTH, 200_001)
    gap = np.interp(fine, x, h)
    flow = SPEED / 2 * np.trapezoid(gap**-2) / np.trapezoid(gap**-3)
    load = -np.trapezoid(fine * 12 * MU * (SPEED * gap / 2 - flow) / gap**3, fine)
    plane, finite = solved("slider-insulated", wavy), solved("slider-insulated", wavy | {"geometry.width": "80 mm"})
    assert abs(plane["load"] - load) < plane["error_estimate.load"] < 0.01 * load
    assert [plane["min_film"], finite["min_film"]] == pytest.approx([h.min(), h.min()])
    assert warned(finite, "misses film.profile")
