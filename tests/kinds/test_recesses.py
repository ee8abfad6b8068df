"""Recesses, feeds, full sleeves, starved films and films without heat, beyond the answers of `padfilm verify`."""

import json

import meshio
import numpy as np
import pytest
from helpers import CELSIUS, COARSE, centre, command, refusal, solved, static_and_slopes, warned
from recessed import recessed

import padfilm

QUICK = {"mesh": {"along": 24, "width": 5}, "model.error_estimate": False}
FINER = {"mesh": {"along": 72, "width": 5}, "model.error_estimate": False}
TINY = {"mesh": {"along": 10, "width": 3, "film": 4, "solid": 3}, "model.error_estimate": False}
CONSTANT = {"model.film_temperature": "constant"}
WARM = {"model.film_temperature": "averaged", "oil": {"grade": 46}, "operation.supply_temperature": "45 C"}
RHO_C = 863 * 1950
CAPILLARY = {"pressure": "12 MPa", "capillary": {"diameter": "0.5 mm", "length": "50 mm"}}
ORIFICE = {"pressure": "12 MPa", "orifice": {"diameter": "0.3 mm"}}
JACK = {"along": "30 deg", "across": "87 mm", "diameter": "20 mm"}


def square_pad(recess, changes=None):
    case = {
        "kind": "slider",
        "geometry": {"length": "100 mm", "width": "100 mm"},
        "operation": {"speed": "0 m/s"},
        "film": {"thickness": "40 um"},
        "oil": {"viscosity": "20 mPa*s"},
        "recesses": [recess],
    }
    return solved(case, CONSTANT | (changes or {}))


@pytest.mark.parametrize("diameter", [0.005, 0.02])
def test_a_round_recess_passes_the_flow_of_its_circle_and_the_estimate_covers_its_staircase(diameter):
    """A small circle in a square of side a leaks as it would in a disc of radius 0.53935 a."""
    found = square_pad({"along": "50 %", "across": "50 %", "diameter": f"{diameter} m", "feed": {"pressure": "1 MPa"}})
    expected = np.pi * 40e-6**3 * 1e6 / (6 * 0.02 * np.log(0.053935 / (diameter / 2)))
    assert abs(found["flow"] - expected) <= found["error_estimate.flow"] < 0.015 * expected


@pytest.mark.parametrize("name", ["journal-lifted", "thrust-pocket"])
def test_the_estimate_covers_the_edges_of_a_recess(name):
    found, cells = solved(name), padfilm.load(name).bearing.meshing.cells
    fine = solved(name, {"mesh": {axis: 2 * count for axis, count in cells.items()}, "model.error_estimate": False})
    for key in ("min_film", "peak_pressure"):
        assert abs(found[key] - fine[key]) <= found["error_estimate"][key]


def test_a_fed_recess_turns_from_shallow_to_deep_without_a_leap():
    recess = {"along": ["30 %", "70 %"], "across": ["30 %", "70 %"], "feed": {"flow": "0.1 L/min"}}
    deep, nearly, shallow = (
        square_pad(recess | depth, {"model.error_estimate": False})
        for depth in ({}, {"depth": "790 um"}, {"depth": "20 um"})
    )
    assert nearly["load"] == pytest.approx(deep["load"], rel=2e-3)
    assert shallow["peak_pressure"] > 1.03 * shallow["recesses"][0]["pressure"]
    assert shallow["flow"] == pytest.approx(0.1 / 6e4, rel=1e-6)


@pytest.mark.parametrize(
    "feed",
    [CAPILLARY, ORIFICE, {"flow": "0.5 L/min"}, {"flow": "0.01 L/min"}],
    ids=["capillary", "orifice", "flow", "starved"],
)
@pytest.mark.usefixtures("fronts_on_nodes")
def test_static_coefficients_with_a_feed_are_the_differences_of_whole_solves(feed):
    changes = {"recesses[0].feed": feed, "oil.density": "860 kg/m3", "dynamics.frequencies": "0 Hz"}
    changes |= {"operation.speed": "1000 rpm", "mesh": {"along": 12, "width": 4}, "model.error_estimate": False}
    if feed == {"flow": "0.01 L/min"}:
        changes |= {"recesses[0].around": ["80 deg", "100 deg"]}

    static, expected = static_and_slopes("journal-lifted", changes, 2)
    assert static == pytest.approx(expected, abs=5e-3 * expected.max())


