"""The usual limits, the case's own, and what is said where one cannot be checked."""

import pytest
from helpers import CELSIUS, refusal, solved, warned

import padfilm
from padfilm.case.document import overridden

QUICK = {"mesh": {"along": 16, "width": 4}, "model.error_estimate": False}
TINY = {"mesh": {"along": 4, "width": 3, "film": 3, "solid": 3}, "model.error_estimate": False}
ALIGNED = {"operation.misalignment": None}


def limits(found):
    return {each["result"]: each for each in found["limits"]}


def test_a_hot_face_is_not_within_the_usual_limits():
    found = solved("thrust-misaligned", QUICK | {"operation.load": "90 kN"})
    face, film, oil = (limits(found)[key] for key in ("pad_peak_temperature", "min_film", "outlet_temperature"))
    assert [face["below"], film["above"], oil["below"]] == pytest.approx([CELSIUS + 130, 10e-6, CELSIUS + 121])
    assert (face["met"], film["met"], oil["met"], found["within_limits"]) == (False, True, True, False)
    assert face["value"] == found["pad_peak_temperature"]
    assert face["margin"] == pytest.approx(CELSIUS + 130 - face["value"])


def test_a_journal_has_trumplers_film_and_must_not_whirl():
    light, heavy = (solved("journal-two-groove", QUICK | {"dynamics.mass": each}) for each in ("4000 kg", "5500 kg"))
    assert limits(light)["min_film"]["above"] == pytest.approx(9e-6)
    assert limits(light)["sleeve_peak_temperature"]["below"] == pytest.approx(CELSIUS + 130)
    assert (light["within_limits"], heavy["within_limits"]) == (True, False)
    assert [each["result"] for each in heavy["limits"] if not each["met"]] == ["whirl.log_decrement"]


@pytest.mark.parametrize(
    ("face", "babbitt"),
    [
        ({"material": "babbitt"}, True),
        ({"material": "steel"}, True),
        ({"conductivity": "40 W/mK"}, True),
        ({"material": "PEEK"}, False),
        ({"material": "bronze"}, False),
        ({"conductivity": "0.3 W/mK"}, False),
    ],
)
def test_only_a_face_that_is_known_to_be_of_something_else_has_no_limit(face, babbitt):
    found = solved("thrust", TINY | {"pad.layers[0]": face | {"thickness": "2 mm"}})
    assert ("pad_peak_temperature" in limits(found)) == babbitt
    assert any("Give limits.pad_peak_temperature" in each for each in found.get("unchecked", ())) != babbitt


def test_what_cannot_be_checked_is_told():
    found = solved("journal-dam", QUICK | {"operation.load": "0 N"})
    assert list(limits(found)) == ["min_film"]
    assert ["temperature" in found["unchecked"][0], "dynamics.mass" in found["unchecked"][1]] == [True, True]


def test_a_case_overrides_drops_and_adds_limits():
    own = {"min_film": ["at least 1 mil", "≤ 0.05 mm"], "whirl": {"log_decrement": "none"}, "pads[1].load": "< 1 N"}
    found = solved("journal-two-groove", QUICK | {"limits": own})
    films = [each for each in found["limits"] if each["result"] == "min_film"]
    assert [films[0]["above"], films[1]["below"]] == pytest.approx([25.4e-6, 50e-6])
    assert [(each["met"], each["source"]) for each in films] == [(True, "the case"), (False, "the case")]
    assert limits(found)["pads[1].load"]["value"] == found["pads"][1]["load"]
    assert "whirl.log_decrement" not in limits(found)
    assert found["unchecked"] == ["The case drops the usual limit of whirl.log_decrement."]


def test_other_kinds_have_only_their_own_limits():
    assert not {"limits", "within_limits"} & set(solved("disc"))
    hot, cool = (solved("disc", {"limits.rim_temperature": f"< {each} degC"}) for each in (600, 615))
    assert (hot["within_limits"], cool["within_limits"]) == (False, True)


def test_a_margin_within_the_meshes_error_is_told():
    coarse = ALIGNED | {"mesh": {"along": 6, "width": 6}}
    first = solved("thrust-misaligned", coarse)
    film, error = first["min_film"], first["error_estimate.min_film"]
    near, far = (solved("thrust-misaligned", coarse | {"limits.min_film": f"> {film - k * error} m"}) for k in (0.5, 2))
    assert [limits(each)["min_film"]["within_error"] for each in (near, far)] == [True, False]
    assert [warned(each, "may be on either side") for each in (near, far)] == [True, False]


