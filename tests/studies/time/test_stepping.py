"""Bearings that warm, against closed forms and their own steady states."""

import math
import re

import numpy as np
import pytest
from helpers import CELSIUS, COARSE, DATA, solved, warned
from starts import start_or_stop

import padfilm
from padfilm.bearing.faults import Lost
from padfilm.bearing.moments import Meshed
from padfilm.case.parts.schedule import Curve, Schedule
from padfilm.case.units.quantities import FORCE
from padfilm.solver.fixed_point import Anderson
from padfilm.studies.proof.verify_time import BATH, SLAB, bath_rise, slab_face
from padfilm.studies.time.pace import Pace

STEEL = {"pad.material": "steel", "pad.conductivity": None, "mesh": {"along": 16, "film": 8, "solid": 6}}
SMALL = {"model.error_estimate": False, "mesh": {"along": 6, "width": 3, "film": 4, "solid": 3}}


def column(found, *keys):
    rows = found["history"]
    for key in keys:
        rows = [row[key] for row in rows]
    return np.array(rows)


def test_steps_land_on_every_corner_and_leave_no_sliver():
    load = Curve(np.array([0.0, 7.0, 7.0001, 31.0]), np.array([1.0, 2.0, 5.0, 1.0]), FORCE)
    pace, times = Pace(Schedule(50.0, {"operation.load": load}, times=(3.3,))), [0.0]
    while not pace.done:
        pace.advance(0.1)
        times.append(pace.time)
    assert {3.3, 7.0, 7.0001, 31.0, 50.0} <= set(times)
    steps = np.delete(np.diff(times), times.index(7.0))
    assert steps.min() > 0.05 and steps.max() <= 5 and (steps[1:] / steps[:-1]).max() <= 2 + 1e-9


@pytest.mark.slow
def test_the_steps_estimate_bounds_their_error_on_a_slab_and_falls_with_the_tolerance():
    worst = []
    for tolerance in ("0.25 K", "0.05 K"):
        found = padfilm.transient(SLAB, overrides={"transient.tolerance": tolerance})
        exact = np.array([slab_face(time) for time in column(found, "time")[1:]])
        error = np.abs(column(found, "pad_peak_temperature")[1:] - CELSIUS - 20 - exact)
        assert (error <= column(found, "error_estimate", "pad_peak_temperature")[1:] + 0.01).all()
        worst.append(column(found, "step_errors", "pad_peak_temperature").max())
        assert error.max() < worst[-1] < 5 * error.max()
    assert worst[1] < worst[0] / 3


def test_a_bath_stores_heat_by_its_volume():
    found = padfilm.transient(BATH)
    exact = np.array([bath_rise(time) for time in column(found, "time")])
    error = np.abs(column(found, "bath_temperature") - CELSIUS - 20 - exact)
    assert (error <= column(found, "error_estimate", "bath_temperature") + 1e-3).all() and error.max() < 1
    assert column(found, "heat", "stored_in_bath")[0] == pytest.approx(2e4 + 15 * 500, rel=1e-3)


@pytest.mark.parametrize("lasts", [0, 9])
def test_a_history_outlasts_the_mesh_that_it_is_compared_with(monkeypatch, tmp_path, lasts):
    solving, tasks = Meshed.solving, {}

    def failing(meshed, task, progress):
        tasks.setdefault(meshed, []).append(task)
        if meshed is next(iter(tasks)) and len(tasks[meshed]) > lasts:
            raise Lost
        return solving(meshed, task, progress)

    monkeypatch.setattr(Meshed, "solving", failing)
    found = padfilm.transient(BATH, out=tmp_path if lasts else None)
    assert "ended" not in found and warned(found, "There is no error estimate")
    assert bool(found["history"][0].get("error_estimate")) == bool(lasts)
    assert "error_estimate" not in found["history"][-1]
    exact = [bath_rise(time) for time in column(found, "time")]
    assert column(found, "bath_temperature") - CELSIUS - 20 == pytest.approx(exact, abs=1)


class Stalled(Anderson):
    def step(self, x, residual):
        return x


def test_a_moment_whose_secants_stall_is_found_by_relaxation(monkeypatch):
    """Seed 25 of the starts does stall, at 46 s, but takes minutes to get there."""
    averaged = {"model.film_temperature": "averaged", "model.error_estimate": False}
    steady = solved("slider-tilting", averaged | {"operation.load": "200 kN/m"})
    monkeypatch.setattr("padfilm.bearing.problem.new_accelerator", lambda _: Stalled())
    schedule = {"duration": "2 s", "operation.load": [["1 s", "100 kN/m"], ["1 s", "200 kN/m"]]}
    found = padfilm.transient("slider-tilting", overrides=averaged | {"transient": schedule})
    assert "ended" not in found and found["history"][-1]["min_film"] == pytest.approx(steady["min_film"], rel=2e-4)


