import tomllib

import numpy as np
import pytest
from helpers import CELSIUS, DATA, EXAMPLES, refusal, solved

import padfilm
from padfilm.case.document import flattened, setting

TYPED = EXAMPLES["slider"].replace("degC", "°C").replace(" um", " µm").replace("m^2", "m²")
GAP = "x (mm),h (um)\n0,54.5\n40.5,36\n80,30\n"


def loaded(path, content):
    path.write_bytes(content)
    return padfilm.load(path)


@pytest.mark.parametrize(
    "content",
    [
        *(TYPED.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        TYPED.replace("\n", "\r\n").encode(),
        TYPED.replace("\n", "\r").encode(),
        TYPED.replace(' "', " “").replace('"', "”").encode(),
        TYPED.replace(" ", "\u00a0").encode(),
        TYPED.replace("[pad]", "[PAD]").replace("inlet_t", "Inlet-T").replace('"slider"', '"Slider"').encode(),
    ],
    ids=range(11),
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, content):
    case = loaded(tmp_path / "palier à patins.toml", content)
    assert (case.bearing, case.warnings) == (padfilm.load("slider").bearing, ())


@pytest.mark.parametrize(
    "text",
    [
        GAP,
        "Spalt, gemessen;\r\n;\r\nx [mm];h [µm]\r\n0;54,5\r\n\r\n40,5;36\r\n80;30\r\n;\r\n",
        'Position / mm,Gap / um\n"0","54,5"\n"40,5",36\n80,30',
        "x\th\nmm\tmm\n0\t0.0545\n40.5\t0.036\n80\t0.030\n",
        "No,Gap (um),x (mm),Note\n1,54.5,0,chamfer\n2,36,40.5,\n3,30,80,\n",
        "0 mm;54.5 um\n40.5 mm;36 um\n100 %;30 um\n",
    ],
)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_a_gap_table_reads_as_spreadsheets_save_it(tmp_path, text, encoding):
    (path := tmp_path / "gap.csv").write_bytes(text.encode(encoding))
    gap = padfilm.load("slider", {"film": {"profile": str(path)}}).bearing.shape.gap
    assert gap.positions == pytest.approx([0, 40.5 / 80, 1])
    assert gap.heights == pytest.approx([54.5e-6, 36e-6, 30e-6])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,h\n0,54\n80,30\n", "no unit"),
        (GAP.replace("36", "n/a"), "line 3"),
        (GAP.replace("54.5", "n/a"), "line 2"),
        (GAP.replace("40.5,36", "40,5,36"), "line 3"),
        ("x (mm),h (um)\n0,54,5\n80,30,5\n", "decimal comma"),
        (GAP.replace("(mm)", "(m)"), "edge to edge"),
        (GAP.replace("40.5", "90"), "ascend"),
        ("x (um);h (um)\n0;54,5\n80.000;30\n", "decimal sign"),
    ],
)
def test_a_doubtful_gap_table_is_refused(tmp_path, text, words):
    (path := tmp_path / "gap.csv").write_text(text)
    assert words in refusal("slider", {"film": {"profile": str(path)}})


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("slider", {"geometry.lenght": "1 m"}, "geometry.lenght: unknown key. Did you mean length?"),
        ("slider", {"geometry.speed": "1 m/s"}, "Did you mean operation.speed?"),
        ("slider", {"geometry.length": 80}, "geometry.length: 80 is refused: it has no unit"),
        ("slider", {"geometry.length": "-80 mm"}, "above zero"),
        ("slider", {"operation.carry_over": float("nan")}, "operation.carry_over"),
        ("slider", {"operation.carry_over": 1.2}, "from 0 to 1"),
        ("slider", {"pad.back": {"temperature": "40 C", "heat_flux": "1 W/m2"}}, "more than one condition"),
        ("slider", {"pad.back.ambient": None}, "pad.back.ambient: it is missing"),
        ("slider", {"pad": "steel"}, 'pad: "steel" is not a table'),
        ("slider", {"oil.law": "vogel"}, "3 or more"),
        ("slider", {'oil.viscosity."100 degC"': "68 cSt"}, "must fall"),
        ("slider", {"format": 2}, "format"),
        ("slider", {"kind": "slidder"}, "Did you mean slider?"),
        ("slider", {"mesh.along": 20_000, "mesh.film": 1000}, "the limit in 2D"),
        ("thrust", {"mesh.along": 1000, "mesh.width": 100}, "the limit in 3D"),
        ("slider-tilting", {"film.thickness": "30 um"}, "Give one of the two"),
        ("thrust", {"geometry.pads": 8}, "geometry.arc: 8 pads of this arc overlap"),
        ("thrust", {"pad.pivot.angle": "55 deg"}, 'pad.pivot.angle: "55 deg" lies off the pad'),
        ("thrust", {"pad.pivot.radius": "120 mm"}, "pad.pivot.radius: the pivot lies off the pad"),
        ("thrust", {"geometry.inner_radius": "200 mm"}, "geometry.inner_radius"),
        ("thrust", {"oil.grade": "ISO VG 140"}, "oil.grade"),
        ("roll-shoe", {"geometry.recess_to": "200 mm"}, "no land"),
        ("roll-shoe", {"shoe.face": "insulated", "roll.face": "insulated"}, "no way to leave"),
        ("journal", {"sleeve.face": "insulated", "shaft.face": {"heat_flux": "1 W/m2"}}, "no way to leave"),
        ("disc", {"disc.bore": "insulated"}, "no way to leave"),
        (
            "disc",
            {
                "disc.bore": "insulated",
                "disc.walls": {"temperature": "9 C"},
                "disc.back": "insulated",
                "disc.outer": "insulated",
            },
            "no way",
        ),
        ("bai-4", {"film.convection": "0 W/m2K", "pad.walls": "insulated", "collar.walls": "insulated"}, "no way to"),
        ("bai-4", {"pad.conductivity": lambda x, y: 1 - 100 * x}, "pad.conductivity: its function"),
    ],
)
def test_bad_input_is_refused_by_file_and_key(name, changes, words):
    message = refusal(name, changes)
    assert message.startswith(f"{name}: ")
    assert words in message


