"""Loaded journals, beyond the tables and limits of `padfilm verify`."""

import json
import re

import meshio
import numpy as np
import pytest
from helpers import CELSIUS, centre, command, ordinary_journal, refusal, solved, static_and_slopes, warned

import padfilm
from padfilm.bearing import coupling
from padfilm.bearing.faults import Unsettled
from padfilm.bearing.geometry.lands import rim_names
from padfilm.bearing.geometry.stack import Meshing
from padfilm.heat.problem import INLET, OUTLET, SIDES
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.loaded import LoadedJournal

QUICK = {"mesh": {"along": 16, "width": 4}, "model.error_estimate": False}
TINY = {"mesh": {"along": 8, "width": 3, "film": 4, "solid": 3}, "model.error_estimate": False}
TILTING = QUICK | {
    "geometry.pads": 5,
    "geometry.arc": "60 deg",
    "geometry.preload": 0.3,
    "pad.pivot": {"position": "50 %"},
    "dynamics.frequencies": ["0 Hz"],
}


@pytest.mark.parametrize(
    "changes",
    [
        TILTING,
        TILTING | {"geometry.preload": 0, "pad.pivot": {"position": "60 %", "stiffness": "0.5 kN/um"}},
        QUICK
        | {
            "geometry.pads": 3,
            "geometry.arc": "100 deg",
            "geometry.preload": 0.5,
            "geometry.offset": 0.8,
            "dynamics.frequencies": "0 Hz",
        },
    ],
    ids=["tilting", "idle upper pads on soft pivots", "three offset lobes"],
)
def test_static_coefficients_are_the_differences_of_whole_solves(changes):
    static, expected = static_and_slopes("journal-two-groove", changes, 5)
    assert static == pytest.approx(expected, abs=5e-3 * expected.max())


def test_tilting_pads_keep_the_shaft_under_its_load_and_idle_above_it():
    found = solved("journal-two-groove", TILTING | {"geometry.preload": 0})
    loads = [pad["load"] for pad in found["pads"]]
    assert found["attitude_angle"] == pytest.approx(0, abs=1e-4)  # the feeble spring on the idle pads leaves 5e-5
    assert [loads[0] + 2 * loads[1] * np.cos(np.radians(72)), loads[4]] == pytest.approx([10638, loads[1]], rel=1e-4)
    assert max(loads[2:4]) < 1e-3 * loads[0]


def test_turning_the_other_way_mirrors_the_shaft():
    lobes = QUICK | {"geometry.preload": 0.4, "geometry.offset": 0.7}
    ahead = solved("journal-two-groove", lobes)
    back = solved("journal-two-groove", lobes | {"operation.speed": "-3000 rpm", "geometry.offset": 0.3})
    assert centre(back) == pytest.approx(centre(ahead) * [-1, 1], rel=1e-6)
    assert [back["attitude_angle"], back["synchronous.kxy"]] == pytest.approx(
        [ahead["attitude_angle"], -ahead["synchronous.kxy"]], rel=1e-5
    )


def test_a_sleeve_is_one_ring_that_conducts_as_a_cylinder():
    """Nearly centred and slow, the film warms evenly; all the oil comes round again, and the sleeve takes the heat."""
    sleeve = {"conductivity": "2 W/mK", "thickness": "30 mm", "back": {"temperature": "40 C"}}
    ring = {
        "geometry.pads": 2,
        "geometry.arc": "175 deg",
        "operation.load": "0.01 N",
        "operation.supply_pressure": None,
    }
    shaft = {
        "shaft": {"face": "insulated"},
        "oil.viscosity": "0.03 Pa*s",
        "oil.law": "constant",
        "operation.speed": "300 rpm",
    }
    found = solved("journal-ferron", TINY | ring | shaft | {"sleeve": sleeve})
    resistance = np.log(80 / 50) / (2 * np.pi * 2 * 0.08)
    assert found["sleeve_peak_temperature"] - CELSIUS - 40 == pytest.approx(
        found["heat.to_sleeve"] * resistance, rel=0.03
    )
    assert found["heat.to_sleeve"] == pytest.approx(found["power_loss"], rel=0.01)


