"""Studies judged by the limits. At a constant viscosity, a given wedge's load and loss go as powers of its speed."""

import csv
import json
import math
import re

import numpy as np
import pytest
import tomli_w
from helpers import solved
from typer.testing import CliRunner

import padfilm
from padfilm.cli import app
from padfilm.kinds.registry import FIGURES
from padfilm.output.text.studies import search_text, sensitivity_text
from padfilm.output.text.sweep import sweep_text
from padfilm.studies.design.searches import farthest

SPEED, DECREMENT = "operation.speed", "whirl.log_decrement"
WEDGE = {
    "kind": "slider",
    "geometry": {"length": "80 mm"},
    "operation": {"speed": "15 m/s"},
    "film": {"inlet_thickness": "60 um", "outlet_thickness": "30 um"},
    "oil": {"viscosity": "20 mPa*s"},
    "mesh": {"along": 24},
    "model": {"error_estimate": False, "film_temperature": "constant"},
}
# At 1 m/s, with a film ratio of 2
LOAD = 6 * 0.02 * (0.08 / 30e-6) ** 2 * (math.log(2) - 2 / 3)
LOSS = 0.02 * 0.08 / 30e-6 * (4 * math.log(2) - 2)
# Both are met from 10 to 20 m/s.
WINDOW = WEDGE | {"limits": {"load": f"> {10 * LOAD} N/m", "power_loss": f"< {400 * LOSS} W/m"}}
JOURNAL = {"model": {"film_temperature": "constant", "error_estimate": False}, "mesh": {"along": 24, "width": 4}}


def rows_of(table):
    return [each for each in table.splitlines() if re.match(r"\d  ", each)]


def number(found, key=SPEED):
    return float(found["inputs"][key].split()[0])


@pytest.mark.parametrize("start", [3, 15, 60])
@pytest.mark.parametrize(("flag", "edge", "binding"), [("most", 20, "power_loss <"), ("least", 10, "load >")])
def test_an_input_goes_as_far_as_all_limits_allow(start, flag, edge, binding):
    found = padfilm.find(WINDOW, SPEED, keep="limits", overrides={SPEED: f"{start} m/s"}, **{flag: SPEED})
    assert number(found) == pytest.approx(edge, rel=1e-3)
    assert found["within_limits"] and binding in found["notes"][0]
    assert found["solves"] <= 14


def test_a_result_is_best_within_the_limits_and_the_answer_tells_the_verdict():
    kept = padfilm.find(WINDOW, f"{SPEED}=5..40 m/s", most="flow", keep="limits")
    assert number(kept) == pytest.approx(20, rel=1e-3)
    assert "Every limit is met here" in search_text(kept, FIGURES)
    free = padfilm.find(WINDOW, f"{SPEED}=5..40 m/s", most="flow")
    assert (number(free), free["within_limits"]) == (40, False)
    (line,) = (each for each in search_text(free, FIGURES).splitlines() if "not met:" in each)
    assert line.split()[:2] == ["power_loss", "<"]


@pytest.mark.parametrize("start", [7, 12, 18, 31])
def test_a_target_that_is_a_limit_is_met_on_its_safe_side(start):
    target = f"power_loss = {400 * LOSS} W/m"
    found = padfilm.find(WINDOW, SPEED, until=target, overrides={SPEED: f"{start} m/s"})
    assert found["within_limits"] and number(found) == pytest.approx(20, rel=1e-3)


@pytest.mark.parametrize("start", [0.05, 0.2, 0.7, 3])
def test_so_is_one_that_is_a_limit_in_another_measure(start):
    rough = {"pad.roughness": "Rq 1 um", "collar.roughness": "Rq 0.5 um", "pad.material": "steel"}
    rough |= {"collar.material": "steel", "model": {"film_temperature": "constant", "error_estimate": False}}
    found = padfilm.find("slider-tilting", SPEED, until="film_ratio = 3", overrides=rough | {SPEED: f"{start} m/s"})
    assert found["within_limits"] and found["results"]["film_ratio"] == pytest.approx(3, rel=1e-3)


