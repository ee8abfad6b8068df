"""Coefficients against the slopes between whole solves, and whirl against its equation of motion."""

import math

import numpy as np
import pytest
from helpers import DATA, solved, static_and_slopes, warned

import padfilm
from padfilm.bearing.equilibrium.whirl import GREATEST_DECREMENT, whirl
from padfilm.bearing.geometry.face import at_pivot

STATIC = {"dynamics.frequencies": "0 Hz", "model.error_estimate": False}
QUICK = {"mesh": {"along": 24, "width": 4}, "model.error_estimate": False}
DRIFT = DATA / "inputs" / "coefficients-drift.toml"
COLD = {"sleeve": None, "shaft": None, "model.film_temperature": "constant"}
ONE_VISCOSITY = {"oil": {"grade": 32, "law": "constant", "viscosity": "15 mPa*s"}}
PADS = {"geometry.pads": 4, "geometry.arc": "70 deg", "geometry.first_pad": "45 deg", "geometry.preload": 0.4}


def thin(millipascal_seconds):
    oil = {"viscosity": f"{millipascal_seconds} mPa*s", "density": "860 kg/m3"}
    return {"oil": oil, "model": {"film_temperature": "constant"}}


@pytest.mark.parametrize(
    ("name", "changes", "load"),
    [
        ("journal-two-groove", thin(0.25) | {"mesh": {"along": 30, "width": 3}}, 600),
        ("journal-textbook", {"mesh": {"along": 60, "width": 4}}, 14e3),
        pytest.param("journal-textbook", {"operation.speed": "-3000 rpm"}, 14e3, marks=pytest.mark.slow),
        pytest.param("journal-two-groove", thin(2) | {"mesh.along": 60, "mesh.width": 4}, 1500, marks=pytest.mark.slow),
        pytest.param(
            "journal-two-groove",
            thin(0.3) | PADS | {"pad.pivot": {"position": "55 %", "stiffness": "50 N/um"}, "mesh.width": 3},
            600,
            marks=pytest.mark.slow,
        ),
    ],
    ids=["turbulent", "feed follows", "feed follows backward", "in transition", "turbulent pads"],
)
def test_static_stiffness_is_the_slope_between_whole_solves(name, changes, load):
    static, expected = static_and_slopes(name, changes | STATIC, 0.04 * load, load)
    assert static == pytest.approx(expected, rel=0.03, abs=1e-3 * expected.max())


@pytest.mark.parametrize("centrifugal", [False, True])
def test_so_is_that_of_turbulent_thrust_pads(centrifugal):
    changes = thin(0.5) | STATIC | {"model.centrifugal": centrifugal, "mesh": {"along": 6, "width": 6}}
    less, own, more = (
        solved("thrust-misaligned", changes | {"operation.misalignment": None, "operation.load": f"{load} N"})
        for load in (1980, 2000, 2020)
    )
    assert own["reynolds_number"] > 3000
    assert own["coefficients"][0]["kzz"] == pytest.approx(40 / (less["pivot_film"] - more["pivot_film"]), rel=5e-3)


def collar_height(name, changes):
    """Above the pad's support: the film less all that the face has yielded, at the pivot or in the mean."""
    solution = padfilm.solve(padfilm.load(name, ONE_VISCOSITY | changes))
    result = solution._solved.result
    unbent = result.flow.gap - result.bent.displacement[-1, result.faces[0].nodes]
    pivot = result.pad.bearing.pivot
    return solution.summary, at_pivot(result.domain.plan, pivot, unbent) if pivot else unbent.mean()


def test_a_bending_pad_yields_in_the_coefficients():
    changes = STATIC | {f"pad.layers[{index}].expansion": "0 1/K" for index in (0, 1)}
    changes |= {"mesh": {"along": 6, "width": 4, "film": 2, "solid": 3}}
    (less, high), (more, low) = (
        collar_height("thrust-peek", changes | {"operation.load": f"{load} kN"}) for load in (49.5, 50.5)
    )
    mean = (less["coefficients"][0]["kzz"] + more["coefficients"][0]["kzz"]) / 2
    assert mean == pytest.approx(1e3 / (high - low), rel=3e-3)


def test_a_bonded_slider_yields_in_its_stiffness():
    pad = {"material": "PEEK", "thickness": "5 mm", "expansion": "0 1/K", "support": "bonded"}
    changes = {"pad": pad, "film": {"depth": "24 um"}, "model": {"error_estimate": False}}
    changes |= {"mesh": {"along": 16, "film": 2, "solid": 3}}
    (less, high), (more, low) = (
        collar_height("slider", changes | {"operation.load": f"{load} kN/m"}) for load in (199, 201)
    )
    assert (less["stiffness"] + more["stiffness"]) / 2 == pytest.approx(2e3 / (high - low), rel=3e-3)


