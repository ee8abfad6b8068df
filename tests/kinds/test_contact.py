"""Rough faces. Expected values are closed forms, or quadratures of the published laws."""

import csv
import math

import numpy as np
import pytest
from helpers import CELSIUS, COARSE, conserves, refusal, solved, warned
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import ndtr, pbdv

import padfilm
from padfilm.case.document import flattened, overridden
from padfilm.flow.asperities import overlap
from padfilm.kinds import registry
from padfilm.output.text.sweep import sweep_text

LENGTH, VISCOSITY, SIGMA = 0.08, 0.02, 1e-6
STIFFNESS = 1e-3 * 210e9 / (2 * (1 - 0.3**2))  # K·E* of steel on steel
ROUGH = {"pad.roughness": "Rq 0.8 um", "collar.roughness": "Rq 0.6 um"}
QUICK = {"model.error_estimate": False}
SLIDER = {
    "kind": "slider",
    "oil": {"viscosity": f"{VISCOSITY} Pa*s"},
    "geometry": {"length": f"{LENGTH} m"},
    "operation": {"speed": "0 m/s", "load": "400 kN/m"},
    "model": {"film_temperature": "constant", "error_estimate": False},
    "pad": {"material": "steel", "roughness": "Rq 0.8 um"},
    "collar": {"material": "steel", "roughness": "Rq 0.6 um"},
}
WARM = {
    "oil": {"grade": "ISO VG 46"},
    "operation.supply_temperature": "40 C",
    "model.film_temperature": "resolved",
    "pad.thickness": "20 mm",
    "pad.back": {"temperature": "40 C"},
    "collar.face": "insulated",
}


def moment(ratio, power=2.5):
    """∫ (s − H)^power φ(s) ds, by the parabolic cylinder function."""
    return math.gamma(power + 1) * np.exp(-(ratio**2) / 4) * pbdv(-power - 1, ratio)[0] / math.sqrt(math.tau)


def resting_ratio(pressure):
    return brentq(lambda ratio: STIFFNESS * moment(ratio) - pressure, -5, 5)


def conducting(ratio):
    return (1 - 0.9 * math.exp(-0.56 * ratio)) * (ratio * SIGMA) ** 3 / (12 * VISCOSITY)


def test_the_asperities_law_is_the_parabolic_cylinder_function():
    ratios = np.array([-20, -12.5, -7.3, -1.001, 0, 0.4567, 3.21, 5.5, 9.0])
    value, slope = overlap(ratios)
    assert value == pytest.approx(moment(ratios), rel=2e-6)
    assert slope == pytest.approx(-2.5 * moment(ratios, 1.5), rel=2e-6)


@pytest.mark.parametrize(("pad", "collar", "skew"), [(1, 0, -1), (0.6, 0.8, 0.28), (0, 1, 1)])
def test_a_rough_wedge_has_the_load_and_the_friction_of_patir_and_chengs_flow(pad, collar, skew):
    speed = 0.01

    def ratio(x):
        return 4 - 3 * x / LENGTH

    def mean(h):
        return SIGMA * (h * ndtr(h) + math.exp(-(h**2) / 2) / math.sqrt(math.tau))

    def dragged(h):
        return speed / 2 * (mean(h) + SIGMA * skew * 1.899 * h**0.98 * math.exp(-0.92 * h + 0.05 * h**2))

    def over(integrand):
        return quad(lambda x: integrand(x, ratio(x)), 0, LENGTH, epsabs=0)[0]

    flow = over(lambda x, h: dragged(h) / conducting(h)) / over(lambda x, h: 1 / conducting(h))
    oil = over(lambda x, h: (LENGTH - x) * (dragged(h) - flow) / conducting(h))
    contact = over(lambda x, h: STIFFNESS * moment(h))
    shear = over(lambda x, h: VISCOSITY * speed / mean(h) + h * SIGMA / 2 * (dragged(h) - flow) / conducting(h))
    changes = {"operation": {"speed": f"{speed} m/s"}, "film": {"inlet_thickness": "4 um", "outlet_thickness": "1 um"}}
    changes |= {"pad.roughness": f"Rq {pad} um", "collar.roughness": f"Rq {collar} um", "contact.friction": 0.001}
    found = solved(SLIDER, changes)
    assert found["load"] == pytest.approx(oil + contact, rel=1e-4)
    assert found["contact_share"] == pytest.approx(contact / (oil + contact), rel=1e-4)
    assert found["flow"] == pytest.approx(flow, rel=1e-4)
    assert found["power_loss"] == pytest.approx(speed * (shear + 0.001 * contact), rel=1e-4)