def test_shaft_pads_and_housing_grow_as_their_temperatures_say():
    """Solids that conduct very well are evenly warm, and a light load hardly bends the pads."""
    even = {
        "pad.conductivity": "1e6 W/mK",
        "shaft.conductivity": "1e6 W/mK",
        "operation.load": "10 N",
        "pad.youngs_modulus": "1e5 GPa",
    }
    found = solved("journal-fillon", TINY | even | {"pad.flat_at": "20 C"})
    pad, shaft = (found[f"{name}_peak_temperature"] - CELSIUS - 20 for name in ("pad", "shaft"))
    assert found["hot_clearance"] - 78.44e-6 == pytest.approx(12e-6 * (0.07 * 20 - 0.02 * pad - 0.05 * shaft), rel=0.02)

    rigid = solved("journal-fillon", TINY | even | {"pad.flat_at": "20 C", "pad.pivot.width": None})
    pad, shaft = (rigid[f"{name}_peak_temperature"] - CELSIUS - 20 for name in ("pad", "shaft"))
    told = float(re.search(r"narrow it by about (\S+)", " ".join(rigid["warnings"]))[1])
    assert told == pytest.approx(12 * (0.02 * pad + 0.05 * shaft - 0.07 * 20), rel=0.06)


def test_a_free_sleeve_grows_and_a_rigid_one_says_by_how_much_it_would():
    even = TINY | {
        "mesh.along": 16,
        "sleeve.material": "bronze",
        "sleeve.conductivity": "1e6 W/mK",
        "shaft.conductivity": "1e6 W/mK",
    }
    free = solved("journal-ferron", even | {"model": {"error_estimate": False}, "sleeve.support": "free"})
    sleeve, shaft = (free[f"{name}_peak_temperature"] - CELSIUS - 20 for name in ("sleeve", "shaft"))
    assert free["hot_clearance"] - 152e-6 == pytest.approx(0.05 * (18e-6 * sleeve - 12e-6 * shaft), rel=0.1)
    warning = " ".join(solved("journal-ferron", even | {"model": {"error_estimate": False}})["warnings"])
    assert 1e-6 * float(re.search(r"widen it by about (\S+)", warning)[1]) == pytest.approx(
        free["hot_clearance"] - 152e-6, rel=0.1
    )


@pytest.mark.parametrize("seed", range(6))
def test_ordinary_journals_converge_and_balance(seed):
    changes = ordinary_journal(seed)
    solution = padfilm.solve(padfilm.load("journal-fillon", changes | TINY | {"mesh.along": 12}))
    first, *others = (each.field.balance for each in solution._solved.result.films)
    assert sum(others, first).imbalance < 1e-8
    assert solution.summary["heat.imbalance"] < 1e-6  # the grooves are iterated, to the coupling's tolerance
    assert solution.summary["load"] == pytest.approx(float(changes["operation.load"][:-2]))


def test_the_bath_takes_a_journals_heat():
    bath = {
        "operation.supply_flow": "20 L/min",
        "pad.back.ambient": "bath",
        "pad.walls.ambient": "bath",
        "shaft.ends.ambient": "bath",
    }
    found = solved("journal-fillon", TINY | bath)
    assert found["bath_temperature"] - CELSIUS - 40 == pytest.approx(
        found["power_loss"] / (860 * 1951.8 * 20 / 6e4), rel=5e-3
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"geometry.radial_clearance": None, "geometry.clearance": "0.2 mm"},
            "radial_clearance or geometry.diametral_clearance",
        ),
        ({"geometry.diametral_clearance": "0.2 mm"}, "already gives the clearance"),
        ({"geometry.arc": "190 deg"}, "2 pads of this arc overlap"),
        ({"geometry.preload": 1.2}, "geometry.preload"),
        ({"geometry.groove_length": "200 mm"}, "geometry.groove_length"),
        ({"pad.pivot.position": "50 %", "sleeve.face": "insulated"}, "Keep one of the two"),
    ],
)
def test_bad_geometry_is_refused_by_key(changes, words):
    assert words in refusal("journal-two-groove", changes)