def test_a_long_run_ends_at_the_steady_answer_of_its_last_inputs():
    changing = {
        "operation.speed": [["0 s", "3 m/s"], ["5 s", "12 m/s"]],
        "operation.supply_temperature": [["2 s", "25 degC"], ["20 s", "50 degC"]],
        "operation.load": [["9 s", "100 kN/m"], ["9 s", "200 kN/m"]],
    }
    schedule = {"duration": "2 h", "initial_temperature": "10 degC", "tolerance": "2 K", **changing}
    alone = STEEL | {"pad.pivot.position": "65 %", "model.error_estimate": False}
    found = padfilm.transient("slider-tilting", overrides=alone | {"transient": schedule})
    steady = solved("slider-tilting", alone | {key: rows[-1][1] for key, rows in changing.items()})
    last = found["history"][-1]
    assert last["min_film"] == pytest.approx(steady["min_film"], rel=2e-4)
    assert last["pad_peak_temperature"] == pytest.approx(steady["pad_peak_temperature"], abs=0.01)
    assert column(found, "heat", "imbalance").max() < 1e-4
    loads, times = column(found, "load"), column(found, "time")
    assert loads[times <= 9] == pytest.approx(1e5) and loads[times > 9] == pytest.approx(2e5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "changes"),
    [
        ("thrust-cad", {"pad.mesh.file": str(DATA / "pad-coarse.msh"), "mesh": {"film": 4, "solid": 3}}),
        ("thrust-elastic", {"pad.heights": ["5 um", *["0 um"] * 4, "-3 um"], "operation.misalignment": "0.05 mrad"}),
    ],
    ids=["meshed", "unequal"],
)
def test_a_cold_thrust_bearing_stores_heat_until_it_is_steady(case, changes):
    speeds = [["0 s", "1000 rpm"], ["5 s", "3000 rpm"]]
    schedule = {"duration": "1 h", "initial_temperature": "20 degC", "tolerance": "2 K", "operation.speed": speeds}
    found = padfilm.transient(case, overrides=SMALL | changes | {"transient": schedule})
    last, steady = found["history"][-1], solved(case, SMALL | changes)
    assert last["time"] == 3600 and last["min_film"] == pytest.approx(steady["min_film"], rel=2e-4)
    assert last["pad_peak_temperature"] == pytest.approx(steady["pad_peak_temperature"], abs=0.01)
    assert column(found, "heat", "imbalance").max() < 1e-4
    generated, stored = column(found, "heat", "generated"), column(found, "heat", "stored")
    assert generated == pytest.approx(column(found, "power_loss"), rel=1e-3)
    assert stored[0] > generated[0] and abs(stored[-1]) < 1e-4 * generated[-1]


@pytest.mark.slow
def test_all_pads_and_the_whole_collar_store_heat_once():
    """The runner all but rests, so the solids go from 20 °C to the 50 °C of all that is around them."""
    slow = {"operation.speed": "10 rpm", "operation.load": "100 N", "operation.supply_temperature": "50 degC"}
    schedule = {"duration": "20 min", "initial_temperature": "20 degC", "tolerance": "0.1 K"}
    found = padfilm.transient("thrust", overrides=SMALL | slow | {"transient": schedule})
    stored, ring = column(found, "heat", "stored"), math.pi * (0.1143**2 - 0.05715**2)
    capacity = ring * (0.04 * 7850 * 470 + 300 / 360 * (0.026 * 7850 * 470 + 0.002 * 7400 * 230))
    heat = np.diff(column(found, "time")) @ (stored[1:] + stored[:-1]) / 2
    assert heat == pytest.approx(30 * capacity, rel=0.02)


def test_a_solid_without_a_density_is_refused_by_name():
    with pytest.raises(padfilm.CaseError, match=r"pad\.density: it is missing, and a solid stores heat"):
        padfilm.transient(SLAB, overrides={"pad.density": None})


def test_smooth_faces_end_a_stop_where_the_film_gives_out():
    """Without heat the film goes as the root of the speed."""
    constant = {"model.film_temperature": "constant", "model.error_estimate": False}
    schedule = {"operation.speed": [["0 s", "10 m/s"], ["100 s", "0.001 m/s"]]}
    found = padfilm.transient("slider-tilting", overrides=constant | {"transient": schedule})
    speed = 10 * (1e-6 / found["history"][0]["min_film"]) ** 2
    assert found["ended"]["time"] == pytest.approx(100 * (10 - speed) / 9.999, abs=0.4)
    assert "below 1 µm" in found["ended"]["reason"] and not found["within_limits"]


@pytest.mark.slow
def test_a_backward_start_from_rest_on_jacking_oil_mirrors_a_forward_one():
    def films(sign, pivot):
        schedule = {
            "operation.speed": [["0 s", "0 rpm"], ["10 s", f"{sign}500 rpm"]],
            "recesses[0].feed.flow": [["8 s", "0.5 L/min"], ["8 s", "0 L/min"]],
        }
        changes = {"pad.pivot.angle": pivot, "recesses[0].along": pivot, "model.error_estimate": False}
        return column(padfilm.transient("thrust-jacked", overrides=changes | {"transient": schedule}), "min_film")

    forward = films("", "30 deg")
    assert 1e6 * forward[0] == pytest.approx(12.3, abs=0.3)
    assert films("-", "20 deg") == pytest.approx(forward, rel=1e-3)


