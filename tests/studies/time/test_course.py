"""The [transient] table, as far as the cases that stand for its moments. Nothing is solved."""

import math

import pytest

from padfilm.case.document import setting
from padfilm.case.parts.schedule import INSTANT
from padfilm.errors import CaseError
from padfilm.studies.time.course import open_course

RPM = math.tau / 60
SPEED, FLOW = "operation.speed", "recesses[0].feed.flow"


def course(source="thrust-start", others=None, **inputs):
    typed = {f"transient.{'operation.' * (key in ('speed', 'load'))}{key}": each for key, each in inputs.items()}
    return open_course(source, typed | (others or {}))


def ramp(*values):
    return [[f"{10 * count} s", each] for count, each in enumerate(values)]


def test_the_plain_keys_and_a_list():
    found = course(tolerance="0.18 degF", housing_lag="2 min", times=["1 min", "500 ms", "60 s", "1 h"])
    schedule = found.schedule
    assert (schedule.duration, schedule.times, schedule.housing_lag) == (300, (0.5, 60), 120)
    assert (schedule.initial_temperature, schedule.tolerance) == pytest.approx((303.15, 0.1))
    assert [schedule.inputs(each)[SPEED] / RPM for each in (0, 4, 99)] == pytest.approx([500, 1500, 3000])
    assert found.case.quantities[SPEED].value == pytest.approx(500 * RPM)
    assert found.case.document["operation"]["speed"] == "3000 rpm" and "transient" in found.case.document
    assert [each.partition(":")[0] for each in found.case.warnings] == ["transient.times", "transient.housing_lag"]


def test_a_jump_and_the_end_of_the_tables():
    load = [["0 s", "9 kN"], ["30 s", "9 kN"], ["1.1 min", "9 kN"], ["66 s", "20 kN"], ["2 min", "20 kN"]]
    found = course(load=load, duration=None, times=None, others={"operation.load": None})
    assert found.schedule.duration == 120 and not found.case.warnings
    assert found.schedule.corners == pytest.approx([10, 66, 66 + INSTANT], abs=1e-9)


def test_what_follows_the_run_does_not_count():
    curve = course(speed=ramp("900 rpm", "100 rpm", "-700 rpm"), duration="5 s", times=None).schedule.curves[SPEED]
    assert curve.values / RPM == pytest.approx([900, 500])


@pytest.mark.parametrize(
    "key", ["transient.operation.speed", 'transient."operation.speed"', "Transient.Operation.Speed"]
)
@pytest.mark.parametrize("nested", [False, True])
def test_set_replaces_a_table_in_either_spelling(key, nested):
    document = dict(course().case.document)
    rows = ramp("1 rad/s", "2 rad/s")
    document["transient"] = {"operation": {"speed": rows}} if nested else {SPEED: rows}
    changes = dict([setting(f'{key}=[["0 s", "70 rad/s"], ["1 s", "80 rad/s"]]')])
    assert open_course(document, changes).schedule.curves[SPEED].values.tolist() == [70, 80]


def test_a_slider_reads_its_own_measures():
    steel = {"pad.material": "steel"}
    found = course("slider-tilting", steel, speed=ramp("2 m/s", "4 m/s"), load=ramp("100 kN/m", "300 kN/m"))
    read = found.case_with(found.schedule.inputs(5)).quantities
    assert (read[SPEED].value, read["operation.load"].value) == pytest.approx((3, 2e5))


@pytest.mark.parametrize(
    "inputs",
    [
        {"load": [["0 s", "0 N", "-4 kN"], ["10 s", "6 kN", "-4 kN"]]},
        {"load": [["0 s", ["0 N", "-4 kN"]], ["10 s", ["6 kN", "-4 kN"]]]},
        {"load": {"x": ramp("0 N", "6 kN"), "y": "-4 kN"}},
        {"others": {"operation.load": ["9 kN", "-4 kN"], "transient.operation.load[0]": ramp("0 N", "6 kN")}},
    ],
)
def test_a_journals_load_by_its_parts(inputs):
    found = course("journal-textbook", **inputs)
    assert found.case_with(found.schedule.inputs(5)).bearing.duty.force == pytest.approx([3000, -4000])


