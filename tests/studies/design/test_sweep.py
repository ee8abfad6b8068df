import csv
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time

import pytest
from helpers import DATA, EXAMPLES, PADFILM, ROOT, command

import padfilm
from padfilm.case.axes import read_axes

SPEEDS = {"operation.speed": ["1000 rpm", "2000 rpm", "4000 rpm"]}


def starts_at(**arguments):
    """How many points a sweep finds done already, and its result."""
    counts = []
    found = padfilm.sweep(**arguments, jobs=1, progress=lambda done, _: counts.append(done))
    return counts[0], found


def test_the_product_comes_in_order_and_failures_are_recorded(tmp_path):
    table = '[sweep]\noperation.speed = { from = "2000 rpm", to = "4000 rpm", count = 2 }\n'
    (case := tmp_path / "case.toml").write_text(
        EXAMPLES["journal"] + table + '"film.thickness" = ["0.5 mm", "=1", "1 mm"]'
    )
    done = command("sweep", case, "--json", "--out", tmp_path / "out")
    points = json.loads(done.stdout)["points"]
    assert (done.returncode, points[1]["inputs"]) == (0, {"operation.speed": "2000 rpm", "film.thickness": "=1"})
    losses = [point["results"]["power_loss"] for point in points if "error" not in point]
    assert losses == pytest.approx([1875.02 / share for share in (4, 8, 1, 2)], rel=1e-5)
    assert "6/6" in done.stderr
    with (tmp_path / "out" / "sweep.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert (rows[1]["film.thickness"], float(rows[3]["power_loss [W]"])) == ("'=1", losses[2])
    assert "film.thickness" in rows[1]["error"]
    assert (tmp_path / "out" / "sweep.png").exists()
    assert "4 of 6 points solved" in command("sweep", case, "--out", tmp_path / "out").stdout


@pytest.mark.parametrize(
    ("span", "values"),
    [
        ({"from": "1 mm", "to": "2 mm", "step": "0.4 mm"}, ["1 mm", "1.4 mm", "1.8 mm"]),
        ({"from": 2, "to": 8, "count": 3, "spacing": "log"}, [2, 4, 8]),
        ({"from": "-10 C", "to": "10 C", "count": 3}, ["-10 C", "0 C", "10 C"]),
    ],
)
def test_ranges(span, values):
    assert read_axes({"key": span}) == {"key": values}


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (None, "sweep: it is missing"),
        ({"operation.sped": ["1 rpm"]}, "Did you mean speed"),
        ({"operation.speed": []}, "nothing to sweep"),
        ({"operation.speed": {"from": "1 rpm", "to": "2 Hz", "count": 2}}, "one unit"),
        ({key: {"from": 1, "to": 2, "count": 1000} for key in "abc"}, "the limit is 100,000"),
    ],
)
def test_a_bad_sweep_is_refused_before_anything_is_written(tmp_path, values, words):
    with pytest.raises(padfilm.CaseError, match=words):
        padfilm.sweep("journal", values, out=tmp_path / "out")
    assert list(tmp_path.iterdir()) == []


def test_saved_points_serve_only_the_same_case_and_files(tmp_path):
    for name in ("bai-4.toml", "bai-4.msh"):
        shutil.copy(ROOT / "meshes" / name, tmp_path)
    arguments = {"case": tmp_path / "bai-4.toml", "values": {"mesh.order": [1, 2]}, "out": tmp_path / "out"}
    (_, first), (done, again) = starts_at(**arguments), starts_at(**arguments)
    assert (done, again) == (2, first)
    (tmp_path / "bai-4.msh").write_bytes((DATA / "bai-4-binary-2.2.msh").read_bytes())
    assert starts_at(**arguments)[0] == 0
    assert starts_at(**arguments | {"case": padfilm.load(arguments["case"], {"film.heating": "1 W/m3"})})[0] == 0


