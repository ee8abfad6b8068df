"""What `padfilm transient` makes of its steps. The histories are made up, so the answers are known."""

import json
import signal
import subprocess
import sys
import weakref

import helpers
import pytest
from helpers import EXAMPLES, PADFILM
from histories import SLIDER, films, followed, made_up

import padfilm
from padfilm.studies.time import following
from padfilm.studies.time.remarks import merged
from padfilm.studies.time.stepping import Ended

SETTINGS = [f"--set={key}={value}" for key, value in SLIDER.items() if isinstance(value, str)]
SETTINGS += ["--set=mesh={along=6,film=3,solid=2}", "--set=transient.duration=100 s"]


def limit(found, key):
    return next(each for each in found["limits"] if each["result"] == key)


def called(monkeypatch, capsys, *arguments):
    return helpers.called(monkeypatch, capsys, "transient", "slider", *SETTINGS, *arguments)


def test_the_document(monkeypatch):
    rows = {
        0.0: {"min_film": 30e-6, "peak_temperature": 330.0, "power_loss": 1.0, "max_film": 60e-6},
        5.0: {"min_film": 20e-6, "peak_temperature": 340.0, "power_loss": 3.0, "errors": {"heat.to_oil": 4.0}},
        100.0: {"min_film": 25e-6, "peak_temperature": 350.0, "power_loss": 3.0, "heat.to_oil": 7.0},
    }
    made_up(monkeypatch, rows)
    found = followed()
    assert json.loads(json.dumps(found)) == found
    assert found["worst"]["min_film"] == {"time": 5.0, "value": 20e-6}
    assert found["worst"]["peak_temperature"] == {"time": 100.0, "value": 350.0}
    assert found["worst"]["power_loss"] == {"time": 5.0, "value": 3.0}
    assert not {"max_film", "min_temperature", "centre_of_pressure", "heat.to_oil"} & set(found["worst"])
    first, middle, last = found["history"]
    assert (first["time"], last["heat"]["to_oil"]) == (0.0, 7.0)
    assert middle["inputs"] == {"operation.supply_temperature": pytest.approx(323.15)}
    assert (middle["error_estimate"], middle["step_errors"]) == ({"heat": {"to_oil": 4.0}}, {"heat": {"to_oil": 2.0}})
    assert (found["steps"], found["duration"], found["within_limits"], "ended" in found) == (2, 100.0, True, False)
    assert [found["units"][key] for key in ("time", "operation.supply_temperature", "load")] == ["s", "K", "N/m"]
    assert "no squeeze" in found["assumptions"][0]
    assert padfilm.transient(padfilm.load("slider", SLIDER))["history"] == found["history"]


def test_a_limit_is_passed_between_steps(monkeypatch):
    # The film is below 10 µm from 5 s to 25 s, and from 90 s on.
    made_up(monkeypatch, films({0.0: 14, 10.0: 6, 20.0: 8, 40.0: 16, 60.0: 25, 100.0: 5}))
    found = followed()
    film = limit(found, "min_film")
    assert (found["within_limits"], film["met"], film["time"]) == (False, False, 100.0)
    assert (film["first_unmet"], film["unmet_for"], film["margin"]) == pytest.approx((5, 30, -5e-6))
    assert "first_unmet" not in limit(found, "pad_peak_temperature")


def test_a_limit_gives_a_result_its_bad_direction(monkeypatch):
    made_up(monkeypatch, {0.0: {"flow": 3e-4}, 50.0: {"flow": 1e-4}, 100.0: {"flow": 2e-4}})
    assert followed({"limits.flow": "> 1 L/min/m"})["worst"]["flow"]["time"] == 50
    assert followed({"limits.flow": "< 100 L/min/m"})["worst"]["flow"]["time"] == 0


@pytest.mark.parametrize(("values", "met"), [((None, 330.0, 320.0), True), ((None, 350.0, None), False)])
def test_a_limit_is_judged_where_there_is_a_result(monkeypatch, values, met):
    made_up(monkeypatch, {50.0 * index: {"outlet_temperature": each} for index, each in enumerate(values)})
    found = followed({"limits.outlet_temperature": "< 340 K"})
    assert (found["within_limits"], limit(found, "outlet_temperature")["time"]) == (met, 50.0)
    assert "outlet_temperature" not in found["history"][0]
    assert not any("no such result" in each for each in found["warnings"])


def test_a_limit_on_a_result_that_never_comes_is_not_met(monkeypatch):
    made_up(monkeypatch, {0.0: {}, 100.0: {}})
    found = followed({"limits.bath_temperature": "< 340 K"})
    assert (found["within_limits"], "time" in limit(found, "bath_temperature")) == (False, False)
    assert sum("no such result" in each for each in found["warnings"]) == 1


def test_doubt_about_a_limit_is_that_of_the_whole_history(monkeypatch):
    unsure = {"min_film": 12e-6, "errors": {"min_film": 3e-6}}
    for least, doubted in ((11, True), (5, False)):
        made_up(monkeypatch, films({0.0: least}) | {100.0: unsure})
        found = followed()
        assert limit(found, "min_film")["within_error"] == doubted
        assert sum("nearer to its limit" in each for each in found["warnings"]) == doubted


