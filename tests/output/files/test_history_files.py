"""The files of `padfilm transient`, from histories that are made up."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from helpers import COARSE, played
from histories import SLIDER, films, followed, made_up, steady
from matplotlib.figure import Figure

import padfilm
from padfilm.output.files import history, series
from padfilm.output.files.folder import publish
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.history import history_plots
from padfilm.output.plots.panels import pictures
from padfilm.output.plots.time_axis import TimeAxis
from padfilm.output.text.times import told_apart
from padfilm.studies.time import following
from padfilm.studies.time.stepping import Ended

HOSTILE = "<script>alert(1)</script> $\\frac{$ \x1b[2J {{ 7*7 }}"


@pytest.fixture
def unpictured(monkeypatch):
    monkeypatch.setattr(history, "_shown", lambda *_: {})


def table(folder):
    with (folder / "history.csv").open(encoding="utf-8-sig") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("drawn", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_all_files_of_a_run_that_ends_early(monkeypatch, tmp_path, drawn):
    if not drawn:
        monkeypatch.setattr(Plot, "draw", lambda _: Figure((0.2, 0.1)))
    rows = films({0.0: 30, 5.0: 8, 6.0: 12})
    rows[0.0] |= {"outlet_temperature": None, "warnings": (HOSTILE,)}
    rows[5.0]["errors"] = {"min_film": 1e-7}
    made_up(monkeypatch, rows, Ended(6.5, f"It seizes; ={HOSTILE}"))
    found = followed({"title": HOSTILE}, tmp_path)
    assert json.loads((tmp_path / "results.json").read_text()) == found
    first, middle, last = table(tmp_path)
    assert (first["outlet_temperature [K]"], first["operation.supply_temperature [K]"]) == ("", "313.15")
    assert [middle[key] for key in ("time [s]", "error_estimate.min_film [m]", "step_errors.min_film [m]")] == [
        "5.0",
        "1e-07",
        "5e-08",
    ]
    assert [each["limits_not_met"] for each in (first, middle, last)] == ["", "min_film", ""]
    assert (middle["ended"], "It seizes;' =" in last["ended"]) == ("", True)
    assert {f"{key} [{unit}]" for key, unit in found["units"].items()} <= set(first)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert not any(each in page for each in ("<script", "\x1b", "The state is steady"))
    assert page.index("The run ended early, at 6.5 s of 100 s") < page.index("<h1>") < page.index("not within limits")
    assert page.count("{{ 7*7 }}") >= 4
    assert page.count("<img") == len(list(tmp_path.glob("*.png"))) - 1  # all but the stiffness


def test_paraview_gets_the_same_arrays_at_each_time(monkeypatch, tmp_path, unpictured):
    field = steady().field
    rows = {time: {"result": {"field": replace(field, rise=field.rise + time)}} for time in (0.0, 10.0, 10.0001)}
    rows[0.0]["result"]["flow"] = None
    made_up(monkeypatch, rows)
    followed(out=tmp_path)
    for name in ("film", "field"):
        times, arrays, cells = zip(*played(tmp_path / f"{name}.pvd"), strict=True)
        assert (times, len(set(cells)), len({tuple(each) for each in arrays})) == (tuple(rows), 1, 1)
        assert np.isnan(arrays[0]["pressure"]).all()
    assert [each["temperature"].max() - field.temperature.max() for each in arrays] == pytest.approx(times, abs=1e-9)
    assert arrays[1]["pressure"].max() == pytest.approx(steady().flow.pressure.max(), rel=1e-6)


def test_many_frames_are_thinned_and_none_stays_behind(monkeypatch, tmp_path, unpictured):
    monkeypatch.setattr(series, "MOST_FRAMES", 6)
    made_up(monkeypatch, films({float(time): 30 + abs(time - 13) for time in range(20)}))
    followed({"transient.times": ["7 s"]}, tmp_path)
    assert [time for time, *_ in played(tmp_path / "film.pvd")] == [0, 4, 7, 8, 12, 13, 16, 19]
    (tmp_path / "frames" / "mine.txt").write_text("mine")
    (tmp_path / "frames" / "film-0000.vtu").write_text("changed")
    made_up(monkeypatch, films({0.0: 30}))
    assert "film-0000-kept-1.vtu" in followed(out=tmp_path)["warnings"][-1]
    left = {each.name for each in (tmp_path / "frames").iterdir()}
    assert left == {"field-0000.vtu", "film-0000.vtu", "film-0000-kept-1.vtu", "mine.txt"}


def test_a_users_file_in_the_way_of_the_frames_is_kept_and_a_list_leads_nowhere(tmp_path):
    (out := tmp_path / "out").mkdir()
    (out / "frames").write_text("mine")
    publish(out, "transient", {"frames/a": b"1"})
    assert ((out / "frames-kept-1").read_text(), (out / "frames" / "a").read_text()) == ("mine", "1")
    (tmp_path / "a").write_text("1")
    listed = json.loads((out / ".padfilm-transient.json").read_text())
    (out / ".padfilm-transient.json").write_text(json.dumps(listed | {"../a": listed["frames/a"]}))
    publish(out, "transient", {"b": b"2"})
    assert ((tmp_path / "a").exists(), (out / "frames").exists()) == (True, False)


def test_an_interrupt_keeps_the_history_and_a_second_one_costs_only_the_pictures(monkeypatch, tmp_path):
    def interrupted(*_):
        raise KeyboardInterrupt

    made_up(monkeypatch, films({0.0: 30, 5.0: 20}), KeyboardInterrupt())
    for number, shown in enumerate((lambda *_: {}, interrupted)):
        monkeypatch.setattr(history, "_shown", shown)
        with pytest.raises(KeyboardInterrupt):
            followed(out=(out := tmp_path / str(number)))
        found = json.loads((out / "results.json").read_text())
        assert (found["ended"]["time"], found["within_limits"], len(table(out))) == (5.0, False, 2)
        assert [time for time, *_ in played(out / "field.pvd")] == [0, 5]


def test_every_figure_is_pictured_and_the_overview_marks_its_limit(monkeypatch):
    rows = films({0.0: 14, 50.0: 6, 100.0: 14})
    rows[50.0] |= {key: 1.01 * value for key, value in steady().figures.items() if key not in ("min_film", "load")}
    made_up(monkeypatch, rows)
    found = following.followed("slider", SLIDER, None, lambda _: None).history
    sorts = list(pictures(found))
    drawn = [key for each in sorts for panel in each.panels for key in panel.keys]
    flat = [key for each in sorts for key in each.flat]
    assert (sorted(drawn + flat), "load" in flat) == (sorted(steady().figures), True)
    supply, film, *_ = history_plots(found)["history"].draw().axes
    marks = dict(zip(*reversed(film.get_legend_handles_labels()), strict=True))
    assert supply.lines[0].get_ydata() == pytest.approx([40, 60, 60])
    assert [*marks["worst"].get_xydata()[0], marks["limit"].get_ydata()[0]] == pytest.approx([0.5, 6, 10])
    corners = marks["not met"].get_patch_transform().transform(marks["not met"].get_path().vertices)
    assert (corners[:, 0].min(), corners[:, 0].max()) == pytest.approx((0.25, 0.75))


def test_short_ramps_get_room_on_the_axis():
    times = np.unique([*np.linspace(0, 10, 11), *np.linspace(0, 300, 16), *np.linspace(200, 204, 5)])
    start, stop = np.minimum(times, 10), np.interp(times, [200, 204], [1, 0])
    axis = TimeAxis.of(times, [start * stop], 300)
    assert min(axis(10) - axis(0), axis(204) - axis(200)) > 0.15
    assert (axis(0), axis(300), (np.diff(axis(times)) > 0).all()) == (0, pytest.approx(1), True)
    assert TimeAxis.of(times, [times, 5 + 1e-9 * stop], 300).stretched == ()
    jumping = np.unique([*times, 100 + 1e-4])
    assert TimeAxis.of(jumping, [1.0 * (jumping > 100)], 300).stretched == ()


@pytest.mark.slow
def test_one_moment_without_inputs_has_all_its_files(monkeypatch, tmp_path):
    made_up(monkeypatch, {0.0: {}}, Ended(0.0, "It seizes."))
    assert followed({"transient": {"duration": "1 s", "initial_temperature": "20 degC"}}, tmp_path)["steps"] == 0
    assert "at 0 s of 1 s" in (tmp_path / "report.html").read_text("utf-8")


def test_times_are_told_apart():
    times = [0, 0.0123456789, 10, 10 + 1e-4, 1234.5, 3599.87654321, 3600]
    assert told_apart(times) == ["0", "0.01235", "10", "10.0001", "1234.5", "3599.9", "3600"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "changes"),
    [("thrust-start", COARSE), ("journal-fillon", COARSE), ("journal-textbook", {"model.error_estimate": False})],
)
def test_the_files_of_real_runs(tmp_path, source, changes):
    ramp = {"duration": "2 s", "operation.speed": [["0 s", "2000 rpm"], ["1 s", "3000 rpm"]]}
    found = padfilm.transient(source, overrides=changes | {"transient": ramp}, out=tmp_path)
    for name in ("field", "film"):
        times, arrays, cells = zip(*played(tmp_path / f"{name}.pvd"), strict=True)
        assert list(times) == [each["time"] for each in found["history"]]
        assert (len(set(cells)), len({tuple(each) for each in arrays})) == (1, 1)
    assert arrays[-1]["film_thickness"].min() == pytest.approx(found["history"][-1]["min_film"], rel=0.02)
    assert (tmp_path / "report.html").exists()
