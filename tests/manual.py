"""Runs a page of the manual, and holds the figures that it quotes to what its examples give.

A note is a comment in the page. It accounts for the text since the last note, in clauses that `;` parts:

    <!-- thrust-peek: crown, min_film; oil at points.*.results: power_loss; from limits.md: 10 µm -->

| Clause                 | Stands for                                                                          |
|------------------------|-------------------------------------------------------------------------------------|
| `END: KEY, ...`        | Those keys in the JSON of the one command in a `sh` block that ends with END        |
| `END at PATH: KEY, ...`| The same under PATH. Of a list, `*` is each item, `:N` the first N, `last` the last |
| `python N: I, ...`     | The I-th numbers, in SI, that the N-th `python` block prints. Both count from 1.    |
| `from PAGE.md: FIGURE` | Figures that another page must give too                                             |
| `from FILE: FIGURE`    | Constants that this file under `src/padfilm` must hold, in SI                       |
| `from the paper: ...`  | Figures cited from the literature, which nothing checks                             |

The values must be quoted in the note's order, each right to its last digit. On a page that is checked in full,
every other number must be an input: it stands in a code block, or in a bundled case that a command names.
"""

import json
import math
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from dataclasses import dataclass, field

from helpers import CELSIUS, ROOT, command

# A unit that is missing here leaves a bare number, which then matches nothing.
UNITS = {
    **dict.fromkeys(("K", "W", "N", "N·m", "s", "Hz", "kg", "solves", "steps", "turns"), 1.0),
    **dict.fromkeys(("°C", "degC", "C"), 1.0),
    **dict.fromkeys(("°", "deg"), math.pi / 180),
    **dict.fromkeys(("µm", "um"), 1e-6),
    **dict.fromkeys(("kW", "kN", "kW/m"), 1e3),
    **dict.fromkeys(("MPa", "kN·s/mm"), 1e6),
    **dict.fromkeys(("GPa", "kN/µm", "kN/um"), 1e9),
    **{"°F": 1 / 1.8, "mm": 1e-3, "mrad": 1e-3, "%": 0.01, "min": 60.0, "rpm": math.pi / 30, "L/min": 1e-3 / 60},
}
ZEROS = {"°C": CELSIUS, "°F": 459.67 / 1.8}
SPELLINGS = {"degC": "°C", "C": "°C", "deg": "°", "um": "µm", "kN/um": "kN/µm"}
_UNIT = "(?:" + "|".join(map(re.escape, sorted(UNITS, key=len, reverse=True))) + r")(?![\w/·])"
_NUMBER = r"[-−+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
# The first of "13 to 16 µm" has the unit of the second.
_FIGURE = re.compile(rf"(?<![\w.])({_NUMBER})(?: ?({_UNIT})|(?=(?: (?:to|and|or|±) {_NUMBER})+ ?({_UNIT})))?")
_FENCE = re.compile(r"(?ms)^ *```(\w*)\n(.*?)^ *```$")
_NOTE = re.compile(r"(?s)<!--(.*?)-->")
_KNOWN_ANSWERS = re.compile(r"<!-- groups .*? -->")  # no note: test_convergence.py checks the row that it ends
_NO_FIGURES = re.compile(
    r"`[^`]*`|\]\([^)]*\)|^ *\d+\. "  # what to type, a link's target, a list's numbers
    rf"|\b(?:ROSS|Python|MSH|VG|Tables?) [\d.]+(?: (?:to|and|or) [\d.]++(?! ?{_UNIT}))?"  # names
    r"|\b75/75|\(\d{4}\)|\d+\(\d\), \d{4}",  # the sensor, and citations
    re.MULTILINE,
)
_JSON_FILES = {"run": "results.json", "transient": "results.json", "orbit": "results.json"}


@dataclass(frozen=True)
class Figure:
    number: str
    unit: str

    def __str__(self):
        return f"{self.number} {self.unit}".strip()

    @property
    def size(self):
        return float(self.number.replace(",", "").replace("−", "-"))

    @property
    def si(self):
        return self.size * UNITS.get(self.unit, 1.0) + ZEROS.get(self.unit, 0.0)

    def quotes(self, value):
        """To a little over half the last digit, as another machine may round a value on the edge the other way."""
        digit = UNITS.get(self.unit, 1.0) * 10.0 ** -len(self.number.partition(".")[2])
        return abs(value - self.si) <= 0.52 * digit


def blocks(text, language):
    return [textwrap.dedent(block) for kind, block in _FENCE.findall(text) if kind == language]


def _prose(text):
    return _KNOWN_ANSWERS.sub("", _FENCE.sub("", text))


def commands(text):
    return re.findall(r"(?m)^padfilm (.*)", "".join(blocks(text, "sh")))


def figures(text):
    text = re.sub("10⁻([¹²³⁴⁵⁶⁷⁸⁹])", lambda power: "0." + "0" * "¹²³⁴⁵⁶⁷⁸⁹".index(power[1]) + "1", text)
    found = ((number, own or shared) for number, own, shared in _FIGURE.findall(text))
    return [Figure(number, SPELLINGS.get(unit, unit)) for number, unit in found]


