"""What `padfilm orbit` shows. One coarse solve serves all; most tests give it a path that is made up."""

import csv
import json
import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers import called, command, played
from matplotlib.figure import Figure

import padfilm
from padfilm.bearing.results.estimate import Estimated
from padfilm.kinds import registry
from padfilm.output.files import series
from padfilm.output.orbit_report import orbit_report
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.solution import Plots
from padfilm.output.text.orbit import orbit_text
from padfilm.output.text.orbit_json import orbit_document
from padfilm.studies.time import orbits

SMALL = {"mesh": {"along": 12, "width": 2}, "model.error_estimate": False}
HOSTILE = "<script>alert(1)</script> $\\frac{$ \x1b[2J {{ 7*7 }}"
WHIRL = {"whirl.size": 80e-6, "whirl.frequency": 24.0, "whirl.ratio": 0.48, "drift": 0.9}


@cache
def coarse():
    return registry.run(registry.load_orbit("journal-unbalanced", SMALL)).result


def judged(result, changes=None):
    return registry.judged(
        registry.load_orbit("journal-unbalanced", SMALL | (changes or {})), Estimated(result, {}, ())
    )


def made_up(changes=None, radius=40e-6, turns=1, touched=False):
    """A circle about (10, −20) µm. The film is 25 µm at 120° and 45 µm across from it; the peak 6 MPa at 300°."""
    result, angles = coarse(), np.radians(np.arange(0, 360 * turns + 1, 10))
    path = {key: np.full(len(angles), each[0]) for key, each in result.orbit.path.items()} | {
        "position.x": 10e-6 + radius * np.cos(angles),
        "position.y": -20e-6 + radius * np.sin(angles),
        "min_film": 35e-6 - 10e-6 * np.cos(angles - math.radians(120)),
        "peak_pressure": 4e6 + 2e6 * np.cos(angles - math.radians(300)),
    }
    extremes = dict.fromkeys(result.orbit.extremes, 0) | {"min_film": 12, "peak_pressure": 30}
    orbit = replace(result.orbit, angles=angles, path=path, extremes=extremes, periodic=turns == 1, touched=touched)
    orbit = replace(orbit, at=lambda _: result.orbit.at(0))
    figures = result.figures | {"min_film": 25e-6, "peak_pressure": 6e6, "power_loss": 1500.0} | WHIRL
    figures = figures if turns > 1 else {key: each for key, each in figures.items() if key not in WHIRL} | {"drift": 0}
    return judged(replace(result, figures=figures, orbit=orbit), changes)


def words(solved):
    return " ".join(orbit_text(solved).split())


def drawn(solved, name):
    return solved.case.bearing.plots(Plots(solved))[name].draw()


def marked(axes, label):
    return next(each for each in axes.lines if each.get_label().startswith(label)).get_xydata()


def test_the_document_tells_the_path_and_the_angle_of_each_worst_value():
    found = orbit_document(made_up({"limits": {"peak_pressure": "< 5 MPa", "power_loss": "< 2 kW"}}))
    assert json.loads(json.dumps(found)) == found
    assert (found["periodic"], set(found["peak_to_peak"]), found["within_limits"]) == (True, {"x", "y"}, False)
    assert not {"whirl", "gives_out", "synchronous"} & set(found)
    quarter = {"angle": math.pi / 2, "x": 10e-6, "y": 20e-6, "min_film": 35e-6 - 5e-6 * 3**0.5}
    assert found["path"][9] == pytest.approx(quarter | {"peak_pressure": 4e6 - 1e6 * 3**0.5})
    assert found["worst"]["min_film"] == pytest.approx({"angle": math.radians(120), "value": 25e-6})
    angles = {each["result"]: math.degrees(each["angle"]) for each in found["limits"] if "angle" in each}
    assert angles == pytest.approx({"min_film": 120, "peak_pressure": 300})
    assert [found["units"][f"path.{key}"] for key in found["path"][0]] == ["rad", "m", "m", "m", "Pa"]


