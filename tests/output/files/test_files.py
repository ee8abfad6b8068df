import base64
import csv
import errno
import itertools
import json
import os
import signal
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import matplotlib
import meshio
import numpy as np
import pytest
from helpers import COARSE, ISOVISCOUS, PADFILM, ROOT
from scipy.integrate import simpson
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersGeneral import vtkWarpVector
from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

import padfilm
from padfilm.output.files.folder import check_writable, publish
from padfilm.output.text.plain import as_csv

HOSTILE = "<script>alert(1)</script> $\\frac{$ \x1b[2J [bold] {{ 7*7 }} 轴承"


def read(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def written(folder, source, changes=None):
    solution = padfilm.solve(padfilm.load(source, changes))
    solution.write(folder)
    return solution, read(folder / "field.vtu")


def film_size(grid, measure):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    cells = sizes.GetOutput().GetCellData()
    return vtk_to_numpy(cells.GetArray(measure))[vtk_to_numpy(cells.GetArray("region")) == 2].sum()


@pytest.mark.parametrize("source", ["bai-4", "bai-4-paper", ROOT / "meshes" / "bai-4.toml"])
def test_vtk_reads_the_field_and_warp_opens_the_film(tmp_path, source):
    solution, grid = written(tmp_path, source)
    results = json.loads((tmp_path / "results.json").read_text())
    assert results == solution.summary
    assert (results["version"], results["case"]["film"]["heating"]) == (padfilm.__version__, "160.7 Btu/(s*in^3)")
    assert grid.GetPointData().GetArray("temperature").GetRange() == (
        results["min_temperature"],
        results["peak_temperature"],
    )
    assert set(vtk_to_numpy(grid.GetCellData().GetArray("region"))) == {1, 2, 3}
    assert film_size(grid, "Area") == pytest.approx(2.5 * 1e-4 * 0.0254**2)
    grid.GetPointData().SetActiveVectors("warp")
    warp = vtkWarpVector()
    warp.SetInputData(grid)
    warp.Update()
    assert 0.1 < film_size(warp.GetOutput(), "Area") / (2.5 * 0.0254) ** 2 < 0.34

    with (tmp_path / "faces.csv").open() as stream:
        pad = [row for row in csv.DictReader(stream) if row["face"] == "pad"]
    assert max(float(row["temperature [K]"]) for row in pad) == results["pad_peak_temperature"]
    x, flux = (np.array([float(row[key]) for row in pad]) for key in ("x [m]", "heat_flux [W/m^2]"))
    integrate = np.trapezoid if source == "bai-4-paper" else simpson  # as the cells are linear or quadratic
    assert integrate(flux, x=x) == pytest.approx(results["heat"]["to_pad"], rel=1e-6)


def test_the_heat_flux_is_the_journals(tmp_path):
    _, grid = written(tmp_path, "journal")
    flux = vtk_to_numpy(grid.GetPointData().GetArray("heat_flux"))[:, 1]
    assert film_size(grid, "Volume") == pytest.approx(np.pi * 0.0505 * 0.25 * 0.5e-3, rel=0.02)
    assert grid.GetFieldData().GetArray("magnification").GetValue(0) == 100
    assert [flux.min(), flux.max()] == pytest.approx(np.array([-1, 1]) * 937.51 / (np.pi * 0.05 * 0.25), rel=1e-4)


def test_a_thrust_pad_is_written_in_three_dimensions(tmp_path):
    fixed = {
        "pad.pivot": None,
        "operation.load": None,
        "film": {"inlet_thickness": "60 um", "outlet_thickness": "30 um"},
    }
    solution, grid = written(tmp_path, "thrust", fixed | {"mesh": {"along": 8, "width": 5, "film": 5, "solid": 3}})
    area = np.radians(50) / 2 * (0.1143**2 - 0.05715**2)
    assert film_size(grid, "Volume") == pytest.approx(area * 45e-6, rel=0.01)
    data = {name: vtk_to_numpy(grid.GetPointData().GetArray(name)) for name in ("pressure", "velocity", "viscosity")}
    face = np.flatnonzero(solution.points[:, 2] == 0)
    assert np.linalg.norm(data["velocity"][face], axis=1) == pytest.approx(
        100 * np.pi * np.hypot(*solution.points[face, :2].T)
    )
    assert data["pressure"].max() == pytest.approx(solution.summary["peak_pressure"], rel=0.03)
    assert data["viscosity"].max() < 0.04
    assert {path.stem for path in tmp_path.glob("*.png")} == {"pad", "field", "surface", "faces", "film"}
    assert set(vtk_to_numpy(grid.GetDistinctCellTypesArray())) == {72}
    assert (grid.GetPointData().GetScalars().GetName(), grid.GetPointData().GetVectors().GetName()) == (
        "temperature",
        "warp",
    )
    nodes = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 27)
    in_solids = nodes[vtk_to_numpy(grid.GetCellData().GetArray("region")) != 2]
    assert not data["pressure"][in_solids].any()

    integral = vtkIntegrateAttributes()
    integral.SetInputData(read(tmp_path / "film.vtu"))
    integral.Update()
    assert integral.GetOutput().GetCellData().GetArray("Area").GetValue(0) == pytest.approx(6 * area, rel=0.002)
    assert integral.GetOutput().GetPointData().GetArray("pressure").GetValue(0) == pytest.approx(
        solution.summary["load"], rel=0.03
    )


