"""A study's inputs as they are shown: rounded, and in a case file's words."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from padfilm.output.text.plain import one_line

_DECIMAL = re.compile(r"\s*[-+]?\d*\.\d+(?:[eE][-+]?\d{1,2})?(?= |$)")
_DIGITS = 5  # finer than any search or mesh
EXACT = 17


def value_text(value: Any, count: int = _DIGITS, inner: bool = False) -> str:
    """With at most `count` digits to a number, though whole units are never rounded away."""
    if isinstance(value, Mapping):
        text = ", ".join(f"{key} = {value_text(each, count, True)}" for key, each in value.items())
        return one_line(f"{{ {text} }}" if inner else text)
    if isinstance(value, list | tuple):
        text = ", ".join(value_text(each, count, True) for each in value)
        return f"[{text}]" if inner else text
    text = one_line(str(value).lower() if isinstance(value, bool) else str(value))
    if (found := _DECIMAL.match(text)) and len(re.sub(r"[eE].*|\D", "", found[0]).lstrip("0")) > count:
        number = float(found[0])
        return (f"{number:.0f}" if abs(number) >= 10**count - 1 else f"{number:.{count}g}") + text[found.end() :]
    return text


def values_text(values: Sequence[Any], least: int = _DIGITS) -> list[str]:
    """With more digits where that is needed to tell them apart."""
    different = len({value_text(each, EXACT) for each in values})
    choices = ([value_text(each, count) for each in values] for count in range(least, EXACT + 1))
    return next(each for each in choices if len(set(each)) == different)


def inputs_text(inputs: Mapping[str, Any]) -> str:
    return one_line(", ".join(f"{key} = {value_text(value, inner=True)}" for key, value in inputs.items()))