def test_the_text_tells_the_moment_of_each_figure():
    text = words(made_up({"limits.power_loss": "< 2 kW"}))
    for part in (
        "Least film above 9 µm 25.00 µm 120° 16.00 µm met",
        "below 2000 W 1500 W mean 500.0 W met",
        "Least film 25.00 µm worst, at 120° Peak pressure 6.000 MPa worst, at 300°",
        "Power loss in the films 1500 W mean",
        "N·m at all angles",
        "over one cycle of 360°",
    ):
        assert part in text
    assert re.search(r"Shaft's centre, x \S+ µm at 120°", text)
    assert re.search(r"peak to peak in x \S+ µm Orbit", text)
    assert "whirl" not in text.lower()


@pytest.mark.parametrize(
    ("changes", "load"),
    [
        # 53.893 kg·mm × (100π/s)² = 5319 N. Turning backward from x, it points down after a quarter of a turn.
        ({}, "10.638 kN toward 270°; and an unbalance of 53.893 kg·mm, or 5.319 kN, that turns with the shaft"),
        ({"operation.speed": "-3000 rpm"}, "Peak load 15.96 kN toward 270°, at 90° of the shaft"),
        ({"operation.load": None}, "Peak load 5.319 kN at all angles Rotor no mass"),
        ({"units": "US"}, "an unbalance of 74.843 oz·in, or 1196 lbf"),
        (
            {
                "operation.load": None,
                "orbit": {"load": [["0 deg", "0 N", "1 N"], ["33.3 deg", "3 kN", "4 kN"], ["720 deg", "0 N", "1 N"]]},
            },
            "Load a table over 720° of the shaft, of up to 5 kN Peak load 5 kN toward 53.1°, at 33.3° of the shaft",
        ),
    ],
)
def test_the_text_describes_the_changing_load(changes, load):
    assert load in words(made_up(changes))


def test_a_temperature_is_of_the_mean_film_and_its_place_is_no_angle_of_the_shaft():
    warm = {"oil": {"grade": "ISO VG 32"}, "model.film_temperature": "averaged", "operation.supply_temperature": "40 C"}
    text = words(registry.run(registry.load_orbit("journal-unbalanced", SMALL | warm)))
    assert len(re.findall(r"Sleeve face, peak (below 130 °C )?\S+ °C mean film", text)) == 2
    assert re.search(r"hottest place is [^.]*, at \S+° around the bore", text)
    assert "The angle beside a value is the shaft's" in text and "W mean film" not in text


TABLE = {"orbit": {"Load": [["0 deg", "0 N", "1 N"], ["90 deg", "3 kN", "4 kN"], ["360 deg", "0 N", "1 N"]]}}


@pytest.mark.parametrize(
    ("film", "changes", "told", "asked"),
    [
        (3e-6, TABLE, True, True),
        (3e-6, TABLE | {"limits.min_film": "> 2 um"}, True, False),
        (3e-6, TABLE | {"limits.min_film": "> 4 um"}, False, False),
        (3e-6, {}, False, False),
        (25e-6, TABLE, False, False),
    ],
)
def test_a_load_table_that_misses_the_steady_limit_is_told_what_that_is_for(film, changes, told, asked):
    result = made_up().result
    orbit = replace(result.orbit, path=result.orbit.path | {"min_film": result.orbit.path["min_film"] - 25e-6 + film})
    solved = judged(replace(result, figures=result.figures | {"min_film": film}, orbit=orbit), changes)
    for text in (words(solved), orbit_report(solved, []).decode()):
        assert ("meant for a steady load" in text, "as limits.min_film" in text) == (told, asked)


def test_a_limit_on_the_shafts_place_is_judged_where_it_is_worst():
    solved = made_up({"limits": {"position.y": "> -50 um", "power_loss": "< 1.6 kW"}})
    limits = {each["result"]: each for each in orbit_document(solved)["limits"]}
    assert not limits["position.y"]["met"]
    assert (limits["position.y"]["value"], limits["position.y"]["angle"]) == pytest.approx((-60e-6, 1.5 * math.pi))
    assert (limits["power_loss"]["value"], "angle" in limits["power_loss"]) == (1500, False)