@pytest.mark.parametrize("source", ["disc", "roll-shoe", "thrust-hydro", ROOT / "meshes" / "cooled-pad.toml"])
def test_the_report_is_whole_and_keeps_text_as_text(tmp_path, source):
    solution, _ = written(tmp_path, source, {"title": HOSTILE, "model.error_estimate": False})
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag, parser.handle_data = (
        lambda tag, attributes: tags.append((tag, dict(attributes))),
        texts.append,
    )
    parser.feed((tmp_path / "report.html").read_text("utf-8"))
    assert not {"script", "link", "a"} & {tag for tag, _ in tags}
    shown = [base64.b64decode(each["src"].removeprefix("data:image/png;base64,")) for tag, each in tags if tag == "img"]
    left_out = {"surface", "field"} if source == "thrust-hydro" else {"surface"}  # an averaged film has no section
    assert shown == [(tmp_path / f"{name}.png").read_bytes() for name in solution.plots if name not in left_out]
    assert all(
        words in "".join(texts) for words in ("<script>alert(1)", "{{ 7*7 }}", "Heat balance", "Assumptions", "Inputs")
    )
    assert "\x1b" not in repr(solution)
    assert "<script>" not in solution._repr_html_()


def test_csv_cells_are_not_formulas():
    assert as_csv(["a"], [["=1+1", "@x", -2.5, "\t+1"]]).decode().splitlines()[1] == "'=1+1,'@x,-2.5,'+1"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if not path.name.endswith("run.json")}


def test_only_our_own_unchanged_files_are_replaced(tmp_path):
    (tmp_path / "report.html").write_bytes(b"mine")
    publish(tmp_path, "run", {"a.png": b"1", "b.png": b"1", "c.csv": b"1", "report.html": b"1"})
    (tmp_path / "b.png").write_bytes(b"edited")
    assert publish(tmp_path, "run", {"c.csv": b"2"}) == []
    assert contents(tmp_path) == {"b.png": b"edited", "c.csv": b"2", "report-kept-1.html": b"mine"}


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_earlier_results(tmp_path, failure):
    def fail(path):
        path.write_bytes(b"half")
        raise failure

    publish(tmp_path, "run", {"a": b"1", "b": b"1"})
    for folder in (tmp_path, tmp_path / "new" / "deeper"):
        with pytest.raises(type(failure)):
            publish(folder, "run", {"a": b"2", "b": fail})
    assert contents(tmp_path) == {"a": b"1", "b": b"1"}


def test_an_interrupt_among_the_renames_waits_for_the_last(tmp_path):
    script = f"""
import os, pathlib, signal
from padfilm.output.files.folder import publish
rename = pathlib.Path.replace
pathlib.Path.replace = lambda *paths: (signal.raise_signal(signal.SIGINT), rename(*paths))
publish(pathlib.Path({os.fspath(tmp_path)!r}), "run", {{"a": b"2", "b": b"2"}})
"""
    publish(tmp_path, "run", {"a": b"1", "b": b"1"})
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == -signal.SIGINT
    assert contents(tmp_path) == {"a": b"2", "b": b"2"}