@pytest.mark.parametrize("depth", [{}, {"depth": "100 um"}], ids=["deep", "shallow"])
def test_at_rest_the_oil_carries_off_all_the_pumps_work(depth):
    found = solved(
        "thrust-jacked", WARM | {"recesses": [JACK | depth | {"feed": CAPILLARY}], "model.error_estimate": False}
    )
    assert found["pumping_power"] == pytest.approx(12e6 * found["flow"], rel=1e-6)
    assert found["outlet_temperature"] - CELSIUS - 45 == pytest.approx(12e6 / RHO_C, rel=0.01)
    assert (found["power_loss"], found["heat.imbalance"]) == (0, pytest.approx(0, abs=1e-6))


def test_jacked_pads_that_bend_balance_their_heat_into_a_bath():
    jacked = {"recesses": [JACK | {"feed": ORIFICE}], "operation.speed": "600 rpm", "pad.pivot.diameter": "20 mm"}
    found = solved("thrust-bath", COARSE | {"mesh.width": 8} | jacked)
    assert found["heat.imbalance"] < 1e-6
    assert found["heat.generated"] == pytest.approx(found["power_loss"] + found["pumping_power"], rel=5e-3)
    assert found["side_flow"] + found["trailing_flow"] + found.get("leading_flow", 0) == pytest.approx(
        found["flow"], rel=1e-6
    )


def test_a_hole_fed_sleeve_loses_its_oil_and_its_heat_only_at_its_sides():
    found = solved("journal-hole", QUICK | WARM)
    assert [found["side_flow"], found["fresh_flow"]] == pytest.approx([found["recesses"][0]["flow"]] * 2, rel=1e-6)
    rise = found["outlet_temperature"] - CELSIUS - 45
    assert RHO_C * found["side_flow"] * rise == pytest.approx(found["power_loss"] + found["pumping_power"], rel=5e-3)


@pytest.mark.parametrize("depth", [{}, {"recesses[0].depth": "500 um"}], ids=["deep", "shallow"])
def test_a_hole_with_too_little_oil_has_no_pressure_and_still_passes_its_flow(depth):
    found = solved("journal-hole", QUICK | depth | {"recesses[0].feed": {"flow": "0.15 L/min"}})
    assert (found["recesses"][0]["pressure"], found["side_flow"]) == (0, pytest.approx(0.15 / 6e4, rel=1e-6))
    assert warned(found, "too small to fill it")


def test_a_hole_under_the_load_drains_and_says_so():
    hole = {"around": "270 deg", "across": "50 %", "diameter": "8 mm", "feed": {"pressure": "100 kPa"}}
    found = solved("journal-two-groove", QUICK | CONSTANT | {"recesses": [hole]})
    assert found["recesses"][0]["flow"] < 0
    assert warned(found, "drains oil")


@pytest.mark.parametrize(
    ("name", "ahead", "back"),
    [
        ("journal-hole", {"recesses[0].around": "50 deg"}, {"recesses[0].around": "130 deg"}),
        (
            "journal-dam",
            {"recesses[0].depth": ["1 mil", "3 mil"], "geometry.groove_length": "0.8 in"},
            {
                "recesses[0].depth": ["3 mil", "1 mil"],
                "geometry.groove_length": "0.8 in",
                "recesses[0].around": ["35 deg", "170 deg"],
            },
        ),
    ],
)
def test_turning_the_other_way_mirrors_a_recessed_journal(name, ahead, back):
    one = solved(name, QUICK | ahead)
    other = solved(name, QUICK | back | {"operation.speed": f"{-one['synchronous.speed']} rad/s"})
    assert centre(other) == pytest.approx(centre(one) * [-1, 1], rel=2e-3)