def test_a_diametral_clearance_is_twice_the_radial_one():
    assert padfilm.load("journal", {"film": None, "geometry.diametral_clearance": "1 mm"}).bearing.clearance == 0.5e-3


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"operation.load": "50 MN"}, "below 1 µm"),
        ({"geometry.pads": 1, "geometry.first_pad": "90 deg"}, "no film carries"),
        ({"geometry.pads": 1, "geometry.arc": "340 deg", "geometry.first_pad": "90 deg"}, "no film carries"),
        ({"geometry.preload": 0.5, "geometry.offset": 0}, "no film carries"),
        ({"operation.speed": "0.01 rpm"}, "raise the speed"),
    ],
)
def test_a_load_that_no_film_carries_is_told(changes, words):
    with pytest.raises(padfilm.SolveError, match=words):
        solved("journal-two-groove", QUICK | changes)


@pytest.mark.slow
def test_the_field_is_the_real_ring_and_a_sweep_draws_the_locus(tmp_path):
    solution = padfilm.solve(padfilm.load("journal-fillon", TINY))
    solution.write(tmp_path)
    assert f"{solution.summary['unknowns']:,}" in (tmp_path / "report.html").read_text("utf-8")
    grid = meshio.read(tmp_path / "field.vtu")
    x, y, _ = grid.points[grid.point_data["pressure"].argmax()]
    assert (np.hypot(x, y), y < 0, np.hypot(*grid.points.T[:2]).max()) == (
        pytest.approx(0.05, rel=0.01),
        True,
        pytest.approx(0.07, rel=0.01),
    )
    fastest = np.linalg.norm(grid.point_data["velocity"], axis=1).argmax()
    assert np.cross(grid.points[fastest], grid.point_data["velocity"][fastest])[2] > 0
    padfilm.sweep(padfilm.load("journal-two-groove", QUICK), {"operation.load": ["1 kN", "9 kN"]}, jobs=1, out=tmp_path)
    assert {"around.png", "unwrapped.png", "shaft.png", "locus.png"} <= {each.name for each in tmp_path.iterdir()}


@pytest.mark.slow
def test_validate_meets_the_measurements(tmp_path):
    rows = json.loads(command("validate", "--json", "--out", tmp_path).stdout)["rows"]

    def misses(words):
        return [abs(row["computed"] - row["measured"]) for row in rows if row["quantity"].startswith(words)]

    assert (len(misses("wall")), len(misses("pad"))) == (16, 4)
    assert max(misses("wall")) < 3
    assert max(misses("peak pressure")) < 0.126e6
    assert max(misses("pad")) < 7
    assert (tmp_path / "validation.png").exists()


def test_turbulent_oil_that_turns_back_before_a_groove_settles():
    mesh = {"mesh": {"along": 12, "width": 4, "film": 8, "solid": 3}, "model.error_estimate": False}
    found = solved("journal-fillon", ordinary_journal(0) | mesh)
    assert found["reynolds_number"] > 4000
    # The supply's 100 kPa does work on the oil too.
    assert found["pumping_power"] == pytest.approx(1e5 * found["side_flow"], rel=1e-6)
    assert found["heat.generated"] == pytest.approx(found["power_loss"] + found["pumping_power"], rel=1e-3)


def test_the_least_film_lies_between_nodes():
    found = solved("journal-two-groove", QUICK | {"mesh.along": 9, "operation.load": "40 kN"})
    assert found["min_film"] == pytest.approx(100e-6 * (1 - found["eccentricity"]), rel=5e-4)


def out_of_the_ring(heat):
    return sum(heat.leaving[side].enthalpy - heat.entering[side].enthalpy for side in SIDES) + sum(heat.walls.values())


@pytest.mark.parametrize(("pads", "pressure"), [(1, "400 kPa"), (2, "400 kPa"), (2, "3 MPa")])
def test_grooves_under_pressure_neither_make_nor_lose_heat(pads, pressure):
    """With full carry-over, heat leaves only by the walls, the sides, and a groove that drains into the supply."""
    changes = {"geometry.pads": pads, "geometry.arc": f"{360 / pads - 20} deg", "operation.supply_pressure": pressure}
    result = padfilm.solve(padfilm.load("journal-ferron", TINY | changes))._solved.result
    heat, (inlet, outlet) = result.field.balance, rim_names(0)
    back = heat.entering[outlet]
    assert CELSIUS + 40 + back.enthalpy / back.capacity == pytest.approx(
        result.figures["pads[0].inlet_temperature"], abs=1e-6
    )
    assert back.capacity > 0.05 * heat.entering[inlet].capacity
    found = result.figures
    drained = sum(
        860
        * 2000
        * max(-found[f"recesses[{each}].flow"], 0)
        * (found[f"pads[{each}].inlet_temperature"] - CELSIUS - 40)
        for each in range(pads)
    )
    assert out_of_the_ring(heat) + drained == pytest.approx(heat.generated, rel=1e-4)


