import csv
import json
import re

import pytest
from helpers import ROOT, command

from padfilm.studies.proof import verification
from padfilm.studies.proof.convergence import study


def test_tables_reproduces_the_paper_and_flags_its_misprint(tmp_path):
    found = json.loads(command("tables", "--json", "--out", tmp_path).stdout)
    assert len(found["rows"]) == 36
    assert all(row["n"] == pytest.approx(row["paper_n"], abs=2e-4) for row in found["rows"])
    off = [row for row in found["rows"] if row["A"] != pytest.approx(row["paper_A"], rel=1e-3)]
    assert [(row["wall"], row["peclet"], row["norm"], row["misprint"]) for row in off] == [
        ("dirichlet", 0.01, "E4", True)
    ]
    assert found["meshes"][-1] == {"I": 20, "J": 30, "EL": 600, "N": 651, "MB": 65, "DIM": 42315}
    assert len(list(tmp_path.glob("figure-*.png"))) == 3
    with (tmp_path / "tables-2-3.csv").open() as stream:
        assert [float(row["n"]) for row in csv.DictReader(stream)] == [row["n"] for row in found["rows"]]
    assert command("tables").stdout.count(")*") == 1


def test_the_flux_inlet_converges_up_to_a_peclet_number_of_a_million():
    found = study("flux", peclets=(0.01, 1, 100, 1e4, 1e6))
    assert found.imbalance < 1e-8
    for series in found.series:
        # The largest nodal error is of first order at Pe = 0.01, in the paper too.
        if series.norm != "E1" or series.peclet >= 1:
            assert series.n == pytest.approx(1 if series.norm in ("E2", "E3") else 2, abs=0.2), series


@pytest.mark.parametrize("inlet", ["pinned", "flux"])
def test_biquadratic_cells_hold_the_polynomial_exactly(inlet):
    assert max(max(series.errors) for series in study(inlet, order=2).series) < 1e-10 * 46  # of the largest |T|


def test_biquadratic_cells_show_orders_three_and_two():
    """Near Pe = 1 they lose up to one order; docs/verification.md says why."""
    for series in study("flux", 2, "smooth", peclets=(0.01, 100, 1e6)).series:
        if (series.wall, series.peclet, series.norm) == ("neumann", 0.01, "E4"):
            # Only the slow inflow fixes the mean here, and its error of fourth order still shows.
            assert 3 < series.n < 4
        elif series.norm != "E1":
            assert series.n == pytest.approx(3 if series.norm == "E4" else 2, abs=0.1), series


LONG = ("verify_time", "verify_contact", "verify_rings", "verify_recesses", "verify_installed", "verify_orbits")
GROUPS = [
    pytest.param(each, marks=[pytest.mark.slow] * (each.__module__.endswith(LONG) or each is verification.thrust_pads))
    for each in verification.GROUPS
]


@pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.__name__)
def test_every_known_answer(group):
    checks = list(group())
    assert checks
    assert [check for check in checks if not check.passed] == []
    # The manual's table is up to date.
    rows = (re.split(r"\s\s+", row) for row in (ROOT / "docs/verification.md").read_text("utf-8").splitlines())
    shown = {(row[0], row[1]): row[2] for row in rows if row[-1] == "ok"}
    listed = [float(shown[check.problem, check.quantity]) for check in checks]
    settled = 100 if group.__module__.endswith("verify_time") else 1  # a history's steps are so much less settled
    assert listed == pytest.approx([check.computed for check in checks], rel=settled * 3e-5, abs=settled * 1e-6)


def test_verify_exits_with_1_when_a_check_fails(monkeypatch):
    from typer.testing import CliRunner

    from padfilm.cli import app

    monkeypatch.setattr(verification, "GROUPS", [verification.disc])
    assert json.loads(CliRunner().invoke(app, ["verify", "--json"]).stdout)["passed"]
    monkeypatch.setattr(verification, "_ZERO_C", 273.15 + 0.3)
    failed = CliRunner().invoke(app, ["verify"])
    assert (failed.exit_code, failed.stdout.count("FAILED")) == (1, 1)
