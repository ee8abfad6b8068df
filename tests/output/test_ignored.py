"""What a result ignores comes first, wherever the result is shown."""

import pytest

import padfilm
from padfilm.kinds.registry import FIGURES, run
from padfilm.output.report import report
from padfilm.output.text.studies import search_text, sensitivity_text
from padfilm.output.text.sweep import sweep_text

QUICK = {"model.error_estimate": False, "mesh.along": 6, "mesh.solid": 2}
STRAY = {"mesh.width": 3, "geometry.arc": "9 deg", "operation.misalignment": "1 mrad"}
KEYS, HEAD = ["geometry.arc", "operation.misalignment"], "This result ignores geometry.arc and operation.misalignment."


@pytest.fixture(scope="module")
def case():
    return padfilm.load("disc", QUICK | STRAY | {"disc.conductivity": "3000 W/mK"})


def test_a_run(case):
    solution = padfilm.solve(case)
    summary = solution.summary
    assert summary["ignored"] == KEYS
    assert [each.partition(":")[0] for each in summary["warnings"][:2]] == KEYS
    assert any(each.startswith("mesh.width: this case does not use it") for each in summary["warnings"])
    assert str(summary).startswith(HEAD) and repr(solution).startswith(HEAD)
    assert report(run(case), []).decode().partition("<body>\n<header>\n")[2].startswith(f'<p class="ignored">{HEAD}')


def test_a_whole_result_has_no_such_head():
    summary = padfilm.solve(padfilm.load("disc", QUICK | {"mesh.width": 3})).summary
    assert "ignored" not in summary and "ignores" not in str(summary)


def test_the_studies(case):
    swept = padfilm.sweep(case, {"operation.speed": ["9 rpm", "10 rpm"]}, jobs=1)
    assert sweep_text(swept, FIGURES).startswith(HEAD)
    swept["points"][0]["results"]["ignored"] = KEYS[:1]
    assert "at some of its points, operation.misalignment." in sweep_text(swept, FIGURES)
    found = padfilm.find(case, "operation.speed", until="power_loss = 100 W")
    assert (found["ignored"], search_text(found, FIGURES)[: len(HEAD)]) == (KEYS, HEAD)
    found = padfilm.sensitivity(case, {"operation.speed": ["9 rpm", "10 rpm"]}, jobs=1)
    assert (found["ignored"], sensitivity_text(found, FIGURES)[: len(HEAD)]) == (KEYS, HEAD)


def test_a_key_that_is_read_to_no_effect():
    case = padfilm.load("slider", {"oil.viscosity_index": 100})
    assert case.ignored == ("oil.viscosity_index",)
    with pytest.raises(padfilm.CaseError, match="no number that this case uses"):
        padfilm.find(case, "oil.viscosity_index=90..110", most="load")
    with pytest.raises(padfilm.CaseError, match="no effect"):
        padfilm.sensitivity(case, {"oil.viscosity_index": [90, 110]})
    assert padfilm.load("slider", {"oil.grade": 46}).ignored == ("oil.grade",)
