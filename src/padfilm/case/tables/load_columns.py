"""Which columns of an engine program's file hold the shaft's angle and the force. What is in doubt is refused."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from padfilm.case.tables import channels
from padfilm.case.tables.logs import TIME_NAME, Abscissa, Channel, Log
from padfilm.case.units import quantities as q

ROLES = ("angle", "time", "x", "y", "magnitude", "direction")
ANGLES = Abscissa(
    "an angle",
    re.compile(rf"{TIME_NAME.pattern}|(?<!crank )angle|^\W*crank|winkel|theta|(?<![a-z])phi|[θφϕ]|转角", re.IGNORECASE),
    "Head the columns with their names and units, such as: angle (deg), Fx (N), Fy (N).",
)
ROTATING = re.compile(r"(?i)\b(?:radial|tangential|rotating|(?:crank|shaft|journal|pin)[ -]fixed|mitdrehend)")
UPRIGHT = re.compile(r"\b(?:vert\w*|ver|f?v|senkrecht)\b")
_LEVEL = re.compile(r"\b(?:horiz\w*|hor|f?h|lateral|waagerecht)\b")
_AXIS = r"\b(?:[fwprlq]b?|force|load|kraft)?{}(?:force|load)?\b"
_CRANK = re.compile(r"crank|kurbel|\b(?:deg ?)?(?:cad?|kw)\b|(?:shaft|journal|rotation) angle|曲轴转角")
_SOME_ANGLE = re.compile(r"angle|winkel|\b(?:theta|phi|alpha|deg|degrees|rad|θ|φ|α)\b|转角")
_DIRECTION = re.compile(
    r"direction|richtung|\bdir\b|(?:load|force|kraft|last|\bf) ?(?:angle|winkel)|angle of (?:load|f)"
)
_OTHER_ANGLE = re.compile(r"\b(?:cam|nocken|attitude|tilt|rod|conrod|misalign|twist|torsion)")
_MAGNITUDE = re.compile(r"magnitude|resultant|betrag|\b(?:f? ?(?:mag|res|abs|total)|f|w|force|load|kraft)\b")
_CRANK_DEGREES = re.compile(
    r"(?i)(?:[°º]|(?<![a-z])(?:deg(?:rees?|\.)?|grad))[ _]?(?:CA|KW|crank(?: ?angle)?|aTDC\w?)(?![a-z])"
    r"|(?<![a-z])(?:CAD|Grad)(?![a-z])|(?<=[(\[])(?:CA|KW)(?=[)\]])"
)
_SLIGHT = 0.01  # of the peak force: along z, so little shows that z is the shaft's axis
_NAME_THEM = 'as in { file = ..., x_column = "Fy", y_column = "Fz" }'


def plain(channel: Channel, angular: bool = False) -> Channel:
    """With its unit as the list of units spells it: engines count in °CA, and MATLAB makes Fx_N_ of Fx (N)."""
    name, below = channel.name.rstrip("_"), channel.below
    if angular:
        name, below = _CRANK_DEGREES.sub("deg", name), plain_angle_unit(below)
    return channel if (name, below) == (channel.name, channel.below) else replace(channel, name=name, below=below)


def plain_angle_unit(unit: str) -> str:
    return re.sub(r"(?i)crank ?angle", "", _CRANK_DEGREES.sub("deg", re.sub("^(?:CA|KW)$", "deg", unit))).strip()


def words(channel: Channel) -> str:
    """Of its name, with those that are run together parted, as in MB1ForceX."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", channel.name))).casefold()


def chosen(log: Log, named: Mapping[str, Channel]) -> dict[str, Channel]:
    """By their roles: an angle or a time, and x and y or a magnitude and a direction. Raises ValueError."""
    taken = {each.place for each in named.values()}
    free = [each for each in log.channels if each.numeric and each.place not in taken]
    if not any(log.names):
        return _unheaded(free, named)
    found = dict(named)
    if "angle" not in found and "time" not in found:
        found |= _along(log, free)
    free = [each for each in free if each not in found.values()]
    forces = [each for each in free if channels.fits(plain(each).unit, q.FORCE)]
    # These may be forces whose unit the case gives, or whose unit will be refused.
    unsure = [each for each in free if not (_has_other_unit(each, q.FORCE) and _has_other_unit(each, q.MASS))]
    forces = forces or unsure
    parts = {
        axis: _on_axis(forces, axis, called) or _on_axis(unsure, axis, called)
        for axis, called in (("x", _LEVEL), ("y", UPRIGHT))
    }
    directions = [each for each in free if _is_angle(each) and _DIRECTION.search(words(each))]
    if not directions and not any(parts.values()) and len(forces) == 1:
        directions = list(filter(_is_angle, free))
    polar = "magnitude" in found or "direction" in found
    if polar or (directions and not ("x" in found or "y" in found or all(parts.values()))):
        forces = [each for each in forces if each not in directions]
        sizes = [each for each in forces if _MAGNITUDE.search(words(each))] or forces
        parts = {"magnitude": sizes, "direction": directions or list(filter(_is_angle, free))}
    elif "x" not in found and "y" not in found:
        _check_plane(log, forces, parts)
    return found | {role: _only(log, role, each) for role, each in parts.items() if role not in found}


