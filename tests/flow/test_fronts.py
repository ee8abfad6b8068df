"""The place of a rupture between two nodes."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from padfilm.flow.columns import Columns, Levels
from padfilm.flow.reynolds import Reynolds
from padfilm.flow.vibration import Vibration
from padfilm.mesh.layered import rectangle


def gap(x, lift=0.0):
    return 1 + lift + (x - 2) ** 2


def exact_load(lift):
    """With μ = U = 1, and Reynolds' condition at the front."""

    def moment(front, power):
        return quad(lambda x: x**power * 6 * (gap(x, lift) - gap(front, lift)) / gap(x, lift) ** 3, 0, front)[0]

    return -moment(brentq(moment, 2, 3, args=(0,), xtol=1e-13), 1)


def stiffness(cells, length, order):
    plan = rectangle([np.linspace(0, 1, cells + 1)], [length], order)
    reynolds, x = Reynolds(plan, np.ones_like(plan.flat)), plan.flat[0]
    pressure = reynolds.solve(gap(x), Columns(Levels(np.array([0.0, 1.0]), 1), np.ones((len(x), 2))))
    return -reynolds.areas @ Vibration(reynolds, pressure).at(0.0)(np.ones_like(x) + 0j).real


@pytest.mark.parametrize(("order", "cells"), [(2, 200), (1, 400)])
@pytest.mark.parametrize(
    "lengths", [np.linspace(3, 3.03, 9), np.linspace(2.45, 2.47, 9)], ids=["within", "at the edge"]
)
def test_the_stiffness_does_not_depend_on_where_the_nodes_fall(order, cells, lengths):
    exact = (exact_load(-1e-4) - exact_load(1e-4)) / 2e-4
    assert [stiffness(cells, each, order) for each in lengths] == pytest.approx([exact] * 9, rel=2e-4)
