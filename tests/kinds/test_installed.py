"""Bearings as they sit in their machines: slopes, linings, ball pivots, no load and no supply."""

import re

import numpy as np
import pytest
from helpers import CELSIUS, DATA, centre, installed_journal, refusal, solved, static_and_slopes, warned

import padfilm

STERN_TUBE, VERTICAL, SELF_CONTAINED, SOFT_LINING, COMPONENTS, DIRECTION = (
    DATA / "inputs" / f"{name}.toml"
    for name in ("stern-tube", "vertical", "self-contained", "soft-lining", "load-components", "load-direction")
)
QUICK = {"mesh": {"along": 16, "width": 4}, "model.error_estimate": False}
TINY = {"mesh": {"along": 8, "width": 3, "film": 4, "solid": 3}, "model.error_estimate": False}
STATIC = QUICK | {"dynamics.frequencies": "0 Hz"}
PADS = STATIC | {"geometry.pads": 5, "geometry.arc": "60 deg", "geometry.preload": 0.3, "pad.pivot.position": "50 %"}
ALIGNED = {"operation.misalignment": None}
BALL = {"pad.pivot.ball": "50 mm", "pad.pivot.socket": "51 mm", "pad.material": "steel"}
HOT_SLEEVE = {"model.film_temperature": "averaged", "oil": {"grade": 32}, "operation.supply_temperature": "40 C"}
MIL = 25.4e-6


def hertz(force):
    """Of that ball: 14.91 µm under 10 kN."""
    return 14.91e-6 * (force / 1e4) ** (2 / 3)


@pytest.mark.parametrize("direction", [0, 100, 270])
@pytest.mark.parametrize("speed", ["3000 rpm", "-3000 rpm"])
def test_the_far_end_moves_toward_the_direction(direction, speed):
    changes = {
        "operation.misalignment_direction": f"{direction} deg",
        "operation.speed": speed,
        "geometry.arc": "178 deg",
    }
    solution = padfilm.solve(padfilm.load("journal-misaligned", QUICK | changes))
    found, result = solution.summary, solution._solved.result
    toward = 0.6e-3 * 0.05 * np.array([np.cos(np.radians(direction)), np.sin(np.radians(direction))])
    ends = [100e-6 - np.linalg.norm(centre(found) + sign * toward) for sign in (-1, 1)]
    assert [found["min_film"], found["edge_film"]] == pytest.approx([min(ends)] * 2, rel=1e-3)
    assert result.domain.plan.shares[1, result.flow.gap.argmin()] == np.argmin(ends)


def test_a_short_bearing_has_the_angular_coefficients_of_its_closed_form():
    """A whole film around a centred shaft: c = πμRL⁵/60c³, and the cross stiffness is ω/2 of that."""
    short = {"geometry.length": "4 mm", "operation.load": "0 N", "mesh": {"along": 24, "width": 6}}
    hair = {"recesses": {"around": ["0 deg", "0.1 deg"], "feed": {"pressure": "0 Pa"}}}
    found = solved("journal-textbook", short | hair | {"model.error_estimate": False})["synchronous"]
    damping = np.pi * 0.02 * 0.05 * 0.004**5 / (60 * 100e-6**3)
    assert [found["cbb"], found["caa"]] == pytest.approx([damping] * 2, rel=0.03)
    assert [found["kab"], found["kba"]] == pytest.approx(np.array([1, -1]) * damping * found["speed"] / 2, rel=0.03)


@pytest.mark.parametrize("changes", [STATIC, PADS], ids=["lobes", "line pivots"])
@pytest.mark.usefixtures("fronts_on_nodes")
def test_a_slight_slope_meets_the_angular_stiffness(changes):
    aligned = solved("journal-misaligned", changes | ALIGNED)
    sloping = solved("journal-misaligned", changes | {"operation.misalignment": "0.001 mm/m"})
    # The far end sinks, which is a turn about +x.
    own = aligned["coefficients"][0]
    assert (aligned["moment"], "edge_film" in aligned) == (0, False)
    assert sloping["moment"] == pytest.approx(1e-6 * np.hypot(own["kaa"], own["kba"]), rel=2e-3)


