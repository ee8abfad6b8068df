"""Seeded bearings with recesses and feeds. Every third has no heat, an averaged film, or solids."""

import numpy as np
from helpers import elastic_thrust, log_uniform, ordinary_thrust

VISCOSITY = {32: 0.022, 46: 0.031, 68: 0.044}  # Pa·s near 45 °C, to size the feeds
STEEL = {"material": "steel", "walls": {"heat_transfer": "300 W/m2K", "ambient": "45 C"}}


def recessed(seed):
    """A whole case."""
    random, model = np.random.default_rng([seed, 4]), ("constant", "averaged", "resolved")[seed % 3]
    case = FAMILIES[seed % len(FAMILIES)](random, seed)
    case["oil"] = {"grade": case.pop("grade")}
    case["operation"]["supply_temperature"] = "45 C"
    if model != "resolved":
        pivot = case.pop("pad", {}).get("pivot", {})
        pivot = {key: value for key, value in pivot.items() if key not in ("diameter", "width")}
        case = {key: value for key, value in case.items() if key not in ("sleeve", "shaft", "collar")}
        case |= {"pad": {"pivot": pivot}} if pivot else {}
    return case | {"model": {"film_temperature": model}}


def number(text):
    return float(text.split()[0])


def shares(middle, size):
    return [f"{100 * (middle - size / 2)} %", f"{100 * (middle + size / 2)} %"]


def metered(random, flow, pressure, grade):
    """One of the three feeds that give a film stiffness, sized to pass about this flow at this pressure."""
    kind, supply = random.integers(3), pressure * random.uniform(1.8, 3)
    if kind == 0:
        return {"flow": f"{flow} m^3/s"}
    if kind == 1:
        diameter = (128 * VISCOSITY[grade] * 0.2 * flow / (np.pi * (supply - pressure))) ** 0.25
        return {"pressure": f"{supply} Pa", "capillary": {"diameter": f"{diameter} m", "length": "200 mm"}}
    area = flow / (0.6 * np.sqrt(2 * (supply - pressure) / 865))
    return {"pressure": f"{supply} Pa", "orifice": {"diameter": f"{np.sqrt(4 * area / np.pi)} m"}}


def journal(random):
    """50 to 400 mm, L/D 0.5 to 1.1, 0.3 to 2.5 MPa, 4 to 40 m/s. Also its diameter, length and clearance."""
    diameter, speed = log_uniform(random, 0.05, 0.4), random.uniform(4, 40)
    length, clearance = (
        diameter * random.uniform(0.5, 1.1),
        diameter / 2 * (random.uniform(1.1, 1.7) + speed / 90) * 1e-3,
    )
    case = {
        "kind": "journal",
        "grade": int(random.choice(list(VISCOSITY))),
        "geometry": {"diameter": f"{diameter} m", "length": f"{length} m", "radial_clearance": f"{clearance} m"},
        "operation": {
            "speed": f"{random.choice([1, 1, 1, -1]) * 2 * speed / diameter} rad/s",
            "load": f"{random.uniform(0.3e6, 2.5e6) * length * diameter} N",
        },
        "sleeve": STEEL | {"thickness": f"{0.18 * diameter} m"},
        "shaft": STEEL | {"thickness": f"{diameter / 2} m"},
    }
    return case, diameter, length, clearance


def lobed(random, pads=2):
    case, *sizes = journal(random)
    case["geometry"] |= {"pads": pads, "arc": f"{360 / pads - random.uniform(12, 25)} deg", "first_pad": "270 deg"}
    case["operation"]["carry_over"] = random.uniform(0.5, 1)
    return case, *sizes


def full_sleeve(random, _):
    """Fed by a hole, a slot or a groove all around."""
    case, diameter, length, clearance = journal(random)
    angle, feed = random.uniform(40, 140), {"pressure": f"{random.uniform(80, 400)} kPa"}
    if (kind := random.integers(3)) < 2 and random.random() < 0.3:
        dragged = abs(number(case["operation"]["speed"])) * diameter / 4 * clearance * length
        feed = {"flow": f"{random.uniform(0.15, 0.6) * dragged} m^3/s"}
    places = [
        {"around": f"{angle} deg", "across": "50 %", "diameter": f"{random.uniform(0.08, 0.2) * length} m"},
        {"around": [f"{angle - 10} deg", f"{angle + 10} deg"], "across": shares(0.5, random.uniform(0.3, 0.8))},
        {"across": shares(0.5, random.uniform(0.06, 0.15))},
    ]
    return case | {"recesses": [places[kind] | {"feed": feed}]}


