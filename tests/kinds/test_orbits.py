"""A journal under a changing load. Its known answers are among those of `padfilm verify`."""

import math
from functools import cache

import numpy as np
import pytest
from helpers import solved

import padfilm
from padfilm.bearing import faults
from padfilm.bearing.orbit import laps, repeating, solving
from padfilm.kinds.registry import load_orbit, run
from padfilm.studies.proof.verify_orbits import linear_orbit, orbiting

slow = pytest.mark.slow
SLIGHT = {"orbit.unbalance": "0.001 kg*mm"}


def mesh(along, width, **more):
    return {"model.error_estimate": False, "mesh": {"along": along, "width": width, **more}}


ROUGHLY, HEATED = mesh(18, 3), {"film": 4, "solid": 2}


@cache
def unbalanced():
    return run(load_orbit("journal-unbalanced", ROUGHLY))


def warnings(name, changes):
    return " ".join(run(load_orbit(name, changes)).warnings)


def test_even_a_coarse_orbit_is_near_the_reference():
    figures = unbalanced().result.figures
    found = [figures[key] for key in ("min_film", "peak_pressure", "peak_to_peak.x", "peak_to_peak.y")]
    assert found == pytest.approx([32.4e-6, 4.79e6, 85.4e-6, 53.5e-6], rel=0.06)


def test_figures_are_those_of_the_worst_moment_or_means():
    result = unbalanced().result
    figures, orbit = result.figures, result.orbit
    assert orbit.periodic
    assert np.ptp(orbit.angles) == pytest.approx(math.tau)
    assert figures["min_film"] == orbit.path["min_film"].min() < 0.7 * orbit.path["min_film"].max()
    assert figures["peak_pressure"] == orbit.path["peak_pressure"].max()
    loss = orbit.path["power_loss"]
    assert figures["power_loss"] == pytest.approx(np.diff(orbit.angles) @ (loss[1:] + loss[:-1]) / 2 / math.tau)


def test_the_film_takes_the_work_of_the_load():
    """Over a cycle the shaft's kinetic energy returns, so ∮F·dx is all squeezed into the oil."""
    result = unbalanced().result
    path = result.orbit.path
    work = sum(np.diff(path[f"position.{a}"]) @ (path[f"force.{a}"][1:] + path[f"force.{a}"][:-1]) / 2 for a in "xy")
    assert result.figures["squeeze_power"] == pytest.approx(50 * work, rel=0.04)
    turning = result.figures["torque"] * 100 * math.pi
    assert result.figures["power_loss"] == pytest.approx(turning + result.figures["squeeze_power"])


def test_a_case_without_a_steady_load_or_thermal_data_is_read():
    case = load_orbit("journal-textbook", {"operation.load": None, "orbit.unbalance": "10 kg*mm"})
    assert any("no thermal data" in each for each in case.warnings)


@slow
def test_turning_backward_mirrors_the_orbit():
    forward, (backward, orbit) = (
        unbalanced().result,
        orbiting("journal-unbalanced", ROUGHLY | {"operation.speed": "-3000 rpm"}),
    )
    for key in ("min_film", "peak_pressure", "peak_to_peak.x", "power_loss"):
        assert backward[key] == pytest.approx(forward.figures[key], rel=5e-3)
    assert orbit.path["position.x"].max() == pytest.approx(-forward.orbit.path["position.x"].min(), abs=0.3e-6)


@slow
@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("journal-starved", mesh(24, 4)),
        ("journal-lined", mesh(24, 4)),
        ("journal-misaligned", mesh(24, 4)),
        ("journal-rough", mesh(36, 4)),
        ("journal-hydrostatic", mesh(18, 4)),
        ("journal-ferron", mesh(18, 4, **HEATED)),
        ("journal-fillon", mesh(6, 4, **HEATED)),
        ("journal-two-groove", mesh(30, 4) | {"oil.viscosity": "2 mPa*s", "operation.speed": "20000 rpm"}),
    ],
    ids=["starved", "lined", "sloping", "rough", "pockets", "hot sleeve", "hot pads", "turbulent"],
)
def test_under_a_steady_load_it_is_the_steady_bearing(name, changes):
    steady, (found, orbit) = solved(name, changes), orbiting(name, changes | SLIGHT | {"dynamics.mass": "0 kg"})
    assert orbit.periodic
    for key in ("min_film", "peak_pressure", "power_loss", "side_flow"):
        assert found[key] == pytest.approx(steady[key], rel=0.01), key
    if "peak_temperature" in steady:
        assert found["peak_temperature"] == pytest.approx(steady["peak_temperature"], abs=0.3)


