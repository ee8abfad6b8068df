"""Files of forces over a cycle, in the shapes in which engine programs export them."""

import numpy as np
import pytest

import padfilm
from padfilm.kinds.registry import load_orbit

HEAD = "angle (deg),Fx (N),Fy (N)"
CLOSED = np.arange(0, 721, 2.0)
PER_SECOND = 18_000  # degrees, at the example's 3000 rpm
LBF = 4.4482216152605


def force(angle):
    """With a firing peak, so that its two turns differ."""
    turned = np.radians(angle)
    return 2500 * np.sin(turned) + 300, 5000 * np.cos(turned) - 2e4 * np.exp(-(((angle % 720 - 370) / 25) ** 2))


def table(head=HEAD, row=lambda *cells: cells, angles=CLOSED, separator=",", point="."):
    cells = ([each if isinstance(each, str) else f"{each:.9g}" for each in row(a, *force(a))] for a in angles)
    return "\n".join([head, *(separator.join(each).replace(".", point) for each in cells)]) + "\n"


def polar(angle, x, y):
    return angle, np.hypot(x, y), np.degrees(np.arctan2(y, x))


@pytest.fixture
def read(tmp_path):
    def read(text, changes=None, **keys):
        (path := tmp_path / "load.csv").write_text(text, "utf-8")
        case = load_orbit("journal-engine", {"orbit.load": {"file": str(path), **keys}, **(changes or {})})
        cycle = case.bearing.cycle
        assert (np.diff(cycle.angles) > 0).all() and (cycle.forces[:, 0] == cycle.forces[:, -1]).all()
        return cycle, "\n".join(case.warnings)

    return read


def is_the_load(cycle, sign=1):
    assert np.degrees(cycle.length) == pytest.approx(720, rel=1e-12)
    assert sign * cycle.force(np.radians(CLOSED), 1.0) == pytest.approx(np.array(force(CLOSED)), abs=0.1)


CLEAR = {
    "brackets": table("Crank Angle [°CA],Force X [N],Force Y [N]"),
    "strokes": table("CA/degCA,Fx/N,Fy/N"),
    "MATLAB": table("CrankAngle_deg_,Fx_N_,Fy_N_"),
    "row of units": table("Engine, V8, 3000 rpm\n# full load\nCA,Fx,Fy\nCrank Angle deg,N,N"),
    "German": table("Kurbelwinkel [deg KW];F_x in N;F_y in N", separator=";", point=","),
    "tabs": table("°CA\tWx (N)\tWy (N)", separator="\t"),
    "spaces": table("% Crank angle [deg] Fx [N] Fy [N]", separator="   "),
    "index": table(f",{HEAD}", lambda a, x, y: (a / 2, a, x, y)),
    "radians": table("phi (rad),Fx (kN),Fy (lbf)", lambda a, x, y: (np.radians(a), x / 1e3, y / LBF)),
    "other columns": table(
        "p (bar),Fy (N),|F| (N),Mx (N m),x (um),CA (deg),Fx (N),load angle (deg),Fz (N),time (s)",
        lambda a, x, y: (5, y, 3, 4, 1, a, x, 3, 0, a / PER_SECOND),
    ),
    "about zero": table(angles=CLOSED - 360),
    "0 to 719": table(angles=np.arange(720)),
    "1 to 720": table(angles=np.arange(1, 721)),
    "uneven": table(angles=np.union1d(CLOSED[:-1], np.arange(340, 400, 0.25))),
    "wraps": table(row=lambda a, x, y: (a % 720, x, y), angles=CLOSED[:-1] + 360),
    "each row twice": table(angles=CLOSED.repeat(2)),
    "fine": table(angles=np.arange(7200) / 10),
}


@pytest.mark.parametrize("name", CLEAR)
def test_what_is_clear_is_read_without_a_word(read, name):
    cycle, warnings = read(CLEAR[name])
    is_the_load(cycle)
    assert warnings == ""


TOLD = {
    "taken to be in deg": table("theta,Fx (N),Fy (N)"),
    "which points up": table("CA (deg),Vertical (N),Horizontal (N)", lambda a, x, y: (a, y, x)),
    "from x toward y": table("CA (deg),F (N),phi (deg)", polar),
    '"Load angle (deg)" is taken': table("angle (deg),Load (N),Load angle (deg)", polar),
    "angles at 3000 rpm": table("t (ms),Fx (N),Fy (N)", lambda a, x, y: (1e3 * a / PER_SECOND, x, y)),
    "its angles fall": table(angles=CLOSED[::-1]),
    "falls as its time rises": table(f"time (s),{HEAD}", lambda a, x, y: (a / PER_SECOND, -a, x, y)),
    "counted on": table(row=lambda a, x, y: (a % 360, x, y)),
    "repeat after 720°": table(angles=np.arange(0, 2160, 2)),
    "its rows repeat": table(angles=np.arange(-10, 731, 2)),
    "from line 363 on": table() + "max,1,2\n",
    "flip_load = true": table(f"# Forces on the bearing\n{HEAD}"),
    "for 4000 rpm": table(f"Speed: 4000 rpm\n{HEAD}"),
    "for 1500 rpm": table(f"time (s),{HEAD}", lambda a, x, y: (2 * a / PER_SECOND, a, x, y)),
    "which do not turn": table(f"# crank-fixed axes\n{HEAD}"),
}


