"""What several test files share."""

import contextlib
import multiprocessing
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import padfilm
from padfilm import cli
from padfilm.case.files import examples

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
EXAMPLES = examples()
PADFILM = [sys.executable, "-m", "padfilm"]
CELSIUS = 273.15
ISOVISCOUS = {"oil.viscosity": "0.03 Pa*s", "oil.law": "constant"}
COARSE = {"mesh": {"along": 8, "width": 5, "film": 5, "solid": 3}, "model.error_estimate": False}


def solved(source, changes=None):
    return padfilm.solve(padfilm.load(source, changes)).summary


def refusal(source, changes=None):
    with pytest.raises(padfilm.CaseError) as caught:
        solved(source, changes)
    return str(caught.value)


def warned(summary, words):
    return any(words in warning for warning in summary["warnings"])


def conserves(found):
    assert found["heat.imbalance"] < 1e-6
    assert found["heat.generated"] == pytest.approx(found["power_loss"], rel=1e-3)
    if "side_flow" in found:
        assert found["side_flow"] + found["trailing_flow"] == pytest.approx(found["flow"], rel=1e-6)
    return found


def command(*arguments, **options):
    done = subprocess.run([*PADFILM, *map(str, arguments)], capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in done.stderr
    return done


def called(monkeypatch, capsys, *arguments):
    """A command's status, output and errors, from within this process."""
    monkeypatch.setattr(sys, "argv", ["padfilm", *map(str, arguments)])
    for name in ("gc.set_threshold", "atexit.register", "signal.signal"):  # they are for a process of its own
        monkeypatch.setattr(name, lambda *_: signal.SIG_DFL)
    with pytest.raises(SystemExit) as caught:
        cli.main()
    return caught.value.code, *capsys.readouterr()


def played(path):
    """Each time of a series, with its points' arrays and its cells."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    for each in ElementTree.parse(path).iter("DataSet"):
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(path.parent / each.get("file")))
        reader.Update()
        data, cells = reader.GetOutput().GetPointData(), reader.GetOutput().GetCells().GetConnectivityArray()
        arrays = {data.GetArrayName(n): vtk_to_numpy(data.GetArray(n)).copy() for n in range(data.GetNumberOfArrays())}
        yield float(each.get("timestep")), arrays, vtk_to_numpy(cells).tobytes()


def log_uniform(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def ordinary_slider(seed):
    """Changes to slider-tilting: 20 to 500 mm, 1 to 80 m/s, 0.2 to 6 MPa, a pivot at 55 to 70 %."""
    random = np.random.default_rng(seed)
    draw = random.uniform if seed % 2 else lambda low, high: log_uniform(random, low, high)
    length, speed, pressure = draw(0.02, 0.5), draw(1, 80), draw(0.2e6, 6e6)
    return {
        "geometry.length": f"{length} m",
        "operation.speed": f"{speed} m/s",
        "operation.load": f"{pressure * length} N/m",
        "operation.carry_over": float(random.choice([0, 0, 0.5, 0.8])),
        "pad.pivot.position": f"{random.uniform(55, 70)} %",
        "pad.thickness": f"{length / 4} m",
        "collar.thickness": f"{length / 3} m",
        "oil": {"grade": f"ISO VG {random.choice([32, 46, 68])}"},
    }


def ordinary_thrust(seed, radii=(0.04, 2), fastest=60):
    """Changes to thrust: 40 mm to 2 m, 6 to 16 pads, 0.5 to 5 MPa, 5 to 60 m/s, a pivot at 55 to 65 %."""
    random = np.random.default_rng(seed)
    outer, pads = log_uniform(random, *radii), int(random.integers(6, 17))
    inner, arc = outer * random.uniform(0.45, 0.75), random.uniform(0.7, 0.9) * 2 * np.pi / pads
    pressure, speed = random.uniform(0.5e6, 5e6), random.uniform(5, fastest)
    mean, width = (outer + inner) / 2, outer - inner
    radius = inner + width * random.uniform(0.48, 0.56)
    return {
        "geometry": {"pads": pads, "inner_radius": f"{inner} m", "outer_radius": f"{outer} m", "arc": f"{arc} rad"},
        "operation.speed": f"{speed / mean} rad/s",
        "operation.load": f"{pressure * pads * arc * mean * width} N",
        "pad.pivot": {"radius": f"{radius} m", "angle": f"{random.uniform(55, 65)} %"},
        "oil.grade": f"ISO VG {random.choice([32, 46, 68])}",
        "pad.layers[1].thickness": f"{0.4 * width} m",
        "collar.thickness": f"{0.6 * width} m",
        "operation.carry_over": random.uniform(0, 0.8),
    }


def elastic_thrust(seed, fastest=60):
    """Changes to thrust-elastic: 80 mm to 3 m across, a pivot at 50 to 65 %, a fifth to half as thick as wide."""
    changes, random = ordinary_thrust(seed, (0.04, 1.5), fastest), np.random.default_rng([seed, 1])
    inner, outer, arc = (float(changes["geometry"][key].split()[0]) for key in ("inner_radius", "outer_radius", "arc"))
    width, length = outer - inner, arc * (outer + inner) / 2
    thickness = random.uniform(0.2, 0.5) * width
    lining = min(0.15 * thickness, 3e-3)
    changes["pad.pivot"] |= {
        "angle": f"{max(random.uniform(47, 65), 50)} %",
        "diameter": f"{random.uniform(0.2, 0.5) * min(width, length)} m",
    }
    changes["pad.layers[1].thickness"] = f"{thickness - lining} m"
    return changes | {
        "pad.layers[0]": {"material": str(random.choice(["babbitt", "PEEK"])), "thickness": f"{lining} m"}
    }


def fast_thrust(seed):
    """The same up to 120 m/s; two in three have a bath, whose flow would warm by 8 to 25 K, and half are flung."""
    changes, random = elastic_thrust(seed, fastest=120), np.random.default_rng([seed, 2])
    if seed % 3:
        radius = (float(changes["geometry"]["inner_radius"][:-2]) + float(changes["geometry"]["outer_radius"][:-2])) / 2
        loss = 0.005 * float(changes["operation.load"][:-2]) * float(changes["operation.speed"][:-6]) * radius
        changes |= {
            "operation.supply_flow": f"{loss / (1.7e6 * random.uniform(8, 25))} m^3/s",
            "operation.lubrication": str(random.choice(["flooded", "directed"])),
            "operation.extra_loss": f"{random.uniform(0, 0.3) * loss} W",
            "pad.walls.ambient": "bath",
            "collar.walls.ambient": "bath",
        }
    return changes | {"model.centrifugal": bool(seed % 2)}


def capped(work, *arguments, megabytes=1000, seconds=120):
    """The result of some work in a child process, with a cap on the memory that it adds and on its time."""
    resource = pytest.importorskip("resource")

    def child():
        with contextlib.suppress(OSError):  # only Linux tells its size so
            size = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (size + megabytes * 10**6,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        sender.send(work(*arguments))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    assert process.exitcode == 0
    return receiver.recv()


def ordinary_journal(seed):
    """Changes to journal-fillon: 50 to 500 mm, L/D 0.3 to 1.2, 0.2 to 4 MPa, 5 to 90 m/s; plain, lobed or tilting."""
    random = np.random.default_rng([seed, 3])
    diameter, speed, family = log_uniform(random, 0.05, 0.5), random.uniform(5, 90), seed % 3
    length = diameter * random.uniform(0.3, 1.2)
    pads = int(random.choice([[1, 2], [2, 3], [4, 5]][family]))
    geometry = {
        "diameter": f"{diameter} m",
        "length": f"{length} m",
        "radial_clearance": f"{diameter / 2 * (random.uniform(1.0, 1.6) + speed / 90) * 1e-3} m",
        "pads": pads,
        "arc": f"{360 / pads - random.uniform(10, 25)} deg",
        "first_pad": f"{270 + (180 / pads if family == 2 and random.random() < 0.5 else 0)} deg",
        "preload": [0.0, random.uniform(0.3, 0.6), max(random.uniform(-0.1, 0.5), 0.0)][family],
    }
    walls = {"heat_transfer": f"{log_uniform(random, 100, 1000)} W/m2K", "ambient": "45 C"}
    solid = {"material": "steel", "thickness": f"{0.18 * diameter} m", "walls": walls}
    changes = {
        "geometry": geometry,
        "operation.speed": f"{2 * speed / diameter} rad/s",
        "operation.load": f"{random.uniform(0.2e6, 4e6) * length * diameter} N",
        "operation.carry_over": random.uniform(0.3, 1),
        "oil": {"grade": f"ISO VG {random.choice([32, 46, 68])}"},
        "shaft.thickness": f"{diameter / 2} m",
    }
    if family == 2:
        pivot = {"position": f"{random.choice([50, 55, 60])} %", "width": f"{0.1 * diameter} m"}
        return changes | {"pad": solid | {"pivot": pivot}}
    geometry["offset"] = float(random.choice([0.5, 0.5, 0.8, 1.0]))
    pressure = f"{random.choice([0, 100, 200])} kPa"
    return changes | {
        "pad": None,
        "sleeve": solid,
        "operation.supply_pressure": pressure,
        "geometry.groove_length": f"{0.8 * length} m",
    }


def installed_journal(seed):
    """The same as it sits in a machine. A third slope, by up to a quarter of the clearance at each end; a sixth have
    no load; a third of the sleeves are bonded and lined, and half of the pads stand on points or balls."""
    changes, random = ordinary_journal(seed), np.random.default_rng([seed, 4])
    diameter, length, clearance = (
        float(changes["geometry"][key][:-2]) for key in ("diameter", "length", "radial_clearance")
    )
    if random.random() < 1 / 3:
        changes["operation.misalignment"] = f"{random.uniform(0.02, 0.25) * 2 * clearance / length} rad"
        changes["operation.misalignment_direction"] = f"{random.uniform(0, 360)} deg"
    if random.random() < 1 / 6:
        changes["operation.load"] = "0 N"
    if changes["pad"] and random.random() < 1 / 2:
        pivot = changes["pad"]["pivot"]
        pivot["diameter"] = pivot.pop("width")
        if random.random() < 2 / 3:
            pivot |= {"ball": f"{0.3 * diameter} m", "socket": f"{0.3 * random.uniform(1.005, 1.1) * diameter} m"}
    elif not changes["pad"] and random.random() < 1 / 3:
        lining = {"material": str(random.choice(["babbitt", "PEEK", "PEEK"])), "thickness": f"{0.015 * diameter} m"}
        if lining["material"] == "PEEK":  # or a softer polymer
            lining["youngs_modulus"] = f"{log_uniform(random, 0.4, 4)} GPa"
        # A bonded sleeve swells toward a growing shaft, by about this at 50 K. With no allowance, one in eight seizes.
        changes["geometry"]["radial_clearance"] = f"{clearance + 4.4e-4 * diameter} m"
        layers = [lining, {"material": "steel", "thickness": f"{0.05 * diameter} m"}]
        changes["sleeve"] = {
            "layers": layers,
            "support": "bonded",
            "flat_at": "45 C",
            "walls": changes["sleeve"]["walls"],
        }
    return changes


def centre(found):
    return np.array([found["position.x"], found["position.y"]])


def static_and_slopes(name, changes, step, load=1e4):
    """A journal's first stiffnesses, and the same from whole solves at loads that differ by a step."""

    def moved(x, y):
        size, direction = np.hypot(x, y - load), np.arctan2(y - load, x)
        return solved(name, changes | {"operation.load": f"{size} N", "operation.load_direction": f"{direction} rad"})

    static = moved(0, 0)["coefficients"][0]
    compliance = np.array([centre(moved(*push)) - centre(moved(*-push)) for push in step * np.eye(2)]).T / (2 * step)
    return [static[key] for key in ("kxx", "kxy", "kyx", "kyy")], np.linalg.inv(compliance).ravel()