def test_a_thrust_pocket_mirrors_too():
    back = {
        "operation.speed": "-3000 rpm",
        "recesses[0].along": ["20 %", "100 %"],
        "recesses[0].depth": ["0 um", "60 um"],
    }
    assert solved("thrust-pocket", back)["min_film"] == pytest.approx(solved("thrust-pocket")["min_film"], rel=1e-6)


def test_a_slot_across_the_start_of_the_angles_is_a_groove():
    slot = {"around": ["350 deg", "10 deg"], "across": ["25 mm", "75 mm"], "feed": {"pressure": "0 kPa"}}
    found = solved("journal-hole", QUICK | {"recesses": [slot], "operation.load_direction": "180 deg"})
    assert (found["eccentricity"], found["side_flow"]) == (
        pytest.approx(0.4436, abs=0.005),
        pytest.approx(1.68 / 6e4, rel=0.05),
    )


@pytest.mark.slow
def test_a_groove_that_is_nearly_whole_is_nearly_the_whole_one():
    whole, short = (
        solved("journal-two-groove", FINER | {"geometry.groove_length": f"{each} mm"}) for each in (100, 99.5)
    )
    for key in ("eccentricity", "power_loss", "side_flow", "max_film", "outlet_temperature"):
        assert short[key] == pytest.approx(whole[key], rel=0.01)
    assert short["synchronous.kxy"] == pytest.approx(whole["synchronous.kxy"], rel=0.03)  # it feels the rupture's node
    assert [each["load"] for each in short["pads"]] == pytest.approx([each["load"] for each in whole["pads"]], abs=30)


@pytest.mark.parametrize("grooves", [{}, {"geometry.groove_length": "60 mm"}], ids=["lobes", "sleeve"])
def test_a_lobes_shape_is_the_same_as_a_step_a_profile_or_a_recess(grooves):
    step, profile, recess, plain = (
        solved("journal-two-groove", QUICK | CONSTANT | grooves | changes)
        for changes in (
            {"film": {"shape": "step", "depth": "80 um", "land": "40 deg"}},
            {"film.profile": [["0 deg", "90 um"], ["120 deg", "90 um"], ["120 deg", "10 um"], ["160 deg", "10 um"]]},
            {"recesses": [{"along": ["0 deg", "120 deg"], "depth": "80 um"}]},
            {},
        )
    )
    assert centre(profile) == pytest.approx(centre(step), rel=1e-6)
    # Beside a short groove a lobe's shape runs on to the next lobe, and a recess ends.
    assert centre(recess) == pytest.approx(centre(step), abs=(2e-6 if grooves else 5e-7))
    assert np.linalg.norm(centre(step) - centre(plain)) > 2e-5


@pytest.mark.parametrize("grooves", [{}, {"geometry.groove_length": "60 mm"}], ids=["lobes", "sleeve"])
def test_lobes_that_all_stand_out_narrow_the_clearance(grooves):
    raised = solved("journal-two-groove", QUICK | CONSTANT | grooves | {"pad.heights": ["20 um", "20 um"]})
    narrow = solved("journal-two-groove", QUICK | CONSTANT | grooves | {"geometry.radial_clearance": "80 um"})
    assert centre(raised) == pytest.approx(centre(narrow), rel=1e-6)


def test_a_lobes_surface_is_the_opposite_of_its_gap():
    surface = solved(
        "journal-two-groove", QUICK | {"pad.surface": [["0 %", "0 um"], ["50 %", "30 um"], ["100 %", "0 um"]]}
    )
    profile = solved(
        "journal-two-groove", QUICK | {"film.profile": [["0 %", "30 um"], ["50 %", "0 um"], ["100 %", "30 um"]]}
    )
    assert centre(surface) == pytest.approx(centre(profile), rel=1e-6)


def test_only_the_pads_that_are_named_are_jacked():
    found = solved("thrust-jacked", QUICK | {"mesh.along": 6, "recesses[0].pads": [1, 3, 5]})
    alone = solved("thrust-jacked", QUICK | {"mesh.along": 6, "geometry.pads": 3})
    assert [each["load"] for each in found["pads"]] == pytest.approx([50e3 / 3, 0] * 3, abs=1)
    assert [each["pressure"] for each in found["recesses"]] == pytest.approx(
        [alone["recesses"][0]["pressure"]] * 3, rel=1e-4
    )


