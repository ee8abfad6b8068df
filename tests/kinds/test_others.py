"""The roll shoe, the journal and the disc, beyond what `padfilm verify` checks."""

import numpy as np
import pytest
from helpers import CELSIUS, solved, warned
from scipy.integrate import solve_bvp
from threadpoolctl import threadpool_info, threadpool_limits

import padfilm
from padfilm.solver.threads import one_thread

CONVECTING = {"model.convection": True, "operation.supply_temperature": "60 C"}
PARALLEL = {"film": {"thickness": "0.4 mm"}}
MU, SPEED, GAP, LAND = 0.056, 610 / 60, 0.4e-3, 0.1874 - 0.1163


def test_a_parallel_channel_has_the_closed_forms():
    found = solved("roll-shoe", PARALLEL)
    pushed = GAP**3 / (12 * MU * LAND)
    assert [found["left_flow"], found["right_flow"]] == pytest.approx(
        [3.4e6 * pushed - SPEED * GAP / 2, 3.5e6 * pushed + SPEED * GAP / 2]
    )
    couette = (MU * SPEED**2 / 2 + 0.147 * 100) / GAP * 0.0763
    assert found["zones.left_recess.to_shoe"] == pytest.approx(couette, rel=1e-3)
    assert warned(found, "neglected convection")


def test_capillaries_let_in_what_the_lands_let_out():
    feed = {"operation": {"speed": "610 m/min", "supply_pressure": "7 MPa"}}
    found = solved(
        "roll-shoe", PARALLEL | feed | {"capillaries": {"diameter": "4 mm", "length": "100 mm", "spacing": "1 m"}}
    )
    drop = 14e6 - found["left_recess_pressure"] - found["right_recess_pressure"]
    assert found["flow"] == pytest.approx(np.pi * 0.004**4 / (128 * MU * 0.1) * drop)
    assert found["flow"] == pytest.approx((14e6 - drop) * GAP**3 / (12 * MU * LAND))


def test_convection_tends_to_the_report_as_the_heat_capacity_vanishes():
    found = solved("roll-shoe", CONVECTING | {"oil.specific_heat": "1e-4 J/kg K"})
    assert [found["heat.to_roll"], found["heat.to_shoe"]] == pytest.approx([3788.1, 31529.3], rel=1e-3)
    assert found["peak_temperature"] - CELSIUS == pytest.approx(230.03, abs=0.2)


def test_between_insulated_faces_the_oil_takes_all_the_work():
    """With the roll at rest, each stream warms by the pressure that it loses, over ρc."""
    still = {"shoe.face": "insulated", "roll.face": "insulated", "operation.speed": "0 m/s"}
    found = solved("roll-shoe", CONVECTING | PARALLEL | still | {"oil.specific_heat": "2000 J/kg K"})
    work, flow = (3.4e6**2 + 3.5e6**2) / LAND + 0.1e6**2 / 0.08, 6.9e6 / LAND
    assert found["outlet_temperature"] - CELSIUS - 60 == pytest.approx(work / flow / (873 * 2000), rel=1e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"shoe.face": {"heat_transfer": "2000 W/m2K", "ambient": "80 C"}, "operation.left_recess_pressure": "0.2 MPa"},
        {
            "shoe": {
                "material": "bronze",
                "thickness": "80 mm",
                "walls": {"heat_transfer": "300 W/m2K", "ambient": "60 C"},
            },
            "roll": {"material": "steel", "thickness": "100 mm", "back": {"temperature": "200 C"}},
        },
    ],
    ids=["bundled", "robin, and a recess that drains", "solids"],
)
@pytest.mark.slow
def test_the_convecting_shoe_balances_mass_and_heat(changes):
    found = solved("roll-shoe-convection", changes)
    assert found["heat.imbalance"] < 1e-8
    assert found["heat.generated"] == pytest.approx(found["power_loss"], rel=1e-3)
    assert sum(zone["to_roll"] for zone in found["zones"].values()) == pytest.approx(found["heat.to_roll"])
    assert found["min_temperature"] - CELSIUS > 60 - 0.02 * 140
    assert not warned(found, "neglected")


def test_the_journal_reports_its_brinkman_number():
    found = solved("journal", {"shaft.face.temperature": "60 C"})
    assert found["brinkman_number"] == pytest.approx(0.2177 * (4000 * np.pi / 30 * 0.025) ** 2 / (0.1444 * 20))
    assert "brinkman_number" not in solved("journal")