@pytest.mark.parametrize(
    ("sentences", "expected"),
    [
        (["Same 1.", "Same 1.", "Same 1.", "Same 1."], "Same 1."),
        ([None, "Hot 131 of 5.", "Hot 150 of 5.", "Hot 140 of 5."], "From 1 s to 3 s (numbers at 2 s): Hot 150 of 5."),
        (["Cold -8.", "Cold -20.", "Cold -1.", None], "From 0 s to 2 s (numbers at 1 s): Cold -20."),
        ([None, "Oil 90 %.", "Oil 40 %.", "Oil 60 %."], "From 1 s to 3 s (numbers at 2 s): Oil 40 %."),
        (["Off 1e-3.", "Off 0.5.", "Off 2e-2.", "Off 0.1."], "Throughout (numbers at 1 s): Off 0.5."),
        (["Idle.", None, "Idle.", "Idle."], "At 0 s and from 2 s to 3 s: Idle."),
    ],
)
def test_sentences_that_differ_in_their_numbers_are_one(sentences, expected):
    assert list(merged([0.0, 1.0, 2.0, 3.0], [[each] if each else [] for each in sentences])) == [expected]


def test_two_pads_keep_a_warning_each_and_the_cases_own_stands_once(monkeypatch):
    made_up(monkeypatch, {0.0: {}, 100.0: {"warnings": ("Pad 1 tips.", "Pad 3 tips.")}})
    changes = {"geometry.pads": 4}
    own = padfilm.load("slider", changes).warnings
    assert own
    assert followed(changes)["warnings"] == [*own, "At 100 s: Pad 1 tips.", "At 100 s: Pad 3 tips."]


def test_an_early_end_is_never_within_limits(monkeypatch, capsys):
    made_up(monkeypatch, films({0.0: 30, 4.0: 20}), Ended(4.5, "It seizes."))
    found = followed()
    assert next(iter(found.items())) == ("ended", {"time": 4.5, "reason": "It seizes."})
    assert (found["within_limits"], len(found["history"])) == (False, 2)
    none = dict.fromkeys(("limits.min_film", "limits.pad_peak_temperature", "limits.outlet_temperature"), "none")
    assert followed(none)["within_limits"] is False
    status, text, errors = called(monkeypatch, capsys, "--strict")
    assert status == 1
    assert text.startswith("The run ended early, at 4.5 s of 100 s. It seizes.")
    assert ("not within limits" in text, "are met" in text, text.count("met so far")) == (True, False, 3)
    assert "It seizes." in errors


def test_no_row_at_all_is_an_error(monkeypatch, tmp_path):
    made_up(monkeypatch, {}, Ended(0.0, "It has no film."))
    with pytest.raises(padfilm.SolveError, match="no film"):
        followed(out=tmp_path / "out")
    assert list(tmp_path.iterdir()) == []


def test_the_text_and_the_exit_status(monkeypatch, capsys):
    rows = films({float(time): 25.4 + 0.1 * abs(time - 37) for time in range(101)})
    rows[37.0]["errors"] = {"min_film": 0.5e-6}
    made_up(monkeypatch, rows)
    settings = "--set=units=US", "--set=limits.min_film=> 1.1 mil", '--set=transient.times=["83 s"]'
    assert called(monkeypatch, capsys, *settings)[0] == 0
    status, text, _ = called(monkeypatch, capsys, *settings, "--strict")
    lines = [" ".join(each.split()) for each in text.splitlines()]
    assert status == 3
    assert lines[1].startswith("Verdict: 1 of 3 limits")
    assert "Least film above 1.1 mil 1.00 mil 37 s -0.10 mil not met the case" in lines
    assert "Least film: not met from 11.6 s to 62.4 s, for 50.8 s." in lines
    assert "Least film 1.00 ± 0.02 mil 37 s" in lines
    times = [int(each.split()[0]) for each in lines if each[:1].isdigit()]
    assert ({0, 37, 83, 100} <= set(times), len(times)) == (True, 10)


def test_progress_and_that_few_fields_are_kept(monkeypatch, tmp_path):
    made_up(monkeypatch, {float(time): {"min_film": 20e-6, "peak_temperature": 353.15} for time in range(8)})
    steps, seen, lines = following.instants, [], []

    def watched(*arguments):
        for each in steps(*arguments):
            seen.append(weakref.ref(each.solved))
            yield each

    monkeypatch.setattr(following, "instants", watched)
    run = following.followed("slider", SLIDER, tmp_path, lines.append)
    run.fields.close()
    assert sum(each() is not None for each in seen) <= 3
    assert lines[3] == "At 3 s of 100 s, least film 20.00 µm, peak 80.00 °C"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_the_history_so_far(tmp_path, number):
    (tmp_path / "case.toml").write_text(EXAMPLES["thrust-start"])
    arguments = [*PADFILM, "transient", "case.toml", "--out", "out", "--json"]
    with subprocess.Popen(
        arguments, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        next(line for line in process.stderr if line.startswith("At "))
        process.send_signal(number)
        printed, errors = process.communicate(timeout=120)
    found = json.loads((tmp_path / "out" / "results.json").read_text())
    assert (process.returncode, json.loads(printed), "Traceback" in errors) == (130, found, False)
    assert (found["within_limits"], found["ended"]["time"]) == (False, found["history"][-1]["time"])
    assert len(list((tmp_path / "out" / "frames").glob("field-*"))) == len(found["history"])
    assert "The run was interrupted" in (tmp_path / "out" / "report.html").read_text("utf-8")
