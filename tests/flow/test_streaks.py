"""The ruptured film, on a lobe whose gap widens tenfold toward a groove."""

import numpy as np
import pytest

from padfilm.case.records import Feed
from padfilm.flow.columns import Columns, Levels
from padfilm.flow.film import flow_under
from padfilm.flow.network import FedRecess
from padfilm.flow.reynolds import Reynolds
from padfilm.flow.vibration import Vibration
from padfilm.mesh.layered import rectangle

SPEED, LEAST = 20.0, 20e-6


def lobe(cells, groove_pressure=0.0, ripple=0.0):
    """At each node: its share of the length, the depth of oil that is dragged along, and the flow sideways."""
    plan = rectangle([np.linspace(0, 1, cells + 1), np.linspace(0, 1, 7)], [0.2, 0.08], 2)
    along, levels = plan.shares[0], Levels(np.linspace(0, 1, 9), 2)
    gap = LEAST * (1 + 9 * (2 * along - 1) ** 2)
    # A viscosity that slopes across the gap changes the share of the oil that is dragged along.
    slope = ripple * np.where(along > 0.7, np.cos(2 * np.pi * cells * along), 0)
    columns = Columns(levels, 0.02 * np.exp(np.outer(slope, levels.eta)))
    groove = plan.no_cells
    groove[-1, 1:-1] = True
    grooves = [FedRecess(Feed(groove_pressure), groove)] if groove_pressure else []
    reynolds = Reynolds(plan, np.outer([SPEED, 0.0], np.ones_like(gap)), grooves)
    flow = flow_under(reynolds, reynolds.solve(gap, columns))
    return (
        each.reshape(plan.shape) for each in (along, flow.fill * columns.drag * gap, flow.profiles.stream[1, :, -1])
    )


def test_streaks_carry_the_same_oil_however_the_drag_ripples():
    along, dragged, _ = lobe(20, ripple=0.2)
    streaks = dragged[along[:, 0] > 0.7]
    assert streaks == pytest.approx(np.broadcast_to(streaks[0], streaks.shape), rel=1e-6)


@pytest.mark.parametrize("pressure", np.geomspace(1e5, 3e6, 8))
def test_a_groove_neither_drains_the_streaks_nor_drives_them_sideways(pressure):
    along, dragged, sideways = lobe(40, pressure)
    narrowest = SPEED * LEAST / 2
    assert SPEED * dragged.min() > 0.99 * narrowest
    assert np.abs(sideways[(along > 0.7) & (along < 0.8)]).max() < 1e-4 * narrowest


@pytest.mark.parametrize("omega", [100.0, 600.0])
def test_streaks_pass_on_a_vibration_at_half_the_runners_speed(omega):
    """A narrow inlet meters the oil. After a wide stretch of streaks, the film forms again in a last wedge."""

    def load(stretch):
        length = 0.06 + stretch
        plan = rectangle([np.linspace(0, 1, round(length / 1e-3) + 1)], [length], 2)
        x = plan.flat[0]
        gap = LEAST * np.interp(x, [0, 0.01, 0.01 + stretch, length], [1.2, 3, 3, 1])
        reynolds = Reynolds(plan, np.full((1, len(x)), SPEED))
        pressure = reynolds.solve(gap, Columns(Levels(np.linspace(0, 1, 3), 2), np.full((len(x), 3), 0.02)))
        return reynolds.areas @ Vibration(reynolds, pressure).at(omega)(np.maximum(1 - x / 0.01, 0))

    assert load(0.1) / load(0.02) == pytest.approx(np.exp(-1j * omega * 0.08 / (SPEED / 2)), abs=1e-3)