@pytest.mark.slow
def test_a_cold_journal_loses_clearance_until_its_housing_follows():
    found = padfilm.transient("journal-cold-start", overrides=COARSE | {"transient.duration": "40 min"})
    times, clearance = column(found, "time"), column(found, "hot_clearance")
    assert column(found, "housing_temperature") - CELSIUS == pytest.approx(40 - 20 * np.exp(-times / 300), abs=0.3)
    assert clearance[-1] == pytest.approx(solved("journal-fillon", COARSE)["hot_clearance"], rel=2e-3)
    assert clearance.min() < 0.9 * clearance[-1] and 30 < found["worst"]["hot_clearance"]["time"] < 300


@pytest.mark.slow
def test_a_tight_one_seizes_and_keeps_its_history():
    tight = {
        "geometry.radial_clearance": "35 um",
        "transient.operation.speed": [["0 s", "1000 rpm"], ["5 s", "9000 rpm"]],
    }
    found = padfilm.transient("journal-cold-start", overrides=COARSE | tight)
    assert "seizes" in found["ended"]["reason"] and not found["within_limits"]
    assert found["history"][-1]["time"] == found["ended"]["time"] < 120
    assert found["history"][-1]["hot_clearance"] < 35e-6 / 2


@pytest.mark.slow
def test_an_overload_of_a_tight_but_steady_journal_is_no_seizure():
    schedule = {"duration": "3 s", "operation.load": [["1 s", "5 kN"], ["1 s", "900 kN"]]}
    tight = {"geometry.radial_clearance": "38 um", "operation.speed": "2000 rpm", "transient": schedule}
    found = padfilm.transient("journal-fillon", overrides=SMALL | tight)
    assert found["history"][-1]["hot_clearance"] < 38e-6 / 2
    assert found["ended"]["time"] == 1 and found["ended"]["reason"].startswith("The load would thin the film")


@pytest.mark.slow
@pytest.mark.parametrize("estimate", [False, True])
def test_a_brief_whirl_is_not_passed_over(estimate):
    """Three lobes whirl only while a load that swings across them lies on the middle of one."""
    lobes = {
        "geometry.pads": 3,
        "geometry.arc": "100 deg",
        "dynamics.mass": "1000 kg",
        "mesh": {"along": 39, "width": 6},
    }
    lobes["model"] = {"film_temperature": "constant", "error_estimate": estimate}
    assert not solved("journal-two-groove", lobes | {"operation.load": ["0.06 kN", "-4 kN"]})["within_limits"]
    schedule = {"operation.load.x": [["0 s", "20 kN"], ["10 s", "-18 kN"]], "operation.load.y": "-4 kN"}
    found = padfilm.transient("journal-two-groove", overrides=lobes | {"operation.load": None, "transient": schedule})
    assert found["worst"]["whirl.log_decrement"]["value"] < 0 and not found["within_limits"]


def test_a_cold_start_with_nothing_to_store_heat_says_so():
    found = padfilm.transient(BATH, overrides={"operation.bath_volume": None, "model.error_estimate": False})
    assert warned(found, "transient.initial_temperature: nothing in this case stores heat")


def test_after_its_pump_trips_a_bath_stores_all_the_heat():
    trip = {"housing": None, "transient.operation.supply_flow": [["30 s", "12 L/min/m"], ["30 s", "0 L/min/m"]]}
    found = padfilm.transient(BATH, overrides=trip | {"model.error_estimate": False, "transient.duration": "100 s"})
    bath = dict(zip(column(found, "time"), column(found, "bath_temperature"), strict=True))
    assert bath[100] - bath[30] == pytest.approx(2e4 * 70 / (850 * 2000 * 0.03), rel=2e-3)


def test_the_hot_spot_that_a_slow_runner_hides_is_told():
    """A plane slider's collar is resolved along the motion, and so shows what a wide one's would hide."""
    rough = STEEL | {"pad.roughness": "Rq 1 um", "collar.roughness": "Rq 0.5 um", "collar.material": "steel"}
    rough |= {"operation.speed": "0.1 m/s", "oil": {"grade": 10}, "pad.pivot": None, "model.error_estimate": False}
    rough |= {"film": {"shape": "taper", "depth": "40 um"}}
    plane = solved("slider-tilting", rough | {"operation.load": "500 kN/m"})
    wide = solved(
        "slider-tilting",
        rough | {"operation.load": "500 kN", "geometry.width": "1 m", "mesh": SMALL["mesh"] | {"along": 15}},
    )
    told = float(re.search(r"up to about ([\d.]+) K hotter", " ".join(wide["warnings"]))[1])
    assert 1 < told / (plane["pad_peak_temperature"] - wide["pad_peak_temperature"]) < 4


@pytest.mark.slow
def test_a_sleeve_comes_to_a_rest_in_which_no_oil_flows():
    coarse = {"model.error_estimate": False, "mesh": {"along": 10, "width": 5, "film": 6, "solid": 3}}
    found = padfilm.transient(start_or_stop(43), overrides=coarse)
    assert "ended" not in found and found["history"][-1]["contact_share"] == pytest.approx(1)
