"""What a sweep's pictures hold, from made-up results; and the room that a bore leaves, from its geometry."""

import itertools
import math

import numpy as np
import pytest
from helpers import solved

import padfilm
from padfilm.kinds.registry import FIGURES
from padfilm.output.plots.grid import Grid, Varied
from padfilm.output.plots.locus import locus_plot
from padfilm.output.plots.safe import fine_places, safe_region
from padfilm.output.plots.sweep import plotted, sweep_plot
from padfilm.output.text.inputs import value_text, values_text


def grid(axes, figures, given=lambda *_: {}):
    """`figures` gives None where a point fails. The least film must be above 10 µm."""
    points, numbers = [], list(itertools.product(*axes.values()))
    for each in numbers:
        if (found := figures(*each)) is None:
            points.append({"error": ""})
            continue
        margin = found["min_film"] - 1e-5
        check = {"result": "min_film", "above": 1e-5, "value": found["min_film"], "margin": margin, "met": margin > 0}
        units = {
            key: ""
            for name, value in found.items()
            for key in ([f"{name}.{k}" for k in value] if isinstance(value, dict) else [name])
        }
        limits = {"limits": [check | {"source": ""}], "within_limits": margin > 0}
        points.append({"results": found | limits | {"units": units, "case": {}}})
    varied = [Varied.of(*each) for each in axes.items()]
    whole = Grid("", varied, points, [given(*each) for each in numbers], FIGURES)
    return next(whole.parts(range(len(axes))))[1]


def test_the_safe_stretch_runs_from_the_limit_to_the_last_point_before_a_failure():
    found = grid({"x": [40, 4, 12, 30]}, lambda x: None if x == 40 else {"min_film": x * 1e-6})
    (axes,) = sweep_plot("", found, plotted(found)).axes
    (shade,) = axes.collections
    x = shade.get_paths()[0].vertices[:, 0]
    assert [x.min(), x.max()] == pytest.approx([10, 30], abs=0.06)
    lines = {each.get_label(): each for each in axes.lines}
    assert lines["limit"].get_ydata() == pytest.approx([10, 10])
    assert [list(lines[each].get_xdata()) for each in ("this limit is not met", "no solution")] == [[4], [40]]


def test_the_safe_region_over_two_keys():
    found = grid({"x": [0, 1, 2], "y": [0, 1, 2]}, lambda x, y: None if x == y == 2 else {"min_film": 8e-6 * (x + y)})
    x, y = np.meshgrid(fine_places(3), fine_places(3), indexing="ij")
    expected = (x + y > 1.25) & (np.minimum(x, y) >= 0) & (np.maximum(x, y) <= 2) & (np.minimum(x, y) <= 1)
    clear = np.abs(x + y - 1.25) > 1e-6
    assert (safe_region(found) == expected)[clear].all()
    (line,) = sweep_plot("", found, ["min_film"]).axes[0].collections
    inner = [each for each in line.get_paths()[0].vertices if each.min() > 0]
    assert np.sum(inner, axis=1) == pytest.approx(1.25, abs=0.01)


def test_between_choices_nothing_is_interpolated():
    found = grid({"x": ["thin", "thick"]}, lambda x: {"min_film": 9e-6 if x == "thin" else 1.0})
    assert fine_places(2)[safe_region(found)].min() == pytest.approx(0.5, abs=0.01)


def test_standstill_between_two_safe_speeds_is_not_safe():
    found = grid({"operation.speed": [-1, 1, 2]}, lambda _: {"min_film": 1.0})
    safe = fine_places(3)[safe_region(found)]
    assert (safe[0], safe[1], safe[-1]) == (0, 1, 2)


def test_figures_that_are_given_or_flat_get_no_panel():
    def figures(x):
        return {
            "min_film": 2e-5,
            "load": 1e3 * x,
            "power_loss": 5 + 1e-7 * x,
            "bath_temperature": 330 - x,
            "fresh_flow": x,
        }

    assert plotted(grid({"x": [1, 2]}, figures, lambda x: {"operation.load": 1e3 * x})) == [
        "bath_temperature",
        "fresh_flow",
    ]


def shape(name, changes=None):
    return padfilm.load(name, changes).bearing.clearance_shape()


