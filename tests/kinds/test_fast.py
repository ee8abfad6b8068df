"""Turbulence, centrifugal force, the bath and reverse rotation."""

import numpy as np
import pytest
from helpers import CELSIUS, COARSE, ISOVISCOUS, ROOT, conserves, fast_thrust, refusal, solved, warned

import padfilm

FIGURES = ("min_film", "max_film", "pad_peak_temperature", "power_loss", "flow", "stiffness", "heat.to_pad")
WATERY = {"oil.viscosity": "2 cP", "oil.law": "constant"}


@pytest.mark.parametrize(("name", "mesh"), [("slider-tilting", {}), ("thrust-hydro", {}), ("thrust", COARSE)])
def test_a_laminar_film_is_unchanged(name, mesh):
    on, off = (solved(name, mesh | {"model.turbulence": each}) for each in (True, False))
    assert on["reynolds_number"] < 500
    assert [on[key] for key in FIGURES[:6]] == pytest.approx([off[key] for key in FIGURES[:6]], rel=1e-5)


@pytest.mark.parametrize("model", [{}, {"model.film_temperature": "averaged"}, {"geometry.width": "80 mm"}], ids=str)
def test_a_parallel_film_has_ng_and_pans_shear(model):
    found = solved("slider-insulated", WATERY | model | {"film": {"thickness": "200 um"}, "operation.speed": "60 m/s"})
    reynolds = 860 * 60 * 200e-6 / 2e-3
    laminar = 2e-3 * 60**2 * 0.08 / 200e-6 * (0.08 if "geometry.width" in model else 1)
    assert found["reynolds_number"] == pytest.approx(reynolds)
    assert conserves(found)["power_loss"] / laminar == pytest.approx(1 + 0.0012 * reynolds**0.94, rel=0.06)


def test_the_loss_is_continuous_through_the_transition():
    def excess(reynolds):
        speed = reynolds * 2e-3 / (860 * 200e-6)
        found = solved(
            "slider-insulated", WATERY | {"film": {"thickness": "200 um"}, "operation.speed": f"{speed} m/s"}
        )
        return found["power_loss"] / (2e-3 * speed**2 * 0.08 / 200e-6)

    below, above, nearly, fully = map(excess, (499, 501, 999, 1001))
    assert (below, above, nearly) == (pytest.approx(1), pytest.approx(1, abs=2e-3), pytest.approx(fully, rel=4e-3))


def test_eddies_conduct_as_they_shear():
    """With Pr = 1 for molecules and eddies alike, Couette flow peaks U²/8c above its walls, turbulent or not."""
    oil = {
        "viscosity": "1 cP",
        "law": "constant",
        "density": "1 kg/L",
        "specific_heat": "2 kJ/kgK",
        "conductivity": "2 W/mK",
    }
    laminar, turbulent = (solved("journal", {"oil": oil, "model.turbulence": each}) for each in (False, True))
    assert turbulent["peak_temperature"] - 313.15 == pytest.approx((4000 * np.pi / 30 * 0.025) ** 2 / 16e3, rel=1e-3)
    assert turbulent["power_loss"] > 4 * laminar["power_loss"]
    assert "turbulence" in solved("journal")["effects"]["left_out"]


def test_a_roll_shoe_is_turbulent_only_when_asked():
    thin = {"oil.viscosity": "3 cP", "oil.specific_heat": "2 kJ/kgK", "film": {"thickness": "0.4 mm"}}
    laminar, turbulent = solved("roll-shoe", thin), solved("roll-shoe", thin | {"model.turbulence": True})
    assert warned(laminar, "laminar range")
    assert turbulent["flow"] < 0.5 * laminar["flow"]


def test_a_parallel_ring_pumps_oil_outward():
    """With Couette flow, q = 0.3ρω²r·h³/12μ less what the pressure holds back; in a narrow ring that is little."""
    ring = {"pads": 1, "inner_radius": "99 mm", "outer_radius": "101 mm", "arc": "90 deg"}
    case = {"geometry": ring, "pad": None, "operation.load": None, "film.thickness": "50 um", "model.centrifugal": True}
    found = solved("thrust-hydro", ISOVISCOUS | case | {"operation.speed": "300 rad/s"})
    pumped = 0.3 * 867 * 300**2 * 0.1 * 50e-6**3 / (12 * 0.03) * 0.1 * np.pi / 2
    assert found["drawn_flow"] == pytest.approx(pumped, rel=0.03)
    assert found["heat.imbalance"] < 1e-8


def test_centrifugal_force_is_told_where_it_matters():
    """The reference's least film falls from 68.85 to 60.77 µm."""
    found = solved("thrust-fast", COARSE | {"model.centrifugal": False, "mesh.film": 8})
    assert any(warned(found, f"change the least film by about {each}%") for each in (11, 12, 13))
    assert not warned(solved("thrust", COARSE), "Centrifugal")


