"""Inputs from files as loggers write them. Each log is built from a known course."""

import math
from datetime import datetime, timedelta

import numpy as np
import pytest

from padfilm.case.files import Attachments
from padfilm.case.parts.schedule import INSTANT
from padfilm.case.parts.transient import read_schedule
from padfilm.case.table import Findings, Table
from padfilm.case.units import quantities as q
from padfilm.errors import CaseError

RPM = math.tau / 60
MEASURES = {
    "speed": q.SHAFT_SPEED.either_way.or_zero,
    "load": q.FORCE.either_way.or_zero,
    "supply_temperature": q.TEMPERATURE,
    "supply_flow": q.FLOW.or_zero,
    "carry_over": q.SHARE,
}
TIMES, SPEEDS = (0, 1.5, 10, 70), (500, 812.5, 3000, 2000)
START = datetime(2026, 3, 24, 23, 59, 55)


def read(text, other="", plain=None, **inputs):
    """The curves by their short names, and the warnings."""
    findings = Findings(Attachments(None, {"a.csv": text.encode(), "b.csv": other.encode()}))
    given = {f"operation.{key}": each for key, each in (inputs or {"speed": "a.csv"}).items()}
    table = Table(plain or {}, {}, findings, "transient")
    curves = read_schedule(table, given, {key: MEASURES[key[10:]] for key in given}).curves
    return {key[10:]: each for key, each in curves.items()}, " ".join(findings.warnings)


def log(head, stamp=str, form="{},{}", times=TIMES, values=SPEEDS):
    return "\n".join([head, *(form.format(stamp(t), v) for t, v in zip(times, values, strict=True))]) + "\n"


def clock(form, start=START):
    return lambda time: (at := start + timedelta(seconds=time)).strftime(form.replace("%f", f"{at:%f}"[:3]))


def in_zones(time):
    hours = 1 if time < 5 else 2
    return f"{clock('%Y-%m-%dT%H:%M:%S.%f')(time + 3600 * hours)}+0{hours}:00"


FORMS = {
    "plain": log("time (s),speed (rpm)"),
    "minutes": log("t [min];n [1/min]", lambda t: t / 60, "{};{}").replace(".", ","),
    "milliseconds": log("time_ms\tspeed_rpm", lambda t: int(1000 * t), "{}\t{}"),
    "microseconds": log("Time (µs),RPM", lambda t: int(1e6 * t)),
    "units in cells": log("time,speed", form="{} s,{} rpm"),
    "no headings": log("", form="{} s,{} rpm"),
    "row of units": log("Rig 4\nRate,10\n\nTime,Speed,State\ns,rpm,", form="{},{},RUN"),
    "three rows": log(
        '"TIMESTAMP","RECORD","N"\n"TS","RN","rpm"\n"","","Avg"', clock("%Y-%m-%d %H:%M:%S.%f"), '"{}",7,{}'
    ),
    "comment": log("# a rig\n# time (s)  speed (rpm)", form="{}  {}"),
    "index": log(",speed (rpm),time (s)", form="0,{1},{0}"),
    "wide": log("time (s)," + "T (degC)," * 20 + "speed (rpm)", form="{}," + "40.5," * 20 + "{}"),
    "summary": log("time (s),speed (rpm)") + "Max,3000\nEnd of file\n",
    "first row spoilt": log("time (s),speed (rpm)\nNaN,400"),
    "thousands": 'time (s),speed (rpm)\n0,500.0\n1.5,812.5\n10,"3,000.0"\n70,"2,000.0"\n',
    "midnight": log("Time,Speed (rpm)", clock("%H:%M:%S.%f")),
    "noon": log("Time,Speed (rpm)", clock("%I:%M:%S.%f %p", START - timedelta(hours=12))),
    "minutes and seconds": log("Time,Speed (rpm)", clock("%M:%S.%f")),
    "ISO": log("Timestamp,Speed (rpm)", clock("%Y-%m-%dT%H:%M:%S.%fZ")),
    "summer time": log("Timestamp,Speed (rpm)", in_zones),
    "German": log("Zeit;Drehzahl (U/min)", clock("%d.%m.%Y %H:%M:%S,%f"), "{};{}").replace("812.5", "812,5"),
    "American": log("Date,Time,Speed (rpm)", clock("%m/%d/%y,%I:%M:%S.%f %p", START.replace(day=4))),
    "British": log("Time,Date,Speed (rpm)", clock("%H:%M:%S.%f,%d/%m/%Y", START.replace(day=4))),
    "month's name": log("Time\tSpeed (rpm)", clock("%d-%b-%Y %H:%M:%S.%f"), "{}\t{}"),
    "month first": log("Time,Speed (rpm)", clock('"%b %d, %Y %H:%M:%S.%f"')),
    "spaces": log("Timestamp Speed(rpm)", clock("%Y-%m-%d %H:%M:%S.%f"), "{} {}"),
    "column of ms": log("Date,Time,ms,Speed (rpm)", clock("%Y/%m/%d,%H:%M:%S,%f")),
    "compact": log("Time,Speed (rpm)", clock("%Y%m%dT%H%M%S.%f")),
    "day and share": log("Date,Time,n (rpm)", lambda t: f"{46105 + (t > 5):d},{(t - 5) % 86400 / 86400:.10f}"),
    "day and clock": log("Date,Time,n (rpm)", lambda t: f"{46105 + (t > 5):d},{clock('%H:%M:%S.%f')(t)}"),
    "Unix": log("time,speed (rpm)", lambda t: 1.77e9 + t),
    "Unix ms": log("timestamp,speed (rpm)", lambda t: int(1.77e12 + 1000 * t)),
    "Unix ns": log("time,speed (rpm)", lambda t: int(1.77e18 + 1e9 * t)),
    "serial": log("Time,Speed (rpm)", lambda t: f"{46105.4 + t / 86400:.10f}"),
}


