import numpy as np
import pytest

from padfilm.solver.fixed_point import limit_weights

LIMIT = np.arange(8.0)


def spiral(root):
    """Six iterates, whose distance from the limit turns, and is multiplied by `root` at each step."""
    shape = np.random.default_rng(1).normal(size=(8, 2)) @ [1, 1j]
    return LIMIT + np.real(np.outer((root * np.exp(2j)) ** np.arange(6), shape))


def test_iterates_that_spiral_in_give_their_limit():
    assert limit_weights(spiral(0.9), 0.98) @ spiral(0.9) == pytest.approx(LIMIT, abs=1e-8)


@pytest.mark.parametrize("root", [0.99, 1.05])
def test_those_that_hardly_decay_or_grow_give_none(root):
    assert limit_weights(spiral(root), 0.98) is None