@pytest.mark.slow
def test_bending_pads_and_shaft_yield_in_a_journals_coefficients():
    changes = ONE_VISCOSITY | STATIC | {"pad.expansion": "0 1/K", "shaft.expansion": "0 1/K"}
    changes |= {"pad.youngs_modulus": "40 GPa", "mesh": {"along": 12, "width": 3, "film": 2, "solid": 3}}
    static, expected = static_and_slopes("journal-fillon", changes, 100)
    assert static == pytest.approx(expected, abs=5e-3 * expected.max())


def test_a_coarse_mesh_draws_a_warning_on_the_coefficients():
    coarse = solved(DRIFT, COLD | {"mesh": {"along": 9, "width": 6}})
    assert warned(coarse, "of the dynamic stiffness")
    assert not warned(solved(DRIFT, COLD), "estimated error")


def constant(stiffness, damping):
    return lambda omega: np.array(stiffness) + 1j * omega * damping


def test_a_spring_and_a_damper_have_their_own_decrement():
    mass, zeta = 50.0, 0.1
    found = whirl(constant(np.diag([2e6, 8e6]), 2 * zeta * math.sqrt(2e6 * mass) * np.diag([1, 9])), 30.0, mass)
    assert found["log_decrement"] == pytest.approx(math.tau * zeta / math.sqrt(1 - zeta**2))
    assert found["frequency"] == pytest.approx(200 * math.sqrt(1 - zeta**2) / math.tau)
    assert "critical_mass" not in found


def test_cross_coupling_whirls_where_it_outweighs_the_damping():
    film = constant([[4e6, 1e6], [-1e6, 4e6]], 2e4 * np.eye(2))
    found = whirl(film, 100.0, 1600.0)
    assert (found["critical_mass"], found["ratio"]) == pytest.approx((4e6 / 50**2, 0.5), rel=1e-4)
    assert (found["log_decrement"], found["frequency"]) == pytest.approx((0, 50 / math.tau), abs=1e-4)
    assert whirl(film, 100.0, 1500.0)["log_decrement"] > 0 > whirl(film, 100.0, 1700.0)["log_decrement"]


def test_a_mode_that_does_not_swing_counts_as_the_greatest_decrement():
    assert whirl(constant(np.eye(2), 10 * np.eye(2)), 1.0, 1.0)["log_decrement"] == GREATEST_DECREMENT
    assert whirl(constant(np.diag([1, -1]), 10 * np.eye(2)), 1.0, 1.0)["log_decrement"] == -GREATEST_DECREMENT


def test_a_quick_mode_on_soft_pivots_is_found_though_the_slow_ones_are_overdamped():
    """A damper in series with a spring. Its mode has K = Mω² and the damping that is left at that frequency."""
    spring, damper, mass = 1e8, 1e7, 100.0

    def film(omega):
        return np.eye(2) / (1 / spring + 1 / (1e5 + 1j * omega * damper))

    found, omega = whirl(film, 1.0, mass), math.sqrt(spring / mass)
    assert found["frequency"] == pytest.approx(omega / math.tau, rel=1e-3)
    assert found["log_decrement"] == pytest.approx(math.pi * spring / (damper * omega), rel=5e-3)


@pytest.mark.parametrize("first", [0, 100])
def test_the_decrements_sign_is_true_where_stiffness_is_delayed(first):
    """Growing modes are counted by the phase of the determinant along the axis of frequencies."""
    for seed in range(first, first + 20):
        random = np.random.default_rng(seed)
        stiffness = np.diag(random.uniform(0.5, 3, 2)) + random.uniform(0, 0.5) * np.array([[0, 1], [-1, 0]])
        damping, late = np.diag(random.uniform(0.7, 2, 2)), random.normal(size=(2, 2)) * random.uniform(0, 1)
        delay, mass = random.uniform(2, 10), math.exp(random.uniform(-2, 3))

        def film(omega, parts=(stiffness, damping, late, delay)):
            return parts[0] + 1j * omega * parts[1] + parts[2] * np.exp(-1j * omega * parts[3])

        omega = np.linspace(0, 200, 20001)[:, None, None]
        phase = np.unwrap(np.angle(np.linalg.det(film(omega) - mass * omega**2 * np.eye(2))))
        growing = round(2 - (phase[-1] - phase[0]) / math.pi)
        assert (whirl(film, 1.0, mass, delay)["log_decrement"] < 0) == (growing > 0), seed


