"""[orbit]: its keys, and what it asks of the rest of a case."""

import math

import numpy as np
import pytest
from helpers import EXAMPLES, refusal, solved

import padfilm
from padfilm.kinds.registry import load_orbit

TURN = [["0 deg", "1 kN", "0 N"], ["90 deg", "0 N", "2 kN"], ["360 deg", "1 kN", "0 N"]]
NO_LOAD = {"operation.load": None}


def refused(source, changes=None):
    with pytest.raises(padfilm.CaseError) as caught:
        load_orbit(source, changes)
    return str(caught.value)


def warnings(source, changes=None):
    return "\n".join(load_orbit(source, changes).warnings)


def test_the_engine_has_its_table_and_no_steady_load(tmp_path):
    (copy := tmp_path / "my.toml").write_text(EXAMPLES["journal-engine"])
    case = load_orbit(copy)
    cycle = case.bearing.cycle
    assert (case.bearing.duty.load, case.bearing.duty.mass, case.warnings) == (0, 0, ())
    assert list(case.files) == ["examples:engine-load.csv"]
    assert np.degrees(cycle.angles) == pytest.approx(np.arange(0, 721, 10))
    assert cycle.forces[:, 1].tolist() == [434, 4879]


def test_the_unbalance_is_half_the_load_and_a_loaded_case_will_do():
    case = load_orbit(padfilm.load("journal-unbalanced"))
    cycle = case.bearing.cycle
    assert cycle.force(np.zeros(1), 100 * math.pi)[:, 0] == pytest.approx([10638 / 2, 0], rel=1e-4)
    assert (case.bearing.duty.mass, case.warnings) == (pytest.approx(10638 / 9.80665), ())


OUNCE_INCH = 0.028349523125 * 0.0254


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        *((each, 1e-3) for each in ("kg*mm", "kgmm", "g*m")),
        *((each, 1e-6) for each in ("g*mm", "g mm", "gmm", "g.mm", "gm-mm")),
        *((each, OUNCE_INCH) for each in ("oz-in", "in-oz", "oz in")),
        ("kg·m", 1),
        ("g-in", 25.4e-6),
        ("lb*in", 16 * OUNCE_INCH),
        ("g*cm", 1e-5),
    ],
)
def test_units_of_an_unbalance(unit, size):
    assert load_orbit("journal-unbalanced", {"orbit.unbalance": f"3 {unit}"}).bearing.cycle.unbalance == pytest.approx(
        3 * size
    )


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("9.80665 N*mm", '"1 kg*mm", or a moment'),
        ("1 ozf*in", '"0.72008 kg*mm", or a moment'),
        (f"{(100 * math.pi) ** 2} N", '"1000 kg*mm", or the weight'),
        ("5 gm", "5 g*m, or 5 grams"),
        ("5 mg", "5 g*m, or 5 milligrams"),
        ("5 g", "radius is not given"),
        ("G2.5", "balance grade"),
        ("10 um", "centre of mass"),
        ("-5 g*mm", "negative"),
        (5, "no unit"),
    ],
)
def test_what_is_no_unbalance_is_refused_with_its_readings(typed, words):
    assert words in refused("journal-unbalanced", {"orbit.unbalance": typed})


def test_a_list_adds_to_the_steady_load_and_to_an_unbalance():
    case = load_orbit("journal-unbalanced", {"orbit": {"load": TURN, "unbalance": "1 kg*m"}})
    cycle = case.bearing.cycle
    expected = 500 + 100 * math.sqrt(0.5), 1000 + 100 * math.sqrt(0.5)
    assert cycle.force(np.radians([405.0]), 10.0)[:, 0] == pytest.approx(expected)
    assert case.bearing.duty.load == 10638
    assert [each.partition(" at ")[0] for each in case.warnings] == [
        "operation.load: its 10.6 kN are added to orbit.load"
    ]


def test_an_unbalance_needs_whole_turns_unless_it_is_zero():
    half = {"orbit.load": [TURN[0], TURN[1]], "orbit.cycle": "180 deg"}
    assert "orbit.unbalance: it repeats with every turn, and orbit.load after 180°" in refused(
        "journal-unbalanced", half
    )
    assert load_orbit("journal-unbalanced", half | {"orbit.unbalance": 0}).bearing.cycle.length == pytest.approx(
        math.pi
    )