def test_a_pad_on_a_point_rolls_to_follow_the_shaft():
    one = PADS | {"geometry.pads": 2, "geometry.arc": "70 deg"}
    aligned, line = (solved("journal-misaligned", one | each) for each in (ALIGNED, {}))
    point = solved("journal-misaligned", one | {"pad.pivot.diameter": "10 mm"})
    assert point["min_film"] == pytest.approx(aligned["min_film"], rel=1e-5)
    assert (point["moment"], "ignored" in point) == (0, False)
    assert line["min_film"] < 0.7 * aligned["min_film"]


def test_the_stern_tube_is_thinnest_and_hottest_toward_its_far_end():
    solution = padfilm.solve(padfilm.load(STERN_TUBE, TINY | {"mesh.width": 5}))
    found, result = solution.summary, solution._solved.result
    assert found["min_film"] == pytest.approx(400e-6 - np.linalg.norm(centre(found) + np.array([0, -150e-6])), rel=2e-3)
    assert found["peak_location"]["point"][2] > 0.7
    face = result.faces[0].nodes
    assert found["edge_temperature"] == result.field.temperature[face][result.field.points[1, face] == 1].max()


@pytest.mark.parametrize("slope", ["0.5 mrad", "0.5 mm/m", "0.15 mm/300 mm", "0.006 in per 1 ft", "1:2000", "6 mil/ft"])
def test_a_slope_is_read_as_fitters_give_it(slope):
    assert padfilm.load("journal-misaligned", {"operation.misalignment": slope}).bearing.duty.slope == pytest.approx(
        5e-4
    )


def test_a_slope_that_closes_the_gap_is_named():
    with pytest.raises(padfilm.SolveError, match="slope alone narrows the gap by 125 µm"):
        solved("journal-misaligned", QUICK | {"operation.misalignment": "2.5 mrad"})


STARVED = {"operation.supply_flow": "1.5 L/min", "operation.lubrication": "evacuated", "operation.carry_over": 0.7}


@pytest.mark.parametrize(
    "changes",
    [{}, {"sleeve.layers[0].youngs_modulus": "60 MPa", "operation.misalignment": "0.2 mrad"}],
    ids=["lined", "softer and sloping"],
)
@pytest.mark.usefixtures("fronts_on_nodes")
def test_a_linings_static_coefficients_are_the_differences_of_whole_solves(changes):
    pinned = {"operation.misalignment_direction": "270 deg"} if changes else {}
    static, expected = static_and_slopes("journal-lined", STATIC | changes | pinned, 5)
    assert static == pytest.approx(expected, abs=5e-3 * expected.max())


@pytest.mark.parametrize("changes", [STARVED, STARVED | {"geometry.groove_length": "80 mm"}], ids=["lobes", "sleeve"])
def test_a_stiff_lining_has_the_coefficients_of_none(changes):
    changes = QUICK | changes | {"mesh.spacing": "uniform"}
    stiff = solved("journal-lined", changes | {"sleeve.layers[0].youngs_modulus": "1e6 GPa"})
    assert stiff["synchronous"] == pytest.approx(
        solved("journal-misaligned", changes | ALIGNED)["synchronous"], rel=2e-3
    )


def test_a_thin_lining_yields_as_columns_and_no_less_when_turning_backward():
    thin = QUICK | {"sleeve.layers[0].thickness": "0.2 mm", "sleeve.layers[0].youngs_modulus": "20 MPa"}
    found, back = (solved("journal-lined", thin | {"operation.speed": f"{rpm} rpm"}) for rpm in (3000, -3000))
    assert found["lining_deflection"] == pytest.approx(
        found["peak_pressure"] * 2e-4 * 1.4 * 0.2 / (20e6 * 0.6), rel=3e-3
    )
    assert centre(back) == pytest.approx(centre(found) * [-1, 1], rel=1e-5)


