import numpy as np
import pytest

from padfilm.mesh.spacing import Grading, with_midpoints
from padfilm.mesh.transfer import Grid


def grid(order, *cuts):
    return Grid([with_midpoints(each, order) for each in cuts], order)


def places(own):
    return np.array(np.meshgrid(*own.axes, indexing="ij")).reshape(2, -1)


def weights(own):
    """Simpson's, which are exact on quadratic cells."""
    lines = [np.convolve(np.kron(np.diff(axis[::2]), [1, 0]), [1, 4, 1])[:-1] / 6 for axis in own.axes]
    return np.outer(*lines).ravel()


FILM = grid(2, Grading(1e-3, 0.1).edges(11), Grading(0.1).edges(4))
SOLID = grid(2, Grading(0.05, 0.05).edges(5), np.linspace(0, 1, 7))


def test_a_quadratic_passes_unchanged():
    film, solid = ((1 + x - 3 * x * x) * (2 - y * y) for x, y in map(places, (FILM, SOLID)))
    assert FILM.fitted(SOLID)(film) == pytest.approx(solid)
    assert SOLID.interpolated(FILM)(np.array([solid, 2 * solid])) == pytest.approx(np.array([film, 2 * film]))


def test_a_fit_keeps_the_integral_and_moments_of_a_field_that_it_cannot_follow():
    rough = np.random.default_rng(0).random(len(weights(FILM)))
    fitted = FILM.fitted(SOLID)(rough)
    assert weights(SOLID) @ fitted == pytest.approx(weights(FILM) @ rough, rel=1e-12)
    assert places(SOLID) @ (weights(SOLID) * fitted) == pytest.approx(places(FILM) @ (weights(FILM) * rough), rel=1e-12)


def test_forces_keep_their_sum_and_moments_and_an_even_pressure_stays_even():
    forces, share_out = np.random.default_rng(0).random(len(weights(FILM))), FILM.shared_out(SOLID)
    assert share_out(forces).sum() == pytest.approx(forces.sum(), rel=1e-12)
    assert places(SOLID) @ share_out(forces) == pytest.approx(places(FILM) @ forces, rel=1e-12)
    assert share_out(weights(FILM)) == pytest.approx(weights(SOLID), rel=1e-12)
