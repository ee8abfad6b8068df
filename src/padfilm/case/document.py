"""A case as nested tables: parsed from TOML, and changed by dotted keys."""

import contextlib
import math
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

import numpy as np

from padfilm.errors import CaseError

LONGEST_WORD, DEEPEST = 200, 20  # characters of a key or a bare number; levels of tables, lists and dotted keys

# Every alternative takes all that it scans, closed or not, so that the time stays linear.
_STRING = (
    r'''"""(?:[^"\\]|\\[\s\S]?|"(?!""))*+"{0,5}|'''
    r"""'''(?:[^']|'(?!''))*+'{0,5}|"""
    r""""(?:\\.|[^"\\\n“”„«»]|[“”„«»](?=[^"\n]{0,2000}"))*+["“”„«»]?|"""
    r"""'(?:[^'\n‘’‚]|[‘’‚](?=[^'\n]{0,2000}'))*+['‘’‚]?"""
)
_PIECES = re.compile(
    rf"""(?P<string>{_STRING})|(?P<comment>\#.*)"""
    r"""|[“”„«»](?P<double>[^“”„«»"\n]*+)[“”„«»"]?|[‘’‚](?P<single>[^‘’‚'\n]*+)[‘’‚']?"""
    r"""|(?P<space>[^\S\n\t ]|\u200b)|(?P<minus>[−–])|(?P<truth>(?<==)[^\S\n]*+(?i:true|false)\b)"""
)


def canonical(key: object) -> str:
    """A key or a name in the one spelling that all its letter cases and spacings share."""
    text = str(key)
    if text.isascii() and text.islower() and text.replace("_", "").isalpha() and "__" not in text:
        return text
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", text).strip().casefold())


def _mend(piece: re.Match[str]) -> str:
    if string := piece["string"]:
        return string[:-1] + string[0] if string[-1] in ("“”„«»" if string[0] == '"' else "‘’‚") else string
    if piece["double"] is not None:
        return f'"{piece["double"]}"'
    if piece["single"] is not None:
        return f"'{piece['single']}'"
    return (
        " " if piece["space"] else "-" if piece["minus"] else piece["comment"] or " " + piece["truth"].strip().lower()
    )


def _check_limits(text: str) -> None:
    """tomllib recurses on brackets, and its time grows with the square of a dotted key's length."""
    bare = _PIECES.sub(lambda piece: "" if piece["comment"] else " " if piece["space"] else "s", text)
    if re.search(rf"(?<![\w-])[\w-]{{{LONGEST_WORD + 1}}}", bare):
        raise CaseError(f"a key or a number in it is longer than the limit of {LONGEST_WORD} characters.")
    depths = accumulate(1 if each in "[{" else -1 for each in re.findall(r"[\[\]{}]", bare))
    if max(depths, default=0) > DEEPEST or re.search(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{DEEPEST}}}", bare):
        raise _too_deep()


def _too_deep() -> CaseError:
    return CaseError(f"its keys or brackets nest too deeply: the limit is {DEEPEST} levels.")


def parse(text: str) -> dict[str, Any]:
    """TOML. If it is not valid, a word processor's quotes, spaces and minus signs are taken for the plain ones."""
    _check_limits(text)
    with contextlib.suppress(ValueError, RecursionError):
        return tomllib.loads(text)
    try:
        return tomllib.loads(_PIECES.sub(_mend, text))
    except RecursionError:
        raise _too_deep() from None
    except ValueError as error:
        number = re.search(r"line (\d+)", str(error))
        lines = text.split("\n")
        line = lines[int(number[1]) - 1] if number else text.rstrip().rsplit("\n", 1)[-1]
        raise CaseError(
            f"this is not valid TOML: {str(error)[:300]}, in: {line.strip()[:100]}\n"
            '  Write each key once, close each bracket, and put a value with its unit in quotes: length = "80 mm".'
        ) from None


