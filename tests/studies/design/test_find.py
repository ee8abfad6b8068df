"""Searches, against closed forms and against sweeps."""

import itertools
import json
import math

import numpy as np
import pytest
from helpers import ROOT, command, solved

import padfilm
from padfilm.studies.design.searches import Root, least

COARSE = {"mesh.along": 6, "mesh.width": 4, "mesh.film": 3, "mesh.solid": 2, "model.error_estimate": False}
LENGTH, SPEED, MU, FILM = 0.08, 15.0, 0.02, 30e-6
SLIDER = {
    "kind": "slider",
    "geometry": {"length": "80 mm"},
    "operation": {"speed": "15 m/s", "supply_temperature": "45 degC"},
    "film": {"inlet_thickness": "54 um", "outlet_thickness": "30 um"},
    "oil": {"grade": "ISO VG 46", "viscosity": "20 mPa*s", "law": "constant"},
    "pad": {"face": "insulated"},
    "collar": {"face": "insulated"},
    "mesh": {"along": 24, "film": 4},
    "model": {"error_estimate": False},
}
INLET = "film.inlet_thickness"


def number(found, key):
    return float(found["inputs"][key].split()[0])


def wedge_load(ratio):
    return 6 * MU * SPEED * (LENGTH / FILM / (ratio - 1)) ** 2 * (math.log(ratio) - 2 * (ratio - 1) / (ratio + 1))


def test_the_plane_slider_carries_most_at_a_ratio_of_2_189():
    found = padfilm.find(SLIDER, f"{INLET}=35 um..150 um", most="load")
    assert number(found, INLET) / 30 == pytest.approx(2.189, rel=2e-3)
    assert found["notes"] == []


def test_rayleighs_step():
    step = padfilm.load(SLIDER, {"film.shape": "step", "film.land": "50 %"})
    found = padfilm.find(step, {INLET: ("35 um", "100 um"), "film.land": ("10 %", "70 %")}, most="load")
    assert number(found, INLET) / 30 == pytest.approx(1.866, rel=2e-3)
    assert 100 - number(found, "film.land") == pytest.approx(71.8, abs=0.15)
    assert found["solves"] < 49


@pytest.mark.parametrize(
    ("vary", "ratio"), [(f"{INLET}=31..60 um", 1.3), (f"{INLET}=0.07 mm..300 um", 5), (f"{INLET}=10 um..60 um", 1.02)]
)
def test_a_target_is_met_on_either_side_of_the_summit(vary, ratio):
    found = padfilm.find(SLIDER, vary, until=f"load = {wedge_load(ratio)} N/m")
    assert solved(SLIDER, found["inputs"])["max_film"] == pytest.approx(ratio * FILM, rel=1e-3)


def test_a_bracket_is_found():
    found = padfilm.find(SLIDER, "operation.speed", until=f"load = {wedge_load(1.8) / 20e3} kN/m")
    assert number(found, "operation.speed") == pytest.approx(SPEED / 20, rel=1e-3)
    assert found["solves"] <= 10


@pytest.mark.parametrize(
    ("name", "key", "value", "figure", "unit"),
    [
        ("thrust", "operation.load", "90 kN", "min_film", "m"),
        ("thrust", "operation.carry_over", "0.17", "sensor_temperature", "K"),
        ("thrust-bath", "operation.supply_flow", "11 L/min", "bath_temperature", "K"),
        ("roll-shoe", "oil.viscosity_factor", "1.7", "power_loss", "W/m"),
    ],
)
def test_the_input_behind_a_result_is_recovered(name, key, value, figure, unit):
    case = padfilm.load(name, COARSE if "thrust" in name else {"model.error_estimate": False})
    target = solved(case.document, {key: value})[figure]
    found = padfilm.find(case, key, until=f"{figure} = {target} {unit}")
    assert number(found, key) == pytest.approx(float(value.split()[0]), rel=1e-3)
    assert found["solves"] <= 10


def test_a_limit_binds_and_a_bound_is_named():
    limit = f"load > {wedge_load(1.5)} N/m"
    found = padfilm.find(SLIDER, f"{INLET}=35 um..100 um", least="flow", keep=limit)
    assert number(found, INLET) == pytest.approx(45, rel=1e-3)
    assert found["results"]["load"] >= wedge_load(1.5)
    assert "binds" in found["notes"][0]
    found = padfilm.find(SLIDER, f"{INLET}=35 um..50 um", most="load")
    assert found["inputs"] == {INLET: "50 um"}
    assert "upper bound" in found["notes"][0]


def test_a_target_out_of_reach_says_how_near_it_came(tmp_path):
    with pytest.raises(
        padfilm.SolveError, match=rf"nearest is load = {wedge_load(2.189) // 1e3:.0f}\.. kN/m, at {INLET} = 65\."
    ):
        padfilm.find(SLIDER, f"{INLET}=35 um..150 um", until="load = 1 MN/m")
    with pytest.raises(padfilm.SolveError, match="keeps load > 1 MN/m"):
        padfilm.find(SLIDER, f"{INLET}=35 um..50 um", least="flow", keep="load > 1 MN/m")
    done = command("find", "bai-4", "--vary", "film.thickness=1 mil..2 mil", "--until", "peak_temperature = 1 K")
    assert (done.returncode, done.stdout) == (1, "")
    assert "out of reach" in done.stderr


