"""The points that a search has tried: their room within the limits, what to say of them, and their files."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from padfilm.errors import CaseError, SolveError
from padfilm.kinds.registry import FIGURES, run
from padfilm.output.checks import Results, sides
from padfilm.output.files.ross import RossBearing
from padfilm.output.files.run import run_files
from padfilm.output.text.inputs import inputs_text
from padfilm.output.text.plain import one_line
from padfilm.output.text.studies import figure_text, origin_sentence
from padfilm.studies.design.dials import Dial
from padfilm.studies.design.goals import CaseLimit, Goal
from padfilm.studies.design.trials import Folder, Trials

_MOST_LACKING = 5  # if the first so many solutions all lack a result, the case has none
Point = dict[str, Any]  # {"inputs", "results" or "error"}
Settings = tuple[float, ...]


@dataclass
class Trail:
    trials: Trials
    dials: Sequence[Dial]
    flag: str
    goal: Goal | Dial
    stated: Sequence[Goal]
    keeps_all: bool  # of the case's limits, besides those stated
    progress: Callable[[str], None]
    points: dict[Settings, Point] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    refusals: list[CaseError] = field(default_factory=list)  # for the points that lack a result

    @property
    def solved(self) -> dict[Settings, Point]:
        return {settings: point for settings, point in self.points.items() if "results" in point}

    @property
    def first(self) -> Results:
        """The results that give all scales."""
        results: Results = next(iter(self.solved.values()))["results"]
        return results

    @property
    def limits(self) -> list[Goal]:
        solved = (point["results"] for point in self.solved.values())
        return [*self.stated, *(map(CaseLimit.of, sides(solved)) if self.keeps_all else ())]

    @property
    def watched(self) -> list[Goal]:
        return [self.goal, *self.limits] if isinstance(self.goal, Goal) else self.limits

    def at(self, *settings: float) -> Results | None:
        """None where there is no solution, or it lacks a result that is asked for."""
        inputs = {dial.key: dial.text(u) for dial, u in zip(self.dials, settings, strict=True)}
        self.progress(f"point {len(self.points) + 1}, {inputs_text(inputs)}")
        point = self.points[settings] = {"inputs": inputs, **self.trials.solve([inputs])[0]}
        if (results := point.get("results")) is None:
            return None
        if self.keeps_all and not self.limits:
            raise CaseError("--keep limits: no limit applies to this case. Give some under [limits].")
        if lacking := [each for each in self.watched if each.lacks(results)]:
            self.points[settings] = {"inputs": inputs, "error": f"It has no {lacking[0].key}."}
            self.refusals.append(lacking[0].refusal(results))
            if len(self.refusals) >= _MOST_LACKING and not self.solved:
                raise self.refusals[0]
        return self.points[settings].get("results")

    def rooms(self, results: Results) -> dict[Goal, float]:
        return {each: each.room(results, self.first) for each in self.limits}

    def edges(self, settings: Settings) -> Iterator[str]:
        spans = np.array([each.high - each.low if each.given else 1.0 for each in self.dials])
        for dial, u, span in zip(self.dials, settings, spans, strict=True):
            for name, end in (("lower", dial.low), ("upper", dial.high)):
                if abs(u - end) < 1e-3 * span:
                    yield f"{dial.key} is on the {name} bound of its range."
        failed = {key: np.abs(np.subtract(key, settings) / spans).max() for key in self.points.keys() - self.solved}
        if failed and failed[nearest := min(failed, key=failed.__getitem__)] <= 0.02:
            point = self.points[nearest]
            yield f"Close by, at {inputs_text(point['inputs'])}, there is no solution: {point['error']}"

    def told(self, point: Point, goal: Goal) -> str:
        return f"{figure_text(point['results'], goal.key, FIGURES)}, at {inputs_text(point['inputs'])}"

    def failed(self, nearest: Point, *reasons: str) -> SolveError:
        """What was said of the inputs may be the true cause, as where the varied key has no effect."""
        doubts = (f"  Warning: {one_line(each)}" for each in self.trials.case(nearest["inputs"]).warnings)
        return SolveError("\n".join([" ".join(reasons), *doubts]))

    def unsolved(self) -> SolveError | CaseError:
        if self.refusals:
            return self.refusals[0]
        first = next(iter(self.points.values()))
        return SolveError(
            f"None of {len(self.points)} points has one. At {inputs_text(first['inputs'])}: {first['error']}"
        )

    def write(self, out: Folder, found: Mapping[str, Any] | None) -> list[str]:
        if out is None or not self.solved:
            return []
        from padfilm.output.files.search import write_search  # matplotlib is slow to import

        self.progress("writing the files")
        results = found["results"] if found else self.first
        levels = [(each.key, each.limit(results) if each.sign else None) for each in self.watched]
        solved = None
        if found:
            case = self.trials.case(found["inputs"])
            solved = case, run_files(replace(run(case), origin=origin_sentence(found)), case.bearing.plots)
        notes = write_search(Path(out), list(self.points.values()), levels, found, solved, FIGURES)
        return [*RossBearing.of([results] if found else []).warnings(), *notes]