def test_the_lip_of_a_very_soft_lining_is_resolved():
    """The lining yields by four times the least film, which lies within a millimetre of the ends."""
    soft = {"sleeve.layers[0].youngs_modulus": "20 MPa", "model.error_estimate": False, "mesh.along": 16}
    coarse, fine = (solved("journal-lined", soft | {"mesh.width": cells})["min_film"] for cells in (8, 12))
    assert coarse == pytest.approx(fine, rel=0.03)


def test_a_bonded_lining_swells_into_the_gap_and_the_shaft_grows():
    """Water at 5 K above the lining's given shape hardly warms, and a thin layer swells by αΔT·t(1 + ν)/(1 − ν)."""
    layer = {"thickness": "1 mm", "material": "PEEK", "expansion": "200e-6 1/K"}
    changes = {"sleeve": {"layers": [layer], "support": "bonded"}, "operation.supply_temperature": "25 C"}
    lobes = {"geometry.pads": 2, "geometry.arc": "170 deg", "operation.load": "500 N", "mesh.width": 5}
    solution = padfilm.solve(padfilm.load(SOFT_LINING, TINY | lobes | changes))
    swelling, growth = 5 * 200e-6 * 1e-3 * 1.38 / 0.62, 5 * 12e-6 * 0.05
    assert 150e-6 - solution.summary["hot_clearance"] == pytest.approx(swelling + growth, rel=0.02)
    result = solution._solved.result
    moved = result.bent.displacement[-1, result.faces[0].nodes]
    assert moved == pytest.approx(result.bent.thermal + result.bent.pressed, abs=0.01 * swelling)
    assert solution.plot("lining") and solution.plot("along")


def test_a_rigid_lining_says_how_far_it_would_yield():
    for found, thickness, modulus, ratio in (
        (solved(SOFT_LINING, TINY | {"mesh.along": 4}), 0.01, 600e6, 0.45),
        (solved("journal-lined", QUICK | {"sleeve.support": None}), 0.002, 200e6, 0.4),
    ):
        told = float(re.search(r'yield by about (\S+) µm.*"bonded"', " ".join(found["warnings"]))[1])
        expected = found["peak_pressure"] * thickness * (1 + ratio) * (1 - 2 * ratio) / (modulus * (1 - ratio))
        assert 1e-6 * told == pytest.approx(expected, rel=0.06)
    assert found["ignored"] == ["sleeve.layers"]
    stiff = {"sleeve.support": None, "sleeve.layers[0].youngs_modulus": "2 GPa"}
    assert not warned(solved("journal-lined", QUICK | stiff), "yield by")


@pytest.mark.parametrize("spring", [None, 0.5e9])
def test_balls_yield_by_hertz_in_the_balance_and_in_the_coefficients(spring):
    changes = PADS | ALIGNED | BALL | ({"pad.pivot.stiffness": f"{spring} N/m"} if spring else {})
    found = solved("journal-misaligned", changes)
    for pad, angle in zip(found["pads"], np.radians(270 + 72 * np.arange(5)), strict=True):
        yielded = hertz(pad["load"]) + pad["load"] / (spring or np.inf)
        nearer = centre(found) @ [np.cos(angle), np.sin(angle)]
        both = [pad["pivot_deflection"], pad["pivot_film"] - 100e-6 + nearer]
        assert both == pytest.approx(
            [yielded] * 2, rel=1e-3, abs=1e-9
        )  # an idle pad's force need not point at its pivot
    static, expected = static_and_slopes("journal-misaligned", changes, 5)
    assert static == pytest.approx(expected, abs=5e-3 * expected.max())


