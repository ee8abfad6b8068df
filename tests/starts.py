"""Seeded starts and stops: on asperities, on jacking oil, or on both."""

import numpy as np
from helpers import elastic_thrust, log_uniform, ordinary_journal, ordinary_slider
from recessed import VISCOSITY, number

from padfilm.case.document import overridden
from padfilm.case.reading import open_source

RENEWAL = 30  # s, of a bath's oil


def start_or_stop(seed):
    """A whole case. Kinds take turns. Half have solids, a third no heat, and a sixth an averaged film."""
    random = np.random.default_rng([seed, 5])
    case, names = (thrust, journal, slider)[seed % 3](random, seed)
    operation = case["operation"]
    speed, unit = operation["speed"].split()
    ramp, hold, jacked = log_uniform(random, 3, 120), log_uniform(random, 10, 300), "recesses" in case
    # The shares of the full speed, and their times.
    times, shares = [
        ([0, ramp, ramp + hold], [0, 1, 1]),
        ([0, 0.2 * ramp, 0.5 * ramp, ramp], [1, 0.5, 0.15, 0]),
        ([0, ramp, ramp + hold, 2 * ramp + hold], [0, 1, 1, 0]),
    ][course := random.choice([0, 0, 1, 1, 2])]
    transient = {
        "operation.speed": [[f"{t} s", f"{x * float(speed)} {unit}"] for t, x in zip(times, shares, strict=True)]
    }
    if course != 1:
        transient["initial_temperature"] = f"{random.uniform(5, 45)} C"
    if case["kind"] == "thrust" and random.random() < 0.5:  # a pump's thrust comes with its speed
        loads = number(operation["load"]) * (0.3 + 0.7 * np.array(shares))
        transient["operation.load"] = [[f"{t} s", f"{x} N"] for t, x in zip(times, loads, strict=True)]
    if jacked and course == 0:
        flow = case["recesses"][0]["feed"]["flow"]
        transient["recesses[0].feed.flow"] = [[f"{0.6 * ramp} s", flow], [f"{0.6 * ramp} s", "0 L/min"]]
    if not jacked or random.random() < 0.5:
        for name, most in zip(names, (1.2, 0.6), strict=True):
            case[name]["roughness"] = f"Ra {random.uniform(0.2, most)} um"
        case["contact"] = {"friction": random.uniform(0.05, 0.15), "factor": log_uniform(random, 5e-4, 5e-3)}
    model = ("resolved", "constant", "resolved", "averaged", "resolved", "constant")[seed // 3 % 6]
    case = case if model == "resolved" else without_solids(case, names)
    if model != "constant" and "supply_flow" not in case["operation"]:
        case["operation"] |= dry_walled_bath(case, seed)
    return case | {"model": {"film_temperature": model}, "transient": transient}


def dry_walled_bath(case, seed):
    """A third get a bath that washes no wall: at rest nothing ties it to the solids. Half of those store heat."""
    random, operation = np.random.default_rng([seed, 6]), case["operation"]
    if random.random() > 1 / 3:
        return {}
    size = number(case["geometry"].get("outer_radius") or case["geometry"].get("diameter") or "1 m")
    flow = bath_flow(operation, size / 2 if case["kind"] == "journal" else size)
    per_width = "^2" if case["kind"] == "slider" else "^3"
    volume = {"bath_volume": f"{RENEWAL * flow} m{per_width}"} if random.random() < 0.5 else {}
    return {"supply_flow": f"{flow} m{per_width}/s"} | volume


def bath_flow(operation, radius):
    """That which a friction of 0.005 would warm by 15 K."""
    return 0.005 * number(operation["load"]) * number(operation["speed"]) * radius / (1.7e6 * 15)


def without_solids(case, names):
    for name in names:
        solid = case[name]
        material = solid.get("material") or solid.get("layers", [{}])[0].get("material", "steel")
        kept = {"material": material, "roughness": solid["roughness"]} if "roughness" in solid else {}
        if "pivot" in solid:
            kept["pivot"] = {key: each for key, each in solid["pivot"].items() if key not in ("diameter", "width")}
        case[name] = kept
    return case


def changed(example, changes):
    return overridden(open_source(example)[1], changes)


def jacking(random, pressure, size, grade):
    """A flow that lifts by about 1e-4 of the size, at the mean pressure."""
    film = random.uniform(0.7e-4, 2e-4) * size
    return {"flow": f"{2.5 * pressure * film**3 / VISCOSITY[int(grade[-2:])]} m^3/s"}


def thrust(random, seed):
    changes = elastic_thrust(seed, fastest=40)
    case, geometry, pivot = changed("thrust-elastic", changes), changes["geometry"], changes["pad.pivot"]
    inner, outer, arc = (number(geometry[key]) for key in ("inner_radius", "outer_radius", "arc"))
    if random.random() < 0.4:
        pressure = number(changes["operation.load"]) / (geometry["pads"] * arc * (outer**2 - inner**2) / 2)
        size = min(outer - inner, arc * (inner + outer) / 2)
        feed = jacking(random, pressure, size, changes["oil.grade"])
        case["recesses"] = [
            {"along": pivot["angle"], "across": pivot["radius"], "diameter": f"{0.3 * size} m", "feed": feed}
        ]
    if random.random() < 0.3:
        flow = bath_flow(case["operation"], outer)
        case["operation"] |= {"supply_flow": f"{flow} m^3/s", "bath_volume": f"{RENEWAL * flow} m^3"}
        case["pad"]["walls"]["ambient"] = case["collar"]["walls"]["ambient"] = "bath"
    return case, ("pad", "collar")


def journal(random, seed):
    changes = ordinary_journal(3 * seed + int(random.integers(3)))
    diameter, length = (number(changes["geometry"][key]) for key in ("diameter", "length"))
    speed = min(number(changes["operation.speed"]), random.uniform(10, 80) / diameter)
    case = changed("journal-fillon", changes | {"operation.speed": f"{speed} rad/s"})
    if "sleeve" in case and case["geometry"]["pads"] < 3 and random.random() < 0.5:
        pressure = number(changes["operation.load"]) / (diameter * length)
        feed = jacking(random, 3 * pressure, diameter, changes["oil"]["grade"])
        case["recesses"] = [{"around": ["258 deg", "282 deg"], "across": ["35 %", "65 %"], "feed": feed}]
    return case, ("sleeve" if "sleeve" in case else "pad", "shaft")


def slider(random, seed):
    changes = ordinary_slider(seed)
    speed = min(number(changes["operation.speed"]), random.uniform(2, 30))
    case = changed("slider-tilting", changes | {"operation.speed": f"{speed} m/s"})
    for name in ("pad", "collar"):
        own = {key: each for key, each in case[name].items() if key not in ("conductivity", "density", "specific_heat")}
        case[name] = own | {"material": "steel"}
    return case, ("pad", "collar")