@slow
def test_a_starved_orbit_says_so():
    assert "The film is starved" in warnings("journal-starved", ROUGHLY | {"orbit.unbalance": "50 kg*mm"})


@slow
def test_heavy_pads_follow_a_small_orbit_as_their_coefficients_say():
    changes = mesh(12, 3, **HEATED) | {"model.deformation": False, "pad.density": "1e7 kg/m^3"}
    light, heavy = (solved("journal-fillon", changes | more) for more in ({"pad.density": "7800 kg/m^3"}, {}))
    expected = linear_orbit(heavy, 200.0, 1e-3)
    assert abs(expected / linear_orbit(light, 200.0, 1e-3) - 1).max() > 0.05
    found, _ = orbiting("journal-fillon", changes | {"dynamics.mass": "200 kg", "orbit.unbalance": "1 kg*mm"})
    assert [found["peak_to_peak.x"], found["peak_to_peak.y"]] == pytest.approx(expected, rel=0.02)


@slow
def test_the_mean_heat_is_the_work_of_turning_and_squeezing():
    changes = mesh(6, 4, **HEATED) | {"orbit.unbalance": "100 kg*mm", "dynamics.mass": "0 kg"}
    found, _ = orbiting("journal-fillon", changes)
    assert found["squeeze_power"] > 0.03 * found["power_loss"]
    assert found["heat.generated"] == pytest.approx(found["power_loss"], rel=5e-3)
    assert found["heat.imbalance"] < 1e-5


@slow
def test_an_unloaded_sleeve_whirls_at_half_its_speed():
    changes = ROUGHLY | {"operation.load": None, "dynamics.mass": "1000 kg", "orbit.unbalance": "1 kg*mm"}
    found = run(load_orbit("journal-ring-groove", changes))
    assert not found.result.orbit.periodic
    assert 0.46 < found.result.figures["whirl.ratio"] <= 0.5
    assert found.result.figures["whirl.size"] > 100e-6
    assert any("does not repeat" in each for each in found.warnings)


@slow
def test_a_load_that_the_film_cannot_bear_is_no_result():
    with pytest.raises(padfilm.SolveError, match=r"film gives out.*load peaks at 504 kN"):
        orbiting("journal-unbalanced", ROUGHLY | {"orbit.unbalance": "5 kg*m"})


@slow
def test_a_peak_that_is_narrower_than_a_step_is_felt():
    rows = [
        [f"{angle} deg", "0 N", f"{-force} kN"] for angle, force in ((0, 0), (101, 0), (102, 30), (103, 0), (360, 0))
    ]
    found, _ = orbiting("journal-two-groove", ROUGHLY | {"orbit.load": rows, "dynamics.mass": "0 kg"})
    assert found["load"] > 0.9 * 40.638e3


@slow
def test_it_warns_where_pressure_would_thicken_the_oil_or_bend_the_housing():
    engine = warnings("journal-engine", mesh(24, 3))
    for words in ("not to rise with pressure", "housing is taken as rigid"):
        assert words in engine
        assert words not in " ".join(unbalanced().warnings)


