"""No key is dropped in silence: each is refused, or named as ignored, or changes the bearing that is checked.

A new key needs a value in SAMPLES. If it means nothing without other keys, list those in COMPANIONS.
"""

import re
from functools import cache

import pytest
from helpers import DATA, ROOT

from padfilm.case.document import flattened, overridden
from padfilm.case.keys import WALL
from padfilm.case.parts import load_files, orbit
from padfilm.case.reading import open_source
from padfilm.errors import CaseError
from padfilm.kinds.registry import KEYS, check, load_orbit

NO_SOLIDS = {"pad": {"pivot": {"radius": "77 mm", "angle": "60 %"}}, "collar": None}
STEEL = {"thickness": "20 mm", "material": "steel", "back": {"temperature": "40 C"}}
ON_BALLS = {"pivot": {"position": "50 %", "ball": "30 mm"}, "material": "steel"}
VARIANTS = {
    "slider plane": ("slider", {}),
    "slider finite": ("slider-tilting", {"geometry.width": "60 mm", "operation.load": "10 kN"}),
    "slider given": ("bai-4", {}),
    "slider imported": (ROOT / "meshes" / "cooled-pad.toml", {}),
    "thrust resolved": ("thrust", {"model": None}),
    "thrust kept rigid": ("thrust", {}),
    "thrust elastic": ("thrust-elastic", {"collar.support": "bore", "operation.supply_flow": "30 L/min"}),
    "thrust meshed": ("thrust-cad", {"pad.mesh.file": str(DATA / "pad-coarse.msh")}),
    "thrust averaged": ("thrust", NO_SOLIDS | {"model": {"film_temperature": "averaged"}}),
    "thrust constant": ("thrust", NO_SOLIDS | {"model": {"film_temperature": "constant"}}),
    "journal concentric": ("journal", {}),
    "journal sleeve": ("journal-ferron", {"model": None}),
    "journal sleeve kept rigid": ("journal-ferron", {}),
    "journal growing sleeve": (
        "journal-ferron",
        {"model": None, "sleeve.support": "free", "sleeve.material": "bronze"},
    ),
    "journal averaged": ("journal-two-groove", {}),
    "journal tilting": ("journal-fillon", {}),
    "journal constant": ("journal-textbook", {}),
    "journal lined": ("journal-lined", {}),
    "journal rough": ("journal-rough", {}),
    "thrust rough": ("thrust", {"model": None, "pad.roughness": "Ra 0.4 um"}),
    "journal on balls": ("journal-misaligned", {"geometry.pads": 4, "geometry.arc": "70 deg", "pad": ON_BALLS}),
    "roll-shoe": ("roll-shoe", {}),
    "roll-shoe with solids": ("roll-shoe-convection", dict.fromkeys(("shoe", "roll"), STEEL)),
    "disc": ("disc", {}),
}
SOLIDS = ("pad", "collar", "sleeve", "shaft", "shoe", "roll", "disc")
OF_SOLIDS = {
    "thickness": "11 mm",
    "material": ("bronze", "steel"),
    "conductivity": "41 W/mK",
    "density": "7100 kg/m3",
    "specific_heat": "410 J/kgK",
    "youngs_modulus": "150 GPa",
    "poisson_ratio": 0.27,
    "expansion": "15e-6 1/K",
    "roughness": "Rq 0.7 um",
}
OF_WALLS = {"temperature": "51 C", "heat_flux": "-1 kW/m2", "heat_transfer": "310 W/m2K", "ambient": "31 C"}


def within(table, **samples):
    return {f"{table}.{key}": value for key, value in samples.items()}