def test_thrust_pads_on_balls_share_a_tilt():
    """Each pivot's film is the collar's height there, and what its ball yields."""
    found = solved("thrust-misaligned", QUICK | BALL | {"mesh.along": 6})
    heights = [pad["pivot_film"] - hertz(pad["load"]) for pad in found["pads"]]
    assert heights - np.mean(heights) == pytest.approx(-0.087e-4 * np.cos(np.radians(60) * np.arange(6)), abs=1e-8)


def test_a_flat_seat_and_a_softer_backing_yield_more():
    def yielding(changes):
        return padfilm.load("thrust-misaligned", changes).bearing.bearing.pivot.deflection(1e4)

    assert yielding({"pad.pivot.ball": "50 mm"}) == pytest.approx(14.91e-6 * 51 ** (1 / 3), rel=1e-3)
    assert yielding(BALL | {"pad.youngs_modulus": "105 GPa"}) == pytest.approx(14.91e-6 * 2 ** (2 / 3), rel=1e-3)


def test_an_unloaded_shaft_is_centred_between_preloaded_pads():
    found = solved(VERTICAL, TINY | {"mesh.width": 4, "mesh.film": 6})
    assert (found["eccentricity"], found["load"], "attitude_angle" in found) == (0, 0, False)
    assert [found["synchronous.kxx"], found["synchronous.kyy"]] == pytest.approx([48.5e6] * 2, rel=0.01)
    assert not warned(found, "no load")


def test_an_unloaded_round_bore_is_told_not_to_hold_its_shaft():
    found = solved("journal-two-groove", QUICK | {"operation.load": ["0 N", "0 N"]})
    assert (found["min_film"], found["peak_pressure"]) == (pytest.approx(100e-6), 0)
    assert found["power_loss"] == pytest.approx(0.04 * (100 * np.pi * 0.05) ** 2 / 1e-4 * 0.01 * np.radians(160) / 2)
    assert warned(found, "likely to whirl")
    assert warned(solved("journal-misaligned", QUICK | {"operation.load": "0 N"}), "likely to whirl")


def test_a_load_may_be_given_by_its_parts():
    given = {"pad.pivot.position": "50 %"} | TINY
    found = solved(COMPONENTS, given)
    assert (found["load"], found["eccentricity"]) == (pytest.approx(2812.5, rel=1e-4), pytest.approx(0.455, abs=0.002))
    for load in (
        {"operation.load": {"x": "884 N", "y": "-2670 N"}},
        {"operation.load": "2812.5 N", "operation.load_direction": "288.32 deg"},
        {"operation.load": "-2812.5 N", "operation.load_direction": "108.32 deg"},
    ):
        assert padfilm.load(COMPONENTS, given | load).bearing.duty.force == pytest.approx([884, -2670], abs=0.1)


def test_pads_that_turn_with_the_load_are_warned_of():
    def warns(changes):
        return any("turn with" in each for each in padfilm.load(DIRECTION, changes).warnings)

    turned, parts = {"operation.load_direction": "225 deg"}, {"operation.load": ["1 kN", "-1 kN"]}
    assert [warns(turned), warns(parts), warns({}), warns(turned | {"geometry.first_pad": "270 deg"})] == [1, 1, 0, 0]
    with pytest.raises(padfilm.SolveError, match="first_pad"):
        padfilm.find(
            padfilm.load(DIRECTION, QUICK), "operation.load_direction=200 deg..270 deg", until="min_film = 50 um"
        )


def test_a_pillow_block_without_a_supply_sheds_its_heat_by_its_walls():
    found = solved(SELF_CONTAINED, TINY | {"mesh.along": 12, "mesh.width": 4})
    assert (found["peak_temperature"] - CELSIUS) * 1.8 + 32 == pytest.approx(176, abs=1)
    assert found["min_film"] == pytest.approx(1.24 * MIL, rel=0.01)
    assert [found["heat.to_walls"], found["heat.to_drain"]] == pytest.approx([found["power_loss"], 0], rel=1e-3)
    assert warned(found, "No oil is supplied")


