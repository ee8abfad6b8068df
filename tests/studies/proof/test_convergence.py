import csv
import json
import math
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
PAGE = (ROOT / "docs/verification.md").read_text("utf-8")
GROUPS = {group.__name__: group for group in verification.GROUPS}
# A row of the manual's table ends with "| checks | found | allowed <!-- groups NAME ... --> |".
ROWS = {groups: cells for cells, groups in re.findall(r"(?m)(\| \d+ \|[^|]*\|[^|]*) <!-- groups (.*) --> \|$", PAGE)}


def cells(checks):
    """Their count, worst difference and widest tolerance: in per cent, kelvins, degrees, and as bare numbers."""

    def unit(check):
        return " %" if check.relative else {"°C": " K", "K": " K", "°": "°"}.get(check.quantity.split(", ")[-1], "")

    found, allowed = [], []
    for each in (" %", " K", "°", ""):
        if these := [check for check in checks if unit(check) == each]:
            scale = 100 if each == " %" else 1
            widest = scale * max(check.tolerance for check in these)
            # Rounded up to one digit, and no finer than another machine would repeat.
            worst = max(scale * max(abs(check.difference) for check in these), 1e-3 if each else 1e-4)
            digit = 10.0 ** math.floor(math.log10(worst))
            found.append(f"{min(math.ceil(worst / digit) * digit, widest):.2g}{each}")
            allowed.append(f"{widest:.2g}{each}")
    return re.sub(
        r"1e-0(\d)",
        lambda power: f"10⁻{'⁰¹²³⁴⁵⁶⁷⁸⁹'[int(power[1])]}",
        f"| {len(checks)} | {', '.join(found)} | {', '.join(allowed)}",
    )


def is_long(group):
    return group.__module__.endswith(LONG) or group is verification.thrust_pads


def _row(names):
    return pytest.param(
        names, marks=[pytest.mark.slow] * any(is_long(GROUPS[name]) for name in names.split() if name in GROUPS)
    )


UNLISTED = [name for name in GROUPS if name not in " ".join(ROWS).split()]


@pytest.mark.parametrize("names", [_row(each) for each in (*ROWS, *UNLISTED)])
def test_every_known_answer(names):
    groups = [list(GROUPS[name]()) for name in names.split()]
    checks = [check for group in groups for check in group]
    assert all(groups)
    assert [check for check in checks if not check.passed] == []
    assert ROWS.get(names) == cells(checks), f"In docs/verification.md: {cells(checks)} <!-- groups {names} --> |"


def test_the_manual_lists_every_group_of_known_answers_once():
    assert len(GROUPS) == len(verification.GROUPS)
    assert sorted(" ".join(ROWS).split()) == sorted(GROUPS)
    assert f"{sum(int(row.split('|')[1]) for row in ROWS.values())} checks" in PAGE


def test_verify_exits_with_1_when_a_check_fails(monkeypatch):
    from typer.testing import CliRunner

    from padfilm.cli import app

    monkeypatch.setattr(verification, "GROUPS", [verification.disc])
    assert json.loads(CliRunner().invoke(app, ["verify", "--json"]).stdout)["passed"]
    monkeypatch.setattr(verification, "_ZERO_C", 273.15 + 0.3)
    failed = CliRunner().invoke(app, ["verify"])
    assert (failed.exit_code, failed.stdout.count("FAILED")) == (1, 1)
