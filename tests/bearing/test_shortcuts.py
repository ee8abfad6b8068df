"""What saves time must change no answer."""

import pytest
from helpers import solved

from padfilm.bearing.geometry import meshing
from padfilm.case.document import flattened
from padfilm.kinds.journal.description import Description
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
def test_the_estimate_covers_the_mesh_on_which_a_pad_bends(name, monkeypatch):
    """Against the same pad bent on the cells of the temperatures, which are finer."""
    own = solved(name)
    monkeypatch.setattr(meshing, "elastic_domain", lambda *_: None)
    shared = solved(name, {"model.error_estimate": False})
    for key in ("min_film", "pivot_film", "max_film", "crown", "pad_peak_temperature"):
        assert 0 < abs(own[key] - shared[key]) < own[f"error_estimate.{key}"], key
