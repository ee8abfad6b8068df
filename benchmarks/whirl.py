"""Builds a stiff rotor on two of padfilm's files in ROSS 2 and 3, and sets its threshold speed beside padfilm's.

Run it with the Python in which padfilm is installed. It exits with 1 if answers disagree.
"""

import argparse
import json
import math
import shutil
import sys
import tempfile
from pathlib import Path

from run import HERE, agree, once, peer

import padfilm

RPM = math.tau / 60
GROOVES = {"model.film_temperature": "constant", "model.error_estimate": False}
# Its soft lining makes the coefficients depend on the frequency.
LINED = {"dynamics.frequencies": [f"{hertz} Hz" for hertz in (0, 10, 20, 30, 40, 60, 80, 110, 150, 200)]}
LINED |= {"model.error_estimate": False, "mesh.along": 30, "mesh.width": 6}
ROTORS = {  # the case, its changes, and the speeds of its sweep in rpm
    "Two grooves": ("journal-two-groove", GROOVES, range(4000, 12001, 1000)),
    "Two grooves, turning backward": ("journal-two-groove", GROOVES, range(-12000, -3999, 1000)),
    "A soft lining": ("journal-lined", LINED, range(4000, 12001, 1000)),
}
# Few speeds, a failed point and both signs: at each speed ROSS must give back what was solved.
TABLES = ([3000], [0, 1500, 3000], [1500, 3000, 6000], [-3000, -1500, 1500, 3000])  # in rpm


def swept(folder: Path, case: str, changes: dict, speeds: list) -> list[dict]:
    """The title holds all that might upset a reader of TOML."""
    overrides = changes | {"title": "µ \"a\" 'b' ''' [c] {d} # e = \\\n[f]\\"}
    values = {"operation.speed": [f"{each} rpm" for each in speeds]}
    points = padfilm.sweep(case, values, overrides=overrides, jobs=1, out=folder)["points"]
    return [point["results"] for point in points if "results" in point]


def compare(folder: Path, pythons: list[str]) -> None:
    solved = {str(each): swept(folder / str(each), "journal-two-groove", GROOVES, each) for each in TABLES}
    found = {}
    for title, (case, changes, speeds) in ROTORS.items():
        vary = f"operation.speed={speeds[0]} rpm..{speeds[-1]} rpm"
        found[title] = padfilm.find(case, vary, until="whirl.log_decrement = 0", overrides=changes)["results"]
        swept(folder / title, case, changes, speeds)
    cells = {title: [title, f"{each['synchronous']['speed'] / RPM:.1f} rpm"] for title, each in found.items()}

    for major, name, python in zip((2, 3), ("ross2-bearing.toml", "ross-bearing.toml"), pythons, strict=True):
        questions = {
            key: {"file": folder / key / name, "speeds": [each["synchronous"]["speed"] for each in results]}
            for key, results in solved.items()
        }
        for title, (_, changes, speeds) in ROTORS.items():
            questions[title] = {
                "files": [folder / title / name] * 2,
                "mass": found[title]["whirl"]["mass"],
                "speeds": [speeds[0] * RPM, speeds[-1] * RPM],
                "matched": major == 3 and "dynamics.frequencies" in changes,
            }
        unlike = [folder / title / name for title in ("Two grooves", "A soft lining")]
        questions["It builds on unlike bearings"] = questions["Two grooves"] | {"files": unlike}
        (file := folder / "questions.json").write_text(json.dumps(questions, default=str), "utf-8")
        answers = once([python, HERE / "peers" / "rotor_ross.py", file]).answer

        for key, results in solved.items():
            for theirs, ours in zip(answers[key], results, strict=True):
                for each in theirs.keys() & ours["synchronous"].keys():
                    agree(f"{each} in {name} over {key} rpm", theirs[each], ours["synchronous"][each], 1e-4)
        for title, (_, changes, _) in ROTORS.items():
            theirs, ours = answers[title] or math.nan, found[title]["synchronous"]["speed"]
            # ROSS 2 has only the coefficients at the shaft's frequency.
            if major == 3 or "dynamics.frequencies" not in changes:
                agree(f"{title} in ROSS {major}", theirs, ours, 0.005)
            told = f"{theirs / RPM:.1f} rpm, {100 * (theirs / ours - 1):+.2f} %"
            cells[title].append(told if answers[title] else "none in the table")
    print("| Bearing | padfilm | ROSS 2 | ROSS 3 |\n|---|---|---|---|")
    for each in cells.values():
        print(f"| {' | '.join(each)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ross2", help="a Python that has ROSS 2; else one is made from python3.11")
    parser.add_argument("--ross3", help="a Python that has ROSS 3; else one is made from python3.13")
    options = parser.parse_args()

    def made(name: str, python: str) -> str:
        return peer(name, shutil.which(python) or sys.exit(f"There is no {python} on the path."))

    pythons = [options.ross2 or made("ross2", "python3.11"), options.ross3 or made("ross", "python3.13")]
    with tempfile.TemporaryDirectory() as folder:
        compare(Path(folder), pythons)


if __name__ == "__main__":
    main()
