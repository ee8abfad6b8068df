"""A history as the document in results.json."""

from typing import Any

from padfilm.output.history import History, Moment, Trial
from padfilm.output.text.summary import as_solved, heading, nested, sorted_effects


def history_document(history: History) -> dict[str, Any]:
    ending, worst = history.ending, history.worst
    found: dict[str, Any] = {"ended": {"time": ending.time, "reason": ending.reason}} if ending else {}
    found |= heading(history.case) | history.verdict.document()
    if history.trials:
        found["limits"] = list(map(_limit, history.trials))
    if ending:
        found["within_limits"] = False
    return found | {
        "warnings": list(history.warnings),
        "worst": {key: {"time": each.time, "value": float(each.figures[key])} for key, each in worst.items()},
        "duration": float(history.schedule.duration),
        "steps": len(history.moments) - 1,
        "tolerance": float(history.schedule.tolerance),
        "assumptions": list(history.assumptions),
        "effects": sorted_effects(history.effects),
        "units": history.units,
        **as_solved(history.case),
        "history": [_row(each) for each in history.moments],
    }


def _limit(trial: Trial) -> dict[str, Any]:
    found = trial.check.document()
    if trial.check.value is not None:
        found["time"] = trial.moment.time
    if trial.unmet:
        found |= {"first_unmet": trial.unmet[0][0], "unmet_for": trial.unmet_for}
    return found


def _row(moment: Moment) -> dict[str, Any]:
    row = {"time": moment.time, "inputs": dict(moment.inputs), **nested(moment.figures), **moment.places}
    if moment.readout.errors:
        row |= {"error_estimate": nested(moment.readout.errors), "step_errors": nested(moment.step_errors)}
    return row