@pytest.mark.parametrize("load", [1e3, 4e5, 2e7])
def test_a_parallel_pad_rests_where_its_asperities_carry_the_load(load):
    found, ratio = solved(SLIDER, {"operation.load": f"{load} N/m"}), resting_ratio(load / LENGTH)
    assert (found["film_ratio"], found["min_film"] / SIGMA) == pytest.approx((ratio, ratio), abs=1e-5)
    assert (found["contact_share"], found["friction_coefficient"]) == pytest.approx((1, 0.1))
    assert found["peak_contact_pressure"] == pytest.approx(load / LENGTH)
    assert found["stiffness"] == pytest.approx(LENGTH * STIFFNESS * 2.5 * moment(ratio, 1.5) / SIGMA, rel=1e-4)
    assert warned(found, "Nothing wears in") and warned(found, "mean planes cross") == (ratio < 0)
    (limit,) = found["limits"]
    assert (limit["result"], limit["above"]) == ("min_film", pytest.approx(3 * SIGMA))
    assert limit["met"] == (ratio > 3)


def test_faces_that_would_be_flattened_have_no_result():
    with pytest.raises(padfilm.SolveError, match="law of the asperities ends"):
        solved(SLIDER, {"operation.load": f"{STIFFNESS * moment(-3.2) * LENGTH} N/m"})


@pytest.mark.parametrize("pressure", [0.0, 4e6])
def test_a_weak_feed_shares_the_load_with_the_asperities(pressure):
    """The pressure falls straight over two lands of 30 mm, and the recess between them has no asperities."""
    ratio = resting_ratio((4e5 - pressure * 0.05) / 0.06)
    flow = 2 * conducting(ratio) * pressure / 0.03
    found = solved(SLIDER, {"recesses": [{"along": ["30 mm", "50 mm"], "feed": {"flow": f"{flow} m^2/s"}}]})
    assert found["film_ratio"] == pytest.approx(ratio, rel=1e-4)
    assert found["contact_share"] == pytest.approx(1 - pressure * 0.05 / 4e5, rel=1e-4)
    assert found["recesses"][0]["pressure"] == pytest.approx(pressure, rel=1e-4)


def test_smooth_faces_cannot_rest_on_a_feed_that_is_off():
    with pytest.raises(padfilm.SolveError, match="Give more flow"):
        solved("thrust-jacked", {"recesses[0].feed.flow": "0 L/min"})


@pytest.mark.parametrize("sense", [1, -1])
def test_friction_tips_a_pad_as_a_pivot_farther_upstream_would(sense):
    """On a pivot f·depth downstream of its middle, a creeping pad lies flat."""
    pivot = {"position": f"{LENGTH / 2 + sense * 0.1 * 0.02} m"}
    changes = {"operation.speed": f"{sense * 1e-9} m/s", "pad.pivot": pivot}
    found = solved(SLIDER, changes | {"pad.thickness": "20 mm"})
    assert found["max_film"] == pytest.approx(found["min_film"], rel=1e-5)
    assert not warned(found, "pad.thickness") and warned(solved(SLIDER, changes), "Give pad.thickness")


def test_a_friction_too_slight_to_tip_a_pad_is_not_warned_of():
    found = solved(SLIDER, {"operation.speed": "1e-9 m/s", "pad.pivot.position": "60 %", "contact.friction": 1e-3})
    assert warned(found, "The faces touch") and not warned(found, "pad.thickness")


@pytest.mark.parametrize("sense", [1, -1])
def test_a_creeping_shaft_climbs_against_its_rotation_by_the_angle_of_friction(sense):
    mesh = {"mesh": {"along": 24, "width": 2}, "sleeve.roughness": "Rq 0.1 um", "shaft.roughness": "Rq 0.1 um"}
    found = solved("journal-rough", {"operation.speed": f"{sense * 1e-6} rpm", "operation.load": "1 kN"} | mesh | QUICK)
    assert found["attitude_angle"] == pytest.approx(-math.atan(0.1), abs=1e-4)
    assert found["torque"] == pytest.approx(1e3 * 0.05 * math.sin(math.atan(0.1)), rel=1e-3)
    assert (found["load"], found["contact_share"]) == pytest.approx((1e3, 1), rel=1e-4)


