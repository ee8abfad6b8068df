"""Bearings at rest in a bath. Their films make next to no heat, and no wall ties them to it."""

import math

import pytest
from helpers import CELSIUS, solved

import padfilm

ROUGH = {"thickness": "22 mm", "roughness": "Ra 0.5 um"}
THRUST = {
    "kind": "thrust",
    "geometry": {"pads": 8, "inner_radius": "90 mm", "outer_radius": "160 mm", "arc": "36 deg"},
    "oil": {"grade": "ISO VG 68"},
    "operation": {"load": "70 kN", "supply_temperature": "38 C", "supply_flow": "25 L/min", "carry_over": 0.5},
    "pad": ROUGH | {"material": "bronze", "pivot": {"radius": "127 mm", "angle": "62 %"}},
    "collar": ROUGH | {"material": "steel"},
    "model": {"error_estimate": False},
    "mesh": {"along": 8, "width": 5, "film": 4, "solid": 2},
}
JOURNAL = {key: THRUST[key] for key in ("oil", "model")} | {
    "kind": "journal",
    "geometry": {"diameter": "120 mm", "length": "90 mm", "radial_clearance": "80 um"}
    | {"pads": 2, "arc": "160 deg", "first_pad": "270 deg"},
    "operation": THRUST["operation"] | {"load": "14 kN"},
    "sleeve": ROUGH | {"material": "bronze"},
    "shaft": ROUGH | {"material": "steel"},
    "mesh": {"along": 24, "width": 4, "film": 3, "solid": 2},
}
AT_REST = {"operation.speed": "0 rpm"}
# The supply is off for 50 s, and full from 60 s.
LATE_PUMP = {
    "duration": "70 s",
    "initial_temperature": "15 C",
    "operation.supply_flow": [["0 s", "0 L/min"], ["50 s", "0 L/min"], ["60 s", "25 L/min"]],
}
AVERAGED = {
    "model.film_temperature": "averaged",
    "mesh": {"along": 8, "width": 5},
    "pad.thickness": None,
    "collar.thickness": None,
}


def followed(case, changes):
    found = padfilm.transient(case, overrides=changes)
    assert "ended" not in found
    assert max(each["heat"]["imbalance"] for each in found["history"]) < 1e-4
    return found["history"]


@pytest.mark.slow
@pytest.mark.parametrize("litres", [10, 0])
def test_a_cold_bearing_at_rest_starts_in_a_warm_supply(litres):
    start = {"duration": "12 s", "initial_temperature": "15 C"}
    start["operation.speed"] = [["0 s", "0 rpm"], ["12 s", "900 rpm"]]
    last = followed(THRUST, {"transient": start} | ({"operation.bath_volume": f"{litres} L"} if litres else {}))[-1]
    # Fresh oil renews 10 L in 24 s, and the films' heat only adds to that.
    # With no volume, at worst all that the films take of the 25 L/min comes back as cold as the solids were.
    least = 38 - 23 * (math.exp(-12 / 24) if litres else last["fresh_flow"] / (25e-3 / 60))
    assert last["bath_temperature"] - CELSIUS > least - 0.5


@pytest.mark.parametrize("case", [THRUST, JOURNAL], ids=["thrust", "journal"])
def test_a_bath_without_a_volume_is_as_cold_as_the_solids_until_the_pump_starts(case):
    for row in followed(case, AT_REST | {"transient": LATE_PUMP}):
        assert row["bath_temperature"] - CELSIUS == pytest.approx(15 if row["time"] <= 50 else 38, abs=1e-2)


def test_an_averaged_film_at_rest_is_as_warm_as_its_bath():
    rows = followed(THRUST, AT_REST | AVERAGED | {"operation.bath_volume": "10 L", "transient": LATE_PUMP})
    # By 70 s the supply has run for the worth of 15 s.
    assert rows[-1]["bath_temperature"] - CELSIUS == pytest.approx(38 - 23 * math.exp(-15 / 24), abs=0.3)
    for row in rows:
        assert row["peak_temperature"] == pytest.approx(row["bath_temperature"], abs=1e-2)


@pytest.mark.parametrize(("case", "runner"), [(THRUST, "collar"), (JOURNAL, "shaft")], ids=["thrust", "journal"])
@pytest.mark.parametrize(("flow", "bath"), [("0 L/min", 20), ("5 L/min", 38), (None, None)])
def test_a_steady_bearing_at_rest_takes_the_temperature_of_its_walls(case, runner, flow, bath):
    walls = {f"{runner}.walls": {"heat_transfer": "50 W/m2K", "ambient": "20 C"}}
    found = solved(case, AT_REST | walls | {"operation.supply_flow": flow})
    assert found[f"{runner}_peak_temperature"] - CELSIUS == pytest.approx(20, abs=1e-2)
    assert found["heat.imbalance"] < 1e-4  # of microwatts
    if bath:
        assert found["bath_temperature"] - CELSIUS == pytest.approx(bath, abs=1e-2)