def setting(text: str) -> tuple[str, Any]:
    """The key and the value of KEY=VALUE, where quotes around text are optional."""
    key, equals, value = (part.strip() for part in text.partition("="))
    if not equals or not key:
        raise CaseError(f'--set {text[:100]!r} is not KEY=VALUE. Write it like --set "film.thickness=30 um".')
    try:
        _check_limits(value if value.startswith(("{", "[", "0x", "0o", "0b")) else "")
    except CaseError as error:
        raise CaseError(f"--set {key[:60]}: {error}") from None
    try:
        (parsed,) = parse(f"value = {value}").values()
    except ValueError:
        if value.startswith(("{", "[")):
            raise CaseError(
                f"--set {key}: {value[:100]} is not a valid TOML table or list. Quote the texts in it."
            ) from None
        return key, value
    return key, parsed


def copied(value: Any, depth: int = 0) -> Any:
    """A deep copy of the tables and lists, within the limits; functions are shared."""
    if depth > DEEPEST:
        raise _too_deep()
    if isinstance(value, int) and abs(value) > 10**LONGEST_WORD:
        raise CaseError(f"a number in it is longer than the limit of {LONGEST_WORD} digits.")
    if isinstance(value, Mapping):
        return {_short(key): copied(each, depth + 1) for key, each in value.items()}
    return [copied(each, depth + 1) for each in value] if isinstance(value, list | tuple) else value


def _short(key: Any) -> Any:
    if len(text := str(copied(key))) > LONGEST_WORD:
        raise CaseError(f"the key {text[:30]}... is longer than the limit of {LONGEST_WORD} characters.")
    return key


def key_parts(key: str) -> list[str]:
    return [a or b or c for a, b, c in re.findall(r""""([^"]+)"|'([^']+)'|([^.\[\]]+)""", _short(key))] or [key]


def same_key(one: str, other: str) -> bool:
    return list(map(canonical, key_parts(one))) == list(map(canonical, key_parts(other)))


def overridden(document: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy with dotted keys set, or removed where the value is None or empty."""
    result: dict[str, Any] = copied(document)
    for key, value in changes.items():
        parts = key_parts(key)
        if len(parts) > DEEPEST:
            raise _too_deep()
        holder: Any = result
        while (slot := _quoted(holder, parts)) is None:
            slot = _slot(holder, parts.pop(0), key)
            if not parts:
                break
            if not isinstance(holder.get(slot) if isinstance(holder, dict) else holder[slot], dict | list):
                holder[slot] = {}
            holder = holder[slot]
        if value is not None and not (isinstance(value, str) and not value):
            holder[slot] = copied(value)
        elif isinstance(holder, list) or slot in holder:
            del holder[slot]
        else:
            raise CaseError(f"{key}: the case has no such key to remove. Give it a value, or check its name.")
    return result


def _quoted(holder: Any, parts: list[str]) -> Any:
    """A key such as "whirl.log_decrement", which a table may hold whole."""
    dotted = (name for name in holder if "." in str(name)) if isinstance(holder, dict) else ()
    return next((name for name in dotted if same_key(str(name), ".".join(parts))), None)


def _slot(holder: Any, part: str, key: str) -> Any:
    if isinstance(holder, dict):
        return next((name for name in holder if canonical(name) == canonical(part)), part.strip())
    if not re.fullmatch(r"[0-9]{1,6}", part) or int(part) >= len(holder):
        raise CaseError(f"{key}: {part!r} is not a place in that list. Count from 0 to {len(holder) - 1}.")
    return int(part)


def flattened(value: Any, key: str = "") -> dict[str, Any]:
    """Every plain value under its dotted key."""
    if isinstance(value, Mapping):
        items = [(f"{key}.{name}" if key else str(name), each) for name, each in value.items()]
    elif isinstance(value, list) and any(isinstance(each, Mapping) for each in value):
        items = [(f"{key}[{index}]", each) for index, each in enumerate(value)]
    else:
        return {key: value}
    return {path: leaf for name, each in items for path, leaf in flattened(each, name).items()}


def plain(value: Any) -> Any:
    """A case's tables with only what JSON can hold."""
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, np.generic):
        return plain(value.item())
    if callable(value):
        return f"function {getattr(value, '__name__', '')}".strip()
    return value if isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)) else str(value)