def test_the_force_on_a_journals_tilting_pad_passes_through_its_pivot():
    """A line at the angle of friction from the face meets the pivot, 20 mm behind it, by the law of sines."""
    changes = {"model": {"film_temperature": "constant"}, "operation.speed": "1e-6 rpm", "mesh.width": 2}
    changes |= {"pad.roughness": "Rq 0.2 um", "operation.load": "1 kN"} | QUICK
    result = registry.run(padfilm.load("journal-fillon", changes)).result
    loads = result.pad.reynolds.areas * result.flow.contact
    ahead = -np.average(result.domain.plan.flat[0], weights=loads) / 0.05
    assert ahead == pytest.approx(math.atan(0.1) - math.asin(math.sin(math.atan(0.1)) * 50 / 70), rel=5e-3)


def test_the_frictions_heat_crosses_the_pad():
    """With an insulated collar and next to no oil, the pad is a slab under the flux f·p·U."""
    found = conserves(flattened(solved(SLIDER, WARM | {"operation.speed": "0.01 m/s"})))
    flux = 0.1 * 4e5 / LENGTH * 0.01
    assert found["heat.to_pad"] == pytest.approx(flux * LENGTH, rel=0.01)
    assert found["pad_peak_temperature"] - CELSIUS - 40 == pytest.approx(flux * 0.02 / 50, rel=0.01)


def test_in_the_averaged_model_the_frictions_heat_warms_only_the_bath():
    oil = {"viscosity": f"{VISCOSITY} Pa*s", "density": "1000 kg/m^3", "specific_heat": "2000 J/(kg*K)"}
    changes = {"oil": oil, "model.film_temperature": "averaged", "operation.speed": "0.01 m/s"}
    changes |= {"operation.supply_temperature": "40 C", "operation.supply_flow": "1e-4 m^2/s"}
    found = conserves(flattened(summary := solved(SLIDER, changes)))
    assert found["heat.to_faces"] == pytest.approx(0.1 * 4e5 * 0.01)
    assert found["bath_temperature"] - CELSIUS - 40 == pytest.approx(found["power_loss"] / (2e6 * 1e-4), rel=1e-4)
    assert warned(summary, "which the averaged model lacks")


def test_a_bonded_layer_and_its_asperities_are_springs_in_series():
    """So soft a layer yields many times as far as they do. With no Poisson's ratio it is a bed of columns."""
    soft = {"pad.material": None, "pad.conductivity": "1 W/(m*K)", "pad.thickness": "2 mm", "pad.support": "bonded"}
    soft |= {"pad.youngs_modulus": "1 GPa", "pad.poisson_ratio": 0, "pad.expansion": "0 1/K", "contact.factor": 0.01}
    found = solved(SLIDER, WARM | soft | {"film.depth": "8 um"})
    stiffness, compliance = 0.01 / (1 / 1e9 + 0.91 / 210e9), 2e-3 / 1e9
    ratios = np.linspace(-3, 8, 2001)  # of the gap, and then what it would be without the pressure
    pressures = stiffness * moment(ratios)
    unpressed, taper = SIGMA * ratios - compliance * pressures, np.linspace(0, 8e-6, 2001)
    height = brentq(lambda low: np.interp(low + taper, unpressed, pressures).mean() * LENGTH - 4e5, -5e-5, 0)
    assert found["peak_contact_pressure"] == pytest.approx(np.interp(height, unpressed, pressures), rel=0.02)


@pytest.mark.parametrize("model", ["constant", "averaged", "resolved"])
@pytest.mark.parametrize("pivot", ["50 %", "60 %"])
def test_a_flat_tilting_pad_balances_from_rest_to_full_speed(model, pivot):
    changes = ROUGH | QUICK | {"model.film_temperature": model, "pad.pivot.position": pivot}
    speeds = (0, 1.5e-3, 0.05, 15) if pivot == "60 %" else (0, 1.5e-3, 0.05)
    found = [solved("slider-tilting", changes | {"operation.speed": f"{each} m/s"}) for each in speeds]
    assert [each["load"] for each in found] == pytest.approx([280487] * len(speeds))
    assert found[0]["contact_share"] == pytest.approx(1) and (pivot == "50 %" or found[-1]["contact_share"] == 0)