@pytest.mark.parametrize(
    ("vary", "asked", "words"),
    [
        ("operation.sped", {"until": "load = 1 N/m"}, "Did you mean speed"),
        ("operation.sped=1..2 m/s", {"most": "load"}, "Did you mean speed"),
        ("operation.speed", {"until": "min_flim = 1 um"}, "Did you mean min_film"),
        ("operation.speed", {"until": "eccentricity = 0.5"}, "this case has no such result"),
        ("operation.speed", {"until": "min_film = 15"}, "no unit"),
        ("operation.speed", {"until": "load = 15 kN"}, "a force per width is needed. Give it in a unit like kN/m"),
        ("operation.speed", {"until": "min_film = 15 MN/N"}, "a length is needed"),
        ("operation.speed", {"until": "load > 15 kN/m"}, "write it like"),
        ("operation.speed", {"most": "load"}, "needs its range"),
        ("operation.speed=1..1 m/s", {"most": "load"}, "two different"),
        ("operation.speed=1 m/s..2 kg", {"most": "load"}, "not a unit of that"),
        ("mesh.along=4..8", {"most": "load"}, "Sweep a count"),
        ("operation.supply_flow", {"until": "load = 1 N/m"}, "no value of it"),
        ("operation.speed", {}, "Say what to find"),
    ],
)
def test_refusals(vary, asked, words):
    with pytest.raises(padfilm.CaseError, match=words):
        padfilm.find(SLIDER, vary, **asked)


def test_an_interrupted_search_goes_on_and_its_case_runs(tmp_path):
    def stop(text):
        if text.startswith("point 4"):
            raise KeyboardInterrupt

    asked = {"vary": f"{INLET}=35 um..150 um", "most": "load"}
    with pytest.raises(KeyboardInterrupt):
        padfilm.find(SLIDER, **asked, out=tmp_path, progress=stop)
    found, whole = padfilm.find(SLIDER, **asked, out=tmp_path), padfilm.find(SLIDER, **asked)
    assert (found["inputs"], found["solves"]) == (whole["inputs"], whole["solves"] - 3)
    assert solved(tmp_path / "found.toml")["load"] == pytest.approx(found["results"]["load"], rel=1e-9)
    assert {"report.html", "search.png", "find.json"} <= {each.name for each in tmp_path.iterdir()}


def test_the_found_case_takes_its_files_along(tmp_path):
    source = next(path for path in sorted((ROOT / "meshes").glob("*.toml")) if ".msh" in path.read_text("utf-8"))
    arguments = ("--vary", "operation.supply_temperature", "--until", "peak_temperature = 200 degF")
    done = command(
        "find", str(source), *arguments, "--set", "model.error_estimate=false", "--json", "--out", str(tmp_path)
    )
    assert json.loads(done.stdout)["solves"] <= 10
    assert solved(tmp_path / "found.toml")["peak_temperature"] == pytest.approx(366.483, abs=0.01)


@pytest.mark.parametrize("start", [0.0, 0.5, 0.95])
def test_a_root_beside_a_hole(start):
    root = Root(lambda u: None if u > 0.62 or 0.3 < u < 0.52 else u**3 - 0.6**3, 0, 1)
    assert root.search(start, [0, 0.25, 0.5, 0.55, 1]) == pytest.approx(0.6, abs=3e-4)


@pytest.mark.parametrize("seed", range(24))
def test_the_optimiser_beats_a_sweep_among_ridges_holes_and_limits(seed):
    random, seen = np.random.default_rng(seed), []
    centre, start, mix = random.uniform(0.1, 1.1, 2), random.random(2), random.normal(size=(2, 2)) / 3 + np.eye(2)
    wall, tilt = random.uniform(0.05, 0.45), random.uniform(-0.3, 0.3)

    def costs(x):
        a, b = mix @ (x - centre)
        if seed % 2 and x[0] + tilt * (x[1] - 0.5) < wall:
            return None
        seen.append(np.array([a**2 + (abs(b) / 2 if seed % 3 else b**2), *([1.2 - x.sum()] if seed % 4 > 1 else [])]))
        return seen[-1]

    def best():
        return min(each[0] for each in seen if (each[1:] >= 0).all())

    least(costs, start, seed % 4 > 1)
    found, solves = best(), len(seen)
    seen.clear()
    list(map(costs, np.array(list(itertools.product(np.linspace(0, 1, 7), repeat=2)))))
    assert solves < 49
    assert found <= best() + 1e-4


def test_the_report_says_that_a_search_found_its_point(tmp_path):
    padfilm.find(SLIDER, "operation.speed", until="load = 300 kN/m", keep="min_film > 20 um", out=tmp_path)
    verdict = (tmp_path / "report.html").read_text("utf-8").partition("</section>")[0]
    assert "A search found this point. It varied operation.speed until load = 300 kN/m, keeping min_film" in verdict
