"""Where the pictures cut a film that has recesses."""

import numpy as np
import pytest

from padfilm.kinds import registry
from padfilm.output.plots.solution import Plots

SMALL = {"mesh": {"along": 24, "width": 4}, "model.error_estimate": False}
DAM = {"around": ["10 deg", "145 deg"], "across": ["12.5 %", "87.5 %"], "depth": "2.4 mil"}
TRACK = {"around": ["190 deg", "350 deg"], "across": ["37.5 %", "62.5 %"], "depth": "20 mil"}
HOLE = {"around": "275 deg", "across": "50 %", "diameter": "25 mm", "feed": {"pressure": "200 kPa"}}


@pytest.mark.parametrize(
    ("name", "changes", "moved"),
    [
        ("journal-ring-groove", {}, True),
        ("journal-ring-groove", {"operation.load": "100 N"}, True),  # the groove has the peak
        ("journal-ring-groove", {"recesses[0].around": ["0 deg", "180 deg"]}, True),
        ("journal-ring-groove", {"recesses[0].around": ["180 deg", "360 deg"]}, True),
        ("journal-two-groove", {"recesses": [HOLE]}, True),
        ("journal-dam", {"recesses": [DAM, TRACK]}, True),
        ("journal-dam", {}, False),
        ("journal-hole", {}, False),
        ("journal-lifted", {}, False),
    ],
)
def test_a_cut_leaves_the_mid_plane_where_a_recess_hides_the_lands(name, changes, moved):
    solved = registry.run(registry.load(name, SMALL | changes))
    plots = solved.case.bearing.plots(Plots(solved))
    for each in ("around", "film", "shaft"):
        assert plots[each].title.endswith("from the end" if moved else "in the mid-plane")
    pressure, film = (
        np.concatenate([each.get_ydata() for each in axes.lines]) for axes in plots["around"].draw().axes[:2]
    )
    figures, display = solved.result.figures, solved.display
    assert pressure.max() == pytest.approx(display["pressure"](figures["peak_pressure"]), rel=0.05)
    if moved:
        assert np.nanmin(film) == pytest.approx(display["film"](figures["min_film"]), rel=0.02)