@pytest.mark.parametrize("name", FORMS)
def test_forms_of_one_table(name):
    curve = read(FORMS[name])[0]["speed"]
    assert curve.times == pytest.approx(TIMES, abs=1e-5)
    assert curve.values / RPM == pytest.approx(SPEEDS)


def test_one_file_serves_several_inputs():
    text = (
        "t (s),n (rpm),F (kN),T inlet (°F),T outlet (°F),Q_L/min,k\n"
        "0,600,5,104,150,30,0.5\n4,900,,,150,NaN,0.5\n8,600,7,122,150,-9999,0.7\n9,600,7,122,150,60,0.7\n"
    )
    inputs = dict.fromkeys(MEASURES, "a.csv") | {"carry_over": {"file": "a.csv", "column": "k"}}
    curves, said = read(text, **inputs)
    expected = [900 * RPM, 6000, 318.15, (30 + 30 * 4 / 9) / 6e4, 0.5]
    assert [each.at(4) for each in curves.values()] == pytest.approx(expected)
    assert "2 rows without a value left out, as 'NaN' at line 3" in said


def test_a_column_and_its_units_by_name():
    spec = {"file": "a.csv", "column": "ch 2", "unit": "Hz", "time_column": 3, "time_unit": "min"}
    curve = read("CH_1,CH_2,X\n7,10,0\n7,20,2\n", speed=spec)[0]["speed"]
    assert curve.at(60) == pytest.approx(15 * math.tau)


def test_each_channel_may_have_its_own_times():
    curves, _ = read("t (s),n (rpm),t (s),F (N)\n0,60,0,10\n1,70,4,50\n2,80,,\n", speed="a.csv", load="a.csv")
    assert (curves["speed"].at(2) / RPM, curves["load"].at(2)) == pytest.approx((80, 30))


@pytest.mark.parametrize("form", ["%H:%M:%S", "%d/%m/%Y %H:%M:%S", "%Y-%m-%dT%H:%M:%S"])
def test_two_files_share_an_origin(form):
    start = START.replace(day=4)
    speeds = log("Time,n (rpm)", clock("%Y-%m-%d %H:%M:%S.%f", start))
    loads = log("Time,F (kN)", clock(form, start), times=(20, 30), values=(1, 2))
    curves, said = read(speeds, loads, speed="a.csv", load="b.csv")
    assert curves["load"].times.tolist() == [20, 30] and "time zero is 2026-03-04 23:59:55.000" in said
    curves, _ = read(speeds, loads, {"start": "00:00:05"}, speed="a.csv", load="b.csv")
    assert curves["load"].times.tolist() == [10, 20] and curves["speed"].at(0) == pytest.approx(3000 * RPM)


def test_a_copy_of_a_row_and_a_jump():
    curve = read(log("t (s),n (rpm)", times=(0, 0, 5, 5, 5, 9), values=(60, 60, 70, 70, 90, 80)))[0]["speed"]
    assert curve.times == pytest.approx([0, 5, 5 + INSTANT, 9], abs=1e-9)


def test_stairs_keep_their_jumps():
    times, values = np.repeat(np.arange(31), 2)[1:-1], np.repeat(100 + 10 * np.arange(30), 2)
    curve = read(log("t (s),n (rpm)", times=times, values=values))[0]["speed"]
    assert [curve.at(each) / RPM for each in (7.01, 7.99)] == pytest.approx([170, 170])


