"""The sentences of many moments as a few: those that differ only in their numbers are one."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from padfilm.output.text.times import during, seconds
from padfilm.studies.time.judging import spans

_NUMBER = re.compile(r"(?<![\w\[.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")  # not the index in a key
_TELLING = 0.25  # of the share by which the liveliest number of a sentence varies


def merged(times: Sequence[float], sentences: Sequence[Sequence[str]]) -> Iterator[str]:
    """`sentences` are those of each time. One that holds at all times, in the same words, is left as it is."""
    sorts: dict[tuple[str, int], dict[int, str]] = {}
    for index, own in enumerate(sentences):
        seen: Counter[str] = Counter()
        for sentence in own:
            sort = _NUMBER.sub("", sentence)
            seen[sort] += 1  # two of one moment are of two things, such as two pads
            sorts.setdefault((sort, seen[sort]), {})[index] = sentence
    for texts in sorts.values():
        always, same = len(texts) == len(times), len(set(texts.values())) == 1
        telling = next(iter(texts)) if same else _most_telling(texts, len(times))
        when = "throughout" if always else during(spans(times, [index in texts for index in range(len(times))]))
        when += "" if same else f" (numbers at {seconds(times[telling])})"
        yield texts[telling] if always and same else f"{when[0].upper()}{when[1:]}: {texts[telling]}"


def _most_telling(texts: dict[int, str], count: int) -> int:
    """The moment at which the first number that varies much is farthest from where the sentence sets in or ends.

    There the number passes its threshold, whichever way is bad. Without such an edge, the greatest is taken.
    """
    numbers = np.array([[float(each) for each in _NUMBER.findall(text)] for text in texts.values()])
    sizes = np.abs(numbers).max(axis=0)
    moves = np.ptp(numbers, axis=0) / np.where(sizes > 0, sizes, 1.0)
    values = numbers[:, np.argmax(moves >= _TELLING * moves.max())]
    edges = [
        value
        for index, value in zip(texts, values, strict=True)
        if any(0 <= other < count and other not in texts for other in (index - 1, index + 1))
    ]
    # After a jump of an input, a sentence sets in far beyond its threshold: the greatest is then the better guess.
    beyond = np.abs(values - min(edges, key=abs)) if edges else np.abs(values)
    return list(texts)[int(np.argmax(beyond))]