def test_the_exact_decrement_is_that_of_the_true_root():
    """A spring beside a damper in series with another: (Ms² + k)(cs + k₁) + k₁cs = 0."""
    mass, spring, series, damper = 1.0, 1.0, 2.0, 0.7
    root = max(np.roots([mass * damper, mass * series, (spring + series) * damper, spring * series]), key=np.imag)
    found = whirl(lambda omega: np.eye(2) * (spring + 1 / (1 / series + 1 / (1j * omega * damper))), 1.0, mass)
    assert found["exact_decrement"] == pytest.approx(-math.tau * root.real / root.imag, rel=2e-3)
    assert found["log_decrement"] != pytest.approx(found["exact_decrement"], rel=0.05)


def test_a_decrement_that_overstates_the_damping_does_not_pass_in_silence():
    changes = QUICK | {"operation.load": "3 kN", "limits": {"whirl.log_decrement": "> 0.8"}}
    found = solved("journal-hole", changes)
    assert found["whirl.exact_decrement"] < 0.8 < found["whirl.log_decrement"]
    assert warned(found, "overstates the damping")


@pytest.mark.parametrize(
    ("preload", "first", "doubtful"), [(0, "270 deg", True), (0, "45 deg", False), (0.3, "270 deg", False)]
)
def test_a_pad_that_the_slightest_motion_would_load_is_told(preload, first, doubtful):
    changes = thin(20) | PADS | QUICK | {"geometry.preload": preload, "geometry.first_pad": first}
    assert warned(solved("journal-two-groove", changes | {"pad.pivot.position": "50 %"}), "slightest") == doubtful


def test_coefficients_are_taken_at_the_whirls_own_frequency():
    """Streaks feed this film, so that its coefficients at the shaft's frequency would give another answer."""
    critical = solved("journal-starved", QUICK)["whirl"]
    own = {"dynamics.mass": f"{critical['critical_mass']} kg", "dynamics.frequencies": f"{50 * critical['ratio']} Hz"}
    found, omega = solved("journal-starved", QUICK | own), 100 * math.pi * critical["ratio"]
    assert found["whirl.log_decrement"] == pytest.approx(0, abs=1e-3)
    assert found["whirl.frequency"] == pytest.approx(50 * critical["ratio"], rel=1e-3)

    def miss(table):
        dynamic = [[table[f"k{a}{b}"] + 1j * omega * table[f"c{a}{b}"] for b in "xy"] for a in "xy"]
        return np.abs(np.linalg.eigvals(dynamic) / (critical["critical_mass"] * omega**2) - 1).min()

    assert miss(found["coefficients"][0]) < 1e-3 < 0.01 < miss(found["synchronous"])


def test_the_rotor_weighs_its_load_unless_it_is_given():
    assert solved("journal-dam", QUICK)["whirl.mass"] == pytest.approx(14.9 * 0.45359237)
    assert solved("journal-dam", QUICK | {"dynamics.mass": "20 lb"})["whirl.mass"] == pytest.approx(20 * 0.45359237)


def test_a_short_bearing_never_whirls_beyond_an_eccentricity_of_three_quarters():
    def at(eccentricity):
        load = 0.02 * 100 * math.pi * 0.05 * 0.004**3 / (4 * 100e-6**2) * eccentricity / (1 - eccentricity**2) ** 2
        load *= math.sqrt(math.pi**2 * (1 - eccentricity**2) + 16 * eccentricity**2)
        changes = {"geometry.length": "4 mm", "operation.load": f"{load} N", "mesh": {"along": 60, "width": 3}}
        return solved("journal-textbook", QUICK | changes)["whirl"]

    assert ("critical_mass" in at(0.73), "critical_mass" in at(0.79)) == (True, False)


@pytest.mark.slow
def test_a_small_cross_term_settles_within_its_estimated_error():
    default, finer, finest = (solved(DRIFT, each) for each in ({}, *({"mesh.along": n} | STATIC for n in (60, 120))))
    assert finer["synchronous.kxy"] == pytest.approx(finest["synchronous.kxy"], rel=0.02)
    assert abs(default["synchronous.kxy"] - finest["synchronous.kxy"]) < default["error_estimate.synchronous.kxy"]
    assert warned(default, "of the dynamic stiffness")
