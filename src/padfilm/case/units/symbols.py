"""Units as engineers type them. Of all ways to read a text, the key's dimension picks the one meant.

A general units library reads `W/m K`, `mil`, `cp`, `C` and `60 Hz` as something else without a word.
So the units are a closed list here, and the tests hold each factor against pint's.
"""

import itertools
import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True)
class Unit:
    factor: float
    dimension: tuple[int, ...] = (0, 0, 0, 0, 0)  # powers of kg, m, s, K and rad

    def __mul__(self, other: "Unit") -> "Unit":
        powers = tuple(a + b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Unit(self.factor * other.factor, powers)

    def __rmul__(self, number: float) -> "Unit":
        return Unit(number * self.factor, self.dimension)

    def __pow__(self, power: int) -> "Unit":
        return Unit(self.factor**power, tuple(power * each for each in self.dimension))

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1


ONE = Unit(1.0)
KG, M, S, K, RAD = (Unit(1.0, tuple(int(axis == each) for each in range(5))) for axis in range(5))
N = KG * M / S**2
PA, J, W = N / M**2, N * M, N * M / S
_INCH, _POUND, _GRAVITY, _TURN = 0.0254 * M, 0.45359237 * KG, 9.80665 * M / S**2, math.tau * RAD
_LBF = _POUND * _GRAVITY
_PSI = _LBF / _INCH**2

# Each scale's names, its degree, and where its zero lies.
SCALES = (
    ("K kelvin degK", 1.0, 0.0),
    ("degC C celsius", 1.0, 273.15),
    ("degF F fahrenheit", 5 / 9, 459.67 * 5 / 9),
    ("degR R rankine", 5 / 9, 0.0),
)
_SPELLINGS = (
    ("m meter metre", M),
    ("Mm", 1e6 * M),
    ("km", 1e3 * M),
    ("dm", 0.1 * M),
    ("cm centimeter centimetre", 1e-2 * M),
    ("mm MM millimeter millimetre", 1e-3 * M),
    ("um micron micrometer micrometre", 1e-6 * M),
    ("nm nanometer nanometre", 1e-9 * M),
    ("angstrom", 1e-10 * M),
    ('in inch inches "', _INCH),
    ("mil thou", 1e-3 * _INCH),
    ("uin microinch microinches", 1e-6 * _INCH),
    ("ft foot feet", 12 * _INCH),
    ("s sec second", S),
    ("ms msec millisecond", 1e-3 * S),
    ("min minute", 60 * S),
    ("h hr hour", 3600 * S),
    ("day", 86400 * S),
    ("fpm", 12 * _INCH / (60 * S)),
    ("fps", 12 * _INCH / S),
    ("ips", _INCH / S),
    ("kg kilogram", KG),
    ("g gram", 1e-3 * KG),
    ("tonne", 1e3 * KG),
    ("lb lbm pound", _POUND),
    ("oz ounce", 1 / 16 * _POUND),
    ("slug", _LBF * S**2 / (12 * _INCH)),
    ("N newton", N),
    ("mN", 1e-3 * N),
    ("daN", 10 * N),
    ("kN kilonewton", 1e3 * N),
    ("MN meganewton", 1e6 * N),
    ("kgf kp", KG * _GRAVITY),
    ("tf", 1e3 * KG * _GRAVITY),
    ("lbf lb pound", _LBF),
    ("kip klbf", 1e3 * _LBF),
    ("Pa pascal", PA),
    ("uPa", 1e-6 * PA),
    ("mPa", 1e-3 * PA),
    ("kPa", 1e3 * PA),
    ("MPa megapascal", 1e6 * PA),
    ("GPa", 1e9 * PA),
    ("bar barg", 1e5 * PA),
    ("atm", 101325 * PA),
    ("psi psig", _PSI),
    ("ksi", 1e3 * _PSI),
    ("Mpsi Msi", 1e6 * _PSI),
    ("J joule", J),
    ("kJ", 1e3 * J),
    ("MJ", 1e6 * J),
    ("mJ", 1e-3 * J),
    ("cal", 4.1868 * J),
    ("kcal", 4186.8 * J),
    ("Btu", 1055.05585262 * J),
    ("W watt", W),
    ("mW", 1e-3 * W),
    ("kW kilowatt", 1e3 * W),
    ("MW", 1e6 * W),
    ("GW", 1e9 * W),
    ("hp", 6600 * _LBF * _INCH / S),
    ("P poise", 0.1 * PA * S),
    ("cP centipoise", 1e-3 * PA * S),
    ("reyn", _PSI * S),
    ("ureyn microreyn", 1e-6 * _PSI * S),
    ("St stoke", 1e-4 * M**2 / S),
    ("cSt centistoke", 1e-6 * M**2 / S),
    ("L l liter litre", 1e-3 * M**3),
    ("mL ml cc", 1e-6 * M**3),
    ("gal", 231 * _INCH**3),
    ("gpm", 231 * _INCH**3 / (60 * S)),
    ("lpm", 1e-3 * M**3 / (60 * S)),
    ("rad radian", RAD),
    ("mrad milliradian", 1e-3 * RAD),
    ("urad microradian", 1e-6 * RAD),
    ("arcmin", math.pi / 10800 * RAD),
    ("arcsec", math.pi / 648000 * RAD),
    ("deg degree", math.pi / 180 * RAD),
    ("rev r revolution turn", _TURN),
    ("rpm", _TURN / (60 * S)),
    ("krpm", 1e3 * _TURN / (60 * S)),
    ("Hz hertz rps", _TURN / S),
    ("kHz", 1e3 * _TURN / S),
    ("cpm", _TURN / (60 * S)),
    ("% percent", 0.01 * ONE),
    ("ppm", 1e-6 * ONE),
    *((names, degree * K) for names, degree, _ in SCALES),
)
NAMES = [(name, unit) for names, unit in _SPELLINGS for name in names.split()]
_TOKEN = re.compile(r'\s*(?:([A-Za-z]+|["%])|(?:\^|\*\*)\s*(?:([-+]?\d)|\(([-+]?\d)\))|(-?\d)|([-*./()]))')
_MOST_READINGS = 512


def normalise(text: str) -> str:
    """Plain ASCII for the signs that a word processor or a datasheet uses."""
    if text.isascii() and "deg" not in text.lower():
        return " ".join(text.split())
    text = re.sub("[⁺⁻]?[⁰¹²³⁴-⁹]+", lambda power: "^" + power[0], text)
    text = re.sub("[¼-¾⅐-⅞]", lambda fraction: " " + fraction[0], text)
    text = unicodedata.normalize("NFKC", re.sub("[º˚∘]", "°", text))
    for pattern, plain in (("[−–—‐‑‒]", "-"), ("[·⋅∙•×]", "*"), ("[⁄∕]", "/"), ("[μΜ]", "u"), ("[”“]|′′", '"')):
        text = re.sub(pattern, plain, text)
    text = re.sub("(?i)Å(?:ngstr(?:ö|oe?)ms?)?", "angstrom", text)
    text = re.sub("[\u200b\ufeff]", "", text)
    text = re.sub(r"(?i)(?:°|(?<![a-z])deg(?:rees?|\.)?)\s*(celsius|fahrenheit|[CFKR])(?![a-z])", r" \1", text)
    return " ".join(text.replace("°", " deg").split())


def scale(text: str) -> tuple[float, float] | None:
    """The degree and the zero of a temperature scale."""
    return next(((degree, zero) for names, degree, zero in SCALES if text.lower() in names.lower().split()), None)


@lru_cache(1000)
def readings(text: str) -> tuple[Unit, ...]:
    """Every unit that a normalised text may stand for. Raises ValueError if a word is no unit."""
    text = re.sub(r"(?i)\bper\b", "/", text).rstrip(".")
    text = re.sub(r"(?i)\bsq(?:uare|\.)?\s*([a-z]+)", r"\1^2", text)
    if re.fullmatch(r"(?i)[1U]?\s*/\s*min|min\s*\^?-1", text):
        text = "rpm"
    text = re.sub(r"^1?\s*/", "m/m/", text)  # 1/K
    found = []
    for greedy in (True, False):  # W/m K: does the stroke cover all that follows, or one word?
        choices = [
            [[*(unit**sign for unit in units[:-1]), units[-1] ** (sign * power)] for units in _words(word)]
            for word, power, sign in _factors(text, greedy)
        ]
        if math.prod(map(len, choices)) > _MOST_READINGS:
            raise ValueError("its unit has too many parts")
        for choice in itertools.product(*choices):
            product = ONE
            for unit in itertools.chain(*choice):
                product = product * unit
            found.append(product)
    return tuple(found)


def _factors(text: str, greedy: bool) -> list[tuple[str, int, int]]:
    """Each word with its power, and −1 if it is below the stroke."""
    factors: list[tuple[str, int, int]] = []
    outer, sign, position, after_word = [1], 1, 0, False
    dangling = True
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None:
            raise ValueError(f"{text[position:].strip()!r} is not part of a unit")
        word, power, mark = token[1], token[2] or token[3] or token[4], token[5]
        if word:
            factors.append((word, 1, outer[-1] * sign))
            sign = sign if greedy else 1
        elif power:
            if not after_word or (token[4] and token[0][0] == " ") or not 0 < abs(int(power)) <= 4:
                raise ValueError("it has a number where a unit should be")
            factors[-1] = (factors[-1][0], int(power), factors[-1][2])
        elif mark == "(":
            outer, sign = [*outer, outer[-1] * sign], 1
        elif mark == ")" and len(outer) > 1:
            closed = outer.pop()
            sign = closed * outer[-1] if greedy else 1
        elif dangling or mark == ")":
            raise ValueError(f"its {mark!r} is out of place")
        elif mark == "/":
            sign = -1
        position, after_word, dangling = token.end(), bool(word), bool(mark and mark != ")")
    if dangling or len(outer) > 1 or len(factors) > 8:
        raise ValueError("its unit is not complete")
    return factors


def _words(word: str) -> list[tuple[Unit, ...]]:
    """The units that a word may be: itself, or two run together, as in mK, Nm and mPas."""
    found: list[tuple[Unit, ...]] = [(unit,) for unit in _named(word)]
    # MN, MW and MPa begin with mega, and never with a metre in capitals.
    for cut in range(1 + bool(found and word[0] == "M"), len(word)):
        pairs = itertools.product(_named(word[:cut]), _named(word[cut:]))
        # Two lengths side by side are a prefix misread (mm, min), never an area.
        found += [pair for pair in pairs if pair[0].dimension != pair[1].dimension]
    if not found:
        raise ValueError(f"{word!r} is not a known unit")
    return found


def _named(word: str) -> list[Unit]:
    """Letter case counts where it tells two units apart, as mPa from MPa."""
    exact = [unit for name, unit in NAMES if name == word]
    spellings = {word.lower(), word.lower().removesuffix("s") if len(word) > 2 else ""}
    loose = [unit for name, unit in NAMES if name.lower() in spellings and (len(name) > 1 or len(word) == 1)]
    return exact + [unit for unit in loose if all(unit.dimension != each.dimension for each in exact)]
