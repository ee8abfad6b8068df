"""report.html: one self-contained page with all that a colleague needs to judge a result."""

import base64
from collections.abc import Iterator, Mapping
from importlib import resources

import jinja2

from padfilm.bearings.estimate import Estimated
from padfilm.case.document import flattened, plain
from padfilm.case.records import Case, Disc, GivenFilm, Journal, MeshFile, Oil, PadBearing, RollShoe, Solid
from padfilm.output.display import Display
from padfilm.output.summary import lines, peak_sentence
from padfilm.output.text import one_line
from padfilm.version import __version__

_CAPTIONS = {
    "pad": "Pressure, film and face temperature over one pad.",
    "field": "Temperature on a section along the bearing.",
    "surface": "The same section as a surface.",
    "faces": "Temperature and heat flux along the faces.",
    "film": "Pressure, velocity and viscosity in the film.",
    "profiles": "Temperature and velocity across the film.",
}


def report(case: Case, solved: Estimated, display: Display, pictures: Mapping[str, bytes]) -> bytes:
    source = (resources.files("padfilm.output") / "report.html.jinja").read_text("utf-8")
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["text"] = lambda value: one_line(str(value))
    shown = lines(solved, display)
    heat = [each for each in shown if each.key.startswith(("heat.", "zones."))]
    return (
        environment.from_string(source)
        .render(
            case=case,
            version=__version__,
            unknowns=f"{solved.result.field.assembler.unknowns:,}",
            warnings=solved.warnings,
            results=[each for each in shown if each not in heat],
            heat=heat,
            peak=peak_sentence(case, solved, display),
            inputs=flattened(plain(case.document)),
            assumptions=list(assumptions(case, solved)),
            pictures=[(_CAPTIONS[name], base64.b64encode(data).decode()) for name, data in pictures.items()],
        )
        .encode()
    )


def assumptions(case: Case, solved: Estimated) -> Iterator[str]:
    bearing = case.bearing
    yield "The state is steady, and the solids are rigid: neither heat nor pressure bends them."
    if isinstance(bearing, Disc):
        yield "The pressure is uniform over the whole circle, and all friction heat enters the disc."
        yield from _materials(bearing.disc)
        return
    yield "The film is thin and laminar, and has no inertia. It conducts heat only across the gap."
    if solved.result.per_width:
        yield "The bearing is so wide that no oil leaves at its sides. Figures are per unit of width."
    if isinstance(bearing, GivenFilm):
        yield "The film's convection and heating are given, and the collar is at rest."
    else:
        yield _oil(bearing.oil)
    if isinstance(bearing, PadBearing):
        yield f"{bearing.carry_over:.0%} of the oil leaving a trailing edge enters the next film; the rest is fresh."
        yield "Where the pressure would fall below ambient, the film ruptures."
        yield "Stiffness and damping are axial, with tilt and viscosity frozen."
        if bearing.averaged:
            yield "The film has one temperature across the gap, and passes no heat to pad or collar."
            return
        if bearing.collar.moving and (not solved.result.per_width or isinstance(bearing.shape, MeshFile)):
            yield "The collar is so fast that its temperature is constant along the motion."
    if isinstance(bearing, RollShoe):
        yield "Each recess has one pressure, and its oil is sheared as in plain Couette flow."
        if bearing.supply_temperature is None:
            yield "Convection is left out."
        yield from _materials(bearing.shoe, bearing.roll)
    elif isinstance(bearing, Journal):
        yield "The shaft is concentric, and no oil flows through the bearing."
        yield from _materials(bearing.sleeve, bearing.shaft)
    else:
        yield from _materials(bearing.pad, bearing.collar)


def _oil(oil: Oil) -> str:
    values = (("ρ", oil.density, "kg/m³"), ("c", oil.specific_heat, "J/(kg·K)"), ("k", oil.conductivity, "W/(m·K)"))
    fixed = ", ".join(f"{name} = {value:.4g} {unit}" for name, value, unit in values if isinstance(value, float))
    return f"The oil's viscosity law is {oil.viscosity.law.title()}. Its other properties are constant: {fixed}."


def _materials(*solids: Solid) -> Iterator[str]:
    for solid in solids:
        for layer in solid.layers:
            if layer.material and isinstance(layer.conductivity, float):
                yield f"The {solid.name}'s {layer.material} conducts {layer.conductivity:.4g} W/(m·K)."
    if any(solid.layers for solid in solids):
        yield "A wall that is given no condition is insulated."