def test_a_whirl_heads_the_text_even_if_its_limit_is_dropped():
    solved = made_up({"limits.drift": "none", "units": "US"}, turns=4)
    found, text = orbit_document(solved), words(solved)
    assert "unbalance Verdict: the shaft whirls at 24 Hz, 0.48 of its speed, over 3.15 mil; the one usual" in text
    assert "over 4 cycles of 360°" in text
    assert "critical" not in text
    assert (found["periodic"], found["whirl"]) == (False, {"size": 80e-6, "frequency": 24.0, "ratio": 0.48})


def test_a_film_that_gives_out_is_no_pass():
    solved = made_up({"limits": {"drift": "none", "power_loss": "< 2 kW"}}, turns=4, touched=True)
    found, text = orbit_document(solved), words(solved)
    assert re.search("Verdict: not within limits, as the shaft whirls [^.]*0.48[^.]* until the film gives out", text)
    assert "Least film above 9 µm gives out not met" in text
    assert "met so far" in text
    assert (found["gives_out"], found["within_limits"], found["limits"][0]["met"]) == (True, False, False)
    assert not orbit_document(made_up({"limits": {"drift": "none", "min_film": "none"}}, 4e-5, 4, True))[
        "within_limits"
    ]


def test_the_orbit_lies_in_a_lemon_bore_and_its_arrows_follow_it():
    (axes,) = drawn(made_up({"geometry.preload": 0.25}), "orbit").axes
    # Each lobe leaves a circle of 133.3 µm, about a point 33.3 µm beyond the centre.
    outline = marked(axes, "where the shaft touches")
    assert outline.max(axis=0) == pytest.approx([math.sqrt(400**2 - 100**2) / 3, 100], rel=1e-3)
    assert marked(axes, "least film, 25.00 µm: at 120°")[0] == pytest.approx([-10, -20 + 20 * 3**0.5])
    assert {each.get_text(): each.xy for each in axes.texts}["90°"] == pytest.approx((10, 20))
    turns = [
        np.angle((complex(*each.xy) - (10 - 20j)) / (complex(*each.xyann) - (10 - 20j)))
        for each in axes.texts
        if each.arrow_patch
    ]
    assert len(turns) > 2 and min(turns) > 0


def test_a_tiny_orbit_is_also_seen_closer():
    whole, near = drawn(made_up({"units": "US"}, radius=0.254e-6), "orbit").axes
    assert np.ptp(whole.get_xlim()) > 200 / 25.4
    assert 0.02 < np.ptp(near.get_xlim()) < 0.04
    assert np.mean(near.get_ylim()) == pytest.approx(-20 / 25.4)


def test_the_cycle_marks_limits_and_worst_moments():
    film, pressure, *_ = drawn(made_up({"limits.min_film": "> 30 um"}), "cycle").axes
    assert marked(film, "worst")[0] == pytest.approx([120, 25])
    assert marked(pressure, "worst")[0] == pytest.approx([300, 6])
    assert marked(film, "limit")[0, 1] == pytest.approx(30)
    unmet = np.concatenate([each.vertices[:, 0] for each in film.collections[0].get_paths()])
    assert (unmet.min(), unmet.max()) == pytest.approx((60, 180))


def test_the_usual_pictures_are_of_their_own_moment():
    solved = judged(coarse())
    plots, orbit = solved.case.bearing.plots(Plots(solved)), solved.result.orbit
    assert plots["around"].title.startswith("Thinnest film, at ")
    assert plots["peak-pressure"].title.startswith("Peak pressure, at ")
    angle = orbit.angles[orbit.path["min_film"].argmin()]
    load = -10638j + 5319 * np.exp(1j * angle)
    arrow = plots["shaft"].draw().axes[0].texts[2]
    assert np.angle(complex(*arrow.xy) - complex(*arrow.xyann)) == pytest.approx(np.angle(load), abs=1e-3)
    bars = [each.get_height() for each in plots["pads"].draw().axes[0].patches]
    assert bars[0] == pytest.approx(orbit.path["pads[0].load"][orbit.path["min_film"].argmin()] / 1e3)