def test_a_saved_sweep_of_format_1_is_finished(tmp_path, monkeypatch):
    """Its last line is torn, as a crash leaves it."""
    shutil.copytree(DATA / "format-1", tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr("padfilm.studies.workers.saved.__version__", "0.1.0")
    arguments = {"case": tmp_path / "journal.toml", "out": tmp_path}
    assert [starts_at(**arguments)[0] for _ in range(2)] == [2, 3]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.slow
def test_the_same_command_finishes_an_interrupted_sweep(tmp_path, number):
    table = '[sweep]\n"operation.speed" = { from = "60 rpm", to = "120 rpm", count = 12 }'
    (case := tmp_path / "case.toml").write_text(EXAMPLES["thrust-hydro"] + table)
    saved = tmp_path / "out" / "sweep-points.jsonl"
    with subprocess.Popen(
        [*PADFILM, "sweep", case, "--jobs=2", "--out", saved.parent], stderr=subprocess.PIPE
    ) as process:
        while process.poll() is None and not (saved.exists() and saved.read_bytes().count(b"\n")):
            time.sleep(0.01)
        process.send_signal(number)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    done, found = starts_at(case=case, out=saved.parent)
    assert 0 < done < 12
    assert all("results" in point for point in found["points"])


def test_a_dying_worker_fails_only_its_own_point():
    values = {
        "sleeve.face.temperature": ["40 C", lambda x, y: os._exit(1), lambda x, y: 1 / 0, lambda x, y: 313.15 + 0 * x]
    }
    points = padfilm.sweep("journal", values, jobs=2)["points"]
    assert [point.get("error", "")[:15] for point in points] == ["", "Its worker died", "ZeroDivisionErr", ""]
    assert points[3]["results"]["heat"]["to_sleeve"] == pytest.approx(937.51, rel=1e-4)


@pytest.mark.slow
def test_dask_workers_need_no_shared_disk(tmp_path):
    from distributed import LocalCluster

    for name in ("bai-4.toml", "bai-4.msh"):
        shutil.copy(ROOT / "meshes" / name, tmp_path)
    case = padfilm.load(tmp_path / "bai-4.toml")
    (tmp_path / "bai-4.msh").unlink()
    values = {"film.heating": [f"{160.7 * factor} Btu/(s*in^3)" for factor in (1, 2, 3, 4)]}
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": None}
    with LocalCluster(n_workers=2, threads_per_worker=1, local_directory=str(tmp_path), **loopback) as cluster:
        points = padfilm.sweep(case, values, scheduler=cluster.scheduler_address)["points"]
        assert cluster.scheduler.n_tasks == 4
    rises = [1.8 * point["results"]["peak_temperature"] - 559.67 for point in points]
    assert rises == pytest.approx([89.43 * factor for factor in (1, 2, 3, 4)], rel=2e-3)


def test_a_missing_extra_is_named_with_its_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(padfilm.CaseError, match=r"pip install .*\[dask\]"):
        padfilm.sweep("journal", SPEEDS, scheduler="tcp://127.0.0.1:1")


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr("padfilm.studies.workers.cluster._IDLE", 1.0)
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=1, local_directory=str(tmp_path), **loopback) as found:
        yield found


@pytest.mark.slow
def test_an_unfit_cluster_ends_with_its_cause_and_keeps_its_points(tmp_path, cluster):
    def sweep(count):
        values = {"operation.speed": SPEEDS["operation.speed"][:count]}
        return padfilm.sweep("journal", values, scheduler=cluster.scheduler_address, out=tmp_path / "out")

    sweep(1)
    with cluster.get_client() as client:
        for change, words in (
            ("import padfilm; padfilm.__version__ = '0.0.9'", "A worker has padfilm 0.0.9"),
            ("import sys; sys.modules['padfilm'] = None", "cannot import padfilm"),
        ):
            client.run(exec, change)
            with pytest.raises(padfilm.SolveError, match=f"{words}.* 1 of 3 points are saved"):
                sweep(3)
    cluster.scale(0)
    with pytest.raises(padfilm.SolveError, match=r"has no workers|cannot import"):
        sweep(3)
    with pytest.raises(padfilm.SolveError, match="has no workers"):
        sweep(3)
    assert starts_at(case="journal", values=SPEEDS, out=tmp_path / "out")[0] == 1


@pytest.mark.parametrize(("protocol", "words"), [("tcp", "no Dask scheduler answers"), ("tls", "no TLS connection")])
def test_a_port_that_is_no_scheduler_is_told(monkeypatch, protocol, words):
    monkeypatch.setattr("padfilm.studies.workers.cluster._CONNECTING", 3.0)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(padfilm.CaseError, match=words):
        padfilm.sweep("journal", SPEEDS, scheduler=f"{protocol}://127.0.0.1:{silent.getsockname()[1]}")


def test_a_point_borrows_its_neighbours_factors_and_gets_the_same_results(monkeypatch):
    from padfilm.solver import linear

    factored, frontal = [], linear.frontal_inverse
    monkeypatch.setattr(
        linear, "frontal_inverse", lambda *a, **k: factored.append(k.get("definite")) or frontal(*a, **k)
    )
    mesh = {"mesh.along": 8, "mesh.width": 5, "mesh.film": 3, "mesh.solid": 3, "model.error_estimate": False}
    case = padfilm.load("thrust-elastic", mesh)
    axes = {"pad.layers.1.thickness": ["26 mm", "25 mm"], "pad.pivot.angle": ["30 deg", "30.2 deg"]}
    points = padfilm.sweep(case, axes, jobs=1)["points"]
    assert factored.count(True) == 2  # one stiffness for each shape of pad
    for point in points:
        cold = padfilm.solve(padfilm.load(case.document, point["inputs"])).summary
        for key in ("min_film", "crown", "power_loss", "pad_peak_temperature"):
            assert point["results"][key] == pytest.approx(cold[key], rel=1e-5)