@pytest.mark.parametrize("flow", [0, 2])
@pytest.mark.parametrize(("case", "per"), [("thrust-bath", ""), ("slider", "/m")])
def test_a_housing_cools_the_bath(case, per, flow):
    housing = {"area": f"4 m^2{per}", "heat_transfer": "40 W/m2K", "ambient": "20 C"}
    changes = {
        "housing": housing,
        "operation.supply_flow": f"{flow} L/min{per}",
        "operation.supply_temperature": "45 C",
    }
    found = solved(case, changes | TINY | ({"mesh.width": None} if per else {}))
    bath, rho_c = found["bath_temperature"] - CELSIUS, padfilm.load(case).bearing.bearing.oil.heat_capacity
    out = 160 * (bath - 20) + rho_c * flow / 6e4 * (bath - 45) + found["heat.to_walls"]
    assert [out, found["heat.to_housing"]] == pytest.approx(
        [found["power_loss"] + found["heat.extra"], 160 * (bath - 20)], rel=2e-3
    )
    assert found["heat.imbalance"] < 1e-6


@pytest.mark.parametrize("depth", [{}, {"depth": "100 um"}], ids=["deep", "shallow"])
@pytest.mark.parametrize("flow", [0, 0.1])
def test_feeds_take_from_the_bath_what_the_supply_does_not_give(depth, flow):
    hole = {"around": ["80 deg", "100 deg"], "across": ["20 %", "80 %"], "feed": {"flow": "0.8 L/min"}} | depth
    housing = {"area": "2 m2", "heat_transfer": "20 W/m2K", "ambient": "25 C"}
    changes = QUICK | HOT_SLEEVE | {"recesses": [hole], "housing": housing, "operation.supply_flow": f"{flow} L/min"}
    found = solved("journal-textbook", changes)
    bath, rho_c = found["bath_temperature"] - CELSIUS, 874 * 1949
    assert 40 * (bath - 25) + rho_c * flow / 6e4 * (bath - 40) == pytest.approx(found["heat.generated"], rel=1e-5)
    # The same film, with its feed's oil given at the temperature of that mixture.
    mixed = {"operation.supply_temperature": f"{bath + flow / 0.8 * (40 - bath)} C", "recesses": [hole]}
    alone = solved("journal-textbook", QUICK | HOT_SLEEVE | mixed)
    assert found["min_film"] == pytest.approx(alone["min_film"], rel=3e-3)


@pytest.mark.parametrize(
    ("ball", "socket", "words"),
    [("20 mm", "20.01 mm", ["closely"]), ("3 mm", "1 m", ["dents"]), ("50 mm", "51 mm", [])],
)
def test_a_ball_beyond_hertzs_law_is_warned_of(ball, socket, words):
    found = solved("thrust-misaligned", QUICK | ALIGNED | BALL | {"pad.pivot.ball": ball, "pad.pivot.socket": socket})
    assert [each for each in ("closely", "dents") if warned(found, each)] == words


def test_with_no_supply_its_temperature_may_be_left_out():
    housing = {"area": "3 sq ft", "heat_transfer": "2 Btu/(hr sq ft °F)", "ambient": "70 F"}
    case = padfilm.load(
        SELF_CONTAINED, {"operation.supply_temperature": None, "operation.supply_flow": 0, "housing": housing}
    )
    assert (case.ignored, case.bearing.bearing.bath.cooling) == ((), pytest.approx(6 * 1055.056 * 1.8 / 3600))


def test_a_bath_that_overheats_is_named():
    small = {
        "housing": {"area": "1 cm2", "heat_transfer": "10 W/m2K", "ambient": "20 C"},
        "sleeve": None,
        "shaft": None,
    }
    with pytest.raises(padfilm.SolveError, match=r"housing\.area"):
        solved(SELF_CONTAINED, QUICK | small | {"model.film_temperature": "averaged"})


def test_offset_pads_hold_an_unloaded_shaft_without_preload():
    offset = {"operation.load": 0, "geometry.preload": 0, "pad.pivot.position": "60 %"}
    assert not warned(solved("journal-misaligned", PADS | ALIGNED | offset), "whirl")


