"""Gap tables and measured faces, in the shapes that users bring."""

import random

import numpy as np
import pytest
from helpers import CELSIUS, DATA, capped, refusal, solved, warned

import padfilm

INPUTS = DATA / "inputs"
TAPER = [(10 * each, 54 - 3 * each) for each in range(9)]


def rows(pattern, points=TAPER):
    return "".join(pattern.format(*each) + "\n" for each in points)


def saved(folder, text):
    (folder / "table.txt").write_text(text, "utf-8")
    return str(folder / "table.txt")


def gap_of(changes):
    gap = padfilm.load("slider", changes).bearing.shape.gap
    return np.interp(np.linspace(0, 1, 9), gap.positions, gap.heights) * 1e6


@pytest.mark.parametrize(
    "text",
    [
        *((INPUTS / name).read_text("utf-8") for name in ("gap-spaces.txt", "gap-numpy.txt", "gap-preamble.csv")),
        "# x (mm), h (um)\n" + rows("{} {}"),
        "% Measured on 3 May\n% x/mm gap/um\n" + rows("  {:8.3f} {:8.3f}"),
        "x mm h um\n" + rows("{} {}"),
        "Position (mm) Film thickness (µm)\n" + rows("{},0 {},0"),
        "x h\nmm um\n" + rows("{} {}"),
        '"x (mm)" "h (um)"\n' + rows("{} {}"),
        rows("{} mm {} um"),
        "| x (mm) | h (nm) |\n|---|---|\n" + rows("| {} | {}000 |"),
        "sep=;\nSerial;12\n9;80\nx [mm];Gap height [A]\n" + rows("{};{}0000") + "Mean;42\nEND\n",
        "x (mm),h (um)\n-10,\n-5,NaN\n" + rows("{},{}") + "85,***\n90\n,\n",
        "x (mm)\th (um)\n" + rows("{}\t{}", TAPER[:4]) + "# x (mm) was checked here\n\n" + rows("{}\t{}", TAPER[4:]),
        "".join(f"Setting {n},{n},{n}\n" for n in range(20)) + "x (mm),h (um)\n" + rows("{}, {}"),
    ],
    ids=range(15),
)
def test_each_is_the_sliders_gap(tmp_path, text):
    assert gap_of({"film": {"profile": saved(tmp_path, text)}}) == pytest.approx([h for _, h in TAPER])


@pytest.mark.parametrize("heading", ["Height (um)", "Z [µm]", "surface_um", "Profile height / um"])
def test_heights_are_not_taken_for_a_gap(tmp_path, heading):
    message = refusal("slider", {"film": {"profile": saved(tmp_path, f"x (mm),{heading}\n" + rows("{},{}"))}})
    assert all(words in message for words in ("two things", "pad.surface", "film.profile"))


@pytest.mark.parametrize(("name", "within"), [("gap-height.csv", 0.01), ("trace-measured.csv", 0.003)])
def test_a_surface_gives_the_answer_of_its_crown(name, within):
    found = solved("slider-tilting", {"pad.surface": str(INPUTS / name)})
    assert found["min_film"] == pytest.approx(33.98e-6, rel=within)
    assert found["pad_peak_temperature"] - CELSIUS == pytest.approx(65.35, abs=30 * within)
    assert [warned(found, "centred"), warned(found, "filtered out")] == [name.startswith("trace")] * 2


def test_a_constant_a_slope_noise_and_dust_mean_nothing(tmp_path):
    x, noise = np.linspace(80, 0, 30_000), np.random.default_rng(0).normal(0, 0.1, 30_000)
    noise[::997] += 20
    points = zip(x, 500 + 0.4 * x - 6 * (x / 40 - 1) ** 2 + noise, strict=True)
    found = gap_of({"pad.surface": saved(tmp_path, "Y (mm),X (mm),Z (um)\n" + rows("{:.5f},3,{:.4f}", points))})
    assert found == pytest.approx([h + 6 * (x / 40 - 1) ** 2 for x, h in TAPER], abs=0.05)


def test_a_surface_keeps_the_step_that_it_lies_on():
    flat = {"film.shape": "step", "film.land": "25 %", "model.error_estimate": False}
    sloped = flat | {"pad.surface": [["0 mm", "1 um"], ["30 mm", "4 um"], ["100 %", "9 um"]]}
    assert solved("slider", sloped)["load"] == pytest.approx(solved("slider", flat)["load"], rel=1e-5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x (mm),z (um)\n" + rows("{},{}", TAPER[:5]), "covers only 50%"),
        ("x (in),z (um)\n" + rows("{},{}"), "25.4 times as long"),
        ("x (mm),y (mm),z (um)\n" + "".join(rows(f"{{}},{y},{{}}") for y in range(4)), "area scan"),
        ("x (mm),y (mm),z (um)\n" + "".join(rows(f"{x},{{}},{{}}") for x in range(0, 90, 10)), "area scan"),
        (("1.5 " * 900 + "\n") * 50, "area scan"),
        ("x (mm),gap (um)\n" + rows("{},{}"), "film.profile"),
        (2 * ("x (mm),z (um)\n" + rows("{},{}")), "second table"),
        ("x (mm),z (um)\n" + "1,1\n" * 500_000, "the limit is 400,000"),
    ],
    ids=range(8),
)
def test_what_is_no_trace_of_the_pad_is_told(tmp_path, text, words):
    assert words in refusal("slider", {"pad.surface": saved(tmp_path, text)})


def test_a_sweep_parses_a_table_once(monkeypatch):
    calls, parse = [], padfilm.case.tables.traces.read_columns
    monkeypatch.setattr("padfilm.case.tables.traces.read_columns", lambda *given: calls.append(1) or parse(*given))
    case = {"film": {"profile": str(INPUTS / "gap-spaces.txt")}, "model.error_estimate": False}
    padfilm.sweep(padfilm.load("slider", case), {"operation.speed": ["5 m/s", "6 m/s", "7 m/s"]}, jobs=1)
    assert len(calls) == 2


def fuzz(folder):
    dice, read = random.Random(13), 0
    texts = [path.read_text("utf-8") for path in sorted(INPUTS.glob("*.[ct][sx][vt]"))]
    pieces = [*"0123456789.,;e-+ \t\n\"'#%|()µÅ", "nan", "1e999", "mm", "\n\n", "x (mm),z (um)\n", "9" * 500, "\x0b"]
    for _ in range(1500):
        text = dice.choice(texts)
        for _ in range(dice.randint(1, 5)):
            at = dice.randint(0, len(text))
            text = text[:at] + dice.choice(pieces) + text[at + dice.choice([0, 1, 3, 60]) :]
        path = saved(folder, text)
        try:
            found = gap_of(dice.choice([{"film": {"profile": path}}, {"pad.surface": path}]))
        except padfilm.CaseError:
            continue
        assert (found > 0).all() and np.isfinite(found).all(), text
        read += 1
    return read


@pytest.mark.slow
def test_a_fuzzed_table_is_read_or_refused(tmp_path):
    assert 50 < capped(fuzz, tmp_path) < 1000
