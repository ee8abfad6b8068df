"""Effects of uncertain inputs, against closed forms and against whole sweeps."""

import json

import pytest
from helpers import command, solved

import padfilm
from padfilm.studies.design.uncertainty import _rarely_known

QUICK = {"model.error_estimate": False, "mesh.along": 12, "mesh.film": 3, "mesh.solid": 2}


def test_at_constant_viscosity_the_load_goes_as_viscosity_times_speed():
    case = padfilm.load("slider", QUICK | {"oil.viscosity": "20 mPa*s", "oil.law": "constant"})
    ends = {"oil.viscosity_factor": (0.9, 1.1), "operation.speed": ("12 m/s", "18 m/s")}
    found = padfilm.sensitivity(case, ends, jobs=1)
    load = found["results"]["load"]
    assert found["effects"][0]["low"]["results"]["load"] == pytest.approx(0.9 * load)
    assert found["range"]["load"] == pytest.approx([0.9 * 0.8 * load, 1.1 * 1.2 * load])
    assert found["complete"]


def test_the_range_is_that_of_all_corners():
    case = padfilm.load("slider", QUICK | {"operation.carry_over": 0.5})
    found = padfilm.sensitivity(case, jobs=1)
    ends = {each["key"]: [each["low"]["input"], each["high"]["input"]] for each in found["effects"]}
    corners = [each["results"] for each in padfilm.sweep(case, ends, jobs=1)["points"]]
    assert len(corners) == 16
    for key in ("pad_peak_temperature", "load", "power_loss"):
        values = [each[key] for each in corners]
        assert found["range"][key] == pytest.approx([min(values), max(values)], rel=1e-5)


def test_what_is_varied_by_default():
    assert dict(_rarely_known(padfilm.load("thrust").quantities)) == {
        "operation.carry_over": ["0.4", "0.8"],
        "pad.walls.heat_transfer": ["375 W/(m^2*K)", "1500 W/(m^2*K)"],
        "collar.walls.heat_transfer": ["500 W/(m^2*K)", "2000 W/(m^2*K)"],
        "oil.viscosity_factor": ["0.9", "1.1"],
        "pad.pivot.angle": ["29.5 deg", "30.5 deg"],
        "pad.pivot.radius": ["86.4285 mm", "87.5715 mm"],
    }
    assert dict(_rarely_known(padfilm.load("journal").quantities))["film.thickness"] == ["0.45 mm", "0.55 mm"]
    journal = dict(_rarely_known(padfilm.load("journal-fillon").quantities))
    assert journal["geometry.radial_clearance"] == ["70.596 um", "86.284 um"]
    assert journal["operation.carry_over"] == ["0.8", "1"]
    assert journal["pad.pivot.position"] == ["49 %", "51 %"]


def test_an_end_without_a_solution_is_not_hidden(tmp_path):
    table = 'uncertainty={ pad.pivot.position = ["40 %", "60 %"], "operation.load" = ["200 kN/m", "300 kN/m"] }'
    arguments = ("sensitivity", "slider-tilting", "--set", table, "--jobs", "1", "--out", str(tmp_path))
    done = command(*arguments, *(f"--set={key}={value}" for key, value in QUICK.items()))
    assert "no confidence interval" in " ".join(done.stdout.split())
    assert "The range leaves out pad.pivot.position = 40 %" in done.stderr
    assert not json.loads((tmp_path / "sensitivity.json").read_bytes())["complete"]
    assert (tmp_path / "tornado.png").stat().st_size


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"operation.sped": ["1 m/s", "2 m/s"]}, "Did you mean speed"),
        ({"operation.speed": ["1 m/s"]}, r"not \[low, high\]"),
        ({"operation.speed": [1, 2]}, "no unit"),
        ({"geometry.diameter": ["1 m", "2 m"]}, "no effect"),
        ({}, "no ranges"),
    ],
)
def test_refusals(table, words):
    with pytest.raises(padfilm.CaseError, match=words):
        padfilm.sensitivity("slider", table)


def test_a_run_passes_over_the_table():
    assert (
        solved("bai-4", {"uncertainty": {"film.thickness": ["1 mil", "2 mil"]}})["warnings"]
        == solved("bai-4")["warnings"]
    )