def test_limits_that_cannot_be_kept():
    with pytest.raises(padfilm.SolveError, match="breaks the limit power_loss <"):
        padfilm.find(WINDOW, SPEED, until=f"load = {25 * LOAD} N/m", keep="limits")
    with pytest.raises(padfilm.SolveError, match=r"No point tried keeps .* The nearest is power_loss"):
        padfilm.find(WINDOW, f"{SPEED}=25..40 m/s", most=SPEED, keep="limits")
    with pytest.raises(padfilm.CaseError, match="nothing holds it back"):
        padfilm.find(WINDOW, SPEED, most=SPEED)
    with pytest.raises(padfilm.CaseError, match="no limit applies"):
        padfilm.find("journal", SPEED, most=SPEED, keep="limits")
    with pytest.raises(padfilm.CaseError, match=r"limits\.crown: this case has no such result"):
        padfilm.find(WINDOW, SPEED, most=SPEED, keep="limits", overrides={"limits.crown": "< 1 um"})


def test_a_bound_that_moves_with_the_input():
    """Trumpler's least film grows with the diameter."""
    changes = JOURNAL | {"operation.load": "60 kN", "dynamics.mass": "1 kg"}
    key = "geometry.diameter"
    found = padfilm.find("journal-two-groove", key, least=key, keep="limits", overrides=changes)
    assert number(found, key) < 95
    assert found["results"]["min_film"] == pytest.approx(5e-6 + 4e-8 * number(found, key), rel=1e-3)


def test_the_edge_of_what_can_be_solved_ends_the_way():
    seen = []
    assert farthest(lambda u: None if u > 0.7 else seen.append(u) or 1.0, -5, 0, 5, [])
    assert max(seen) == pytest.approx(0.7, abs=0.01)


def test_the_threshold_speed_is_where_the_mass_is_critical():
    """The search starts at a speed at which no mass whirls."""
    changes = JOURNAL | {SPEED: "300 rpm", "dynamics.mass": "1000 kg"}
    assert "critical_mass" not in solved("journal-two-groove", changes)["whirl"]
    found = [
        padfilm.find("journal-two-groove", SPEED, overrides=changes, **asked)
        for asked in (
            {"until": f"{DECREMENT} = 0"},
            {"until": "whirl.critical_mass = 1000 kg"},
            {"most": SPEED, "keep": "whirl.critical_mass > 1000 kg"},
        )
    ]
    speed = number(found[0])
    assert list(map(number, found)) == pytest.approx([speed] * 3, rel=1e-3) and found[0]["within_limits"]
    below, above = (solved("journal-two-groove", changes | {SPEED: f"{each * speed} rpm"}) for each in (0.999, 1.001))
    assert below[DECREMENT] > 0 > above[DECREMENT]


def test_where_no_mass_whirls_any_limit_on_the_critical_mass_is_kept():
    asked = {"most": SPEED, "keep": "whirl.critical_mass > 1000 kg", "overrides": JOURNAL}
    found = padfilm.find("journal-two-groove", f"{SPEED}=250..350 rpm", **asked)
    assert number(found) == 350 and "whirl.critical_mass = none" in search_text(found, FIGURES)


def test_the_varied_key_may_complete_the_case():
    lacking = {SPEED: None, "oil.viscosity": "40 mPa*s"}
    found = padfilm.find(WEDGE, f"{SPEED}=1..30 m/s", until=f"load = {16 * LOAD} N/m", overrides=lacking)
    assert number(found) == pytest.approx(8, rel=1e-3)
    ends = {SPEED: ["6 m/s", "10 m/s"], "oil.viscosity_factor": [1, 2]}
    found = padfilm.sensitivity(WEDGE, ends, overrides=lacking, jobs=1)
    assert [found["results"]["load"], *found["range"]["load"]] == pytest.approx(LOAD * np.array([16, 12, 40]), rel=1e-3)
    assert "the middle of its range" in found["warnings"][0]