def test_all_faults_come_at_once():
    message = refusal("thrust", {"geometry.pads": 8, "operation.load": "5", "oil.grde": "x", "collar.thickness": None})
    assert all(words in message for words in ("4 faults", "geometry.arc", "operation.load", "oil.grde", "collar.thick"))


def test_any_wrong_type_anywhere_is_a_clean_refusal():
    refused = 0
    for name in ("bai-4-paper", "disc", "journal", "roll-shoe", "slider-tilting", "thrust"):
        keys = [key for key in flattened(padfilm.load(name).document) if not key.startswith("sweep")]
        for key in {*keys, *(key.rpartition(".")[0] or key for key in keys)}:
            for value in (None, True, -1, float("inf"), "x", [], [[1]], {}, {"a": 1}):
                try:
                    padfilm.load(name, {key: value})
                except padfilm.CaseError:
                    refused += 1
    assert refused > 900


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'kind = "slider"\nlength = 80 mm\n', "line 2"),
        (b"\x89PNG\0\0\x81", "not a text file"),
        (b"#" * 3_000_000, "limit"),
    ],
    ids=["toml", "binary", "huge"],
)
def test_a_broken_file_is_refused(tmp_path, content, words):
    with pytest.raises(padfilm.CaseError, match=f"broken.toml: .*{words}"):
        loaded(tmp_path / "broken.toml", content)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("slider", {"film.inlet_thickness": "30 mm"}, "too thick"),
        ("slider", {"oil.density": "860 g/cm^3"}, 'oil.density: "860 g/cm^3" is unusually large'),
        ("bai-4", {"operation.speed": "3 m/s"}, "operation.speed: this case does not use it"),
        ("slider", {"collar.leading": "insulated"}, "collar.leading: this case does not use it"),
        ("slider-insulated", {"pad.thickness": "3 mm"}, "pad.thickness: this case does not use it"),
        ("thrust", {"model.film_temperature": "averaged"}, "pad.layers: this case does not use it"),
    ],
)
def test_implausible_and_unused_values_draw_a_warning(name, changes, words):
    assert any(words in warning for warning in padfilm.load(name, changes).warnings)


@pytest.mark.parametrize("text", ["film.thickness=30 um", 'film.thickness = "30 um"', "FILM.Thickness=“30 µm”"])
def test_set_needs_no_quotes(text):
    assert padfilm.load("bai-4", dict([setting(text)])).bearing.shape.gap.heights[0] == pytest.approx(30e-6)


def test_walther_gives_the_value_of_astm_d341():
    # log log(ν + 0.7) is linear in log T, so at the geometric mean temperature it is the mean of its ends.
    oil = padfilm.load("slider").bearing.bearing.oil
    expected = 10 ** np.sqrt(np.log10(46.7) * np.log10(7.5)) - 0.7
    assert oil.viscosity.at(np.sqrt(313.15 * 373.15)) == pytest.approx(expected * 1e-6 * 860)


def test_vogel_recovers_its_own_curve():
    def vogel(celsius):
        return 1e-4 * np.exp(900 / (celsius + CELSIUS - 160))

    points = {f"{each} degC": f"{vogel(each)} Pa*s" for each in (20, 40, 100)}
    oil = padfilm.load("slider", {"oil.viscosity": points, "oil.law": "vogel"}).bearing.bearing.oil
    assert oil.viscosity.at(np.array(70 + CELSIUS)) == pytest.approx(vogel(70))


