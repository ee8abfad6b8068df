"""The report on a history. It is a run's, with worst values in place of results."""

from collections.abc import Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.output.history import History
from padfilm.output.report import page
from padfilm.output.text.figures import MOST_MAIN, Listing
from padfilm.output.text.history import (
    ending_sentence,
    history_judgement,
    leading,
    short_history,
    steps_sentence,
    worst_lines,
)
from padfilm.output.text.summary import effect_sentences
from padfilm.output.text.times import seconds
from padfilm.output.view import Solved

_SHRINK = 0.8  # to which pictures may be scaled: their letters are small already


def history_report(history: History, solved: Solved, time: float, pictures: Sequence[tuple[str, bytes]]) -> bytes:
    """The bearing is drawn and described as `solved` has it, at `time`."""
    main = leading(history)[:MOST_MAIN]
    further = [key for key in history.worst if key not in main and not history.meanings[key].cell]
    return page(
        "history.html.jinja",
        history.case,
        solved,
        pictures,
        Listing(worst_lines(history, main), worst_lines(history, further), [], [short_history(history)]),
        history.assumptions,
        _in_turn,
        ended=history.ending and ending_sentence(history.ending, history.schedule.duration),
        verdict=history_judgement(history),
        warnings=history.warnings,
        effects=effect_sentences(history.effects),
        drawn_at=seconds(time),
        steps=steps_sentence(history),
    )


def _in_turn(heights: Array) -> Array:
    """Each page takes pictures while they fit. They are too tall to be shared out evenly."""
    pages, page, filled = [], 0, 0.0
    for height in heights:
        if filled and _SHRINK * (filled + height) > 1:
            page, filled = page + 1, 0.0
        pages.append(page)
        filled += height
    return np.array(pages)