def short_grooves(random, _):
    case, _, length, _ = lobed(random, int(random.integers(1, 4)))
    case["geometry"] |= {"groove_length": f"{random.uniform(0.2, 0.9) * length} m"}
    case["geometry"] |= {"preload": random.uniform(0, 0.5) * (case["geometry"]["pads"] > 1)}
    case["operation"]["supply_pressure"] = f"{random.choice([0, 50, 200])} kPa"
    return case


def dam(random, _):
    """Half have a relief track in the lower lobe."""
    case, _, _, clearance = lobed(random)
    step, backward = random.uniform(110, 150), number(case["operation"]["speed"]) < 0
    around = [f"{180 - step} deg", "180 deg"] if backward else ["0 deg", f"{step} deg"]
    pocket = {"around": around, "across": shares(0.5, random.uniform(0.5, 0.8))}
    track = {"pads": [1], "across": shares(0.5, random.uniform(0.1, 0.25)), "depth": f"{10 * clearance} m"}
    recesses = [pocket | {"depth": f"{random.uniform(1, 5) * clearance} m"}, track]
    return case | {"recesses": recesses[: random.integers(1, 3)]}


def hydrostatic_sleeve(random, _):
    """Four to six pockets, at rest or turning."""
    case, diameter, length, clearance = journal(random)
    count, pressure = int(random.integers(4, 7)), 3.5 * number(case["operation"]["load"]) / (length * diameter)
    flow = pressure * clearance**3 / (12 * VISCOSITY[case["grade"]]) * 2 * np.pi * diameter / count / (0.2 * length)
    feed, speed = metered(random, flow, pressure, case["grade"]), number(case["operation"]["speed"])
    case["operation"]["speed"] = f"{random.choice([0, 0.3]) * speed} rad/s"
    around = [[f"{360 / count * (each + side)} deg" for side in (-0.3, 0.3)] for each in range(count)]
    return case | {"recesses": [{"around": each, "across": shares(0.5, 0.6), "feed": feed} for each in around]}


def jacked_journal(random, _):
    """Under a lobe, or under the lower two of four tilting pads."""
    case, diameter, length, clearance = lobed(random)
    recess, lifts = {"along": shares(0.5, 0.15), "pads": [1]}, 0.3
    if random.random() < 0.5:
        case["geometry"] |= {"pads": 4, "arc": "72 deg", "first_pad": "225 deg", "preload": 0.3}
        case["operation"]["speed"] = f"{abs(number(case['operation']['speed']))} rad/s"
        case["pad"] = case.pop("sleeve") | {"pivot": {"position": "50 %", "width": f"{0.1 * diameter} m"}}
        recess, lifts = {"along": shares(0.5, 0.25), "pads": [1, 2]}, 0.35
    pressure = number(case["operation"]["load"]) / (lifts * length * diameter)
    flow = pressure * (0.4 * clearance) ** 3 / (2 * VISCOSITY[case["grade"]])
    case["operation"]["speed"] = f"{random.choice([0, 0.03, 0.3]) * number(case['operation']['speed'])} rad/s"
    feed = metered(random, flow, pressure, case["grade"])
    return case | {"recesses": [recess | {"across": shares(0.5, 0.35), "feed": feed}]}


def thrust(random, changes):
    """From the changes of a thrust family. Also the pad's length and width."""
    geometry = changes["geometry"]
    inner, outer, arc = (number(geometry[key]) for key in ("inner_radius", "outer_radius", "arc"))
    case = {
        "kind": "thrust",
        "grade": int(random.choice(list(VISCOSITY))),
        "geometry": geometry,
        "operation": {key: changes[f"operation.{key}"] for key in ("speed", "load", "carry_over")},
        "pad": STEEL | {"thickness": f"{0.4 * (outer - inner)} m", "pivot": changes["pad.pivot"]},
        "collar": STEEL | {"thickness": changes["collar.thickness"]},
    }
    return case, arc * (inner + outer) / 2, outer - inner