def test_a_backward_start_on_jacking_oil():
    pump = [["0 s", "1 L/min"], ["8 s", "1 L/min"], ["8 s", "0 L/min"]]
    found = course("thrust-jacked", {f"transient.{FLOW}": pump}, speed=ramp("0 rpm", "-900 rpm"))
    assert found.case.quantities[SPEED].typed == "-0.0 rad/s"
    assert found.case_with(found.schedule.inputs(9)).quantities[FLOW].value == 0
    assert not any("unusually" in each for each in found.case_with(found.schedule.inputs(1e-3)).warnings)


def test_a_wrong_unit_or_an_idle_setting_draws_a_warning():
    assert "operation.speed: its values are unusually small" in course(speed=ramp("1 rpm", "3 rpm")).case.warnings[0]
    assert "takes the place of" in course(others={SPEED: "10 rpm"}).case.warnings[0]


@pytest.mark.parametrize(
    ("source", "changes", "words"),
    [
        ("thrust", {}, "transient: it is missing"),
        ("disc", {"duration": "1 s"}, "only a bearing with pads"),
        ("journal", {SPEED: ramp("9 rpm", "90 rpm")}, "only a bearing with pads"),
        ("thrust", {"initial_temperature": "20 degC"}, "transient.duration: it is missing"),
        ("thrust", {"duraton": "1 s"}, "Did you mean duration?"),
        ("thrust", {"speed": ramp("9 rpm")}, 'Did you mean "operation.speed"?'),
        ("thrust", {"operation.sped": ramp("9 rpm")}, "Did you mean speed?"),
        ("thrust-start", {"tolerance": 0.1}, "transient.tolerance: 0.1 is refused: it has no unit"),
        ("thrust-start", {"geometry.arc": ramp("9 deg")}, "transient.geometry.arc: it cannot change in time"),
        ("thrust-start", {"oil.grade": ramp("water")}, "keeps its oil"),
        ("thrust-start", {"operation.lubrication": ramp("flooded")}, "it is a choice"),
        ("thrust-start", {"operation.supply_pressure": ramp("1 bar")}, "supply_pressure: this case does not use it"),
        ("thrust-start", {"operation.load.x": ramp("1 kN")}, "only a journal's load has parts"),
        ("thrust-start", {FLOW: ramp("1 L/min")}, "no such recess"),
        ("thrust-start", {SPEED: ramp("9 m/s")}, 'transient.operation.speed[0]: "9 m/s" is refused'),
        ("thrust-start", {SPEED: ["0 s", "9 rpm"]}, "pairs of a time and a value"),
        ("thrust-start", {SPEED: ramp("9 rpm", "90 rpm")[::-1]}, '[1]: its time runs backward: "0 s" follows "10 s"'),
        ("thrust-start", {SPEED: [["1 s", f"{each} rpm"] for each in (7, 8, 9)]}, "three values at 1 s"),
        ("thrust-start", {SPEED: ramp("90 rpm", "9 rpm", "-9 rpm")}, "changes its sign between 10 s and 20 s"),
        ("thrust-start", {SPEED: ramp("90 rpm", "0 rpm")}, "transient.operation.speed, at 10 s: it must not be zero"),
        ("thrust-start", {"operation.load": ramp("9 kN", "0 kN", "9 kN")}, "transient.operation.load, at 10 s"),
        ("thrust-start", {"operation.carry_over": ramp(0.5, 1.5)}, "carry_over, at 10 s: it is a share"),
        ("journal-textbook", {"operation.load.x": ramp("1 kN")}, "may be zero or that load"),
        (
            "thrust-jacked",
            {SPEED: ramp("0 rpm", "90 rpm", "0 rpm"), FLOW: ramp("1 L/min", "0 L/min")},
            "transient.operation.speed, at 20 s: it is zero while no feed gives oil",
        ),
    ],
)
def test_refusals(source, changes, words):
    with pytest.raises(CaseError) as caught:
        open_course(source, {f"transient.{key}": each for key, each in changes.items()})
    assert words in str(caught.value)
