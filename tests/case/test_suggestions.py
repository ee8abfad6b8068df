"""A refusal leads to what was meant, or else to a list."""

import re

import pytest
from helpers import refusal

import padfilm
from padfilm.studies.design.goals import Goal


def hint(message):
    found = re.search(r"Did you mean (.*?)\?", message)
    return found and found[1]


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        (
            "thrust",
            "geometry.inner_diameter geometry.outer_diameter geometry.mean_radius geometry.radius geometry.bore",
        ),
        ("thrust", "operation.outlet_temperature operation.temperature operation.drain_temperature operation.inlet"),
        ("thrust", "pad.hardness pad.height pad.mass pad.length pad.width pad.diameter pad.inlet pad.ball pad.depth"),
        ("thrust", "collar.outer_radius collar.diameter geometry.spacing geometry.groove geometry.thickness pad.load"),
        ("thrust", "oil.viscosity_ratio oil.viscosity_100 oil.temperature oil.specific_weight oil.pressure_viscosity"),
        ("journal-ferron", "geometry.axial_clearance geometry.groove_width geometry.groove_depth geometry.radius"),
        ("journal-ferron", "sleeve.outer_diameter shaft.length shaft.mass sleeve.bore operation.load_x operation.lead"),
        ("journal-fillon", "pad.pivot.damping pad.pivot.radial pad.pivot.height dynamics.speed geometry.last_pad"),
        ("slider", "film.min_thickness film.mean_thickness film.file model.conduction pad.back.heat_capacity"),
        ("disc", "geometry.bore operation.friction_torque operation.heat_transfer_coefficient"),
    ],
)
def test_a_key_of_another_meaning_is_not_suggested(name, keys):
    for key in keys.split():
        message = refusal(name, {key: "1 mm"})
        assert (key, hint(message), "choose from" in message) == (key, None, True)


@pytest.mark.parametrize(
    ("name", "key", "meant"),
    [
        ("thrust", "geometry.iner_raduis", "inner_radius"),
        ("thrust", "operation.supply_temp", "supply_temperature"),
        ("thrust", "operation.carryover", "carry_over"),
        ("thrust", "operation.rpm", "speed"),
        ("thrust", "oil.viscocity_index", "viscosity_index"),
        ("thrust", "pad.poissons_ratio", "poisson_ratio"),
        ("thrust", "pad.pivot.offset", "angle"),
        ("thrust", "pad.arc", "geometry.arc"),
        ("thrust", "pads", "geometry.pads"),
        ("thrust", "pads.crown", "pad"),
        ("thrust", "lubricant.grade", "oil"),
        ("thrust", "oil.supply_temperature", "operation.supply_temperature"),
        ("journal-fillon", "pad.pivot.offset", "position"),
        ("journal-ferron", "operation.load_angle", "load_direction"),
        ("journal-ferron", "geometry.diametrical_clearance", "diametral_clearance"),
        ("journal-ferron", "geometry.clearance_radial", "radial_clearance"),
        ("journal-ferron", "shaft.diameter", "geometry.diameter"),
    ],
)
def test_a_slip_a_synonym_or_a_stray_key_is(name, key, meant):
    assert hint(refusal(name, {key: "1 mm"})) == meant


@pytest.mark.parametrize(
    ("key", "value", "meant"),
    [
        ("oil.grade", "ISO VG 4600", None),
        ("oil.grade", "watter", "water"),
        ("collar.material", "stainless steel", None),
        ("collar.material", "copper", None),
        ("collar.material", "babbit", "babbitt"),
        ("collar.material", "PEK", "PEEK"),
        ("mesh.spacing", "nonuniform", None),
        ("model.film_temperature", "unresolved", None),
        ("kind", "roller", None),
    ],
)
def test_choices(key, value, meant):
    assert hint(refusal("thrust", {key: value})) == meant


@pytest.mark.parametrize(
    ("name", "meant"), [("bai-5", None), ("journal-tilting", None), ("mine/thrust.toml", None), ("thurst", "thrust")]
)
def test_examples(name, meant):
    assert hint(refusal(name)) == meant


@pytest.mark.parametrize(
    ("key", "meant"),
    [
        *(
            (each, None)
            for each in ("mean_film", "min_pressure", "mean_temperature", "synchronous.kxz", "oil_temperature")
        ),
        ("max_temperature", "peak_temperature"),
        ("minimum_film_thickness", "min_film"),
        ("center_of_pressure", "centre_of_pressure"),
        ("kxy", "synchronous.kxy"),
    ],
)
def test_results(key, meant):
    with pytest.raises(padfilm.CaseError) as caught:
        Goal.read("--most", key)
    assert hint(str(caught.value)) == meant


def test_a_result_that_the_case_lacks_leads_to_no_other():
    with pytest.raises(padfilm.CaseError, match="Choose from: min_film;"):
        Goal.read("--most", "max_film").value({"units": {"min_film": "m"}})


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("slider-tilting", {"pad.pivot.position": 0.5}, 'write "50 %"'),
        ("thrust", {"pad.pivot.angle": "0.58"}, 'write "58 %"'),
        ("journal-fillon", {"pad.pivot.position": 60}, 'write "60 %"'),
        ("journal-fillon", {"pad.pivot": 0.55}, '{ position = "55 %" }'),
        ("thrust", {"pad.pivot": "60 %"}, '{ angle = "60 %" }'),
        ("slider", {"film.land": 0.25}, 'write "25 %"'),
        (
            "slider",
            {"recesses": {"along": [0, 0.7], "depth": "9 um"}},
            'along[1]: 0.7 is refused: it has no unit. For a share of the pad, write "70 %"',
        ),
        ("slider", {"film": {"profile": [[0, "54 um"], [1, "30 um"]]}}, 'write "100 %"'),
    ],
)
def test_a_bare_number_is_told_its_share(name, changes, words):
    assert words in refusal(name, changes)


def test_a_direction_is_no_share():
    assert "%" not in refusal("journal-textbook", {"recesses": {"around": [80, 100], "depth": "9 um"}})


@pytest.mark.parametrize(
    ("name", "changes", "useless"),
    [
        ("journal-ferron", {"geometry.gap": "1 mm"}, "clearance"),
        ("journal-ferron", {"geometry": "1 mm"}, "clearance"),
        ("journal-ferron", {"geometry.inner_radus": "1 mm"}, "inner_radius"),
        ("thrust", {"geometry.clearence": "1 mm"}, "clearance"),
        ("disc", {"disc.colour": "red"}, "face"),
    ],
)
def test_only_keys_that_work_are_offered(name, changes, useless):
    assert useless not in re.findall(r"\w+", refusal(name, changes))


@pytest.mark.parametrize("key", ["geometry.clearence", "operation.clearance"])
def test_a_clearance_leads_to_both_that_work(key):
    assert re.fullmatch(
        r"\S*radial_clearance or \S*diametral_clearance", hint(refusal("journal-ferron", {key: "1 mm"}))
    )
