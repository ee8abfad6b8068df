"""The results of a solve: as the document in results.json, and as a short text."""

import hashlib
import html
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from padfilm.bearing.results.result import Result
from padfilm.case.document import plain
from padfilm.case.records import Inputs
from padfilm.heat.problem import FILM
from padfilm.mesh.mesh import nodes_of
from padfilm.output.text.display import digits
from padfilm.output.text.figures import Listing, listing
from padfilm.output.text.plain import one_line
from padfilm.output.text.terminal import paragraph, text_parts
from padfilm.output.text.verdict import Judgement, judgement
from padfilm.output.view import Solved
from padfilm.version import FORMAT, __version__


class Summary(dict[str, Any]):
    """The keys of results.json, in SI. Printed, it is the short text in the case's units."""

    text = ""

    def __missing__(self, key: str) -> Any:
        head, dot, rest = key.partition(".")
        if not dot or head not in self:
            raise KeyError(key)
        return Summary(self[head])[rest]

    def __str__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.text)}</pre>"


def region_numbers(result: Result) -> dict[str, int]:
    """Bai's numbers: 1 above the film, 2 in it and 3 below it. Further layers and regions follow."""
    usual = {FILM: 2} | dict(zip((face.name for face in result.faces), (1, 3), strict=False))
    numbers = {name: usual.get(name.removesuffix(".layers[0]"), 0) for name in result.field.problem.mesh.regions}
    numbers |= {name: number for number, name in enumerate(sorted(n for n in numbers if not numbers[n]), 4)}
    return dict(sorted(numbers.items(), key=lambda each: each[1]))


def summarise(solved: Solved) -> Summary:
    summary = Summary(run_document(solved))
    summary.text = run_text(solved, judgement(solved), listing(solved), [peak_sentence(solved)])
    return summary


def run_text(solved: Solved, verdict: Judgement, shown: Listing, remarks: Sequence[str]) -> str:
    parts = text_parts(solved, verdict, shown, remarks, effect_sentences(solved.view.effects))
    return "\n\n".join(filter(None, (ignoring(solved.case.ignored), *parts)))


def run_document(solved: Solved) -> dict[str, Any]:
    case, result, display = solved.case, solved.result, solved.display
    summary = heading(case) | solved.verdict.document()
    summary["unknowns"] = result.field.unknowns
    summary |= nested(result.figures) | places(solved)
    if case.error_estimate:
        summary["error_estimate"] = nested(solved.errors)
    return summary | {
        "effects": sorted_effects(solved.view.effects),
        "warnings": list(solved.warnings),
        "units": {key: display.stored(solved.meanings[key].measure) for key in result.figures}
        | ({"peak_location.point": "m"} if result.thermal else {}),
        "regions": region_numbers(result),
        **as_solved(case),
    }


def heading(case: Inputs) -> dict[str, Any]:
    head = {"format": FORMAT, "version": __version__, "kind": case.kind, "title": case.title}
    return head | ({"ignored": list(case.ignored)} if case.ignored else {})


def as_solved(case: Inputs) -> dict[str, Any]:
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in case.files.items()}
    return {"case": plain(case.document), "case_files": digests}


def places(solved: Solved) -> dict[str, Any]:
    """Where the thinnest film and the peak temperature lie."""
    found: dict[str, Any] = {}
    if solved.result.worst_pad is not None:
        found["worst_pad"] = solved.result.worst_pad + 1
    if solved.result.thermal:
        found["peak_location"] = dict(zip(("region", "point"), _peak(solved), strict=True))
    return found


def ignoring(keys: Sequence[str], subject: str = "This result ignores") -> str:
    """What heads a result that is not of the whole bearing as described. Empty if it is."""
    if not keys:
        return ""
    *first, last = map(one_line, keys)
    listed = f"{', '.join(first)} and {last}" if first else last
    return paragraph(f"{subject} {listed}.")


def peak_sentence(solved: Solved) -> str:
    worst = solved.result.worst_pad
    thinnest = "" if worst is None else f"The worst pad, with the thinnest film, is pad {worst + 1}. "
    if not solved.result.thermal:
        return thinnest.strip()
    result, length = solved.result.films[solved.result.hottest], solved.display["length"]
    field, domain, node = result.field, result.domain, int(result.field.rise.argmax())
    on_face = [f"on the {face.name}'s face" for face in result.faces if node in face.nodes]
    where = on_face[0] if on_face and not (domain and domain.averaged) else f"in the {_peak(solved)[0]}"
    level = field.points[0, field.rise >= field.rise[node] - 1e-9 * np.ptp(field.rise)]
    place = "all along the bearing"
    if np.ptp(level) < np.ptp(field.points[0]):
        place = solved.view.place(field.points[:, node], lambda value: f"{digits(length(value), 3)} {length.name}")
    if worst is not None:
        where = f"at pad {solved.pad_numbers(solved.result.hottest)[node]}, {where}"
    return one_line(f"{thinnest}The hottest place is {where}, {place}.")


def effect_sentences(effects: Mapping[str, bool]) -> list[str]:
    titles = {"modelled": "Modelled", "left_out": "Left out"}
    return [f"{titles[key]}: {', '.join(names)}." for key, names in sorted_effects(effects).items() if names]


def sorted_effects(effects: Mapping[str, bool]) -> dict[str, list[str]]:
    return {
        "modelled": [each for each in effects if effects[each]],
        "left_out": [each for each in effects if not effects[each]],
    }


def _peak(solved: Solved) -> tuple[str, list[float]]:
    field = solved.result.films[solved.result.hottest].field
    node, regions = field.rise.argmax(), field.problem.mesh.regions
    point = solved.placed(field.points[:, [node]], solved.result.hottest)[:, 0]
    names = sorted(regions, key=lambda name: name != FILM)
    return next(name for name in names if node in nodes_of(regions[name])), point.tolist()


def nested(figures: Mapping[str, float]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in figures.items():
        *path, last = key.split(".")
        holder = found
        for name, _, index in (part.rstrip("]").partition("[") for part in path):
            if index:
                items = holder.setdefault(name, [])
                items += [{} for _ in range(len(items), int(index) + 1)]
            holder = holder[name][int(index)] if index else holder.setdefault(name, {})
        holder[last] = float(value)
    return found