@pytest.mark.slow
@pytest.mark.parametrize("case", ["thrust-centre", "thrust-peek", "thrust-cad", "thrust-misaligned", "thrust-jacked"])
@pytest.mark.parametrize("rpm", [0, 0.3, 10, 3000])
def test_thrust_bearings_carry_their_load_at_every_speed(case, rpm):
    changes = ROUGH | QUICK | {"operation.speed": f"{rpm} rpm"}
    changes |= {"recesses[0].feed.flow": "0 L/min"} if case == "thrust-jacked" else {}
    loaded = padfilm.load(case, changes)
    found = flattened(padfilm.solve(loaded).summary)
    assert found["load"] == pytest.approx(loaded.quantities["operation.load"].value, rel=1e-5)
    assert rpm or found["contact_share"] == pytest.approx(1)
    if rpm and "heat.generated" in found:
        conserves(found)


@pytest.mark.slow
@pytest.mark.parametrize("rpm", [0, 3, 100])
@pytest.mark.parametrize("case", ["journal-fillon", "journal-ferron", "journal-lined", "journal-textbook"])
def test_journals_carry_their_load_at_every_speed(case, rpm):
    changes = {"pad.roughness" if case == "journal-fillon" else "sleeve.roughness": "Ra 0.6 um"}
    changes |= {"sleeve.layers": [{"thickness": "2 mm", "material": "PEEK"}]} if case == "journal-lined" else {}
    loaded = padfilm.load(case, changes | QUICK | {"operation.speed": f"{rpm} rpm"})
    found = flattened(padfilm.solve(loaded).summary)
    assert found["load"] == pytest.approx(loaded.quantities["operation.load"].value, rel=1e-5)
    assert found.get("heat.imbalance", 0) < 1e-6


def test_a_slow_shafts_stiffness_is_the_slope_between_whole_solves():
    base = {"operation.speed": "3 rpm", "dynamics.frequencies": "0 Hz", "mesh": {"along": 48, "width": 4}} | QUICK

    def at(x, y):
        return solved("journal-rough", base | {"operation.load": [f"{x} N", f"{y - 1e4} N"]})

    def place(found):
        return np.array([found["position"]["x"], found["position"]["y"]])

    compliance = np.transpose([place(at(x, y)) - place(at(-x, -y)) for x, y in ((200, 0), (0, 200))]) / 400
    (own,) = at(0, 0)["coefficients"]
    found = np.linalg.inv([[own["kxx"], own["kxy"]], [own["kyx"], own["kyy"]]])
    assert found == pytest.approx(compliance, rel=0.03, abs=0.01 * compliance[1, 1])


def test_every_bearing_that_turns_has_a_torque():
    assert solved("disc", {"operation.torque": "8 N*m"})["torque"] == pytest.approx(8)
    thrust = solved("thrust", COARSE | {"model.film_temperature": "constant"})
    assert thrust["torque"] == pytest.approx(thrust["power_loss"] / (100 * math.pi))
    walls = {"sleeve": {"face": {"temperature": "50 C"}}, "shaft": {"face": "insulated"}}
    petroff = {"kind": "journal", "geometry": {"diameter": "0.1 m", "length": "0.1 m", "radial_clearance": "0.1 mm"}}
    petroff |= {"operation": {"speed": "-100 rad/s"}, "oil": {"viscosity": "0.02 Pa*s", "conductivity": "0.1 W/mK"}}
    assert solved(petroff | walls)["torque"] == pytest.approx(math.tau * 0.02 * 100 * 0.05**3 * 0.1 / 1e-4)


