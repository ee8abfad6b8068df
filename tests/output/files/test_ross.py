"""The files for ROSS, from results in which each coefficient tells its own speed and frequency."""

import math
import tomllib

import numpy as np
import pytest

import padfilm
from padfilm.kinds.registry import FIGURES
from padfilm.output.files.ross import RossBearing


def results(speed, hertz=(), **further):
    def at(omega):
        return {"kxx": 1e3 * speed + omega, "cxy": 7.0}

    return {
        **{"version": "1", "title": "t", "case": {}, "units": {}, "warnings": []},
        "synchronous": {"speed": speed, **at(abs(speed))},
        "coefficients": [{"frequency": each, **at(math.tau * each)} for each in hertz or [abs(speed) / math.tau]],
    } | further


def read(bearing):
    """For ROSS 3 and for ROSS 2. Each reads the first table, and takes its keys for arguments."""
    texts = [bearing.files(FIGURES)[name].decode("ascii") for name in ("ross-bearing.toml", "ross2-bearing.toml")]
    ((new,), (old,)) = (tomllib.loads(each).values() for each in texts)
    return new, old, " ".join(texts[0].replace("#", "").split())


def test_each_version_gets_the_speeds_under_its_own_name_and_no_tag():
    bearing = RossBearing.of([results(200.0), {}, results(0.0), results(100.0), results(200.0)])
    new, old, _ = read(bearing)
    assert new.pop("speed") == old.pop("frequency") == [0, 100, 200]
    assert new == old and new["kxx"] == [0, 100100, 200200] and new["kzz"] == [0, 0, 0]
    assert not {"tag", "speed", "frequency"} & new.keys() and bearing.warnings() == []


def test_tables_over_speed_and_frequency():
    bearing = RossBearing.of([results(each, (50, 0, 10, 10)) for each in (200.0, 100.0)])
    new, old, _ = read(bearing)
    assert new["frequency"] == pytest.approx([0, 20 * math.pi, 100 * math.pi])
    assert new["kxx"] == pytest.approx(np.add.outer([1e5, 2e5], new["frequency"]))
    assert (old["kxx"], bearing.warnings()) == ([100100, 200200], [])


def test_frequencies_that_miss_the_shafts_own_draw_a_warning():
    found = results(100.0, (0, 50))
    found["synchronous"]["cxy"] = 7.5
    assert "around 15.92 Hz" in RossBearing.of([found]).warnings()[0]


@pytest.mark.parametrize(
    ("rpm", "words"),
    [((-60,), "turns backward"), ((-120, -60, 0), "turns backward"), ((-120, -60, 30), "-60 rpm and 30 rpm")],
)
def test_negative_speeds(rpm, words):
    bearing = RossBearing.of([results(each * math.pi / 30, (0, 5)) for each in rpm])
    new, _, comments = read(bearing)
    assert words in comments and words in bearing.warnings()[0]
    assert new["frequency"] == pytest.approx([-10 * math.pi, 0, 10 * math.pi])
    assert new["kxx"][0][0] == new["kxx"][0][2]


def test_doubts_travel_with_the_file_and_users_text_stays_a_comment():
    text = 'µ\n[evil]\r\nn = 9\x00\u2028tag = "x"\x7f\ud800'
    check = {"result": "min_film", "above": 1e-5, "met": False}
    found = results(math.pi, title=text, warnings=[f"kxy is unsure. {text}"], limits=[check])
    points = [{"results": found}, {"inputs": {"operation.speed": text}, "error": text}]
    new, _, comments = read(RossBearing.of_points(points, text, ""))
    assert new["n"] == 0 and "tag" not in new
    for words in ("not met at 30 rpm: min_film > 10 um", "Warning at 30 rpm: kxy is unsure", "Left out"):
        assert words in comments


def test_a_sweep_writes_a_pair_for_each_other_value(tmp_path, monkeypatch):
    monkeypatch.setattr("padfilm.output.files.sweep.png", lambda _: b"")
    monkeypatch.setattr("padfilm.output.files.sweep.plotted", lambda _: [])
    values = {"operation.speed": ["60 rpm", "0 rpm", "-90 rpm"], "operation.load": ["100 N", "200 N"]}
    quick = {"model": {"film_temperature": "constant", "error_estimate": False}, "mesh": {"along": 12, "width": 3}}
    found = padfilm.sweep("journal-two-groove", values, overrides=quick, jobs=1, out=tmp_path)
    (table,) = tomllib.loads(text := (tmp_path / "ross2-bearing-2.toml").read_text()).values()
    assert table["frequency"] == pytest.approx([-3 * math.pi, 2 * math.pi]) and "operation.load = 200 N" in text
    assert table["kyy"] == [found["points"][each]["results"]["synchronous"]["kyy"] for each in (5, 1)]
    assert [each.partition(":")[0] for each in found["warnings"]] == ["ross-bearing-1.toml", "ross-bearing-2.toml"]