def test_a_grade_and_a_material_yield_to_given_values():
    bearing = padfilm.load(
        "thrust", {"oil.conductivity": "0.12 W/mK", "pad.layers[0].conductivity": "24 W/mK"}
    ).bearing.bearing
    assert (bearing.oil.conductivity, bearing.oil.density, bearing.pad.layers[0].conductivity) == (0.12, 863, 24)
    assert bearing.oil.viscosity.at(np.array([313.15, 373.15])) == pytest.approx([39.69e-3, 6.075e-3])


@pytest.mark.parametrize("seed", range(4))
def test_si_and_us_units_give_the_same_bearing(seed):
    inch, lbf, btu, pound = 0.0254, 4.4482216152605, 1055.05585262, 0.45359237
    values = {
        "geometry.length": (0.08, "m", "in", inch),
        "operation.speed": (15, "m/s", "ft/min", 12 * inch / 60),
        "operation.load": (2.5e5, "N/m", "lb/in", lbf / inch),
        "oil.density": (860, "kg/m3", "lb/ft3", pound / (12 * inch) ** 3),
        "oil.specific_heat": (2000, "J/kg K", "Btu/lbm/F", 1.8 * btu / pound),
        "pad.conductivity": (50, "W/m K", "Btu/hr/ft/°F", 1.8 * btu / 3600 / (12 * inch)),
        "pad.back.heat_transfer": (500, "W/m2K", "Btu/h ft² °F", 1.8 * btu / 3600 / (12 * inch) ** 2),
    }
    random, si, us = np.random.default_rng(seed), {}, {"units": "US"}
    for key, (value, ours, theirs, factor) in values.items():
        value *= random.uniform(0.8, 1.25)
        si[key], us[key] = f"{value} {ours}", f"{value / factor} {theirs}"
    supply, shared = random.uniform(35, 55), {"pad.pivot.position": "60 %", "model.error_estimate": False}
    si = solved("slider-tilting", si | shared | {"operation.supply_temperature": f"{supply} C"})
    us = solved("slider-tilting", us | shared | {"operation.supply_temperature": f"{1.8 * supply + 32}°F"})
    for key in ("peak_temperature", "min_film", "power_loss", "flow"):
        assert us[key] == pytest.approx(si[key], rel=1e-7)


def test_a_case_of_format_1_opens():
    assert solved(DATA / "format-1" / "journal.toml")["heat.to_shaft"] == pytest.approx(937.51, rel=1e-4)


@pytest.mark.parametrize(
    ("grade", "millipascal_seconds", "properties"),
    [
        (32, [27.97, 4.667], (874, 1949, 0.131)),
        (46, [39.69, 6.075], (863, 1950, 0.15)),
        (68, [57.07, 7.665], (867, 1951, 0.15)),
    ],
)
def test_the_grades_are_those_listed_in_ross(grade, millipascal_seconds, properties):
    oil = padfilm.load("journal", {"oil": {"grade": grade}}).bearing.oil
    assert 1e3 * oil.viscosity.at(np.array([313.15, 373.15])) == pytest.approx(millipascal_seconds)
    assert (oil.density, oil.specific_heat, oil.conductivity) == properties


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a" + ".a" * 100_000 + " = 1", "20 levels"),
        ("[" + '"a".' * 100_000 + "b]", "20 levels"),
        ("a = " + "[" * 100_000, "20 levels"),
        ("[a.a.a.a.a.a.a.a.a.a.a.a]\na.a.a.a.a.a.a.a.a.a.a.a = 1", "20 levels"),
        ("format = 0x" + "f" * 100_000, "200 characters"),
        ('"' + "k" * 100_000 + '" = 1', "200 characters"),
        ('a = """\n' * 100_001, "not valid TOML"),
        ("a = " + "“a" * 300_000, "200 characters|not valid TOML"),
        ('a = "' + '\\"“' * 200_000 + "a", "not valid TOML"),
    ],
    ids=range(9),
)
def test_a_case_past_the_limits_is_refused(tmp_path, text, words):
    with pytest.raises(padfilm.CaseError, match=words):
        loaded(tmp_path / "case.toml", text.encode())


def test_a_setting_past_the_limits_is_refused():
    assert "20 levels" in refusal("slider", {"a" + ".a" * 50: 1})
    assert "200 digits" in refusal("slider", {"format": 16**5000})
    with pytest.raises(padfilm.CaseError, match="200 characters"):
        setting("format=0x" + "f" * 5000)


@pytest.mark.parametrize("title", ['"""a \\""" “b” – c = TRUE""""', "'''it’s ‘a’ ''''", '"“quoted” − 1"'])
@pytest.mark.parametrize("kind", ['"slider"', "“slider”"])
def test_valid_strings_are_read_as_they_are(tmp_path, title, kind):
    text = f"title = {title}\nkind = {kind}\n" + EXAMPLES["slider"].split('kind = "slider"')[1]
    assert loaded(tmp_path / "case.toml", text.encode()).title == tomllib.loads(f"title = {title}")["title"]
