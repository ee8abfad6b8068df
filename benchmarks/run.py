"""Runs padfilm and its peers in turn on the same problems, and prints medians, ratios and peak memory.

Run it with the Python in which padfilm is installed, on Linux or macOS. It exits with 1 if answers disagree.
"""

import argparse
import compileall
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
PADFILM = [sys.executable, "-m", "padfilm"]
PEERS = {"ngsolve": "ngsolve", "skfem": "scikit-fem", "ross": "ross-rotordynamics==3.1.0", "gmsh": "gmsh"}
PEERS["ross2"] = "ross-rotordynamics==2.3.0 plotly<6"  # it does not import with the newest plotly
REFERENCE_FILM = 78.2e-6  # thrust-hydro, by extrapolated finite volumes
ENGINE_FILM = 2.08e-6  # of journal-engine, by an independent solve
SOLVE = [sys.executable, HERE / "timed_solve.py"]
REFINED = ["pad.pivot.angle=36 deg"]
SIZES = [(15, 9, 9, 4), (22, 14, 14, 6), (33, 20, 20, 9), (60, 36, 36, 16)]  # cells: along, width, film, solid
BENDING = [(15, 9, 9, 5), (32, 19, 20, 11)]  # ten times the unknowns
FINE_PAD = 0.26  # of the drilled pad's cells: it gives 100,000 nodes
RELEASE = "052561a"
SPEEDS = '\n[sweep]\n"operation.speed" = { from = "2000 rpm", to = "6500 rpm", count = 10 }\n'
Row = tuple[str, ...]


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    answer: dict

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def peer(name: str, python: str = sys.executable) -> str:
    """The interpreter of a peer's own environment, which is made on first use."""
    folder = HERE / ".peers" / name
    if not (folder / "ready").exists():
        print(f"Installing {PEERS[name]}", file=sys.stderr)
        subprocess.run([python, "-m", "venv", folder], check=True)
        subprocess.run([folder / "bin" / "python", "-m", "pip", "install", "-q", *PEERS[name].split()], check=True)
        (folder / "ready").touch()
    return str(folder / "bin" / "python")


def released() -> list[str]:
    """What to put before a command to run it on the release, with the same libraries."""
    folder = HERE / ".peers" / RELEASE
    if not folder.exists():
        with tempfile.TemporaryDirectory() as source:
            subprocess.run(["git", "clone", "-q", HERE.parent, source], check=True)
            subprocess.run(["git", "-C", source, "checkout", "-q", RELEASE], check=True)
            install = ["install", "-q", "--no-deps", "--target", folder, source]
            subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    return ["env", f"PYTHONPATH={folder}"]


def once(command: list) -> Timing:
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        sys.exit(f"Failed: {' '.join(map(str, command))}")
    found = ("\n" + output).rfind("\n{")
    answer = json.JSONDecoder().raw_decode(output[found:])[0] if found >= 0 else {}
    return Timing(answer.get("seconds", seconds), usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), answer)


def race(commands: list[list], repeats: int) -> list[Timing]:
    """The median of each command. They take turns, so that a change in the machine's load meets all alike."""
    rounds = [[once(command) for command in commands] for _ in range(repeats)]
    return [
        Timing(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs), runs[0].answer)
        for runs in zip(*rounds, strict=True)
    ]


def agree(what: str, value: float, other: float, tolerance: float) -> str:
    if not abs(value / other - 1) <= tolerance:
        sys.exit(f"The answers for {what} disagree: {value} and {other}")
    return f"{abs(value / other - 1):.0e}"


def row(work: str, ours: Timing, name: str, theirs: Timing, agreement: str = "") -> Row:
    ratios = f"{ours.seconds / theirs.seconds:.3g}", f"{ours.megabytes / theirs.megabytes:.2f}"
    return work, str(ours), name, str(theirs), *ratios, agreement


def beyond_estimate(ours: dict, theirs: dict, errors: dict, path: str = "") -> Iterator[str]:
    """The figures that differ by more than the release's own error estimate. Its coefficients were wrong."""
    for key, error in errors.items():
        if key in ours and key not in ("synchronous", "coefficients", "pads", "stiffness", "damping"):
            if isinstance(error, dict):
                yield from beyond_estimate(ours[key], theirs[key], error, f"{key}.")
            elif abs(ours[key] - theirs[key]) > max(error, 1e-6 * abs(theirs[key]), 1e-6 * (key == "imbalance")):
                yield f"{path}{key} {abs(ours[key] / theirs[key] - 1):.0e}"