@pytest.mark.parametrize("own", [{"pad_peak_temperature": "< 200 degC"}, {"load": "> 1 N/m"}])
def test_a_limit_on_what_the_bearing_lacks_is_not_met(own):
    found = solved("journal-two-groove", QUICK | {"limits": own})
    assert found["within_limits"] is False
    assert warned(found, f"limits.{next(iter(own))}: this bearing has no such result")


def test_any_critical_mass_is_met_where_no_mass_whirls():
    found = solved(
        "journal-two-groove", QUICK | {"operation.load": "150 kN", "limits.whirl.critical_mass": "> 9 tonne"}
    )
    assert "critical_mass" not in found["whirl"]
    assert limits(found)["whirl.critical_mass"]["met"] is True


def test_a_film_that_is_given_at_its_limit_meets_it():
    at, under = (
        solved("slider", {"film.outlet_thickness": each, "limits.min_film": "> 0.03 mm", "model.error_estimate": False})
        for each in ("30 um", "29.99 um")
    )
    assert (at["within_limits"], under["within_limits"]) == (True, False)


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({"min_film": "20 um"}, 'may be the least or the most. Write "> 20 um" or "< 20 um"'),
        ({"min_film": "> 20"}, "it has no unit"),
        ({"min_film": "> 20 degC"}, "a length is needed. Give it in a unit like µm."),
        ({"min_film": "= 20 um"}, "Write a bound like"),
        ({"min_film": True}, "Write a bound like"),
        ({"min_film": []}, "Write a bound like"),
        ({"min_film": ["> 20 um", "> 30 um"]}, "a list of one of each"),
        ({"min_film": ["< 20 um", "> 30 um"]}, "no value can meet both"),
        ({"min_flim": "> 20 um"}, "Did you mean min_film?"),
        ({"log_decrement": "> 0.1"}, "Did you mean whirl.log_decrement?"),
        ({"rim_temperature": "< 90 degC"}, "there is no such result"),
        ({"Min film": "> 1 um", "min_film": "> 2 um"}, "given twice"),
    ],
)
def test_a_limit_that_could_mislead_is_refused(own, words):
    found = refusal("journal-two-groove", {"limits": own})
    assert words in found
    assert f"limits.{list(own)[-1]}: " in found


def test_a_setting_replaces_a_limit_whose_key_is_quoted():
    case = {"limits": {"whirl.log_decrement": "> 0.1"}}
    assert overridden(case, {"limits.whirl.log_decrement": "none"}) == {"limits": {"whirl.log_decrement": "none"}}
    assert overridden(case, {"limits.whirl.log_decrement": None}) == {"limits": {}}
    assert padfilm.load("journal-dam", case).limits["whirl.log_decrement"][0].bound == 0.1


def test_a_bound_on_the_other_side_says_that_the_usual_one_is_dropped():
    found = solved("journal-textbook", QUICK | {"limits.min_film": "< 1 mm"})
    assert any("drops the usual limit of min_film" in each for each in found["unchecked"])


def test_a_bearing_on_which_any_mass_whirls_fails_though_the_mass_is_not_known():
    found = solved("journal-textbook", QUICK | {"operation.load": "0 N"})
    assert found["whirl.critical_mass"] == 0
    assert not limits(found)["whirl.critical_mass"]["met"]


@pytest.mark.parametrize(
    ("film", "own", "met", "told"),
    [
        ("8 um", "< 18 um", True, True),
        ("8 um", "> 5 um", True, True),
        ("8 um", "> 9 um", False, False),
        ("8 um", ["> 5 um", "< 7 um"], False, False),
        ("12 um", "> 5 um", True, False),
        ("8 um", "none", True, False),
    ],
)
def test_a_usual_limit_that_an_own_one_masks_is_told(film, own, met, told):
    """The film is given. Its usual limit of 10 µm is 0.3937 mil."""
    gap = {"film.inlet_thickness": "20 um", "film.outlet_thickness": film, "operation.speed": "1 m/s"}
    found = solved("slider", gap | {"limits.min_film": own, "units": "US", "model.error_estimate": False})
    assert found["within_limits"] is met
    assert {each["source"] for each in found["limits"] if each["result"] == "min_film"} <= {"the case"}
    assert warned(found, "replaces: above 0.3937 mil (a rule of thumb)") is told


def test_a_bound_without_a_unit_is_asked_for_in_the_cases_units():
    assert "in a unit like mil." in refusal("journal-two-groove", {"units": "US", "limits.min_film": "> 0.001"})


def test_a_limit_on_the_wrong_face_names_the_right_one():
    found = solved("journal-two-groove", QUICK | {"limits.pad_peak_temperature": "< 99 degC"})
    assert warned(found, "Did you mean sleeve_peak_temperature?")
    assert "Did you mean pad_peak_temperature?" in refusal("thrust", {"limits.sleeve_peak_temperature": "< 99 degC"})