# A tuple holds several values, of which one must count: a choice's default changes nothing, and kinds differ in units.
SAMPLES = {
    "title": "Another",
    "units": ("US", "SI"),
    "regions": {"babbitt": {"material": "bronze"}},
    "boundaries": {"channel": {"temperature": "33 C"}},
    **within("geometry", length="83 mm", width="63 mm", pads=(1, 2), arc="41 deg", diameter="101 mm"),
    **within("geometry", inner_radius="51 mm", outer_radius="117 mm", recess_from="21 mm", recess_to="61 mm"),
    **within("geometry", radial_clearance="71 um", diametral_clearance="151 um", clearance="71 um"),
    **within("geometry", first_pad="11 deg", preload=0.31, offset=0.57, groove_length="31 mm"),
    **within("operation", speed=("11 m/s", "1100 rpm"), load=("11 kN", "110 kN/m"), load_direction="251 deg"),
    **within("operation", supply_temperature="47 C", carry_over=0.31, supply_pressure="1.1 bar"),
    **within("operation", supply_flow=("21 L/min", "21 L/min/m"), extra_loss=("1 kW", "1 kW/m")),
    **within("operation", lubrication="directed", misalignment="0.11 mrad", misalignment_direction="31 deg"),
    **within("operation", torque="7 N*m", friction_coefficient=0.21),
    **within("operation", left_recess_pressure="3.1 MPa", right_recess_pressure="3.1 MPa"),
    **within("film", thickness="31 um", inlet_thickness="71 um", outlet_thickness="21 um", depth="23 um"),
    **within("film", left_thickness="41 um", right_thickness="43 um", shape="step", land="21 %"),
    **within("film", convection="1.1e6 W/m2K", heating="1.1e10 W/m3", profile=[["0 %", "61 um"], ["100 %", "31 um"]]),
    **within("oil", grade="VG 68", viscosity="31 cP", viscosity_index=131, viscosity_factor=1.1),
    **within("oil", law=("exponential", "constant"), density="881 kg/m3", specific_heat="2110 J/kgK"),
    "oil.conductivity": "0.141 W/mK",
    **within("pad", crown="3 um", surface=[["0 %", "0 um"], ["50 %", "2 um"], ["100 %", "0 um"]], flat_at="31 C"),
    **within("pad", support="bonded", sensor_depth="1 mm", equalised=True),
    "pad.heights": tuple(["1 um"] + ["0 um"] * others for others in (1, 3, 5)),
    **within("pad.pivot", position="57 %", angle="57 %", radius="79 mm", stiffness="1.1 kN/um"),
    **within("pad.pivot", diameter="11 mm", width="5 mm", ball="51 mm", socket="61 mm"),
    **within("collar", motion=("stationary", "moving"), support=("bore", "rigid")),
    **within("sleeve", support=("free", "bonded"), flat_at="31 C"),
    "operation.bath_volume": ("21 L", "21 L/m"),
    **within("contact", friction=0.13, factor=0.002),
    "roll.motion": "stationary",
    **within("capillaries", diameter="1.1 mm", length="110 mm", spacing="51 mm"),
    **within("housing", area="0.3 m2", heat_transfer="15 W/m2K", ambient="21 C"),
    **within("recesses", along=["31 %", "51 %"], around=["261 deg", "281 deg"], across=["31 %", "61 %"]),
    **within("recesses", diameter="5 mm", pads=([1], [2]), depth="31 um"),
    **within("recesses.feed", pressure="1.1 MPa", flow=("1.1 L/min", "1.1 L/min/m")),
    **within("recesses.feed.capillary", diameter="0.7 mm", length="31 mm", spacing="31 mm"),
    **within("recesses.feed.orifice", diameter="0.7 mm", discharge_coefficient=0.71, spacing="31 mm"),
    **within("model", error_estimate=False, turbulence=(True, False), film_temperature=("averaged", "resolved")),
    **within("model", deformation=(True, False), inlet=("pinned", "flux"), centrifugal=True, convection=(True, False)),
    **within("mesh", order=(1, 2), along=11, width=7, film=7, solid=3, spacing=("uniform", "graded")),
    **within("mesh", file=str(ROOT / "meshes" / "bai-4.msh"), unit="in", names={"pad": "shoe"}),
    **within(
        "pad.mesh", file=str(DATA / "solids" / ".." / "pad-coarse.msh"), unit="1.01 mm", names={"bronze": "steel"}
    ),
    "dynamics.frequencies": ["11 Hz"],
    "dynamics.mass": "11 kg",
}
POCKET = {"along": ["40 %", "60 %"], "across": ["40 %", "60 %"]}
PLANE_POCKET, SLEEVE_POCKET = {"along": POCKET["along"]}, {"around": ["80 deg", "100 deg"], "across": POCKET["across"]}


def pockets(**keys):
    return [{"recesses": each | keys} for each in (POCKET, PLANE_POCKET, SLEEVE_POCKET)]