def release(options: argparse.Namespace) -> Iterator[Row]:
    before = released()
    for name in ("thrust-elastic", "thrust-centre", "journal-fillon", "thrust", "thrust-fast", "journal-two-groove"):
        ours, theirs = race([[*SOLVE, name], [*before, *SOLVE, name]], options.repeats)
        agree(name, ours.answer["min_film"], theirs.answer["min_film"], 0.005)
        beyond = ", ".join(beyond_estimate(ours.answer, theirs.answer, theirs.answer["error_estimate"]))
        yield row(f"{name}, solve only", ours, RELEASE, theirs, beyond or "less than its estimate")
    with tempfile.TemporaryDirectory() as folder:
        run = [*PADFILM, "run", "thrust-elastic", "--out"]
        ours, theirs = race([[*run, f"{folder}/ours"], [*before, *run, f"{folder}/theirs"]], options.repeats)
    yield row("padfilm run thrust-elastic --out", ours, RELEASE, theirs)


def speeds(options: argparse.Namespace) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        case, example = Path(folder, "speeds.toml"), HERE.parent / "src/padfilm/examples/journal-fillon.toml"
        case.write_text(example.read_text("utf-8") + SPEEDS, "utf-8")
        command = [*PADFILM, "sweep", case, "--json", "--jobs=1"]
        ours, theirs = race([command, [*released(), *command]], options.repeats)
    films = [sum(point["results"]["min_film"] for point in each.answer["points"]) for each in (ours, theirs)]
    yield row("sweep journal-fillon, ten speeds", ours, RELEASE, theirs, agree("the sweep", *films, 0.005))


def plain(options: argparse.Namespace) -> Iterator[Row]:
    ross = [peer("ross", options.python313), HERE / "peers" / "plain_ross.py"]
    command = [*SOLVE, "journal-two-groove", "model.film_temperature=constant"]
    ours, *others = race([command, ross, [*ross, 20, 10]], options.repeats)
    for name, theirs in zip(("ROSS, its default mesh", "ROSS, 20 × 10"), others, strict=True):
        same = agree("the eccentricity", ours.answer["eccentricity"], theirs.answer["eccentricity"], 0.02)
        yield row("journal-two-groove, constant temperature", ours, name, theirs, same)


def meshed(options: argparse.Namespace) -> Iterator[Row]:
    ours, layered = race([[*SOLVE, "thrust-cad"], [*SOLVE, "thrust-elastic"]], options.repeats)
    same = agree("the meshed pad", ours.answer["min_film"], layered.answer["min_film"], 0.02)
    yield row("thrust-cad", ours, "thrust-elastic", layered, same)
    case, gmsh = HERE.parent / "meshes" / "drilled-pad.toml", Path(peer("gmsh"))
    with tempfile.TemporaryDirectory() as folder:
        mesh = Path(folder, "fine.msh")
        once([gmsh, gmsh.with_name("gmsh"), "-3", "-clscale", FINE_PAD, case.with_suffix(".geo"), "-o", mesh])
        nodes = int(mesh.read_text("utf-8").partition("$Nodes")[2].split(maxsplit=2)[1])
        fine, usual = once([*SOLVE, case, f"pad.mesh.file={mesh}"]), once([*SOLVE, case])
    same = agree("the finer pad", fine.answer["min_film"], usual.answer["min_film"], 0.01)
    yield row(f"the drilled pad, {nodes:,} nodes", fine, "itself, as in meshes/", usual, same)


def transient(options: argparse.Namespace) -> Iterator[Row]:
    ours, steady = race([[*SOLVE, "transient", "thrust-start"], [*SOLVE, "thrust-start"]], options.repeats)
    same = agree("the end of the start", ours.answer["min_film"], steady.answer["min_film"], 0.002)
    yield row(f"thrust-start, {ours.answer['steps']} steps", ours, "its steady solve", steady, same)


def orbit(options: argparse.Namespace) -> Iterator[Row]:
    ours, steady = race([[*SOLVE, "orbit", "journal-engine"], [*SOLVE, "journal-fillon"]], options.repeats)
    near = agree("journal-engine", ours.answer["min_film"], ENGINE_FILM, 0.05)
    yield row(f"journal-engine, {len(ours.answer['path']) - 1} steps", ours, "journal-fillon, steady", steady, near)