@pytest.mark.parametrize("failing", range(4))
def test_a_rename_that_fails_is_rolled_back(tmp_path, monkeypatch, failing):
    publish(tmp_path, "run", {"a": b"1", "b": b"1"})
    calls, rename = itertools.count(), Path.replace

    def flaky(source, target):
        if next(calls) == failing:
            raise PermissionError(errno.EACCES, "The file is open in another program")
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", flaky)
    with pytest.raises(PermissionError):
        publish(tmp_path, "run", {"a": b"2", "b": b"2"})
    assert contents(tmp_path) == {"a": b"1", "b": b"1"}


def test_the_velocity_across_the_film_is_that_of_continuity(tmp_path):
    """In an inclined plane, v = −∂/∂x ∫₀^y u dy = h′η²(1 − η)(6q/h − 2U)."""
    solution, grid = written(tmp_path, "slider-insulated", ISOVISCOUS)
    (x, y), v = solution.points.T, vtk_to_numpy(grid.GetPointData().GetArray("velocity"))[:, 1]
    v = v[: len(x)]
    h, q, inside = 54e-6 - 3e-4 * x, 15 * 54e-6 * 30 / 84, (x > 0.01) & (x < 0.07)
    expected = -3e-4 * (y / h) ** 2 * (1 - y / h) * (6 * q / h - 30)
    assert v[inside] == pytest.approx(expected[inside], abs=0.02 * np.abs(expected).max())


def test_a_bent_pad_is_written_with_its_displacement_and_stress(tmp_path):
    solution, _ = written(tmp_path, "thrust-elastic", COARSE)
    data = meshio.read(tmp_path / "field.vtu").point_data
    assert data["stress"].max() >= solution.summary["peak_stress"] > 1e7
    assert 1e-5 < np.abs(data["displacement"]).max() < 1e-4
    assert {"bending", "section"} <= set(solution.plots)


@pytest.mark.parametrize("step", range(5))
def test_after_a_kill_the_next_run_finds_one_set_whole(tmp_path, step):
    script = f"""
import itertools, os, pathlib
from padfilm.output.files.folder import publish
calls, rename = itertools.count(), pathlib.Path.replace
pathlib.Path.replace = lambda *paths: os._exit(9) if next(calls) == {step} else rename(*paths)
publish(pathlib.Path({os.fspath(tmp_path)!r}), "run", {{"a": b"2", "b": b"2"}})
"""
    publish(tmp_path, "run", {"a": b"1", "b": b"1", "c": b"1"})
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    assert (tmp_path / "a").exists() and (tmp_path / "b").exists()
    check_writable(tmp_path)
    assert contents(tmp_path) == ({"a": b"2", "b": b"2"} if step else {"a": b"1", "b": b"1", "c": b"1"})
    assert publish(tmp_path, "run", {"a": b"3"}) == []


def test_a_closed_pipe_and_a_narrow_encoding_lose_nothing(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    assert subprocess.run([*PADFILM, "run", "disc", "--out", tmp_path], stdout=writing, stderr=writing).returncode == 0
    assert (tmp_path / "report.html").exists()
    done = subprocess.run(
        [*PADFILM, "run", "roll-shoe"], capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert (b" um" in done.stdout, b"degC" in done.stdout, b"rhoc" in done.stderr, b"?" in done.stdout) == (
        True,
        True,
        True,
        False,
    )


def test_a_users_latex_setting_breaks_no_plot(tmp_path):
    with matplotlib.rc_context({"text.usetex": True, "text.latex.preamble": r"\nosuchcommand"}):
        solution, _ = written(tmp_path, "disc")
        assert solution.plot("faces")._repr_png_()
        assert padfilm.sweep("disc", {"operation.speed": ["9 rad/s"]}, out=tmp_path)
        assert matplotlib.rcParams["text.usetex"]


def test_csv_is_safe_under_either_separator_and_marks_its_encoding():
    content = as_csv(["h [µm]", "note"], [[1.5, 'a;=1+1; "@x']])
    assert content.startswith(b"\xef\xbb\xbf")
    for separator in ",;":
        cells = [
            cell for row in csv.reader(content.decode("utf-8-sig").splitlines(), delimiter=separator) for cell in row
        ]
        assert not any(cell.strip(' "').startswith(("=", "@")) for cell in cells)
