"""A number that belongs to the method and not to the bearing must not matter."""

from functools import cache

import pytest
from helpers import solved

from padfilm.bearing.effects import bending
from padfilm.bearing.equilibrium import dynamics
from padfilm.bearing.geometry import blending, stack
from padfilm.case.document import flattened
from padfilm.flow import conserving, reynolds, streaks
from padfilm.mesh import spacing

CASES = {
    "lobes": ("journal-two-groove", {"oil": {"grade": 32}, "mesh": {"along": 48, "width": 6}}),
    "sleeve": ("journal-ferron", {"mesh": {"along": 18, "width": 4, "film": 6, "solid": 3}}),
    "rough": ("journal-rough", {"operation.speed": "10 rpm", "mesh": {"along": 48, "width": 6}}),
    "thrust": ("thrust", {}),
    "bent": ("thrust-peek", {"mesh": {"along": 8, "width": 5, "film": 5, "solid": 3}}),
    "jacked": (
        "thrust-jacked",
        {"oil": {"grade": 46}, "model": {"film_temperature": "averaged"}, "operation.speed": "500 rpm"}
        | {"operation.supply_temperature": "45 C"},
    ),
}
CONSTANTS = [
    (reynolds, "MOST_SWAPS", "lobes sleeve"),
    (streaks, "VOID_BOUND", "lobes sleeve"),
    (conserving, "SIDEWAYS_POWER", "lobes sleeve"),
    (conserving, "LEAST_SIDEWAYS", "lobes sleeve"),
    (conserving, "PASSES", "lobes thrust"),
    (stack, "INLET_MIXING", "thrust sleeve"),
    (bending, "SLIGHT_PRESSURE", "bent"),
    (dynamics, "TOLERANCE", "bent"),
    (blending, "SPREADING", "sleeve jacked"),
    (blending, "STAGNANT_MIXING", "jacked"),
    (spacing, "HUMP", "rough"),
]


@cache
def as_it_is(name):
    return flattened(solved(*CASES[name]))


@pytest.mark.parametrize(("module", "constant", "names"), CONSTANTS, ids=[each[1] for each in CONSTANTS])
def test_doubling_it_moves_no_figure_beyond_its_mesh_error(monkeypatch, module, constant, names):
    before = {name: as_it_is(name) for name in names.split()}
    monkeypatch.setattr(module, constant, 2 * getattr(module, constant))
    for name, found in before.items():
        case, changes = CASES[name]
        doubled = flattened(solved(case, changes | {"model.error_estimate": False}))
        errors = {key.partition(".")[2]: each for key, each in found.items() if key.startswith("error_estimate.")}
        # Two meshes may agree by chance, so an error counts as no less than the last digit that is printed.
        printed = {key: 0.005 if found[f"units.{key}"] == "K" else 1e-4 * abs(found[key]) for key in errors}
        moved = {key: abs(doubled[key] - found[key]) for key in errors}
        assert {key: (moved[key], errors[key]) for key in errors if moved[key] > max(errors[key], printed[key])} == {}