# For the keys that a pattern matches: changes to make first. The first with which the key is not refused counts.
COMPANIONS = {
    r"recesses\.feed\.capillary.*": pockets(
        feed={"pressure": "5 MPa", "capillary": {"diameter": "1 mm", "length": "20 mm", "spacing": "20 mm"}}
    ),
    r"recesses\.feed\.orifice.*": pockets(
        feed={"pressure": "5 MPa", "orifice": {"diameter": "1 mm", "spacing": "2 cm"}}
    ),
    r"recesses\.diameter": [{"recesses": {"along": "50 %", "across": "50 %", "depth": "20 um"}}],
    r"recesses\..*": pockets(depth="20 um"),
    r"film\.(shape|land)": [{"film.land": "30 %", "film.depth": "20 um"}, {"film.land": "30 %"}],
    r"geometry\.diametral_clearance": [{}, {"geometry.radial_clearance": None}],
    r"operation\.friction_coefficient": [{}, {"operation.torque": None}],
    r"operation\.misalignment_direction": [{"operation.misalignment": "0.1 mrad"}],
    r"capillaries\..*": [
        within("operation", supply_pressure="9 MPa", left_recess_pressure=None, right_recess_pressure=None)
        | {"capillaries": {"diameter": "1 mm", "length": "100 mm", "spacing": "50 mm"}},
        {},
    ],
    r"disc\.bore\..*": [{"disc.outer": {"temperature": "20 C"}}],
    r"shaft\.back\..*": [{}, {"shaft.thickness": "9 mm"}],
    r"disc\.inner\..*": [{"disc.bore": None, "disc.outer": {"temperature": "20 C"}}],
    r"sleeve\.support": [{"sleeve.material": "bronze"}],
    r"pad\.pivot\.socket": [{"pad.pivot.ball": "50 mm"}],
    r"housing\..*": [{"housing": {"area": "0.2 m2", "heat_transfer": "10 W/m2K", "ambient": "20 C"}}],
}
NOT_OF_A_RUN = ("format", "kind", "limits", "sweep", "transient", "orbit", "uncertainty")
ALWAYS_REFUSED = ("geometry.clearance", *(f"disc.face.{key}" for key in WALL))
# What model.deformation = false leaves out by name.
SWITCHED_OFF = {
    "thrust kept rigid": "pad.pivot.diameter pad.flat_at",
    "journal sleeve kept rigid": "sleeve.support sleeve.flat_at",
}
LEAVES = [key for key in flattened(KEYS) if key not in NOT_OF_A_RUN]


@cache
def trial(key):
    """Where the key goes, its values, and the sets of its companions."""
    table, _, name = key.rpartition(".")
    companions = next((each for pattern, each in COMPANIONS.items() if re.fullmatch(pattern, key)), [{}])
    if key in SAMPLES:
        values = SAMPLES[key]
    elif table in SOLIDS:
        values = OF_SOLIDS[name]
    elif table.endswith(".layers"):
        key, values, companions = (
            f"{table}[0].{name}",
            OF_SOLIDS[name],
            [{table: [{"thickness": "9 mm", "material": "steel"}]}],
        )
    else:
        assert table.partition(".")[0] in SOLIDS, f"{key} needs a value in SAMPLES"
        cooled = {each: OF_WALLS[each] for each in ("heat_transfer", "ambient")}
        wall = {table: cooled if name in cooled else {name: OF_WALLS[name]}}
        values, companions = OF_WALLS[name], [each | wall for each in companions]
    return key, values if isinstance(values, tuple) else (values,), companions


def nudged(value):
    """Another value for a key that cannot be left out."""
    if not isinstance(value, str):
        return 1.01 * value if isinstance(value, float) else value
    return re.sub(r"[0-9][0-9.]*", lambda number: f"{1.01 * float(number[0]):g}", value, count=1)


@cache
def opened(variant):
    source, changes = VARIANTS[variant]
    _, document, files = open_source(source)
    return overridden({key: each for key, each in document.items() if key != "sweep"}, changes), files


def checked(variant, changes):
    document, files = opened(variant)
    try:
        return check(variant, overridden(document, changes), files)
    except CaseError:
        return None


def substance(case):
    return repr((case.bearing, case.resolution, case.title, case.units, case.error_estimate, case.files.keys()))