def test_a_lemon_bore_leaves_a_lens():
    """Two arcs of the machined clearance, whose centres are half of it from the middle."""
    found = shape("journal-two-groove", {"geometry.preload": 0.5})
    assert np.abs(found + 1e-4j * np.sign(found.imag))[1:-1] == pytest.approx(2e-4, rel=1e-4)


@pytest.mark.parametrize("speed", ["4000 rpm", "-4000 rpm"])
def test_four_tilting_pads_leave_a_square(speed):
    found = shape("journal-fillon", {"pad.pivot.position": "60 %", "operation.speed": speed})
    assert np.abs(found.real) + np.abs(found.imag) == pytest.approx(78.44e-6 * math.sqrt(2))


@pytest.mark.parametrize("speed", ["3000 rpm", "-3000 rpm"])
def test_the_least_film_is_the_shafts_distance_from_that_outline(speed):
    lobes = {"geometry.pads": 3, "geometry.arc": "100 deg", "geometry.preload": 0.4, "geometry.offset": 0.7}
    changes = lobes | {"operation.speed": speed, "model": {"film_temperature": "constant", "error_estimate": False}}
    found = solved("journal-two-groove", changes)
    distance = np.abs(shape("journal-two-groove", changes) - complex(found["position.x"], found["position.y"])).min()
    assert distance == pytest.approx(found["min_film"], rel=2e-3)


def test_a_locus_is_labelled_by_its_key_and_labels_do_not_run_together():
    heights = {1000: -5e-5, 1001: -5.001e-5, 5000 / 3: -3e-5, 4000: 0.0}
    found = grid(
        {"operation.speed": list(heights)}, lambda x: {"min_film": 1.0, "position": {"x": 0.0, "y": heights[x]}}
    )
    whole = Grid("", found.varied, found.points, found.given, FIGURES)
    picture = locus_plot(whole, dict.fromkeys(range(4), padfilm.load("journal-two-groove").bearing))
    assert {each.get_text(): round(each.xy[1]) for each in picture.axes[1].texts} == {
        "1000": -50,
        "1667": -30,
        "4000": 0,
    }


def test_inputs_are_rounded_and_not_in_pythons_form():
    assert value_text("1666.6666666666667 rpm") == "1666.7 rpm"
    assert [value_text(each) for each in ("123456.78 N", 1 / 3, "ISO VG 46", "1.234567.msh", True)] == [
        *("123457 N", "0.33333", "ISO VG 46", "1.234567.msh", "true")
    ]
    assert value_text(["1 kN", {"a": [1, 2]}]) == "1 kN, { a = [1, 2] }"
    assert values_text(["1.0000011 mm", "1.0000022 mm"]) == ["1.000001 mm", "1.000002 mm"]


def short_of_oil(x, y=0):
    return {"min_film": 5e-6 if y == 2 else 2e-5, "warnings": ["Short of oil."] * (x == 2)}


def test_warned_points_are_not_plain_green():
    safe, film = sweep_plot("", grid({"x": [0, 1, 2], "y": [0, 1, 2]}, short_of_oil), ["min_film"]).axes[:2]
    marks = {each.get_label(): each.get_xydata().tolist() for each in safe.lines}
    assert marks["met, but with a warning"] == [[2, 0], [2, 1]]
    assert marks["met"] == [[0, 0], [0, 1], [1, 0], [1, 1]]
    assert safe.get_title().startswith("Safe region")
    (line,) = film.collections
    assert all(each.get_bbox_patch() and each.zorder > line.zorder for each in film.texts)


def test_a_curve_is_shaded_apart_around_a_warned_point():
    (axes,) = sweep_plot("", grid({"x": [0, 1, 2, 3]}, short_of_oil), ["min_film"]).axes
    x = {each.get_label(): each for each in axes.collections}["met, but with a warning"].get_paths()[0].vertices[:, 0]
    assert [x.min(), x.max()] == pytest.approx([1.5, 2.5], abs=0.01)


def test_the_fresh_oil_is_plotted_without_a_bath():
    found = grid({"x": [1, 2]}, lambda x: {"min_film": 2e-5, "fresh_flow": x})
    assert plotted(found) == ["fresh_flow"]
    assert "the supply" not in [each.get_label() for each in sweep_plot("", found, ["fresh_flow"]).axes[0].lines]
