"""What a history's end is put down to."""

from types import SimpleNamespace

import pytest

from padfilm.bearing.faults import TooThin
from padfilm.studies.time.endings import Autopsy


@pytest.mark.parametrize(
    ("microns", "cause"),
    [
        ([(8, 30), (4, 22), (1, 16)], "The bearing seizes"),
        ([(8, 16), (4, 16), (1, 16)], "The load would thin"),
        ([(8, 16), (2, 3.2), (1, 3)], "The bearing seizes"),
    ],
    ids=["closing", "tight but steady", "all but closed"],
)
def test_a_lost_film_is_a_seizure_if_heat_took_the_clearance(microns, cause):
    """Films and clearances of a bearing that was assembled to 50 µm."""
    autopsy = Autopsy(starts_cold=False)
    for film, clearance in microns:
        figures = {"min_film": film * 1e-6, "hot_clearance": clearance * 1e-6}
        autopsy.note(SimpleNamespace(figures=figures, clearance_left=clearance / 50))
    assert autopsy.explained(TooThin()).startswith(cause)
