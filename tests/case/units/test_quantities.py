import math
import random

import pint
import pytest

from padfilm.case.units import quantities as q
from padfilm.case.units import symbols

BTU, POUND, LBF = 1055.05585262, 0.45359237, 4.4482216152605
READINGS = [
    *((f"50 {unit}", q.CONDUCTIVITY, 50) for unit in ("W/m K", "W/m·K", "W/mK", "W/m/K", "W/m-K", "W/m.K", "w/mk")),
    *((f"50 {unit}", q.CONDUCTIVITY, 50) for unit in ("W m^-1 K^-1", "W·m⁻¹·K⁻¹", "W/(m °C)", "W/m°C", "W/m*K")),
    *(
        (f"500 {unit}", q.HEAT_TRANSFER, 500)
        for unit in ("W/m2K", "W/m²·°C", "W/m^2 K", "W/m**2/K", "W/(m2.K)", "W/m²℃")
    ),
    *((text, q.SPECIFIC_HEAT, 2000) for text in ("2000 J/kg K", "2 kJ/kgK", "2 J/g°C", "2 KJ/kg-degC")),
    *(
        (f"1 {unit}", q.CONDUCTIVITY, BTU / 3600 / 0.3048 * 1.8)
        for unit in ("Btu/hr/ft/°F", "BTU/h ft F", "Btu/hr-ft-R")
    ),
    ("12 Btu in/(hr ft^2 degF)", q.CONDUCTIVITY, BTU / 3600 / 0.3048 * 1.8),
    *((f"1 {unit}", q.SPECIFIC_HEAT, 4186.8) for unit in ("Btu/lbm/F", "Btu/lb°F", "kcal/kg C")),
    *(
        (text, q.TEMPERATURE, 318.15)
        for text in ("45 C", "45°C", "45 ºC", "45 deg C", "113°F", "113 f", "318.15 K", "45℃")
    ),
    ("−40 °F", q.TEMPERATURE, 233.15),
    *(
        (text, q.FILM, 30e-6)
        for text in ("30µm", "30 μm", "30 micron", "30 microns", "0,03 mm", "0,030 mm", "3×10⁻⁵ m")
    ),
    *((text, q.FILM, 30.48e-6) for text in ("1.2 mil", "1.2 thou", "1.2 mils", '.0012"', "1.2E-3 in")),
    *(
        (text, q.LENGTH, 1.5)
        for text in ("1 500 mm", "1\u202f500\u00a0mm", "1,500.0 mm", "1.500,0 mm", "1'500 mm", "1,5 m")
    ),
    *((text, q.LENGTH, 0.0381) for text in ("1 1/2 in", "1-1/2 in", "1½ in", "1.5 Inches", "38.1 MM")),
    *(
        (text, q.DYNAMIC, 0.056)
        for text in ("56 cP", "56 cp", "56 mPa s", "56 mPas", "0.056 Pa.s", "0.056 Ns/m2", ".56 P")
    ),
    ("1 reyn", q.DYNAMIC, LBF / 0.0254**2),
    ("1 lb*s/in^2", q.DYNAMIC, LBF / 0.0254**2),
    ("1 lb/(ft*s)", q.DYNAMIC, POUND / 0.3048),
    *((text, q.KINEMATIC, 46e-6) for text in ("46 cSt", "46 cst", "46 mm2/s", "46 mm²/s", "46 centistokes")),
    *((f"3600 {unit}", q.SHAFT_SPEED, 120 * math.pi) for unit in ("RPM", "rev/min", "r/min", "1/min", "min⁻¹")),
    ("60 Hz", q.SHAFT_SPEED, 120 * math.pi),
    ("100 ft/min", q.SLIDING_SPEED, 0.508),
    *((text, q.PRESSURE, LBF / 0.0254**2) for text in ("1 psi", "1 lb/in2", "1 PSI")),
    ("2 N/mm²", q.PRESSURE, 2e6),
    ("1 kgf", q.FORCE, 9.80665),
    *((text, q.FORCE, LBF) for text in ("1 lb", "1 lbs", "1 lbf")),
    ("50 KN", q.FORCE, 5e4),
    ("2 mN", q.FORCE, 2e-3),
    ("8 Nm", q.TORQUE, 8),
    ("50°", q.ANGLE, math.radians(50)),
    ("60%", q.SHARE, 0.6),
]


@pytest.mark.parametrize(("text", "measure", "value"), READINGS)
def test_reads_as_an_engineer_means(text, measure, value):
    assert q.parse(text, measure)[0] == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "measure"),
    [
        *((text, q.LENGTH) for text in ("80", "mm", "", "nan mm", "inf m", "1e999 m", "-3 mm", "0 mm", "80 kg")),
        *(
            (text, q.LENGTH)
            for text in ("9**9**9 m", "2 m**9**9**9", "1 2 mm", "1.2.3 mm", "2 ft 3 in", "10² mm", "3 mm/")
        ),
        *(
            (text, q.LENGTH)
            for text in ("__import__('os') m", "1/0 m", "1 50 mm", "5-6 mm", "1e3.5 m", "1 " + "(" * 500)
        ),
        ("1,500 rpm", q.SHAFT_SPEED),
        ("50 1/s", q.SHAFT_SPEED),
        ("3 mpa", q.PRESSURE),
        ("5 mn", q.FORCE),
        ("100 kg", q.FORCE),
        ("-300 degC", q.TEMPERATURE),
        ("45 deg", q.TEMPERATURE),
    ],
)
def test_refuses_what_is_wrong_or_ambiguous(text, measure):
    with pytest.raises(ValueError, match=r"\w"):
        q.parse(text, measure)


def test_every_factor_agrees_with_pint():
    registry = pint.UnitRegistry()
    in_pint = {
        "mil": "thou", "uin": "microinch", "fpm": "ft/min", "ips": "in/s", "ureyn": "microreyn", "rev": "turn",
        "Hz": "turn/s", "krpm": "1000 rpm", "Btu": "Btu_it", "cal": "cal_it", "kcal": "kilocal_it", "%": "percent",
        "kHz": "1000 turn/s",
        "cpm": "rpm", "gpm": "gal/min", "lpm": "L/min", "Mpsi": "megapsi", "degC": "delta_degC", "degF": "delta_degF",
    }  # fmt: skip
    for names, unit in symbols._SPELLINGS:
        name = names.split()[0]
        theirs = (1.0 * registry(in_pint.get(name, name))).to_base_units()
        powers = [theirs.dimensionality.get(f"[{each}]", 0) for each in ("mass", "length", "time", "temperature")]
        assert (unit.factor, list(unit.dimension[:4])) == (pytest.approx(theirs.magnitude, rel=1e-9), powers), name


def test_fuzzed_text_gives_a_finite_value_or_a_clean_refusal():
    dice = random.Random(1982)
    pieces = [*"0123456789.,eE+-*/^() \t°µ²⁻½−·%\"'\0٣", "**", "mm", "m", "K", "W", "in", "nan", "1e308", "deg", "min"]
    read = 0
    for _ in range(20_000):
        text, measure, _ = dice.choice(READINGS)
        for _ in range(dice.randint(1, 4)):
            at = dice.randint(0, len(text))
            text = text[:at] + dice.choice(pieces) + text[at + dice.randint(0, 2) :]
        try:
            value = q.parse(text, measure)[0]
        except ValueError:
            continue
        read += 1
        assert 0 <= value < math.inf, text
    assert 100 < read < 10_000
