"""The report's drawing and pictures show the bearing that the case describes, and it prints on four pages."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from helpers import CELSIUS, COARSE, ROOT

import padfilm
from padfilm.kinds.registry import run
from padfilm.output.report import report

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
ONE_MESH = {"model.error_estimate": False}


def page(source, changes):
    return report(run(padfilm.load(source, changes)), []).decode()


def drawn(html, view=0):
    """The paths of one view by their class, in millimetres or inches by its own scale bar, with y upward."""
    svg = re.findall(r"<figure>(.*?)</figure>", html, flags=re.DOTALL)[view]
    scale = float(re.search(r'class="bar" x[^>]*>(\S+)', svg)[1]) / float(re.search(r"v4h([\d.]+)", svg)[1])
    paths = {}
    for role, outline in re.findall(r'<path class="([a-z]+)" d="M([-\d. ]+)Z?"', svg):
        x, y = np.array(outline.split(), dtype=float).reshape(-1, 2).T
        paths.setdefault(role, []).append(scale * (x - 1j * y))
    return paths


def middle(points):
    return complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2


def turning(arrow, centre):
    """1 if anticlockwise."""
    return np.sign(np.angle((arrow[-1] - centre) / (arrow[-2] - centre)))


@pytest.mark.parametrize(("speed", "pivot", "sense"), [("3000 rpm", "30 deg", -1), ("-3000 rpm", "20 deg", 1)])
def test_a_thrust_bearing_is_drawn_to_scale(speed, pivot, sense):
    """Pad 1 spans 50° about the y axis. Its pivot lies 5° past its middle, and its sensor 12.5°."""
    changes = {"operation.speed": speed, "pad.pivot.angle": pivot, "mesh": {"along": 4, "width": 4}}
    paths = drawn(page("thrust-misaligned", ONE_MESH | changes))
    centre = middle(paths["runner"][0])
    assert len(paths["solid"]) == len(paths["pivot"]) == 6
    radii = abs(paths["solid"][0] - centre)
    assert [radii.min(), radii.max()] == pytest.approx([57.15, 114.3], abs=0.4)
    for role, radius, angle in (("pivot", 87, 5), ("sensor", 100, 12.5)):
        expected = radius * np.exp(1j * np.radians(90 + sense * angle))
        assert middle(paths[role][0]) - centre == pytest.approx(expected, abs=0.4)
    assert turning(paths["motion"][0], centre) == sense


@pytest.mark.parametrize("sense", [1, -1])
def test_a_journal_is_drawn_in_its_own_axes(sense):
    changes = {"operation.speed": f"{8000 * sense} rpm", "operation.load_direction": "250 deg", "mesh.along": 12}
    html = page("journal-dam", ONE_MESH | changes)
    paths = drawn(html)
    centre = middle(paths["runner"][0])
    assert abs(paths["runner"][0] - centre) == pytest.approx(0.5, abs=0.005)
    angles = np.degrees(np.angle(paths["recess"][0] - centre))
    assert [angles.min(), angles.max()] == pytest.approx([10, 145], abs=0.5)
    assert np.degrees(np.angle(np.diff(paths["load"][0]))) % 360 == pytest.approx([250], abs=0.5)
    assert turning(paths["motion"][0], centre) == sense
    dam = drawn(html, 1)["recess"][0]
    assert [np.ptp(dam.real), np.ptp(dam.imag)] == pytest.approx([np.radians(135) / 2, 0.75], abs=0.01)
    assert "R1: 135° by 0.75 in, 2.4 mil deep" in html and "14.9 lbf toward 250°" in html


def test_a_mesh_file_is_drawn_with_its_hole():
    paths = drawn(page(ROOT / "meshes" / "cooled-pad.toml", ONE_MESH))
    (channel,) = paths["void"]
    assert np.ptp(paths["film"][0].real) == pytest.approx(80, abs=0.2)
    # Its rim is walked in order, so it is as long as a circle's.
    assert abs(channel - np.roll(channel, 1)).sum() == pytest.approx(np.pi * np.ptp(channel.real), rel=0.05)


def test_the_verdict_stands_before_all_else_and_no_warning_is_no_heading():
    body = page("slider", ONE_MESH | {"limits.min_film": "> 40 um"}).partition("</h1>\n")[2]
    assert body.startswith('<section class="verdict unmet">')
    words = " ".join(re.sub("<[^>]*>", " ", body).split())
    assert "Least film above 40 µm 30.00 µm -10.00 µm not met the case" in words
    assert "Warning" not in words and "None." not in words


@pytest.fixture(scope="module")
def thrust():
    return padfilm.solve(padfilm.load("thrust", COARSE | {"operation.misalignment": "0.1 mrad"}))


def test_a_thrust_section_goes_through_the_hottest_place(thrust):
    figure, summary = thrust.plot("field"), thrust.summary
    radius = 1e3 * np.hypot(*summary["peak_location"]["point"][:2])
    assert radius > 100  # far from the mean radius, 86 mm
    assert f"at a radius of {radius:.0f} mm" in figure.get_suptitle()
    assert figure.axes[0].get_legend_handles_labels()[1] == [f"peak {summary['peak_temperature'] - CELSIUS:.2f} °C"]


def test_each_plot_has_a_title_of_its_own_and_maps_mark_pivot_and_sensor(thrust):
    figures = {name: thrust.plot(name) for name in thrust.plots}
    assert len({each.get_suptitle() for each in figures.values()}) == len(figures) == 7
    for name, count in (("pad", 1), ("ring", 6)):
        for label, radius in (("pivot", 87), ("sensor", 100.01)):
            marks = [line.get_xydata()[0] for line in figures[name].axes[0].lines if line.get_label() == label]
            assert np.hypot(*np.transpose(marks)) == pytest.approx([radius] * count, abs=0.02)


def test_a_sleeves_sections_run_in_the_bearings_own_angles():
    changes = {"model.film_temperature": "averaged", "operation.supply_temperature": "40 degC", "oil": {"grade": 32}}
    solution = padfilm.solve(padfilm.load("journal-hole", ONE_MESH | changes | {"mesh": {"along": 12, "width": 4}}))
    x, y, _ = solution.summary["peak_location"]["point"]
    field, faces = solution.plot("field"), solution.plot("faces")
    assert field.axes[0].get_xlabel().startswith("Angle")
    assert field.axes[0].lines[-1].get_xdata()[0] % 360 == pytest.approx(np.degrees(np.arctan2(y, x)) % 360)
    assert "flux" not in faces.get_suptitle() and len(faces.axes) == 1


@pytest.mark.slow
@pytest.mark.skipif(BROWSER is None, reason="no browser")
@pytest.mark.parametrize("changes", [{}, {"operation.misalignment": "0.1 mrad", "operation.load": "150 kN"}])
def test_a_thrust_bearing_prints_on_four_pages(tmp_path, changes):
    padfilm.solve(padfilm.load("thrust-elastic", {"mesh": COARSE["mesh"]} | changes)).write(tmp_path)
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    flags += " disable-sync" + " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    for paper in ("A4", "letter"):
        source, pdf = tmp_path / f"{paper}.html", tmp_path / f"{paper}.pdf"
        html = (tmp_path / "report.html").read_text("utf-8")
        source.write_text(html.replace("</style>", f"@page {{ size: {paper} }}</style>"), "utf-8")
        own = [f"--user-data-dir={tmp_path / 'profile'}", f"--print-to-pdf={pdf}", source.as_uri()]
        subprocess.run([BROWSER, *(f"--{each}" for each in flags.split()), *own], check=True, capture_output=True)
        assert len(re.findall(rb"/Type /Page\b", pdf.read_bytes())) == 4


LOBED = {
    "kind": "journal",
    "oil": {"grade": "ISO VG 32"},
    "model": {"film_temperature": "averaged", "error_estimate": False},
    "geometry": {"diameter": "100 mm", "length": "75 mm", "radial_clearance": "75 um", "pads": 2, "arc": "160 deg"},
    "operation": {"speed": "5400 rpm", "load": "3.5 kN", "supply_temperature": "49 degC", "carry_over": 0.7},
    "mesh": {"along": 16, "width": 4},
}


def test_a_journals_film_is_that_of_the_loaded_lobe():
    """The load points down. Its mean pressure is 3.5 kN over 100 mm × 75 mm."""
    solution = padfilm.solve(padfilm.load(LOBED))
    assert solution.summary["peak_location"]["point"][1] > 0  # the upper lobe is the hotter
    angles, pressure = solution.plot("film").axes[0].lines[0].get_data()
    assert (np.sin(np.radians(angles)) < 0).all()
    assert pressure.max() > 3.5 / 7.5


@pytest.mark.parametrize("speed", ["5400 rpm", "-5400 rpm"])
def test_the_grooves_between_lobes_are_drawn_unwrapped(speed):
    """Each spans 20° of a radius of 50 mm, and with the lobes they make one turn."""
    paths = drawn(page(LOBED, {"operation.speed": speed}), 1)
    sizes = [complex(np.ptp(each.real), np.ptp(each.imag)) for each in paths["fed"]]
    assert sizes == pytest.approx([50 * np.radians(20) + 75j] * 2, abs=0.5)
    assert np.ptp(np.concatenate(paths["fed"] + paths["solid"]).real) == pytest.approx(100 * np.pi, abs=1)