@pytest.mark.parametrize("words", TOLD)
def test_what_is_taken_for_granted_is_told(read, words):
    cycle, warnings = read(TOLD[words])
    is_the_load(cycle)
    assert words in warnings


TWO = table("CA (deg),MB1 Fx (N),MB1 Fy (N),MB2 Fx (N),MB2 Fy (N)", lambda a, x, y: (a, 1, 2, x, y))
AXES = table("CA (deg),Fx (N),Fy (N),Fz (N)", lambda a, x, y: (a, 0, x, -y))
REFUSED = {
    'may be "MB1 Fx (N)" or "MB2 Fx (N)"': TWO,
    "which axis is the shaft's": AXES,
    'unit = "N"': table("angle (deg),Fx,Fy"),
    "'kg' is not a unit of that": table("angle (deg),Fx (kg),Fy (kg)"),
    "has a factor": table("angle (deg),Fx (N x1000),Fy (N)"),
    "axes that turn": table("angle (deg),Radial (N),Tangential (N)"),
    "as the shaft's angle": table("cam angle (deg),Fx (N),Fy (N)"),
    "looks like degrees": table("angle (rad),Fx (N),Fy (N)"),
    "looks like radians": table(row=lambda a, x, y: (np.radians(a), x, y)),
    "line 187: \"Fx (N)\" has 'NaN'": table(row=lambda a, x, y: (a, "NaN" if a == 370 else x, y)),
    "line 187 begins with ###": table(row=lambda a, x, y: ("####" if a == 370 else a, x, y)),
    "Put the rows in order": table(angles=sorted(CLOSED, key=str)),
    "second table, from line 366": table(f"MB1\n{HEAD}") + table(f"MB2\n{HEAD}"),
    'where "bearing" goes': table(f"bearing,{HEAD}", lambda a, x, y: (a // 720, a % 720, x, y), np.arange(0, 1440, 2)),
    "two forces at each angle": table(row=lambda a, x, y: (a - a % 4, x, y), angles=CLOSED[:-1]),
    "third force": table(row=lambda a, x, y: (a - a % 6, x, y)),
    "Transpose": "\n".join(",".join(map(str, each)) for each in (CLOSED, *force(CLOSED))),
    "no row holds an angle": HEAD,
}


@pytest.mark.parametrize("words", REFUSED)
def test_what_is_in_doubt_is_refused(read, words):
    with pytest.raises(padfilm.CaseError, match=r"orbit\.load: .*load\.csv") as caught:
        read(REFUSED[words])
    assert words in str(caught.value)


def test_the_case_names_columns_units_and_signs(read):
    is_the_load(read(TWO, x_column="MB2 Fx", y_column=5)[0])
    is_the_load(read(AXES, x_column="Fy", y_column="-Fz")[0])
    is_the_load(read(table("", lambda a, x, y: (a, x / 1e3, y / 1e3)), unit="kN", angle_unit="°CA")[0])
    cycle, warnings = read(TOLD["flip_load = true"], {"orbit.flip_load": True})
    is_the_load(cycle, -1)
    assert warnings == ""
    with pytest.raises(padfilm.CaseError, match='is in N, but unit = "kN"'):
        read(table(), unit="kN")


def test_a_column_can_be_set_where_the_case_names_only_the_file():
    cycle = load_orbit("journal-engine", {"orbit.load.x_column": "Fy", "orbit.load.y_column": "Fx"}).bearing.cycle
    assert cycle.forces[:, 1].tolist() == [4879, 434]


def test_the_cycle_starts_at_the_tables_first_angle(read):
    assert [np.degrees(read(CLEAR[each])[0].start) for each in ("about zero", "1 to 720")] == pytest.approx([-360, 1])


def test_of_cycles_that_differ_all_are_taken_or_else_the_last(read):
    settling = table(row=lambda a, x, y: (a, x + 900 * (a < 1400), y), angles=np.arange(0, 2160, 2))
    cycle, warnings = read(settling)
    assert np.degrees(cycle.length) == pytest.approx(2160) and "6 turns are taken as one cycle" in warnings
    cycle, warnings = read(settling, {"orbit.cycle": "720 deg"})
    is_the_load(cycle)
    assert cycle.start == 0 and "3 cycles" in warnings


@pytest.mark.parametrize(
    ("angles", "length", "words"),
    [
        (np.arange(120), 120, "taken as 120°, which is no whole number"),
        (np.arange(0, 531, 2), 532, "last force differs from its first"),
        ([0, 90, 180, 270], 360, "span 270°, and its cycle is taken as 360°"),
        (CLOSED[(CLOSED < 300) | (CLOSED > 450)], 720, "no rows from 298° to 452°"),
    ],
)
def test_a_doubtful_cycle_is_told(read, angles, length, words):
    cycle, warnings = read(table(angles=angles))
    assert np.degrees(cycle.length) == pytest.approx(length) and words in warnings


def test_a_repeated_angle_is_a_step_and_so_are_ends_that_differ(read):
    cycle, warnings = read(f"{HEAD}\n0,0,1000\n180,0,1000\n180,0,5000\n360,0,5000\n")
    assert cycle.force(np.radians([0.1, 179.9, 180.1, 359.9]), 1.0)[1] == pytest.approx([1000, 1000, 5000, 5000])
    assert "differs from its first by 4 kN, which is taken as a step at 360°" in warnings