def large(options: argparse.Namespace) -> Iterator[Row]:
    timings = []
    for work, cells in (("Bai 4, 10⁵ unknowns", (316, 32, 142)), ("Bai 4, 10⁶ unknowns", (1000, 100, 450))):
        mesh = dict(zip(("along", "film", "solid"), cells, strict=True)) | {"order": 1, "spacing": "uniform"}
        settings = ["--set=model.error_estimate=false", *(f"--set=mesh.{key}={value}" for key, value in mesh.items())]
        peers = [[peer(name), HERE / "peers" / f"bai_{name}.py", *cells] for name in ("ngsolve", "skfem")]
        ours, *others = race([[*PADFILM, "run", "bai-4", "--json", *settings], *peers], options.repeats)
        rise = 1.8 * ours.answer["peak_temperature"] - 559.67
        for name, theirs in zip(("NGSolve", "plain scikit-fem"), others, strict=True):
            yield row(work, ours, name, theirs, agree(work, rise, theirs.answer["rise"], 1e-5))
        timings.append(ours)
    yield row(work, timings[1], "itself at 10⁵", timings[0])


def thrust(options: argparse.Namespace) -> Iterator[Row]:
    ross = [peer("ross", options.python313), HERE / "peers" / "hydro_ross.py"]
    names = ("thrust", "thrust-elastic", "thrust-centre", "thrust-fast", "slider-tilting")
    others = [[*SOLVE, "thrust-hydro"], [*SOLVE, "thrust", *REFINED]]
    *ours, hydro, refined, coarse, fine = race(
        [*([*SOLVE, name] for name in names), *others, [*ross, 10], [*ross, 20]], options.repeats
    )
    near = agree("thrust-hydro", hydro.answer["min_film"], REFERENCE_FILM, 0.007)
    theirs = agree("ROSS", fine.answer["min_film"], REFERENCE_FILM, 0.05)
    yield row("thrust-hydro, solve only", hydro, "ROSS, 20 × 20", fine, f"{near}; ROSS {theirs}")
    for name, timing in zip(names, ours, strict=True):
        yield row(f"{name}, solve only", timing, "ROSS, 10 × 10", coarse)
    if refined.answer["unknowns"] <= ours[0].answer["unknowns"]:
        sys.exit("The bearing that should be refined is not.")
    yield row("thrust, with its mesh refined", refined, "thrust", ours[0])


def unequal(options: argparse.Namespace) -> Iterator[Row]:
    command = [*SOLVE, "thrust-elastic"]
    six, one = race([[*command, "operation.misalignment=0.05 mrad"], command], options.repeats)
    yield row("thrust-elastic, six unequal pads", six, "itself, equal pads", one)


def journal(options: argparse.Namespace) -> Iterator[Row]:
    ross, fillon = peer("ross", options.python313), [*SOLVE, "journal-fillon"]
    rigid, bending = race([[*fillon, "model.deformation=false"], fillon], options.repeats)
    theirs = once([ross, HERE / "peers" / "fillon_ross.py"])  # one run, as it takes minutes
    # ROSS is given the shaft's temperature, which padfilm computes. The answers are compared on equal terms.
    held = once([*fillon, "model.deformation=false", 'shaft={ face = { temperature = "49 degC" } }'])
    same = agree("the eccentricity", held.answer["eccentricity"], theirs.answer["eccentricity"], 0.03)
    rises = (each.answer["pad_peak_temperature"] - 313.15 for each in (held, theirs))
    yield row("journal-fillon, rigid", rigid, "ROSS", theirs, f"ε {same}; rise {agree('the rise', *rises, 0.2)}")
    yield row("journal-fillon, bending", bending, "ROSS, rigid", theirs)
    with tempfile.TemporaryDirectory() as folder:
        written = once([*PADFILM, "run", "journal-two-groove", "--json", "--out", folder]).answer["synchronous"]
        read = once([ross, HERE / "peers" / "load_ross.py", Path(folder, "ross-bearing.toml")]).answer
    for key, value in read.items():
        agree(f"{key}, as ROSS loads it", value, written[key], 1e-9)


def on_one_mesh(name: str, cells: tuple[int, ...]) -> list:
    counts = map("mesh.{}={}".format, ("along", "width", "film", "solid"), cells)
    return [*SOLVE, name, "model.error_estimate=false", *counts]


