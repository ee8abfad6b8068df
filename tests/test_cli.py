import json
import subprocess
import sys

import pytest
from helpers import EXAMPLES, command

import padfilm


def test_json_is_alone_on_standard_output(tmp_path):
    done = command("run", "bai-4-paper", "--json", "--set", "film.heating=321.4 Btu/(s*in^3)", cwd=tmp_path)
    assert 1.8 * json.loads(done.stdout)["peak_temperature"] - 559.67 == pytest.approx(2 * 56.205, rel=1e-4)
    assert "Warning: The pinned inlet" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_the_summary_is_in_the_cases_units():
    text = command("run", "bai-4").stdout
    assert all(
        words in text
        for words in ("189.43  ± 0.02", "°F", "mesh error", "Left out", "backflow", "The hottest place is in the film")
    )
    assert "87.46" in command("run", "bai-4", "--set", "units=SI").stdout


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["slider", "--set", "geometry.length=80"], 2, "slider: geometry.length"),
        (["slider", "--set", "geometry.length"], 2, "KEY=VALUE"),
        (["slidr"], 2, "Did you mean slider?"),
        (["slider-tilting", "--set", "pad.pivot.position=24 mm"], 1, "pivot"),
    ],
)
def test_a_failure_writes_nothing(tmp_path, arguments, status, words):
    done = command("run", *arguments, "--json", "--out", "out", cwd=tmp_path)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (status, "", [])
    assert words in done.stderr


def test_an_unwritable_folder_is_found_before_the_solve(tmp_path):
    (tmp_path / "file").touch()
    done = command("run", "slider-tilting", "--set", "pad.pivot.position=24 mm", "--out", tmp_path / "file" / "out")
    assert done.returncode == 2
    assert "cannot be written" in done.stderr


def test_examples_and_version():
    assert [line.split()[0] for line in command("examples").stdout.splitlines()] == list(EXAMPLES)
    assert command("examples", "thrust").stdout == EXAMPLES["thrust"]
    assert command("examples", "nothing").returncode == 2
    assert command("--version").stdout == f"padfilm {padfilm.__version__}\n"


def test_slow_libraries_wait_until_needed_and_plots_choose_no_backend():
    script = """
import sys, padfilm, padfilm.cli
assert "numpy" not in sys.modules
solution = padfilm.solve(padfilm.load("bai-1"))
assert not {"matplotlib", "meshio", "jinja2"} & set(sys.modules)
assert all(solution.plot(name)._repr_png_().startswith(b"\\x89PNG") for name in solution.plots)
assert "matplotlib.pyplot" not in sys.modules
assert all(getattr(padfilm, name) for name in padfilm.__all__)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