def quoted(text):
    """The figures in prose and tables. A cell's bare number has the unit that ends its column's or row's heading."""
    found, headings = [], None
    for line in _NO_FIGURES.sub("", _prose(text)).splitlines():
        cells = [cell.strip() for cell in line.strip().strip("|").split("|")]
        headings = (headings or cells) if line.lstrip().startswith("|") else None
        for index, cell in enumerate(cells):
            if headings and re.fullmatch(_NUMBER, cell):
                units = (re.search(rf", ({_UNIT})$", each) for each in (headings[index], cells[0]))
                found.append(Figure(cell, next((unit[1] for unit in units if unit), "")))
            else:  # a bare digit counts something, as in "status 3"
                found += [each for each in figures(cell) if each.unit or len(each.number) > 1]
    return found


def _flat(item, path=""):
    if not isinstance(item, dict | list):
        return {path[1:]: item}
    pairs = item.items() if isinstance(item, dict) else enumerate(item)
    return {key: value for name, each in pairs for key, value in _flat(each, f"{path}.{name}").items()}


def _clauses(text):
    for note in _NOTE.findall(_prose(text)):
        for clause in " ".join(note.split()).split("; "):
            source, items = clause.split(": ")
            yield source, items.split(", ")


@dataclass
class Runs:
    """What a page's examples were given, and what they gave."""

    inputs: str = ""
    printed: list[str] = field(default_factory=list)
    documents: dict[str, dict] = field(default_factory=dict)  # by the name that a note gives the run

    def values(self, source, keys):
        name, _, path = source.partition(" at ")
        document, keys = self.documents[name], [f"{path}.{key}".lstrip(".") for key in keys]
        if item := re.search(r"\*|\blast\b|:(\d+)", path):
            head = path[: item.start()]
            rows = [*dict.fromkeys(key.removeprefix(head).split(".")[0] for key in document if key.startswith(head))]
            assert rows, f"{name} has no {path}"
            rows = rows[-1:] if item[0] == "last" else rows[: int(item[1] or len(rows))]
            keys = [key.replace(item[0], row, 1) for row in rows for key in keys]
        for key in keys:
            value = document[key]
            yield f"{name}: {key}", figures(value)[0].si if isinstance(value, str) else value


def run(text, folder):
    """Runs the page's `sh` and `python` blocks, after saving each `toml` block that begins with a file's name."""
    shutil.copytree(ROOT / "meshes", folder / "meshes")
    for block in blocks(text, "toml"):
        if named := re.match(r"# (\S+\.toml)", block):
            (folder / named[1]).write_text(block, "utf-8")
    runs = Runs("\n".join(block for kind, block in _FENCE.findall(text) if kind != "text"))
    names = {source.partition(" at ")[0] for source, _ in _clauses(text) if not source.startswith("from ")}
    for line in commands(text):
        words = shlex.split(line)
        called = [name for name in names if " ".join(words).endswith(name)]
        assert not set(called) & set(runs.documents), f"Two commands end with one of {called}."
        out = folder / words[words.index("--out") + 1] if "--out" in words else None
        done = command(*words, *["--json"] * bool(called and not out), cwd=folder)
        assert done.returncode == 0, done.stderr
        runs.printed.append(done.stdout)
        for name in called:
            found = (out / _JSON_FILES.get(words[0], f"{words[0]}.json")).read_text("utf-8") if out else done.stdout
            runs.documents[name] = _flat(json.loads(found))
        if words[1:] and (case := ROOT / "src/padfilm/examples" / f"{words[1]}.toml").is_file():
            runs.inputs += case.read_text("utf-8")
    for count, block in enumerate(blocks(text, "python"), 1):
        done = subprocess.run([sys.executable, "-c", block], cwd=folder, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        runs.printed.append(done.stdout)
        runs.documents[f"python {count}"] = {str(i): each.size for i, each in enumerate(figures(done.stdout), 1)}
    return runs


def _elsewhere(source, listed):
    if source == "the paper":
        return
    path = ROOT / ("docs" if source.endswith(".md") else "src/padfilm") / source
    if not path.is_file():
        yield f"There is no {source}."
        return
    text = path.read_text("utf-8")
    for figure in listed:
        if source.endswith(".md"):
            held = any(each.unit == figure.unit and figure.quotes(each.si) for each in quoted(_NOTE.sub("", text)))
        else:
            held = any(math.isclose(each.size, figure.si) for each in figures(text))
        if not held:
            yield f"{source} does not give {figure}."


def faults(text, runs, in_full=True):
    """What is wrong with the page's figures, in words."""
    for block in blocks(text, "text"):
        if not any(f"\n{block}" in f"\n{each}" for each in runs.printed):
            yield f"No example prints this:\n{block}"
    inputs = {(each.size, each.unit) for each in figures(runs.inputs)}
    for part in re.split(r"(?<=-->)", _prose(text)):
        left, at, listed = quoted(_NOTE.sub("", part)), 0, []
        for source, items in _clauses(part):
            if source.startswith("from "):
                listed += (these := figures(", ".join(items)))
                yield from _elsewhere(source.removeprefix("from "), these)
                continue
            for name, value in runs.values(source, items):
                match = next((index for index in range(at, len(left)) if left[index].quotes(value)), None)
                if match is None:
                    yield f"{name} is {value:.6g} in SI, which is not quoted in its place."
                else:
                    del left[at := match]
        yield from (f"{each} is listed, but not quoted." for each in listed if each not in left)
        if in_full:
            strays = (each for each in left if each not in listed and (each.size, each.unit) not in inputs)
            yield from (f"{each} is no input, and no note accounts for it." for each in strays)