def test_a_sleeve_conducts_as_a_cylinder():
    sleeve = {
        "conductivity": "20 W/mK",
        "thickness": "15 mm",
        "back": {"heat_transfer": "800 W/m2K", "ambient": "30 C"},
    }
    found = solved("journal", {"sleeve": sleeve, "shaft": {"material": "steel", "thickness": "25 mm"}})
    resistance = (np.log(40.5 / 25.5) / 20 + 1 / (800 * 0.0405)) / (2 * np.pi * 0.25)
    assert found["sleeve_peak_temperature"] - CELSIUS - 30 == pytest.approx(1875.02 * resistance, rel=1e-4)
    assert found["peak_temperature"] - found["sleeve_peak_temperature"] == pytest.approx(4 * 20.666, rel=1e-4)


def test_a_cooled_disc_is_a_fin():
    k, thickness, h, rubbing = 15, 0.001, 20, 200 * 40 / 3 / (np.pi * 0.18**2)
    r = np.linspace(0.02, 0.18, 200)
    fin = solve_bvp(
        lambda r, t: np.array([t[1], (h * (t[0] - 20) - rubbing * r) / (k * thickness) - t[1] / r]),
        lambda bore, rim: np.array([bore[0] - 80, k * rim[1] + h * (rim[0] - 20)]),
        r,
        np.zeros((2, len(r))),
    )
    cooled = {"disc.thickness": "1 mm", "disc.walls": {"heat_transfer": "20 W/m2K", "ambient": "20 C"}}
    found = solved("disc", cooled | {"operation.torque": None, "operation.friction_coefficient": 1 / 3})
    assert found["rim_temperature"] - CELSIUS == pytest.approx(fin.sol(0.18)[0], rel=1e-3)
    assert found["heat.to_bore"] + found["heat.to_walls"] == pytest.approx(320 * (1 - (20 / 180) ** 3))


def test_an_absurd_size_ends_cleanly():
    with pytest.raises(padfilm.SolveError):
        solved("slider-insulated", {"film.outlet_thickness": "3e-14 um"})


def test_the_axis_of_a_solid_shaft_is_no_wall():
    shaft, cold = {"material": "steel", "thickness": "25 mm"}, {"temperature": "40 C"}
    walls, ends = (solved("journal", {"shaft": shaft | {key: cold}}) for key in ("walls", "ends"))
    assert walls["peak_temperature"] == ends["peak_temperature"]


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("disc", {"geometry.inner_radius": "90 mm"}, "12% of the friction heat"),
        ("roll-shoe", {"operation.left_recess_pressure": "0.1 MPa"}, "may run dry"),
        ("slider", {"pad.material": "PEEK"}, "pad.material: it has no effect"),
        ("slider", {"oil.grade": "VG32"}, "oil.grade: oil.viscosity overrides"),
    ],
)
def test_says_when_the_answer_is_not_what_the_input_suggests(name, changes, words):
    assert warned(solved(name, changes), words)


@pytest.mark.parametrize("taylor", [40.8, 41.6])
def test_taylor_vortices_are_told_from_41_2(taylor):
    speed = taylor / np.sqrt(0.5 / 25) * 0.01 / (900 * 0.5e-3) / 0.025
    found = solved(
        "journal", {"oil.viscosity": "10 cP", "oil.density": "900 kg/m3", "operation.speed": f"{speed} rad/s"}
    )
    assert warned(found, "Taylor") == (taylor > 41.2)


def test_a_solve_limits_blas_to_one_thread_and_gives_the_others_back():
    def threads():
        return {each["num_threads"] for each in threadpool_info()}

    during = set()
    with threadpool_limits(2):
        padfilm.solve(padfilm.load("journal"), progress=lambda _: during.update(threads()))
        assert (during, threads()) == ({1}, {2})


def test_overlapping_solves_give_the_threads_back():
    with threadpool_limits(2):
        first, second = one_thread(), one_thread()
        first.__enter__(), second.__enter__(), first.__exit__(None, None, None)
        during = {each["num_threads"] for each in threadpool_info()}
        second.__exit__(None, None, None)
        assert (during, {each["num_threads"] for each in threadpool_info()}) == ({1}, {2})
