"""A history in words: the verdict, the worst values and a few of its moments, for the terminal and the report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from padfilm.case.parts.changing import SPEED
from padfilm.case.units.quantities import SHAFT_SPEED
from padfilm.output.history import Ending, History, Moment, Trial
from padfilm.output.text.display import digits
from padfilm.output.text.figures import Grid, Line, line
from padfilm.output.text.plain import columns, one_line
from padfilm.output.text.summary import effect_sentences, ignoring
from padfilm.output.text.terminal import grid_text, paragraph, verdict_text
from padfilm.output.text.times import during, seconds, told_apart
from padfilm.output.text.verdict import Judgement, cut_short, judged
from padfilm.output.text.words import counted

_ROWS = 10  # of the short history, unless more times are asked for
_MOST_ASKED = 40  # of them that it lists
_COLUMNS = 5  # figures in it
_HEAD = 11  # letters in a line of their names
_ALSO = ("film_ratio", "contact_share", "hot_clearance", "peak_contact_pressure", "torque", "peak_stress")
_NOTHING = 1e-7  # of the greatest in a column: round-off, or as good as that
_DULL = ("sensor_temperature", "whirl.mass")  # the one follows its face, and the other is an input


def history_text(history: History) -> str:
    case, ending = history.case, history.ending
    worst = [
        (each.label, each.value, each.error, each.unit, each.when) for each in worst_lines(history, leading(history))
    ]
    parts = [
        paragraph(one_line(ending_sentence(ending, history.schedule.duration))) if ending else "",
        ignoring(case.ignored),
        f"{one_line(case.title)}\n{verdict_text(history_judgement(history))}",
        columns([("Worst values", "", "", "", "At"), *worst], (0, 2, 3)) if worst else "",
        grid_text(short_history(history), _HEAD),
        "\n".join(map(paragraph, [*effect_sentences(history.effects), steps_sentence(history)])),
    ]
    return "\n\n".join(filter(None, parts))


def progress_text(moment: Moment, duration: float) -> str:
    names = {"min_film": "least film", "peak_temperature": "peak"}
    lines = {name: line(moment.readout, key) for key, name in names.items() if key in moment.figures}
    figures = (f"{name} {each.value} {each.unit}" for name, each in lines.items())
    return ", ".join([f"At {seconds(moment.time)} of {seconds(duration)}", *figures])


def ending_sentence(ending: Ending, duration: float) -> str:
    reached = f"at {' s of '.join(told_apart([ending.time, duration]))} s"
    if ending.interrupted:
        return f"The run was interrupted {reached}. What follows that time is not known."
    return f"The run ended early, {reached}. {ending.reason}"


def steps_sentence(history: History) -> str:
    case, words = history.case, history.moments[0].readout.words
    steps = f"{counted(len(history.moments) - 1, 'step')} to {seconds(history.times[-1])}"
    if any("peak_temperature" in each.figures for each in history.moments):
        steps += f", each to a tolerance of {words(history.schedule.tolerance, 'rise', 3)}"
    errors = "± is the estimated error of the mesh and the steps, not that of the model or the inputs."
    return f"It took {steps}. {errors if case.error_estimate else 'No error estimate was asked for.'}"


def history_judgement(history: History) -> Judgement:
    trials, readouts = history.trials, [each.moment.readout for each in history.trials]
    found = judged(history.verdict, readouts, history.case.error_estimate, len(history.warnings), "the estimated error")
    rows = [
        replace(row, when="" if trial.check.value is None else seconds(trial.moment.time))
        for row, trial in zip(found.rows, trials, strict=True)
    ]
    notes = [note for row, each in zip(rows, trials, strict=True) for note in _on_times(history, row.label, each)]
    found = replace(found, rows=rows, notes=notes + found.notes)
    if history.ending is None:
        return found
    found = cut_short(found, f"the run {'was interrupted' if history.ending.interrupted else 'ended early'}")
    headline = found.headline
    if unmet := sum(not each.check.met for each in trials):
        headline += f" Before that, {counted(unmet, 'limit')} {'is' if unmet == 1 else 'are'} not met."
    return replace(found, headline=headline)


def _on_times(history: History, label: str, trial: Trial) -> Iterator[str]:
    whole = ((history.times[0], history.times[-1]),)
    if trial.unmet == whole and len(history.moments) > 1:
        yield f"{label}: met at no time."
    elif trial.unmet:
        total = f", for {seconds(trial.unmet_for)}{' in all' * (len(trial.unmet) > 1)}" * (trial.unmet_for > 0)
        yield f"{label}: not met {during(trial.unmet)}{total}{_turns(history, trial)}."
    if trial.judged and trial.judged != whole:
        count = sum(start <= time <= end for time in history.times for start, end in trial.judged)
        when = f", {during(trial.judged)}" * (len(trial.judged) == 1)
        yield f"{label}: judged at {count} of the {len(history.times)} times{when}."


def _turns(history: History, trial: Trial) -> str:
    """Faces that touch wear only as they slide."""
    speed = history.schedule.curves.get(SPEED)
    if trial.check.result != "min_film" or speed is None or speed.measure.unit != SHAFT_SPEED.unit:
        return ""
    angle = sum(abs(speed.integral(*span)) for span in trial.unmet)
    return f", in {np.format_float_positional(angle / math.tau, 2, False, False, '-')} turns of the shaft"


def leading(history: History) -> list[str]:
    """The results that have a worst value and matter, the most important first."""
    keys = [*history.headline[:2], *_ALSO[:3], *(each.check.result for each in history.trials)]
    keys += [*history.headline, *_ALSO[3:], "peak_temperature"]
    return [key for key in dict.fromkeys(keys) if key in history.worst]


def telling(history: History) -> list[str]:
    """The figures that are worth following in time: those that do not meet a limit, and the leading ones."""
    unmet = [each.check.result for each in history.trials if each.unmet]
    keys = [*history.headline[:2], *unmet, *_ALSO[:3], *history.headline]
    found = [key for key in dict.fromkeys(keys) if key in history.keys and key not in _DULL]
    return [key for key in found if key in unmet or not history.flat(key)] or found


def worst_lines(history: History, keys: Sequence[str]) -> list[Line]:
    found = []
    for key in keys:
        moment = history.worst[key]
        when = "all times" if history.flat(key) else seconds(moment.time)
        found.append(replace(line(moment.readout, key), label=history.label(key), when=when))
    return found


def short_history(history: History) -> Grid:
    """The inputs and the leading figures at a few moments."""
    inputs, keys = list(history.schedule.curves), telling(history)[:_COLUMNS]
    moments = [history.moments[index] for index in _chosen(history, [*inputs, *keys])]
    nothing = {key: _NOTHING * np.nanmax(np.abs(history.values(key))) for key in keys}

    def cells(moment: Moment) -> Iterator[tuple[str, str]]:
        for key in inputs:
            yield digits(round(history.shown(key)(moment.inputs[key]), 9) + 0.0), ""
        for key in keys:
            if key not in moment.figures and key not in moment.readout.worded:
                yield "none", ""
            elif key not in moment.readout.worded and abs(moment.figures[key]) < nothing[key]:
                yield "0", ""
            else:
                yield line(moment.readout, key).value, ""

    heads = [(history.label(key), history.shown(key).name) for key in (*inputs, *keys)]
    names = told_apart([each.time for each in moments])
    return Grid(
        "Time", heads, [(f"{name} s", list(cells(each))) for name, each in zip(names, moments, strict=True)], ""
    )


def _chosen(history: History, keys: Sequence[str]) -> list[int]:
    """The start, the end, the asked times and the worst moments; then those between which the most happens."""
    times, last = history.times, len(history.moments) - 1
    asked = [int(np.abs(times - each).argmin()) for each in history.schedule.times]
    chosen = {0, last, *asked[:: -(-len(asked) // _MOST_ASKED) or 1]}
    chosen |= {int(np.searchsorted(times, history.worst[key].time)) for key in leading(history)[:2]}
    corners = np.flatnonzero(np.isin(times, history.schedule.corners)).tolist()
    if len(chosen.union(corners)) <= _ROWS + 2:
        chosen.update(corners)
    curves = [times, *(history.values(key) for key in keys if not history.flat(key))]
    moves = [np.nan_to_num(np.abs(np.diff(each))) for each in curves]
    way = np.append(0.0, np.max([each / (each.sum() or 1.0) for each in moves], axis=0).cumsum())
    while len(chosen) < min(_ROWS, last + 1):
        gaps = (each for each in pairwise(sorted(chosen)) if each[1] - each[0] > 1)
        first, second = max(gaps, key=lambda each: way[each[1]] - way[each[0]])
        chosen.add(first + 1 + int(np.abs(way[first + 1 : second] - (way[first] + way[second]) / 2).argmin()))
    return sorted(chosen)