def pocketed_thrust(random, seed):
    """Fixed pads with a tapered or stepped pocket between rims."""
    case, length, _ = thrust(random, ordinary_thrust(seed, (0.04, 0.5), 40))
    del case["pad"]["pivot"]
    depth = random.uniform(0.5e-3, 1e-3) * length
    pocket = {"along": ["0 %", f"{random.uniform(60, 85)} %"], "across": shares(0.5, random.uniform(0.7, 0.9))}
    return case | {"recesses": [pocket | {"depth": [f"{depth} m", f"{random.choice([0, depth])} m"]}]}


def jacked_thrust(random, seed):
    """Tilting pads that may bend, with a round recess over the pivot; a third of them are shallow."""
    case, length, width = thrust(random, elastic_thrust(seed, 40))
    pivot, film = case["pad"]["pivot"], 30e-6 + 1e-4 * width
    pressure = number(case["operation"]["load"]) / (0.3 * case["geometry"]["pads"] * length * width)
    feed = metered(random, pressure * film**3 / (2 * VISCOSITY[case["grade"]]), pressure, case["grade"])
    recess = {"along": pivot["angle"], "across": pivot["radius"], "diameter": f"{0.3 * min(length, width)} m"}
    recess |= {"depth": f"{random.uniform(3, 10) * film} m"} if random.random() < 1 / 3 else {}
    case["operation"]["speed"] = f"{random.choice([0, 0.05, 0.3]) * number(case['operation']['speed'])} rad/s"
    return case | {"recesses": [recess | {"feed": feed}]}


def starved(random, seed):
    """A journal with lobes or tilting pads, or thrust pads, in a drained housing."""
    if (kind := random.integers(3)) == 0:
        case, length, width = thrust(random, ordinary_thrust(seed, (0.04, 0.5), 40))
        case["pad"]["pivot"]["angle"] = "62 %"
        speed = number(case["operation"]["speed"]) * length / number(case["geometry"]["arc"])
        dragged = speed / 2 * 6e-4 * length * width
    else:
        case, diameter, length, clearance = lobed(random)
        dragged = abs(number(case["operation"]["speed"])) * diameter / 4 * clearance * length
        if kind == 2:
            case["geometry"] |= {"pads": 5, "arc": "58 deg", "preload": 0.4}
            case["pad"] = case.pop("sleeve") | {"pivot": {"position": "50 %"}}
    flow = random.uniform(0.3, 1) * dragged * case["geometry"]["pads"] * (1.1 - case["operation"]["carry_over"])
    case["operation"] |= {"lubrication": "evacuated", "supply_flow": f"{flow} m^3/s"}
    return case


def slider(random, _):
    """Plane or of finite width, with a step, and half the time a fed recess behind it."""
    length, speed, grade = log_uniform(random, 0.04, 0.4), random.uniform(2, 30), int(random.choice(list(VISCOSITY)))
    pressure, plane, film = random.uniform(0.5e6, 3e6), random.random() < 0.5, 4e-4 * length
    across = {} if plane else {"across": shares(0.5, 0.7)}
    recesses = [across | {"along": ["0 %", f"{random.uniform(40, 60)} %"], "depth": f"{film} m"}]
    if random.random() < 0.5:
        flow = 0.1 * speed * film
        feed = {"flow": f"{flow} m^2/s" if plane else f"{flow * length} m^3/s"}
        recesses.append(across | {"along": ["70 %", "80 %"], "feed": feed})
    return {
        "kind": "slider",
        "grade": grade,
        "geometry": {"length": f"{length} m"} | ({} if plane else {"width": f"{length} m"}),
        "operation": {
            "speed": f"{speed} m/s",
            "load": f"{pressure * length} N/m" if plane else f"{pressure * length**2} N",
        },
        "pad": STEEL | {"thickness": f"{length / 4} m"},
        "collar": STEEL | {"thickness": f"{length / 3} m"},
        "recesses": recesses,
    }


# Their number shares no factor with three, so each meets every model of heat.
FAMILIES = (
    full_sleeve,
    short_grooves,
    dam,
    hydrostatic_sleeve,
    jacked_journal,
    pocketed_thrust,
    jacked_thrust,
    starved,
    slider,
    full_sleeve,
)
