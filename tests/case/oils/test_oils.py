import numpy as np
import pytest
from helpers import refusal, solved, warned

import padfilm
from padfilm.case.oils import viscosity

GRADES = [2, 3, 5, 7, 10, 15, 22, 32, 46, 68, 100, 150, 220, 320, 460, 680, 1000, 1500]


def oil(**keys):
    return padfilm.load("journal", {"oil": {"density": "860 kg/m3", "conductivity": "0.13 W/mK"} | keys}).bearing.oil


def centistokes(found, *celsius):
    return found.viscosity.at(np.array(celsius) + 273.15) / found.density * 1e6


@pytest.mark.parametrize("grade", GRADES)
def test_every_iso_grade(grade):
    found = padfilm.load("journal", {"oil": {"grade": f"ISO VG {grade}"}}).bearing.oil
    cold, hot = centistokes(found, 40, 100)
    assert (cold, 0.9 < hot < cold / 2) == (pytest.approx({2: 2.2, 3: 3.2, 5: 4.6}.get(grade, grade), rel=0.04), True)


@pytest.mark.parametrize(("cold", "index", "hot"), [(73.3, 92.43, 8.86), (22.83, 156.42, 5.05), (53.47, 111.31, 7.80)])
def test_the_worked_examples_of_astm_d2270(cold, index, hot):
    assert centistokes(oil(viscosity=f"{cold} cSt @ 40 °C", viscosity_index=index), 100) == pytest.approx(hot, rel=1e-3)
    assert centistokes(oil(viscosity={"100 C": f"{hot} cSt"}, viscosity_index=index), 40) == pytest.approx(
        cold, rel=1e-3
    )


def test_the_pieces_of_the_index_table_join():
    for (_, *before), (start, *after) in zip(viscosity._INDEX_OILS, viscosity._INDEX_OILS[1:], strict=False):
        assert [np.polyval(each, start) for each in before] == pytest.approx(
            [np.polyval(each, start) for each in after], rel=2e-3
        )


def test_a_grade_takes_an_index():
    assert centistokes(oil(grade="VG 100", viscosity_index=95), 40, 100) == pytest.approx([100, 11.1], rel=0.01)


@pytest.mark.parametrize(
    "points",
    [
        ["46 cSt @ 40 °C", "6.8 cSt at 100°C"],
        ["6.8 mm²/s @ 212 °F", "39.56 cP @ 104 F"],
        {"104 F": "214.1 SUS", "100 C": "6.8 cSt"},
    ],
)
def test_points_as_datasheets_write_them(points):
    assert centistokes(oil(viscosity=points), 40, 100) == pytest.approx([46, 6.8], rel=2e-3)


@pytest.mark.parametrize(
    ("text", "celsius", "nu"), [("58.8 SSU @ 100 °F", 37.8, 10.0), ("466.5 Saybolt seconds @ 210 F", 98.9, 100.0)]
)
def test_saybolt_seconds(text, celsius, nu):
    assert centistokes(oil(viscosity=text), celsius) == pytest.approx(nu, rel=2e-3)


@pytest.mark.parametrize(
    "text", ["0.876 SG", "SG 0.876", "0.876 sg @ 60 °F", "30 °API", "30 API", "API gravity 30", "0.875 kg/L at 15 °C"]
)
def test_density_as_a_gravity(text):
    assert oil(viscosity="30 cP", density=text).density == pytest.approx(875.2, abs=0.3)


def test_walther_holds_below_two_centistokes():
    def z(nu):
        return np.log(np.log(nu + 0.7 + np.exp(-1.47 - 1.84 * nu - 0.51 * nu**2)))

    cold, middle, hot = centistokes(
        oil(viscosity=["1.2 cSt @ 0 C", "0.4 cSt @ 100 C"]), 0, np.sqrt(273.15 * 373.15) - 273.15, 100
    )
    assert [cold, hot, z(middle)] == pytest.approx([1.2, 0.4, (z(1.2) + z(0.4)) / 2], rel=2e-3)


def test_a_bare_viscosity_stays_constant_and_says_so():
    bare, named = (solved("slider", {"oil.viscosity": "46 cSt", "oil.law": law}) for law in (None, "constant"))
    assert bare["load"] == named["load"]
    assert (warned(bare, "taken as constant"), warned(named, "taken as constant")) == (True, False)
    assert not warned(
        solved("slider", {"oil.viscosity": "46 cSt", "oil.law": None, "operation.speed": "0.2 m/s"}), "constant"
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"oil.conductivity": None}, '"0.13 W/(m*K)"'),
        ({"collar.density": None}, '"7850 kg/m^3"'),
        ({"oil.density": 0.87}, "0.86 SG"),
        ({"oil.viscosity": "20 SUS @ 100 F"}, "32 seconds"),
        ({"oil.viscosity": "46 cSt @ 40"}, "it has no unit"),
    ],
)
def test_an_oils_faults_suggest_an_oils_values(changes, words):
    assert words in refusal("slider", changes)