@pytest.mark.parametrize(
    ("case", "changes", "words"),
    [
        ("journal-two-groove", {"operation.load": "-2 kN"}, "may mean down, along −y, or up"),
        ("journal-two-groove", {"operation.load": ["1 N", "2 N", "3 N"]}, "x and y parts"),
        ("journal-two-groove", {"operation.load": ["1 N", "2 N"], "operation.load_direction": "9 deg"}, "Keep one"),
        (VERTICAL, {"operation.load": None}, "toml: operation.load: it is missing. Give a force, or its x and y parts"),
        ("journal-misaligned", {"operation.misalignment": "1 mm/0 mm"}, "operation.misalignment"),
        ("thrust", {"operation.supply_temperature": 0}, "it has no unit"),
        ("thrust", {"operation.load": "-2 kN"}, "without the minus sign"),
        ("thrust", {"operation.load": "0 kN"}, "Give film.thickness"),
        ("journal-textbook", HOT_SLEEVE | {"operation.load": "0 N"}, "its heat has no way out"),
        (SELF_CONTAINED, {"sleeve.walls.ambient": "bath"}, "heat has no way to leave"),
        (SELF_CONTAINED, {"operation.lubrication": "evacuated"}, "needs a supply"),
        ("thrust", {"housing.area": "1 m2"}, "operation.supply_flow: it is missing"),
        ("thrust", {"pad.pivot.socket": "51 mm"}, "it needs a ball"),
        ("thrust", BALL | {"pad.pivot.socket": "50 mm"}, "must be larger than pad.pivot.ball"),
        ("thrust", BALL | {"pad.pivot.radius": None}, "A ball is a point"),
        ("journal-fillon", {"pad.pivot.ball": "30 mm"}, "this pivot is a point"),
        ("journal-lined", {"sleeve.layers": None}, "a bonded one needs its layers"),
        ("journal-lined", {"sleeve.layers[0].poisson_ratio": None}, "poisson_ratio: it is missing"),
    ],
)
def test_what_cannot_be_meant_is_refused_with_its_cause(case, changes, words):
    assert words in refusal(case, changes)


def test_us_units_reach_warnings_faults_and_power():
    us = {"units": "US"}
    found = solved(SELF_CONTAINED, TINY)
    told = " ".join([*found["warnings"], str(found)])
    assert not re.search("µm|L/min|°C|Btu/s", told)
    needed = float(re.search(r"from the bath: (\S+) gal/min", told)[1])
    loss = float(re.search(r"Power loss in the films +(\S+) +hp", told)[1])
    assert [needed * 6.309e-5, loss * 745.7] == pytest.approx([found["fresh_flow"], found["power_loss"]], rel=1e-2)
    with pytest.raises(padfilm.SolveError, match=r"below 0\.039 mil"):
        solved("journal-two-groove", QUICK | us | {"operation.load": "50 MN"})
    assert " in, or move" in refusal("thrust-elastic", us | {"pad.pivot.diameter": "3 in"})
    assert " mm, or move" in refusal("thrust-elastic", {"pad.pivot.diameter": "3 in"})


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6, 18))
def test_installed_journals_converge_and_balance(seed):
    changes = installed_journal(seed)
    found = solved("journal-fillon", changes | TINY | {"mesh.along": 12, "mesh.width": 5})
    assert found["heat.imbalance"] < 1e-6
    assert found["load"] == pytest.approx(float(changes["operation.load"][:-2]))


@pytest.mark.slow
def test_a_lining_with_no_room_to_swell_seizes():
    tight = installed_journal(99) | {"geometry.radial_clearance": "55 um"}
    with pytest.raises(padfilm.SolveError, match=r"seizes.*With [4-7]\d% of the solids' thermal growth"):
        solved("journal-fillon", tight | TINY | {"mesh.along": 10, "mesh.width": 4})