@pytest.mark.parametrize(
    ("text", "rq"),
    [
        ("Ra 0.8 um", 1.0),
        ("rq=0,8µm", 0.8),
        ("R_a: 0.8 μm", 1.0),
        ("32 µin Ra", 1.016),
        ("800 nm (RMS)", 0.8),
        ("CLA 32 microinch", 1.016),
    ],
)
def test_a_roughness_is_read_as_it_is_written(text, rq):
    assert padfilm.load(SLIDER, {"pad.roughness": text}).bearing.bearing.roughness.pad == pytest.approx(1e-6 * rq)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pad.roughness": "0.8 um"}, 'pad.roughness: .*"Rq 0.8 um", or "Ra 0.8 um"'),
        ({"pad.roughness": 0.8}, "pad.roughness: .*its measure and its unit"),
        ({"pad.roughness": "Ra 0.8"}, "pad.roughness: .*no unit"),
        ({"pad.roughness": "Rz 4 um"}, "pad.roughness: .*no fixed ratio"),
        ({"collar.roughness": "Rq -1 um"}, "collar.roughness: .*negative"),
        ({"pad.roughness": "Rq 0 um", "collar.roughness": None}, "pad.roughness: both faces"),
        ({"contact.factor": 0}, "contact.factor: .*above zero"),
        ({"pad.roughness": None, "collar.roughness": None}, "operation.speed: .*pad.roughness"),
    ],
)
def test_what_is_no_roughness_is_refused(changes, words):
    with pytest.raises(padfilm.CaseError, match=words):
        padfilm.load(SLIDER, changes)


def test_the_asperities_take_the_layer_at_the_film_and_a_material_is_no_thermal_data():
    assert "thermal data" in " ".join(padfilm.load(SLIDER, {"model": None}).warnings)
    assert "supply_temperature" in refusal(SLIDER, {"model": None, "pad.conductivity": "50 W/mK"})
    case = padfilm.load("thrust-peek", ROUGH)
    assert case.bearing.bearing.roughness.modulus == pytest.approx(1 / ((1 - 0.38**2) / 3.7e9 + 0.91 / 210e9))
    assert not case.warnings
    assert any("collar.material" in each for each in padfilm.load(SLIDER, {"collar.material": None}).warnings)


@pytest.mark.slow
def test_a_sweep_and_a_search_find_the_same_lift_off():
    case = overridden(SLIDER, {"pad.pivot.position": "60 %", "pad.thickness": "20 mm"})
    found = padfilm.find(case, vary="operation.speed=0 m/s..1 m/s", until="film_ratio = 3")
    speed = float(found["inputs"]["operation.speed"].split()[0])
    assert found["results"]["min_film"] == pytest.approx(3 * SIGMA, rel=1e-3)
    touching = padfilm.find(case, vary="operation.speed=0 m/s..1 m/s", until="contact_share = 1 %")
    assert touching["results"]["contact_share"] == pytest.approx(0.01, rel=1e-3)
    sweep = padfilm.sweep(case | {"sweep": {"operation.speed": ["0 m/s", "50 mm/s", "0.2 m/s", "1 m/s"]}})
    assert f"is near {speed:.2g} m/s" in sweep_text(sweep, registry.FIGURES)


def test_a_search_may_vary_a_roughness():
    ratio = resting_ratio(4e5 / LENGTH)
    found = padfilm.find(SLIDER, vary="pad.roughness=Ra 0.1 um..Ra 3 um", until=f"min_film = {2 * ratio} um")
    assert found["inputs"]["pad.roughness"].endswith("um Ra")
    assert 1.25 * float(found["inputs"]["pad.roughness"].split()[0]) == pytest.approx(math.sqrt(4 - 0.36), rel=1e-3)


@pytest.mark.slow
def test_the_files_show_the_contact(tmp_path):
    padfilm.solve(padfilm.load(SLIDER, WARM)).write(tmp_path / "run")
    rows = list(csv.DictReader((tmp_path / "run" / "faces.csv").read_text("utf-8-sig").splitlines()))
    assert [float(each["contact_pressure [Pa]"]) for each in rows] == pytest.approx([4e5 / LENGTH] * len(rows))
    assert all(b"contact_pressure" in (tmp_path / "run" / name).read_bytes() for name in ("field.vtu", "film.vtu"))
    assert "Nothing wears in" in (tmp_path / "run" / "report.html").read_text("utf-8")
    speeds = {"sweep": {"operation.speed": ["0 m/s", "0.01 m/s", "1 m/s"]}}
    padfilm.sweep(overridden(SLIDER, {"pad.pivot.position": "60 %"}) | speeds, out=tmp_path / "sweep")
    assert (tmp_path / "sweep" / "stribeck.png").exists()
