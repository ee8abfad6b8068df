"""The files of a history: one table, one JSON document, its frames, its pictures and its report."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from padfilm.output.files.folder import Content, publish, uninterrupted
from padfilm.output.files.series import HOTTEST, MOST_LOSS, THINNEST, Fields
from padfilm.output.history import History
from padfilm.output.text.history import ending_sentence
from padfilm.output.text.history_json import history_document
from padfilm.output.text.plain import as_csv, as_json
from padfilm.output.text.times import seconds
from padfilm.output.view import Solved

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot

Choice = Callable[[Solved], "Mapping[str, Plot]"]  # gives the plots of a bearing's kind
_MAPS = ("pad", "ring", "unwrapped")  # of the whole film
_MOMENTS = {HOTTEST: "the hottest moment", THINNEST: "with the thinnest film", MOST_LOSS: "with the greatest loss"}


def write_history(history: History, fields: Fields, choose: Choice) -> list[str]:
    """An interrupt while the pictures are drawn costs only those and the report."""
    files: dict[str, Content] = {}
    try:
        files |= _shown(history, fields, choose)
    finally:
        with uninterrupted():
            files |= {"history.csv": _table(history), "results.json": as_json(history_document(history)).encode()}
            notes = publish(fields.folder, "transient", files | fields.files())
    return notes


def _shown(history: History, fields: Fields, choose: Choice) -> dict[str, bytes]:
    # matplotlib and jinja2 are slow to import.
    from padfilm.output.history_report import history_report
    from padfilm.output.plots.canvas import own_style, png
    from padfilm.output.plots.history import history_plots

    plots = history_plots(history) | dict(_of_moments(fields, choose))
    with own_style():
        pictures = {name: png(plot.draw()) for name, plot in plots.items()}
    reported = [(plot.title, pictures[name]) for name, plot in plots.items() if plot.reported]
    drawn = fields.kept.get(HOTTEST) or fields.kept[MOST_LOSS]
    report = history_report(history, drawn.solved, drawn.time, reported)
    return {f"{name}.png": picture for name, picture in pictures.items()} | {"report.html": report}


def _of_moments(fields: Fields, choose: Choice) -> "Iterator[tuple[str, Plot]]":
    """The film where it is thinnest, and the temperatures where they are highest; without heat, the loss."""
    names = [name for name in (THINNEST, HOTTEST, MOST_LOSS) if name in fields.kept]
    for kept, name in {fields.kept[name].step: (fields.kept[name], name) for name in names}.values():
        plots = choose(kept.solved)
        reported = [key for key, each in plots.items() if each.reported]
        wanted, most = ((*_MAPS, "field"), 2) if name == HOTTEST else ((*_MAPS, "film"), 1)
        found = [key for key in wanted if key in reported][:most] or reported[:1]
        for key in found:
            title = f"At {seconds(kept.time)}, {_MOMENTS[name]}. {plots[key].title}"
            yield f"{name}-{key}", replace(plots[key], title=title)


def _table(history: History) -> bytes:
    moments, units = history.moments, history.units
    keys = [key for key in history.keys if history.pads_differ or not key.startswith("pads[")]
    table: dict[str, Sequence[Any]] = {"time [s]": [each.time for each in moments]}
    table |= {f"{key} [{units[key]}]": [each.inputs[key] for each in moments] for key in history.schedule.curves}
    table |= {f"{key} [{units[key]}]": [each.figures.get(key) for each in moments] for key in keys}
    errors = {
        "error_estimate": [each.readout.errors for each in moments],
        "step_errors": [each.step_errors for each in moments],
    }
    for name, rows in errors.items():
        main = (key for key in keys if history.meanings[key].main and any(key in each for each in rows))
        table |= {f"{name}.{key} [{units[key]}]": [each.get(key) for each in rows] for key in main}
    never = {each.check.result for each in history.trials if not each.judged}  # elsewhere a missing result is no fault
    table["limits_not_met"] = [
        " ".join(c.result for c in each.verdict.checks if not c.met and (c.value is not None or c.result in never))
        for each in moments
    ]
    if history.ending is not None:  # else the table would look whole
        table["ended"] = [*[None] * (len(moments) - 1), ending_sentence(history.ending, history.schedule.duration)]
    return as_csv(list(table), zip(*table.values(), strict=True))