def test_a_groove_keeps_the_oil_that_a_steep_wedge_turns_back():
    lemon = {"geometry.pads": 2, "geometry.arc": "160 deg", "geometry.preload": 0.5, "operation.load": "15 kN"}
    heat = padfilm.solve(padfilm.load("journal-ferron", TINY | lemon))._solved.result.field.balance
    assert sum(heat.leaving[rim_names(groove)[0]].enthalpy for groove in (0, 1)) > 0.01 * heat.generated
    assert out_of_the_ring(heat) == pytest.approx(heat.generated, rel=1e-4)


def test_oil_that_a_lobe_cannot_take_does_not_reach_the_next():
    """The wide end of a lemon bore's upper lobe brings more than the lower one takes, and its groove overflows."""
    lemon = {"geometry.preload": 0.5, "geometry.offset": 0.2, "operation.carry_over": 1, "operation.load": "3 kN"}
    result = padfilm.solve(padfilm.load("journal-two-groove", QUICK | lemon | {"operation.load_direction": "200 deg"}))
    films = result._solved.result.films
    overflowing = 0
    for film, before in zip(films, films[::-1], strict=True):
        hot = before.field.balance.leaving[OUTLET] + film.field.balance.leaving[INLET]
        taken = film.field.balance.entering[INLET].capacity
        overflowing += hot.capacity > 1.05 * taken
        rise = film.figures["inlet_temperature"] - CELSIUS - 40
        assert rise == pytest.approx(hot.enthalpy / max(hot.capacity, taken), rel=1e-4)
    assert overflowing == 1


def test_a_groove_under_pressure_pushes_the_shaft_away():
    """On top, it adds its pressure times its projected area to what the lobe must carry."""
    groove = {"geometry.pads": 1, "geometry.arc": "300 deg", "geometry.groove_length": "96 mm"}
    found = solved("journal-two-groove", QUICK | groove | {"operation.supply_pressure": "500 kPa"})
    pushed = 500e3 * 0.1 * np.sin(np.radians(30)) * 0.098
    assert [found["load"], found["pads"][0]["load"]] == pytest.approx([10638, 10638 + pushed], rel=2e-3)


def test_a_journals_load_does_not_come_from_its_equilibrium(monkeypatch):
    motions = Bore.shaft_motions
    monkeypatch.setattr(Bore, "shaft_motions", lambda bore, plan: 1.1 * motions(bore, plan))
    found = solved("journal-two-groove", QUICK)
    assert found["load"] == pytest.approx(10638 / 1.1, rel=1e-6)
    assert warned(found, "misses the load by 9.1%")


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("model", ["resolved", "averaged"])
def test_a_sleeves_lobes_follow_each_other_along_the_motion(sense, model):
    """The first lobe bears the load, so the second gets the hottest oil, and the sleeve is hottest between them."""
    three = {"geometry.pads": 3, "geometry.arc": "105 deg", "geometry.groove_length": None, "operation.carry_over": 0.8}
    running = {"operation.supply_pressure": None, "operation.speed": f"{sense * 4000} rpm", "operation.load": "15 kN"}
    solution = padfilm.solve(padfilm.load("journal-ferron", TINY | three | running | {"model.film_temperature": model}))
    inlets = [pad["inlet_temperature"] for pad in solution.summary["pads"]]
    assert (solution.summary["worst_pad"], np.argmax(inlets)) == (1, 1)
    if model == "resolved":
        x, y, z = solution._solved.placed(solution._solved.result.domain.mesh.points)
        back = np.isclose(np.hypot(x, y), np.hypot(x, y).max()) & (z == 0)
        angles, warmth = np.degrees(np.arctan2(sense * x, -y))[back] % 360, solution.temperature[back]
        assert 0 < angles[warmth.argmax()] < 90
        order = np.argsort(angles)
        assert np.abs(np.diff(warmth[order], append=warmth[order[0]])).max() < 0.15 * np.ptp(warmth)