def test_the_files(monkeypatch, tmp_path):
    monkeypatch.setattr(Plot, "draw", lambda _: Figure((0.2, 0.1)))
    monkeypatch.setattr(orbits, "run", lambda *_: judged(coarse(), {"title": HOSTILE}))
    monkeypatch.setattr(series, "MOST_FRAMES", 6)
    (tmp_path / "orbit.csv").write_text("mine")
    found = padfilm.orbit("journal-unbalanced", out=tmp_path)
    assert "orbit-kept-1.csv" in found["warnings"].pop()
    assert json.loads((tmp_path / "results.json").read_text()) == found
    others = {each.name for each in tmp_path.glob("[!.]*") if each.suffix != ".png"} - {"orbit-kept-1.csv", "frames"}
    assert others == {"results.json", "orbit.csv", "report.html", "film.pvd", "film.vtu", "field.vtu"}

    with (tmp_path / "orbit.csv").open() as stream:
        rows = [{key: float(each) for key, each in row.items()} for row in csv.DictReader(stream)]
    assert [row["position.x [m]"] for row in rows] == [each["x"] for each in found["path"]]
    for row in rows:
        assert row["force.y [N]"] == pytest.approx(-10638 + 5319 * math.sin(row["angle [rad]"]), abs=1)

    frames = {round(angle, 6): arrays for angle, arrays, _ in played(tmp_path / "film.pvd")}
    worst = {round(math.degrees(found["worst"][key]["angle"]), 6) for key in ("min_film", "peak_pressure")}
    even = np.diff(sorted(set(frames) - worst))
    assert worst <= set(frames) and 5 <= len(frames) <= 6 + len(worst)
    assert even / even.min() == pytest.approx(np.round(even / even.min()))
    for angle, arrays in frames.items():
        row = min(rows, key=lambda each: abs(math.degrees(each["angle [rad]"]) - angle))
        assert arrays["film_thickness"].min() == pytest.approx(row["min_film [m]"], rel=0.01)

    page = (tmp_path / "report.html").read_text("utf-8")
    assert not any(each in page for each in ("<script", "\x1b", "The state is steady"))
    assert all(each in page for each in ("{{ 7*7 }}", "worst, at ", "over one cycle of 360°", "15.957 kN"))


def test_the_exit_status(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(orbits, "run", lambda *_: made_up(turns=4, touched=True))
    status, text, _ = called(monkeypatch, capsys, "orbit", "journal-unbalanced", "--json")
    assert (status, json.loads(text)["periodic"]) == (0, False)
    assert called(monkeypatch, capsys, "orbit", "journal-unbalanced", "--strict")[0] == 3
    status, text, error = called(monkeypatch, capsys, "orbit", "journal-two-groove", "--out", tmp_path / "out")
    assert (status, text, "orbit: it is missing" in error, list(tmp_path.iterdir())) == (2, "", True, [])
    (tmp_path / "file").touch()
    assert called(monkeypatch, capsys, "orbit", "journal-unbalanced", "--out", tmp_path / "file" / "out")[0] == 2


@pytest.mark.slow
def test_the_command_on_tilting_pads_with_heat(tmp_path):
    settings = "orbit.unbalance=20 kg*mm", "mesh={along=8,width=3,film=3,solid=2}", "model.error_estimate=false"
    done = command("orbit", "journal-fillon", *(f"--set={each}" for each in settings), "--out", tmp_path)
    assert (done.returncode, "Solving: " in done.stderr) == (0, True)
    assert re.search(r"Pad face, peak +\S+ +°C +mean film", done.stdout)
    pictures = {each.stem for each in tmp_path.glob("*.png")}
    assert pictures >= {"orbit", "cycle", "around", "unwrapped", "peak-pressure", "shaft", "field", "bending"}
    assert 'alt="Of the mean film. Temperature on a section' in (tmp_path / "report.html").read_text("utf-8")