@pytest.mark.parametrize("rate", [2, 10])
def test_rows_within_a_coarse_stamp_are_spread(rate):
    times = np.arange(rate // 2, 30 * rate - 1) / rate
    curves, said = read(log("t (s),n (rpm)", times=times.astype(int), values=100 * times))
    assert curves["speed"].times == pytest.approx(times[[0, -1]]) and "spread evenly" in said


def test_a_slow_channel_that_repeats_its_values():
    times = np.arange(2000) / 100
    values = 100 + 5 * (np.arange(2000) // 50 / 2) ** 2
    curve = read(log("t (s),n (rpm)", times=times, values=values))[0]["speed"]
    assert curve.at(15.25) / RPM == pytest.approx(100 + 5 * 15.25**2, abs=1)


def test_a_noisy_start_with_a_gap():
    rng = np.random.default_rng(1)
    times = np.delete(np.arange(6000) / 50, slice(3000, 3500))
    speed, load = np.interp(times, (10, 40), (0, 3000)), np.interp(times, (10, 40), (5, 50))
    noise = rng.standard_normal((2, len(times)))
    values = [f"{n:.1f},{f:.2f}" for n, f in zip(speed + 15 * noise[0], load + 0.5 * noise[1], strict=True)]
    curves, said = read(log("t (s),n (rpm),F (kN)", times=times, values=values), speed="a.csv", load="a.csv")
    assert curves["speed"].times == pytest.approx([0, 10, 40, 119.98], abs=0.1)
    assert curves["speed"].values[:2].tolist() == [0, 0]
    assert curves["load"].times.tolist() == curves["speed"].times.tolist()
    assert "5,500 rows are fitted by a line with 4 corners" in said and "from 59.98 s to 70 s" in said


def test_a_tachometer_that_dips_below_zero():
    curves, said = read(log("t (s),n (rpm)", values=(2, -3, 3000, 2000)))
    assert curves["speed"].values[1] == 0 and "taken as zero" in said


@pytest.mark.parametrize(
    ("text", "inputs", "words"),
    [
        (log("t (s),n (rpm)", times=(0, 5, 4, 9)), {}, "a.csv: line 4: its time runs backward, from '5' to '4'"),
        ("Time,n (rpm)\n12:59:58,5\n01:00:01,6\n", {}, "from '12:59:58' to '01:00:01'"),
        (log("t (s),n (rpm)", values=(500, 0, -400, 0)), {}, "changes its sign"),
        (log("time,n (rpm)"), {}, "may be seconds or minutes"),
        (log("time,n (rpm)", lambda t: 46000 + t), {}, "may be seconds or a spreadsheet's days"),
        ("Time,n (rpm)\n12:30,5\n12:31,6\n", {}, "hours and minutes, or minutes and seconds"),
        (log("t (s),n"), {}, "it has no unit"),
        (log("t (s),n (V)"), {}, "(V) is not a known unit"),
        (log("t (s),n (kN)"), {}, "none of its columns has the unit of a shaft speed"),
        (log("t (s),A (rpm),B (rpm)", form="{0},{1},{1}"), {}, 'it may be "A (rpm)" or "B (rpm)"'),
        (log("t (s),n (rpm)"), {"speed": {"file": "a.csv", "unit": "Hz"}}, 'is in rpm, but unit = "Hz"'),
        (log("t (s),speed (rpm)"), {"speed": {"file": "a.csv", "column": "sped"}}, "no column 'sped'"),
        (log("t (s),n (rpm)"), {"speed": {"file": "a.csv", "colum": "n"}}, "Did you mean column?"),
        (log("t (s),n (rpm)"), {"speed": "c.csv"}, "no such file"),
        (log("t (s),Q (L/min)", values=(9, 9, -4, 9)), {"supply_flow": "a.csv"}, "-4 L/min at 10 s"),
        ("t (s),n (rpm)\n0,5\n1,7,5\n2,8\n", {}, "line 3 has more numbers than headings"),
        ("t (s);n (rpm)\n0;500\n1;1.500\n", {}, "1.500 may mean 1500 or 1.5"),
        (log("t (s),n (rpm)") + log("t (s),F (kN)", lambda t: t + 99), {}, "second table, from line 6"),
        ("t (s),tag,value (rpm)\n0,A,1\n0,B,5\n1,A,2\n1,B,6\n", {}, "take turns between 'A' and 'B'"),
        ("", {}, "no row holds a time and a value"),
    ],
)
def test_refusals(text, inputs, words):
    with pytest.raises(CaseError) as caught:
        read(text, **inputs)
    assert words in str(caught.value) and str(caught.value).startswith("transient.operation.")


def test_logs_of_different_hours_are_refused():
    later = log("Time,F (kN)", clock("%Y-%m-%d %H:%M:%S.%f", START + timedelta(hours=1)))
    with pytest.raises(CaseError, match=r"b\.csv begins 3530 s after a\.csv has ended"):
        read(FORMS["ISO"], later, speed="a.csv", load="b.csv")