def test_a_groove_ends_where_cells_do():
    fed = QUICK | {"geometry.groove_length": "83 mm", "operation.supply_pressure": "400 kPa"}
    across = np.unique(padfilm.solve(padfilm.load("journal-two-groove", fed)).points[:, 1])[::2]
    assert [np.abs(across - across[0] - end).min() for end in (8.5e-3, 91.5e-3)] == pytest.approx([0, 0], abs=1e-12)


def test_the_error_of_the_lowest_temperature_covers_a_dip_in_any_film():
    mesh = {"mesh": {"along": 8, "width": 4, "film": 6, "solid": 3}}
    found = solved("journal-fillon", ordinary_journal(4) | mesh)
    assert found["min_temperature"] + found["error_estimate.min_temperature"] >= CELSIUS + 40


def test_pads_without_preload_carry_a_very_light_load():
    changes = {"geometry.pads": 4, "geometry.arc": "66 deg", "geometry.preload": 0, "geometry.length": "41 mm"}
    light = {"operation.load": "35 N", "operation.load_direction": "352.5 deg"}
    found = solved("journal-two-groove", TILTING | changes | light)
    assert found["load"] == pytest.approx(35)
    assert not warned(found, "flutter")


def test_a_pad_that_cannot_hold_its_balance_is_found_and_named():
    """Cold, thick oil meets a hot shaft under a flat pad that must take a fifth of the load."""
    cooled = {"heat_transfer": "44 W/m2K", "ambient": "40 degC"}
    geometry = {"diameter": "59 mm", "length": "39 mm", "radial_clearance": "73 um", "pads": 5, "arc": "62 deg"}
    changes = {
        "geometry": geometry | {"first_pad": "260 deg"},
        "operation": {"speed": "1064 rad/s", "load": "2 kN", "supply_temperature": "35 degC", "carry_over": 0},
        "oil": {"grade": 100},
        "pad": {"pivot": {"position": "50 %"}, "material": "steel", "thickness": "16 mm", "walls": cooled},
        "shaft.thickness": "29.5 mm",
    }
    found = solved(
        "journal-fillon",
        changes | {"mesh": {"along": 8, "width": 3, "film": 6, "solid": 3}, "model.error_estimate": False},
    )
    # Two pads share the load as their angles say.
    assert found["pads"][1]["load"] == pytest.approx(2e3 * np.sin(np.radians(10)) / np.sin(np.radians(72)), rel=1e-3)
    assert [each[:5] for each in found["warnings"] if "flutter" in each] == ["Pad 2"]


@pytest.mark.parametrize(("load", "words"), [("10 kN", "failure of padfilm's iteration"), ("400 kN", "below 5 µm")])
def test_an_iteration_that_runs_out_says_whether_the_film_was_thin(monkeypatch, load, words):
    monkeypatch.setattr(coupling, "_ITERATIONS", 2)
    with pytest.raises(padfilm.SolveError, match=words):
        solved("journal-two-groove", QUICK | {"oil": {"grade": 32}, "operation.load": load})


@pytest.mark.parametrize("key", ["operation.carry_over", "geometry.groove_length"])
def test_a_default_that_would_cool_the_bearing_is_warned_of(key):
    assert warned(solved("journal-ferron", TINY | {key: None}), key)
    assert not warned(solved("journal-ferron", TINY), key)


def test_a_refinement_that_does_not_settle_leaves_the_last_result_and_its_warning(monkeypatch):
    solve, counts = LoadedJournal.solve, []

    def twice(self, resolution, start, progress):
        counts.append(resolution.cells["along"])
        if len(counts) > 2:
            raise Unsettled
        return solve(self, resolution, start, progress)

    monkeypatch.setattr(LoadedJournal, "solve", twice)
    monkeypatch.setattr(LoadedJournal, "meshing", Meshing({"along": 6, "width": 3}))
    assert warned(solved("journal-two-groove", {"operation.load": "60 kN"}), "above 1 %")
    assert counts == [4, 6, 9]
