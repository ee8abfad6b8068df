"""How far heat would change a clearance that is taken as given."""

from collections.abc import Iterator

import numpy as np

from padfilm.bearing.effects.housing import Housing
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.bearing.results.result import Result
from padfilm.case.parts.supports import support_key
from padfilm.case.units.systems import amount
from padfilm.mesh.cells import node_areas


def on_growth(bearing: PadBearing, radius: float, housing: Housing | None, result: Result) -> Iterator[str]:
    held, domain = bearing.deformation, result.domain
    if held is None or bearing.bends or not (bearing.runner.layers and bearing.pad.layers) or domain is None:
        return
    warming = np.mean([each.field.temperature for each in result.films], axis=0) - held.flat_at

    def strain(name: str) -> float:
        """A free ring grows with the mean of its thermal strain."""
        mesh = domain.solid_mesh
        parts = [
            (node_areas(mesh.points, mesh.regions[key]), each.elastic)
            for key, each in domain.layers[name].items()
            if each.elastic
        ]
        stiffness = sum(volume.sum() * solid.youngs_modulus for volume, solid in parts)
        return float(
            sum(volume @ warming * solid.youngs_modulus * solid.expansion for volume, solid in parts) / stiffness
        )

    if housing is None:
        bore, how = radius * strain("sleeve"), " if the sleeve is free to grow"
    else:  # the pivots move out with a housing as warm as the oil, and the pads thicken
        oil = result.figures.get("bath_temperature", bearing.supply_temperature)
        oil = result.figures.get("housing_temperature", oil)
        bore, how = housing.growth(oil) - (housing.radius - radius) * strain("pad"), ""
    change = bore - radius * strain("shaft")
    if abs(change) > 0.1 * result.figures["min_film"]:
        key = support_key(bearing.pivot) if bearing.pivot else 'sleeve.support = "free"'
        yield (
            f"The clearance is taken as given, but heat would {'widen' if change > 0 else 'narrow'} it by about "
            f"{amount(abs(change), 'film')}{how}. To compute that, give {key}; "
            "if the clearance is the hot one, write model.deformation = false."
        )