def is_named(key, case):
    steers = key.partition(".")[0] in ("mesh", "model", "dynamics") and key != "mesh.file"
    mild = steers or key.endswith("specific_heat")  # a steady result is right without a solid's
    names = [*case.ignored, *(each.partition(":")[0] for each in case.warnings if mild and "no effect" in each)]
    bare = [name.replace("recesses[0]", "recesses") for name in names]
    return any(f"{key}.".startswith((f"{name}.", f"{name}[")) for name in bare)


@cache
def with_whole(variant, solid):
    """The case with all the keys of a solid that it lacks. If it ignores them, one check serves for them all."""
    if solid not in SOLIDS or solid in opened(variant)[0]:
        return None
    changes = {key: values[0] for key, values, _ in (trial(each) for each in LEAVES if each.startswith(f"{solid}."))}
    return checked(variant, {f"{solid}.layers": [{}]} | changes)


@cache
def fate(variant, leaf):
    key, values, companions = trial(leaf)
    if (whole := with_whole(variant, key.partition(".")[0])) and is_named(key, whole):
        return "ignored"
    for first in companions:
        cases = {index: case for index, each in enumerate(values) if (case := checked(variant, first | {key: each}))}
        if not cases:
            continue
        if all(is_named(key, case) for case in cases.values()):
            return "ignored"
        seen = set(map(substance, cases.values()))
        value = values[min(cases)]
        for other in ({key: nudged(value)}, {}):
            if len(seen) == 1 and (case := checked(variant, first | other)):
                seen.add(substance(case))
        if len(seen) > 1:
            return "used"
        # Of a choice, the case may allow only what it does anyway.
        is_choice = not any(re.match(r"[0-9.]+ ", str(each)) for each in values) and leaf != "pad.heights"
        return "refused" if is_choice and len(cases) < len(values) else "silent"
    return "refused"


@pytest.mark.parametrize("variant", VARIANTS)
def test_no_key_is_dropped_in_silence(variant):
    assert checked(variant, {}).ignored == ()
    assert {key for key in LEAVES if fate(variant, key) == "silent"} == set(SWITCHED_OFF.get(variant, "").split())


def test_every_sample_is_valid():
    # A bad sample would be refused everywhere, and so pass the test above.
    refused = [key for key in LEAVES if all(fate(variant, key) == "refused" for variant in VARIANTS)]
    assert set(refused) <= set(ALWAYS_REFUSED)


# Only `padfilm orbit` reads [orbit]. For each of its keys: the table without it, and a value.
BARE = {"file": "load.csv", "unit": "N", "angle_unit": "deg", "angle_column": 1, "x_column": 2, "y_column": 3}
TIMED = {"file": "load.csv", "unit": "N", "time_unit": "ms", "time_column": 1, "x_column": 2, "y_column": 3}
POLAR = {key: each for key, each in BARE.items() if key[0] not in "xy"}
POLAR |= {"magnitude_column": 2, "direction_column": 3, "direction_unit": "deg"}
OF_ORBITS = {
    "unbalance": (BARE, "11 g*mm"),
    "load": (BARE, [["0 deg", "1 kN", "0 N"], ["180 deg", "0 N", "1 kN"]]),
    "cycle": (BARE, "720 deg"),
    "flip_load": (BARE, True),
    **within("load", file=(BARE, "examples:engine-load.csv"), unit=(BARE, "kN"), angle_unit=(BARE, "mrad")),
    **within("load", angle_column=(BARE, 4), x_column=(BARE, 4), y_column=(BARE, 4)),
    **within("load", time_column=(TIMED, 4), time_unit=(TIMED, "us")),
    **within("load", magnitude_column=(POLAR, 4), direction_column=(POLAR, 4), direction_unit=(POLAR, "rad")),
}


@pytest.mark.parametrize("key", [*orbit.KEYS, *(f"load.{each}" for each in load_files.FILE_KEYS)])
def test_every_key_of_an_orbit_changes_its_cycle(key, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "load.csv").write_text("0,1,2,10\n120,3,4,130\n240,5,6,250\n")
    load, value = OF_ORBITS[key]
    first = {"orbit.load": load}
    one, other = (load_orbit("journal-engine", first | each).bearing.cycle for each in ({}, {f"orbit.{key}": value}))
    assert repr(one) != repr(other)