def test_only_the_worst_combination_crosses_a_limit():
    """The mean pressure is no main figure, and joins the range for its limit."""
    case = WEDGE | {"limits": {"mean_pressure": f"< {19 * LOAD / 0.08} Pa", "load": "> 1 N/m"}}
    found = padfilm.sensitivity(case, {SPEED: ["12 m/s", "18 m/s"], "oil.viscosity_factor": [0.9, 1.1]}, jobs=1)
    crossed = {each["result"]: each for each in found["limits"] if each["crossed"]}
    assert (list(crossed), found["within_limits"], found["results"]["within_limits"]) == (
        ["mean_pressure"],
        False,
        True,
    )
    assert crossed["mean_pressure"]["inputs"] == {SPEED: "18 m/s", "oil.viscosity_factor": 1.1}
    assert found["range"]["mean_pressure"] == pytest.approx(LOAD / 0.08 * np.array([10.8, 19.8]), rel=1e-3)
    assert "The range crosses a limit" in sensitivity_text(found, FIGURES)


def test_a_sweep_names_the_limit_that_each_point_does_not_meet(tmp_path, monkeypatch):
    monkeypatch.setattr("padfilm.output.files.sweep.plotted", lambda _: [])
    found = padfilm.sweep(WINDOW, {SPEED: ["6.666666666667 m/s", "15 m/s", "25 m/s", "1 kg"]}, jobs=1, out=tmp_path)
    lines = rows_of(text := sweep_text(found, FIGURES))
    assert [each.rpartition("  ")[2] for each in lines] == ["not met: load", "met", "not met: power_loss", "failed"]
    assert "6.6667 m/s" in lines[0] and "No temperature is found" in text
    with (tmp_path / "sweep.csv").open() as stream:
        rows = [(row["within_limits"], row["limits_not_met"]) for row in csv.DictReader(stream)]
    assert rows == [("false", "load"), ("true", ""), ("false", "power_loss"), ("", "")]


def test_a_sweep_tells_a_margin_within_the_meshs_error():
    changes = {"model.error_estimate": True, "mesh.along": 3}
    load = solved(WEDGE, changes)["load"]
    changes |= {"limits.load": f"> {load * (1 - 1e-8)} N/m"}
    text = sweep_text(padfilm.sweep(WEDGE, {SPEED: ["15 m/s", "30 m/s"]}, overrides=changes, jobs=1), FIGURES)
    assert ["within the mesh's error: load" in each for each in rows_of(text)] == [True, False]


@pytest.mark.parametrize(
    ("command", "safe", "unsafe"),
    [
        ("run", [], [f"--set={SPEED}=25 m/s"]),
        ("sweep", [f'--set=sweep.{SPEED}=["15 m/s", "1 kg"]'], [f'--set=sweep.{SPEED}=["15 m/s", "25 m/s"]']),
        ("find", [f"--vary={SPEED}=11..19 m/s", "--most=load"], [f"--vary={SPEED}=11..25 m/s", "--most=load"]),
        ("sensitivity", [], [f'--set=uncertainty.{SPEED}=["12 m/s", "25 m/s"]']),
    ],
)
def test_strict(tmp_path, command, safe, unsafe):
    (case := tmp_path / "case.toml").write_text(tomli_w.dumps(WINDOW))
    start = [command, str(case), "--json", *["--jobs=1"] * (command in ("sweep", "sensitivity"))]
    done = [CliRunner().invoke(app, [*start, *each]) for each in ([*safe, "--strict"], unsafe, [*unsafe, "--strict"])]
    assert [each.exit_code for each in done] == [0, 0, 3]
    assert json.loads(done[2].stdout)["within_limits"] is False