def growth(options: argparse.Namespace) -> Iterator[Row]:
    usual, fine = race([on_one_mesh("thrust-elastic", cells) for cells in BENDING], options.repeats)
    same = agree("the finer mesh", fine.answer["min_film"], usual.answer["min_film"], 0.01)
    name = f"itself, {usual.answer['unknowns']:,}"
    yield row(f"thrust-elastic, {fine.answer['unknowns']:,} unknowns", fine, name, usual, same)
    commands = [on_one_mesh("thrust", cells) for cells in SIZES]
    timings = race(commands[:3], options.repeats) + [once(each) for each in commands[3:] if options.million]
    for each in timings:
        same = agree("the finer mesh", each.answer["min_film"], timings[0].answer["min_film"], 0.01)
        yield row(f"thrust, {each.answer['unknowns']:,} unknowns", each, "the smallest", timings[0], same)
    plot_growth(timings, options.plot)


def plot_growth(timings: list[Timing], path: Path) -> None:
    from matplotlib.figure import Figure

    figure, unknowns = Figure((9, 3.6), layout="constrained"), [each.answer["unknowns"] for each in timings]
    figure.suptitle("A thrust pad in three dimensions, on one mesh")
    curves = {"Time (s)": [each.seconds for each in timings], "Peak memory (MB)": [each.megabytes for each in timings]}
    for axes, (label, values) in zip(figure.subplots(1, 2), curves.items(), strict=True):
        axes.loglog(unknowns, values, "o-", label="padfilm")
        axes.loglog(unknowns, [values[0] * each / unknowns[0] for each in unknowns], "k:", label="in proportion")
        axes.set(xlabel="Unknowns", ylabel=label)
        axes.set_xticks(unknowns, [f"{each:,}" for each in unknowns])
        axes.set_yticks(values, [f"{each:.4g}" for each in values])
        axes.minorticks_off()
        axes.grid(alpha=0.3, which="both")
        axes.legend()
    figure.savefig(path, dpi=110)


def start(options: argparse.Namespace) -> Iterator[Row]:
    works = ["run bai-4", "--help", "tables"]
    commands = [[sys.executable, "-c", "import skfem"], *([*PADFILM, *work.split()] for work in works)]
    baseline, *ours = race(commands, 3 * options.repeats)
    for work, timing in zip(works, ours, strict=True):
        yield row(f"padfilm {work}", timing, "import skfem", baseline)


def sweep(options: argparse.Namespace) -> Iterator[Row]:
    command = [*PADFILM, "sweep", "thrust-map", "--json"]
    both, one = race([[*command, "--jobs=2"], [*command, "--jobs=1"]], options.repeats)
    films = [sum(point["results"]["min_film"] for point in each.answer["points"]) for each in (both, one)]
    yield row("sweep thrust-map, 2 jobs", both, "itself, 1 job", one, agree("the sweep", *films, 1e-6))
    for name in ("thrust", "thrust-elastic"):
        warm, cold = race([[*SOLVE, mode, name] for mode in ("sweep", "cold")], options.repeats)
        same = agree("a warm start", warm.answer["min_film"], cold.answer["min_film"], 1e-6)
        yield row(f"{name}, a further point of a sweep", warm, "itself, cold", cold, same)


def main() -> None:
    parts = (release, speeds, start, thrust, unequal, journal, plain, meshed, transient, orbit, growth, large, sweep)
    suites = {suite.__name__: suite for suite in parts}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=suites, help="run just this part; may be repeated")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--python313", default=shutil.which("python3.13"), help="ROSS needs Python 3.13")
    parser.add_argument("--million", action="store_true", help="also a 3-D pad at the limit; needs 8 GB")
    parser.add_argument("--plot", type=Path, default=HERE / "growth.png", help="for time and memory against unknowns")
    options = parser.parse_args()
    chosen = options.only or list(suites)
    if {"thrust", "journal", "plain"}.intersection(chosen) and options.python313 is None:
        parser.error("ROSS needs Python 3.13. Name one with --python313.")
    compileall.compile_dir(HERE.parent / "src", quiet=1)  # as an installed package is
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print(
        "| Work | padfilm | Peer | Peer's figures | Time ratio | Memory ratio | Answers differ by |\n"
        + "|---" * 7
        + "|"
    )
    for name in chosen:
        for cells in suites[name](options):
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