@slow
@pytest.mark.parametrize(
    ("module", "constant"),
    [(laps, "_STEP_ERROR"), (laps, "ALIKE"), (repeating, "_CLOSELY"), (solving, "_BALANCE")],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_stricter_constant_of_the_method_changes_little(monkeypatch, module, constant):
    before, _ = orbiting("journal-unbalanced", mesh(45, 3))
    monkeypatch.setattr(module, constant, getattr(module, constant) / 2)
    after, _ = orbiting("journal-unbalanced", mesh(45, 3))
    for key in ("min_film", "peak_pressure", "peak_to_peak.x"):
        assert after[key] == pytest.approx(before[key], rel=0.01)


@slow
def test_it_warns_where_the_inertia_of_the_oil_would_matter():
    """With a film of about 100 µm at 3000 rpm, ρωh²/10μ is 0.5 in this thin oil, and 0.014 in the usual one."""
    water = {"oil.viscosity": "0.5 mPa*s", "operation.load": "50 N", "orbit.unbalance": "0.1 kg*mm"}
    assert "oil's inertia" in warnings("journal-unbalanced", ROUGHLY | water | {"dynamics.mass": "0 kg"})
    assert "oil's inertia" not in " ".join(unbalanced().warnings)


def test_a_film_that_gives_out_only_at_first_is_loaded_slowly(monkeypatch):
    before, real, calls = unbalanced().result.figures, solving.repeated, []

    def failing_once(*arguments):
        calls.append(arguments)
        if len(calls) == 1:
            raise faults.GivesOut(angle="0")
        return real(*arguments)

    monkeypatch.setattr(solving, "repeated", failing_once)
    found = run(load_orbit("journal-unbalanced", ROUGHLY))
    assert found.result.figures["min_film"] == pytest.approx(before["min_film"], rel=5e-3)
    assert any("comes on slowly" in each for each in found.warnings)


CONSTANT = {"model.film_temperature": "constant"}


@slow
def test_a_whirl_that_thins_its_film_is_followed_until_it_touches():
    """Its size stops growing long before that. Finite volumes reach 0.5 µm."""
    changes = {"operation.load": "1000 N", "dynamics.mass": "1000 kg", "orbit.unbalance": "1 kg*mm"}
    assert orbiting("journal-two-groove", mesh(24, 3) | CONSTANT | changes)[1].touched


@slow
def test_a_whirl_is_told_at_the_worst_of_its_beat():
    changes = {"dynamics.mass": "6000 kg", "orbit.unbalance": "20 kg*mm"}
    found, _ = orbiting("journal-two-groove", mesh(24, 3) | CONSTANT | changes)
    assert [found["min_film"], found["whirl.size"]] == pytest.approx([24.7e-6, 110e-6], rel=0.04)  # finite volumes


@slow
def test_a_blow_far_above_the_mean_load_does_not_look_like_a_whirl():
    rows = [[f"{at} deg", "0 N", f"{-force} kN"] for at, force in ((0, 0), (101, 0), (102, 150), (103, 0), (360, 0))]
    assert orbiting("journal-two-groove", mesh(24, 4) | CONSTANT | {"orbit.load": rows, "dynamics.mass": "20 kg"})[
        1
    ].periodic


@slow
def test_a_pad_without_load_that_strikes_the_shaft_is_named():
    changes = {"geometry.preload": 0, "model.deformation": False, "dynamics.mass": "300 kg"}
    with pytest.raises(faults.Strikes, match=r"Pad [12] .*preload"):
        orbiting("journal-fillon", mesh(8, 3, **HEATED) | changes | {"orbit.unbalance": "40 kg*mm"})


@slow
def test_the_oil_that_refills_a_textbook_sleeve_closes_its_heat_balance():
    heated = {"oil": {"grade": 32}, "model.film_temperature": "averaged", "operation.supply_temperature": "40 C"}
    changes = mesh(24, 4) | heated | {"dynamics.mass": "0 kg", "orbit.unbalance": "200 kg*mm"}
    found = run(load_orbit("journal-textbook", changes))
    assert found.result.figures["heat.imbalance"] < 1e-6
    assert any("peak temperature is likely too low" in each for each in found.warnings)


@slow
def test_tilting_pads_under_a_heavy_unbalance():
    changes = mesh(6, 3) | CONSTANT | {"model.deformation": False, "orbit.unbalance": "150 kg*mm"}
    found = run(load_orbit("journal-fillon", changes))
    result = found.result
    gaps = [result.orbit.at(each).films[result.worst].flow.gap.max() for each in range(len(result.orbit.angles))]
    assert result.figures["max_film"] == pytest.approx(max(gaps), rel=0.01)
    for words in ("pivots and the housing are taken as rigid", "their load within the cycle"):
        assert words in " ".join(found.warnings)
