"""The terminal's summary: its verdict first, and no figure that looks wrong."""

import re

import pytest
from helpers import COARSE, solved

QUICK = {"model.error_estimate": False, "mesh.along": 8, "mesh.film": 4, "mesh.solid": 2}
HEAVY, FAST = {"operation.load": "120 kN"}, {"operation.speed": "20000 rpm"}


def rows(summary):
    """Each line's cells."""
    return [re.split(r"\s{2,}", line.strip()) for line in str(summary).splitlines()]


def row(summary, label):
    return next(cells[1:] for cells in rows(summary) if cells[0] == label)


def opening(summary):
    return " ".join(str(summary).partition("\n\nType")[0].split())


@pytest.fixture(scope="module")
def tilted():
    return solved("thrust-misaligned", {"operation.load": "90 kN", "mesh": {"along": 6, "width": 6}})


def test_the_verdict_comes_first_then_the_bearing_the_main_figures_and_the_detail(tilted):
    text = str(tilted)
    assert text.splitlines()[1] == "Verdict: 1 of 3 usual limits is not met."
    limit, value, margin, status, source = row(tilted, "Pad face, peak")
    assert (limit, status, source) == ("below 130 °C", "not met", "Kingsbury's guidance for babbitt")
    assert float(margin.removesuffix(" K")) == pytest.approx(130 - float(value.removesuffix(" °C")))
    places = [text.index(each) for each in ("Verdict", "3000 rpm", "Power loss", "Reynolds", "kzz", "Left out")]
    assert places == sorted(places)


def test_a_margin_is_in_the_cases_units():
    """The film is given, as 30 µm at its thinnest."""
    found = solved("slider", QUICK | {"limits.min_film": "> 1.5 mil", "units": "US"})
    assert row(found, "Least film") == ["above 1.5 mil", "1.181 mil", "-0.3189 mil", "not met", "the case"]
    assert "1 of 3 limits (2 usual, 1 of the case's own) is not met" in opening(found)
    limit, value, margin, *_ = row(found, "Pad face, peak")
    assert (limit, float(margin.removesuffix(" °F"))) == ("below 266 °F", pytest.approx(266 - float(value[:-3])))
    assert "No error estimate was asked for" in opening(found)


@pytest.mark.parametrize(
    ("source", "changes", "words"),
    [
        ("disc", {}, "No verdict: no limit applies to this case, so nothing was checked."),
        ("slider", QUICK | {"limits.min_film": "none"}, "both usual limits are met, but not all is checked"),
        ("thrust-pocket", {"model.error_estimate": False}, "No temperature is found, so none is checked."),
        ("slider", QUICK | {"limits.crown": "< 5 um"}, "below 5 µm no such result not met"),
        ("slider", QUICK | {"limits.load": "> 2 kN"}, "above 2 kN not in that unit not met"),
    ],
)
def test_silence_is_no_pass(source, changes, words):
    assert words in opening(solved(source, changes))


def test_a_margin_within_the_meshs_error_is_told():
    mesh = {"mesh": {"along": 4, "solid": 2}}
    first = solved("disc", mesh)
    peak, error = first["peak_temperature"], first["error_estimate.peak_temperature"]
    near, far = (solved("disc", mesh | {"limits.peak_temperature": f"< {peak + error * n} K"}) for n in (0.5, 2))
    assert "is met, but a margin is within the mesh's error" in opening(near)
    assert "Peak temperature, anywhere: its margin is smaller than the mesh's error of" in opening(near)
    assert "mesh's error" not in opening(far)


def test_tables_give_each_values_error_within_a_hundred_columns(tilted):
    assert max(map(len, str(tilted).splitlines())) <= 100
    for label, key, size in (("at 0 Hz", "coefficients", 1e9), ("1", "pads", 1e3)):
        name = "kzz" if key == "coefficients" else "load"
        value, error = map(float, row(tilted, label)[0].split(" ± "))
        estimate = tilted["error_estimate"][key][0][name] / size
        assert abs(value - tilted[key][0][name] / size) <= error
        assert estimate <= error < 10 * estimate
    assert all(f" {kind}{pair}" in str(tilted) for kind in "kc" for pair in ("zz", "aa", "ab", "ba", "bb"))


def test_one_pads_figures_name_it(tilted):
    labels = {cells[0] for cells in rows(tilted)}
    assert {"Greatest film, pad 1", "Film at the pivot, pad 1", "Film stiffness, pads held still"} <= labels
    assert not {"Greatest film", "Stiffness", "Oil flow", "Flow, with carried-over oil"} & labels


def test_the_heats_parts_add_up_and_the_flow_owns_to_its_carry_over():
    found = solved("thrust", COARSE)
    whole, parts = re.search(r"Heat generated +(\S+).*\n((?:  .*\n)+)", str(found)).groups()
    watts = [float(each) for each in re.findall(r"(\S+) +W\n", parts)]
    assert (len(watts), sum(watts)) == (3, pytest.approx(float(whole), rel=1e-3))
    assert found["heat.backflow"] > 0.05 * found["heat.generated"]
    assert float(row(found, "Flow, with carried-over oil")[0]) > float(row(found, "Fresh oil needed")[0])
    assert row(found, "Pad") == ["2 mm of babbitt on 26 mm of steel"]


def test_an_insulated_solid_takes_no_heat():
    bare = {"pad": {"material": "steel", "thickness": "20 mm"}}
    assert row(solved("slider", QUICK | bare), "net heat into the pad") == ["0", "W/m"]


def test_whirl_without_a_number_is_told_in_words():
    """Beyond an eccentricity of about 0.8 no mass whirls on a plain bearing. At high speed, the same rotor does."""
    heavy, light = (solved("journal-two-groove", {"model.error_estimate": False} | each) for each in (HEAVY, FAST))
    assert heavy["eccentricity"] > 0.85 and row(heavy, "Critical mass for whirl") == ["no mass whirls"]
    limit, value, margin, status, _ = row(light, "Whirl, log. decrement")
    assert (limit, margin, status, value[0]) == ("above 0", value, "not met", "-")


@pytest.mark.parametrize(("mass", "whirls"), [("4000 kg", False), ("5500 kg", True)])
def test_a_rotor_that_will_whirl_is_told_so_and_its_mass_stands_by_the_critical_one(mass, whirls):
    """Neither meets the limit, but only the heavier is above the critical mass."""
    changes = {"dynamics.mass": mass, "limits.whirl.log_decrement": "> 5", "mesh": {"along": 16, "width": 4}}
    found = solved("journal-two-groove", changes | {"model.error_estimate": False})
    assert ("The rotor will whirl" in opening(found)) is whirls
    assert re.search(rf"Critical mass for whirl.*\nRotor's mass, as taken +{mass[:4]} +kg\nThe ", str(found))


@pytest.mark.parametrize(("typed", "shown"), [("1 mm", "39.37 mil"), ("1.2345678 mil", "1.2345678 mil")])
def test_only_a_converted_bound_is_rounded(typed, shown):
    found = solved("slider", QUICK | {"limits.min_film": f"> {typed}", "units": "US"})
    assert row(found, "Least film")[0] == f"above {shown}"


@pytest.mark.parametrize(("source", "differs"), [("journal-textbook", False), ("journal-starved", True)])
def test_the_exact_decrement_is_shown_only_where_it_differs(source, differs):
    """Only a starved film's coefficients change with frequency."""
    found = solved(source, {"model.error_estimate": False, "mesh": {"along": 24, "width": 6}})
    assert "exact_decrement" in found["whirl"]
    assert ("exact decrement  " in str(found)) is differs
