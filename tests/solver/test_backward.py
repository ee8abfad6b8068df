import numpy as np
import pytest

from padfilm.solver.backward import Past

TIMES = (0.0, 0.3, 1.0)


def past(function, times=TIMES):
    return Past(times, tuple(np.array([function(time)]) for time in times))


def test_the_formula_has_the_slope_of_a_parabola():
    rate, before = past(lambda t: 2 + t + 3 * t**2).formula(2.4)
    assert rate * (2 + 2.4 + 3 * 2.4**2 - before) == pytest.approx(1 + 6 * 2.4)


@pytest.mark.parametrize(("power", "times"), [(2, TIMES[1:]), (3, TIMES)])
def test_its_error_is_what_the_slope_of_the_next_power_lacks(power, times):
    known, value = past(lambda t: t**power, times), np.array([1.7**power])
    rate, before = known.formula(1.7)
    assert rate * (value - before + known.error(1.7, value)) == pytest.approx(power * 1.7 ** (power - 1))
