"""What saves time must change no answer."""

from types import SimpleNamespace

import numpy as np
import pytest
from helpers import elastic_thrust, solved

from padfilm import SolveError, load, solve
from padfilm.bearing import faults, problem
from padfilm.bearing.coupling import couple
from padfilm.bearing.effects.eddies import turbulence
from padfilm.bearing.equilibrium.continuation import Easing, with_continuation
from padfilm.bearing.geometry import meshing
from padfilm.bearing.state import Effect, Flowing, State
from padfilm.case.document import flattened
from padfilm.kinds.journal.description import Description
from padfilm.solver.fixed_point import Part
from padfilm.solver.mirror import Mirror

TINY = {"mesh": {"along": 6, "width": 3, "film": 3, "solid": 2}, "model.error_estimate": False}
FLAT = {"mesh": {"along": 18, "width": 4}, "model.error_estimate": False}
COOLED = {"geometry.width": "80 mm", "operation.load": "10 kN", "pad.pivot.position": "48 mm"}
COOLED |= {"pad.inner": {"heat_transfer": "5000 W/(m^2*K)", "ambient": "45 degC"}}
FIGURES = ("min_film", "power_loss", "peak_temperature", "side_flow", "synchronous.kxx", "synchronous.cyy")


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("journal-fillon", TINY),
        ("journal-fillon", TINY | {"pad.pivot": {"position": "50 %", "diameter": "10 mm"}, "mesh.width": 4}),
        ("slider-tilting", TINY | COOLED),
        ("journal-fillon", TINY | {"operation.misalignment": "0.002 mrad"}),
        ("journal-hole", FLAT),
    ],
    ids=["line pivots", "point pivots", "one side cooled", "a slight slope", "a hole"],
)
def test_one_side_of_a_mirror_gives_the_answer_of_both(name, changes, monkeypatch):
    halved = flattened(solved(name, changes))
    monkeypatch.setattr(Mirror, "among", lambda *_: None)
    monkeypatch.setattr(Mirror, "holds", lambda *_: False)
    whole = flattened(solved(name, changes))
    keys = [key for key in FIGURES if key in whole]
    assert [halved[key] for key in keys] == pytest.approx([whole[key] for key in keys], rel=2e-5)


def test_a_laminar_averaged_film_needs_no_levels_at_its_walls(monkeypatch):
    few = solved("journal-two-groove", FLAT)
    monkeypatch.setattr(Description, "surely_laminar", False)
    many = solved("journal-two-groove", FLAT)
    assert [few[key] for key in FIGURES] == pytest.approx([many[key] for key in FIGURES], rel=1e-8)


@pytest.mark.parametrize("name", ["thrust-elastic", "journal-fillon"])
@pytest.mark.slow
def test_the_estimate_covers_the_mesh_on_which_a_pad_bends(name, monkeypatch):
    """Against the same pad bent on the cells of the temperatures, which are finer."""
    own = solved(name)
    monkeypatch.setattr(meshing, "elastic_domain", lambda *_: None)
    shared = solved(name, {"model.error_estimate": False})
    for key in ("min_film", "pivot_film", "max_film", "crown", "pad_peak_temperature"):
        assert 0 < abs(own[key] - shared[key]) < own[f"error_estimate.{key}"], key


def with_iterations(name, changes):
    told = []
    return solve(load(name, changes), progress=told.append).summary, len(told)


def test_eddies_that_look_ahead_reach_the_same_answer_sooner(monkeypatch):
    ahead, few = with_iterations("thrust-fast", TINY | {"mesh.film": 6})
    monkeypatch.setattr(problem, "turbulence", lambda oil, speeds, _: turbulence(oil, speeds))
    lagging, many = with_iterations("thrust-fast", TINY | {"mesh.film": 6})
    assert [ahead[key] for key in FIGURES[:4]] == pytest.approx([lagging[key] for key in FIGURES[:4]], rel=2e-5)
    assert few < many


@pytest.mark.parametrize(("drift", "patient", "iterations"), [(0.5, False, 21), (0.5, True, 150), (0.01, False, 150)])
def test_only_an_iteration_that_strays_far_is_given_up_early(drift, patient, iterations):
    heat = SimpleNamespace(unknowns=1, solve_all=lambda *_: ())
    flowing = Flowing([SimpleNamespace(gap=np.ones(1))], [])
    runs_away = Effect(Part("feed_rise", 1.0), lambda now: now.state.feed_rise + drift)
    with pytest.raises(faults.Disagreeing, match=f"after {iterations} iterations"):
        couple(heat, State(*np.ones((4, 1))), lambda _: flowing, [runs_away], lambda _: None, patient=patient)


@pytest.mark.parametrize("loaded", [True, False])
def test_the_attempt_that_ends_a_search_is_patient(loaded):
    tried = []

    def attempt(easing, state, patient):
        tried.append(patient)
        if easing.load > 0.5:
            raise faults.Disagreeing(iterations=1)
        return SimpleNamespace(state=easing)

    with pytest.raises(faults.Disagreeing):
        with_continuation(attempt, Easing(), 1.0, loaded, may_seize=False)
    assert tried[-1] and tried[0] != loaded


def test_a_breakdown_on_the_coarser_mesh_alone_costs_no_result(monkeypatch):
    solving, broken = problem.RingProblem.solve, [SolveError("The film's pressure cannot be found.")]

    def breaking_once(*arguments):
        if broken:
            raise broken.pop()
        return solving(*arguments)

    monkeypatch.setattr(problem.RingProblem, "solve", breaking_once)
    assert solve(load("thrust-hydro")).summary["min_film"] == pytest.approx(78.2e-6, rel=2e-3)
    assert not broken


@pytest.mark.slow
def test_the_estimate_covers_the_rim_of_a_thin_polymer_lining():
    """3 mm of PEEK on a pad that is 470 mm long. The least film lies on its rim."""
    usual = solved("thrust-elastic", elastic_thrust(5) | {"mesh": {"film": 5, "solid": 3}})
    fine = {"mesh": {"along": 28, "width": 19, "film": 5, "solid": 3}, "model.error_estimate": False}
    truth = solved("thrust-elastic", elastic_thrust(5) | fine)["min_film"]
    assert abs(usual["min_film"] - truth) < usual["error_estimate.min_film"]


@pytest.mark.parametrize(("carried", "final"), [(0.95, False), (0.4, True)])
def test_a_coarser_mesh_that_almost_carries_the_load_has_not_the_last_word(monkeypatch, carried, final):
    attempt, meshes = problem.RingProblem._attempt, []

    def touching_on_the_first_mesh(own, progress, easing, *others):
        meshes.append(own)
        if own is meshes[0] and easing.load > carried:
            raise faults.TooThin()
        return attempt(own, progress, easing, *others)

    monkeypatch.setattr(problem.RingProblem, "_attempt", touching_on_the_first_mesh)
    bending = {"pad.pivot.width": "8 mm", "pad.conductivity": None, "pad.material": "steel"}
    if final:
        with pytest.raises(faults.TooThin, match="of the load its least film"):
            solved("slider-tilting", bending)
    else:
        assert solved("slider-tilting", bending)["load"] == pytest.approx(280_487)
