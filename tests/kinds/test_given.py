import numpy as np
import pytest
from helpers import log_uniform, solved, warned

import padfilm

SUPPLY = (100 + 459.67) / 1.8
CONVERGED = {"bai-1": (0.3369, 5e-5), "bai-2": (5.391, 7e-4), "bai-3": (3.802, 5e-4), "bai-4": (89.43, 5e-3)}


@pytest.mark.parametrize("name", CONVERGED)
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"mesh": {"order": 1, "along": 4, "film": 2, "solid": 1, "spacing": "uniform"}},
        {"mesh": {"along": 4, "film": 1, "solid": 1}},
        {"mesh": {"order": 1, "along": 20, "film": 4, "solid": 5, "spacing": "uniform"}, "model.inlet": "pinned"},
    ],
    ids=["default", "bilinear", "coarse", "paper"],
)
def test_the_estimate_covers_the_error_and_not_much_more(name, changes):
    found, (rise, rounding) = solved(name, changes), CONVERGED[name]
    error, estimate = (
        abs(1.8 * (found["peak_temperature"] - SUPPLY) - rise),
        1.8 * found["error_estimate.peak_temperature"],
    )
    assert error - rounding <= estimate <= 5 * error + 1e-3 * rise
    if error > 0.01 * rise:
        assert warned(found, "estimated error")


def test_the_pinned_inlet_says_what_it_drains():
    assert warned(solved("bai-4-paper"), "drains 46%")


@pytest.mark.parametrize("seed", range(12))
def test_the_default_mesh_suits_other_films_speeds_and_materials(seed):
    random = np.random.default_rng(seed)
    changes = {
        "geometry.length": f"{log_uniform(random, 0.01, 0.5)} m",
        "film.thickness": f"{log_uniform(random, 1e-6, 2e-4)} m",
        "film.convection": f"{log_uniform(random, 1e4, 1e8)} W/m2K",
        "pad.conductivity": f"{log_uniform(random, 0.3, 400)} W/mK",
        "collar.walls.heat_transfer": f"{log_uniform(random, 10, 1e4)} W/m2K",
        "film.heating": "1e8 W/m3",
    }
    found = solved("bai-4", changes)
    fine = solved("bai-4", changes | {"mesh": {"along": 150, "film": 50, "solid": 25}, "model.error_estimate": False})
    for key in ("peak_temperature", "outlet_temperature"):
        assert found[key] - SUPPLY == pytest.approx(fine[key] - SUPPLY, rel=1e-3)
    assert found["heat.imbalance"] < 1e-8
    assert SUPPLY - found["min_temperature"] < 0.02 * (found["peak_temperature"] - SUPPLY)
    assert not warned(found, "estimated error")


def test_a_tapered_film_keeps_its_oil():
    taper = {"film.thickness": None, "film.inlet_thickness": "20 um", "film.outlet_thickness": "10 um"}
    given = {
        "film.convection": "1e6 W/m2K",
        "film.heating": "1e9 W/m3",
        "pad.walls": "insulated",
        "collar.walls": "insulated",
    }
    rise = solved("bai-4", taper | given)["outlet_temperature"] - SUPPLY
    assert rise == pytest.approx(1e9 * 15e-6 * 0.0635 / (1e6 * 20e-6))


def test_coefficients_and_walls_may_be_functions():
    """T = 300 + 10x + y² + xy, in a film one metre thick."""

    def exact(x, y):
        return 300 + 10 * x + y**2 + x * y

    case = {
        "kind": "slider",
        "geometry": {"length": "2 m"},
        "operation": {"supply_temperature": exact},
        "film": {"thickness": "1 m", "convection": lambda x, y: 1 + y, "heating": lambda x, y: (1 + y) * (10 + y) - 2},
        "oil": {"conductivity": "1 W/(m*K)"},
        "pad": {"face": {"heat_flux": lambda x, y: 2 + x}},
        "collar": {"face": {"heat_transfer": "2 W/m2K", "ambient": lambda x, y: exact(x, y) - x / 2}},
        "mesh": {"spacing": "uniform", "along": 3, "film": 2},
    }
    solution = padfilm.solve(padfilm.load(case))
    assert solution.temperature == pytest.approx(exact(*solution.points.T), abs=1e-9)