def clock_beside(log: Log) -> Channel | None:
    """A column of times whose unit is known."""
    return next((each for each in log.channels if _is_time(each) and channels.fits(each.unit, q.TIME)), None)


def _unheaded(free: Sequence[Channel], named: Mapping[str, Channel]) -> dict[str, Channel]:
    """Without headings, only a file that has no column to spare is clear."""
    polar = "magnitude" in named or "direction" in named
    roles = "time" if "time" in named else "angle", *(("magnitude", "direction") if polar else "xy")
    roles = tuple(each for each in roles if each not in named)
    if roles and len(free) != len(roles):
        raise ValueError(
            f"it has {len(free) + len(named)} columns of numbers, and no headings. {ANGLES.headings} "
            "Or give their numbers, as in { file = ..., angle_column = 1, x_column = 2, y_column = 3 }."
        )
    return {**named, **dict(zip(roles, free, strict=False))}


def _has_other_unit(channel: Channel, measure: q.Measure) -> bool:
    return channels.declares_unit(channel) and not channels.fits(channel.unit, measure)


def _is_angle(channel: Channel) -> bool:
    spelt, text = plain(channel, angular=True), words(channel)
    called = any(each.search(text) for each in (_CRANK, _SOME_ANGLE, _DIRECTION))
    return channels.fits(spelt.unit, q.ANGLE) or (called and not _has_other_unit(spelt, q.ANGLE))


def _is_time(channel: Channel) -> bool:
    return channel.numeric and bool(TIME_NAME.search(channel.name)) and not _has_other_unit(channel, q.TIME)


def _along(log: Log, free: Sequence[Channel]) -> dict[str, Channel]:
    """The shaft's angle, or else the time."""
    angles = [each for each in free if _is_angle(each) and not channels.fits(each.unit, q.FORCE, q.SHAFT_SPEED)]
    angles = [each for each in angles if not (_DIRECTION.search(words(each)) or _OTHER_ANGLE.search(words(each)))]
    angles = [each for each in angles if _CRANK.search(f"{words(each)} {each.below.casefold()}")] or angles
    times = list(filter(_is_time, free)) or [each for each in free if channels.fits(each.unit, q.TIME) and not angles]
    if not angles and not times:
        raise ValueError(
            "none of its columns is headed as the shaft's angle, or as a time. Name one as angle_column or "
            f"time_column. It has: {channels.listed(log.channels)}."
        )
    return {"angle": _only(log, "angle", angles)} if angles else {"time": _only(log, "time", times)}


def _on_axis(forces: Sequence[Channel], axis: str, called: re.Pattern[str] | None = None) -> list[Channel]:
    lettered = [each for each in forces if re.search(_AXIS.format(axis), words(each))]
    return lettered or [each for each in forces if called and called.search(words(each))]


def _check_plane(log: Log, forces: Sequence[Channel], parts: Mapping[str, list[Channel]]) -> None:
    """Many engine programs lay x along the crankshaft, and some give forces in axes that turn with it."""

    def peak(among: Sequence[Channel]) -> float:
        sizes = (np.nanmax(np.abs(each.column.numbers)) * _newtons(each) for each in among)
        return float(max(sizes, default=0.0))

    across, third = [*parts["x"], *parts["y"]], [each for each in _on_axis(forces, "z") if "axial" not in words(each)]
    if third and (not all(parts.values()) or peak(third) > _SLIGHT * peak(across)):
        raise ValueError(
            f"it has a force along z, in {third[0].label}, and does not tell which axis is the shaft's. Name the two "
            f"across it, {_NAME_THEM}: the shaft turns from x toward y. It has: {channels.listed(log.channels)}."
        )
    if not all(parts.values()) and (turning := [each for each in forces if ROTATING.search(words(each))]):
        raise ValueError(
            f"{turning[0].label} is in axes that turn with the shaft. Export the force in the bearing's own axes."
        )


def _newtons(channel: Channel) -> float:
    unit = plain(channel).unit
    return q.convert(1.0, unit, q.FORCE)[0] if channels.fits(unit, q.FORCE) else 1.0


def _only(log: Log, role: str, found: Sequence[Channel]) -> Channel:
    if len(found) == 1:
        return found[0]
    what = {"angle": "the shaft's angle", "time": "the time", "x": "the x force", "y": "the y force"}
    thing = what.get(role, f"the force's {role}")
    if not found:
        raise ValueError(
            f"none of its columns is headed as {thing}. Name it, as in {{ file = ..., {role}_column = ... }}. "
            f"It has: {channels.listed(log.channels)}."
        )
    alike = len({each.name for each in found}) < len(found)
    options = " or ".join(f"column {each.place}" if alike else each.label for each in found[:8])
    first, also = found[0].place if alike else found[0].label, ", y_column = ..." * (role == "x")
    raise ValueError(f"{thing} may be {options}. Say which, as in {{ file = ..., {role}_column = {first}{also} }}.")