@pytest.mark.parametrize("lubrication", ["flooded", "directed"])
def test_the_whole_bearing_balances(lubrication):
    changes = {
        "operation.extra_loss": "2 kW",
        "collar.back": {"temperature": "30 C"},
        "operation.lubrication": lubrication,
    }
    solution = padfilm.solve(padfilm.load("thrust-bath", COARSE | changes))
    found, field = conserves(solution.summary), solution._solved.result.field
    drain = 863 * 1950 * 0.0005 * (found["bath_temperature"] - 45 - CELSIUS)
    into_bath = 6 * sum(heat for name, heat in field.balance.walls.items() if name != "collar.bottom")
    assert [found["heat.to_oil"] + into_bath + 2000, found["heat.to_drain"]] == pytest.approx([drain, drain], rel=1e-5)
    assert drain + found["heat.to_walls"] == pytest.approx(found["power_loss"] + 2000, rel=1e-3)
    assert found["heat.to_walls"] > 500


@pytest.mark.parametrize(("flow", "from_bath"), [(40, 0.0), (10, None)])
def test_directed_oil_goes_as_far_as_it_reaches(flow, from_bath):
    case = {"operation.supply_flow": f"{flow} L/min/m", "operation.lubrication": "directed"}
    found = solved("slider-insulated", ISOVISCOUS | case)
    need = 6e4 * 15 * 54e-6 * 30 / 84
    share = 1 - flow / need if from_bath is None else from_bath
    assert found["inlet_temperature"] - 318.15 == pytest.approx(share * (found["bath_temperature"] - 318.15), abs=1e-3)
    assert warned(found, f"they need {need:.3g} L/min") == (flow < need)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        (
            "thrust-bath",
            {"operation.supply_flow": None, "operation.lubrication": None},
            "pad.walls.ambient: only a bearing",
        ),
        ("thrust", {"operation.extra_loss": "1 kW"}, "operation.extra_loss: it needs a bath"),
        ("thrust", {"operation.speed": "0 rpm"}, "must not be zero"),
        (ROOT / "meshes" / "cooled-pad.toml", {"operation.speed": "-15 m/s"}, "swap the ends"),
    ],
)
def test_what_lacks_a_bath_or_a_direction_is_refused(name, changes, words):
    assert words in refusal(name, changes)


def test_a_centre_pivot_runs_mirrored_either_way():
    ahead, back = (
        padfilm.solve(padfilm.load("thrust-centre", COARSE | {"operation.speed": each}))
        for each in ("3000 rpm", "-3000 rpm")
    )
    assert [back.summary[key] for key in FIGURES] == pytest.approx([ahead.summary[key] for key in FIGURES], rel=1e-5)
    assert back.points == pytest.approx(ahead.points * [-1, 1, 1], abs=1e-8)
    assert back.temperature == pytest.approx(ahead.temperature, abs=1e-3)


def test_edges_keep_their_names_when_a_slider_runs_backward():
    cold, shared = {"temperature": "30 C"}, {"film": {"inlet_thickness": "54 um", "outlet_thickness": "30 um"}}
    ahead = solved("slider", shared | {"pad.leading": cold})
    turned = {"film": {"inlet_thickness": "30 um", "outlet_thickness": "54 um"}, "operation.speed": "-15 m/s"}
    back = solved("slider", turned | {"pad.trailing": cold})
    assert [back[key] for key in FIGURES] == pytest.approx([ahead[key] for key in FIGURES], rel=1e-5)
    assert back["centre_of_pressure"] == pytest.approx(1 - ahead["centre_of_pressure"])


def test_an_offset_pivot_runs_backward_only_on_its_crown():
    backward = COARSE | {"operation.speed": "-3000 rpm"}
    assert conserves(solved("thrust-elastic", backward))["min_film"] < 27.64e-6 * 0.8
    # At 40 % a flat pad has a balance near 200 °C, on the wedge of its viscosity, which round-off finds or misses.
    with pytest.raises(padfilm.SolveError, match=r"runs backward, so along the motion its pivot lies at 30%"):
        solved("thrust", backward | {"pad.pivot.angle": "70 %"})


@pytest.mark.parametrize("seed", [1, 2, 5])
def test_fast_bearings_converge_and_balance(seed):
    solution = padfilm.solve(padfilm.load("thrust-elastic", fast_thrust(seed) | COARSE))
    assert solution._solved.result.field.balance.imbalance < 1e-8
    assert solution.summary["heat.imbalance"] < 1e-6  # grooves and bath are iterated, to the coupling's tolerance
