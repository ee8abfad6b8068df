"""Whether the bearing will do, in words. Silence must never read as a pass, so there is always a sentence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from padfilm.bearing.results.limits import Check, Verdict
from padfilm.case.parts.limits import OWN
from padfilm.output.checks import DECREMENT
from padfilm.output.text.figures import line, rounded
from padfilm.output.text.words import counted
from padfilm.output.view import Readout, Solved

_ROUND_OFF = 1e-9  # of a bound: a smaller margin is none


@dataclass(frozen=True)
class Row:
    label: str
    limit: str
    value: str
    margin: str
    status: str
    source: str
    tone: str  # "met", "unsure" or "unmet"
    when: str = ""  # the moment of the value, in a history or an orbit


@dataclass(frozen=True)
class Judgement:
    headline: str
    tone: str
    rows: list[Row]
    notes: list[str]


def judgement(solved: Solved) -> Judgement:
    readouts = [solved.readout] * len(solved.verdict.checks)
    found = judged(solved.verdict, readouts, solved.case.error_estimate, len(solved.warnings))
    return replace(found, notes=[solved.origin] * bool(solved.origin) + found.notes)


def judged(
    verdict: Verdict, readouts: Sequence[Readout], estimated: bool, warnings: int, error: str = "the mesh's error"
) -> Judgement:
    """Each check has the readout that its value comes from. `error` names what their errors cover."""
    checks = verdict.checks
    rows = [_row(readout, check) for readout, check in zip(readouts, checks, strict=True)]
    notes = []
    if any(each.result == DECREMENT and each.above and not each.met and (each.value or 0) < 0 for each in checks):
        notes.append("The rotor will whirl: its decrement is negative, so any vibration grows.")
    notes += [
        f"{row.label}: its margin is smaller than {error} of "
        f"{readout.words(check.error, _of_difference(readout, check), 1)}, "
        "so it may lie on either side."
        for row, readout, check in zip(rows, readouts, checks, strict=True)
        if check.close
    ]
    notes += verdict.unchecked
    if not checks:
        notes.append("Limits of your own go under [limits] in the case.")
    elif not estimated:
        notes.append("No error estimate was asked for, so a small margin may lie within the mesh's error.")
    if warnings:
        notes.append(f"Read the {counted(warnings, 'warning').removeprefix('1 ')} below too.")
    unsure = not checks or verdict.unchecked or any(each.close for each in checks)
    tone = "unmet" if not verdict.met else "unsure" if unsure else "met"
    return Judgement(_headline(checks, bool(verdict.unchecked), error), tone, rows, notes)


def cut_short(found: Judgement, why: str) -> Judgement:
    """What was met so far must not look like a pass."""
    rows = [replace(each, status="met so far", tone="unsure") if each.tone != "unmet" else each for each in found.rows]
    return replace(found, headline=f"Verdict: not within limits, as {why}.", tone="unmet", rows=rows)


def _headline(checks: Sequence[Check], gaps: bool, error: str) -> str:
    if not checks:
        return "No verdict: no limit applies to this case, so nothing was checked."
    count, unmet, own = len(checks), sum(not each.met for each in checks), sum(each.source == OWN for each in checks)
    limits = counted(count, "limit" if own else "usual limit")
    limits += f" ({count - own} usual, {own} of the case's own)" * (0 < own < count)
    if count == 1:
        told = f"the {limits.replace('1', 'one', 1)} is {'not met' if unmet else 'met'}"
    elif unmet:
        told = f"{unmet} of {limits} {'is' if unmet == 1 else 'are'} not met"
    else:
        told = f"{'both' if count == 2 else 'all'} {limits.removeprefix('2 ')} are met"
    doubts = ["not all is checked"] * gaps + [f"a margin is within {error}"] * any(c.close for c in checks)
    return f"Verdict: {told}{', but ' if doubts else ''}{' and '.join(doubts)}."


def _row(readout: Readout, check: Check) -> Row:
    key, display, present = check.result, readout.display, check.result in readout.figures
    if check.value is None and present:  # the bound is a whole bearing's and the result per width, or the reverse
        display = replace(display, per_width=not display.per_width)
    label = readout.label(key).strip()
    measure = readout.meanings[key].measure
    as_typed = check.typed is not None and math.isclose(display[measure](check.bound), check.typed)
    bound = replace(readout.words, display=display)(check.bound, measure, 12 if as_typed else 4)
    value, margin = readout.worded.get(key, "not in that unit" if present else "no such result"), ""
    if check.margin is not None and key not in readout.worded:
        shown, unit = line(readout, key), display[_of_difference(readout, check)]
        size = unit(check.margin) * (abs(check.margin) > _ROUND_OFF * abs(check.bound))
        value, margin = f"{shown.value} {shown.unit}".strip(), f"{rounded(readout, key, size)[0]} {unit.name}".strip()
    return Row(
        label if readout.meanings[key].cell else label[0].upper() + label[1:],
        f"{'above' if check.above else 'below'} {bound}",
        value,
        margin,
        "met" if check.met else "not met",
        check.source,
        "unmet" if not check.met else "unsure" if check.close else "met",
    )


def _of_difference(readout: Readout, check: Check) -> str:
    """The measure of a margin."""
    measure = readout.meanings[check.result].measure
    return "rise" if measure == "temperature" else measure