def test_the_textbooks_bearing_is_fed_at_its_widest_gap_wherever_the_load_points():
    found = solved("journal-textbook", QUICK | {"operation.load_direction": "20 deg", "operation.speed": "-3000 rpm"})
    assert np.degrees(found["attitude_angle"]) == pytest.approx(56.7, abs=0.3)
    assert warned(found, "fed along its widest gap")
    assert warned(found, 'taken as "constant"')


def test_a_starved_plane_wedge_carries_only_the_oil_that_it_is_given():
    """Streaks fill the gap at h₁, from where it is a plain wedge whose flow is U·h₁h₂/(h₁ + h₂)."""
    speed, outlet, meets = 15.0, 30e-6, 42e-6
    flow = speed * meets * outlet / (meets + outlet)
    starved = {"operation.lubrication": "evacuated", "operation.supply_flow": f"{flow} m^2/s", "mesh.along": 400}
    found = solved("slider", CONSTANT | starved | {"oil": {"viscosity": "20 mPa*s"}})
    length, ratio = 0.08 * (meets - outlet) / (54e-6 - outlet), meets / outlet
    load = 6 * 0.02 * speed * (length / (outlet * (ratio - 1))) ** 2 * (np.log(ratio) - 2 * (ratio - 1) / (ratio + 1))
    assert [found["load"], found["flow"]] == pytest.approx([load, flow], rel=2e-3)
    assert warned(found, "starved")


def test_a_drained_sleeve_that_carries_all_its_oil_over_leaks_just_its_supply():
    found = solved("journal-starved", QUICK | WARM | {"operation.carry_over": 1, "operation.supply_flow": "0.6 L/min"})
    assert found["side_flow"] == pytest.approx(0.6 / 6e4, rel=5e-3)
    assert found["bath_temperature"] - CELSIUS - 45 == pytest.approx(found["heat.generated"] / (RHO_C * 1e-5), rel=1e-4)
    assert found["heat.imbalance"] < 1e-6


def test_a_starved_tilting_pad_thins_with_its_oil_and_does_not_leap_to_a_parallel_film():
    drained = CONSTANT | {
        "operation.lubrication": "evacuated",
        "operation.carry_over": 0,
        "model.error_estimate": False,
    }
    more, less = (solved("thrust-bath", drained | {"operation.supply_flow": f"{each} L/min"}) for each in (4.6, 2.3))
    assert less["min_film"] == pytest.approx(more["min_film"] / 2, rel=0.02)
    assert less["fresh_flow"] == pytest.approx(2.3 / 6e4, rel=0.02)


def test_with_oil_enough_a_drained_housing_is_a_flooded_one():
    ample = solved("journal-starved", QUICK | {"operation.supply_flow": "40 L/min"})
    assert centre(ample) == pytest.approx(centre(solved("journal-two-groove", QUICK)), rel=1e-6)
    assert not warned(ample, "starved")


def test_a_constant_film_takes_an_oil_at_its_temperature_and_reports_no_heat():
    found = solved("thrust-pocket", {"oil": {"grade": 46}, "operation.supply_temperature": "40 C"})
    given = solved("thrust-pocket", {"oil.viscosity": "39.69 mPa*s"})
    assert found["min_film"] == pytest.approx(given["min_film"], rel=1e-6)
    assert [key for key in found["units"] if "temperature" in key or key.startswith("heat")] == []


def test_a_fast_film_without_a_density_says_that_it_is_taken_as_laminar():
    fast = QUICK | {"operation.speed": "60000 rpm"}
    assert warned(solved("journal-hole", fast), "Give oil.density")
    assert (
        solved("journal-hole", fast | {"oil.density": "860 kg/m3"})["power_loss"]
        > 1.2 * solved("journal-hole", fast)["power_loss"]
    )


