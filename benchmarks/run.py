"""Runs padfilm and its peers in turn on the same problems, and prints medians, ratios and peak memory.

Run it with the Python in which padfilm is installed, on Linux or macOS. It exits with 1 if answers disagree.
"""

import argparse
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
PADFILM = [sys.executable, "-m", "padfilm"]
PEERS = {"ngsolve": "ngsolve", "skfem": "scikit-fem", "ross": "ross-rotordynamics==3.1.0"}
REFERENCE_FILM = 78.2e-6  # thrust-hydro, by extrapolated finite volumes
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
        subprocess.run([folder / "bin" / "python", "-m", "pip", "install", "-q", PEERS[name]], check=True)
        (folder / "ready").touch()
    return str(folder / "bin" / "python")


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
    solves = [[sys.executable, HERE / "timed_solve.py", name] for name in ("thrust-hydro", "thrust", "slider-tilting")]
    hydro, resolved, slider, coarse, fine = race([*solves, [*ross, 10], [*ross, 20]], options.repeats)
    ours = agree("thrust-hydro", hydro.answer["min_film"], REFERENCE_FILM, 0.007)
    theirs = agree("ROSS", fine.answer["min_film"], REFERENCE_FILM, 0.05)
    yield row("thrust-hydro, solve only", hydro, "ROSS, 20 × 20", fine, f"{ours}; ROSS {theirs}")
    yield row("thrust, solve only", resolved, "ROSS, 10 × 10", coarse)
    yield row("slider-tilting, solve only", slider, "ROSS, 10 × 10", coarse)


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
    yield row("sweep thrust-map, 2 jobs", both, "itself, 1 job", one, agree("the sweep", *films, 1e-9))


def main() -> None:
    suites = {suite.__name__: suite for suite in (start, thrust, large, sweep)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=suites, help="run just this part; may be repeated")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--python313", default=shutil.which("python3.13"), help="ROSS needs Python 3.13")
    options = parser.parse_args()
    chosen = options.only or list(suites)
    if "thrust" in chosen and options.python313 is None:
        parser.error("ROSS needs Python 3.13. Name one with --python313.")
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
