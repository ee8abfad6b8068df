"""A log's line against the course from which the log was made."""

import numpy as np
import pytest
from scipy.signal import lfilter

from padfilm.case.tables.reduction import reduced

TIMES = np.arange(10_000) / 10
CORNERS = (0, 50, 110, 800, 900, 999.9)
RUN = np.interp(TIMES, CORNERS, (0, 0, 3000, 3000, 0, 0))
WHITE = np.random.default_rng(1).standard_normal(len(TIMES))


def line(values, size=3000.0, times=TIMES):
    found = reduced(times, values, size, np.array([]), rests=True)
    return found, np.interp(times, found.times, found.values)


@pytest.mark.parametrize("digits", [1, 12])
def test_a_clean_table_keeps_its_corners(digits):
    found, _ = line(np.round(RUN * np.pi / 3, digits))
    assert found.times.tolist() == list(CORNERS)
    assert found.values == pytest.approx(np.array([0, 0, 1, 1, 0, 0]) * 1000 * np.pi, abs=10.0**-digits + 1e-9)


def test_a_duty_cycle_is_no_noise():
    values = np.random.default_rng(2).uniform(500, 3000, 300)
    assert line(values, times=TIMES[:300])[1] == pytest.approx(values)


@pytest.mark.parametrize(
    "values",
    [
        pytest.param(RUN + 15 * WHITE, id="white"),
        pytest.param(RUN * (1 + 0.01 * WHITE), id="proportional"),
        pytest.param(np.round(RUN / 50) * 50, id="rounded"),
        pytest.param(np.round((RUN + 8 * WHITE) / 50) * 50, id="flickering"),
        pytest.param(np.maximum(RUN + 15 * WHITE, 0), id="clipped"),
        pytest.param(RUN + lfilter([5], [1, -0.8], WHITE), id="filtered"),
        pytest.param(RUN + 30 * np.sin(2 * TIMES), id="ripple"),
        pytest.param((RUN + 15 * WHITE) * (np.arange(len(TIMES)) % 211 > 0), id="dropouts"),
    ],
)
def test_noise_makes_no_corners_and_no_bias(values):
    found, fitted = line(values)
    assert len(found.times) <= 8
    assert np.abs(fitted - RUN).max() < 15 and abs((fitted - RUN).mean()) < 2
    assert not fitted[TIMES < 49].any()


@pytest.mark.parametrize("rows", [1, 5])
def test_an_overload_is_kept(rows):
    load = np.full(len(TIMES), 50.0)
    load[4000 : 4000 + rows] = 120
    found, fitted = line(load + WHITE, 50.0)
    assert len(found.times) <= 6 and np.abs(fitted - load).max() < 3


def test_a_step_below_the_noise_of_one_row_is_found():
    load = 50 + 2.0 * (TIMES > 400)
    assert np.abs(line(load + WHITE, 50.0)[1] - load)[np.abs(TIMES - 400) > 30].max() < 0.3


def test_a_short_stop_reaches_zero():
    stop = RUN * np.interp(TIMES, (400, 402, 404, 406), (1, 0, 0, 1))
    assert line(stop + 15 * WHITE)[1][4030] == 0


def test_a_crawl_is_no_rest():
    assert line(RUN + 6 + 15 * WHITE)[1][250] == pytest.approx(6, abs=2)


def test_a_coast_is_followed_closely_at_low_speed():
    speed = 3000 * np.exp(-TIMES / 100)
    found, fitted = line(speed)
    assert len(found.times) < 30
    assert (np.abs(fitted - speed) < np.clip(0.03 * speed, 1.0, 20)).all()


def test_a_quick_swing_is_averaged():
    found, fitted = line(RUN * (1 + 0.3 * np.sin(4 * TIMES)))
    assert found.averaged and len(found.times) < 30 and fitted[2000:7000] == pytest.approx(3000, rel=0.02)