@pytest.mark.parametrize(
    ("source", "changes", "words"),
    [
        ("journal-unbalanced", {"orbit": None}, "orbit: it is missing"),
        ("journal-engine", {"orbit": None}, "orbit: it is missing"),
        ("journal-engine", {"orbit": {}}, "orbit: it gives no load"),
        ("journal-engine", {"orbit": "load.csv"}, 'orbit: "load.csv" is not a table'),
        ("journal-engine", {"orbit": {"unbalanse": "1 g*mm"}}, "Did you mean unbalance"),
        ("journal-engine", {"operation.speed": "0 rpm"}, "operation.speed: it must not be zero: an orbit"),
        ("journal-engine", {"orbit.load": "5 kN"}, "does not change is operation.load"),
        ("journal-engine", {"orbit.load": []}, "Give rows"),
        ("journal-engine", {"orbit.load": TURN[:1]}, "at least two angles"),
        ("journal-engine", {"orbit.load": [TURN[0], ["9 deg", "1 N"]]}, "orbit.load[1]"),
        ("journal-engine", {"orbit.load": [[0, 0, 5], [90, 1, 2]]}, "orbit.load[0]: 5 is refused: it has no unit"),
        ("journal-engine", {"orbit.load": "nothing.csv"}, "no such file"),
        ("journal-engine", {"orbit.cycle": 720}, "orbit.cycle: 720 is refused"),
        ("thrust", {"orbit.unbalance": "1 g*mm"}, 'kind: `padfilm orbit` follows the shaft of a "journal"'),
        ("journal", {"orbit.unbalance": "1 g*mm"}, "concentric"),
    ],
)
def test_refusals_have_one_cause(source, changes, words):
    message = refused(source, changes)
    assert words in message and "faults" not in message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (NO_LOAD, "dynamics.mass: it is not given"),
        (NO_LOAD | {"geometry.first_pad": None}, "taken at 270°, at the bottom, and stays there"),
        ({"geometry.first_pad": None, "operation.load_direction": "30 deg"}, "taken at 30°, in the direction"),
        (NO_LOAD | {"operation.load_direction": "30 deg"}, "no steady load for it to aim"),
        (dict.fromkeys(("geometry.pads", "geometry.arc", "geometry.first_pad")), "refilled wherever it ruptures"),
        ({"dynamics.frequencies": ["5 Hz"]}, "dynamics.frequencies: an orbit has no linear coefficients"),
        ({"sweep": {"operation.speed": ["1 rpm"]}}, "sweep: it has no effect in an orbit"),
        ({"transient.duration": "1 s"}, "transient: it has no effect in an orbit"),
        ({"orbit.cycle": "720 deg"}, "orbit.cycle: it describes orbit.load"),
    ],
)
def test_warnings(changes, words):
    assert words in warnings("journal-unbalanced", changes)


def test_a_mass_of_zero_that_is_given_draws_no_warning():
    assert warnings("journal-unbalanced", NO_LOAD | {"dynamics.mass": "0 kg"}) == ""


def test_a_moving_shaft_renews_its_oil():
    closed = {"operation.load": "0 N", "operation.carry_over": 1, "orbit.load": TURN}
    assert "no oil leaves this round bore" in refusal("journal-two-groove", closed)
    assert load_orbit("journal-two-groove", closed).bearing.bearing.thermal


def test_a_steady_run_leaves_the_orbit_out_and_says_so():
    found = solved("journal-unbalanced", {"dynamics.mass": "0 kg", "model.error_estimate": False})
    assert found["warnings"][0].startswith("orbit: this solves the steady case as written")
    assert any("mass is zero" in each and "whirl is not checked" in each for each in found["unchecked"])
    message = refusal("journal-engine")
    assert message.startswith("journal-engine: operation.load: it is missing, and only `padfilm orbit` reads")
    assert "`padfilm.orbit` in Python" in message


@pytest.mark.parametrize(
    "changes",
    [{"orbit.unbalance": each} for each in ("16 lbf", "1 ozf*in", "16", "G2.5")] + [{"orbit": {}}, {"orbit": None}],
)
def test_hints_on_an_unbalance_are_in_the_cases_units(changes):
    message = refused("journal-unbalanced", {"units": "US"} | changes)
    assert 'such as "69 oz*in"' in message and "kg" not in message