SECOND = {"around": "100 deg", "across": "50 %", "diameter": "12 mm", "feed": {"pressure": "1 bar"}}


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("thrust-jacked", {"recesses[0].across": "110 mm"}, "recesses[0].diameter: the recess lies off its pad"),
        (
            "thrust-pocket",
            {"recesses[0].along": ["10 deg", "60 deg"]},
            "recesses[0].along: the recess lies off its pad",
        ),
        ("thrust-pocket", {"recesses[0].across": ["90 %", "10 %"]}, "lesser place first"),
        ("thrust-pocket", {"recesses[0].depth": None}, "recesses[0].depth: it is missing"),
        ("thrust-pocket", {"recesses[0].feed": {"flow": "1 L/min"}}, "its oil would run out"),
        ("thrust-pocket", {"recesses[0].around": ["1 deg", "9 deg"]}, "only a journal takes it"),
        ("thrust-pocket", {"recesses[0].pads": [7]}, "counted from 1 to 6"),
        ("thrust-pocket", {"operation.speed": "0 rpm"}, "at rest only a fed recess"),
        ("thrust-pocket", {"oil": {"grade": 46}}, "operation.supply_temperature: it is missing"),
        ("thrust-jacked", {"recesses[0].feed.pressure": "1 MPa"}, "it holds flow and pressure"),
        ("thrust-jacked", {"recesses[0].feed": ORIFICE}, "Give oil.density"),
        (
            "journal-hole",
            {"recesses": [SECOND, SECOND | {"around": "92 deg"}]},
            "recesses[0]: it overlaps or touches recesses[1]",
        ),
        ("journal-hole", {"recesses[0].along": "50 %"}, "a full sleeve has no leading edge"),
        ("journal-hole", {"operation.supply_pressure": "1 bar"}, "feed it through [[recesses]]"),
        ("journal-hole", {"operation.load": None}, "recesses: without operation.load"),
        (
            "journal-hole",
            {"operation.lubrication": "evacuated", "operation.supply_flow": "1 L/min"},
            "all its oil from",
        ),
        ("journal-dam", {"recesses[0].around": ["352 deg", "8 deg"]}, "lies off the pads, between two of them"),
        ("journal-lifted", {"recesses[0].around": ["340 deg", "355 deg"]}, "runs into a groove"),
        ("journal-ferron", {"recesses": [SECOND]}, "a groove between the lobes, which is fed too"),
        ("journal-textbook", {"geometry.arc": "120 deg"}, "geometry.pads: it is missing"),
        ("journal-hole", {"recesses[0].pressure": "1 bar"}, "belongs to the recess's feed"),
        ("bai-4", {"recesses": [{"depth": "1 um"}]}, "recesses: film.convection"),
        ("slider", {"recesses": [{"along": ["30 %", "60 %"], "feed": CAPILLARY}]}, "capillary.spacing: it is missing"),
    ],
)
def test_a_recess_that_cannot_be_is_refused_by_its_cause(name, changes, words):
    assert words in refusal(name, changes)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("thrust-jacked", {"recesses[0].feed": CAPILLARY | {"pressure": "3 MPa"}}, r"too weak .* lift about 5\d%"),
        ("journal-lifted", {"recesses[0].feed": CAPILLARY | {"pressure": "1 MPa"}}, "too weak to lift"),
        ("thrust-jacked", {"recesses[0].feed": {"pressure": "12 MPa"}}, "fixed pressure lifts the same load"),
        ("thrust-jacked", {"recesses[0].feed.flow": "0.00001 L/min"}, "only the feeds carry the load"),
        ("thrust-jacked", {"recesses[0].along": "12 deg"}, "not centred on its pivot"),
        ("journal-lifted", {"recesses[0].around": ["80 deg", "100 deg"]}, "a fed recess lies under the load"),
    ],
)
def test_a_feed_that_cannot_lift_its_load_is_told_by_its_cause(name, changes, words):
    with pytest.raises(padfilm.SolveError, match=words):
        solved(name, {"mesh": {"along": 9, "width": 5}, "model.error_estimate": False} | changes)


def test_any_wrong_value_in_a_recess_is_a_clean_refusal():
    for name in ("journal-hole", "journal-lifted", "thrust-jacked", "thrust-pocket"):
        for key in ("along", "around", "across", "diameter", "pads", "depth", "feed", "feed.flow", "feed.capillary"):
            for value in (True, -3, "x", "1e9 m", ["1 mm"] * 3, [["1 mm"], {}], {"a": 1}, []):
                with pytest.raises(padfilm.CaseError):
                    padfilm.load(name, {f"recesses[0].{key}": value, "operation.load": "-1"})


def test_the_files_show_each_recess_where_the_case_puts_it(tmp_path):
    pocket = {"around": ["200 deg", "230 deg"], "across": ["10 mm", "30 mm"], "depth": "50 um"}
    changes = QUICK | {"recesses": [SECOND, pocket], "operation.speed": "-3000 rpm"}
    solution = padfilm.solve(padfilm.load("journal-hole", changes))
    solution.write(tmp_path)
    grid = meshio.read(tmp_path / "film.vtu")
    cells, (recess, fed) = (
        np.concatenate([each.data for each in grid.cells]),
        (np.concatenate(grid.cell_data[key]) for key in ("recess", "fed")),
    )
    x, y, z = grid.points[cells[recess == 2]].reshape(-1, 3).T
    angles = np.degrees(np.arctan2(y, x)) % 360
    assert [angles.min(), angles.max(), z.min(), z.max()] == pytest.approx([200, 230, 0.01, 0.03])
    x, y, z = grid.points[cells[fed == 1]].reshape(-1, 3).mean(axis=0)
    assert [np.degrees(np.arctan2(y, x)), z] == pytest.approx([100, 0.05], rel=1e-3)
    assert grid.point_data["recess_depth"].max() == pytest.approx(50e-6)
    assert "temperature" not in grid.point_data
    assert np.isnan(solution.temperature).all()
    assert (tmp_path / "recesses.png").exists()


@pytest.mark.slow
def test_a_lobed_sleeves_files_still_name_each_pad(tmp_path):
    padfilm.solve(padfilm.load("journal-ferron", TINY | {"geometry.pads": 2, "geometry.arc": "160 deg"})).write(
        tmp_path
    )
    for name in ("field.vtu", "film.vtu"):
        grid = meshio.read(tmp_path / name)
        middles = np.concatenate([grid.points[each.data].mean(axis=1) for each in grid.cells])
        pads = np.concatenate(grid.cell_data["pad"])
        assert (set(pads[middles[:, 1] < -0.03]), set(pads[middles[:, 1] > 0.03])) == ({1}, {2})
    assert (tmp_path / "faces.csv").read_text().splitlines()[0].endswith(",pad")


@pytest.mark.slow
def test_the_studies_take_a_case_without_heat(tmp_path):
    found = command("find", "thrust-jacked", "--vary", "recesses[0].feed.flow", "--until", "min_film = 20 um", "--json")
    flow = float(json.loads(found.stdout)["inputs"]["recesses[0].feed.flow"].split()[0])
    assert flow == pytest.approx(0.5 * (20 / 12.3) ** 3, rel=0.06)  # at rest the flow goes as h³
    padfilm.sweep("thrust-jacked", {"recesses[0].diameter": ["15 mm", "25 mm"]}, jobs=1, out=tmp_path)
    assert "recesses[5].pressure" in (tmp_path / "sweep.csv").read_text("utf-8-sig")
    assert "min_film" in padfilm.sensitivity("thrust-pocket", jobs=1, out=tmp_path)["range"]


@pytest.mark.parametrize("seed", range(9))
def test_recessed_bearings_converge_and_balance(seed):
    case = recessed(seed)
    cells = {axis: max(count // 2, 3) for axis, count in padfilm.load(case).bearing.meshing.cells.items()}
    found = solved(case, {"mesh": cells, "model.error_estimate": False})
    assert found["load"] == pytest.approx(float(case["operation"]["load"].split()[0]))
    assert found.get("heat", {}).get("imbalance", 0) < 1e-6


@pytest.mark.parametrize("grooves", [{}, {"geometry.groove_length": "60 mm"}], ids=["lobes", "sleeve"])
@pytest.mark.slow
def test_a_starved_journals_static_coefficients_follow_the_oil_that_is_carried_over(grooves):
    changes = {"mesh": {"along": 20, "width": 4}, "model.error_estimate": False, "dynamics.frequencies": "0 Hz"}
    changes |= grooves | {"operation.supply_flow": "1 L/min", "operation.carry_over": 0.9}
    static, expected = static_and_slopes("journal-starved", changes, 100)
    assert static == pytest.approx(expected, abs=0.03 * np.abs(expected).max())


def test_a_starved_thrust_bearings_static_stiffness_follows_it_too():
    drained = CONSTANT | {"operation.lubrication": "evacuated", "operation.supply_flow": "3 L/min"}
    drained |= {"dynamics.frequencies": "0 Hz", "pad.pivot": None, "film": {"depth": "30 um", "land": "20 %"}}
    drained |= {"mesh": {"along": 40, "width": 8}, "model.error_estimate": False}
    more, found, less = (solved("thrust-bath", drained | {"operation.load": f"{each} kN"}) for each in (51, 50, 49))
    assert found["coefficients"][0]["kzz"] == pytest.approx(2e3 / (less["min_film"] - more["min_film"]), rel=0.1)


def test_the_drag_in_deep_turbulent_pockets_is_warned_of():
    water = {"viscosity": "1 mPa*s", "density": "1000 kg/m3"}
    case = CONSTANT | QUICK | {"oil": water, "operation.speed": "12000 rpm"}
    case |= {f"recesses[{each}].feed.capillary.diameter": "0.4 mm" for each in range(4)}
    assert warned(solved("journal-hydrostatic", case), "drag of the oil in deep recesses")
    assert not warned(solved("journal-hydrostatic", CONSTANT | QUICK), "drag")


def test_pads_that_are_named_by_number_warn_when_the_motion_is_reversed():
    named = {"recesses[0].pads": [1, 2]}
    assert (
        "counted along the motion" in padfilm.load("thrust-pocket", named | {"operation.speed": "-10 rpm"}).warnings[0]
    )
    assert not padfilm.load("thrust-pocket", named).warnings


@pytest.mark.parametrize("mesh", [{"order": 1}, {"spacing": "uniform"}], ids=["bilinear", "uniform"])
@pytest.mark.parametrize(("name", "film"), [("journal-ring-groove", 30.04e-6), ("thrust-pocket", 47.69e-6)])
def test_recesses_take_any_mesh(name, film, mesh):
    assert solved(name, {"mesh": mesh, "model.error_estimate": False})["min_film"] == pytest.approx(film, rel=0.02)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("journal-dam", {"recesses[0].around": ["30 deg", "10 deg"], "recesses[0].depth": "0.1 mil"}, "covers 340°"),
        (
            "journal-dam",
            {"recesses[0].around": ["100 deg", "145 deg"], "operation.load": "60 lbf"},
            "builds no pressure",
        ),
        ("journal-hole", {"recesses[0].feed": {"flow": "0.05 L/min"}}, "it would warm by"),
        ("journal-starved", {"operation.supply_flow": "0.5 L/min"}, "damping is negative"),
        ("journal-dam", {"recesses[0].depth": "6 mm"}, "too deep for a thin film"),
    ],
)
def test_what_is_unlikely_to_be_meant_is_warned_of(name, changes, words):
    assert warned(solved(name, QUICK | changes), words)
    assert not warned(solved(name, QUICK), words)


def test_a_jacking_pocket_of_its_real_depth_lifts_as_a_deep_one_does():
    pocket = {"around": "270 deg", "across": "50 %", "diameter": "20 mm", "feed": {"flow": "0.5 L/min"}}
    deep, real = (solved("journal-lifted", QUICK | {"recesses": [pocket | each]}) for each in ({}, {"depth": "1.9 mm"}))
    assert real["min_film"] == pytest.approx(deep["min_film"], rel=2e-3)
